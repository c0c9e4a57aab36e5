//! Binomial coefficients modulo any number: the modulus is split into coprime parts, the work for
//! all of them is estimated before any is done, and the Chinese remainder theorem joins the results.

use super::part::Part;
use super::{binomial_with, direct, lesser_index, saturated};
use crate::control::Poller;
use crate::error::always_solved;
use crate::factor::{Goal, easy_factors, remove_all};
use crate::prime::table;
use crate::prime::trial::TrialDivision;
use crate::{Control, Error, Integer, InvalidArgument, Modulus, Stage, Stopped, crt};

/// The most work that [`binomial_mod`] takes on, in products of two words: 2^35. That is enough for
/// any coefficient modulo a prime below 6·10¹⁰.
pub(super) const MAX_BINOMIAL_WORK: u64 = 1 << 35;

/// A coefficient at most this many times as long as the modulus is computed exactly.
const MAX_EXACT_RATIO: u64 = 32;

/// The word products spent on splitting a modulus, which keep a refusal prompt. Modulo two words
/// they find primes of up to about twelve digits.
const SPLITTING_WORK: u64 = 1 << 25;

/// `C(n, k) mod m`, for any modulus; 0 when `k < 0` or `k > n`.
///
/// With `k` the lesser of `k` and `n − k`, each coprime part of `m` takes the cheapest method that
/// applies to it. None needs a long table.
///
/// | Part | Method | Modular products |
/// |---|---|---|
/// | A prime `p` | Lucas's theorem | at most `p/2`, and few if the base-`p` digits of `k` are small |
/// | A power `p^e` | Granville's, by interpolation | O((p + e)·(e + log n)); for `e ≤ 3`, few if the digits of `n` are small and `k`'s are no larger |
/// | Any, even one too hard to factor | term by term | `2k` |
///
/// # Errors
/// [`InvalidArgument`] if `n` is negative, or the work would pass 2^35 word products, which is
/// known before it starts.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, Modulus, binomial_mod};
///
/// let n = Integer::from(10).pow(18);
/// let last_ten_digits = Modulus::new(10u64.pow(10))?;
/// assert_eq!(binomial_mod(&n, &(&n / 2), &last_ten_digits)?, 5_014_400_000u64);
///
/// let large_prime = Modulus::new((1u64 << 61) - 1)?;
/// assert!(binomial_mod(&n, 1000, &large_prime).is_ok());
/// assert!(binomial_mod(&n, &(&n / 2), &large_prime).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn binomial_mod(
    n: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
) -> Result<Integer, InvalidArgument> {
    always_solved(|control| binomial_mod_with(n, k, m, control))
}

/// [`binomial_mod`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`binomial_mod`], or [`Error::Stopped`] if `control` ends the work.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Modulus, Stopped, binomial_mod_with};
///
/// let control = Control::new().with_timeout(std::time::Duration::ZERO);
/// let (n, k, m) = (500_000_000, 200_000_000, Modulus::new(1_000_000_007)?);
/// assert_eq!(binomial_mod_with(n, k, &m, &control), Err(Stopped::TimedOut.into()));
/// # Ok::<(), kuttaka::InvalidModulus>(())
/// ```
pub fn binomial_mod_with(
    n: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let (n, k) = (&n.into(), &k.into());
    control.run(|| solve(n, &lesser_index(n, k)?, m, control))?
}

fn solve(n: &Integer, k: &Integer, m: &Modulus, control: &Control) -> Result<Integer, Error> {
    if !k.is_positive() || is_short(n, k, m.value()) {
        // The size limit is for results, and this one is about to be reduced.
        let unlimited = control.clone().with_max_bits(u64::MAX);
        return Ok(m.reduce(&binomial_with(n, k, &unlimited)?));
    }
    let mut plan = Plan {
        n,
        k,
        poller: Poller::new(control),
        parts: Vec::new(),
    };
    plan.cover(m.value().clone(), control)?;

    let Plan {
        parts, mut poller, ..
    } = plan;
    if let Some(dearest) = parts.iter().max_by(|a, b| a.work().total_cmp(&b.work())) {
        require_feasible(parts.iter().map(Part::work).sum(), dearest.modulus())?;
    }
    let classes: Result<Vec<_>, _> = parts
        .into_iter()
        .map(|part| part.solve(&mut poller))
        .collect();
    Ok(crt(&classes?)
        .expect("the parts are coprime")
        .residue()
        .clone())
}

