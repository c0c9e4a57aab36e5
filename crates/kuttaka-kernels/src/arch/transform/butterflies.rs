//! Layers of butterflies, with Harvey's lazy reduction: one range correction each.

use super::Field;
use crate::ntt::Direction::{self, Forward, Inverse};
use crate::ntt::{Roots, Step};

#[inline(always)]
fn butterfly<F: Field>(
    field: F,
    direction: Direction,
    a: F::Point,
    b: F::Point,
    w: F::Factor,
) -> (F::Point, F::Point) {
    match direction {
        Forward => {
            let (a, b) = (field.narrow(a), field.scale(b, w));
            (field.add(a, b), field.sub(a, b))
        }
        Inverse => (
            field.narrow(field.add(a, b)),
            field.scale(field.sub(b, a), w),
        ),
    }
}

#[inline(always)]
pub(super) fn pass<F: Field>(
    field: F,
    roots: &Roots,
    step: Step,
    index: usize,
    [low, high]: [&mut [F::Point]; 2],
) {
    assert_eq!(low.len(), high.len());
    let pairs = low.iter_mut().zip(high);
    let w = field.factor(roots.at(Forward, index));
    match step {
        Step::Butterfly(Forward) => {
            for (a, b) in pairs {
                (*a, *b) = butterfly(field, Forward, *a, *b, w);
            }
        }
        Step::Butterfly(Inverse) => {
            let w = field.factor(roots.at(Inverse, index));
            for (a, b) in pairs {
                (*a, *b) = butterfly(field, Inverse, *a, *b, w);
            }
        }
        Step::Extrapolate => {
            for (a, b) in pairs {
                *b = field.narrow(field.sub(*a, field.scale(*b, w)));
                *a = field.narrow(field.add(*a, *b));
            }
        }
        Step::Spread => {
            for (a, b) in pairs {
                *b = *a;
                *a = field.narrow(field.add(*a, *a));
            }
        }
        Step::Average => {
            let half = field.factor(&roots.prime.half);
            for (a, b) in pairs {
                *a = field.scale(field.add(*a, field.scale(*b, w)), half);
            }
        }
    }
}

#[inline(always)]
pub(super) fn double_pass<F: Field>(
    field: F,
    roots: &Roots,
    direction: Direction,
    index: usize,
    [q0, q1, q2, q3]: [&mut [F::Point]; 4],
) {
    let len = q0.len();
    assert!(q1.len() == len && q2.len() == len && q3.len() == len);
    let outer = field.factor(roots.at(direction, index));
    let low = field.factor(roots.at(direction, 2 * index));
    let high = field.factor(roots.at(direction, 2 * index + 1));
    match direction {
        Forward => {
            for i in 0..len {
                let (a, c) = butterfly(field, Forward, q0[i], q2[i], outer);
                let (b, d) = butterfly(field, Forward, q1[i], q3[i], outer);
                (q0[i], q1[i]) = butterfly(field, Forward, a, b, low);
                (q2[i], q3[i]) = butterfly(field, Forward, c, d, high);
            }
        }
        Inverse => {
            for i in 0..len {
                let (a, b) = butterfly(field, Inverse, q0[i], q1[i], low);
                let (c, d) = butterfly(field, Inverse, q2[i], q3[i], high);
                (q0[i], q2[i]) = butterfly(field, Inverse, a, c, outer);
                (q1[i], q3[i]) = butterfly(field, Inverse, b, d, outer);
            }
        }
    }
}

/// Two layers of every sub-block of 2^`depth` points in block `index`.
#[inline(always)]
fn double_layer<F: Field>(
    field: F,
    roots: &Roots,
    direction: Direction,
    index: usize,
    block: &mut [F::Point],
    depth: u32,
) {
    let first = index * (block.len() >> depth);
    for (offset, part) in block.chunks_exact_mut(1 << depth).enumerate() {
        let quarter = 1 << (depth - 2);
        let (low, high) = part.split_at_mut(2 * quarter);
        let ((q0, q1), (q2, q3)) = (low.split_at_mut(quarter), high.split_at_mut(quarter));
        double_pass(field, roots, direction, first + offset, [q0, q1, q2, q3]);
    }
}

/// The top layer alone, if the number of layers is odd.
#[inline(always)]
fn odd_layer<F: Field>(
    field: F,
    roots: &Roots,
    direction: Direction,
    index: usize,
    block: &mut [F::Point],
) {
    assert!(block.len().is_power_of_two());
    if block.len().ilog2() % 2 == 1 {
        let halves = block.split_at_mut(block.len() / 2);
        pass(
            field,
            roots,
            Step::Butterfly(direction),
            index,
            halves.into(),
        );
    }
}

#[inline(always)]
pub(super) fn forward<F: Field>(field: F, roots: &Roots, index: usize, block: &mut [F::Point]) {
    odd_layer(field, roots, Forward, index, block);
    for pair in (2..=block.len().ilog2() / 2).rev() {
        double_layer(field, roots, Forward, index, block, 2 * pair);
    }
    // With a constant depth, the innermost loop and its overhead go.
    double_layer(field, roots, Forward, index, block, 2);
}

#[inline(always)]
pub(super) fn inverse<F: Field>(field: F, roots: &Roots, index: usize, block: &mut [F::Point]) {
    double_layer(field, roots, Inverse, index, block, 2);
    for pair in 2..block.len().ilog2() / 2 + 1 {
        double_layer(field, roots, Inverse, index, block, 2 * pair);
    }
    odd_layer(field, roots, Inverse, index, block);
}
