//! All the input that has been read and not yet answered on the output, in order.

use std::collections::VecDeque;
use std::mem;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::{Duration, Instant};

use kuttaka_calculator::failure::Failure;

use super::batch::{Batch, Piece};
use super::salvage::{self, Remains};
use crate::input::chunk::Chunk;
use crate::input::cursor::Cursor;
use crate::progress::ProgressTracker;
use crate::run::Run;
use crate::transcript::Transcript;
use crate::watchdog::{self, Activity, Job};

/// With this much held behind an unfinished problem, nothing later is begun.
const MAX_HELD_BYTES: usize = 16 << 20;

/// Charged for each slot beside its text, which bounds the number of slots too.
const SLOT_BYTES: usize = 1 << 10;

/// A batch this old was sized wrongly.
const OVERDUE: Duration = Duration::from_millis(20);

/// Another worker's read of a file is over sooner than a sleeping thread could be woken.
const SHORT_READ: Duration = Duration::from_micros(150);

type Source = Box<dyn Iterator<Item = Result<Chunk, Failure>> + Send>;

#[derive(Default)]
enum Input {
    /// Not open yet, or in the hands of a worker.
    #[default]
    Away,
    Ready(Source),
    Ended,
    Failed(Option<Failure>),
}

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
    input: Input,
    /// How many more workers may take a batch. One that only waits for input is not counted.
    free_cores: usize,
    unstarted_workers: Vec<Box<dyn FnOnce() + Send>>,
    /// The cost of the `Done` slots.
    held_bytes: usize,
    /// Whether some thread is writing what it has taken from the front.
    is_writing: bool,
    /// How often an overdue batch has given problems back.
    misjudgements: u64,
}

/// What a worker asks for.
pub struct Request {
    /// About this much of the input.
    pub bytes: usize,
    tracker: &'static ProgressTracker,
    misjudgements_seen: u64,
}

impl Request {
    /// Asks for one problem.
    pub fn new(tracker: &'static ProgressTracker) -> Self {
        Self {
            bytes: 1,
            tracker,
            misjudgements_seen: 0,
        }
    }
}

pub struct Queue {
    run: &'static Run,
    state: Mutex<State>,
    /// Wakes a worker, which wakes the next if there is still more to do.
    has_task: Condvar,
    /// Wakes the watchdog, when it waits for a write to end.
    written: Condvar,
}

type Guard<'a> = MutexGuard<'a, State>;

fn held_cost(transcript: &Transcript) -> usize {
    SLOT_BYTES + transcript.answers.capacity() + transcript.notes.capacity()
}

/// What a free worker can do.
enum Task {
    /// Take a batch from the slot with this index.
    Solve(usize),
    Read,
    GoHome,
}

impl State {
    fn task(&self) -> Option<Task> {
        let has_room = self.held_bytes < MAX_HELD_BYTES;
        let waiting = (self.slots.iter()).position(|slot| matches!(slot, Slot::Waiting(_)));
        match (waiting, &self.input) {
            _ if self.free_cores == 0 => None,
            // The front may always be begun, or nothing would move.
            (Some(0), _) if !self.is_writing => Some(Task::Solve(0)),
            (Some(index), _) => has_room.then_some(Task::Solve(index)),
            (None, Input::Ready(_)) => has_room.then_some(Task::Read),
            (None, Input::Away) => None,
            (None, Input::Ended | Input::Failed(_)) => {
                (self.slots.is_empty() && !self.is_writing).then_some(Task::GoHome)
            }
        }
    }

    /// Makes a batch from the front of the waiting slot at `index`.
    fn begin_batch(&mut self, index: usize, request: &mut Request) -> Arc<Batch> {
        // Where the problems have turned hard, each worker starts again with one. Otherwise they
        // would take all of them in turn, and spread only at the rate of one a tick.
        if mem::replace(&mut request.misjudgements_seen, self.misjudgements) != self.misjudgements {
            request.bytes = 1;
        }
        let Slot::Waiting(rest) = &mut self.slots[index] else {
            unreachable!("only a waiting slot is a task");
        };
        let piece = Piece {
            cursor: rest.cursor.take_front(&rest.chunk, request.bytes),
            chunk: Arc::clone(&rest.chunk),
        };
        let batch = Arc::new(Batch::new(piece, request.tracker));
        if rest.cursor.remaining_bytes() == 0 {
            self.slots.remove(index);
        }
        self.slots.insert(index, Slot::Running(Arc::clone(&batch)));
        self.free_cores -= 1;
        batch
    }
}

impl Queue {
    pub fn new(run: &'static Run) -> Self {
        Self {
            run,
            state: Mutex::default(),
            has_task: Condvar::new(),
            written: Condvar::new(),
        }
    }

