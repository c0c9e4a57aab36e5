//! Lengths and indices that do not fit must panic, on every tier. A stray access would instead
//! fault on a guard page.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use kuttaka_kernels::fft::Shape;
use kuttaka_kernels::ntt::{Direction, Pointwise, Step};
use kuttaka_kernels::prime_count::{Ranks, SPAN, Segment, select};
use kuttaka_kernels::word::{Estimator, decimal};
use kuttaka_kernels::{
    Buffer, Kernels, LanePower, LaneRing, LaneTask, MAX_VECTOR_LIMBS, limbs, quadratic_sieve, wheel,
};

fn tiers() -> impl Iterator<Item = &'static Kernels> {
    let announce = |kernels: &Kernels| println!("tier {}", kernels.tier());
    (Kernels::available().inspect(announce)).map(|kernels| &*Box::leak(Box::new(kernels)))
}

/// Prints nothing: with a mapping for each allocation, a backtrace would use them all up.
fn panics<T>(call: impl FnOnce() -> T) -> bool {
    thread_local!(static IS_EXPECTED: Cell<bool> = const { Cell::new(false) });
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let usual = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if !IS_EXPECTED.get() {
                usual(info);
            }
        }));
    });
    IS_EXPECTED.set(true);
    let outcome = panic::catch_unwind(AssertUnwindSafe(call));
    IS_EXPECTED.set(false);
    outcome.is_err()
}

/// `call` takes operands of these lengths, and panics if any one is empty, or a limb short or long.
#[track_caller]
fn needs<const N: usize, T>(lengths: [usize; N], call: impl Fn([&mut [u64]; N]) -> T) {
    let attempt = |lengths: [usize; N]| {
        let mut operands = lengths.map(|len| vec![u64::MAX; len]);
        if let Some(top) = operands[1].last_mut() {
            // Reduced, where it is a numerator or a residue.
            *top = 1;
        }
        panics(|| call(operands.each_mut().map(|limbs| &mut limbs[..])))
    };
    assert!(!attempt(lengths), "{lengths:?}");
    for (index, len) in lengths.into_iter().enumerate() {
        for wrong in [0, len - 1, len + 1] {
            let mut lengths = lengths;
            lengths[index] = wrong;
            assert!(attempt(lengths), "{lengths:?}");
        }
    }
}

#[test]
fn routines_on_limbs_refuse_any_other_length() {
    let (estimator, matrix) = (Estimator::new(&[u64::MAX; 2]), [[2, 1], [1, 1]]);
    for kernels in tiers() {
        let scalar = kernels.scalar;
        for n in [3, 4, 8, 9, 21] {
            needs([n; 3], |[out, a, b]| scalar.add(out, a, b));
            needs([n; 3], |[out, a, b]| scalar.sub(out, a, b));
            needs([n; 2], |[a, b]| scalar.add_assign(a, b));
            needs([n; 2], |[a, b]| scalar.sub_assign(a, b));
            needs([n; 2], |[out, a]| kernels.add(out, a, &vec![1; n]));
            needs([n; 2], |[out, a]| kernels.sub(out, a, &vec![1; n]));
            needs([n; 2], |[out, a]| scalar.shift_left(out, a, 5));
            needs([n; 2], |[out, a]| scalar.shift_right(out, a, 5));
            needs([n; 2], |[a, b]| scalar.cross_add(a, b, &matrix));
            needs([n; 2], |[a, b]| scalar.cross_subtract(a, b, &matrix));
            needs([n + 2, n, 2], |[out, a, b]| scalar.mul(out, a, b));
            needs([2 * n, n], |[out, a]| scalar.square(out, a));
            needs([2, n + 2, n], |[q, a, d]| {
                scalar.divide(q, a, d, &estimator)
            });
            needs([n, 2 * n, n], |[out, a, m]| {
                scalar.montgomery_reduce(out, a, m, 1)
            });
        }
        for n in [3, 9, 20] {
            needs([3, n, n + 2, n], |[q, r, a, d]| {
                scalar.divide_short(q, r, a, d)
            });
        }
        for n in [3, 4, 8] {
            needs([2 * n, n, n], |[out, a, b]| kernels.short.mul(out, a, b));
            needs([2 * n, n], |[out, a]| kernels.short.square(out, a));
            needs([n; 3], |[b, a, m]| scalar.montgomery_mul(a, b, m, 1));
            needs([n; 2], |[m, a]| scalar.montgomery_square(a, m, 1));
        }
        assert!(panics(|| kernels.short.mul(&mut [0; 18], &[1; 17], &[1])));
        assert!(panics(|| kernels.short.mul(&mut [0], &[1], &[])));
        assert!(panics(|| kernels.short.square(&mut [0; 34], &[1; 17])));
        for (len, cross_len) in [(5, 4), (9, 4), (8, 5)] {
            let (mut product, cross) = (vec![0; len], vec![0; cross_len]);
            assert!(panics(|| scalar.add_middle_term(
                &mut product,
                &cross,
                true
            )));
        }
        assert!(panics(|| scalar.square(&mut [], &[])));
    }
    assert!(panics(|| Buffer::dirty(3).resize_dirty(9)));
    assert!(panics(|| decimal::read(&[b'9'; 20])));
}

