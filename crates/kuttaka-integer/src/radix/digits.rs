//! Between one word and its ASCII digits. Decimal digits go eight at a time, a byte each.

use super::Radix;

const EIGHT_ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);
const TEN_TO_8: u64 = 100_000_000;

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
#[inline]
pub(super) fn write_chunk(out: &mut [u8], mut chunk: u64, radix: &Radix) {
    if radix.radix == 10 {
        let (upper, low) = (chunk / TEN_TO_8, chunk % TEN_TO_8);
        let (high, middle) = (upper / TEN_TO_8, upper % TEN_TO_8);
        out[..3].copy_from_slice(&[high / 100, high / 10 % 10, high % 10].map(|d| b'0' + d as u8));
        out[3..11].copy_from_slice(&eight_digits(middle));
        out[11..].copy_from_slice(&eight_digits(low));
        return;
    }
    for slot in out.iter_mut().rev() {
        *slot = symbol(chunk % radix.radix);
        chunk /= radix.radix;
    }
}

/// Splits `n < 10^8` into two lanes of four digits, four of two, and eight of one. Each product
/// and shift is an exact division for the lane's range: by 100 below 10^4, by 10 below 100.
#[inline]
fn eight_digits(n: u64) -> [u8; 8] {
    let fours = (n / 10_000) | (n % 10_000) << 32;
    let hundreds = (fours * 5243) >> 19 & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (twos - tens * 10) << 8 | EIGHT_ZEROS).to_le_bytes()
}

/// The value of at most a chunk of digits, or `None` if one of them is not a digit.
#[inline]
pub(super) fn read_chunk(text: &[u8], radix: &Radix) -> Option<u64> {
    if radix.radix != 10 {
        let append = |sum, &symbol| Some(sum * radix.radix + value(symbol, radix.radix)?);
        return text.iter().try_fold(0, append);
    }
    let (singles, eights) = text.as_rchunks();
    let append = |sum, &symbol: &u8| {
        symbol
            .is_ascii_digit()
            .then(|| sum * 10 + u64::from(symbol - b'0'))
    };
    let head = singles.iter().try_fold(0, append)?;
    eights.iter().try_fold(head, |sum, &eight| {
        Some(sum * TEN_TO_8 + read_eight(eight)?)
    })
}

#[inline]
fn read_eight(text: [u8; 8]) -> Option<u64> {
    const EACH_BYTE: u64 = u64::MAX / 255;
    let ones = u64::from_le_bytes(text) ^ EIGHT_ZEROS;
    // A byte above 9 has its top bit set, before or after adding 118.
    if (ones | ones.wrapping_add(118 * EACH_BYTE)) & (128 * EACH_BYTE) != 0 {
        return None;
    }
    let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
    Some((fours & 0xffff) * 10_000 + (fours >> 32))
}
