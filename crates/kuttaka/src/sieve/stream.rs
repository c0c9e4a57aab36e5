//! Lists primes in order on all cores, in bounded memory.
//!
//! A sieve wants long windows, and the text of a long window would fill the memory. So there are
//! three stages: windows are *sieved* ahead and kept as bits; short runs of the first are *prepared*,
//! which includes testing survivors; and those are *delivered* in order. A free thread takes the
//! latest stage that has work, so no stage piles up.

use std::collections::VecDeque;
use std::ops::ControlFlow;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::time::Duration;

use kuttaka_kernels::wheel::SPAN;

use super::plan::Schedule;
use super::window::Window;
use super::{PrimeBatch, WHEEL_PRIMES, sieve_cost, tuning};
use crate::control::{Poller, Threads, uncontrolled};
use crate::{Control, Integer, Stage, Stopped};

/// How long an idle thread waits before it looks at the control.
const NAP: Duration = Duration::from_millis(20);

/// Finds the primes `p` with `low ≤ p ≤ high` on all cores, and hands them over in order.
///
/// They come in batches, none empty. Any thread may `prepare` a batch, for instance by formatting
/// it, into a value that it reuses from an earlier one. Then `deliver` gets the prepared values one
/// at a time, ascending, until it breaks. Memory is bounded however slowly it takes them. The cost
/// and the certainty are those of [`primes_between`](crate::primes_between).
///
/// # Errors
/// [`Stopped`] if `control` ends the work. What was delivered is the start of the list.
///
/// # Examples
/// ```
/// use std::ops::ControlFlow;
/// use kuttaka::{Control, stream_primes};
///
/// let mut list = String::new();
/// stream_primes(
///     0,
///     20,
///     &Control::new(),
///     |batch, text: &mut String| *text = batch.iter().map(|p| format!("{p} ")).collect(),
///     |text| {
///         list += text;
///         ControlFlow::Continue(())
///     },
/// )?;
/// assert_eq!(list, "2 3 5 7 11 13 17 19 ");
/// # Ok::<(), kuttaka::Stopped>(())
/// ```
pub fn stream_primes<T: Default + Send>(
    low: impl Into<Integer>,
    high: impl Into<Integer>,
    control: &Control,
    prepare: impl Fn(&PrimeBatch, &mut T) + Sync,
    mut deliver: impl FnMut(&mut T) -> ControlFlow<()> + Send,
) -> Result<(), Stopped> {
    let (low, high) = (&low.into(), &high.into());
    let mut smallest = PrimeBatch::default();
    (smallest.offsets).extend(WHEEL_PRIMES.iter().filter(|&p| low <= p && high >= p));
    if !smallest.offsets.is_empty() {
        let mut value = T::default();
        prepare(&smallest, &mut value);
        if deliver(&mut value).is_break() {
            return Ok(());
        }
    }

    let worthwhile = (sieve_cost(low, high) / tuning::MIN_THREAD_TIME) as usize;
    let threads = match worthwhile {
        0 | 1 => 1,
        _ => worthwhile.min(control.threads().get()),
    };
    let total = u64::try_from((high - low.max(&Integer::ZERO)) / SPAN + 1u64).ok();
    let stream = Stream {
        control,
        progress: Poller::of_stage(control, Stage::Sieve, high.bit_length(), total),
        threads,
        prepare,
        changed: Condvar::new(),
        state: Mutex::new(State {
            schedule: Schedule::new(low, high),
            pieces: Queue::default(),
            outputs: Queue::default(),
            spare_values: Vec::new(),
            deliver: Some(deliver),
            has_ended: false,
        }),
    };
    let workers = Threads::new(control).at_most(threads);
    workers.repeat(PrimeBatch::default, |batch| stream.step(batch))?;
    Ok(())
}

struct Stream<'c, T, P, D> {
    control: &'c Control,
    progress: Poller<'c>,
    threads: usize,
    prepare: P,
    state: Mutex<State<T, D>>,
    changed: Condvar,
}

struct State<T, D> {
    schedule: Schedule,
    pieces: Queue<Piece>,
    outputs: Queue<Output<T>>,
    spare_values: Vec<T>,
    /// Away while a thread delivers.
    deliver: Option<D>,
    has_ended: bool,
}

/// A window, and those of its segments that are sieved but not yet taken.
struct Piece {
    /// Away while a thread sieves, and gone when all is sieved.
    window: Option<Box<Window>>,
    is_sieved: bool,
    segments: VecDeque<Segment>,
    step_bytes: usize,
    is_complete: bool,
}

struct Segment {
    start: Integer,
    bytes: Arc<[u8]>,
    taken: usize,
}

enum Output<T> {
    Pending,
    NoPrimes,
    Ready(T),
}

/// A queue whose items keep their numbers as those before them leave.
struct Queue<I> {
    items: VecDeque<I>,
    gone: usize,
}

impl<I> Default for Queue<I> {
    fn default() -> Self {
        Self {
            items: VecDeque::new(),
            gone: 0,
        }
    }
}

impl<I> Queue<I> {
    fn push(&mut self, item: I) -> usize {
        self.items.push_back(item);
        self.gone.wrapping_add(self.items.len() - 1)
    }

    fn get(&mut self, number: usize) -> &mut I {
        &mut self.items[number.wrapping_sub(self.gone)]
    }

