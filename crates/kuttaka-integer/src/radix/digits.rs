//! Between one chunk and its ASCII digits.

use kuttaka_kernels::word::decimal;

use super::Radix;

#[inline]
pub(super) fn symbol(digit: u64) -> u8 {
    b"0123456789abcdefghijklmnopqrstuvwxyz"[digit as usize]
}

#[inline]
pub(super) fn value(symbol: u8, radix: u64) -> Option<u64> {
    char::from(symbol)
        .to_digit(36)
        .map(u64::from)
        .filter(|&digit| digit < radix)
}

/// Fills `out`, which has a chunk's length, with the digits of `chunk`, leading zeros included.
#[inline(always)]
pub(super) fn write_chunk(out: &mut [u8], mut chunk: u64, radix: &Radix) {
    if radix.radix == 10 {
        return decimal::write_nineteen(out, chunk);
    }
    for slot in out.iter_mut().rev() {
        *slot = symbol(chunk % radix.radix);
        chunk /= radix.radix;
    }
}

/// The value of at most a chunk of digits, or `None` if one of them is not a digit.
#[inline(always)]
pub(super) fn read_chunk(text: &[u8], radix: &Radix) -> Option<u64> {
    if radix.radix == 10 && text.len() >= 8 {
        return decimal::read(text);
    }
    let mut sum = 0;
    for &symbol in text {
        sum = sum * radix.radix + value(symbol, radix.radix)?;
    }
    Some(sum)
}
