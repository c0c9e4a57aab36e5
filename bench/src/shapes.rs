//! Numbers of the shapes that trip factoring methods up.

use std::ops::RangeInclusive;

use kuttaka::{Integer, is_prime, next_prime, prev_prime};
use kuttaka_testkit::Operands;

use crate::operands::{semiprime_of_bits, uniform};

/// Fifty digits: what has no easy structure is no longer than this.
const MAX_BITS: usize = 166;

/// A name, and a maker of random numbers.
type Shape = (&'static str, fn(&mut Operands) -> Integer);

pub const SHAPES: &[Shape] = &[
    ("prime powers", |source| {
        prime(source, 2..=100).pow(source.pick(2..=13) as u64)
    }),
    ("p^2 q", |source| {
        prime(source, 4..=55).square() * prime(source, 4..=55)
    }),
    ("powers of semiprimes", |source| {
        (prime(source, 4..=50) * prime(source, 4..=50)).pow(source.pick(2..=6) as u64)
    }),
    ("semiprimes", |source| {
        let bits = source.pick(16..=MAX_BITS);
        semiprime_of_bits(source, bits as u64)
    }),
    ("close factors", |source| {
        let p = prime(source, 10..=128);
        next_prime(&(&p + number(source, 1..=p.bit_length() as usize / 2))) * p
    }),
    ("smooth p - 1", |source| {
        above_smooth(source) * above_smooth(source)
    }),
    ("Carmichael numbers", carmichael),
    ("factors of equal size", |source| {
        let count = source.pick(3..=12);
        let bits = source.pick(6..=MAX_BITS / count);
        (0..count).map(|_| prime(source, bits..=bits)).product()
    }),
    ("word boundaries", at_boundary),
];

fn number(source: &mut Operands, bits: RangeInclusive<usize>) -> Integer {
    let bits = source.pick(bits);
    uniform(source, bits as u64)
}

fn prime(source: &mut Operands, bits: RangeInclusive<usize>) -> Integer {
    next_prime(&(number(source, bits) - 1u64))
}

/// A prime `p` such that `p − 1` has only small factors. Two of them tend to be found at once.
fn above_smooth(source: &mut Operands) -> Integer {
    let bits = source.pick(20..=MAX_BITS / 2 - 10) as u64;
    loop {
        let mut smooth = Integer::from(2);
        while smooth.bit_length() < bits {
            smooth *= source.pick(2..1024);
        }
        smooth += 1;
        if is_prime(&smooth) {
            return smooth;
        }
    }
}

/// Chernick's `(6k + 1)(12k + 1)(18k + 1)`.
fn carmichael(source: &mut Operands) -> Integer {
    let first = number(source, 1..=MAX_BITS / 3 - 4).limbs()[0];
    let mut triples = (first..).map(|k| [6, 12, 18].map(|factor| Integer::from(factor * k + 1)));
    let primes = triples.find(|triple| triple.iter().all(|p: &Integer| is_prime(p)));
    primes.into_iter().flatten().product()
}

/// Near a power of two where words or vector digits end, or a semiprime that is.
fn at_boundary(source: &mut Operands) -> Integer {
    let bits = [32u32, 50, 52, 62, 63, 64, 96, 104, 126, 127, 128, 156][source.pick(..12)];
    let near =
        |source: &mut Operands, bits: u32| (Integer::ONE << bits) + source.pick(..2000) - 1000u64;
    if source.flip() {
        return near(source, bits);
    }
    let p = prev_prime(near(source, bits / 2)).expect("a prime below 2^16");
    next_prime(near(source, bits - bits / 2)) * p
}
