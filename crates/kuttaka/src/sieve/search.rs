//! The primes on either side of a number.
//!
//! Words are tested one by one. For longer numbers a test is dear, so a window is sieved first, and
//! its survivors are tested from the near end, on as many threads as their size repays.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use kuttaka_kernels::{Kernels, wheel};

use super::batch::test_group;
use super::plan::{Plan, Schedule};
use super::window::Window;
use super::{clamped, first_long, tuning};
use crate::control::{Poller, Threads};
use crate::{Control, Integer, Stage, Stopped, is_prime};

/// [`next_prime`](crate::next_prime) under a [`Control`], at the same cost.
///
/// # Errors
/// [`Stopped`] if `control` ends the search.
///
/// # Examples
/// ```
/// use std::time::Duration;
/// use kuttaka::{Control, Integer, Stopped, next_prime_with};
///
/// let control = Control::new().with_timeout(Duration::from_millis(1));
/// let n = Integer::from(10).pow(20_000);
/// assert_eq!(next_prime_with(&n, &control), Err(Stopped::TimedOut));
/// ```
pub fn next_prime_with(n: impl Into<Integer>, control: &Control) -> Result<Integer, Stopped> {
    let n = &n.into();
    if let Some(prime) = (clamped(n)..=u64::MAX).skip(1).find(|&n| is_prime(n)) {
        return Ok(prime.into());
    }
    let mut schedule = Schedule::new(&first_long().max(n + 1u64), &(n << 1u32));
    let prime = control.run(|| search(n, || schedule.next_up(true), false, control))??;
    Ok(prime.expect("there is a prime between n and 2n"))
}

/// [`prev_prime`](crate::prev_prime) under a [`Control`], at the same cost.
///
/// # Errors
/// [`Stopped`] if `control` ends the search.
///
/// # Examples
/// ```
/// use kuttaka::{Control, prev_prime_with};
///
/// assert_eq!(prev_prime_with(100, &Control::new()), Ok(Some(97.into())));
/// ```
pub fn prev_prime_with(
    n: impl Into<Integer>,
    control: &Control,
) -> Result<Option<Integer>, Stopped> {
    let n = &n.into();
    if *n > first_long() {
        let mut schedule = Schedule::new(&first_long(), &(n - 1u64));
        if let Some(prime) = control.run(|| search(n, || schedule.next_down(), true, control))?? {
            return Ok(Some(prime));
        }
    }
    Ok((0..clamped(n)).rfind(|&n| is_prime(n)).map(Integer::from))
}

/// The first prime in windows that lead away from `n`.
fn search(
    n: &Integer,
    mut next_window: impl FnMut() -> Option<Plan>,
    is_downward: bool,
    control: &Control,
) -> Result<Option<Integer>, Stopped> {
    let progress = Poller::of_stage(control, Stage::Sieve, n.bit_length(), None);
    let group_size = tuning::test_lanes(n.bit_length());
    let step_time = tuning::test_time(n.bit_length());
    let workers = match step_time < tuning::MIN_THREAD_TIME {
        true => Threads::new(control).at_most(1),
        false => Threads::new(control),
    };
    let mut offsets = Vec::new();
    while let Some(plan) = next_window() {
        let start = plan.start();
        let bytes = Window::new(plan).read_all(control)?;
        wheel::extract(Kernels::active(), &bytes, 0, &mut offsets);
        if is_downward {
            offsets.reverse();
        }
        // Groups are handed out in order and always finished, so the least index is the nearest.
        let (taken, found) = (AtomicUsize::new(0), AtomicUsize::new(offsets.len()));
        let test_next = |(): &mut ()| {
            let first = taken.fetch_add(group_size, Relaxed);
            if first >= found.load(Relaxed) {
                return Ok(ControlFlow::Break(()));
            }
            let group = &offsets[first..offsets.len().min(first + group_size)];
            for (is_prime, index) in test_group(&start, group, control)?.zip(first..) {
                if is_prime? {
                    found.fetch_min(index, Relaxed);
                    return Ok(ControlFlow::Break(()));
                }
            }
            progress.advance(group.len() as u64)?;
            Ok(ControlFlow::Continue(()))
        };
        workers.repeat(|| (), test_next)?;
        if let Some(&offset) = offsets.get(found.into_inner()) {
            return Ok(Some(start + offset));
        }
    }
    Ok(None)
}