    /// Lets `cores` workers at a time solve the problems of `source`.
    pub fn open(&self, source: Source, cores: usize, work: impl FnOnce() + Copy + Send + 'static) {
        let mut state = self.lock();
        state.input = Input::Ready(source);
        state.free_cores = cores;
        // With the caller, one more than the cores, so that waiting for input leaves none idle.
        state.unstarted_workers = (0..cores).map(|_| Box::new(work) as _).collect();
    }

    /// Starts one more worker, unless all have been started.
    pub fn start_worker(&self) {
        let unstarted = self.lock().unstarted_workers.pop();
        if let Some(work) = unstarted {
            // If the system has no thread to give, those already started do the work.
            let _ = watchdog::spawn(work);
        }
    }

    /// Why the input could not be read to its end, if it could not.
    pub fn take_read_failure(&self) -> Option<Failure> {
        match &mut self.lock().input {
            Input::Failed(failure) => failure.take(),
            _ => None,
        }
    }

    /// Takes some work, reading or waiting for it. `None` once all has been written.
    pub fn claim(&self, request: &mut Request) -> Option<Arc<Batch>> {
        let (mut state, start) = (self.lock(), Instant::now());
        loop {
            let is_stopped = self.run.stop.status().is_some();
            state = match state.task().filter(|_| !is_stopped) {
                Some(Task::Solve(index)) => {
                    let batch = state.begin_batch(index, request);
                    self.wake_worker(&state);
                    return Some(batch);
                }
                Some(Task::GoHome) => {
                    self.has_task.notify_all();
                    return None;
                }
                Some(Task::Read) => self.read_chunk(state),
                None if matches!(state.input, Input::Away) && start.elapsed() < SHORT_READ => {
                    drop(state);
                    thread::yield_now();
                    self.lock()
                }
                None => (self.has_task.wait(state)).unwrap_or_else(PoisonError::into_inner),
            };
        }
    }

    /// Reads without the lock, since the input may be long in coming.
    fn read_chunk<'a>(&'a self, mut state: Guard<'a>) -> Guard<'a> {
        let Input::Ready(mut source) = mem::take(&mut state.input) else {
            unreachable!("only input that is ready is a task");
        };
        drop(state);
        let outcome = source.next();
        let mut state = self.lock();
        state.input = match outcome {
            Some(Ok(chunk)) => {
                state.slots.push_back(Slot::Waiting(Piece {
                    cursor: Cursor::new(&chunk, self.run.command.arity),
                    chunk: Arc::new(chunk),
                }));
                Input::Ready(source)
            }
            None => Input::Ended,
            Some(Err(failure)) => Input::Failed(Some(failure)),
        };
        state
    }

    fn wake_worker(&self, state: &State) {
        if state.task().is_some() {
            self.has_task.notify_one();
        }
    }

    /// Takes back a batch, finished or not. Returns how many bytes it has to write.
    ///
    /// Nobody is woken, because the caller is to [claim](Self::claim) again.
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
            state.slots.insert(index + 1, Slot::Waiting(piece));
        }
        self.write_front(state, false).free_cores += 1;
        length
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
        if self.run.stop.status().is_some() {
            self.written.notify_all();
        }
        state
    }

    fn lock(&self) -> Guard<'_> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl Job for Queue {
    fn activities(&self) -> Vec<Activity> {
        let running = |slot: &Slot| match slot {
            Slot::Running(batch) => Some(Arc::clone(batch)),
            _ => None,
        };
        // Lines are counted without the lock.
        let batches: Vec<_> = self.lock().slots.iter().filter_map(running).collect();
        let activity = |batch: Arc<Batch>| Activity {
            place: batch.line_in_hand().map(|line| format!("line {line}")),
            tracker: batch.tracker,
        };
        batches.into_iter().map(activity).collect()
    }

    fn salvage(&self) -> Option<String> {
        let mut state = (self
            .written
            .wait_while(self.lock(), |state| state.is_writing))
        .unwrap_or_else(PoisonError::into_inner);
        // This is never undone: after any further write, the line named here would be wrong.
        state.is_writing = true;
        let stretches = state.slots.iter_mut().map(Slot::take_remains);
        let (mut transcript, first_left) = salvage::gather(stretches, self.run);
        self.run.output.write(&mut transcript);
        match first_left {
            Some(line) => Some(format!("the problems from line {line} on are left")),
            None if matches!(state.input, Input::Ended) => None,
            None => Some("any input that has not been read is left".to_owned()),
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
                state.slots.insert(index + 1, Slot::Waiting(piece));
                state.misjudgements += 1;
            }
        }
        self.wake_worker(&state);
        if matches!(state.slots.front(), Some(Slot::Running(_))) {
            state = self.write_front(state, true);
            self.wake_worker(&state);
        }
        // The newest worker may be waiting for input, and so have started no other.
        if matches!(state.task(), Some(Task::Solve(_))) {
            drop(state);
            self.start_worker();
        }
    }
}
