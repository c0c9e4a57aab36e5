//! The test of Agrawal, Kayal and Saxena, as in Theorem 4.1 of Bernstein's *Proving primality after
//! Agrawal-Kayal-Saxena*.
//!
//! Let n be a primitive root modulo a prime r, with no factor up to (s + 1)², and let
//!
//! C(2s, i)·C(d, i)·C(2s − i, j)·C(r − 2 − d, j) ≥ n^⌈√((r − 1)/3)⌉
//!
//! for some d, i and j. If b^(n − 1) ≡ 1 and (x + b)^n ≡ x^n + b modulo n and x^r − 1, for each b
//! from 2 to s + 1, then n is a power of a prime.

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use crate::control::{Poller, Threads};
use crate::error::always_solved;
use crate::prime::trial::TrialDivision;
use crate::{
    Control, Error, Integer, InvalidArgument, Modulus, Stage, Stopped, binomial, bits, factor_u64,
    primes,
};

/// At this length a prime takes days, and a polynomial megabytes.
const MAX_BITS: u64 = 1024;

/// How many values of r, each a quarter above the last, are compared for the least work.
const DEGREES_COMPARED: usize = 8;

/// Whether `n` is prime, by the AKS test in Bernstein's form.
///
/// **It is of theoretical interest only**, as the first test that is at once deterministic,
/// unconditional and of polynomial time. That time grows as the sixth power of the length of `n`.
/// [`proven_primality`](crate::proven_primality) is as certain, and faster at every size.
///
/// # Errors
/// [`InvalidArgument`] if `n` has more than 1,024 bits.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::aks(1_000_000_007), Ok(true));
/// assert_eq!(kuttaka::aks(3_215_031_751u64), Ok(false));
/// ```
pub fn aks(n: impl Into<Integer>) -> Result<bool, InvalidArgument> {
    always_solved(|control| aks_with(n, control))
}

/// [`aks`] under a [`Control`], at the same cost.
///
/// # Errors
/// [`Error::Invalid`] as for [`aks`], and [`Error::Stopped`] if `control` ends the work first.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Error, aks_with};
///
/// let control = Control::new().with_timeout(std::time::Duration::from_millis(1));
/// assert!(matches!(aks_with(i128::MAX, &control), Err(Error::Stopped(_))));
/// ```
pub fn aks_with(n: impl Into<Integer>, control: &Control) -> Result<bool, Error> {
    let n = &n.into();
    if *n < 2u64 {
        return Ok(false);
    }
    let bits = n.bit_length();
    InvalidArgument::require_at_most("length in bits", &bits.into(), MAX_BITS)?;
    if primes(..bits).any(|k| n.exact_root(k).is_some()) {
        return Ok(false);
    }
    let (r, s) = parameters(n, control)?;

    let root = u64::try_from(n.isqrt()).unwrap_or(u64::MAX);
    let depth = root.min((s + 1).pow(2));
    let mut poller = Poller::new(control);
    poller.begin(Stage::TrialDivision, n);
    let divisor = TrialDivision::new(2..=depth).next_divisor(n, &mut poller)?;
    if divisor.is_some() || depth == root {
        return Ok(divisor.is_none());
    }

    let modulus = Modulus::new(n).expect("it is positive");
    let progress = Poller::of_stage(control, Stage::Proof, bits, Some(s * bits));
    let has_failed = AtomicBool::new(false);
    let try_base = |(): &mut (), index: u64| {
        let b = index + 2;
        let passes_fermat = || modulus.pow(&b.into(), &(n - 1u64)) == Ok(Integer::ONE);
        if !has_failed.load(Relaxed) {
            let passes = passes_fermat() && is_additive(&modulus, r, b, &progress)?;
            has_failed.fetch_or(!passes, Relaxed);
        }
        Ok(())
    };
    Threads::new(control).for_each(s, || (), try_base)?;
    Ok(!has_failed.into_inner())
}

