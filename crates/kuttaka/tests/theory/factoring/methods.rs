//! Each method alone.

use std::num::NonZeroUsize;

use kuttaka::methods::{self, Ecm};
use kuttaka::{Control, Error, Integer, Stopped, factor_u64, next_prime, prev_prime};
use kuttaka_kernels::for_each_tier;
use kuttaka_testkit::Operands;

use super::{HARD, prime_with_bits};
use crate::{expired, int, oracle_is_prime, with_bits};

type Method = fn(&Integer, &Control) -> Result<Option<Integer>, Error>;

const METHODS: [Method; 5] = [
    |n, control| Ok(methods::rho(n, u64::MAX, control)?),
    |n, control| Ok(methods::fermat(n, u64::MAX, control)?),
    |n, control| Ok(methods::p_minus_1(n, u64::MAX, u64::MAX, control)?),
    |n, control| {
        Ok(Ecm::new(5000)
            .with_curves(0..u64::MAX)
            .find_divisor(n, control)?)
    },
    methods::siqs,
];

#[test]
fn every_method_splits_exactly_the_composites() {
    let shapes = "4099*4111 -4099*4111 4099^2 4099^2*4111 4099*4111*4127*4129*4133*4139 \
        (2^89-1)^3 2^89-1 -(2^127-1) 2^200 4093 4099 65537*65539";
    for n in (-30..200)
        .map(Integer::from)
        .chain(shapes.split(' ').map(int))
    {
        let is_composite = n.abs() > 1 && !oracle_is_prime(&n.abs());
        for method in METHODS {
            let found = method(&n, &Control::new()).unwrap();
            assert_eq!(found.is_some(), is_composite, "{n}");
            assert!(found.is_none_or(|d| d > 1 && d < n.abs() && n.is_multiple_of(&d)));
        }
    }
}

#[test]
fn every_method_stops_and_keeps_to_its_limits() {
    let (n, control) = (int("nextprime(10^45) * nextprime(10^52)"), Control::new());
    for method in METHODS {
        assert_eq!(method(&n, &expired()), Err(Stopped::TimedOut.into()));
    }
    for limit in [0, 1, 7, 1000] {
        assert_eq!(methods::rho(&n, limit, &control), Ok(None));
        assert_eq!(methods::fermat(&n, limit, &control), Ok(None));
        assert_eq!(methods::p_minus_1(&n, limit, 9 * limit, &control), Ok(None));
        assert_eq!(Ecm::new(limit).find_divisor(&n, &control), Ok(None));
    }
    for (start, end) in [(5, 5), (9, 2), (u64::MAX - 11, u64::MAX)] {
        let ecm = Ecm::new(50).with_curves(start..end);
        assert_eq!(
            ecm.find_divisor(&n, &control.clone().with_seed(u64::MAX)),
            Ok(None)
        );
    }
    assert_eq!(
        Ecm::new(u64::MAX).find_divisor(&n, &expired()),
        Err(Stopped::TimedOut)
    );
    assert!(matches!(
        methods::siqs(&int(HARD), &control),
        Err(Error::Invalid(_))
    ));
}

#[test]
fn fermat_takes_exactly_the_steps_to_the_mean_of_the_factors() {
    let (mut operands, control) = (Operands::new(4), Control::new());
    for bits in 20..140 {
        let p = prime_with_bits(&mut operands, bits);
        let q = next_prime(&(&p + with_bits(&mut operands, bits / 2 + bits % 9)));
        let n = &p * &q;
        let steps = u64::try_from((&p + &q) / 2u64 - n.isqrt()).unwrap();
        assert_eq!(methods::fermat(&n, steps - 1, &control), Ok(None));
        assert_eq!(methods::fermat(&n, steps, &control), Ok(Some(p)));
    }
}

/// The least B1 with which two stages reach an order, and the greatest prime in it.
fn least_bounds(order: u64) -> (u64, u64) {
    let mut powers: Vec<_> = factor_u64(order).collect();
    let (greatest, exponent) = powers[powers.len() - 1];
    powers.truncate(powers.len() - usize::from(exponent == 1));
    (
        powers.iter().map(|&(p, k)| p.pow(k)).max().unwrap_or(1),
        greatest,
    )
}

#[test]
fn p_minus_1_finds_a_prime_at_its_bounds() {
    let (large, control) = (int("nextprime(10^52)"), Control::new());
    for p in kuttaka::primes(1_000_000..1_000_700) {
        let ((b1, b2), n) = (least_bounds(p - 1), &large * p);
        assert_eq!(methods::p_minus_1(&n, b1, b2, &control), Ok(Some(p.into())));
        if b2 > 20 * b1.max(6) {
            assert_eq!(methods::p_minus_1(&n, b1, b2 / 3, &control), Ok(None));
        }
    }
}

