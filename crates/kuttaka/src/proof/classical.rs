//! Proofs from the factors of N + 1 or N − 1, for N above 2^64.
//!
//! The theorems are those of sections 4.1 and 4.2 of Crandall and Pomerance, *Prime Numbers*.

use crate::control::Poller;
use crate::factor::remove_all;
use crate::prime::trial::{self, TrialDivision};
use crate::prime::{has_small_factor, non_residue};
use crate::{Control, Integer, Modulus, Stage, Stopped, bits, gcd, is_prime, primality_with};

/// N − 1 is divided this many times further than a number under test, since success saves a whole
/// proof by elliptic curves.
const TRIAL_DEPTH: u64 = 16;

/// Whether `n` is prime, if it is a Mersenne number or a Proth number.
pub(super) fn by_form(n: &Integer, control: &Control) -> Result<Option<bool>, Stopped> {
    if n.count_ones() == Some(n.bit_length()) {
        return mersenne_is_prime(n, control).map(Some);
    }
    let (odd, twos) = bits::split_twos(n - 1u64);
    if odd.bit_length() > twos {
        return Ok(None);
    }
    let is_prime = !has_small_factor(n, &mut Poller::new(control))? && proth(n, control)?;
    Ok(Some(is_prime))
}

fn mersenne_is_prime(n: &Integer, control: &Control) -> Result<bool, Stopped> {
    let p = n.bit_length();
    if !is_prime(p) {
        return Ok(false);
    }
    // Every factor of 2^p − 1 is 2kp + 1. Trying one costs far less than a step of the test.
    for k in 1..p / 8 {
        control.check()?;
        let divisor = modulus(&(Integer::from(2 * k) * p + 1u64));
        if divisor.pow(&2.into(), &p.into()) == Ok(Integer::ONE) {
            return Ok(false);
        }
    }
    lucas_lehmer(n, control)
}

/// For an odd prime p, `n = 2^p − 1` is prime exactly when p − 2 steps of s → s² − 2 take 4 to 0.
fn lucas_lehmer(n: &Integer, control: &Control) -> Result<bool, Stopped> {
    let p = n.bit_length();
    let progress = Poller::of_stage(control, Stage::Proof, p, Some(p - 2));
    let mut s = Integer::from(4);
    for _ in 2..p {
        progress.advance(1)?;
        // 2^p ≡ 1, so the halves of the square add up. This keeps −2 ≤ s < n.
        let square = s.square();
        s = (&square >> p) + (square & n) - 2u64;
        if s >= *n {
            s -= n;
        }
    }
    Ok(s.is_zero())
}

/// `n = k·2^e + 1` with `k < 2^e` is prime exactly when a non-residue meets Euler's criterion.
fn proth(n: &Integer, control: &Control) -> Result<bool, Stopped> {
    let Some(base) = non_residue(n) else {
        return Ok(false);
    };
    let mut progress =
        Poller::of_stage(control, Stage::Proof, n.bit_length(), Some(n.bit_length()));
    progress.flush()?;
    let euler = progress
        .pow(&modulus(n).residue(base), &(n >> 1u32))?
        .to_integer();
    Ok(euler + 1u64 == *n)
}

/// Whether the odd `n` is prime, if a third of the length of `n − 1` factors easily.
pub(super) fn by_predecessor(n: &Integer, control: &Control) -> Result<Option<bool>, Stopped> {
    let mut poller = Poller::new(control);
    poller.begin(Stage::TrialDivision, n);
    let mut trial = TrialDivision::new(2..=TRIAL_DEPTH * trial::limit(n));
    let (mut rest, mut powers) = (n - 1u64, Vec::new());
    while !rest.is_one()
        && let Some(prime) = trial.next_divisor(&rest, &mut poller)?
    {
        let prime = Integer::from(prime);
        powers.push((prime.pow(remove_all(&mut rest, &prime)), prime));
    }

    // Each prime costs a modular power, so the largest prime powers are taken first.
    powers.sort_unstable();
    let (mut part, mut primes, cube_root) = (Integer::ONE, Vec::new(), n.iroot(3));
    while part <= cube_root {
        let (prime_power, prime) = match powers.pop() {
            Some(next) => next,
            None if primality_with(&rest, control)?.is_prime()
                && super::confirm(&rest, control)? =>
            {
                return pocklington(n, &rest, std::slice::from_ref(&rest), control).map(Some);
            }
            None => return Ok(None),
        };
        part *= prime_power;
        primes.push(prime);
    }
    pocklington(n, &part, &primes, control).map(Some)
}

