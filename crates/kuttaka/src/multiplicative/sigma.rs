//! Sums of powers of divisors: `σₖ(p^e) = 1 + p^k + p^2k + … + p^ek`.

use super::require_positive;
use crate::error::always_solved;
use crate::functions::{require_room_for, require_within_limit};
use crate::{
    Control, Error, Factor, Factorization, Integer, InvalidArgument, Modulus, factor_with, geosum,
};

/// `σₖ(n)`, the sum of the `k`-th powers of the divisors of `n`. With `k = 0` it counts them.
///
/// Costs as much as [`factor`](crate::factor()), and a few products as long as `n^k`.
///
/// # Errors
/// [`InvalidArgument`] if `n` is below 1, `k` is negative, or `n^k` has more than 2^36 bits.
///
/// # Examples
/// ```
/// use kuttaka::sigma;
///
/// assert_eq!(sigma(28, 1)?, 56);
/// assert_eq!(sigma(28, 0)?, 6);
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn sigma(n: impl Into<Integer>, k: impl Into<Integer>) -> Result<Integer, InvalidArgument> {
    always_solved(|control| sigma_with(n, k, control))
}

/// [`sigma`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`sigma`], or [`Error::Stopped`] if `control` ends the factoring.
///
/// # Examples
/// ```
/// let control = kuttaka::Control::new().with_timeout(std::time::Duration::from_secs(60));
/// assert_eq!(kuttaka::sigma_with(6, 2, &control)?, 1 + 4 + 9 + 36);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn sigma_with(
    n: impl Into<Integer>,
    k: impl Into<Integer>,
    control: &Control,
) -> Result<Integer, Error> {
    let (n, k) = (&n.into(), &k.into());
    require_positive(n)?;
    // A refusal should not wait for the factoring.
    let bits = (n.bit_length() - 1) as f64;
    require_within_limit(exact_power(k, bits)? as f64 * bits, control)?;
    control.run(|| factor_with(n, control).sigma(k))?
}

/// `σₖ(n) mod m`, for a power `k` of any size.
///
/// `m` may share factors with `p − 1` for a prime `p` of `n`. Costs as much as
/// [`factor`](crate::factor()), and two modular powers for each prime.
///
/// # Errors
/// [`InvalidArgument`] if `n` is below 1 or `k` is negative.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, sigma_mod};
///
/// // (29⁴ − 1) / (29 − 1), though 7 divides the denominator.
/// assert_eq!(sigma_mod(29u32.pow(3), 1, &Modulus::new(7)?)?, 4);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sigma_mod(
    n: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
) -> Result<Integer, InvalidArgument> {
    always_solved(|control| sigma_mod_with(n, k, m, control))
}

/// [`sigma_mod`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`sigma_mod`], or [`Error::Stopped`] if `control` ends the factoring.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Modulus, sigma_mod_with};
///
/// let control = Control::new().with_timeout(std::time::Duration::from_secs(60));
/// assert_eq!(sigma_mod_with(28, 1, &Modulus::new(10)?, &control)?, 6);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn sigma_mod_with(
    n: impl Into<Integer>,
    k: impl Into<Integer>,
    m: &Modulus,
    control: &Control,
) -> Result<Integer, Error> {
    let (n, k) = (&n.into(), &k.into());
    require_positive(n)?;
    require_natural(k)?;
    control.run(|| factor_with(n, control).sigma_mod(k, m))?
}

impl Factorization {
    /// [`sigma`] of the number. Costs a few products as long as the result.
    ///
    /// # Errors
    /// As for [`sigma`], or [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(28).sigma(&1.into())?, 56);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn sigma(&self, k: &Integer) -> Result<Integer, Error> {
        let k = exact_power(k, self.least_bits())?;
        Ok(self
            .prime_powers()?
            .iter()
            .map(|power| of_prime_power(power, k))
            .product())
    }

    /// [`sigma_mod`] of the number. Costs two modular powers for each prime.
    ///
    /// # Errors
    /// As for [`sigma_mod`], or [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// let m = kuttaka::Modulus::new(10)?;
    /// assert_eq!(kuttaka::factor(28).sigma_mod(&1.into(), &m)?, 6);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn sigma_mod(&self, k: &Integer, m: &Modulus) -> Result<Integer, Error> {
        require_natural(k)?;
        let mut product = m.one();
        for power in self.prime_powers()? {
            let ratio = m
                .pow(power.value(), k)
                .expect("a natural power needs no inverse");
            product *= m.residue(geosum(&ratio, power.exponent(), m)?);
        }
        Ok(product.to_integer())
    }
}

fn require_natural(k: &Integer) -> Result<(), InvalidArgument> {
    InvalidArgument::require_at_least("power", k, 0)
}

/// `k` as a word, if there is room for the `k`-th power of a number of at least `2^bits`.
fn exact_power(k: &Integer, bits: f64) -> Result<u64, InvalidArgument> {
    require_natural(k)?;
    // A longer k passes only for the number 1, where it makes no difference.
    let k = u64::try_from(k).unwrap_or(u64::MAX);
    require_room_for(k as f64 * bits)?;
    Ok(k)
}

fn of_prime_power(power: &Factor, k: u64) -> Integer {
    if k == 0 {
        return Integer::from(power.exponent()) + 1u64;
    }
    let ratio = power.value().pow(k);
    match power.exponent() {
        1 => ratio + 1u64,
        exponent => (ratio.pow(exponent + 1) - 1u64) / (ratio - 1u64),
    }
}
