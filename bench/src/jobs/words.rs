//! Problems on machine words, singly and in batches.

use kuttaka::{Integer, batch};
use num_prime::nt_funcs::is_prime64;

use crate::gmp::{self, Mpz};
use crate::operands::Problems;
use crate::race::Race;

const COUNT: usize = 1 << 14;

fn as_one_batch(pairs: &Problems<2>) -> Vec<Vec<(u64, u64)>> {
    vec![pairs.words().into_iter().map(Into::into).collect()]
}

fn against_gcds(race: Race<'static>, problems: &Problems<2>) -> Race<'static> {
    race.returning("GMP", problems.words(), |&[a, b]| gmp::gcd_of_words(a, b))
        .returning("num-integer", problems.words(), |&[a, b]| {
            num_integer::gcd(a, b)
        })
}

pub fn gcd(bits: u64) -> Race<'static> {
    let problems = Problems::counted(COUNT, [bits, bits]);
    against_gcds(
        Race::new(COUNT).returning("kuttaka", problems.words(), |&[a, b]| kuttaka::gcd(a, b)),
        &problems,
    )
}

pub fn gcd_batch(bits: u64) -> Race<'static> {
    let problems = Problems::counted(COUNT, [bits, bits]);
    against_gcds(
        Race::new(COUNT).returning("kuttaka", as_one_batch(&problems), |pairs| {
            batch::gcd_u64(pairs)
        }),
        &problems,
    )
}

pub fn inverse_batch(bits: u64) -> Race<'static> {
    let mut problems = Problems::counted(COUNT, [bits - 1, bits]);
    problems.0.retain(|[a, m]| kuttaka::gcd(a, m).is_one());
    Race::new(problems.len())
        .returning("kuttaka", as_one_batch(&problems), |pairs| {
            batch::inverse_u64(pairs)
        })
        .writing("GMP", problems.gmp(), |inverse, [a, m]| {
            _ = gmp::invert(inverse, a, m)
        })
}

fn primality_batch(numbers: &Problems<1>) -> Race<'static> {
    let is_prime = |[n]: &[Mpz; 1]| gmp::probab_prime_p(n, gmp::BPSW_ROUNDS) != 0;
    Race::new(numbers.len())
        .returning(
            "kuttaka",
            vec![numbers.words().into_flattened()],
            |numbers| batch::is_prime_u64(numbers),
        )
        .returning("GMP", numbers.gmp(), is_prime)
        .returning("num-prime", numbers.words(), |&[n]| is_prime64(n))
}

pub fn primality_of_random(bits: u64) -> Race<'static> {
    primality_batch(&Problems::counted(COUNT, [bits]))
}

pub fn primality_of_primes(bits: u64) -> Race<'static> {
    let starts = Problems::counted(COUNT / 4, [bits]);
    primality_batch(&Problems(starts.map(|n: &Integer| kuttaka::next_prime(n))))
}
