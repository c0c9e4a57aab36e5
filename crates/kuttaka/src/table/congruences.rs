//! Arithmetic modulo any M >= 1.

use super::prelude::*;
use crate::{MAX_INVERSES_MODULUS, Modulus, ResidueClass, batch};

pub(super) static ROWS: &[Row] = &[
    Row::new("inv", &[A, MODULUS])
        .about("The inverse of A modulo M")
        .aliases(&["modinv", "invert", "mod_inverse"])
        .example("5 7", "3")
        .cost(Quasilinear)
        .size(|x| x[1].residue())
        .integer(|x| Ok(x.modulus(1)?.inverse(&x[0])?))
        .batch(Batch::Words(word_inverses)),
    Row::new("inverses", &[MODULUS])
        .about("The inverses of 1 to M-1 modulo M, a line each")
        .example("6", "1\nnone\nnone\nnone\n5")
        .compute(Compute::List(inverses)),
    Row::new("pow", &[B, Operand::any("E"), MODULUS])
        .about("B to the power E, modulo M")
        .aliases(&["powmod", "modpow"])
        .listed_as("powmod")
        .summary("b^e modulo m")
        .example("2 10^18 10^9+7", "719476260")
        .cost(Cubic)
        .size(|x| x[2].residue())
        .integer(|x| Ok(x.modulus(2)?.pow(&x[0], &x[1])?))
        .batch(Batch::Integers(1024, powers)),
    Row::new("congruence", &[B, A, MODULUS])
        .about("The least x with Bx = A (mod M), and the step between solutions")
        .summary("the least x >= 0 with bx = a (mod m)")
        .example("6 4 10", "4 5")
        .cost(Quasilinear)
        .size(|x| x[2].residue())
        .compute(Compute::Record(CLASS, |x, fields| {
            let class = crate::solve_congruence(&x[0], &x[1], &x.modulus(2)?)?;
            fields(&[class.residue(), class.period()]);
            Ok(())
        })),
    Row::new("crt", &[Operand::any("R"), MODULUS])
        .about("The least x that is each R modulo its M, and the lcm of the moduli")
        .summary("the least x >= 0 with x = r (mod m) for each pair")
        .arity(Arity::Pairs)
        .example("2 3 3 5 2 7", "23 105")
        .cost(Quasilinear)
        .size(|x| Size::lcm(x).residue())
        .compute(Compute::Record(CLASS, crt)),
    Row::new("geosum", &[B, N.at_least(0), MODULUS])
        .about("1 + B + ... + B^N, modulo M")
        .summary("1 + b + ... + b^n modulo m")
        .example("2 9 1000", "23")
        .cost(Cubic)
        .size(|x| x[2].residue())
        .integer(|x| Ok(crate::geosum(&x[0], &x[1], &x.modulus(2)?)?)),
];

const CLASS: &[&str] = &["residue", "period"];

fn word_inverses(group: Group) -> Vec<Option<u64>> {
    // A modulus of 0 has no inverses, so it stands in for what the batch cannot take.
    let pair = |operands: &[Integer]| match operands {
        [a, m] if !a.is_negative() && !m.is_negative() => (low_word(a), low_word(m)),
        _ => (0, 0),
    };
    batch::inverse_u64(&Vec::from_iter(group.map(pair)))
}

fn inverses(x: &Problem) -> Outcome<List> {
    x.modulus(0)?;
    let inverses = crate::inverses(u64::try_from(&x[0]).unwrap_or(u64::MAX)).map_err(|error| {
        let m = x[0].abbreviated();
        let wording = format!("{m} is past the limit of {MAX_INVERSES_MODULUS} for inverses");
        Error::from(error).worded(wording).of_operand(0)
    })?;
    Ok(List::Inverses(Box::new(inverses)))
}

fn powers(group: Group) -> Vec<Option<Integer>> {
    let moduli = Vec::from_iter(group.clone().map(|it| Modulus::new(&it[2]).ok()));
    let valid = (group.zip(&moduli)).filter_map(|(it, m)| Some((&it[0], &it[1], m.as_ref()?)));
    let mut powers = batch::pow(&Vec::from_iter(valid)).into_iter();
    Vec::from_iter(
        moduli
            .iter()
            .map(|m| m.as_ref().and_then(|_| powers.next()?.ok())),
    )
}

fn crt(x: &Problem, fields: Fields) -> Outcome {
    let (pairs, []) = x.operands.as_chunks() else {
        return Err(Error::undefined("crt needs a modulus after each residue"));
    };
    let classes = pairs.iter().map(|[r, m]| ResidueClass::new(r, m));
    let classes = classes
        .collect::<Result<Vec<_>, _>>()
        .map_err(Error::invalid_modulus)?;
    limits::check_crt(&classes, x.max_bits)?;
    let class = crate::crt(&classes)?;
    fields(&[class.residue(), class.period()]);
    Ok(())
}
