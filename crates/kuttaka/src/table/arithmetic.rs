//! Values, digits, roots and bits.

use super::prelude::*;

pub(super) static ROWS: &[Row] = &[
    Row::new("eval", &[Operand::any("EXPR")])
        .about("The value of an expression")
        .arity(Arity::WholeLine)
        .options(&[BASE])
        .example("'2^64 - 20!'", "16013842065532911616")
        .cost(Quasilinear)
        .compute(Compute::Operand),
    Row::new("digits", &[N])
        .about("The number of digits of N")
        .summary("the number of digits, decimal unless a base is given")
        .options(&[BASE])
        .example("2^1000", "302")
        .cost(Quasilinear)
        .size(|x| x[0].length())
        .integer(
            |x| match x.options.integer(&BASE).map_or(Ok(10), u32::try_from) {
                Ok(base @ 2..=36) => Ok(x[0].digit_count(base).into()),
                _ => Err(Error::undefined("the base must be from 2 to 36")),
            },
        ),
    Row::new("abs", &[N])
        .about("The absolute value")
        .cost(Quasilinear)
        .size(|x| x[0].abs())
        .integer(|x| Ok(x[0].abs())),
    Row::new("sign", &[N])
        .about("-1, 0 or 1")
        .cost(Quasilinear)
        .size(Size::unit)
        .integer(|x| Ok(x[0].signum().into())),
    Row::new("isqrt", &[N.at_least(0)])
        .about("The square root, rounded down")
        .cost(Quasilinear)
        .size(|x| x[0].root(Size::of(&2.into())))
        .integer(|x| Ok((x.non_negative(0, "a negative number has no square root")?).isqrt())),
    Row::new("iroot", &[N, DEGREE])
        .about("The k-th root, rounded toward 0")
        .cost(Quasilinear)
        .size(|x| x[0].root(x[1]))
        .integer(root),
    Row::new("bitand", &[A, B])
        .about("Bitwise and, in two's complement")
        .cost(Quasilinear)
        .size(Size::bitwise)
        .integer(|x| Ok(&x[0] & &x[1])),
    Row::new("bitor", &[A, B])
        .about("Bitwise or")
        .cost(Quasilinear)
        .size(Size::bitwise)
        .integer(|x| Ok(&x[0] | &x[1])),
    Row::new("bitxor", &[A, B])
        .about("Bitwise exclusive or")
        .cost(Quasilinear)
        .size(Size::bitwise)
        .integer(|x| Ok(&x[0] ^ &x[1])),
    Row::new("bitlength", &[N])
        .about("The number of bits of abs(n); 0 for 0")
        .cost(Quasilinear)
        .size(|x| x[0].length())
        .integer(|x| Ok(x[0].bit_length().into())),
    Row::new("popcount", &[N.at_least(0)])
        .about("The number of one bits, for n >= 0")
        .cost(Quasilinear)
        .size(|x| x[0].length())
        .integer(|x| match x[0].count_ones() {
            Some(count) => Ok(count.into()),
            None => Err(Error::undefined("a negative number has endless one bits")),
        }),
];

const DEGREE: Operand = Operand::any("K").at_least(1);

fn root(x: &Problem) -> Outcome<Integer> {
    let (n, degree) = (&x[0], &x[1]);
    if !degree.is_positive() {
        return Err(Error::undefined("the degree of a root must be at least 1"));
    }
    if degree.is_even() {
        x.non_negative(0, "a negative number has no even root")?;
    }
    Ok(match u64::try_from(degree) {
        Ok(degree) => n.iroot(degree),
        // |n| is below 2^degree.
        Err(_) => n.signum().into(),
    })
}
