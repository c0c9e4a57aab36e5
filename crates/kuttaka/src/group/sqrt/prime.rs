//! A square root modulo an odd prime `p`, where `p − 1 = odd·2^twos`.

use crate::bits::{self, split_twos};
use crate::group::power::{check_if_long, power};
use crate::{Control, Integer, Residue, Stopped, kronecker};

/// A root of `a`, which is a square and not zero.
pub(super) fn root<'m>(a: &Residue<'m>, control: &Control) -> Result<Residue<'m>, Stopped> {
    let p = a.modulus().value();
    let (odd, twos) = split_twos(p - 1u64);
    match twos {
        1 => power(a, &((p + 1u64) >> 2u32), control),
        2 => atkin(a, control),
        // Tonelli and Shanks take two powers and twos²/4 products; Cipolla two products a bit,
        // which are slower than those within a power.
        _ if twos.saturating_pow(2) <= 4 * p.bit_length() => tonelli_shanks(a, odd, twos, control),
        _ => cipolla(a, control),
    }
}

/// For `p ≡ 5 (mod 8)`, where 2 is no square, so `i = (2a)^((p − 1)/4)` is a root of −1.
fn atkin<'m>(a: &Residue<'m>, control: &Control) -> Result<Residue<'m>, Stopped> {
    let (field, doubled) = (a.modulus(), a + a);
    let v = power(&doubled, &(field.value() >> 3u32), control)?;
    let i = doubled * v.square();
    Ok(a * v * (i - field.one()))
}

/// Keeps `root² = a·error`, and at least halves the order of `error` in each round.
fn tonelli_shanks<'m>(
    a: &Residue<'m>,
    odd: Integer,
    mut twos: u64,
    control: &Control,
) -> Result<Residue<'m>, Stopped> {
    let field = a.modulus();
    let non_square = least_where(|z| kronecker(z, field.value()) == -1);
    // Its order is 2^twos.
    let mut generator = power(&field.residue(non_square), &odd, control)?;
    let half = power(a, &(odd >> 1u32), control)?;
    let mut root = a * &half;
    let mut error = &root * half;
    while !error.is_one() {
        let (mut level, mut square) = (1, error.square());
        while !square.is_one() {
            check_if_long(field.value(), control)?;
            (level, square) = (level + 1, square.square());
            assert!(level < twos, "the modulus is prime");
        }
        let step = power(&generator, &(Integer::ONE << (twos - level - 1)), control)?;
        (generator, twos) = (step.square(), level);
        root *= step;
        error *= &generator;
    }
    Ok(root)
}

/// Cipolla's method in Müller's form, for `p ≡ 1 (mod 4)`. If `a·t² − 4` is no square, then
/// `V_((p − 1)/4)` of the Lucas sequence with `V_1 = a·t² − 2` and norm 1 is a root of `a·t²`.
fn cipolla<'m>(a: &Residue<'m>, control: &Control) -> Result<Residue<'m>, Stopped> {
    let (field, value) = (a.modulus(), a.to_integer());
    let (p, two) = (field.value(), field.residue(2));
    let t = least_where(|t| kronecker(&(&value * t.square() - 4u64), p) == -1);
    let t = field.residue(t);
    let trace = a * t.square() - &two;

    let (mut low, mut high) = (two.clone(), trace.clone());
    for bit in bits::from_top(&(p >> 2u32)) {
        check_if_long(p, control)?;
        let middle = &low * &high - &trace;
        (low, high) = match bit {
            true => (middle, high.square() - &two),
            false => (low.square() - &two, middle),
        };
    }
    Ok(low * t.inverse().expect("−4 is a square, so t is not zero"))
}

/// The least positive number that passes `test`, as about half do.
fn least_where(test: impl Fn(&Integer) -> bool) -> Integer {
    let passing = (1u64..).map(Integer::from).find(test);
    passing.expect("half of all residues pass")
}
