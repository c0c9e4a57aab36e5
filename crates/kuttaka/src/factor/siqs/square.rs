//! From a set of relations whose product is a square to a divisor.

use super::base::{FIRST_ODD_COLUMN, FactorBase, TWO_COLUMN};
use super::relations::Relations;
use crate::{Integer, Modulus, gcd};

/// gcd(X − Y, n), unless it is trivial. X is the product of the members' u, and Y the square root
/// of the product of their u² − kn.
pub(super) fn divisor(
    n: &Integer,
    base: &FactorBase,
    relations: &Relations,
    members: impl Iterator<Item = u32>,
) -> Option<Integer> {
    let relations = &relations.all;
    let mut exponents = vec![0u64; base.columns()];
    let (mut x, mut large_primes) = (Integer::ONE, Vec::new());
    for member in members.map(|member| member as usize) {
        x = x * &relations.roots[member] % n;
        exponents[TWO_COLUMN as usize] += 2;
        for &column in relations.columns.get(member) {
            exponents[column as usize] += 1;
        }
        large_primes.extend(
            relations.large_primes[member]
                .iter()
                .filter(|&&prime| prime > 1),
        );
    }
    large_primes.sort_unstable();

    let modulus = Modulus::new(n).expect("n is positive");
    let mut y = modulus
        .pow(&2.into(), &(exponents[TWO_COLUMN as usize] / 2).into())
        .ok()?;
    let powers = base
        .primes
        .iter()
        .zip(&exponents[FIRST_ODD_COLUMN as usize..]);
    let halved = powers.flat_map(|(prime, exponent)| (0..exponent / 2).map(move |_| prime));
    let mut word = 1u64;
    for &prime in halved.chain(large_primes.iter().step_by(2)) {
        word = word.checked_mul(prime.into()).unwrap_or_else(|| {
            y = &y * word % n;
            prime.into()
        });
    }
    y *= word;
    debug_assert!((x.square() - y.square()).is_multiple_of(n));
    Some(gcd(&(x - y), n)).filter(|divisor| !divisor.is_one() && divisor != n)
}
