//! Plain arithmetic under a control: stopping from within, the allowance of threads, and budgets.

use std::collections::HashSet;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::panic;
use std::sync::atomic::{AtomicUsize, Ordering::SeqCst};
use std::sync::{Arc, Mutex};
use std::thread;
use std::time::Duration;

use kuttaka::{
    CancelToken, Control, Error, Integer, InvalidArgument, Stopped, batch_gcd_with,
    binomial_mod_with, binomial_with, factor, factor_with, factorial, fibonacci, fibonacci_mod,
    gcd, geosum, is_prime, multiplicative_order_with, next_prime, sigma_with, stream_primes, xgcd,
};
use kuttaka_kernels::{Kernels, for_each_tier};
use kuttaka_testkit::Operands;

use super::{expired, int, modulus, oracle, with_bits};

fn on_threads(count: usize) -> Control {
    Control::new().with_threads(NonZeroUsize::new(count).unwrap())
}

/// A control that is cancelled at its `nth` check.
fn cancelled_at(nth: usize) -> Control {
    let (token, checks) = (CancelToken::new(), AtomicUsize::new(1));
    let control = Control::new().with_cancel_token(token.clone());
    control.with_listener(move || {
        if checks.fetch_add(1, SeqCst) == nth {
            token.cancel();
        }
    })
}

#[test]
fn every_long_operation_stops_from_within_on_every_tier() {
    let operands = &mut Operands::new(1);
    let [huge, long, other, medium, short] =
        [1 << 25, 1 << 22, 1 << 21, 4000, 500].map(|bits| with_bits(operands, bits));
    let (text, odd, even) = ("7".repeat(1 << 21), &short | 1u8, &short << 500u32);
    let two = Integer::from(2);
    let power = |m: &Integer| modulus(m).pow(&3.into(), &long).unwrap();
    let cases: [(&str, &dyn Fn() -> Integer); 22] = [
        ("product", &|| &long * &other),
        ("product by a medium factor", &|| &huge * &medium),
        ("product by a short factor", &|| &huge * &short),
        ("quotient", &|| &long / &other),
        ("quotient by a medium divisor", &|| &huge / &medium),
        ("quotient by a short divisor", &|| &huge / &short),
        ("gcd", &|| gcd(&long, &other)),
        ("xgcd", &|| xgcd(&long, &other).x),
        ("lcm of many words", &|| {
            kuttaka::lcm_all(&Vec::from_iter((1..20_000).map(Integer::from)))
        }),
        ("root", &|| long.iroot(3)),
        ("printing", &|| long.to_string().len().into()),
        ("printing in hex", &|| format!("{huge:x}").len().into()),
        ("parsing", &|| text.parse().unwrap()),
        ("power modulo a word", &|| power(&101.into())),
        ("power modulo an odd number", &|| power(&odd)),
        ("power modulo an even number", &|| power(&even)),
        ("geosum", &|| geosum(&two, &long, &modulus(&odd)).unwrap()),
        ("fibonacci", &|| fibonacci(1 << 24)),
        ("fibonacci_mod", &|| {
            fibonacci_mod(&long, &modulus(7)).unwrap()
        }),
        ("factorial", &|| factorial(1 << 20)),
        ("is_prime", &|| u8::from(is_prime(int("2^86243-1"))).into()),
        ("factor", &|| factor(int("2^1277-1")).product()),
    ];
    for_each_tier(|tier| {
        for (name, work) in cases {
            // The second check shows that they go on being made.
            let outcome = cancelled_at(2).run(work).err();
            assert_eq!(outcome, Some(Stopped::Cancelled), "{name} on {tier}");
        }
    });
}

#[test]
fn a_pass_that_is_cut_for_stopping_gives_the_whole_result() {
    let operands = &mut Operands::new(4);
    for long_limbs in [
        (1 << 16) - 1,
        1 << 16,
        (1 << 16) + 1,
        (1 << 16) + 9,
        (1 << 17) + 30,
    ] {
        let long = Integer::from_limbs(&operands.number(long_limbs));
        for short_limbs in [2, 3, 8, 9, 20] {
            let short = Integer::from_limbs(&operands.number(short_limbs));
            let (product, quotient) = (
                oracle(&long) * oracle(&short),
                oracle(&long) / oracle(&short),
            );
            for_each_tier(|tier| {
                let is_right =
                    oracle(&(&long * &short)) == product && oracle(&(&long / &short)) == quotient;
                assert!(is_right, "{long_limbs} by {short_limbs} limbs on {tier}");
            });
        }
    }
}