#[test]
fn vector_routines_refuse_any_other_length() {
    for vector in tiers().filter_map(|kernels| kernels.vector) {
        needs([23, 13, 10], |[out, a, b]| vector.mul(out, a, b));
        needs([26, 13], |[out, a]| vector.square(out, a));
        let long = vec![1; MAX_VECTOR_LIMBS + 2];
        assert!(panics(|| vector.square(&mut long.repeat(2), &long)));
    }
}

#[test]
fn modular_vectors_refuse_any_other_length() {
    for vector in tiers().filter_map(|kernels| kernels.modular) {
        let long = vec![1; MAX_VECTOR_LIMBS + 2];
        assert!(panics(|| vector.montgomery(&long)) && panics(|| vector.montgomery(&[])));

        let ring = vector.montgomery(&[7; 29]);
        let (whole, scratch) = (|| vec![0; ring.width()], || vec![0; ring.scratch_len()]);
        assert!(panics(|| ring.mul(
            &mut whole()[1..],
            &whole(),
            &mut scratch()
        )));
        assert!(panics(|| ring.mul(
            &mut whole(),
            &whole()[1..],
            &mut scratch()
        )));
        assert!(panics(|| ring.square(&mut whole(), &mut scratch()[1..])));
        assert!(panics(|| ring.unpack(&mut whole(), &[1; 30])));
        assert!(panics(|| ring.pack(&mut [0; 29], &whole())));

        assert!(panics(|| ring.add(&mut whole(), Some(&whole()[1..]))));

        for bits in [100, 1000] {
            let lanes = vector.power_lanes(bits).unwrap();
            let pow = |modulus: &[u64], room: usize| {
                let problem = LanePower {
                    modulus,
                    exponent: &[2],
                    base: &[3],
                    radix_squared: &[1],
                    power: &mut vec![0; room],
                };
                vector.pow(lanes, &mut [problem], |_| ());
            };
            assert!(!panics(|| pow(&[7], 2)));
            assert!(panics(|| pow(&[7], 1)) && panics(|| pow(&[7; 20], 21)));
            assert!(panics(|| vector.pow(lanes, &mut [], |_| ())));
        }
    }
}

#[test]
fn the_fourier_transform_refuses_parts_that_do_not_match() {
    for kernels in tiers() {
        let (fft, limbs) = (kernels.fft, [1; 400]);
        let Some(shape) = Shape::new(fft.lanes(), 200, [100; 2], 1) else {
            continue;
        };
        let (len, period) = (shape.digits(), shape.period());
        let refuses = |call: &dyn Fn(&mut [u64])| {
            panics(|| call(&mut limbs::cache_aligned(&mut vec![0; len + 7])[..len]))
        };
        assert!(!refuses(&|a| fft.load(shape, 0, a, &limbs[..period - 1])));
        assert!(refuses(&|a| fft.load(shape, 0, a, &limbs[..period])));
        assert!(refuses(&|a| fft.load(shape, 1, a, &limbs[..1])));
        assert!(refuses(&|a| fft.forward(shape, 2, a)));
        assert!(refuses(&|a| fft.pass(Direction::Forward, 1, &mut [a])));
        let too_short = Pointwise::Times(&[]);
        assert!(refuses(&|a| fft.multiply_and_merge(shape, 1, a, too_short)));
        assert!(refuses(
            &|a| _ = fft.unload(shape, &mut vec![0; period + 1], a)
        ));
    }
}

#[test]
fn the_transform_refuses_parts_that_do_not_match() {
    for kernels in tiers() {
        let (routines, roots) = (kernels.transform, kernels.transform.roots(0, 4));
        let (lanes, step) = (routines.lanes(), Step::Butterfly(Direction::Forward));
        let refuses = |call: &dyn Fn(&mut [u64], &mut [u64])| {
            let [mut a, mut b] = [(); 2].map(|()| vec![0; 4 * lanes + 7]);
            let [a, b] = [&mut a, &mut b].map(|it| &mut limbs::cache_aligned(it)[..4 * lanes]);
            panics(|| call(a, b))
        };
        assert!(!refuses(&|a, b| routines.pass(&roots, step, 0, [a, b])));
        assert!(refuses(&|a, b| routines.pass(
            &roots,
            step,
            0,
            [a, &mut b[lanes..]]
        )));
        assert!(refuses(&|a, b| routines.pass(
            &roots,
            step,
            1 << 30,
            [a, b]
        )));
        assert!(refuses(&|a, b| routines.load(
            roots.prime,
            &mut a[lanes..],
            b
        )));
        assert!(refuses(&|a, b| routines.multiply(
            &roots,
            1,
            a,
            Pointwise::Times(b)
        )));
        assert!(refuses(
            &|a, b| _ = routines.recombine(a, &[b, b, &b[lanes..]], 0)
        ));
        for skipped in [1, lanes, 4 * lanes] {
            assert!(refuses(&|a, _| {
                routines.transform(&roots, Direction::Forward, 0, &mut a[skipped..]);
            }));
        }
    }
}