/// Whether `n` is prime, given a divisor F of `n − 1` with F³ > n, and the primes of F.
///
/// By Pocklington's theorem, a witness for each prime makes every factor of `n` 1 modulo F, so
/// there are at most two. Brillhart, Lehmer and Selfridge: with n = 1 + c₁F + c₂F², there are two
/// exactly when c₂ > 0 and c₁² − 4c₂ is a square.
fn pocklington(
    n: &Integer,
    part: &Integer,
    primes: &[Integer],
    control: &Control,
) -> Result<bool, Stopped> {
    let (modulus, predecessor, bits) = (modulus(n), n - 1u64, n.bit_length());
    let progress = Poller::of_stage(control, Stage::Proof, bits, Some(primes.len() as u64));
    let raise = |base: &Integer, exponent: &Integer| {
        progress.advance(0)?;
        let power = Poller::new(control).pow(&modulus.residue(base), exponent);
        power.map(|power| power.to_integer())
    };
    // No smaller base can be a witness for 2.
    let Some(first_base) = non_residue(n) else {
        return Ok(false);
    };
    for prime in primes {
        let (mut base, exponent) = (first_base.clone(), &predecessor / prime);
        let root_of_unity = loop {
            match raise(&base, &exponent)? {
                one if one.is_one() => base += 1u64,
                other => break other,
            }
        };
        if !raise(&root_of_unity, prime)?.is_one() || !gcd(&(root_of_unity - 1u64), n).is_one() {
            return Ok(false);
        }
        progress.advance(1)?;
    }
    let (c2, c1) = (predecessor / part).div_rem(part);
    let discriminant = c1.square() - &c2 * 4u64;
    Ok(c2.is_zero() || discriminant.is_negative() || discriminant.exact_root(2).is_none())
}

fn modulus(n: &Integer) -> Modulus {
    Modulus::new(n).expect("it is positive")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{factor_u64, primes};

    #[test]
    fn lucas_lehmer_finds_the_published_mersenne_primes() {
        let passes = |&p: &u64| lucas_lehmer(&((Integer::ONE << p) - 1), &Control::new()).unwrap();
        let published = [3, 5, 7, 13, 17, 19, 31, 61, 89, 107, 127, 521, 607, 1279];
        assert_eq!(
            primes(3..1300).filter(passes).collect::<Vec<_>>(),
            published
        );
    }

    #[test]
    fn proths_theorem_is_right_on_every_small_proth_number() {
        for twos in 1..12 {
            for n in (1..1u64 << twos).step_by(2).map(|k| (k << twos) + 1) {
                assert_eq!(proth(&n.into(), &Control::new()), Ok(is_prime(n)), "{n}");
            }
        }
    }

    #[test]
    fn pocklingtons_test_is_right_with_every_part_that_is_large_enough() {
        for n in (3..12_000u64).step_by(2) {
            for part in (2..n).filter(|&f| (n - 1).is_multiple_of(f) && f.pow(3) > n) {
                let primes: Vec<_> = factor_u64(part).map(|it| it.0.into()).collect();
                let verdict = pocklington(&n.into(), &part.into(), &primes, &Control::new());
                assert_eq!(verdict, Ok(is_prime(n)), "{n} with {part}");
            }
        }
    }
}
