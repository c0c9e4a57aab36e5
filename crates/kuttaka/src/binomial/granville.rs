//! The unit part of a coefficient modulo `p^e`, after Granville, *Binomial coefficients modulo
//! prime powers*: long products of units are powers of a few short ones.
//!
//! Without its factors `p`, `n!` is the product of `F(⌊n/pʲ⌋)` over all `j`, where `F(x)` multiplies
//! the units up to `x`. Put `f(x) = −(xp + 1)·…·(xp + p − 1)`, which is 1 modulo `p`. Then
//!
//! ```text
//! F(qp + d) = (−1)^q · f(0)·…·f(q − 1) · (qp + 1)·…·(qp + d).
//! ```
//!
//! Let `Δg(x) = g(x + 1)/g(x)`. If `g = 1 + pⁱ·h(px)` for a power series `h`, then `Δg` has that
//! form with `i + 1`, so `Δᵉf ≡ 1`. Newton's series, written with products, therefore ends:
//!
//! ```text
//! f(0)·…·f(q − 1) ≡ ∏ (Δⁱf(0))^C(q, i + 1)    over i < e.
//! ```
//!
//! The exponents matter only modulo `p^e`. They are added up over every place of all three
//! factorials, so that each of `f(0), …, f(e − 1)` is computed and raised to a power just once.

use super::digits::Indices;
use super::runs::{RunProduct, quotient, work_per_term};
use super::saturated;
use crate::control::Poller;
use crate::functions::exponent_in_factorial;
use crate::{Integer, Modulus, Residue, Stopped, solve_congruence};

/// The plan for one coefficient modulo one prime power.
pub(super) struct Granville {
    pub(super) indices: Indices,
    /// How many terms of Newton's series can differ from 1.
    terms: u64,
}

impl Granville {
    pub(super) fn new(indices: Indices, exponent: u64) -> Self {
        let terms = if indices.prime >= 5u64 && exponent <= 3 {
            // By Wolstenholme's theorem f is constant, and its exponents add up to the carries.
            indices.carries.min(1)
        } else {
            exponent.min(saturated(&(&indices.values[0] / &indices.prime)))
        };
        Self { indices, terms }
    }

    /// The word products that [`Self::unit`] takes.
    pub(super) fn work(&self, m: &Integer) -> f64 {
        let Self { indices, terms } = self;
        let (terms, limbs) = (*terms as f64, m.limbs().len() as f64);
        let run_terms = terms * saturated(&indices.prime) as f64 + indices.digit_sum;
        // Up to three products of double length for each place, then a power, for each term.
        let places = (indices.len - indices.idle_places) as f64;
        let products = terms * (6.0 * places + m.bit_length() as f64);
        run_terms * work_per_term(&indices.values[0], m) + products * (2.0 + limbs * limbs)
    }

    /// `C(n, k)` without its factors `p`, modulo `m = p^e`.
    pub(super) fn unit<'m>(
        &self,
        m: &'m Modulus,
        poller: &mut Poller,
    ) -> Result<Residue<'m>, Stopped> {
        let prime = &self.indices.prime;
        // The extra precision is what dividing by i! loses.
        let lost = exponent_in_factorial(saturated(prime), self.terms);
        let wide = Modulus::new(m.value() * prime.pow(lost)).expect("a power is positive");
        let mut falling_sums = vec![wide.zero(); self.terms as usize];

        let (mut numerator, mut denominator) = (RunProduct::new(m), RunProduct::new(m));
        let (radix, mut prefixes) = (wide.residue(prime), [(); 3].map(|()| wide.zero()));
        for (place, digits) in (0..).zip(self.indices.places()) {
            for (index, (q, digit)) in prefixes.iter_mut().zip(digits).enumerate() {
                let base = &*q * &radix;
                if place >= self.indices.idle_places {
                    let is_numerator = index == 0;
                    let product = if is_numerator {
                        &mut numerator
                    } else {
                        &mut denominator
                    };
                    product.include(&base.to_integer(), saturated(&digit), poller)?;
                    add_falling_factorials(&mut falling_sums, q, is_numerator, poller)?;
                }
                *q = base + wide.residue(digit);
            }
        }

        let mut unit = quotient(numerator, denominator);
        for (x, exponent) in (0u64..).zip(exponents_of_values(&falling_sums, m, poller)?) {
            let value = -RunProduct::of(&(prime * x), saturated(prime) - 1, m, poller)?;
            unit *= value
                .pow(&exponent.to_integer())
                .expect("the exponent is not negative");
        }
        // The q's of n exceed those of k and n − k by the carries.
        Ok(if self.indices.carries % 2 == 1 {
            -unit
        } else {
            unit
        })
    }
}

/// Adds `q·(q − 1)·…·(q − i)` to `sums[i]`, or subtracts it.
fn add_falling_factorials<'m>(
    sums: &mut [Residue<'m>],
    q: &Residue<'m>,
    is_added: bool,
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let one = q.modulus().one();
    let (mut falling, mut factor) = (if is_added { one.clone() } else { -&one }, q.clone());
    for sum in sums {
        poller.step()?;
        falling *= &factor;
        *sum += &falling;
        factor -= &one;
    }
    Ok(())
}

/// The exponent of each `f(x)`, from `(i + 1)!` times the exponent of each `Δⁱf(0)`.
fn exponents_of_values<'m>(
    falling_sums: &[Residue],
    m: &'m Modulus,
    poller: &mut Poller,
) -> Result<Vec<Residue<'m>>, Stopped> {
    let (mut exponents, mut factorial) = (Vec::new(), Integer::ONE);
    for (i, sum) in (1u64..).zip(falling_sums) {
        poller.step()?;
        factorial = sum.modulus().reduce(&(factorial * i));
        let exponent = solve_congruence(&factorial, sum.to_integer(), sum.modulus())
            .expect("i! divides a product of i consecutive integers");
        exponents.push(m.residue(exponent.residue()));
    }
    // Δ is the shift less 1, so this substitutes y − 1 for y in a polynomial.
    for done in 0..exponents.len() {
        poller.step()?;
        for i in (done + 1..exponents.len()).rev() {
            let (lower, higher) = exponents.split_at_mut(i);
            lower[i - 1] -= &higher[0];
        }
    }
    Ok(exponents)
}
