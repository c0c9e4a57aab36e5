//! Between limbs and chunks, in place: k chunks never need more than k limbs.
//!
//! Short numbers go a chunk at a time. Long ones are cut at a power of the chunk, which turns the
//! work into a few large divisions or products.

use kuttaka_kernels::limbs;
use kuttaka_kernels::word::Reciprocal;

use super::DECIMAL;
use super::powers::Powers;
use crate::control::pool;

/// A cut needs a power of two limbs or more.
const MIN_CUT_CHUNKS: usize = 3;

/// Replaces a number below chunk^`words.len()` with its chunks, lowest first.
pub(super) fn split(powers: &Powers, words: &mut [u64]) {
    let kernels = powers.kernels;
    if words.len() < kernels.thresholds.recursive_print.max(MIN_CUT_CHUNKS) {
        // A constant divisor needs no shifts.
        return match powers.radix.radix {
            10 => split_by_words(&DECIMAL.chunk, words),
            _ => split_by_words(&powers.radix.chunk, words),
        };
    }
    let (low_len, power) = powers.cut(words.len());
    let divisor = power.divisor(kernels);
    let numerator = limbs::trimmed(&words[power.zero_limbs..]);
    if numerator.len() >= divisor.len() {
        let (quotient, remainder) = divisor.div_rem(kernels, numerator);
        limbs::copy_padded(&mut words[power.zero_limbs..low_len], &remainder);
        limbs::copy_padded(&mut words[low_len..], limbs::trimmed(&quotient));
    }
    let is_long = words.len() >= kernels.thresholds.threads;
    let (low, high) = words.split_at_mut(low_len);
    pool::join(is_long, || split(powers, low), || split(powers, high));
}

/// Each division leaves its remainder in the lowest word and its quotient in those above.
#[inline(always)]
fn split_by_words(chunk: &Reciprocal, mut words: &mut [u64]) {
    while let [.., _, top] = *words {
        // The top word is below the chunk, since the number is below chunk^len <= chunk·B^(len−1).
        let mut remainder = top;
        for index in (1..words.len()).rev() {
            (words[index], remainder) = chunk.div_rem_wide(words[index - 1], remainder);
        }
        words[0] = remainder;
        words = &mut words[1..];
    }
}

/// Replaces chunks, lowest first, with the limbs of their number.
pub(super) fn join(powers: &Powers, words: &mut [u64]) {
    let kernels = powers.kernels;
    if words.len() < kernels.thresholds.recursive_parse.max(MIN_CUT_CHUNKS) {
        return join_by_words(powers, words);
    }
    let (low_len, power) = powers.cut(words.len());
    let is_long = words.len() >= kernels.thresholds.threads;
    let (low, high) = words.split_at_mut(low_len);
    pool::join(is_long, || join(powers, low), || join(powers, high));
    let high_limbs = limbs::trimmed(high);
    if !high_limbs.is_empty() {
        let product = power.times(kernels, high_limbs);
        high.fill(0);
        kernels.add_assign(&mut words[power.zero_limbs..], &product);
    }
}

/// Horner's rule. With the chunks reversed, the number grows into the place of those it has used.
fn join_by_words(powers: &Powers, words: &mut [u64]) {
    let chunk = powers.radix.chunk.divisor();
    words.reverse();
    for len in 1..words.len() {
        let (number, rest) = words.split_at_mut(len);
        rest[0] = powers.kernels.scalar.scale(number, chunk, rest[0]);
    }
}
