//! Doing a call's work under its control, and without the GIL unless it is quick.
//!
//! The work stays on the calling thread. Python hears Ctrl-C only when that thread asks, so the
//! control gets a listener that does, and cancels the work if a signal handler raises.

use std::num::NonZeroUsize;
use std::sync::{Arc, Mutex, PoisonError};
use std::thread::{self, ThreadId};
use std::time::{Duration, Instant};

use kuttaka::table::limits::MAX_THREADS;
use kuttaka::{CancelToken, Control};
use kuttaka_kernels::with_default_float_mode;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::int::{Int, in_range};
use crate::memory::Reserve;

const TIME_BETWEEN_LOOKS: Duration = Duration::from_millis(25);

/// A look needs the GIL. If other threads are slow to hand it over, looks are spaced so that the
/// work lasts this many times as long as the waits, up to the longest pause.
const WORK_PER_WAIT: u32 = 32;
const LONGEST_PAUSE: Duration = Duration::from_millis(200);

/// Whether a gcd, or anything cheaper, is quick on operands of `bits` bits in all. Quick work takes
/// under a millisecond, and keeps the GIL, which can take longer than that to get back.
#[inline]
pub fn is_quick_gcd(bits: u64) -> bool {
    bits <= 1 << 15
}

/// The same for a modular power, given the lengths of its exponent and modulus.
#[inline]
pub fn is_quick_power(exponent_bits: u64, modulus_bits: u64) -> bool {
    is_quick_gcd(modulus_bits)
        && exponent_bits.saturating_mul((modulus_bits / 64 + 2).pow(2)) <= 1 << 17
}

/// The same for work that begins by factoring a number of `bits` bits.
#[inline]
pub fn is_quick_factoring(bits: u64) -> bool {
    bits <= 64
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

/// Does `work` under `control`, and turns a failure into an exception.
#[inline]
pub fn run<T: Send>(
    py: Python<'_>,
    is_quick: bool,
    control: Control,
    work: impl FnOnce(&Control) -> Result<T, Failure> + Send,
) -> PyResult<T> {
    let outcome = if is_quick {
        work(&control)
    } else {
        let (control, listener) = Listener::attached_to(control);
        let outcome = py.detach(|| with_default_float_mode(|| control.run(|| work(&control)))?);
        listener.finish()?;
        outcome
    };
    outcome.map_err(|failure| failure.raise(py))
}

/// [`run`] for a function that takes no time limit.
#[inline]
pub fn compute<T: Send>(
    py: Python<'_>,
    is_quick: bool,
    work: impl FnOnce() -> Result<T, Failure> + Send,
) -> PyResult<T> {
    run(py, is_quick, Control::new(), |_| work())
}

/// Cancels one call's work when a signal handler raises, the memory runs short, or the executor's
/// task that made the call is stopped.
struct Listener {
    caller: ThreadId,
    token: CancelToken,
    reserve: Reserve,
    next_look: Mutex<Option<Instant>>,
    exception: Mutex<Option<PyErr>>,
}

impl Listener {
    fn attached_to(control: Control) -> (Control, Arc<Self>) {
        let listener = Arc::new(Self {
            caller: thread::current().id(),
            token: CancelToken::new(),
            reserve: Reserve::hold(),
            next_look: Mutex::new(None),
            exception: Mutex::new(None),
        });
        let (control, shared) = (
            control.with_cancel_token(listener.token.clone()),
            listener.clone(),
        );
        (control.with_listener(move || shared.listen()), listener)
    }

    fn listen(&self) {
        if self.reserve.was_spent() {
            self.token.cancel();
        }
        if self.token.is_cancelled() || thread::current().id() != self.caller {
            return;
        }
        let (now, mut next_look) = (
            Instant::now(),
            self.next_look
                .lock()
                .unwrap_or_else(PoisonError::into_inner),
        );
        if now < *next_look.get_or_insert(now + TIME_BETWEEN_LOOKS) {
            return;
        }
        let heard = Python::try_attach(|py| py.check_signals().and_then(|()| is_task_stopped(py)));
        if let Some(Ok(true)) = heard {
            self.token.cancel();
        } else if let Some(Err(exception)) = heard {
            *self
                .exception
                .lock()
                .unwrap_or_else(PoisonError::into_inner) = Some(exception);
            self.token.cancel();
        }
        let pause = (WORK_PER_WAIT * now.elapsed()).clamp(TIME_BETWEEN_LOOKS, LONGEST_PAUSE);
        *next_look = Some(Instant::now() + pause);
    }

    /// The exception for which the work was cancelled, if it was.
    fn finish(&self) -> PyResult<()> {
        match self
            .exception
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .take()
        {
            Some(exception) => Err(exception),
            None if self.token.is_cancelled() && self.reserve.was_spent() => {
                Err(crate::memory::error())
            }
            None => Ok(()),
        }
    }
}

/// Whether this thread runs an executor's task that is no longer wanted. Its work is then cancelled
/// without an exception, so that it gives its partial result. A signal handler may raise in here.
fn is_task_stopped(py: Python<'_>) -> PyResult<bool> {
    let tasks = py.import("kuttaka._scatter")?;
    tasks.call_method0("is_task_stopped")?.is_truthy()
}
