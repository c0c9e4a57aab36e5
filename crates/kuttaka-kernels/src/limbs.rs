//! Small operations on limb slices, and sums of operands that differ in length.

use std::cmp::Ordering;

use crate::Kernels;

/// `limbs` without its leading zeros.
#[inline]
pub fn trimmed(mut limbs: &[u64]) -> &[u64] {
    while let [rest @ .., 0] = limbs {
        limbs = rest;
    }
    limbs
}

/// The position of the highest set bit plus one, for a number with no leading zero limb.
#[inline]
pub fn bit_length(limbs: &[u64]) -> u64 {
    limbs.last().map_or(0, |top| {
        64 * limbs.len() as u64 - u64::from(top.leading_zeros())
    })
}

/// The 64 bits from bit `start` up, reading zeros past the end.
#[inline]
pub fn bits_at(limbs: &[u64], start: u64) -> u64 {
    let first = usize::try_from(start / 64).unwrap_or(limbs.len());
    let limb = |index| limbs.get(index).map_or(0, |&x| x);
    (crate::word::join(limb(first), limb(first.saturating_add(1))) >> (start % 64)) as u64
}

/// Compares numbers that have the same length or no leading zeros.
#[inline]
pub fn compare(a: &[u64], b: &[u64]) -> Ordering {
    a.len()
        .cmp(&b.len())
        .then_with(|| a.iter().rev().cmp(b.iter().rev()))
}

/// Whether `a < b`, for numbers of one length. It does not branch on the answer.
#[inline]
pub fn is_less(a: &[u64], b: &[u64]) -> bool {
    let mut pairs = a.iter().zip(b).rev();
    pairs.find(|(a, b)| a != b).is_some_and(|(a, b)| a < b)
}

/// Copies `limbs` to the start of `out`, and zeroes the rest.
#[inline]
pub fn copy_padded(out: &mut [u64], limbs: &[u64]) {
    let (low, high) = out.split_at_mut(limbs.len());
    low.copy_from_slice(limbs);
    if !high.is_empty() {
        high.fill(0);
    }
}

/// `a += word`. Returns whether anything was carried out.
#[inline]
pub fn add_word(a: &mut [u64], mut word: u64) -> bool {
    for limb in a {
        let carry;
        (*limb, carry) = limb.overflowing_add(word);
        if !carry {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// `a −= word`. Returns whether anything was borrowed.
#[inline]
pub fn sub_word(a: &mut [u64], mut word: u64) -> bool {
    for limb in a {
        let borrow;
        (*limb, borrow) = limb.overflowing_sub(word);
        if !borrow {
            return false;
        }
        word = 1;
    }
    word != 0
}

/// `a += addend`, for `|addend| < 2^126`. Returns the signed carry.
pub fn add_signed(a: &mut [u64], mut addend: i128) -> i128 {
    for limb in a {
        if addend == 0 {
            break;
        }
        let sum = addend + i128::from(*limb);
        (*limb, addend) = (sum as u64, sum >> 64);
    }
    addend
}

/// `out = !a`, of one length.
#[inline(always)]
pub(crate) fn complement(out: &mut [u64], a: &[u64]) {
    out.iter_mut().zip(a).for_each(|(out, a)| *out = !a);
}

/// `a = −a` modulo `B^a.len()`.
pub fn negate(a: &mut [u64]) {
    a.iter_mut().for_each(|limb| *limb = !*limb);
    add_word(a, 1);
}

/// How many of `words` come before the start of a cache line: at most seven.
#[inline]
pub fn before_cache_line(words: &[u64]) -> usize {
    words.as_ptr().addr().wrapping_neg() % 64 / 8
}

/// The part of `words` that starts on a cache line.
#[inline]
pub fn cache_aligned(words: &mut [u64]) -> &mut [u64] {
    let skipped = before_cache_line(words);
    &mut words[skipped..]
}

impl Kernels {
    /// `sum = longer + shorter`, where `sum` is as long as `longer`. Returns the carry.
    #[inline]
    pub fn add(&self, sum: &mut [u64], longer: &[u64], shorter: &[u64]) -> bool {
        assert!(sum.len() == longer.len());
        let (low, high) = sum.split_at_mut(shorter.len());
        let carry = self.scalar.add(low, &longer[..shorter.len()], shorter);
        if high.is_empty() {
            return carry;
        }
        high.copy_from_slice(&longer[shorter.len()..]);
        add_word(high, carry.into())
    }

    /// `longer += shorter`. Returns the carry.
    #[inline]
    pub fn add_assign(&self, longer: &mut [u64], shorter: &[u64]) -> bool {
        let (low, high) = longer.split_at_mut(shorter.len());
        add_word(high, self.scalar.add_assign(low, shorter).into())
    }

    /// `difference = longer − shorter`, where `difference` is as long as `longer`. Returns the
    /// borrow.
    #[inline]
    pub fn sub(&self, difference: &mut [u64], longer: &[u64], shorter: &[u64]) -> bool {
        assert!(difference.len() == longer.len());
        let (low, high) = difference.split_at_mut(shorter.len());
        let borrow = self.scalar.sub(low, &longer[..shorter.len()], shorter);
        if high.is_empty() {
            return borrow;
        }
        high.copy_from_slice(&longer[shorter.len()..]);
        sub_word(high, borrow.into())
    }

    /// `longer −= shorter`. Returns the borrow.
    #[inline]
    pub fn sub_assign(&self, longer: &mut [u64], shorter: &[u64]) -> bool {
        let (low, high) = longer.split_at_mut(shorter.len());
        sub_word(high, self.scalar.sub_assign(low, shorter).into())
    }
}
