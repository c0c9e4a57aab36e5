//! A run of problems in the hands of one worker.

use std::mem;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use super::salvage::Remains;
use crate::input::chunk::{Chunk, LineCounter};
use crate::input::cursor::Cursor;
use crate::progress::ProgressTracker;
use crate::transcript::Transcript;

/// A batch ends early once it has this much to write.
pub const MAX_OUTPUT_BYTES: usize = 1 << 17;

/// Problems that nobody has begun.
pub struct Piece {
    pub chunk: Arc<Chunk>,
    pub cursor: Cursor,
}

impl Piece {
    /// The line of the first problem, if there is one.
    pub fn first_line(&self) -> Option<u64> {
        first_line(&self.cursor, &self.chunk)
    }
}

fn first_line(cursor: &Cursor, chunk: &Chunk) -> Option<u64> {
    let entry = cursor.clone().next(chunk, &mut Vec::new())?;
    Some(LineCounter::new(chunk).line_at(entry.span.start))
}

/// What the worker is solving, and where in the chunk that begins.
#[derive(Clone, Copy)]
pub enum InHand {
    Problem(usize),
    Group(usize),
}

/// The worker holds the lock only between problems. Other threads can therefore take its answers,
/// or the problems that it has not begun, however long it spends on one.
pub struct Batch {
    pub chunk: Arc<Chunk>,
    pub started: Instant,
    /// That of its worker.
    pub tracker: &'static ProgressTracker,
    progress: Mutex<Progress>,
}

struct Progress {
    cursor: Cursor,
    in_hand: Option<InHand>,
    transcript: Transcript,
}

impl Batch {
    pub fn new(Piece { chunk, cursor }: Piece, tracker: &'static ProgressTracker) -> Self {
        let progress = Progress {
            cursor,
            in_hand: None,
            transcript: Transcript::default(),
        };
        Self {
            chunk,
            started: Instant::now(),
            tracker,
            progress: Mutex::new(progress),
        }
    }

    /// Hands in what has been solved, and lets `take` choose more. Says whether it did.
    #[inline]
    pub fn exchange(
        &self,
        solved: &mut Transcript,
        take: impl FnOnce(&mut Cursor) -> Option<InHand>,
    ) -> bool {
        let progress = &mut *self.lock();
        progress.transcript.append(solved);
        let has_room = progress.transcript.len() < MAX_OUTPUT_BYTES;
        progress.in_hand = has_room.then(|| take(&mut progress.cursor)).flatten();
        progress.in_hand.is_some()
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

    pub fn line_in_hand(&self) -> Option<u64> {
        let (InHand::Problem(start) | InHand::Group(start)) = self.lock().in_hand?;
        Some(LineCounter::new(&self.chunk).line_at(start))
    }

    pub fn take_remains(&self) -> Remains {
        let mut progress = self.lock();
        let line_at = |start| Some(LineCounter::new(&self.chunk).line_at(start));
        let unbegun = first_line(&progress.cursor, &self.chunk);
        let (unfinished, untouched) = match progress.in_hand {
            Some(InHand::Problem(start)) => (line_at(start), unbegun),
            Some(InHand::Group(start)) => (None, line_at(start)),
            None => (None, unbegun),
        };
        Remains {
            answered: mem::take(&mut progress.transcript),
            unfinished,
            untouched,
        }
    }

    #[inline]
    fn lock(&self) -> MutexGuard<'_, Progress> {
        self.progress.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
