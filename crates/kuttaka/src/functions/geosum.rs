//! Geometric sums modulo any number.

use crate::{Integer, InvalidArgument, Modulus};

/// `(1 + b + b² + … + bⁿ) mod m`, where `b⁰ = 1` even for `b = 0`.
///
/// `b − 1` need not have an inverse modulo `m`. Costs one inversion and one modular power, whose
/// modulus is `m` if that inverse exists and at most `m²` if not.
///
/// # Errors
/// [`InvalidArgument`] if `n` is negative.
///
/// # Examples
/// ```
/// use kuttaka::{Modulus, geosum};
///
/// // 1 + 3 + 9 + 27 + 81 = 121, though 3 − 1 has no inverse modulo 100.
/// assert_eq!(geosum(3, 4, &Modulus::new(100)?)?, 21);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn geosum(
    b: impl Into<Integer>,
    n: impl Into<Integer>,
    m: &Modulus,
) -> Result<Integer, InvalidArgument> {
    let (b, n) = (&b.into(), &n.into());
    InvalidArgument::require_at_least("last exponent", n, 0)?;
    let (b, terms) = (m.reduce(b), n + 1u64);
    if b.is_zero() {
        return Ok(m.reduce(&Integer::ONE));
    }
    if b.is_one() {
        return Ok(m.reduce(&terms));
    }

    // The sum is (b^terms − 1) / (b − 1).
    let denominator = &b - 1u64;
    let numerator = |modulus: &Modulus| {
        let power = modulus
            .pow(&b, &terms)
            .expect("a positive exponent needs no inverse");
        power - 1u64
    };
    let sum = match m.inverse(&denominator) {
        Ok(inverse) => numerator(m) * inverse,
        // Modulo m·(b − 1) the numerator stays a multiple of b − 1, and the quotient is right
        // modulo m.
        Err(_) => {
            let widened = Modulus::new(m.value() * &denominator).expect("both are positive");
            numerator(&widened) / denominator
        }
    };
    Ok(m.reduce(&sum))
}