    fn pop_if(&mut self, is_due: impl FnOnce(&I) -> bool) -> Option<I> {
        self.items.front().filter(|item| is_due(item))?;
        self.gone = self.gone.wrapping_add(1);
        self.items.pop_front()
    }
}

type Locked<'s, T, D> = MutexGuard<'s, State<T, D>>;

impl<T, P, D> Stream<'_, T, P, D> {
    fn lock(&self) -> Locked<'_, T, D> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

/// Releases the other threads if a step unwinds.
struct EndOnPanic<'s, 'c, T, P, D>(&'s Stream<'c, T, P, D>);

impl<T, P, D> Drop for EndOnPanic<'_, '_, T, P, D> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().has_ended = true;
        }
    }
}

impl<T, P, D> Stream<'_, T, P, D>
where
    T: Default,
    P: Fn(&PrimeBatch, &mut T),
    D: FnMut(&mut T) -> ControlFlow<()>,
{
    /// Does one task, or waits a while for one.
    fn step(&self, batch: &mut PrimeBatch) -> Result<ControlFlow<()>, Stopped> {
        let _guard = EndOnPanic(self);
        let mut state = self.lock();
        let is_spent = |piece: &Piece| piece.is_sieved && piece.segments.is_empty();
        while state.pieces.pop_if(is_spent).is_some() {}
        let is_void = |output: &_| matches!(output, Output::NoPrimes);
        while state.outputs.pop_if(is_void).is_some() {}

        let (pieces, outputs) = (&state.pieces.items, &state.outputs.items);
        let is_all_delivered = state.schedule.is_done() && pieces.is_empty() && outputs.is_empty();
        if state.has_ended || is_all_delivered {
            self.changed.notify_all();
            return Ok(ControlFlow::Break(()));
        }
        if state.deliver.is_some() && matches!(outputs.front(), Some(Output::Ready(_))) {
            self.deliver_next(state);
        } else if outputs.len() < 2 * self.threads
            && pieces.front().is_some_and(|it| !it.segments.is_empty())
        {
            self.prepare_next(state, batch)?;
        } else if let Some(index) = pieces.iter().position(|piece| piece.window.is_some()) {
            let number = state.pieces.gone.wrapping_add(index);
            self.sieve_next(state, number)?;
        } else if pieces.len() <= self.threads.min(tuning::MAX_STREAM_WINDOWS - 1)
            && let Some(plan) = state.schedule.next_up(self.threads > 1)
        {
            let most = tuning::STREAM_BYTES.min(tuning::STREAM_BYTES_IN_ALL / self.threads);
            let number = state.pieces.push(Piece {
                step_bytes: plan.step_bytes(most),
                is_complete: plan.is_complete,
                window: Some(Box::new(Window::new(plan))),
                is_sieved: false,
                segments: VecDeque::new(),
            });
            self.sieve_next(state, number)?;
        } else {
            drop(self.changed.wait_timeout(state, NAP));
            return Ok(ControlFlow::Continue(()));
        }
        if self.threads > 1 {
            self.changed.notify_all();
        }
        Ok(ControlFlow::Continue(()))
    }

    fn sieve_next(&self, mut state: Locked<T, D>, number: usize) -> Result<(), Stopped> {
        let mut window = (state.pieces.get(number).window.take()).expect("the window is free");
        drop(state);
        if !window.advance(self.control)? {
            drop(window);
            self.lock().pieces.get(number).is_sieved = true;
            return Ok(());
        }
        let segment = Segment {
            start: window.start().clone(),
            bytes: window.segment().into(),
            taken: 0,
        };
        let mut state = self.lock();
        let piece = state.pieces.get(number);
        piece.segments.push_back(segment);
        piece.window = Some(window);
        Ok(())
    }

    fn prepare_next(&self, mut state: Locked<T, D>, batch: &mut PrimeBatch) -> Result<(), Stopped> {
        let piece = &mut state.pieces.items[0];
        let (is_complete, segment) = (piece.is_complete, &mut piece.segments[0]);
        let (first, bytes) = (segment.taken, Arc::clone(&segment.bytes));
        let (start, end) = (
            &segment.start + SPAN * first as u64,
            bytes.len().min(first + piece.step_bytes),
        );
        segment.taken = end;
        if end == bytes.len() {
            piece.segments.pop_front();
        }
        let number = state.outputs.push(Output::Pending);
        let spare = state.spare_values.pop();
        drop(state);

        batch.fill(start, &bytes[first..end], is_complete, self.control)?;
        if batch.offsets.is_empty() {
            let mut state = self.lock();
            state.spare_values.extend(spare);
            *state.outputs.get(number) = Output::NoPrimes;
        } else {
            let mut value = spare.unwrap_or_default();
            uncontrolled(|| (self.prepare)(batch, &mut value));
            *self.lock().outputs.get(number) = Output::Ready(value);
        }
        self.progress.advance((end - first) as u64)
    }

    fn deliver_next(&self, mut state: Locked<T, D>) {
        let (Some(mut deliver), Some(Output::Ready(mut value))) =
            (state.deliver.take(), state.outputs.pop_if(|_| true))
        else {
            unreachable!("the first output is ready, and nobody is delivering")
        };
        drop(state);
        let flow = uncontrolled(|| deliver(&mut value));
        let mut state = self.lock();
        state.deliver = Some(deliver);
        state.spare_values.push(value);
        state.has_ended |= flow.is_break();
    }
}
