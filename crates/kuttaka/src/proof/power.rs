//! Modular powers that can be stopped, and the bases that proofs need for them.

use std::iter::successors;

use kuttaka_kernels::limbs;

use crate::{Integer, Modulus, Stopped, kronecker};

/// Up to this length a whole power takes a small fraction of a second.
const MAX_UNBROKEN_BITS: u64 = 1 << 13;

const WINDOW_BITS: u64 = 5;

/// `base^exponent`, for `exponent ≥ 0`. Tells `advance` of each run of the exponent's bits.
pub(super) fn power(
    base: &Integer,
    exponent: &Integer,
    modulus: &Modulus,
    advance: impl Fn(u64) -> Result<(), Stopped>,
) -> Result<Integer, Stopped> {
    if modulus.value().bit_length() <= MAX_UNBROKEN_BITS {
        advance(exponent.bit_length())?;
        return Ok((modulus.pow(base, exponent)).expect("the exponent is not negative"));
    }
    let base = modulus.residue(base);
    let table = successors(Some(modulus.one()), |power| Some(power * &base))
        .take(1 << WINDOW_BITS)
        .map(|power| advance(0).map(|()| power))
        .collect::<Result<Vec<_>, _>>()?;
    let mut power = modulus.one();
    for window in (0..exponent.bit_length().div_ceil(WINDOW_BITS)).rev() {
        for _ in 0..WINDOW_BITS {
            advance(1)?;
            power = power.square();
        }
        let digit = limbs::bits_at(exponent.limbs(), window * WINDOW_BITS) % (1 << WINDOW_BITS);
        power *= &table[digit as usize];
    }
    Ok(power.to_integer())
}

/// The least number whose Jacobi symbol over the odd `n` is −1. Only a square has none.
pub(super) fn non_residue(n: &Integer) -> Option<Integer> {
    if n.exact_root(2).is_some() {
        return None;
    }
    (2u64..).map(Integer::from).find(|a| kronecker(a, n) == -1)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_power_in_steps_is_the_whole_power() {
        let modulus = Modulus::new((Integer::ONE << MAX_UNBROKEN_BITS) + 12_345).unwrap();
        let base = Integer::from(7).pow(2000);
        for exponent in [0, 1, 31, 32, 33, u128::MAX, 3u128.pow(80)].map(Integer::from) {
            let expected = modulus.pow(&base, &exponent).unwrap();
            assert_eq!(power(&base, &exponent, &modulus, |_| Ok(())), Ok(expected));
        }
    }
}
