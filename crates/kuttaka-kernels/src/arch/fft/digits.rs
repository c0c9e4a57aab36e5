//! From limbs to the points of node 1, and back.
//!
//! The digits fall in 2N *segments* of whole bytes: N of real parts, then N of imaginary parts.
//! The layers above the lanes combine the digits that have the same place in each segment.

use std::array;

use bytemuck::{Zeroable, bytes_of, cast_slice, cast_slice_mut, pod_read_unaligned};

use super::{DigitBytes, Doubles, Fft, Point};
use crate::fft::Shape;
use crate::limbs::add_signed;
use crate::ntt::Direction::{Forward, Inverse};

/// The bits of 2^52. A number below that, in the low bits, is added to it.
const TWO_52: u64 = 0x433 << 52;

/// The bytes of a number between zeros, with copies of its ends so that no read needs a mask.
struct Padded<'a> {
    bytes: &'a [u8],
    /// A zero limb, then the first four.
    head: [u64; 5],
    /// The last four limbs, then zeros.
    tail: [u64; 8],
    tail_start: usize,
}

impl<'a> Padded<'a> {
    #[inline(always)]
    fn new(limbs: &'a [u64]) -> Self {
        let limb = |index: usize| limbs.get(index).copied().unwrap_or(0);
        let tail_start = limbs.len().saturating_sub(4);
        Self {
            bytes: cast_slice(limbs),
            head: array::from_fn(|i| limb(i.wrapping_sub(1))),
            tail: array::from_fn(|i| limb(tail_start + i)),
            tail_start: 8 * tail_start,
        }
    }

    /// The bytes from the one before `start`, unless they are all past the end.
    #[inline(always)]
    fn starting_before(&self, start: usize) -> Option<&DigitBytes> {
        let first = start.wrapping_sub(1);
        if first < self.tail_start {
            self.bytes[first..].first_chunk()
        } else if start > self.bytes.len() {
            None
        } else if start == 0 {
            bytes_of(&self.head)[7..].first_chunk()
        } else {
            bytes_of(&self.tail)[first - self.tail_start..].first_chunk()
        }
    }
}

impl<C: Doubles<N>, const N: usize> Fft<C, N> {
    /// A digit is its b bits read as a signed number, plus the bit below them. That needs no carry,
    /// and keeps it within ±2^(b−1).
    #[inline(always)]
    pub(super) fn load_digits(
        self,
        shape: Shape,
        first_point: usize,
        points: &mut [Point<C, N>],
        limbs: &[u64],
    ) {
        let (cpu, bits) = (self.0, shape.digit_bits);
        let (number, segment_len) = (Padded::new(limbs), shape.points() / 8 * bits);
        let starts: [u64; N] = array::from_fn(|lane| (lane * bits) as u64);
        let sources = starts.map(|start| start / 8 * 0x0101_0101_0101_0101 + 0x0706_0504_0302_0100);
        let [starts, sources] =
            [starts, sources].map(|words| pod_read_unaligned(cast_slice(&words)));
        let (mask, one) = (cpu.splat((2 << bits) - 1), cpu.splat(1));
        // Turning the sign bit over adds 2^b to the field, and so 2^(b−1) to the digit.
        let to_double = cpu.splat(2 * TWO_52 + (1 << bits));
        let excess = cpu.splat(TWO_52 + (1 << (bits - 1)));
        for (index, out) in points.as_chunks_mut::<N>().0.iter_mut().enumerate() {
            // The bit below the first digit, counted from the byte before the segment.
            let first = (first_point + index * N) * bits + 7;
            let mut group = [Point::<C, N>::zeroed(); N];
            unrolled!(PART in 0..2, {
                unrolled!(ROW in 0..N, {
                    let start = (PART * N + ROW) * segment_len + first / 8;
                    if let Some(bytes) = number.starting_before(start) {
                        let field = cpu.and(cpu.fields(bytes, first % 8, starts, sources), mask);
                        let digit = cpu.shift_right(cpu.add_words(cpu.xor(field, to_double), one), 1);
                        group[ROW][PART] = cpu.sub(digit, excess);
                    }
                });
            });
            self.top_layers(Forward, &mut group);
            *out = self.transposed(&group);
        }
    }