/// The r and s with the least product among a few. `n` must not be a square.
fn parameters(n: &Integer, control: &Control) -> Result<(u64, u64), Stopped> {
    let mut start = (n.bit_length().pow(2) / 125).max(11);
    let mut choices = Vec::new();
    for _ in 0..DEGREES_COMPARED {
        let r = (primes(start..).find(|&r| is_primitive_root(n, r))).expect("it is no square");
        choices.push((r, least_base_count(n, r, control)?));
        start = r + r / 4;
    }
    Ok((choices.into_iter().min_by_key(|(r, s)| r * s)).expect("there are several"))
}

fn is_primitive_root(n: &Integer, r: u64) -> bool {
    let modulus = Modulus::new(r).expect("it is a prime");
    let is_power = |(p, _)| modulus.pow(n, &Integer::from((r - 1) / p)) == Ok(Integer::ONE);
    n.rem_euclid_u64(r) != 0 && !factor_u64(r - 1).any(is_power)
}

/// The least s that meets the theorem's inequality, with d = (r − 1)/2 and i = j = 0.475·(r − 1).
fn least_base_count(n: &Integer, r: u64, control: &Control) -> Result<u64, Stopped> {
    let choose = |n: u64, k: u64| binomial(n, k).expect("it is of modest size");
    let (d, i) = ((r - 1) / 2, (r - 1) * 19 / 40);
    let exponent = (1..).find(|e| 3 * e * e >= r - 1).expect("squares grow");
    let (bound, fixed) = (n.pow(exponent), choose(d, i) * choose(r - 2 - d, i));
    let suffices = |s: u64| choose(2 * s, i) * choose(2 * s - i, i) * &fixed >= bound;
    let (mut low, mut high) = (i, i);
    while !suffices(high) {
        (low, high) = (high + 1, 2 * high);
    }
    while low < high {
        control.check()?;
        match low.midpoint(high) {
            middle if suffices(middle) => high = middle,
            middle => low = middle + 1,
        }
    }
    Ok(high)
}

/// Whether (x + b)^n ≡ x^n + b modulo n and x^r − 1, where r does not divide n.
///
/// By Kronecker's substitution a polynomial is one integer, with a slot for each coefficient.
fn is_additive(modulus: &Modulus, r: u64, b: u64, progress: &Poller) -> Result<bool, Stopped> {
    let n = modulus.value();
    let slot_len = (n.square() * r * (b + 1)).limbs().len();
    let slot_bits = 64 * slot_len as u64;
    let low_slots = (Integer::ONE << (r * slot_bits)) - 1u64;
    let mut reduced = vec![0; r as usize * slot_len];
    let mut power = Integer::ONE;
    for bit in bits::from_top(n) {
        progress.advance(1)?;
        power = power.square();
        if bit {
            power = (&power << slot_bits) + power * b;
        }
        let wrapped = (&power >> (r * slot_bits)) + (power & &low_slots);
        reduced.fill(0);
        for (slot, wide) in (reduced.chunks_mut(slot_len)).zip(wrapped.limbs().chunks(slot_len)) {
            let coefficient = modulus.reduce(&Integer::from_limbs(wide));
            slot[..coefficient.limbs().len()].copy_from_slice(coefficient.limbs());
        }
        power = Integer::from_limbs(&reduced);
    }
    Ok(power == (Integer::ONE << (n.rem_euclid_u64(r) * slot_bits)) + modulus.reduce(&b.into()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::is_prime;

    #[test]
    fn the_congruence_tells_primes_from_composites_and_carmichael_numbers() {
        let control = Control::new();
        let progress = Poller::of_stage(&control, Stage::Proof, 0, None);
        let large = [
            3_825_123_056_546_413_051,
            u64::MAX as u128 - 58,
            u128::MAX >> 1,
        ];
        for n in (14..3000u128).filter(|n| n % 13 != 0).chain(large) {
            let holds = is_additive(&Modulus::new(n).unwrap(), 13, 5, &progress);
            assert_eq!(holds, Ok(is_prime(n)), "{n}");
        }
    }
}
