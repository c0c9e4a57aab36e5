//! The wheel of 210, and where on it a prime first hits a run of bytes.
//!
//! The multiples `p·q` with `q` coprime to 210 repeat every `7p` bytes. If the run starts `phase`
//! bytes into that period, the first is at the least such `q` above `30·phase/p`, which is never
//! one itself. High in the range most primes are met only here, so this is done in vector lanes.

use super::{SPAN, SPOKES, SPOKES_BELOW, WheelLoops, bit_of, phase};
use crate::Kernels;

/// The most primes that [`FirstHits::find`] takes.
pub(super) const BATCH: usize = 256;

/// The width of an index into [`STEPS`].
pub(super) const STEP_BITS: u32 = 9;

/// The residues coprime to 210, and the first of the next turn.
const MULTIPLIERS: [u8; 49] = {
    let mut table = [0; 49];
    let (mut q, mut count) = (1, 0);
    while count < table.len() {
        if q % 3 != 0 && q % 5 != 0 && q % 7 != 0 {
            table[count] = q;
            count += 1;
        }
        q += 2;
    }
    table
};

/// At `i`, for the least multiplier above `2i`: its value, and its position on the wheel.
pub(super) const NEXT_MULTIPLIER: [[u8; 128]; 2] = {
    let mut tables = [[0; 128]; 2];
    let (mut i, mut position) = (0, 0);
    while i <= 105 {
        if (MULTIPLIERS[position] as usize) < 2 * i {
            position += 1;
        }
        (tables[0][i], tables[1][i]) = (MULTIPLIERS[position], (position % 48) as u8);
        i += 1;
    }
    tables
};

/// What happens at the multiple `p·q`.
#[derive(Clone, Copy)]
#[repr(align(8))]
pub(super) struct Step {
    /// Clears the bit of `p·q`.
    pub(super) mask: u8,
    /// The next multiple is `gap·⌊p/30⌋ + carry` bytes on.
    pub(super) gap: u8,
    pub(super) carry: u8,
    /// The step for that multiple.
    pub(super) next: u16,
}

/// Indexed by `8·(position of q) + (spoke of p)`, and padded so that no index needs a check.
pub(super) static STEPS: [Step; 1 << STEP_BITS] = const_table!(1 << STEP_BITS, |index| {
    let (p, position) = (SPOKES[index % 8] as u64, index / 8 % 48);
    let q = MULTIPLIERS[position] as u64;
    let next_q = MULTIPLIERS[position + 1] as u64;
    Step {
        mask: !bit_of(p * q),
        gap: (next_q - q) as u8,
        carry: (p * next_q / SPAN - p * q / SPAN) as u8,
        next: ((index + 8) % (8 * 48)) as u16,
    }
});

/// A bound on the bytes between two hits of `prime`. Multipliers are at most ten apart.
pub(super) fn longest_step(prime: u32) -> u64 {
    10 * u64::from(prime) / SPAN + 1
}

/// Room for the first hits of a batch, and for a whole vector after them.
pub(crate) struct FirstHits {
    pub(super) places: [u64; BATCH + 8],
    /// `⌊p/30⌋·2^32`, plus the index of the step.
    pub(super) tags: [u64; BATCH + 8],
}

impl FirstHits {
    pub(super) fn new() -> Self {
        Self {
            places: [0; _],
            tags: [0; _],
        }
    }

    /// The place and tag of the first hit of each prime that hits the `len` bytes from `origin`.
    #[inline(always)]
    pub(super) fn find(
        &mut self,
        kernels: &Kernels,
        primes: &[u32],
        origin: &[u64],
        len: u64,
    ) -> impl Iterator<Item = (u64, u64)> {
        let (mut count, done) = match *origin {
            [word] => match_cpu!(kernels.cpu, |cpu| cpu.first_hits(self, primes, word, len)),
            _ => (0, 0),
        };
        for &prime in &primes[done..] {
            let prime = u64::from(prime);
            let phase = phase(origin, 7 * prime);
            // The next odd number is `2·half + 1`. The operands are below 2^41, so no rounding can
            // carry their quotient up to an integer.
            let half = ((SPAN * phase + prime) as i64 as f64 / (2 * prime) as f64) as usize % 128;
            let [q, position] = [0, 1].map(|table| u64::from(NEXT_MULTIPLIER[table][half]));
            let spoke = u64::from(SPOKES_BELOW[(prime % SPAN) as usize]);
            let place = prime * q / SPAN - phase;
            self.places[count] = place;
            self.tags[count] = (prime / SPAN) << 32 | (8 * position + spoke);
            count += usize::from(place < len);
        }
        (self.places[..count].iter().copied()).zip(self.tags[..count].iter().copied())
    }
}
