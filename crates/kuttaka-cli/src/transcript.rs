//! What some problems have to say, gathered so that it can be written in order and at once.

use std::io::Write;
use std::mem;

use kuttaka_calculator::answer::Format;
use kuttaka_calculator::failure::{Failure, Status};

use crate::gnu;
use crate::options::Options;

/// A buffer of this many bytes is handed over instead of being copied.
const WORTH_MOVING: usize = 1 << 16;

#[derive(Clone, Copy)]
pub enum Origin {
    CommandLine,
    /// A line of the input, counted from 1.
    Line(u64),
}

#[derive(Default)]
pub struct Transcript {
    /// For standard output.
    pub answers: Vec<u8>,
    /// For standard error.
    pub notes: Vec<u8>,
    pub status: Status,
}

impl Transcript {
    pub fn len(&self) -> usize {
        self.answers.len() + self.notes.len()
    }

    /// Moves all of `later` to the end of this transcript.
    #[inline]
    pub fn append(&mut self, later: &mut Self) {
        if later.answers.len() >= WORTH_MOVING && self.answers.is_empty() {
            mem::swap(&mut self.answers, &mut later.answers);
        } else {
            self.answers.append(&mut later.answers);
        }
        if later.status != Status::Answered {
            self.notes.append(&mut later.notes);
            self.status = self.status.max(mem::take(&mut later.status));
        }
    }

    /// Records a problem that failed. In a file, each keeps its line of the output, except as GNU
    /// `factor`.
    #[cold]
    pub fn record_failure(&mut self, failure: &Failure, origin: Origin, options: &Options) {
        self.status = self.status.max(failure.status);
        if options.is_gnu {
            let _ = writeln!(self.notes, "{}: {}", gnu::NAME, failure.message);
            return;
        }
        match (failure.status, origin) {
            _ if failure.is_partly_answered => {}
            _ if options.format == Format::Json => self.record_json_error(failure, origin),
            (Status::NoSolution, _) => self.answers.extend_from_slice(b"none\n"),
            (_, Origin::Line(_)) => self.answers.extend_from_slice(b"error\n"),
            (_, Origin::CommandLine) => {}
        }
        if !(options.quiet && failure.status == Status::NoSolution) {
            self.record_note(failure, origin);
        }
    }

    pub fn record_json_error(&mut self, failure: &Failure, origin: Origin) {
        let out = &mut self.answers;
        // Writing to a vector cannot fail.
        out.extend_from_slice(br#"{"error":"#);
        let _ = serde_json::to_writer(&mut *out, &failure.message);
        let _ = write!(out, r#","kind":"{}""#, failure.status.name());
        if let Origin::Line(line) = origin {
            let _ = write!(out, r#","line":"{line}""#);
        }
        if let Some(index) = failure.operand {
            let _ = write!(out, r#","operand":"{}""#, index + 1);
        }
        out.extend_from_slice(b"}\n");
    }

    pub fn record_note(&mut self, failure: &Failure, origin: Origin) {
        let (out, message) = (&mut self.notes, &failure.message);
        let _ = match (origin, failure.operand) {
            (Origin::Line(line), _) => writeln!(out, "kuttaka: line {line}: {message}"),
            (_, Some(index)) => writeln!(out, "kuttaka: operand {}: {message}", index + 1),
            (_, None) => writeln!(out, "kuttaka: {message}"),
        };
        if let Some(excerpt) = &failure.excerpt {
            let _ = writeln!(out, "{excerpt}");
        }
    }
}
