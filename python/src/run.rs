//! Where a call's work is done.
//!
//! Python hears Ctrl-C only on its main thread, and only when that thread asks. So work that may be
//! long goes to a thread of its own, while the caller waits without the GIL and listens. Starting
//! a thread costs far more than most calls, which therefore stay where they are.

use std::any::Any;
use std::num::NonZeroUsize;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{panic, thread};

use kuttaka::{CancelToken, Control};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::int::{Int, in_range};

/// How long work of unknown cost may run before it is begun anew on a thread: a few times what
/// the thread costs.
const TRIAL: Duration = Duration::from_micros(500);

/// Above this size, one step between two looks at the control may be too long to wait for.
const MAX_TRIAL_BITS: u64 = 1 << 14;

/// How often a waiting caller looks for signals.
const POLL: Duration = Duration::from_millis(25);

/// How long stopped work is waited for. A single product or gcd cannot be stopped; its thread holds
/// nothing of Python's, and is left to end by itself.
const GRACE: Duration = Duration::from_millis(400);

/// As much as a main thread has.
const STACK_BYTES: usize = 8 << 20;

const MAX_THREADS: u64 = 1024;

/// The most time that some work can take.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Cost {
    /// Less than a millisecond. It keeps the GIL, which can take longer than that to get back.
    Instant,
    /// A fraction of a second, after which Python sees any signal.
    Brief,
    /// Any time, but often next to none; and the work obeys its control.
    Unknown,
    /// Any time.
    Long,
}

impl Cost {
    /// For work whose time follows from `size`, given the greatest sizes of the first two costs.
    #[inline]
    pub fn of(size: u64, instant: u64, brief: u64) -> Self {
        match size {
            _ if size <= instant => Self::Instant,
            _ if size <= brief => Self::Brief,
            _ => Self::Long,
        }
    }

    /// The same for a search on a number of `bits` bits, which luck can cut short.
    #[inline]
    pub fn of_search(bits: u64, instant: u64, brief: u64) -> Self {
        match Self::of(bits, instant, brief) {
            Self::Long if bits <= MAX_TRIAL_BITS => Self::Unknown,
            cost => cost,
        }
    }

    /// For a gcd, or anything cheaper, on operands of `bits` bits in all.
    #[inline]
    pub fn of_euclid(bits: u64) -> Self {
        Self::of(bits, 1 << 15, 1 << 20)
    }

    /// For a modular power, given the lengths of its exponent and modulus, and of all operands.
    #[inline]
    pub fn of_power(exponent_bits: u64, modulus_bits: u64, bits: u64) -> Self {
        let products = word_products(exponent_bits, modulus_bits);
        Self::of(products, 1 << 17, 1 << 26).max(Self::of_euclid(bits))
    }

    /// For work that begins by factoring a number of `bits` bits.
    #[inline]
    pub fn of_factoring(bits: u64) -> Self {
        Self::of_search(bits, 64, 160)
    }
}

/// An upper bound on the work of a modular power.
#[inline]
pub fn word_products(exponent_bits: u64, modulus_bits: u64) -> u64 {
    exponent_bits.saturating_mul((modulus_bits / 64 + 2).pow(2))
}

/// The argument `timeout`, in seconds.
pub struct Timeout(Duration);

impl FromPyObject<'_, '_> for Timeout {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        match object.extract::<f64>()? {
            seconds @ 0.0.. => Ok(Self(
                Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX),
            )),
            seconds => Err(PyValueError::new_err(format!(
                "timeout must be at least 0 seconds, but is {seconds}"
            ))),
        }
    }
}

/// The control for a function that takes only `timeout`.
#[inline]
pub fn within(timeout: Option<Timeout>) -> Control {
    match timeout {
        Some(Timeout(timeout)) => Control::new().with_timeout(timeout),
        None => Control::new(),
    }
}

/// The control for the arguments `timeout`, `threads` and `seed`.
#[inline]
pub fn control(
    timeout: Option<Timeout>,
    threads: Option<Int>,
    seed: Option<Int>,
) -> PyResult<Control> {
    let mut control = within(timeout);
    if let Some(threads) = threads {
        let threads = in_range("threads", &threads, 1, MAX_THREADS)? as usize;
        control = control.with_threads(NonZeroUsize::new(threads).expect("it is at least 1"));
    }
    if let Some(seed) = seed {
        control = control.with_seed(in_range("seed", &seed, 0, u64::MAX)?);
    }
    Ok(control)
}

/// Does `work` where its cost says, and turns a failure into an exception.
#[inline]
pub fn run<T: Send + 'static>(
    py: Python<'_>,
    cost: Cost,
    control: Control,
    work: impl Fn(&Control) -> Result<T, Failure> + Send + Sync + 'static,
) -> PyResult<T> {
    let outcome = match cost {
        Cost::Instant => work(&control),
        _ => run_detached(
            py,
            cost,
            control,
            Arc::new(move |control| work(control).map(|answer| Box::new(answer) as Answer)),
        )?
        .map(|answer| *answer.downcast().expect("the work returns a T")),
    };
    outcome.map_err(|failure| failure.raise(py))
}

/// [`run`] for work that has no use for a control.
#[inline]
pub fn compute<T: Send + 'static>(
    py: Python<'_>,
    cost: Cost,
    work: impl Fn() -> Result<T, Failure> + Send + Sync + 'static,
) -> PyResult<T> {
    run(py, cost, Control::new(), move |_| work())
}

/// Of any type, so that the code for threads exists once and not for each function.
type Answer = Box<dyn Any + Send>;
type Outcome = Result<Answer, Failure>;
type Work = Arc<dyn Fn(&Control) -> Outcome + Send + Sync>;

fn run_detached(py: Python<'_>, cost: Cost, control: Control, work: Work) -> PyResult<Outcome> {
    if cost == Cost::Brief {
        return Ok(py.detach(|| work(&control)));
    }
    if cost == Cost::Unknown {
        let trial = control.clone().with_timeout(TRIAL);
        match py.detach(|| work(&trial)) {
            Err(Failure::Stopped(_)) => {}
            outcome => return Ok(outcome),
        }
    }
    run_on_thread(py, control, work)
}

fn run_on_thread(py: Python<'_>, control: Control, work: Work) -> PyResult<Outcome> {
    let (token, deadline) = (CancelToken::new(), control.deadline());
    let control = control.with_cancel_token(token.clone());
    let (sender, receiver) = mpsc::channel();
    let worker = thread::Builder::new()
        .name("kuttaka".to_owned())
        .stack_size(STACK_BYTES)
        .spawn(move || drop(sender.send(work(&control))))?;

    let receiver = Mutex::new(receiver);
    let wait = |time| py.detach(|| receiver.lock().expect("it has one user").recv_timeout(time));
    loop {
        match wait(POLL) {
            Ok(outcome) => return Ok(outcome),
            Err(RecvTimeoutError::Timeout) => {}
            Err(RecvTimeoutError::Disconnected) => {
                panic::resume_unwind(worker.join().expect_err("it sent nothing"))
            }
        }
        if let Err(interrupt) = py.check_signals() {
            token.cancel();
            drop(wait(GRACE));
            return Err(interrupt);
        }
        // The margin is wider than for Ctrl-C, since a partial result may be on its way.
        if deadline.is_some_and(|end| Instant::now().saturating_duration_since(end) > 2 * GRACE) {
            return Ok(Err(Failure::Stopped(None)));
        }
    }
}