struct WriteTooMuch;

impl LaneTask for WriteTooMuch {
    type Output = ();

    fn run<R: LaneRing>(&mut self, ring: &R) {
        assert!(panics(|| ring.write(&mut ring.zero(), 0, &[1; 6])));
    }
}

#[test]
fn lane_rings_refuse_a_number_longer_than_the_modulus() {
    for kernels in tiers() {
        for modulus in [7, u64::MAX.into(), u128::MAX] {
            kernels.in_short_lanes(modulus, &mut WriteTooMuch);
        }
        kernels.in_long_lanes(&[7; 4], &mut WriteTooMuch);
        assert!(panics(|| kernels.in_long_lanes(&[], &mut WriteTooMuch)));
        assert!(panics(|| kernels.in_long_lanes(&[1, 0], &mut WriteTooMuch)));
    }
}

#[test]
fn an_empty_segment_has_no_ranks() {
    for kernels in tiers() {
        let mut ranks = Ranks::new(kernels, &[], 0);
        ranks.index(&Segment::new(kernels));
        assert_eq!(ranks.sum::<true>(1 << 40, &[]), Default::default());
        for count in 1..=17 {
            assert!(panics(|| ranks.sum::<true>(1 << 40, &vec![7; count])));
        }
    }
}

#[test]
fn a_quotient_outside_the_ranks_is_refused_in_any_lane() {
    for kernels in tiers() {
        let (mut ranks, mut segment) = (Ranks::new(kernels, &[], 0), Segment::new(kernels));
        segment.reset(SPAN..2 * SPAN);
        ranks.index(&segment);
        let dividend = 20_000 * SPAN;
        assert!(!panics(
            || ranks.sum::<false>(dividend, &[10_001, 20_000].repeat(9))
        ));
        for (place, stray) in (0..75).zip([0, 1, 10_000, 20_001, 1 << 30].into_iter().cycle()) {
            let mut divisors = [15_000; 75];
            divisors[place] = stray;
            assert!(
                panics(|| ranks.sum::<false>(dividend, &divisors)),
                "{place}"
            );
        }
        assert!(panics(|| segment.scan(dividend, &[1])));
        assert!(panics(|| segment.reset(0..SPAN + 30)));
        assert!(panics(|| Ranks::new(kernels, &[], 1 << 32)));
        assert!(panics(
            || select(kernels, &[0; 20], 5..21, 0, &mut vec![]).len()
        ));
    }
}

#[test]
fn the_wheel_refuses_a_segment_or_a_prime_that_does_not_fit() {
    let shape = |segment_bits| wheel::Shape {
        segment_bits,
        patterns: Box::leak(Box::new(wheel::Patterns::new([7], 7))),
        long_band: wheel::Band {
            max_prime: 0,
            block: 1,
        },
        min_marked_origin: u64::MAX,
        bands: [wheel::Band {
            max_prime: 1000,
            block: 64,
        }; 3],
    };
    for kernels in tiers() {
        let sieve = |bits| wheel::Sieve::new(kernels, shape(bits), &[], 1000);
        assert!(panics(|| sieve(24)) && panics(|| sieve(u32::MAX - 8)));
        for primes in [[11, 15], [997, 11], [11, 11]] {
            // What a refusal leaves behind may panic again, but must not fault.
            let mut sieve = sieve(9);
            assert!(panics(|| sieve.add_primes(&primes)));
            panics(|| while !sieve.advance().is_empty() {});
        }
    }
}

#[test]
fn the_quadratic_sieve_refuses_what_lies_outside_its_shape() {
    let primes: Vec<_> = (0..32).map(|index| 101 + 2 * index).collect();
    for kernels in tiers() {
        let sieve = |blocks| {
            let shape = quadratic_sieve::Shape {
                block_len: 64,
                blocks,
                tiny: 0,
                small: 32,
            };
            quadratic_sieve::Sieve::new(kernels, &primes, &[1; 32], shape)
        };
        assert!(panics(|| sieve(0)) && panics(|| sieve(usize::MAX / 64 + 2)));
        assert!(!panics(|| sieve(1).sieve_block(128, &mut vec![])));
        assert!(panics(|| sieve(1).sieve_block(129, &mut vec![])));
        assert!(panics(|| sieve(1).flip(0, true)));
        assert!(panics(|| sieve(1).divisors(64, &mut vec![])));
    }
}
