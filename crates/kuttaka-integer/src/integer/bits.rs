//! Shifts and bit operations. A negative number acts as its endless two's complement.

use kuttaka_kernels::{Buffer, Kernels, limbs};

use super::{Integer, Magnitude, Sign};

impl Integer {
    /// The number of bits in the magnitude; 0 for zero.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-256).bit_length(), 9);
    /// ```
    #[inline]
    #[must_use]
    pub fn bit_length(&self) -> u64 {
        limbs::bit_length(self.limbs())
    }

    /// The exponent of the largest power of two that divides this, or `None` for zero. Costs one
    /// step per zero limb.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-40).trailing_zeros(), Some(3));
    /// ```
    #[inline]
    #[must_use]
    pub fn trailing_zeros(&self) -> Option<u64> {
        let limbs = self.limbs();
        let index = limbs.iter().position(|&limb| limb != 0)?;
        Some(64 * index as u64 + u64::from(limbs[index].trailing_zeros()))
    }

    /// The number of one bits, or `None` for a negative number, which has endlessly many. Costs
    /// O(n).
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(0b1011).count_ones(), Some(3));
    /// ```
    #[must_use]
    pub fn count_ones(&self) -> Option<u64> {
        (!self.is_negative()).then(|| {
            self.limbs()
                .iter()
                .map(|limb| u64::from(limb.count_ones()))
                .sum()
        })
    }

    /// Bit `index` of the two's complement. Costs O(1), and for a negative number one step per
    /// trailing zero limb.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert!(Integer::from(4).bit(2));
    /// assert!(Integer::from(-4).bit(1000));
    /// ```
    #[inline]
    #[must_use]
    pub fn bit(&self, index: u64) -> bool {
        // Negation flips the bits above the lowest one.
        let flipped = self.is_negative() && self.trailing_zeros() < Some(index);
        (limbs::bits_at(self.limbs(), index) & 1 == 1) != flipped
    }

    /// Sets or clears bit `index` of the two's complement. Costs amortised O(1) where a positive
    /// number keeps its length or gains a limb, and otherwise time linear in the longer of the
    /// number and the result.
    ///
    /// # Examples
    /// ```
    /// let mut n = kuttaka::Integer::from(5);
    /// n.set_bit(1, true);
    /// assert_eq!(n, 7);
    /// ```
    pub fn set_bit(&mut self, index: u64, value: bool) {
        if self.bit(index) == value {
            return;
        }
        let (place, mask) = (index / 64, 1 << (index % 64));
        let len = self.limbs().len() as u64;
        match (&mut self.magnitude, self.sign) {
            (Magnitude::Heap(limbs), Sign::Plus) if place == len => limbs.push(mask),
            // The top limb must not become zero.
            (Magnitude::Heap(limbs), Sign::Plus)
                if place + 1 < len || place < len && limbs[place as usize] != mask =>
            {
                limbs[place as usize] ^= mask;
            }
            _ if value => *self += Self::ONE << index,
            _ => *self -= Self::ONE << index,
        }
    }

    /// The magnitude modulo 2^`count`.
    pub(crate) fn low_bits(&self, count: u64) -> Self {
        if count >= self.bit_length() {
            return self.abs();
        }
        let top = (count / 64) as usize;
        let mut low = Buffer::from(&self.limbs()[..=top]);
        low[top] &= (1 << (count % 64)) - 1;
        Self::from_buffer(false, low)
    }
}

pub(super) fn shift_left(a: &Integer, count: u64) -> Integer {
    match a.small() {
        Some(0) => return Integer::ZERO,
        Some(x) if count <= x.leading_zeros().into() => {
            return Integer::from_u128(a.is_negative(), x << count);
        }
        _ => {}
    }
    let limbs = a.limbs();
    let zeros =
        usize::try_from(count / 64).expect("the integer is too large for the address space");
    let mut shifted = Buffer::dirty(zeros + limbs.len() + 1);
    let (low, high) = shifted.split_at_mut(zeros);
    low.fill(0);
    high[limbs.len()] =
        Kernels::active()
            .scalar
            .shift_left(&mut high[..limbs.len()], limbs, (count % 64) as u32);
    Integer::from_buffer(a.is_negative(), shifted)
}

pub(super) fn shift_right(a: &Integer, count: u64) -> Integer {
    let truncated = if count >= a.bit_length() {
        Integer::ZERO
    } else if let Some(x) = a.small() {
        Integer::from_u128(a.is_negative(), x >> count)
    } else {
        let kept = &a.limbs()[(count / 64) as usize..];
        let mut shifted = Buffer::dirty(kept.len());
        Kernels::active()
            .scalar
            .shift_right(&mut shifted, kept, (count % 64) as u32);
        Integer::from_buffer(a.is_negative(), shifted)
    };
    let inexact_below_zero = a.is_negative() && a.trailing_zeros() < Some(count);
    if inexact_below_zero {
        truncated - 1u8
    } else {
        truncated
    }
}

pub(super) fn and(a: &Integer, b: &Integer) -> Integer {
    // The result is no longer than a non-negative operand.
    let masks = [a, b].into_iter().filter(|x| !x.is_negative());
    let len = masks
        .map(|x| x.limbs().len())
        .min()
        .unwrap_or(longer_len(a, b));
    bitwise(a, b, len, |x, y| x & y)
}

pub(super) fn or(a: &Integer, b: &Integer) -> Integer {
    bitwise(a, b, longer_len(a, b), |x, y| x | y)
}

pub(super) fn xor(a: &Integer, b: &Integer) -> Integer {
    bitwise(a, b, longer_len(a, b), |x, y| x ^ y)
}

fn longer_len(a: &Integer, b: &Integer) -> usize {
    a.limbs().len().max(b.limbs().len())
}

/// Applies `op` limb by limb. The result must consist of sign bits from limb `len` up.
#[inline]
fn bitwise(a: &Integer, b: &Integer, len: usize, op: impl Fn(u64, u64) -> u64) -> Integer {
    let negative = op(a.is_negative().into(), b.is_negative().into()) == 1;
    let combined = twos_complement(a)
        .zip(twos_complement(b))
        .map(|(x, y)| op(x, y));
    let magnitude = negated_if(negative, combined);
    let fill = |limbs: &mut [u64]| {
        limbs
            .iter_mut()
            .zip(magnitude)
            .for_each(|(out, x)| *out = x)
    };
    // The extra limb is for −B^len.
    if len <= 2 {
        let mut limbs = [0; 3];
        fill(&mut limbs);
        return Integer::from_limbs(&limbs).with_sign(negative);
    }
    let mut limbs = Buffer::dirty(len + 1);
    fill(&mut limbs);
    Integer::from_buffer(negative, limbs)
}

fn twos_complement(a: &Integer) -> impl Iterator<Item = u64> {
    negated_if(
        a.is_negative(),
        a.limbs().iter().copied().chain(std::iter::repeat(0)),
    )
}

fn negated_if(negate: bool, limbs: impl Iterator<Item = u64>) -> impl Iterator<Item = u64> {
    let flip = if negate { u64::MAX } else { 0 };
    let mut carry = negate;
    limbs.map(move |mut limb| {
        (limb, carry) = (limb ^ flip).overflowing_add(carry.into());
        limb
    })
}
