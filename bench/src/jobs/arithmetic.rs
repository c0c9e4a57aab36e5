//! Products, quotients, roots and decimal text.

use std::ffi::CString;

use kuttaka::Integer;
use malachite_base::num::arithmetic::traits::{DivMod, FloorSqrt};
use malachite_nz::natural::Natural;

use super::LARGE_BITS;
use crate::answer::Text;
use crate::gmp::{self, Mpz};
use crate::operands::Problems;
use crate::peers::flint;
use crate::race::Race;

fn peers_for(bits: u64, race: Race) -> Race {
    if bits < LARGE_BITS {
        race.without("malachite")
    } else {
        race
    }
}

pub fn multiply(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits, bits]);
    let race = Race::new(problems.len()).returning("kuttaka", problems.kuttaka(), |[a, b]| a * b);
    with_peers_products(race, &problems, bits)
}

/// Into a destination that is reused, as GMP's and FLINT's always are.
pub fn multiply_in_place(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits, bits]);
    #[cfg(feature = "unreleased")]
    let multiply = |product: &mut Integer, [a, b]: &[Integer; 2]| product.assign_product(a, b);
    #[cfg(not(feature = "unreleased"))]
    let multiply = |product: &mut Integer, [a, b]: &[Integer; 2]| *product = a * b;
    let race = Race::new(problems.len()).writing("kuttaka", problems.kuttaka(), multiply);
    with_peers_products(race, &problems, bits)
}

fn with_peers_products(race: Race<'static>, problems: &Problems<2>, bits: u64) -> Race<'static> {
    let race = race
        .writing("GMP", problems.gmp(), |product, [a, b]| {
            gmp::mul(product, a, b)
        })
        .loading("FLINT", problems, flint::multiply)
        .returning("malachite", problems.malachite(), |[a, b]| a * b);
    peers_for(bits, race)
}

/// The same without the peers that at best equal FLINT's transform, and would take most of the run.
pub fn multiply_beside_transforms(bits: u64) -> Race<'static> {
    let race = multiply(bits).without("malachite");
    if bits < LARGE_BITS {
        race
    } else {
        race.without("GMP")
    }
}

/// The quotient and the remainder of a number twice as long as its divisor.
pub fn divide(bits: u64) -> Race<'static> {
    let problems = Problems::new([2 * bits, bits]);
    let race = Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[a, b]| a.div_rem(b))
        .writing("GMP", problems.gmp(), |(q, r): &mut (Mpz, Mpz), [a, b]| {
            gmp::tdiv_qr(q, r, a, b)
        })
        .loading("FLINT", &problems, flint::divide)
        .returning("malachite", problems.malachite(), |[a, b]| a.div_mod(b));
    peers_for(bits, race)
}

pub fn square_root(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits]);
    let race = Race::new(problems.len())
        .returning("kuttaka", problems.kuttaka(), |[n]| n.isqrt())
        .writing("GMP", problems.gmp(), |root, [n]| gmp::sqrt(root, n))
        .returning("malachite", problems.malachite(), |[n]| n.floor_sqrt());
    peers_for(bits, race)
}

pub fn print(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits]);
    let race = Race::new(problems.len())
        .writing("kuttaka", problems.kuttaka(), |Text(text), [n]| {
            text.clear();
            n.append_digits(text, 10);
        })
        .writing("GMP", problems.gmp(), |Text(text), [n]| {
            text.clear();
            n.append_digits(text, 10);
        })
        .returning("malachite", problems.malachite(), |[n]| n.to_string());
    peers_for(bits, race)
}

pub fn parse(bits: u64) -> Race<'static> {
    let problems = Problems::new([bits]);
    let texts = problems.map(Integer::to_string);
    let terminated = problems.map(|n| CString::new(n.to_string()).expect("digits"));
    let race = Race::new(problems.len())
        .returning("kuttaka", texts.clone(), |[text]| {
            text.parse::<Integer>().expect("digits")
        })
        .writing("GMP", terminated, |n: &mut Mpz, [text]| n.parse(text))
        .returning("malachite", texts, |[text]| {
            text.parse::<Natural>().expect("digits")
        });
    peers_for(bits, race)
}
