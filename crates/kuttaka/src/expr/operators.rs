//! The operations that are written as symbols.

use super::ErrorKind;
use super::machine::{Cost, Operation};
use super::size::{Limit, Size};
use crate::{Integer, factorial};

pub(super) static NEGATE: Operation = Operation {
    size: |x| x[0].negate(),
    apply: |x, _| Ok(-&x[0]),
    cost: Cost::Quasilinear,
};

pub(super) static ADD: Operation = Operation {
    size: |x| x[0].sum(x[1]),
    apply: |x, _| Ok(&x[0] + &x[1]),
    cost: Cost::Quasilinear,
};

pub(super) static SUBTRACT: Operation = Operation {
    size: |x| x[0].sum(x[1].negate()),
    apply: |x, _| Ok(&x[0] - &x[1]),
    cost: Cost::Quasilinear,
};

pub(super) static MULTIPLY: Operation = Operation {
    size: |x| x[0].product(x[1]),
    apply: |x, _| Ok(&x[0] * &x[1]),
    cost: Cost::Quasilinear,
};

pub(super) static DIVIDE: Operation = Operation {
    size: |x| x[0].quotient(x[1]),
    apply: |x, _| Ok(x[0].div_floor(divisor(&x[1])?)),
    cost: Cost::Quasilinear,
};

pub(super) static REMAINDER: Operation = Operation {
    size: |x| Size::at_most(x[1].high),
    apply: |x, _| Ok(x[0].rem_floor(divisor(&x[1])?)),
    cost: Cost::Quasilinear,
};

pub(super) static POWER: Operation = Operation {
    size: |x| x[0].power(x[1]),
    apply: |x, rules| power(&x[0], &x[1], rules.limit),
    cost: Cost::Quasilinear,
};

pub(super) const FACTORIAL: Operation = Operation {
    size: |x| x[0].factorial(),
    apply: |x, rules| {
        let n = non_negative(&x[0], "a negative number has no factorial")?;
        Ok(factorial(rules.limit.word(n)?))
    },
    cost: Cost::Quasilinear,
};

pub(super) fn non_negative<'a>(
    value: &'a Integer,
    otherwise: &'static str,
) -> Result<&'a Integer, ErrorKind> {
    if value.is_negative() {
        Err(ErrorKind::Undefined(otherwise))
    } else {
        Ok(value)
    }
}

fn divisor(value: &Integer) -> Result<&Integer, ErrorKind> {
    if value.is_zero() {
        Err(ErrorKind::DivisionByZero)
    } else {
        Ok(value)
    }
}

fn power(base: &Integer, exponent: &Integer, limit: Limit) -> Result<Integer, ErrorKind> {
    match base.bit_length() {
        _ if exponent.is_zero() => Ok(Integer::ONE),
        0 if exponent.is_negative() => Err(ErrorKind::DivisionByZero),
        0 => Ok(Integer::ZERO),
        1 if exponent.is_even() => Ok(Integer::ONE),
        1 => Ok(base.clone()),
        _ => {
            let exponent = non_negative(exponent, "a negative power is not an integer")?;
            Ok(base.pow(limit.word(exponent)?))
        }
    }
}
