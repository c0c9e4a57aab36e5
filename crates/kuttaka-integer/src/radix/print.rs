//! Integers to text.

use kuttaka_kernels::word::decimal;
use kuttaka_kernels::{Buffer, Kernels, limbs, memory};

use super::powers::Powers;
use super::{LOG_SCALE, Radix, chunks, digits};
use crate::Integer;
use crate::control::checkpoint_in_loop;

/// The most digits in a chunk of a radix that is not a power of two: 3^40 < 2^64.
const MAX_CHUNK_DIGITS: usize = 40;

impl Integer {
    /// The digits in `radix`, in lower case, after a `-` if negative.
    ///
    /// Costs O(n) if `radix` is a power of two, and otherwise O(M(n) log n).
    ///
    /// # Panics
    /// Unless `radix` is from 2 to 36.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-1295).to_string_radix(36), "-zz");
    /// ```
    #[must_use]
    pub fn to_string_radix(&self, radix: u32) -> String {
        let mut text = Vec::new();
        self.append_digits(&mut text, radix);
        String::from_utf8(text).expect("digits are ASCII")
    }

    /// Appends [`to_string_radix`](Self::to_string_radix) to `out` as ASCII. The cost is the same,
    /// less an allocation, which makes this the fastest way to write many numbers.
    ///
    /// # Panics
    /// Unless `radix` is from 2 to 36.
    ///
    /// # Examples
    /// ```
    /// let mut line = b"n = ".to_vec();
    /// kuttaka::Integer::from(-574).append_digits(&mut line, 10);
    /// assert_eq!(line, b"n = -574");
    /// ```
    #[inline]
    pub fn append_digits(&self, out: &mut Vec<u8>, radix: u32) {
        if self.is_negative() {
            out.push(b'-');
        }
        match self.small().map(u64::try_from) {
            Some(Ok(word)) if radix == 10 => decimal::append(out, word),
            _ => self.append_magnitude(out, radix),
        }
    }

    fn append_magnitude(&self, out: &mut Vec<u8>, radix: u32) {
        let radix = Radix::of(radix);
        let limbs = self.limbs();
        if let Some(digit_bits) = radix.digit_bits() {
            append_bit_groups(out, limbs, digit_bits);
        } else if limbs.len() < 2 && self.low_limb() < radix.chunk.divisor() {
            append_chunks(out, &[self.low_limb()], &radix);
        } else if limbs.len() <= 2 {
            // A chunk has at least 58 bits, so three of them hold two limbs.
            let mut words = [0; 3];
            limbs::copy_padded(&mut words, limbs);
            append_number(out, &mut words, &radix);
        } else {
            let len = (LOG_SCALE * self.bit_length()).div_ceil(radix.scaled_chunk_bits);
            append_number(out, &mut Buffer::padded(limbs, len as usize), &radix);
        }
    }
}

#[inline]
fn append_number(out: &mut Vec<u8>, words: &mut [u64], radix: &Radix) {
    chunks::split(&Powers::new(Kernels::active(), radix, words.len()), words);
    append_chunks(out, limbs::trimmed(words), radix);
}

#[inline]
fn append_chunks(out: &mut Vec<u8>, chunks: &[u64], radix: &Radix) {
    let (&top, rest) = chunks.split_last().expect("even zero has a chunk");
    let width = radix.chunk_digits;
    memory::require(chunks.len() * width);
    out.reserve(chunks.len() * width);
    if radix.radix == 10 {
        decimal::append(out, top);
    } else {
        let head = &mut [0; MAX_CHUNK_DIGITS][..width];
        digits::write_chunk(head, top, radix);
        out.extend_from_slice(&head[width - 1 - top.max(1).ilog(radix.radix) as usize..]);
    }
    let start = out.len();
    out.resize(start + rest.len() * width, 0);
    let slots = out[start..].chunks_exact_mut(width);
    for (index, (slot, &chunk)) in (0..).zip(slots.zip(rest.iter().rev())) {
        checkpoint_in_loop(index);
        digits::write_chunk(slot, chunk, radix);
    }
}

fn append_bit_groups(out: &mut Vec<u8>, limbs: &[u64], digit_bits: u64) {
    let start = out.len();
    let len = limbs::bit_length(limbs).div_ceil(digit_bits).max(1) as usize;
    memory::require(len);
    out.resize(start + len, 0);
    let group_digits = 64 / digit_bits;
    for (index, group) in (0..).zip(out[start..].rchunks_mut(group_digits as usize)) {
        checkpoint_in_loop(index);
        let mut word = limbs::bits_at(limbs, index * group_digits * digit_bits);
        for slot in group.iter_mut().rev() {
            *slot = digits::symbol(word & ((1 << digit_bits) - 1));
            word >>= digit_bits;
        }
    }
}
