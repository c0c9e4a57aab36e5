//! All the input that has been read and not yet answered on the output, in order.

use std::collections::VecDeque;
use std::mem;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use super::batch::{Batch, Piece};
use super::salvage::{self, Remains};
use crate::Run;
use crate::input::cursor::Cursor;
use crate::input::reader::Chunk;
use crate::transcript::Transcript;
use crate::watchdog::Job;

/// The reader rests once this much input is unclaimed, until half of it is.
const MAX_WAITING_BYTES: usize = 1 << 20;

/// With this much held behind an unfinished problem, nothing later is begun.
const MAX_HELD_BYTES: usize = 16 << 20;

/// Charged for each slot beside its text, which bounds the number of slots too.
const SLOT_BYTES: usize = 1 << 10;

/// A batch this old was sized wrongly.
const OVERDUE: Duration = Duration::from_millis(20);

enum Slot {
    Waiting(Piece),
    Running(Arc<Batch>),
    Done(Transcript),
}

impl Slot {
    fn take_remains(&mut self) -> Remains {
        match self {
            Self::Waiting(piece) => Remains {
                untouched: piece.first_line(),
                ..Remains::default()
            },
            Self::Running(batch) => batch.take_remains(),
            Self::Done(transcript) => Remains {
                answered: mem::take(transcript),
                ..Remains::default()
            },
        }
    }
}

#[derive(Default)]
struct State {
    slots: VecDeque<Slot>,
    /// The cost of the `Waiting` slots, and of the `Done` ones.
    waiting_bytes: usize,
    held_bytes: usize,
    /// Whether some thread is writing what it has taken from the front.
    is_writing: bool,
    /// Whether the input has been read to its end.
    has_ended: bool,
}

pub struct Queue {
    run: &'static Run,
    state: Mutex<State>,
    /// Wakes the workers.
    claimable: Condvar,
    /// Wakes the reader.
    drained: Condvar,
    /// Wakes whoever waits for the output to catch up.
    written: Condvar,
}

type Guard<'a> = MutexGuard<'a, State>;

fn wait<'a>(signal: &Condvar, state: Guard<'a>, go_on: impl Fn(&State) -> bool) -> Guard<'a> {
    signal
        .wait_while(state, |state| !go_on(state))
        .unwrap_or_else(PoisonError::into_inner)
}

fn held_cost(transcript: &Transcript) -> usize {
    SLOT_BYTES + transcript.answers.capacity() + transcript.notes.capacity()
}

impl State {
    fn insert_waiting(&mut self, index: usize, piece: Piece) {
        self.waiting_bytes += SLOT_BYTES + piece.cursor.remaining_bytes();
        self.slots.insert(index, Slot::Waiting(piece));
    }

    /// The earliest waiting slot, if it may be begun. The front always may, or nothing would move.
    fn claimable(&self) -> Option<usize> {
        let index = self
            .slots
            .iter()
            .position(|slot| matches!(slot, Slot::Waiting(_)))?;
        (self.held_bytes < MAX_HELD_BYTES || (index == 0 && !self.is_writing)).then_some(index)
    }
}

impl Queue {
    pub fn new(run: &'static Run) -> Self {
        let [claimable, drained, written] = Default::default();
        Self {
            run,
            state: Mutex::default(),
            claimable,
            drained,
            written,
        }
    }

    /// Adds a chunk, and returns when there is room for another.
    pub fn push(&self, chunk: Chunk) {
        let cursor = Cursor::new(&chunk, self.run.command.arity);
        let mut state = self.lock();
        let end = state.slots.len();
        state.insert_waiting(
            end,
            Piece {
                chunk: Arc::new(chunk),
                cursor,
            },
        );
        self.claimable.notify_one();
        if state.waiting_bytes >= MAX_WAITING_BYTES {
            drop(wait(&self.drained, state, |it| {
                it.waiting_bytes < MAX_WAITING_BYTES / 2
            }));
        }
    }