#[test]
fn p_minus_1_parts_primes_that_fall_together() {
    // Each p − 1 ends in the prime 10,007, which either stage may reach.
    let ending_alike = (1..200u64).map(|k| k * 10_007 + 1);
    let primes: Vec<_> = ending_alike.filter(|&p| kuttaka::is_prime(p)).collect();
    let pairs = primes
        .windows(2)
        .map(|pair| Integer::from(pair[0] * pair[1]));
    // Modulo both 13,097,927 and 17,189,128,703, the order of 3 is 37.
    for n in pairs.chain([int("(3^37-1)/2")]) {
        for (b1, b2) in [(200_000, 0), (300, 200_000)] {
            let divisor = methods::p_minus_1(&n, b1, b2, &Control::new())
                .unwrap()
                .unwrap();
            assert!(divisor > 1 && divisor < n && n.is_multiple_of(&divisor));
        }
    }
}

const CURVE_PRIME: u64 = 10_000_000_019;

/// The order of Suyama's point on the first curves modulo that prime, by PARI's `ellorder`.
const POINT_ORDERS: [u64; 24] = [
    1249980669, 833332112, 250001202, 2499973410, 416660012, 5000038098, 2500006170, 2499960960,
    2500004490, 1666633692, 833337964, 1250007567, 833346712, 1249993668, 1250020539, 500005200,
    1249992462, 1250014950, 5000029776, 1250011830, 2499979251, 1249992309, 2500015914, 138887622,
];

fn curve_finds_prime(n: &Integer, curve: u64, b1: u64, b2: u64) -> bool {
    let ecm = Ecm::new(b1).with_b2(b2).with_curves(curve..curve + 1);
    let found = ecm.find_divisor(n, &Control::new()).unwrap();
    found
        .inspect(|divisor| assert_eq!(*divisor, CURVE_PRIME))
        .is_some()
}

#[test]
fn a_curve_succeeds_when_its_bounds_reach_the_order_of_its_point() {
    let n = int("nextprime(10^52)") * CURVE_PRIME;
    for_each_tier(|_| {
        for (curve, order) in (0..).zip(POINT_ORDERS) {
            let (b1, b2) = least_bounds(order);
            if b2 < 10_000_000 {
                assert!(curve_finds_prime(&n, curve, b1, b2), "{curve}");
            }
            if b2 < 100_000 {
                assert!(curve_finds_prime(&n, curve, b1.max(b2), 0), "{curve}");
            }
            if b2 > 20 * b1.max(6) {
                assert!(
                    !curve_finds_prime(&n, curve, b1, (b2 / 3).min(100_000)),
                    "{curve}"
                );
            }
        }
    });
}

#[test]
fn curves_work_at_the_edge_of_every_ring() {
    let curves = (0..).zip(POINT_ORDERS.map(least_bounds));
    let (curve, (b1, b2)) = curves.min_by_key(|&(_, (b1, b2))| 100 * b1 + b2).unwrap();
    let digit_edges = (3..=40).map(|digits| 52 * digits - 6);
    for bits in digit_edges.chain([128u64, 192, 512, 576, 2048]) {
        // A long prime would be slow to find, so most of the length is a power.
        let part = int("2^107-1").pow((bits - 120) / 107) * CURVE_PRIME;
        let edge = (Integer::ONE << bits) / &part;
        for n in [prev_prime(&edge).unwrap(), next_prime(&edge)].map(|prime| prime * &part) {
            for_each_tier(|tier| assert!(curve_finds_prime(&n, curve, b1, b2), "{bits} {tier:?}"));
        }
    }
}

#[test]
fn the_curves_depend_on_the_seed_and_not_on_threads_or_ranges() {
    let n = int("nextprime(10^11) * nextprime(10^12) * (2^127-1)");
    let successes = |seed| {
        let control = Control::new().with_seed(seed);
        let succeeds = |curves| {
            Ecm::new(300)
                .with_curves(curves)
                .find_divisor(&n, &control)
                .unwrap()
                .is_some()
        };
        let singly: Vec<_> = (0..60).map(|curve| succeeds(curve..curve + 1)).collect();
        for (start, window) in (0..).zip(singly.windows(5)) {
            assert_eq!(succeeds(start..start + 5), window.contains(&true));
        }
        singly
    };
    assert_ne!(successes(0), successes(1));

    for_each_tier(|_| {
        for seed in 0..6 {
            let [one, many] = [1, 4].map(|threads| {
                let control = Control::new().with_threads(NonZeroUsize::new(threads).unwrap());
                Ecm::new(100)
                    .with_curves(0..4000)
                    .find_divisor(&n, &control.with_seed(seed))
            });
            assert!(one == many && one.unwrap().is_some());
        }
    });
}
