//! Between a word and its decimal digits in ASCII, eight at a time, a byte each.

/// 10^8.
const GROUP: u64 = 100_000_000;
const EACH_BYTE: u64 = u64::MAX / 255;
const ZEROS: u64 = b'0' as u64 * EACH_BYTE;

/// The digits of `n < 10^8`, with leading zeros.
///
/// It is split into two lanes of four digits, four of two, and eight of one. Each product and shift
/// is an exact division for the lane's range: by 100 below 10^4, by 10 below 100.
#[inline]
fn eight_digits(n: u64) -> [u8; 8] {
    let fours = (n / 10_000) | (n % 10_000) << 32;
    let hundreds = (fours * 5243) >> 19 & 0x0000_007f_0000_007f;
    let twos = hundreds | (fours - hundreds * 100) << 16;
    let tens = (twos * 103) >> 10 & 0x000f_000f_000f_000f;
    (tens | (twos - tens * 10) << 8 | ZEROS).to_le_bytes()
}

/// The 19 digits of `n < 10^19`, with leading zeros.
#[inline(always)]
pub fn write_nineteen(out: &mut [u8], n: u64) {
    let (upper, low) = (n / GROUP, n % GROUP);
    let (high, middle) = (upper / GROUP, upper % GROUP);
    out[..3].copy_from_slice(&[high / 100, high / 10 % 10, high % 10].map(|d| b'0' + d as u8));
    out[3..11].copy_from_slice(&eight_digits(middle));
    out[11..].copy_from_slice(&eight_digits(low));
}

/// Appends the digits of `word`, with no leading zeros.
#[inline]
pub fn append(out: &mut Vec<u8>, word: u64) {
    // Writing a whole group and cutting the excess off is faster than copying a variable length.
    let append_head = |out: &mut Vec<u8>, head| {
        let digits = u64::from_le_bytes(eight_digits(head));
        let zeros = ((digits ^ ZEROS) | 1 << 56).trailing_zeros() / 8;
        let end = out.len() + 8 - zeros as usize;
        out.extend_from_slice(&(digits >> (8 * zeros)).to_le_bytes());
        out.truncate(end);
    };
    let (upper, low) = (word / GROUP, word % GROUP);
    if upper == 0 {
        return append_head(out, low);
    }
    if upper < GROUP {
        append_head(out, upper);
    } else {
        append_head(out, upper / GROUP);
        out.extend_from_slice(&eight_digits(upper % GROUP));
    }
    out.extend_from_slice(&eight_digits(low));
}

/// How many of `bytes`, from the first, are digits.
#[inline(always)]
pub fn count_digits(bytes: [u8; 8]) -> usize {
    let values = u64::from_le_bytes(bytes) ^ ZEROS;
    // Marks the bytes above 9. A carry can add a false mark, but only after a true one.
    let others = (values | values.wrapping_add(6 * EACH_BYTE)) & (0xf0 * EACH_BYTE);
    others.trailing_zeros() as usize / 8
}

/// The value of the first `count <= 8` of `bytes`, which are digits.
#[inline(always)]
fn value_of(bytes: [u8; 8], count: usize) -> u64 {
    let ones = (u64::from_le_bytes(bytes) ^ ZEROS).unbounded_shl(64 - 8 * count as u32);
    // Each product adds a lane, scaled, to the one above it.
    let twos = ones.wrapping_mul(10 << 8 | 1) >> 8 & 0x00ff_00ff_00ff_00ff;
    let fours = twos.wrapping_mul(100 << 16 | 1) >> 16 & 0x0000_ffff_0000_ffff;
    fours.wrapping_mul(10_000 << 32 | 1) >> 32
}

/// The value of 8 to 19 digits, or `None` if one of them is not a digit.
#[inline(always)]
pub fn read(text: &[u8]) -> Option<u64> {
    assert!(text.len() <= 19);
    let (odd, groups) = text.as_rchunks();
    let &first = text.first_chunk()?;
    let (mut value, mut are_digits) = (value_of(first, odd.len()), count_digits(first) == 8);
    for &group in groups {
        value = value.wrapping_mul(GROUP).wrapping_add(value_of(group, 8));
        are_digits &= count_digits(group) == 8;
    }
    are_digits.then_some(value)
}

/// The value and the number of the digits that `text` starts with. `None` if there are none, if
/// they overflow a word, or if `text` ends too soon after them to be read in whole groups.
#[inline(always)]
pub fn read_prefix(text: &[u8]) -> Option<(u64, usize)> {
    const POWERS: [u64; 8] = [1, 10, 100, 1000, 10_000, 100_000, 1_000_000, 10_000_000];
    let mut value = 0;
    for (index, &group) in text.as_chunks().0.iter().enumerate().take(3) {
        let count = count_digits(group);
        if count < 8 {
            let value = POWERS[count]
                .checked_mul(value)?
                .checked_add(value_of(group, count))?;
            return Some((value, 8 * index + count)).filter(|&(_, len)| len > 0);
        }
        value = value.wrapping_mul(GROUP).wrapping_add(value_of(group, 8));
    }
    None
}
