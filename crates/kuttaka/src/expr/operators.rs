//! The operations that are written as symbols.

use super::error::ErrorKind;
use crate::Integer;
use crate::table::size::Size;
use crate::table::{Cost, Operand, Outcome, Problem, Row};

pub(super) use crate::table::sequences::{FACTORIAL, PRIMORIAL};

const fn infix(size: fn(&[Size]) -> Size, apply: fn(&Problem) -> Outcome<Integer>) -> Row {
    const OPERANDS: &[Operand] = &[Operand::any("A"), Operand::any("B")];
    Row::new("", OPERANDS)
        .cost(Cost::Quasilinear)
        .size(size)
        .integer(apply)
}

pub(super) static NEGATE: Row = Row::new("", &[Operand::any("A")])
    .cost(Cost::Quasilinear)
    .size(|x| x[0].negate())
    .integer(|x| Ok(-&x[0]))
    .modular(1, |x, m| Ok(m.reduce(&-&x[0])));

pub(super) static ADD: Row = infix(|x| x[0].sum(x[1]), |x| Ok(&x[0] + &x[1]))
    .modular(2, |x, m| Ok(m.reduce(&(&x[0] + &x[1]))));

pub(super) static SUBTRACT: Row = infix(|x| x[0].sum(x[1].negate()), |x| Ok(&x[0] - &x[1]))
    .modular(2, |x, m| Ok(m.reduce(&(&x[0] - &x[1]))));

pub(super) static MULTIPLY: Row = infix(|x| x[0].product(x[1]), |x| Ok(&x[0] * &x[1]))
    .modular(2, |x, m| Ok(m.reduce(&(m.reduce(&x[0]) * m.reduce(&x[1])))));

pub(super) static DIVIDE: Row = infix(
    |x| x[0].quotient(x[1]),
    |x| Ok(x[0].div_floor(divisor(&x[1])?)),
)
.modular(2, |x, m| {
    let inverse = m.inverse(&x[1]).map_err(ErrorKind::NoInverse)?;
    Ok(m.reduce(&(m.reduce(&x[0]) * inverse)))
});

pub(super) static REMAINDER: Row = infix(
    |x| Size::at_most(x[1].high),
    |x| Ok(x[0].rem_floor(divisor(&x[1])?)),
);

pub(super) static POWER: Row = infix(|x| x[0].power(x[1]), power).modular(1, |x, m| {
    Ok(m.pow(&x[0], &x[1]).map_err(ErrorKind::NoInverse)?)
});

fn divisor(value: &Integer) -> Result<&Integer, ErrorKind> {
    if value.is_zero() {
        Err(ErrorKind::DivisionByZero)
    } else {
        Ok(value)
    }
}

fn power(x: &Problem) -> Outcome<Integer> {
    let (base, exponent) = (&x[0], &x[1]);
    match base.bit_length() {
        _ if exponent.is_zero() => Ok(Integer::ONE),
        0 if exponent.is_negative() => Err(ErrorKind::DivisionByZero.into()),
        0 => Ok(Integer::ZERO),
        1 if exponent.is_even() => Ok(Integer::ONE),
        1 => Ok(base.clone()),
        _ => {
            let exponent = x.non_negative(1, "a negative power is not an integer")?;
            Ok(base.pow(x.limit().word(exponent)?))
        }
    }
}
