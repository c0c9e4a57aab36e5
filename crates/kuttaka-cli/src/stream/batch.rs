//! A run of problems in the hands of one worker.

use std::ops::Range;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;
use std::{iter, mem};

use crate::input::cursor::{Cursor, Entry};
use crate::input::reader::{Chunk, LineCounter};
use crate::transcript::Transcript;

/// A batch ends early once it has this much to write.
pub const MAX_OUTPUT_BYTES: usize = 1 << 17;

/// Problems that nobody has begun.
#[derive(Clone)]
pub struct Piece {
    pub chunk: Arc<Chunk>,
    pub cursor: Cursor,
}

impl Piece {
    /// The line of the first problem, if there is one.
    pub fn first_line(&self) -> Option<u64> {
        let entry = self.cursor.clone().next(&self.chunk, &mut Vec::new())?;
        Some(LineCounter::new(&self.chunk).line_at(entry.span.start))
    }
}

/// The worker holds the lock only between problems. Other threads can therefore take its answers,
/// or the problems that it has not begun, however long it spends on one.
pub struct Batch {
    pub chunk: Arc<Chunk>,
    pub started: Instant,
    progress: Mutex<Progress>,
}

struct Progress {
    cursor: Cursor,
    /// Where the problem in hand begins.
    current: Option<usize>,
    transcript: Transcript,
}

impl Batch {
    pub fn new(Piece { chunk, cursor }: Piece) -> Self {
        let progress = Progress {
            cursor,
            current: None,
            transcript: Transcript::default(),
        };
        Self {
            chunk,
            started: Instant::now(),
            progress: Mutex::new(progress),
        }
    }

    /// Hands in the last problem's transcript, and takes the next problem if `wants_more`.
    #[inline]
    pub fn exchange(
        &self,
        solved: &mut Transcript,
        wants_more: bool,
        fields: &mut Vec<Range<usize>>,
    ) -> Option<Entry> {
        let progress = &mut *self.lock();
        progress.transcript.append(solved);
        let has_room = progress.transcript.len() < MAX_OUTPUT_BYTES;
        let entry = if wants_more && has_room {
            progress.cursor.next(&self.chunk, fields)
        } else {
            None
        };
        progress.current = entry.as_ref().map(|entry| entry.span.start);
        entry
    }

    pub fn position(&self) -> usize {
        self.lock().cursor.position()
    }

    pub fn take_transcript(&self) -> Transcript {
        mem::take(&mut self.lock().transcript)
    }

    pub fn take_unbegun(&self) -> Option<Piece> {
        let cursor = self.lock().cursor.take_rest();
        (cursor.remaining_bytes() > 0).then(|| Piece {
            chunk: Arc::clone(&self.chunk),
            cursor,
        })
    }

    /// The line of the first problem that has no answer yet.
    pub fn first_unanswered_line(&self) -> Option<u64> {
        let progress = self.lock();
        let mut cursor = progress.cursor.clone();
        let upcoming = iter::from_fn(|| cursor.next(&self.chunk, &mut Vec::new()));
        let start = progress
            .current
            .into_iter()
            .chain(upcoming.map(|it| it.span.start))
            .next()?;
        Some(LineCounter::new(&self.chunk).line_at(start))
    }

    #[inline]
    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
