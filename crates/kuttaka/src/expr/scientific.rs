//! Numbers such as `2.5e9`, which are read only where no digit can have been lost.
//!
//! A program that prints a float signs the exponent, and may have rounded to any length. So with
//! a `+`, every digit down to the units must be there. A person who writes `2.5e9` means the zeros.
//! Either way, a long mantissa from 2^53 up is likely to come from a double, which has lost digits.

/// From here on, a double stands for several integers.
const FIRST_INEXACT: u64 = 1 << 53;

/// C's `%g` and spreadsheets round to six digits, so a shorter mantissa was typed.
const MAX_TYPED_DIGITS: usize = 5;

const ROUNDED: &str = "a spreadsheet has rounded this number, and its digits are lost";

/// The digits of the integer, and the number of zeros that follow them; or why there is none.
pub(super) fn integer(
    whole: &[u8],
    fraction: &[u8],
    is_signed: bool,
    exponent: &[u8],
) -> Result<(Vec<u8>, u64), &'static str> {
    let exponent = word(exponent).ok_or("the exponent is too large")?;
    let places = usize::try_from(exponent).map_or(fraction.len(), |it| it.min(fraction.len()));
    let (shifted, beyond) = fraction.split_at(places);
    if beyond.iter().any(|&digit| digit != b'0') {
        return Err("this is not an integer: digits are left after the decimal point");
    }
    let (digits, zeros) = ([whole, shifted].concat(), exponent - places as u64);
    let scale = u32::try_from(zeros)
        .ok()
        .and_then(|it| 10u64.checked_pow(it));
    let value = word(&digits).zip(scale).and_then(|(a, b)| a.checked_mul(b));
    let fits_a_double = value.is_some_and(|value| value < FIRST_INEXACT);
    match is_signed {
        true if zeros > 0 || !fits_a_double => Err(ROUNDED),
        false if !fits_a_double && digits.len() > MAX_TYPED_DIGITS => {
            Err("this number may have been rounded: if it is exact, write it without a point")
        }
        _ => Ok((digits, zeros)),
    }
}

fn word(digits: &[u8]) -> Option<u64> {
    (digits.iter()).try_fold(0u64, |value, digit| {
        value.checked_mul(10)?.checked_add((digit - b'0').into())
    })
}
