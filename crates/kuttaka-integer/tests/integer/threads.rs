//! What threads share, and what they keep until they end.

use std::cell::RefCell;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::mpsc::{Sender, channel};
use std::time::Duration;

use kuttaka_integer::control::{Control, Stopped};
use kuttaka_integer::{Integer, Modulus};
use rayon::prelude::*;

/// Long enough for a transform on every tier, and checked through buffers of the pooled sizes.
fn a_square_is_right() -> bool {
    [200u32, 200_000].into_iter().all(|bits| {
        let power = Integer::ONE << bits;
        (&power - 1u8).square() == ((power - 2u8) << bits) + 1u8
    })
}

/// Destructors run in an order that depends on first use, so this tries both.
#[test]
fn arithmetic_works_in_a_thread_local_destructor() {
    struct Last(Integer, Sender<bool>);
    impl Drop for Last {
        fn drop(&mut self) {
            let is_intact = self.0 == Integer::ONE << 300u32;
            self.1.send(is_intact && a_square_is_right()).unwrap();
        }
    }
    thread_local!(static LAST: RefCell<Option<Last>> = const { RefCell::new(None) });

    for outlives_the_pools in [false, true] {
        let (sender, receiver) = channel();
        let thread = std::thread::spawn(move || {
            if outlives_the_pools {
                LAST.set(None);
            }
            assert!(a_square_is_right());
            LAST.set(Some(Last(Integer::ONE << 300u32, sender)));
        });
        thread.join().unwrap();
        assert_eq!(receiver.recv(), Ok(true));
    }
}

/// A thread that waits inside the modulus's first preparation takes up jobs that need it too.
#[test]
fn jobs_of_one_pool_share_a_modulus_that_is_not_yet_prepared() {
    let bits = 1u64 << 20;
    let modulus = Modulus::new((Integer::ONE << bits) - 1u8).unwrap();
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build();
    pool.unwrap().install(|| {
        (1..=12).into_par_iter().for_each(|i| {
            let square = modulus.residue(Integer::ONE << (bits - i)).square();
            assert!(square.to_integer() == Integer::ONE << (bits - 2 * i));
        });
    });
}

#[test]
fn arithmetic_in_a_large_pool_keeps_to_its_allowance() {
    let pool = rayon::ThreadPoolBuilder::new()
        .num_threads(6)
        .build()
        .unwrap();
    for allowed in [1, 2, 3] {
        let (present, most) = (AtomicUsize::new(0), Arc::new(AtomicUsize::new(0)));
        let record = most.clone();
        // Each thread lingers at its checkpoints, so that all that are at work are seen together.
        let control = Control::new().with_listener(move || {
            record.fetch_max(present.fetch_add(1, SeqCst) + 1, SeqCst);
            std::thread::sleep(Duration::from_millis(2));
            present.fetch_sub(1, SeqCst);
        });
        let control = control.with_threads(allowed.try_into().unwrap());
        let digits = pool.install(|| control.run(|| Integer::from(3).pow(5_000_000).to_string()));
        assert_eq!(digits.map(|it| it.len()), Ok(2_385_607));
        assert!((1..=allowed).contains(&most.load(SeqCst)));
    }
}

/// A thread that waits for the half of a stopped product takes up the other jobs meanwhile.
#[test]
fn a_stop_does_not_reach_the_other_jobs_of_the_pool() {
    let pool = rayon::ThreadPoolBuilder::new().num_threads(3).build();
    let expired = Control::new().with_timeout(Duration::ZERO);
    let expired = expired.with_threads(64.try_into().unwrap());
    let ones = (Integer::ONE << (1u32 << 22)) - 1u8;
    pool.unwrap().install(|| {
        (0..60).into_par_iter().for_each(|i| match i % 2 {
            0 => assert_eq!(expired.run(|| ones.square()).err(), Some(Stopped::TimedOut)),
            _ => assert_eq!(ones.square().count_ones(), Some(1 << 22)),
        });
    });
}
