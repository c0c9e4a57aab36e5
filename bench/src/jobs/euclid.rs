//! Gcds, extended gcds and inverses.

use dashu_base::ExtendedGcd as _;
use dashu_int::fast_div::ConstDivisor;
use kuttaka::Modulus;
use malachite_base::num::arithmetic::traits::{ExtendedGcd, Gcd, ModInverse};

use super::LARGE_BITS;
use crate::gmp::{self, Mpz};
use crate::operands::Problems;
use crate::peers::flint;
use crate::race::Race;

pub fn gcd(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits, bits]);
    let race = Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, b]| kuttaka::gcd(a, b))
        .writing("GMP", problems.gmp(), |gcd, [a, b]| gmp::gcd(gcd, a, b))
        .loading("FLINT", &problems, flint::gcd)
        .returning("malachite", problems.malachite(), |[a, b]| Gcd::gcd(a, b));
    if bits >= LARGE_BITS {
        return race;
    }
    race.returning("dashu", problems.dashu(), |[a, b]| {
        dashu_base::Gcd::gcd(a, b)
    })
}

pub fn xgcd(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits, bits]);
    let race = Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, b]| kuttaka::xgcd(a, b))
        .writing(
            "GMP",
            problems.gmp(),
            |(g, x, y): &mut (Mpz, Mpz, Mpz), [a, b]| gmp::gcdext(g, x, y, a, b),
        )
        .returning("malachite", problems.malachite(), |[a, b]| {
            a.extended_gcd(b)
        });
    if bits >= LARGE_BITS {
        return race;
    }
    race.returning("dashu", problems.dashu(), |[a, b]| a.gcd_ext(b))
}

/// Each problem has its own modulus, and preparing it is part of the time.
pub fn inverse(bits: u64) -> Race<'static> {
    let mut problems = Problems::new([bits - 1, bits]).with_odd_modulus();
    problems.0.retain(|[a, m]| kuttaka::gcd(a, m).is_one());
    Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, m]| {
            Modulus::new(m).ok()?.inverse(a).ok()
        })
        .writing("GMP", problems.gmp(), |inverse, [a, m]| {
            _ = gmp::invert(inverse, a, m)
        })
        .returning("malachite", problems.malachite(), |[a, m]| a.mod_inverse(m))
        .returning("dashu", problems.dashu(), |[a, m]| {
            Some(
                ConstDivisor::new(m.clone())
                    .reduce(a.clone())
                    .inv()?
                    .residue(),
            )
        })
}
