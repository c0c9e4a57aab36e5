//! The lines of `factor` for many words at once.
//!
//! Each piece of a line is copied at a fixed length, and the next overwrites its excess.

use kuttaka::batch;
use kuttaka_calculator::listing::FOUR_DIGITS;

use super::words::Words;

/// The longest line, that of 2^63, has 147 bytes. So a `u8` can hold a place in it, and with room
/// for a piece at any such place, no bounds need to be checked.
const LINE_ROOM: usize = 256 + 32;

/// The room that is made for each byte of input: a little more than most lines need.
const GROWTH: usize = 3;

/// Primes below this print from a table. That is all but the largest of any number below 2^24.
const TABLE_LIMIT: usize = 1 << 12;

const ZEROS: u64 = u64::from_le_bytes([b'0'; 8]);

/// The text of `n < 10^4`, with leading zeros, as a little-endian word.
#[inline(always)]
const fn four_digits(n: usize) -> u64 {
    u32::from_le_bytes(FOUR_DIGITS[n]) as u64
}

/// At `(p - 1) / 2`, a space and the digits of `p`, with the length of that in the last byte.
static SMALL_PRIMES: [[u8; 8]; TABLE_LIMIT / 2] = {
    let (mut table, mut index) = ([[0; 8]; TABLE_LIMIT / 2], 0);
    while index < table.len() {
        let p = if index == 0 { 2 } else { 2 * index + 1 };
        let length = p.ilog10() as u64 + 1;
        let digits = four_digits(p) >> (8 * (4 - length));
        table[index] = (b' ' as u64 | digits << 8 | (length + 1) << 56).to_le_bytes();
        index += 1;
    }
    table
};

pub fn write(words: &Words, as_powers: bool, out: &mut Vec<u8>) {
    let mut end = out.len();
    batch::prime_factors_u64(words.values, |index, primes| {
        if out.len() < end + LINE_ROOM {
            out.resize(end + LINE_ROOM + GROWTH * words.bytes_from(index), 0);
        }
        let room = out[end..].first_chunk_mut().expect("room has been made");
        let mut line = Line { room, length: 0 };
        match words.digits(index) {
            Some((digits, length)) => line.put(*digits, length as u8),
            None => line.number(words.values[index]),
        }
        line.byte(b':');
        if as_powers {
            line.powers(primes);
        } else {
            line.primes(primes);
        }
        line.byte(b'\n');
        end += usize::from(line.length);
    });
    out.truncate(end);
}

struct Line<'a> {
    room: &'a mut [u8; LINE_ROOM],
    length: u8,
}

impl Line<'_> {
    #[inline(always)]
    fn primes(&mut self, primes: &[u64]) {
        // Whether the largest is in the table could not be predicted, so it is not asked.
        if let Some((&largest, others)) = primes.split_last() {
            for &prime in others {
                self.prime(prime);
            }
            self.byte(b' ');
            self.number(largest);
        }
    }

    #[inline(always)]
    fn powers(&mut self, primes: &[u64]) {
        for power in primes.chunk_by(u64::eq) {
            self.prime(power[0]);
            if power.len() > 1 {
                self.byte(b'^');
                self.number(power.len() as u64);
            }
        }
    }

    #[inline(always)]
    fn prime(&mut self, prime: u64) {
        if let Some(&entry) =
            SMALL_PRIMES.get(usize::try_from((prime - 1) / 2).unwrap_or(usize::MAX))
        {
            self.put(entry, entry[7]);
        } else {
            self.byte(b' ');
            self.number(prime);
        }
    }

    #[inline(always)]
    fn number(&mut self, n: u64) {
        const GROUP: u64 = 100_000_000;
        if n < GROUP {
            return self.leading_group(n);
        }
        let upper = n / GROUP;
        if upper < GROUP {
            self.leading_group(upper);
        } else {
            self.leading_group(upper / GROUP);
            self.put(eight_digits(upper % GROUP).to_le_bytes(), 8);
        }
        self.put(eight_digits(n % GROUP).to_le_bytes(), 8);
    }

    #[inline(always)]
    fn leading_group(&mut self, n: u64) {
        let digits = eight_digits(n);
        // The last digit stays even if it is a zero.
        let zeros = ((digits ^ ZEROS) | 1 << 56).trailing_zeros() / 8;
        self.put((digits >> (8 * zeros)).to_le_bytes(), 8 - zeros as u8);
    }

    #[inline(always)]
    fn byte(&mut self, byte: u8) {
        self.put([byte], 1);
    }

    /// Adds the first `length` bytes of `piece`.
    #[inline(always)]
    fn put<const N: usize>(&mut self, piece: [u8; N], length: u8) {
        self.room[self.length.into()..][..N].copy_from_slice(&piece);
        self.length += length;
    }
}

/// The text of `n < 10^8`, with leading zeros.
#[inline(always)]
fn eight_digits(n: u64) -> u64 {
    let [high, low] = [n / 10_000, n % 10_000].map(|half| four_digits(half as usize));
    high | low << 32
}
