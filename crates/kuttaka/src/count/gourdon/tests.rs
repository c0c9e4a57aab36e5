//! Gourdon's algorithm where the choice by cost would not take it, and under other plans.

use std::num::NonZeroUsize;

use kuttaka_kernels::for_each_tier;
use kuttaka_kernels::prime_count::SPAN;
use kuttaka_testkit::Operands;

use super::plan::{MIN_X, Plan, cube_root};
use super::{EasyLeaves, HardLeaves, Tables, pi, pi_by};
use crate::{Control, primes};

/// The least y and z, some in between, the least y with the greatest z, and the greatest of both.
const ALPHAS: [(f64, f64); 5] = [(1.0, 1.0), (1.5, 2.0), (4.0, 1.0), (1.0, 1e9), (1e9, 1.0)];

fn check_with_all_alphas(x: u64, list: &[u64]) {
    let expected = list.partition_point(|&prime| prime <= x) as u64;
    for (alpha_y, alpha_z) in ALPHAS {
        let plan = Plan::with_alphas(x, alpha_y, alpha_z);
        assert_eq!(pi_by(&plan, &Control::new()), Ok(expected), "{plan:?}");
    }
}

#[test]
fn every_small_bound_agrees_with_the_sieve() {
    let list: Vec<_> = primes(..30_000).collect();
    (MIN_X..30_000).for_each(|x| check_with_all_alphas(x, &list));
}

#[test]
fn bounds_around_powers_of_primes_agree_with_the_sieve() {
    const LIMIT: u64 = 30_000_000;
    let list: Vec<_> = primes(..=LIMIT).collect();
    for pair in list.windows(2).take_while(|pair| pair[0].pow(2) < LIMIT) {
        let (p, q) = (pair[0], pair[1]);
        let edges = [p * p, p * q, p.pow(3), p * p * q, p.pow(4), p.pow(3) * q];
        for edge in edges.into_iter().filter(|&it| MIN_X < it && it < LIMIT) {
            (edge - 1..=edge + 1).for_each(|x| check_with_all_alphas(x, &list));
        }
    }
}

#[test]
fn the_plan_does_not_change_the_count() {
    let control = Control::new().with_threads(NonZeroUsize::new(3).unwrap());
    let mut random = Operands::new(6);
    for_each_tier(|_| {
        for bits in (12..=33).chain(20..=30) {
            let x = random.uniform(1)[0] >> (64 - bits) | 1 << (bits - 1);
            let mut pick = |most: usize| random.pick(1..=most);
            let plan = Plan {
                hard_segment: SPAN * pick(3) as u64,
                easy_segment: SPAN * pick(3) as u64,
                batch: pick(100),
                numbers_per_scanned_leaf: 1 << pick(14),
                factor_block: pick(500),
                semiprime_chunk: pick(100_000) as u64,
                semiprime_window: 10 * pick(300) as u64,
                pattern_limit: pick(100) as u32,
                max_threads: pick(3),
                ..Plan::with_alphas(x, pick(60) as f64 / 3.0, pick(8) as f64 / 2.0)
            };
            assert_eq!(pi_by(&plan, &control), pi(x, &control), "{plan:?}");
        }
    });
}

#[test]
fn cube_roots_are_exact() {
    for root in (1..2_642_245).step_by(101).chain([2_642_245u64]) {
        let cube = root.pow(3);
        assert_eq!([cube - 1, cube].map(cube_root), [root - 1, root]);
    }
    assert_eq!(cube_root(u64::MAX), 2_642_245);
}

/// A whole count takes too long, but laying out its leaves meets all the largest values.
#[test]
fn the_leaves_of_the_last_word_are_laid_out_without_overflow() {
    let plan = Plan::with_alphas(u64::MAX, 8.0, 1e9);
    let tables = Tables::new(&plan, &Control::new()).unwrap();
    assert!(HardLeaves::new(&tables).steps() > plan.x / plan.z);
    assert!(EasyLeaves::new(&tables).steps() > plan.square_root);
}