    /// Each lane carries along one segment, and packs its digits into words, which replace the
    /// points that have been read.
    #[inline(always)]
    pub(super) fn unload_digits(
        self,
        shape: Shape,
        limbs: &mut [u64],
        points: &mut [Point<C, N>],
    ) -> i64 {
        // A sum is kept above zero by this bias, of which the carry brings a part and the rounding
        // the rest. A shape allows errors of over 40·2^−53 of a coefficient's bound, so that is
        // below 2^47, and what is rounded stays between 2^52 and 2^53.
        const BIAS: u64 = TWO_52 + (1 << 51);
        let (cpu, bits) = (self.0, shape.digit_bits);
        let rounder = cpu.splat(BIAS - (BIAS >> bits));
        let over_leaves = cpu.splat(1f64.to_bits() - (u64::from(shape.depth + N.ilog2()) << 52));
        let mask = cpu.splat((1 << bits) - 1);
        let mut carries = [cpu.splat(BIAS >> bits); 2];
        let (mut word, mut filled, mut written) = (Point::<C, N>::zeroed(), 0, 0);
        for index in 0..points.len() / N {
            let mut group = self.transposed(&points.as_chunks().0[index]);
            self.top_layers(Inverse, &mut group);
            let group = self.transposed(&group);
            unrolled!(ROW in 0..N, {
                let mut digits = Point::<C, N>::zeroed();
                unrolled!(PART in 0..2, {
                    let coefficient = cpu.add_nearest(rounder, group[ROW][PART], over_leaves);
                    let sum = cpu.add_words(coefficient, carries[PART]);
                    (digits[PART], carries[PART]) = (cpu.and(sum, mask), cpu.shift_right(sum, bits));
                    word[PART] = cpu.xor(word[PART], cpu.shift_left(digits[PART], filled));
                });
                filled += bits;
                if filled >= 64 {
                    points[written] = word;
                    (filled, written) = (filled - 64, written + 1);
                    word = [
                        cpu.shift_right(digits[0], bits - filled),
                        cpu.shift_right(digits[1], bits - filled),
                    ];
                }
            });
        }
        points[written] = word;
        let segment_len = points.len() / 8 * bits;
        self.store_segments(cast_slice_mut(limbs), segment_len, points);

        let mut overflow = 0;
        for (segment, &carry) in cast_slice::<_, u64>(&carries).iter().enumerate() {
            let (carry, end) = (
                carry.wrapping_sub(BIAS >> bits) as i64,
                (segment + 1) * segment_len,
            );
            if let Some(above) = limbs.get_mut(end / 8..) {
                overflow += add_signed(above, i128::from(carry) << (8 * (end % 8))) as i64;
            }
        }
        overflow
    }

    /// Copies the words in each lane to its segment, as far as `bytes` reaches.
    #[inline(always)]
    fn store_segments(self, bytes: &mut [u8], segment_len: usize, words: &[Point<C, N>]) {
        let last = (segment_len - 1) / (8 * N);
        // The last vector of a segment runs over into the next, and so is stored first.
        for step in 0..last + 1 {
            let index = step.checked_sub(1).unwrap_or(last);
            let group = self.transposed(&words.as_chunks().0[index]);
            unrolled!(PART in 0..2, {
                unrolled!(ROW in 0..N, {
                    let start = (PART * N + ROW) * segment_len + 8 * N * index;
                    if start + 8 * N <= bytes.len() {
                        bytes[start..][..8 * N].copy_from_slice(bytes_of(&group[ROW][PART]));
                    } else if start < bytes.len() {
                        let (vector, len) = (group[ROW][PART], bytes.len() - start);
                        bytes[start..].copy_from_slice(&bytes_of(&vector)[..len]);
                    }
                });
            });
        }
    }

    #[inline(always)]
    pub(super) fn transposed(self, points: &[Point<C, N>; N]) -> [Point<C, N>; N] {
        let mut out = *points;
        unrolled!(PART in 0..2, {
            let mut rows = [C::Vector::zeroed(); N];
            unrolled!(ROW in 0..N, { rows[ROW] = points[ROW][PART] });
            let columns = self.0.transpose(rows);
            unrolled!(ROW in 0..N, { out[ROW][PART] = columns[ROW] });
        });
        out
    }
}
