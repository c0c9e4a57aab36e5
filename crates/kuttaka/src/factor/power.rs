//! Pieces of a factorisation as powers: finding their roots, and splitting them into coprime parts.

use kuttaka_kernels::word::Montgomery64;

use crate::control::Poller;
use crate::prime::table;
use crate::{Integer, Stage, Stopped, gcd, is_prime, primes};

/// A number that is no `k`-th power passes each residue test with probability about `1/k`.
const RESIDUE_TESTS: usize = 4;

/// `base^exponent`.
pub(super) struct Power {
    pub(super) base: Integer,
    pub(super) exponent: u64,
}

impl Power {
    /// Rewrites the power with its least base. The base must have no factor in the prime table.
    pub(super) fn take_roots(&mut self, poller: &mut Poller) -> Result<(), Stopped> {
        poller.begin(Stage::PerfectPowers, &self.base);
        for k in primes(..) {
            // A root is above the table's limit, which bounds k.
            if k * u64::from(table::LIMIT.ilog2()) >= self.base.bit_length() {
                break;
            }
            poller.step()?;
            while may_be_power(&self.base, k)
                && let Some(root) = self.base.exact_root(k)
            {
                self.base = root;
                self.exponent *= k;
            }
        }
        Ok(())
    }

    /// Given a proper divisor of the base, returns powers of pairwise coprime bases above 1 that
    /// have the same product. So a prime is found once, however often it divides.
    pub(super) fn split(self, divisor: Integer) -> Vec<Power> {
        let Self { base, exponent } = self;
        let mut pending = vec![
            Self {
                base: base / &divisor,
                exponent,
            },
            Self {
                base: divisor,
                exponent,
            },
        ];
        let mut coprime: Vec<Self> = Vec::new();
        while let Some(mut part) = pending.pop() {
            if part.base.is_one() {
                continue;
            }
            let mut gcds = coprime
                .iter()
                .map(|other| gcd(&part.base, &other.base))
                .enumerate();
            let Some((index, common)) = gcds.find(|(_, common)| !common.is_one()) else {
                coprime.push(part);
                continue;
            };
            // The product of all the bases falls by a factor of `common` at least, so this ends.
            let mut other = coprime.swap_remove(index);
            let exponent = remove_all(&mut part.base, &common) * part.exponent
                + remove_all(&mut other.base, &common) * other.exponent;
            pending.extend([
                part,
                other,
                Self {
                    base: common,
                    exponent,
                },
            ]);
        }
        coprime
    }
}

/// Rules out most numbers that are no `k`-th power, far faster than a root would.
///
/// Modulo a prime `q ≡ 1 (mod k)`, a `k`-th power is zero or has order dividing `(q − 1)/k`.
fn may_be_power(n: &Integer, k: u64) -> bool {
    (1..)
        .map(|i| 2 * k * i + 1)
        .filter(|&q| is_prime(q))
        .take(RESIDUE_TESTS)
        .all(|q| {
            let (field, residue) = (Montgomery64::new(q), n.rem_euclid_u64(q));
            residue == 0 || field.pow(field.encode(residue), (q - 1) / k) == field.one()
        })
}

/// Divides `n > 0` by `divisor > 1` as often as it goes, and returns how often.
///
/// The divisor is squared at each level, so the number of divisions is logarithmic in the count.
pub(crate) fn remove_all(n: &mut Integer, divisor: &Integer) -> u64 {
    if !divide_if_exact(n, divisor) {
        return 0;
    }
    let square_may_divide = 2 * divisor.bit_length() - 1 <= n.bit_length();
    let squares = if square_may_divide {
        remove_all(n, &divisor.square())
    } else {
        0
    };
    1 + 2 * squares + u64::from(divide_if_exact(n, divisor))
}

fn divide_if_exact(n: &mut Integer, divisor: &Integer) -> bool {
    let (quotient, remainder) = n.div_rem(divisor);
    if remainder.is_zero() {
        *n = quotient;
    }
    remainder.is_zero()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_split_is_coprime_and_keeps_the_product() {
        for n in 4..3000u64 {
            for divisor in (2..n).filter(|&divisor| n.is_multiple_of(divisor)) {
                let parts = Power {
                    base: n.into(),
                    exponent: 3,
                }
                .split(divisor.into());
                let product: Integer = parts
                    .iter()
                    .map(|part| part.base.pow(part.exponent))
                    .product();
                assert_eq!(product, n.pow(3));
                for (index, part) in parts.iter().enumerate() {
                    assert!(part.base > 1u64 && part.base < n);
                    assert!(
                        parts[..index]
                            .iter()
                            .all(|other| gcd(&part.base, &other.base).is_one())
                    );
                }
            }
        }
    }
}
