//! Multiplicative orders.
//!
//! Modulo a prime `p` the order `d` of `a` divides `p − 1`. If `p^v` is the power of `p` in
//! `a^d − 1`, the order is still `d` modulo `p^v`, and gains a factor `p` with each further power.
//! For `p = 2` the same holds with `d` taken modulo 4.

use super::power::{cofactor_powers, power};
use super::{modulus, prime_power, valuation};
use crate::error::unstopped;
use crate::factor::{Goal, easy_factors};
use crate::{
    Control, Error, Factor, Factorization, Integer, Modulus, NoSolution, Residue, Stopped,
    factor_with, gcd, lcm,
};

/// Up to this length, factoring `p − 1` completely takes milliseconds.
const QUICKLY_FACTORED_BITS: u64 = 128;

/// A longer `p − 1` is factored in turns of growing length, since the order may lie in its easy
/// part. Each turn starts afresh, so all but the last waste a third as much again.
/// A turn is a sum of B1 over curves, times the squared length in limbs: some 15 ms at first.
const FIRST_TURN: u64 = 1 << 19;
const TURN_GROWTH: u64 = 4;

/// The quadratic sieve finishes up to this length if left alone, so past this turn it is.
const SIEVED_BITS: u64 = 280;
const LAST_TURN_BEFORE_SIEVE: u64 = 16 * FIRST_TURN;

/// The least `n ≥ 1` with `a^n ≡ 1 (mod m)`.
///
/// Costs factoring `m` and, for each of its primes `p`, as much of `p − 1` as the order involves.
///
/// # Errors
/// [`Error::NoSolution`] if `a` shares a factor with `m`.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, multiplicative_order};
///
/// // The decimal expansion of 1/49 repeats after 42 digits.
/// assert_eq!(multiplicative_order(10, &Modulus::new(49)?)?, 42);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn multiplicative_order(a: impl Into<Integer>, m: &Modulus) -> Result<Integer, Error> {
    unstopped(|control| multiplicative_order_with(a, m, control))
}

/// [`multiplicative_order`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`multiplicative_order`], or [`Error::Stopped`].
///
/// # Examples
/// ```
/// # use kuttaka::{Control, Modulus, multiplicative_order_with};
/// assert_eq!(multiplicative_order_with(2, &Modulus::new(15)?, &Control::new())?, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn multiplicative_order_with(
    a: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let a = &a.into();
    control.run(|| {
        require_unit(a, m)?;
        // The two orders that are plain without the factors.
        let residue = m.residue(a);
        if residue.square().is_one() {
            return Ok((2 - u8::from(residue.is_one())).into());
        }
        let factorization = factor_with(m.value(), control);
        factorization.stopped().map_or(Ok(()), Err)?;
        Ok(order_of_unit(a, factorization.factors(), control)?)
    })?
}

impl Factorization {
    /// [`multiplicative_order`] modulo the number, at the same cost less factoring it.
    ///
    /// # Errors
    /// As for [`multiplicative_order`]; [`Error::Invalid`] if the number is below 1 or has more
    /// than 2^36 bits; [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(49).multiplicative_order(&10.into())?, 42);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn multiplicative_order(&self, a: &Integer) -> Result<Integer, Error> {
        unstopped(|control| self.multiplicative_order_with(a, control))
    }

    /// [`Self::multiplicative_order`] under a [`Control`], at the same cost.
    ///
    /// # Errors
    /// The same, or [`Error::Stopped`] if `control` ends the work.
    ///
    /// # Examples
    /// ```
    /// let m = kuttaka::factor(15);
    /// assert_eq!(m.multiplicative_order_with(&2.into(), &kuttaka::Control::new())?, 4);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn multiplicative_order_with(
        &self,
        a: &Integer,
        control: &Control,
    ) -> Result<Integer, Error> {
        control.run(|| {
            require_unit(a, &self.to_modulus()?)?;
            Ok(order_of_unit(a, self.factors(), control)?)
        })?
    }
}

fn require_unit(a: &Integer, m: &Modulus) -> Result<(), NoSolution> {
    let gcd = gcd(a, m.value());
    if gcd.is_one() {
        return Ok(());
    }
    Err(NoSolution::Order {
        value: a.clone().into(),
        modulus: m.value().clone().into(),
        gcd,
    })
}

fn order_of_unit(a: &Integer, factors: &[Factor], control: &Control) -> Result<Integer, Stopped> {
    factors.iter().try_fold(Integer::ONE, |order, factor| {
        let local = LocalOrder::of(&prime_power(factor).residue(a), factor, control)?;
        let lifted = local.order * factor.value().pow(factor.exponent() - local.depth);
        Ok(lcm(&order, &lifted))
    })
}

/// The order of a unit modulo `p^e`, which is `order·p^(e − depth)`.
pub(super) struct LocalOrder {
    /// The header's `d`.
    pub order: Integer,
    /// The primes of `d`, with their exponents.
    pub primes: Vec<(Integer, u64)>,
    /// The header's `v`, but at most `e`.
    pub depth: u64,
}

impl LocalOrder {
    /// For a unit `a` modulo the power `factor`.
    pub fn of(a: &Residue, factor: &Factor, control: &Control) -> Result<Self, Stopped> {
        let (p, value) = (factor.value(), a.to_integer());
        let primes = if p.is_odd() {
            order_modulo_prime(modulus(p).residue(value), control)?
        } else {
            Vec::from_iter(value.bit(1).then(|| (p.clone(), 1)))
        };
        let order = primes.iter().map(|(q, k)| q.pow(*k)).product();
        let depth = match factor.exponent() {
            1 => 1,
            _ => valuation(power(a, &order, control)?.to_integer() - 1, factor),
        };
        Ok(Self {
            order,
            primes,
            depth,
        })
    }
}

fn order_modulo_prime(mut a: Residue, control: &Control) -> Result<Vec<(Integer, u64)>, Stopped> {
    let (mut primes, mut turn) = (Vec::new(), FIRST_TURN);
    // The order of `a` divides this, and is what `primes` still lacks.
    let mut multiple = a.modulus().value() - 1u64;
    while !a.is_one() {
        let factors = easy_factors(&multiple, goal_of_turn(&multiple, turn), control)?;
        let powers: Vec<_> = (factors.iter().map(|it| it.value().pow(it.exponent()))).collect();
        let parts = cofactor_powers(&a, &powers, control)?;
        let mut unsettled = Integer::ONE;
        for ((factor, whole), mut part) in factors.iter().zip(powers).zip(parts) {
            if part.is_one() {
                continue;
            } else if !factor.is_prime() {
                unsettled *= whole;
                continue;
            }
            let mut count = 1;
            while count < factor.exponent() {
                part = power(&part, factor.value(), control)?;
                if part.is_one() {
                    break;
                }
                count += 1;
            }
            primes.push((factor.value().clone(), count));
        }
        if unsettled.is_one() {
            break;
        }
        a = power(&a, &(multiple / &unsettled), control)?;
        (multiple, turn) = (unsettled, turn.saturating_mul(TURN_GROWTH));
    }
    Ok(primes)
}

/// How far to factor `n` in this turn.
fn goal_of_turn(n: &Integer, turn: u64) -> Goal {
    let bits = n.bit_length();
    if bits <= QUICKLY_FACTORED_BITS || (bits <= SIEVED_BITS && turn > LAST_TURN_BEFORE_SIEVE) {
        return Goal::Complete;
    }
    Goal::Effort(turn / bits.div_ceil(64).saturating_pow(2))
}
