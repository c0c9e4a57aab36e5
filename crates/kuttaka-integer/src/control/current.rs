//! The control that a thread's arithmetic runs under.
//!
//! An operator can neither take a control nor return an error. So [`Control::run`] leaves its
//! control in a thread-local variable, long loops call [`checkpoint`], and a stop unwinds the stack
//! back to `run`. Short operations reach no checkpoint, and pay nothing.
//!
//! Hence shared state must be whole at every large operation: a cache is filled only with a
//! finished value, and no lock is held.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::thread;

use kuttaka_kernels::memory::{self, OutOfMemory};

use super::{Control, Stopped};

/// Limb products between two looks at the control: under a millisecond, which hides the cost of
/// the clock and still stops promptly.
pub(super) const WORK_BETWEEN_CHECKS: u64 = 1 << 18;

// It counts only while `memory::is_recoverable`, which is how callbacks are taken out of it.
scoped_tls::scoped_thread_local!(static CURRENT: Control);

thread_local! {
    static UNCHECKED_WORK: Cell<u64> = const { Cell::new(0) };
}

/// The payload of an unwinding. It is private, so that nobody else's panic is taken for a stop.
struct Unwinding(Stopped);

impl Control {
    /// Does `work` under this control. All of kuttaka's arithmetic within it, operators and
    /// printing included, then keeps to the allowance of threads and stops when the control does.
    ///
    /// A stop unwinds `work` as a panic would, but silently: values are dropped, one that was being
    /// changed is left unspecified, and a `Mutex` that is held is poisoned. In a program built with
    /// `panic = "abort"`, plain arithmetic runs to its end. A function that takes a control of its
    /// own obeys that one, and what `work` hands to other threads is under none.
    ///
    /// # Errors
    /// The reason why `work` was stopped.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::{Control, Integer, Stopped};
    /// let control = Control::new().with_timeout(std::time::Duration::from_millis(1));
    /// assert_eq!(control.run(|| Integer::from(3).pow(1 << 32)), Err(Stopped::TimedOut));
    /// assert_eq!(control.run(|| Integer::from(3).pow(4)), Ok(81.into()));
    /// ```
    #[inline]
    pub fn run<T>(&self, work: impl FnOnce() -> T) -> Result<T, Stopped> {
        // Counting afresh makes it depend on `work` alone whether it is long enough to be stopped.
        let earlier_work = UNCHECKED_WORK.replace(0);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| under(Some(self), work)));
        UNCHECKED_WORK.set(UNCHECKED_WORK.get().saturating_add(earlier_work));
        outcome.map_err(|payload| match payload.downcast() {
            Ok(stop) => {
                let Unwinding(stopped) = *stop;
                stopped
            }
            Err(payload) if payload.is::<OutOfMemory>() => Stopped::OutOfMemory,
            Err(payload) => panic::resume_unwind(payload),
        })
    }
}

/// Does `work` with `control` as the current one. The caller must catch what unwinds.
#[inline]
pub(super) fn under<T>(control: Option<&Control>, work: impl FnOnce() -> T) -> T {
    static NONE: Control = Control::new();
    memory::recoverable_if(control.is_some(), || {
        CURRENT.set(control.unwrap_or(&NONE), work)
    })
}

#[inline]
pub(super) fn with_current<T>(work: impl FnOnce(Option<&Control>) -> T) -> T {
    if memory::is_recoverable() {
        CURRENT.with(|control| work(Some(control)))
    } else {
        work(None)
    }
}

/// Does `work` outside any control. It is for the user's callbacks, which no stop may cut short.
#[inline]
pub fn uncontrolled<T>(work: impl FnOnce() -> T) -> T {
    memory::recoverable_if(false, work)
}

/// Counts `work` limb products, and unwinds to [`Control::run`] if its control has stopped.
#[inline]
pub fn checkpoint(work: u64) {
    #[cold]
    fn check() {
        UNCHECKED_WORK.set(0);
        if can_unwind()
            && let Err(stopped) = CURRENT.with(Control::check)
        {
            unwind(stopped);
        }
    }

    match UNCHECKED_WORK.get().saturating_add(work) {
        WORK_BETWEEN_CHECKS.. => check(),
        unchecked => UNCHECKED_WORK.set(unchecked),
    }
}

/// A [`checkpoint`] for round `index` of a loop whose rounds take some nanoseconds each.
#[inline]
pub fn checkpoint_in_loop(index: u64) {
    const ROUNDS: u64 = WORK_BETWEEN_CHECKS / 16;
    if (index + 1).is_multiple_of(ROUNDS) {
        checkpoint(WORK_BETWEEN_CHECKS);
    }
}

/// A [`checkpoint`] for a loop that is about to push onto `list`, as often as its input asks. If the
/// list must grow, there has to be memory for `bytes_each` times its length.
#[inline]
pub fn checkpoint_before_push<T>(list: &Vec<T>, bytes_each: usize) {
    if list.len() == list.capacity() {
        memory::require(list.len().saturating_mul(bytes_each));
    }
    checkpoint(64);
}

fn can_unwind() -> bool {
    cfg!(panic = "unwind") && memory::is_recoverable() && !thread::panicking()
}

/// Does the work of a function that takes no control. The one that `work` gets stops only if the
/// enclosing [`Control::run`] does, and its error then goes to [`unwind`].
pub fn to_the_end<T>(work: impl FnOnce(&Control) -> Result<T, Stopped>) -> T {
    let inherited = with_current(|current| match current {
        Some(control) if can_unwind() => Control {
            seed: 0,
            max_bits: None,
            progress: None,
            ..control.clone()
        },
        Some(control) => control.threads_only(),
        None => Control::new(),
    });
    work(&inherited).unwrap_or_else(|stopped| unwind(stopped))
}

/// Passes a stop on to the enclosing [`Control::run`].
///
/// # Panics
/// If there is none, in which case only the memory can have run out.
#[cold]
pub fn unwind(stopped: Stopped) -> ! {
    assert!(can_unwind(), "{stopped}");
    panic::resume_unwind(Box::new(Unwinding(stopped)))
}