#[test]
fn a_stop_at_any_point_leaves_the_caches_and_the_modulus_right() {
    let operands = &mut Operands::new(2);
    let [a, m] = [1 << 20, 1 << 19].map(|bits| with_bits(operands, bits));
    let expected = (oracle(&a) % oracle(&m)).pow(2) % oracle(&m);
    let (expected, m) = (expected.to_string(), modulus(m));
    let work = || m.residue(&a).square().to_string();
    let first_unstopped = (1..).find(|&nth| match cancelled_at(nth).run(work) {
        Ok(text) => {
            assert!(text == expected);
            true
        }
        Err(_) => false,
    });
    assert!(first_unstopped > Some(3));
}

#[test]
fn short_work_ends_even_after_the_deadline_and_a_panic_stays_a_panic() {
    for _ in 0..1000 {
        let power = expired().run(|| modulus(int("2^521-1")).pow(&2.into(), &521.into()));
        assert_eq!(power, Ok(Ok(Integer::ONE)));
    }
    let payload = panic::catch_unwind(|| expired().run(|| panic::resume_unwind(Box::new(7))));
    assert_eq!(payload.unwrap_err().downcast_ref(), Some(&7));
}

#[test]
fn a_function_with_a_control_keeps_its_partial_result_inside_a_stopped_run() {
    let (control, n) = (expired(), int("12 * (2^521-1) * 3^200000"));
    let partial = control.run(|| factor_with(&n, &control)).unwrap();
    assert_eq!(
        (partial.stopped(), partial.product()),
        (Some(Stopped::TimedOut), n)
    );
    let word = control.run(|| factor_with(int("1000003 * 1000033"), &control));
    assert!(word.unwrap().is_complete());
}

#[test]
fn no_stop_cuts_a_callback_short() {
    let token = CancelToken::new();
    let (control, mut bits) = (Control::new().with_cancel_token(token.clone()), 0);
    let deliver = |(): &mut ()| {
        token.cancel();
        bits = Integer::from(3).pow(1 << 22).bit_length();
        ControlFlow::Continue(())
    };
    let outcome = stream_primes(100, 1 << 30, &control, |_, ()| (), deliver);
    assert_eq!((outcome, bits), (Err(Stopped::Cancelled), 6_647_815));
}

#[test]
fn one_thread_means_the_calling_thread() {
    let seen = Arc::new(Mutex::new(HashSet::new()));
    let sink = seen.clone();
    let control = on_threads(1).with_listener(move || {
        sink.lock().unwrap().insert(thread::current().id());
    });
    let operands = &mut Operands::new(3);
    let numbers = Vec::from_iter((0..64).map(|_| with_bits(operands, 1 << 15)));
    batch_gcd_with(&numbers, &control).unwrap();
    let plain = || (fibonacci(1 << 23).to_string(), next_prime(int("2^1500")));
    control.run(plain).unwrap();
    assert_eq!(*seen.lock().unwrap(), [thread::current().id()].into());
}

#[test]
fn the_size_limit_refuses_results_and_not_residues() {
    let control = Control::new().with_max_bits(64);
    for outcome in [
        binomial_with(200, 100, &control),
        sigma_with(6, 100, &control),
    ] {
        let Err(Error::Invalid(InvalidArgument::ResultTooLarge { limit: 64, .. })) = outcome else {
            panic!("{outcome:?}");
        };
    }
    assert_eq!(binomial_with(10, 5, &control), Ok(252.into()));
    let residue = binomial_mod_with(200, 100, &modulus(1_000_000_007), &control);
    assert_eq!(residue, Ok(407_336_795.into()));
}

/// The order involves two primes of 15 digits, which take several turns of factoring to find.
#[test]
fn an_order_takes_the_same_steps_however_slowly_the_time_passes() {
    let [q, r, hard] = [
        "nextprime(10^14)",
        "nextprime(10^15)",
        "(2^127-1) * (2^107-1)",
    ]
    .map(int);
    let candidates = (1u64..).map(|k| &q * &r * &hard * (2 * k) + 1u8);
    let p = candidates.into_iter().find(|p| is_prime(p)).unwrap();
    let (m, order) = (modulus(&p), q * r);
    let a = m.pow(&3.into(), &((p - 1u8) / &order)).unwrap();
    let stages = |delay: Duration| {
        let stages = Arc::new(Mutex::new(Vec::new()));
        let sink = stages.clone();
        let control = on_threads(1).with_progress(move |progress| {
            let mut stages = sink.lock().unwrap();
            let stage = (progress.stage, progress.bits, progress.total);
            if stages.last() != Some(&stage) {
                stages.push(stage);
                thread::sleep(delay);
            }
        });
        assert_eq!(
            multiplicative_order_with(&a, &m, &control),
            Ok(order.clone())
        );
        stages.lock().unwrap().clone()
    };
    // The steps depend on the tier, which other tests change.
    Kernels::active().while_active(|| {
        assert_eq!(stages(Duration::ZERO), stages(Duration::from_millis(20)));
    });
}
