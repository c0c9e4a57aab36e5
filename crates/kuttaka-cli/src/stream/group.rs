//! Easy problems that stand together in the input, and are solved together.
//!
//! A group shares one visit to the lock among its problems, and is where a command can use the
//! library's batch functions. Only problems that are sure to be quick may join one, because its
//! answers reach the output all at once.

use std::ops::Range;
use std::panic::{self, AssertUnwindSafe};

use kuttaka::Integer;
use kuttaka_kernels::word::decimal;

use super::recorder::Recorder;
use crate::answer::Answer;
use crate::commands::{Outcome, Solve};
use crate::input::chunk::Chunk;
use crate::input::cursor::Cursor;
use crate::input::plain::{self, Sink};
use crate::solver::{Problem, Solver};

/// Enough that even the primes among random words fill the vector lanes.
const MAX_OPERANDS: usize = 1200;

/// Bounds the time that a group of long operands takes.
pub const MAX_TEXT_BYTES: usize = 1 << 15;

/// How a command solves groups.
#[derive(Clone, Copy)]
pub struct Grouping {
    /// No operand of a group is longer. The worst such problem must take a millisecond at most.
    pub max_bits: u64,
    /// Must call [`Group::answer_each`], and give the answers that one problem at a time would.
    pub solve: fn(Group),
}

/// The storage of a group. It is reused, so that small problems allocate nothing.
#[derive(Default)]
pub struct Members {
    /// The number of operands of each problem.
    width: usize,
    operands: Vec<Integer>,
    /// The place of each operand in the chunk.
    fields: Vec<Range<usize>>,
}

impl Members {
    /// Takes the easy problems at the front of `cursor`. Returns where they begin, if there are any.
    pub fn gather(
        &mut self,
        cursor: &mut Cursor,
        chunk: &Chunk,
        solver: &Solver,
        max_bits: u64,
    ) -> Option<usize> {
        self.operands.clear();
        self.fields.clear();
        let text_limit = cursor.position() + MAX_TEXT_BYTES;
        let max_bits = max_bits.min(solver.run.options.max_bits());
        let mut intake = Intake {
            members: self,
            max_bits,
        };
        let mut count = 0;
        while count < MAX_OPERANDS
            && let Some(next) = cursor.peek_plain(chunk, &mut intake)
            && next <= text_limit
        {
            let members = &mut *intake.members;
            let width = members.operands.len() - count;
            if count == 0 && solver.run.command.arity.accepts(width) {
                members.width = width;
            } else if width != members.width {
                break;
            }
            cursor.advance_to(next);
            count += width;
        }
        self.operands.truncate(count);
        self.fields.truncate(count);
        self.fields.first().map(|field| field.start)
    }

    /// Makes a problem of each of these operands.
    pub fn replace_with(&mut self, operands: impl Iterator<Item = (Integer, Range<usize>)>) {
        self.width = 1;
        (self.operands, self.fields) = operands.unzip();
    }

    /// Answers all the problems: with `together` if there is one, and otherwise each `alone`.
    pub fn solve(&self, recorder: &mut Recorder, alone: Solve, together: Option<fn(Group)>) {
        let members = self;
        if let Some(together) = together {
            let attempt = AssertUnwindSafe(|| together(Group { members, recorder }));
            if panic::catch_unwind(attempt).is_ok() {
                return;
            }
            // A fault met in one problem must cost no other its answer.
            recorder.discard();
        }
        Group { members, recorder }.answer_each(|_, problem, answer| alone(problem, answer));
    }
}

/// Converts operands as the cursor finds them, and turns away any past `max_bits`.
struct Intake<'a> {
    members: &'a mut Members,
    max_bits: u64,
}

impl Sink for Intake<'_> {
    #[inline(always)]
    fn take_number(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let end = match decimal::read_prefix(&text[start..]) {
            Some((word, length)) if self.max_bits >= u64::BITS.into() => {
                self.members.operands.push(word.into());
                start + length
            }
            _ => self.take_any_number(text, start)?,
        };
        self.members.fields.push(start..end);
        Some(end)
    }
}

impl Intake<'_> {
    #[inline(never)]
    fn take_any_number(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let end = plain::number_end(text, start)?;
        // Counting digits first means that nothing far past the limit is converted.
        let value = Some(&text[start..end])
            .filter(|digits| digits.len() as u64 <= self.max_bits)
            .and_then(|digits| Integer::from_ascii_radix(digits, 10).ok())
            .filter(|value| value.bit_length() <= self.max_bits)?;
        self.members.operands.push(value);
        Some(end)
    }
}

/// Consecutive problems with the same number of operands, none past [`Grouping::max_bits`].
pub struct Group<'a, 'chunk> {
    members: &'a Members,
    recorder: &'a mut Recorder<'chunk>,
}

impl<'a> Group<'a, '_> {
    /// The number of operands of each problem.
    pub fn width(&self) -> usize {
        self.members.width
    }

    /// The operands of each problem.
    pub fn problems(&self) -> impl Iterator<Item = &'a [Integer]> + use<'a> {
        self.members.operands.chunks_exact(self.members.width)
    }

    /// Records what `solve` makes of each problem, given its index.
    #[inline]
    pub fn answer_each(self, mut solve: impl FnMut(usize, &Problem, &mut Answer) -> Outcome) {
        let (solver, width) = (self.recorder.solver, self.members.width);
        for (index, operands) in self.problems().enumerate() {
            let problem = solver.problem(operands);
            let outcome = solver.answer(&mut self.recorder.transcript.answers, |answer| {
                solve(index, &problem, answer)
            });
            if let Err(failure) = outcome {
                let fields = &self.members.fields[index * width..][..width];
                let span = fields[0].start..fields[width - 1].end;
                self.recorder.fail(failure, span, fields);
            }
        }
    }
}
