//! The unit part of a coefficient modulo a prime `p`.
//!
//! It is `(−1)^c·∏ nᵢ! / (kᵢ!·rᵢ!)` over the digits of `n`, `k` and `r = n − k`, with `c` carries:
//! Lucas's theorem, as Anton extended it. Wilson's theorem, `d!·(p − 1 − d)! ≡ (−1)^(d + 1)`, brings
//! every digit below `p/2`. Between one digit and the next in size, all integers then have the same
//! exponent in the product, so one sweep serves every place and skips whatever cancels.

use std::collections::BTreeMap;

use super::digits::Indices;
use super::runs::{RunProduct, work_per_term};
use super::saturated;
use crate::control::Poller;
use crate::{Integer, Modulus, Residue, Stopped};

/// A product of powers of factorials, as disjoint runs of integers.
pub(super) struct FactorialRatio {
    is_negated: bool,
    runs: Vec<Run>,
    work: f64,
}

/// `((base + 1)·…·(base + count))^exponent`.
struct Run {
    base: Integer,
    count: u64,
    exponent: i64,
}

impl FactorialRatio {
    pub(super) fn new(indices: &Indices, poller: &mut Poller) -> Result<Self, Stopped> {
        let mut is_negated = indices.carries % 2 == 1;
        let mut factorials = BTreeMap::from([(Integer::ZERO, 0i64)]);
        for digits in indices.places() {
            poller.step()?;
            for (digit, exponent) in digits.into_iter().zip([1, -1, -1]) {
                let mirror = &indices.prime - 1u64 - &digit;
                if mirror < digit {
                    is_negated ^= digit.is_even();
                    *factorials.entry(mirror).or_default() -= exponent;
                } else {
                    *factorials.entry(digit).or_default() += exponent;
                }
            }
        }

        // The middle digit is its own mirror, so the square of its factorial is only a sign.
        let middle = &indices.prime >> 1u32;
        if let Some(exponent) = factorials.get_mut(&middle) {
            is_negated ^= middle.is_even() && (*exponent / 2) % 2 != 0;
            *exponent %= 2;
        }

        let (mut runs, mut work, mut exponent) = (Vec::new(), 0.0, 0);
        let descending = factorials.iter().rev();
        for ((last, change), (base, _)) in descending.clone().zip(descending.skip(1)) {
            exponent += change;
            if exponent != 0 {
                let count = saturated(&(last - base));
                work += count as f64 * work_per_term(last, &indices.prime);
                runs.push(Run {
                    base: base.clone(),
                    count,
                    exponent,
                });
            }
        }
        Ok(Self {
            is_negated,
            runs,
            work,
        })
    }

    /// The word products that [`Self::evaluate`] takes.
    pub(super) fn work(&self) -> f64 {
        self.work
    }

    pub(super) fn evaluate<'m>(
        &self,
        prime: &'m Modulus,
        poller: &mut Poller,
    ) -> Result<Residue<'m>, Stopped> {
        let mut product = if self.is_negated {
            -prime.one()
        } else {
            prime.one()
        };
        for run in &self.runs {
            product *= RunProduct::of(&run.base, run.count, prime, poller)?
                .pow(&run.exponent.into())
                .expect("the terms lie below the prime");
        }
        Ok(product)
    }
}
