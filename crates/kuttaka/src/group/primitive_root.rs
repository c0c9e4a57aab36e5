//! Primitive roots, which exist modulo 1, 2, 4, `p^e` and `2p^e` for an odd prime `p`.
//!
//! `g` is one modulo `p` if no `g^((p − 1)/q)` is 1, for the primes `q` of `p − 1`. It is one modulo
//! every higher power if also `g^(p − 1)` is not 1 modulo `p²`.

use super::modulus;
use super::power::{cofactor_powers, power};
use crate::bits::split_twos;
use crate::error::unstopped;
use crate::factor::{Goal, easy_factors};
use crate::{
    Control, Error, Factor, Factorization, Integer, Modulus, NoSolution, Residue, Stopped,
    factor_with, kronecker,
};

/// The least `g ≥ 0` whose powers are all the units modulo `m`.
///
/// Costs factoring `p − 1`, where `p` is the odd prime of `m`, and a few modular powers. A modulus
/// without a primitive root is recognised without factoring it.
///
/// # Errors
/// [`Error::NoSolution`] unless `m` is 1, 2, 4, a power of an odd prime or twice one.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, primitive_root};
///
/// assert_eq!(primitive_root(&Modulus::new(998_244_353)?)?, 3);
/// assert!(primitive_root(&Modulus::new(15)?).is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn primitive_root(m: &Modulus) -> Result<Integer, Error> {
    unstopped(|control| primitive_root_with(m, control))
}

/// [`primitive_root`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`primitive_root`], or [`Error::Stopped`].
///
/// # Examples
/// ```
/// # use kuttaka::{Control, Modulus, primitive_root_with};
/// assert_eq!(primitive_root_with(&Modulus::new(50)?, &Control::new())?, 3);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn primitive_root_with(m: &Modulus, control: &Control) -> Result<Integer, Error> {
    // With no search for divisors, a prime power is still found out.
    control.run(|| {
        solve(
            m,
            |odd| easy_factors(odd, Goal::RhoSteps(0), control),
            control,
        )
    })?
}

impl Factorization {
    /// [`primitive_root`] of the number, at the same cost less a primality test.
    ///
    /// # Errors
    /// As for [`primitive_root`]; [`Error::Invalid`] if the number is below 1 or has more than 2^36
    /// bits; [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(41).primitive_root()?, 6);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn primitive_root(&self) -> Result<Integer, Error> {
        unstopped(|control| self.primitive_root_with(control))
    }

    /// [`Self::primitive_root`] under a [`Control`], at the same cost.
    ///
    /// # Errors
    /// The same, or [`Error::Stopped`] if `control` ends the work.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(82).primitive_root_with(&kuttaka::Control::new())?, 7);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn primitive_root_with(&self, control: &Control) -> Result<Integer, Error> {
        let odd_factors = self.factors().iter().filter(|it| it.value().is_odd());
        control.run(|| {
            let m = self.to_modulus()?;
            solve(&m, |_| Ok(odd_factors.cloned().collect()), control)
        })?
    }
}

/// `split` writes the odd part of `m` as powers of coprime numbers that are not perfect powers.
fn solve(
    m: &Modulus,
    split: impl FnOnce(&Integer) -> Result<Vec<Factor>, Stopped>,
    control: &Control,
) -> Result<Integer, Error> {
    let m = m.value();
    if *m <= 4 {
        return Ok(m - 1);
    }
    let (odd, twos) = split_twos(m.clone());
    let divisor = match twos {
        0 | 1 => match &split(&odd)?[..] {
            [only] if only.is_prime() => return least_generator(only, twos == 1, control),
            pieces => pieces.iter().take(2).map(Factor::value).product(),
        },
        _ => 4.into(),
    };
    let modulus = m.clone().into();
    Err(NoSolution::PrimitiveRoot { modulus, divisor }.into())
}

fn least_generator(
    factor: &Factor,
    must_be_odd: bool,
    control: &Control,
) -> Result<Integer, Error> {
    let p = factor.value();
    let (field, order) = (modulus(p), p - 1u64);
    let factorization = factor_with(&order, control);
    factorization.stopped().map_or(Ok(()), Err)?;
    let odd_primes = factorization.factors()[1..].iter();
    let odd_primes: Vec<_> = odd_primes.map(|it| it.value().clone()).collect();
    let common_exponent = &order / odd_primes.iter().product::<Integer>();
    let square = (factor.exponent() > 1).then(|| modulus(p.square()));

    let generates = |g: &Integer| -> Result<bool, Stopped> {
        // The symbol is the test for q = 2, and costs no power.
        if (must_be_odd && g.is_even()) || kronecker(g, p) != -1 {
            return Ok(false);
        }
        let raised = power(&field.residue(g), &common_exponent, control)?;
        let powers = cofactor_powers(&raised, &odd_primes, control)?;
        Ok(match &square {
            _ if powers.iter().any(Residue::is_one) => false,
            Some(square) => !power(&square.residue(g), &order, control)?.is_one(),
            None => true,
        })
    };
    let mut g = Integer::from(2);
    while !generates(&g)? {
        g += 1;
    }
    Ok(g)
}
