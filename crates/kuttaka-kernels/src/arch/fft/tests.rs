//! The error bound, beside the errors that the worst digits really have.

use kuttaka_testkit::{Operands, big};

use super::*;
use crate::arch::Portable;
use crate::limbs::cache_aligned;

/// Numbers of `len` limbs whose digits are all at or next to the ends of their range.
fn extreme_numbers(operands: &mut Operands, len: usize, digit_bits: usize) -> [Vec<u64>; 4] {
    let coins = operands.uniform(64 * len / digit_bits + 1);
    let with_signs = |is_negative: &dyn Fn(usize) -> bool| {
        let mut limbs = vec![0; len];
        for bit in 0..64 * len {
            let is_top = bit % digit_bits == digit_bits - 1;
            limbs[bit / 64] |= u64::from(is_negative(bit / digit_bits) == is_top) << (bit % 64);
        }
        limbs
    };
    [
        with_signs(&|_| true),
        with_signs(&|_| false),
        with_signs(&|digit| digit % 2 == 0),
        with_signs(&|digit| coins[digit].is_multiple_of(2)),
    ]
}

/// Checks the product, and returns how far from an integer a coefficient was.
fn largest_error<C: Doubles<N>, const N: usize>(cpu: C, shape: Shape, a: &[u64], b: &[u64]) -> f64 {
    let (fft, mut room) = (Fft::<C, N>(cpu), vec![0; 2 * shape.digits() + 7]);
    let (own, other) = cache_aligned(&mut room)[..2 * shape.digits()].split_at_mut(shape.digits());
    for (points, limbs) in [(&mut *own, a), (&mut *other, b)] {
        fft.load(shape, 0, points, limbs);
        fft.forward(shape, 1, points);
    }
    let product = if a == b {
        Pointwise::Square
    } else {
        Pointwise::Times(other)
    };
    fft.multiply_and_merge(shape, 1, own, product);
    let mut largest = 0f64;
    for group in cast_slice::<_, Point<C, N>>(own).as_chunks().0 {
        let coefficients = cpu.run(|| {
            let mut group = fft.transposed(group);
            fft.top_layers(Inverse, &mut group);
            group
        });
        for scaled in cast_slice::<_, f64>(&coefficients) {
            let coefficient = scaled / (N << shape.depth) as f64;
            largest = largest.max((coefficient - coefficient.round()).abs());
        }
    }
    let mut found = vec![0; a.len() + b.len()];
    fft.unload(shape, &mut found, own);
    assert!(big(&found) == big(a) * big(b), "{shape:?}");
    largest
}

/// Takes each shape at the longest operands that it is chosen for.
fn check_each_shape<C: Doubles<N>, const N: usize>(cpu: Option<C>) {
    let (Some(cpu), mut operands) = (
        cpu.filter(|_| crate::fft::IS_SUPPORTED),
        Operands::new(N as u64),
    ) else {
        return;
    };
    let shape_for = |len: usize| Shape::new(N, 2 * len + 1, [len; 2], 1).unwrap();
    let mut nearest_miss = 0f64;
    for len in (1..2500).filter(|&len| shape_for(len) != shape_for(len + 1)) {
        let shape = shape_for(len);
        let bound = shape.squared_error_bound([len; 2], 1).sqrt();
        let numbers = extreme_numbers(&mut operands, len, shape.digit_bits);
        for [a, b] in [[0, 0], [0, 1], [2, 2], [3, 3], [2, 3]] {
            let error = largest_error(cpu, shape, &numbers[a], &numbers[b]);
            assert!(error <= bound && bound < 0.5, "{shape:?}: {error}, {bound}");
            nearest_miss = nearest_miss.max(error);
        }
    }
    // Or these numbers are not the hard ones.
    assert!(nearest_miss > 0.01, "{nearest_miss}");
}

#[test]
fn the_worst_digits_stay_within_the_bound() {
    check_each_shape(Portable::detect());
    #[cfg(target_arch = "x86_64")]
    {
        check_each_shape(crate::arch::Avx2::detect());
        check_each_shape(crate::arch::Avx512::detect());
    }
}

/// The bound again, as a product with every term of higher order, for sizes too long to run.
#[test]
fn every_shape_meets_the_bound_in_full() {
    let u = f64::EPSILON
        / if crate::fft::ROUNDS_TO_NEAREST {
            2.0
        } else {
            1.0
        };
    let (sum, rotation) = (u.ln_1p(), (5f64.sqrt() * u).ln_1p() + (0.72 * u).ln_1p());
    let lens = (0..200).map(|step| 1.09f64.powi(step) as usize);
    let pairs = lens.flat_map(|len| [[len, len], [len, len / 3 + 1], [5 * len, 1]]);
    for (lens @ [a, b], lanes) in pairs.flat_map(|lens| [2, 4, 8].map(|lanes| (lens, lanes))) {
        for (period, products) in [(a + b, 1), (a + b + 1, 2), (a + 1, 1)] {
            let Some(shape) = Shape::new(lanes, period, lens, products) else {
                assert!(period > 1 << 18 || !crate::fft::IS_SUPPORTED);
                continue;
            };
            let layers = [lanes.ilog2(), shape.depth];
            let transform =
                layers.map(|n| f64::from(n) * sum + f64::from(n.div_ceil(2)) * rotation);
            let leaf = (2f64.sqrt() * (2.0 * shape.leaf as f64 * sum).exp_m1()).ln_1p() + rotation;
            let relative = (3.0 * (transform[0] + transform[1]) + leaf + sum).exp_m1();
            let largest_digit = 2f64.powi(shape.digit_bits as i32 - 1);
            let [x, y] =
                lens.map(|len| ((64 * len / shape.digit_bits + 1) as f64).sqrt() * largest_digit);
            let norms = f64::from(products) * x * y;
            assert!(shape.period() >= period && relative * norms < 0.5 && norms < 2f64.powi(48));
        }
    }
}
