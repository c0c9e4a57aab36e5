//! Digits to integers.

use super::ErrorKind;
use crate::Integer;
use crate::table::size::Limit;

/// Any number of this many decimal digits fits in a word.
const WORD_DIGITS: usize = 19;

#[inline]
pub(super) fn split_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [b'-', digits @ ..] => (true, digits),
        _ => (false, text),
    }
}

pub(super) fn is_plain_decimal(text: &[u8]) -> bool {
    // Without an early exit the loop is vectorised.
    text.iter()
        .fold(!text.is_empty(), |all, byte| all & byte.is_ascii_digit())
}

/// The value of an optional minus and at most two words of decimal digits.
#[inline]
pub(super) fn short_decimal(text: &[u8]) -> Option<Integer> {
    let (negative, digits) = split_sign(text);
    let magnitude = match digits.len() {
        0 => return None,
        1..=WORD_DIGITS => Integer::from(word(digits)?),
        length if length <= 2 * WORD_DIGITS => {
            let (high, low) = digits.split_at(length - WORD_DIGITS);
            let scale = 10u128.pow(WORD_DIGITS as u32);
            Integer::from(u128::from(word(high)?) * scale + u128::from(word(low)?))
        }
        _ => return None,
    };
    Some(if negative { -magnitude } else { magnitude })
}

#[inline]
fn word(digits: &[u8]) -> Option<u64> {
    let (blocks, rest) = digits.as_chunks();
    let mut value = 0;
    for &block in blocks {
        value = value * 100_000_000 + eight_digits(block)?;
    }
    for byte in rest {
        let digit = byte.wrapping_sub(b'0');
        if digit > 9 {
            return None;
        }
        value = value * 10 + u64::from(digit);
    }
    Some(value)
}

/// Converts eight digits at once, merging neighbours into pairs, then fours, then the whole.
#[inline]
fn eight_digits(block: [u8; 8]) -> Option<u64> {
    const EACH_BYTE: u64 = u64::MAX / 0xff;
    let digits = u64::from_le_bytes(block) ^ (EACH_BYTE * u64::from(b'0'));
    // A byte is at most 9 exactly when neither it nor its sum with 6 reaches the high nibble.
    if (digits | digits.wrapping_add(EACH_BYTE * 6)) & (EACH_BYTE * 0xf0) != 0 {
        return None;
    }
    let pairs = (digits * 10 + (digits >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs * 100 + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}

/// Converts digits that are valid in `radix`, and may have underscores between them.
pub(super) fn convert(digits: &[u8], radix: u32, limit: Limit) -> Result<Integer, ErrorKind> {
    if digits.contains(&b'_') {
        let bare: Vec<u8> = digits
            .iter()
            .copied()
            .filter(|&byte| byte != b'_')
            .collect();
        return convert(&bare, radix, limit);
    }
    let Some(first) = digits.iter().position(|&digit| digit != b'0') else {
        return Ok(Integer::ZERO);
    };
    let digits = &digits[first..];
    limit.check_log2((digits.len() - 1) as f64 * f64::from(radix).log2())?;
    let value = Integer::from_ascii_radix(digits, radix)
        .map_err(|_| ErrorKind::Syntax("not a digit of this number"))?;
    limit.check(value)
}
