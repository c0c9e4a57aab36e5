//! Modular powers, singly and in batches, and modular binomials.

use std::num::NonZeroUsize;

use kuttaka::{Control, Integer, Modulus, batch};

use crate::gmp;
use crate::operands::Problems;
use crate::peers::openssl;
use crate::race::Race;

/// A base, an exponent and an odd modulus of one size. Every problem prepares its own modulus.
pub fn power_problems(count: usize, bits: u64) -> Problems<3> {
    Problems::counted(count, [bits; 3]).with_odd_modulus()
}

fn against_peers(race: Race<'static>, problems: &Problems<3>) -> Race<'static> {
    race.writing("GMP", problems.gmp(), |power, [b, e, m]| {
        gmp::powm(power, b, e, m)
    })
    .loading("OpenSSL", problems, openssl::power)
}

/// As many as make a pass of a few milliseconds.
pub fn single_power_problems(bits: u64) -> Problems<3> {
    power_problems(((1 << 24) / (bits * bits)).max(1) as usize, bits)
}

pub fn power(bits: u64) -> Race<'static> {
    let problems = single_power_problems(bits);
    let solve = |[b, e, m]: &[Integer; 3]| Modulus::new(m).ok()?.pow(b, e).ok();
    against_peers(
        Race::new(problems.len()).returning("kuttaka", problems.kuttaka(), solve),
        &problems,
    )
}

pub fn power_batch(bits: u64) -> Race<'static> {
    let problems = power_problems(64, bits);
    let race =
        Race::new(problems.len()).returning("kuttaka", vec![problems.kuttaka()], |problems| {
            let moduli: Vec<_> = problems
                .iter()
                .map(|[_, _, m]| Modulus::new(m).expect("positive"))
                .collect();
            let problems: Vec<_> = problems
                .iter()
                .zip(&moduli)
                .map(|([b, e, _], m)| (b, e, m))
                .collect();
            batch::pow(&problems)
                .into_iter()
                .map(Result::ok)
                .collect::<Vec<_>>()
        });
    against_peers(race, &problems)
}

/// The next prime after random numbers. Both test with Baillie-PSW, and GMP adds one more base.
pub fn next_prime(bits: u64) -> Race<'static> {
    let problems = Problems::counted(((1 << 25) / (bits * bits)).max(2) as usize, [bits]);
    let alone = Control::new().with_threads(NonZeroUsize::MIN);
    let solve = move |[n]: &[Integer; 1]| kuttaka::next_prime_with(n, &alone).ok();
    Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), solve)
        .writing("GMP", problems.gmp(), |prime, [n]| gmp::nextprime(prime, n))
        .slow()
}

/// The last ten digits of C(n, k), for n of `bits` bits. No peer can do this.
pub fn binomial(bits: u64) -> Race<'static> {
    let mut problems = Problems::counted(64, [bits, bits - 1]);
    // A random binomial is a multiple of 5^10, which is the easy case. It is not if no digit of k
    // exceeds that of n in base 5.
    for [n, k] in &mut problems.0 {
        let units = (0..n.digit_count(5)).map(|place| Integer::from(5).pow(place));
        *k = units
            .map(|unit| (&*n / &unit % 5u8).min(&*k / &unit % 5u8) * unit)
            .sum();
    }
    Race::new(problems.len()).returning("kuttaka", problems.kuttaka(), |[n, k]| {
        kuttaka::binomial_mod(n, k, &Modulus::new(10u64.pow(10)).ok()?).ok()
    })
}
