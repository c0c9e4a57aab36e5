//! The wheel of 210, and where on it a prime first hits a run of bytes.
//!
//! The multiples `p·q` with `q` coprime to 210 repeat every `7p` bytes. If the run starts `phase`
//! bytes into that period, the first is at the least such `q` above `30·phase/p`, which is never
//! one itself. High in the range most primes are met only here, so this is done in vector lanes.

use super::{SPAN, SPOKES, SPOKES_BELOW, WheelLoops, bit_of, phase};
use crate::Kernels;
use crate::prime_count::number_at;

/// The most primes that [`FirstHits::find`] takes.
pub(super) const BATCH: usize = 256;

/// The width of an index into [`STEPS`].
pub(super) const STEP_BITS: u32 = 9;

/// The least multiplier from `q` on that is coprime to 210.
const fn next_multiplier(mut q: u64) -> u64 {
    while q.is_multiple_of(2) || q.is_multiple_of(3) || q.is_multiple_of(5) || q.is_multiple_of(7) {
        q += 1;
    }
    q
}

/// The *position* of a multiplier: how many numbers below it, modulo 210, are coprime to 30. So
/// the multiples of 7 have positions too. A prime may start at one, but never steps to one.
const fn position_of(q: u64) -> u64 {
    q % 210 / SPAN * 8 + SPOKES_BELOW[(q % SPAN) as usize] as u64
}

/// At `i`, for the least multiplier above `2i`: its value, and its position.
pub(super) const NEXT_MULTIPLIER: [[u8; 128]; 2] = [
    const_table!(128, |i| next_multiplier(2 * i as u64) as u8),
    const_table!(128, |i| position_of(next_multiplier(2 * i as u64)) as u8),
];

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
    let (p, position) = (SPOKES[index % 8] as u64, index as u64 / 8);
    let q = number_at(position);
    let next_q = next_multiplier(q + 1);
    Step {
        mask: !bit_of(p * q),
        gap: (next_q - q) as u8,
        carry: (p * next_q / SPAN - p * q / SPAN) as u8,
        next: (8 * position_of(next_q) + index as u64 % 8) as u16,
    }
});

/// A bound on the bytes between two hits of `prime`. Multipliers are at most ten apart.
pub(super) fn longest_step(prime: u32) -> u64 {
    10 * u64::from(prime) / SPAN + 1
}

/// A prime `p`, at one of its multiples.
pub(super) struct Hit {
    /// The byte of the multiple.
    pub(super) place: u32,
    /// `⌊p/30⌋`.
    pub(super) quotient: u32,
    /// An index into [`STEPS`].
    pub(super) step: u32,
}

/// Room for the first hits of a batch, and for a whole vector after them: a row for each field.
pub(crate) struct FirstHits {
    rows: [[u32; BATCH + 8]; 3],
    len: usize,
}

impl FirstHits {
    pub(super) fn new() -> Self {
        Self {
            rows: [[0; _]; _],
            len: 0,
        }
    }

    /// Writes the places, quotients and steps of some hits, from the index `at` on.
    #[inline(always)]
    pub(super) fn store<const N: usize>(&mut self, at: usize, fields: [[u32; N]; 3]) {
        for (row, field) in self.rows.iter_mut().zip(fields) {
            row[at..at + N].copy_from_slice(&field);
        }
    }

    pub(super) fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// Replaces each hit by what `next` makes of it, if anything.
    #[inline(always)]
    pub(super) fn retain(&mut self, mut next: impl FnMut(Hit) -> Option<Hit>) {
        let mut kept = 0;
        for index in 0..self.len.min(BATCH) {
            let [place, quotient, step] = [0, 1, 2].map(|row| self.rows[row][index]);
            if let Some(hit) = next(Hit {
                place,
                quotient,
                step,
            }) {
                self.store(kept, [[hit.place], [hit.quotient], [hit.step]]);
                kept += 1;
            }
        }
        self.len = kept;
    }

    /// Finds the first hit of each prime that hits the `len` bytes from `origin`.
    #[inline(always)]
    pub(super) fn find(&mut self, kernels: &Kernels, primes: &[u32], origin: &[u64], len: u64) {
        let (mut count, done) = match *origin {
            [word] => with_cpu!(kernels, |cpu| cpu.first_hits(self, primes, word, len)),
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
            let fields = [place, prime / SPAN, 8 * position + spoke];
            self.store(count, fields.map(|field| [field as u32]));
            count += usize::from(place < len);
        }
        self.len = count;
    }
}