    /// Waits for work, and takes about `bytes` of it.
    pub fn claim(&self, bytes: usize) -> Arc<Batch> {
        let mut state = self.lock();
        loop {
            if self.run.watchdog.stop_status().is_none()
                && let Some(index) = state.claimable()
                && let Some(Slot::Waiting(mut rest)) = state.slots.remove(index)
            {
                state.waiting_bytes -= SLOT_BYTES + rest.cursor.remaining_bytes();
                let cursor = rest.cursor.take_front(&rest.chunk, bytes);
                let batch = Arc::new(Batch::new(Piece {
                    chunk: Arc::clone(&rest.chunk),
                    cursor,
                }));
                state.slots.insert(index, Slot::Running(Arc::clone(&batch)));
                if rest.cursor.remaining_bytes() > 0 {
                    state.insert_waiting(index + 1, rest);
                }
                if state.waiting_bytes < MAX_WAITING_BYTES / 2 {
                    self.drained.notify_one();
                }
                if state.waiting_bytes > 0 {
                    self.claimable.notify_one();
                }
                return batch;
            }
            state = self
                .claimable
                .wait(state)
                .unwrap_or_else(PoisonError::into_inner);
        }
    }

    /// Takes back a batch, finished or not. Returns how many bytes it has to write.
    pub fn hand_in(&self, batch: &Arc<Batch>) -> usize {
        let mut state = self.lock();
        let index = (state.slots.iter())
            .position(|slot| matches!(slot, Slot::Running(it) if Arc::ptr_eq(it, batch)))
            .expect("a batch stays in the queue until it is handed in");
        let transcript = batch.take_transcript();
        let length = transcript.len();
        state.held_bytes += held_cost(&transcript);
        state.slots[index] = Slot::Done(transcript);
        if let Some(piece) = batch.take_unbegun() {
            state.insert_waiting(index + 1, piece);
        }
        drop(self.write_front(state, false));
        length
    }

    pub fn mark_end_of_input(&self) {
        self.lock().has_ended = true;
    }

    /// Returns when all that has been pushed has been answered.
    pub fn wait_until_written(&self) {
        drop(wait(&self.written, self.lock(), |it| {
            it.slots.is_empty() && !it.is_writing
        }));
    }

    /// Writes the finished slots at the front, and with `partial` what the next has so far.
    ///
    /// The lock is released meanwhile, so that other workers go on. If another thread is writing,
    /// it will come to these slots itself.
    fn write_front<'a>(&'a self, mut state: Guard<'a>, mut partial: bool) -> Guard<'a> {
        if state.is_writing {
            return state;
        }
        state.is_writing = true;
        loop {
            let (mut transcript, cost) = match state.slots.pop_front() {
                Some(Slot::Done(transcript)) => {
                    let cost = held_cost(&transcript);
                    (transcript, cost)
                }
                Some(Slot::Running(batch)) if mem::take(&mut partial) => {
                    let transcript = batch.take_transcript();
                    state.slots.push_front(Slot::Running(batch));
                    (transcript, 0)
                }
                Some(slot) => {
                    state.slots.push_front(slot);
                    break;
                }
                None => break,
            };
            drop(state);
            self.run.output.write(&mut transcript);
            state = self.lock();
            state.held_bytes -= cost;
        }
        state.is_writing = false;
        self.claimable.notify_one();
        if state.slots.is_empty() || self.run.watchdog.stop_status().is_some() {
            self.written.notify_all();
        }
        state
    }

    fn lock(&self) -> Guard<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for Queue {
    fn activity(&self) -> Option<String> {
        let state = self.lock();
        let line = state.slots.iter().find_map(|slot| match slot {
            Slot::Running(batch) => Some(batch.line_in_hand()),
            _ => None,
        })?;
        let name = self.run.command.name;
        Some(line.map_or_else(|| name.to_owned(), |line| format!("{name}: line {line}")))
    }

    fn salvage(&self) -> Option<String> {
        let mut state = wait(&self.written, self.lock(), |state| !state.is_writing);
        // This is never undone: after any further write, the line named here would be wrong.
        state.is_writing = true;
        let stretches = state.slots.iter_mut().map(Slot::take_remains);
        let (mut transcript, first_left) = salvage::gather(stretches, self.run);
        self.run.output.write(&mut transcript);
        match first_left {
            Some(line) => Some(format!("the problems from line {line} on are left")),
            None if state.has_ended => None,
            None => Some("the input that has not been read is left".to_owned()),
        }
    }

    fn needs_ticks(&self) -> bool {
        true
    }

    fn tick(&self) {
        let mut state = self.lock();
        for index in (0..state.slots.len()).rev() {
            if let Slot::Running(batch) = &state.slots[index]
                && batch.started.elapsed() >= OVERDUE
                && let Some(piece) = batch.take_unbegun()
            {
                state.insert_waiting(index + 1, piece);
                self.claimable.notify_one();
            }
        }
        if matches!(state.slots.front(), Some(Slot::Running(_))) {
            drop(self.write_front(state, true));
        }
    }
}
