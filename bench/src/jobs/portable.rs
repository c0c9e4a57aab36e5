//! The portable tier beside the libraries that, like it, are plain Rust.

use dashu_base::DivRem as _;
use dashu_int::fast_div::ConstDivisor;
use kuttaka::{Integer, Modulus};

use super::LARGE_BITS;
use super::modular::single_power_problems;
use crate::operands::Problems;
use crate::race::Race;

pub fn multiply(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits, bits]);
    Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, b]| a * b)
        .returning("dashu", problems.dashu(), |[a, b]| a * b)
        .returning("num-bigint", problems.num_bigint(), |[a, b]| a * b)
}

pub fn divide(bits: u64) -> Race<'static> {
    let problems = Problems::new([2 * bits, bits]);
    Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, b]| a.div_rem(b))
        .returning("dashu", problems.dashu(), |[a, b]| a.div_rem(b))
        .returning("num-bigint", problems.num_bigint(), |[a, b]| {
            num_integer::Integer::div_rem(a, b)
        })
}

pub fn gcd(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits, bits]);
    let race = Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, b]| kuttaka::gcd(a, b))
        .returning("dashu", problems.dashu(), |[a, b]| {
            dashu_base::Gcd::gcd(a, b)
        });
    // num-bigint's binary gcd is far behind dashu's, and here would take most of the run.
    if bits >= LARGE_BITS {
        return race;
    }
    race.returning("num-bigint", problems.num_bigint(), |[a, b]| {
        num_integer::Integer::gcd(a, b)
    })
}

pub fn power(bits: u64) -> Race<'static> {
    let problems = single_power_problems(bits);
    let solve = |[b, e, m]: &[Integer; 3]| Modulus::new(m).ok()?.pow(b, e).ok();
    Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), solve)
        .returning("dashu", problems.dashu(), |[b, e, m]| {
            let ring = ConstDivisor::new(m.clone());
            ring.reduce(b.clone()).pow(e).residue()
        })
        .returning("num-bigint", problems.num_bigint(), |[b, e, m]| {
            b.modpow(e, m)
        })
}
