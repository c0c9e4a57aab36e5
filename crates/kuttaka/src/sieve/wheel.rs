//! The layout of the sieve, and the crossing-off of one prime's multiples.
//!
//! Byte `i` stands for the numbers `30i..30i + 30`, with a bit for each of the eight that are
//! coprime to 30. A prime `p` need cross off only `p·q` for `q` coprime to 30. As `q` goes once
//! round those eight spokes of the wheel, the multiples advance exactly `p` bytes.

use crate::Integer;

/// The numbers that one byte stands for.
pub(super) const SPAN: u64 = 30;

/// The residues coprime to 30, and the first of the next turn.
const SPOKES: [u64; 9] = [1, 7, 11, 13, 17, 19, 23, 29, 31];

/// For each `r` up to 30, the index of the first spoke that is at least `r`.
const SPOKE_FROM: [u8; 31] = {
    let mut table = [0; 31];
    let mut r = 1;
    while r < table.len() {
        let previous = table[r - 1];
        table[r] = previous + (SPOKES[previous as usize] < r as u64) as u8;
        r += 1;
    }
    table
};

/// For each bit of eight bytes read as a little-endian word, the number that it stands for.
pub(super) const BIT_VALUES: [u8; 64] = {
    let mut table = [0; 64];
    let mut bit = 0;
    while bit < table.len() {
        table[bit] = (SPAN * (bit as u64 / 8) + SPOKES[bit % 8]) as u8;
        bit += 1;
    }
    table
};

/// What happens at the multiple `p·q`. It depends only on the spokes of `p` and `q`.
#[derive(Clone, Copy)]
struct Step {
    /// Clears the bit of `p·q`.
    mask: u8,
    /// The next multiple is `gap·⌊p/30⌋ + carry` bytes on.
    gap: u8,
    carry: u8,
    /// The step for that multiple.
    next: u8,
}

/// Indexed by `8·(spoke of p) + (spoke of q)`.
const STEPS: [Step; 64] = {
    let mut table = [Step {
        mask: 0,
        gap: 0,
        carry: 0,
        next: 0,
    }; 64];
    let mut index = 0;
    while index < table.len() {
        let (p, q, next_q) = (SPOKES[index / 8], SPOKES[index % 8], SPOKES[index % 8 + 1]);
        table[index] = Step {
            mask: !(1 << SPOKE_FROM[(p * q % SPAN) as usize]),
            gap: (next_q - q) as u8,
            carry: (p * next_q / SPAN - p * q / SPAN) as u8,
            next: (index / 8 * 8 + (index + 1) % 8) as u8,
        };
        index += 1;
    }
    table
};

/// The bits of a byte that stand for residues of at least `residue`, which is at most 30.
pub(super) fn bits_from(residue: u64) -> u8 {
    (0xff_u32 << SPOKE_FROM[residue as usize]) as u8
}

/// A prime from 7 to 2^26, and the place of its next multiple, in eight bytes.
#[derive(Clone, Copy)]
pub(super) struct SievingPrime {
    /// `64·⌊p/30⌋`, plus the index of the next step.
    packed: u32,
    /// The byte of the next multiple, counted from the first byte not yet sieved.
    place: u32,
}

impl SievingPrime {
    /// Starts at the first multiple in or after byte `first_byte`, even if that is `prime` itself.
    pub(super) fn at_first_multiple(prime: u64, first_byte: &Integer) -> Self {
        // The pattern repeats every p bytes.
        let phase = first_byte.rem_euclid_u64(prime);
        let spoke = SPOKE_FROM[(SPAN * phase).div_ceil(prime) as usize];
        Self::new(
            prime,
            spoke % 8,
            prime * SPOKES[usize::from(spoke)] / SPAN - phase,
        )
    }

    /// Starts in or after byte `first_byte`, and no earlier than `prime²`: a smaller multiple has a
    /// smaller factor, or is the prime. The square must lie within 2^32 bytes.
    pub(super) fn from_square(prime: u64, first_byte: &Integer) -> Self {
        let square_byte = prime * prime / SPAN;
        match u64::try_from(first_byte) {
            Ok(first_byte) if first_byte <= square_byte => Self::new(
                prime,
                SPOKE_FROM[(prime % SPAN) as usize],
                square_byte - first_byte,
            ),
            _ => Self::at_first_multiple(prime, first_byte),
        }
    }

    fn new(prime: u64, multiplier_spoke: u8, place: u64) -> Self {
        debug_assert!((7..1 << 26).contains(&prime) && place <= u32::MAX.into());
        let step = 8 * SPOKE_FROM[(prime % SPAN) as usize] + multiplier_spoke;
        Self {
            packed: 64 * (prime / SPAN) as u32 + u32::from(step),
            place: place as u32,
        }
    }

    /// Crosses off the multiples in `bytes`, one at a time, and moves on past them.
    #[inline]
    pub(super) fn cross_off(&mut self, bytes: &mut [u8]) {
        let (quotient, mut index) = (self.packed as usize / 64, self.packed as usize % 64);
        let mut place = self.place as usize;
        while let Some(byte) = bytes.get_mut(place) {
            let step = STEPS[index];
            *byte &= step.mask;
            place += usize::from(step.gap) * quotient + usize::from(step.carry);
            index = usize::from(step.next) % 64;
        }
        self.packed = (64 * quotient + index) as u32;
        self.place = (place - bytes.len()) as u32;
    }

    /// The same, but by whole turns of the wheel, which is faster when `bytes` holds several.
    #[inline]
    pub(super) fn cross_off_by_turns(&mut self, bytes: &mut [u8]) {
        let (quotient, first) = (self.packed as usize / 64, self.packed as usize % 64);
        let mut turn_len = 0;
        let hits: [(usize, u8); 8] = std::array::from_fn(|spoke| {
            let step = STEPS[first / 8 * 8 + (first + spoke) % 8];
            let offset = turn_len;
            turn_len += usize::from(step.gap) * quotient + usize::from(step.carry);
            (offset, step.mask)
        });

        // One check of the offsets here spares the loop its eight. For a prime below 30 the last
        // may fall in the next turn's first byte, and the single steps below do all the work.
        if hits.iter().all(|&(offset, _)| offset < turn_len) {
            let mut place = self.place as usize;
            while let Some(turn) = bytes.get_mut(place..place + turn_len) {
                for (offset, mask) in hits {
                    turn[offset] &= mask;
                }
                place += turn_len;
            }
            self.place = place as u32;
        }
        self.cross_off(bytes);
    }
}
