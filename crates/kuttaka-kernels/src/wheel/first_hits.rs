//! The wheel of 210, and where on it a prime first hits a run of bytes.
//!
//! The multiples `p·q` with `q` coprime to 210 repeat every `7p` bytes. If the run starts `phase`
//! bytes into that period, the first is at the least such `q` above `30·phase/p`, which is never
//! one itself. High in the range most primes are met only here, so this is done in vector lanes.

use super::{SPAN, SPOKES, SPOKES_BELOW, bit_of, phase};
use crate::Kernels;

/// The most primes that [`Hits::find`] takes.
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
const NEXT_MULTIPLIER: [[u8; 128]; 2] = {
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
pub(super) static STEPS: [Step; 1 << STEP_BITS] = {
    let mut table = [Step {
        mask: 0,
        gap: 0,
        carry: 0,
        next: 0,
    }; _];
    let mut index = 0;
    while index < table.len() {
        let (p, position) = (SPOKES[index % 8] as u64, index / 8 % 48);
        let (q, next_q) = (
            MULTIPLIERS[position] as u64,
            MULTIPLIERS[position + 1] as u64,
        );
        table[index] = Step {
            mask: !bit_of(p * q),
            gap: (next_q - q) as u8,
            carry: (p * next_q / SPAN - p * q / SPAN) as u8,
            next: ((index + 8) % (8 * 48)) as u16,
        };
        index += 1;
    }
    table
};

/// A bound on the bytes between two hits of `prime`. Multipliers are at most ten apart.
pub(super) fn longest_step(prime: u32) -> u64 {
    10 * u64::from(prime) / SPAN + 1
}

/// Room for the first hits of a batch, and for a whole vector after them.
pub(super) struct Hits {
    places: [u64; BATCH + 8],
    /// `⌊p/30⌋·2^32`, plus the index of the step.
    tags: [u64; BATCH + 8],
}

impl Hits {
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
        let (mut count, rest) = self.find_in_lanes(kernels, primes, origin, len);
        for &prime in rest {
            let prime = u64::from(prime);
            let phase = phase(origin, 7 * prime);
            // The next odd number is `2·half + 1`. The operands are below 2^41, so rounding cannot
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

    /// Returns how many hits it has stored, and the primes that it has left.
    #[inline(always)]
    fn find_in_lanes<'p>(
        &mut self,
        kernels: &Kernels,
        primes: &'p [u32],
        origin: &[u64],
        len: u64,
    ) -> (usize, &'p [u32]) {
        #[cfg(target_arch = "x86_64")]
        if let (Some(_), &[origin]) = (crate::arch::avx512::Avx512::of(kernels), origin) {
            let (vectors, rest) = primes.as_chunks();
            // SAFETY: `of` proves the extensions.
            return (unsafe { lanes::find(self, vectors, origin, len) }, rest);
        }
        let _ = (kernels, origin, len);
        (0, primes)
    }
}

/// The same in doubles. For integers `a` below 2^42 and `b`, `(a + ½)/b` is further from an integer
/// than a few roundings can move it, so a product with a reciprocal gives `⌊a/b⌋` exactly.
#[cfg(target_arch = "x86_64")]
mod lanes {
    use crate::arch::avx512::intrinsics::*;

    use bytemuck::cast;

    use super::{Hits, NEXT_MULTIPLIER, SPOKES_BELOW};

    const DOWN: i32 = _MM_FROUND_TO_NEG_INF | _MM_FROUND_NO_EXC;

    /// The lowest byte of each lane.
    const LOW_BYTES: u64 = u64::MAX / 255;

    avx512! {
        pub(super) fn find(hits: &mut Hits, primes: &[[u32; 8]], origin: u64, len: u64) -> usize {
            let all = |value: f64| _mm512_set1_pd(value);
            let floor = |value| _mm512_roundscale_pd::<DOWN>(value);
            let look_up = |[low, high]: [__m512i; 2], index| {
                _mm512_maskz_permutex2var_epi8(LOW_BYTES, low, index, high)
            };
            let [multipliers, positions]: [[__m512i; 2]; 2] = cast(NEXT_MULTIPLIER);
            let mut spokes = [0u8; 64];
            spokes[..SPOKES_BELOW.len()].copy_from_slice(&SPOKES_BELOW);
            // Each part is exact as a double.
            let (high, low) = (all((origin & !0x7ff) as f64), all((origin & 0x7ff) as f64));
            let len = _mm512_set1_epi64(len as i64);

            let mut count = 0;
            for &primes in primes {
                let prime = _mm512_cvtepu32_pd(cast(primes));
                let period = _mm512_mul_pd(prime, all(7.0));
                let reciprocal = _mm512_div_pd(all(1.0), period);
                // The first quotient is inexact, but leaves an exact remainder below 2^36.
                let rough = _mm512_fnmadd_pd(floor(_mm512_mul_pd(high, reciprocal)), period, high);
                let rough = _mm512_add_pd(rough, low);
                let periods = _mm512_mul_pd(_mm512_add_pd(rough, all(0.5)), reciprocal);
                let phase = _mm512_fnmadd_pd(floor(periods), period, rough);
                let half = _mm512_fmadd_pd(phase, all(105.0), _mm512_mul_pd(prime, all(3.5)));
                let half = _mm512_cvttpd_epu64(_mm512_mul_pd(half, reciprocal));

                let q = _mm512_cvtepu64_pd(look_up(multipliers, half));
                let distance = _mm512_fmsub_pd(prime, q, _mm512_mul_pd(phase, all(30.0)));
                // Neither dividend is a multiple of 30, so neither needs the half.
                let place = _mm512_cvttpd_epu64(_mm512_mul_pd(distance, all(1.0 / 30.0)));
                let quotient = _mm512_cvttpd_epu64(_mm512_mul_pd(prime, all(1.0 / 30.0)));
                let residue = _mm512_sub_epi64(
                    _mm512_cvtepu32_epi64(cast(primes)),
                    _mm512_mul_epu32(quotient, _mm512_set1_epi64(30)),
                );
                let step = _mm512_or_si512(
                    _mm512_slli_epi64::<3>(look_up(positions, half)),
                    _mm512_maskz_permutexvar_epi8(LOW_BYTES, residue, cast(spokes)),
                );
                let tag = _mm512_or_si512(_mm512_slli_epi64::<32>(quotient), step);

                let within = _mm512_cmplt_epu64_mask(place, len);
                let packed = |it| cast::<_, [u64; 8]>(_mm512_maskz_compress_epi64(within, it));
                hits.places[count..count + 8].copy_from_slice(&packed(place));
                hits.tags[count..count + 8].copy_from_slice(&packed(tag));
                count += within.count_ones() as usize;
            }
            count
        }
    }
}
