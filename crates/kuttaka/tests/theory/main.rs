//! The public functions against definitions, brute force, published values and num-bigint.

mod binomials;
mod congruences;
mod counting;
mod factoring;
mod groups;
mod interop;
mod lists;
mod multiplicative;
mod primes;
mod proofs;
mod released;
mod roots;
mod sequences;
mod sieving;
mod stopping;

use std::time::Duration;

use kuttaka::{Control, Integer, Modulus};
use kuttaka_testkit::{Operands, big};
use num_bigint::{BigInt, BigUint};
use num_traits::One;

fn oracle(n: &Integer) -> BigInt {
    BigInt::from(big(n.limbs())) * n.signum()
}

fn int(expression: &str) -> Integer {
    kuttaka::expr::evaluate(expression).unwrap()
}

fn modulus(m: impl Into<Integer>) -> Modulus {
    Modulus::new(m).unwrap()
}

fn expired() -> Control {
    Control::new().with_timeout(Duration::ZERO)
}

/// A positive, carry-heavy integer of at most `max_len` limbs.
fn natural(operands: &mut Operands, max_len: usize) -> Integer {
    let len = operands.length(max_len);
    Integer::from_limbs(&operands.number(len))
}

fn signed(operands: &mut Operands, max_len: usize) -> Integer {
    natural(operands, max_len) * if operands.flip() { -1 } else { 1 }
}

/// A uniform integer of exactly `bits` bits.
fn with_bits(operands: &mut Operands, bits: usize) -> Integer {
    let top = Integer::ONE << (bits - 1);
    Integer::from_limbs(&operands.uniform(bits.div_ceil(64))) % &top + top
}

/// The powers of two at which a representation changes.
fn word_boundaries() -> [Integer; 6] {
    [31u32, 32, 63, 64, 127, 128].map(|k| Integer::ONE << k)
}

/// The numbers within `reach` of a word boundary.
fn near_boundaries(reach: i32) -> Vec<Integer> {
    let near = |edge: Integer| (-reach..=reach).map(move |offset| &edge + offset);
    word_boundaries().into_iter().flat_map(near).collect()
}

/// Miller and Rabin's test on num-bigint. These thirteen bases make it exact below 3·10²⁴.
fn oracle_is_prime(n: &Integer) -> bool {
    const BASES: [u32; 13] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37, 41];
    if *n <= 41 {
        return BASES.iter().any(|base| n == base);
    }
    let n = big(n.limbs());
    let minus_one = &n - 1u32;
    let twos = minus_one.trailing_zeros().unwrap();
    let passes = |&base: &u32| {
        let first = BigUint::from(base).modpow(&(&minus_one >> twos), &n);
        let squares = std::iter::successors(Some(first.clone()), |x| Some(x * x % &n));
        first.is_one() || squares.take(twos as usize).any(|x| x == minus_one)
    };
    BASES.iter().all(|&base| &n % base != BigUint::ZERO) && BASES.iter().all(passes)
}

/// Whether each number of `low..=high` is prime, by the plainest sieve.
fn plain_sieve(low: u64, high: u64) -> Vec<bool> {
    let mut is_prime: Vec<_> = (low..=high).map(|n| n >= 2).collect();
    for d in 2..=high.isqrt() {
        for multiple in (low.next_multiple_of(d).max(d * d)..=high).step_by(d as usize) {
            is_prime[(multiple - low) as usize] = false;
        }
    }
    is_prime
}