/// Whether `C(n, k)` is short beside the modulus, by the bound `C(n, k) < (e·n/k)^k`.
fn is_short(n: &Integer, k: &Integer, m: &Integer) -> bool {
    let bits = saturated(k).saturating_mul(n.bit_length() - k.bit_length() + 3);
    bits <= MAX_EXACT_RATIO * m.bit_length()
}

fn require_feasible(work: f64, part: &Integer) -> Result<(), InvalidArgument> {
    if work <= MAX_BINOMIAL_WORK as f64 {
        return Ok(());
    }
    Err(InvalidArgument::TooMuchWork {
        task: format!("this binomial coefficient modulo {}", part.abbreviated()),
        limit: MAX_BINOMIAL_WORK,
    })
}

/// The parts of the modulus found so far, for `1 ≤ k ≤ n/2`.
struct Plan<'a> {
    n: &'a Integer,
    k: &'a Integer,
    poller: Poller<'a>,
    parts: Vec<Part>,
}

impl Plan<'_> {
    /// Adds parts whose product is `rest`, factoring no further than could pay.
    fn cover(&mut self, mut rest: Integer, control: &Control) -> Result<(), Error> {
        let k = saturated(self.k);
        let limbs = rest.limbs().len() as u64;
        if k > table::LIMIT && limbs == 1 {
            return self.factor(&rest, 0, control);
        }
        self.remove_primes(&mut rest, k.min(table::LIMIT))?;
        if rest.is_one() {
            return Ok(());
        }

        let product_work = (rest.limbs().len() as f64).powi(2);
        let primality_work = 4.0 * rest.bit_length() as f64 * product_work;
        let direct_work = direct::work(self.n, self.k, &rest);
        if k <= table::LIMIT || primality_work > direct_work.min(MAX_BINOMIAL_WORK as f64) {
            return self.add_unfactored(rest);
        }
        let rho_steps = direct_work.min(SPLITTING_WORK as f64) / (2.0 * product_work);
        self.factor(&rest, rho_steps as u64, control)
    }

    fn factor(&mut self, part: &Integer, rho_steps: u64, control: &Control) -> Result<(), Error> {
        for factor in easy_factors(part, Goal::RhoSteps(rho_steps), control)? {
            if factor.is_prime() {
                self.add_prime_power(factor.value(), factor.exponent())?;
            } else {
                self.add_unfactored(factor.value().pow(factor.exponent()))?;
            }
        }
        Ok(())
    }

    /// Without its primes up to `k`, a part is coprime to `k!`, and that is all it need be.
    fn add_unfactored(&mut self, mut part: Integer) -> Result<(), Error> {
        require_feasible(direct::work(self.n, self.k, &part), &part)?;
        if *self.k > table::LIMIT {
            self.remove_primes(&mut part, saturated(self.k))?;
        }
        if !part.is_one() {
            self.parts
                .push(Part::coprime_to_factorial(self.n, self.k, part));
        }
        Ok(())
    }

    /// Makes a part of each prime of `rest` up to `bound`.
    fn remove_primes(&mut self, rest: &mut Integer, bound: u64) -> Result<(), Stopped> {
        let mut division = TrialDivision::new(2..=bound);
        while !rest.is_one() {
            self.poller.begin(Stage::TrialDivision, rest);
            let Some(prime) = division.next_divisor(rest, &mut self.poller)? else {
                break;
            };
            let exponent = remove_all(rest, &prime.into());
            self.add_prime_power(&prime.into(), exponent)?;
        }
        Ok(())
    }

    fn add_prime_power(&mut self, prime: &Integer, exponent: u64) -> Result<(), Stopped> {
        let part = Part::prime_power(self.n, self.k, prime, exponent, &mut self.poller)?;
        self.parts.push(part);
        Ok(())
    }
}
