//! The fundamental discriminants, in tiers of rising cost. A tier is computed when first needed.

use super::{Work, tuning};
use crate::{Cached, Stopped, primes};

/// The last of these would take centuries to build.
const TIER_COUNT: usize = 16;

pub(super) struct Discriminant {
    /// D < 0.
    pub(super) value: i64,
    /// The prime discriminants whose product is D: ±p ≡ 1 (mod 4), and −4, 8 or −8.
    pub(super) factors: Vec<i64>,
    /// The number of classes in a genus, which is the degree of the equation for a curve.
    pub(super) degree: u32,
}

impl Discriminant {
    /// The orders expected of a prime modulo which every factor is a square.
    pub(super) fn expected_orders(&self) -> f64 {
        match self.value {
            -3 => 6.0,
            -4 => 4.0,
            _ => 2.0 / f64::from(self.degree),
        }
    }
}

/// The discriminants within the bounds of this tier and of no earlier one, cheapest first.
pub(super) fn tier(index: usize, work: Work) -> Result<&'static [Discriminant], Stopped> {
    static TIERS: [Cached<Vec<Discriminant>>; TIER_COUNT] = [const { Cached::new() }; _];
    Ok(TIERS[index].get_or_try(|| build(index, work))?)
}

fn build(index: usize, work: Work) -> Result<Vec<Discriminant>, Stopped> {
    let (limit, _) = tuning::tier_bounds(index);
    let class_numbers = count_reduced_forms(limit, work)?;
    let mut largest_prime = vec![0; limit];
    for p in primes(3..limit as u64) {
        (largest_prime.iter_mut().step_by(p as usize)).for_each(|entry| *entry = p);
    }
    let (mut tier, mut factors) = (Vec::new(), Vec::new());
    for size in (3..limit).filter(|size| size % 4 == 3 || matches!(size % 16, 4 | 8)) {
        if !split(size, &largest_prime, &mut factors) {
            continue;
        }
        let degree = class_numbers[size] >> (factors.len() - 1);
        let is_within = |tier| {
            let (limit, max_degree) = tuning::tier_bounds(tier);
            size < limit && degree <= max_degree
        };
        if is_within(index) && !(0..index).any(is_within) {
            let cost = tuning::discriminant_cost(degree, class_numbers[size], largest_prime[size]);
            let discriminant = Discriminant {
                value: -(size as i64),
                factors: factors.clone(),
                degree,
            };
            tier.push((cost, discriminant));
        }
    }
    tier.sort_by_key(|&(cost, _)| cost);
    Ok(tier.into_iter().map(|(_, it)| it).collect())
}

/// For each 4ac − b² below `limit`, the number of forms with |b| ≤ a ≤ c, where b ≥ 0 if either is
/// an equality. For a fundamental discriminant that is the class number.
fn count_reduced_forms(limit: usize, work: Work) -> Result<Vec<u32>, Stopped> {
    let mut counts = vec![0; limit];
    for a in 1..=(limit / 3).isqrt() {
        work.check()?;
        for b in 0..=a {
            let mut by_c = counts.iter_mut().skip(4 * a * a - b * b).step_by(4 * a);
            if let Some(count) = by_c.next() {
                *count += 1;
            }
            let signs = if b == 0 || b == a { 1 } else { 2 };
            by_c.for_each(|count| *count += signs);
        }
    }
    Ok(counts)
}

/// Writes the prime discriminants of −`size`, or returns `false` if an odd prime is repeated.
fn split(size: usize, largest_prime: &[u64], factors: &mut Vec<i64>) -> bool {
    factors.clear();
    let mut rest = -(size as i64);
    while let p @ 3.. = largest_prime[rest.unsigned_abs() as usize] as i64 {
        let signed = if p % 4 == 1 { p } else { -p };
        if factors.last() == Some(&signed) {
            return false;
        }
        factors.push(signed);
        rest /= signed;
    }
    factors.extend((rest != 1).then_some(rest));
    true
}
