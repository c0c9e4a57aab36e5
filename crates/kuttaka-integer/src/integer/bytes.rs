//! Conversion to and from bytes: the magnitude alone, or two's complement.

use kuttaka_kernels::Buffer;

use super::Integer;

impl Integer {
    /// The non-negative integer with these bytes, least significant first. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from_bytes_le(&[0x01, 0xff]), 0xff01);
    /// ```
    #[must_use]
    pub fn from_bytes_le(bytes: &[u8]) -> Self {
        let (words, rest) = bytes.as_chunks();
        let top = (rest.iter().rev()).fold(0, |limb, &byte| limb << 8 | u64::from(byte));
        Self::from_words(words.iter().map(|&word| u64::from_le_bytes(word)), top)
    }

    /// The non-negative integer with these bytes, most significant first. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from_bytes_be(&[0xff, 0x01]), 0xff01);
    /// ```
    #[must_use]
    pub fn from_bytes_be(bytes: &[u8]) -> Self {
        let (rest, words) = bytes.as_rchunks();
        let top = (rest.iter()).fold(0, |limb, &byte| limb << 8 | u64::from(byte));
        Self::from_words(
            words.iter().rev().map(|&word| u64::from_be_bytes(word)),
            top,
        )
    }

    /// Reads two's complement, least significant byte first. No bytes mean 0. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from_signed_bytes_le(&[0x01, 0xff]), -255);
    /// ```
    #[must_use]
    pub fn from_signed_bytes_le(bytes: &[u8]) -> Self {
        Self::from_bytes_le(bytes).signed_at(bytes.len())
    }

    /// Reads two's complement, most significant byte first. No bytes mean 0. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from_signed_bytes_be(&[0xff, 0x01]), -255);
    /// ```
    #[must_use]
    pub fn from_signed_bytes_be(bytes: &[u8]) -> Self {
        Self::from_bytes_be(bytes).signed_at(bytes.len())
    }

    /// The bytes of the magnitude, least significant first. The sign is left out, and 0 has no
    /// bytes. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(-0xff01).to_bytes_le(), [0x01, 0xff]);
    /// ```
    #[must_use]
    pub fn to_bytes_le(&self) -> Vec<u8> {
        // One more, for the sign that `to_signed_bytes_le` may add.
        let mut bytes = Vec::with_capacity(8 * self.limbs().len() + 1);
        bytes.extend(self.limbs().iter().flat_map(|limb| limb.to_le_bytes()));
        bytes.truncate(self.bit_length().div_ceil(8) as usize);
        bytes
    }

    /// [`to_bytes_le`](Self::to_bytes_le), most significant first. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(0xff01).to_bytes_be(), [0xff, 0x01]);
    /// ```
    #[must_use]
    pub fn to_bytes_be(&self) -> Vec<u8> {
        let mut bytes = self.to_bytes_le();
        bytes.reverse();
        bytes
    }

    /// The shortest two's complement, least significant byte first. 0 has no bytes. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(-128).to_signed_bytes_le(), [0x80]);
    /// assert_eq!(Integer::from(128).to_signed_bytes_le(), [0x80, 0x00]);
    /// ```
    #[must_use]
    pub fn to_signed_bytes_le(&self) -> Vec<u8> {
        let negative = self.is_negative();
        let mut bytes = self.to_bytes_le();
        if negative {
            // Negation keeps the low zeros, negates the next byte and flips all the others.
            let mut rest = bytes.iter_mut().skip_while(|byte| **byte == 0);
            if let Some(lowest) = rest.next() {
                *lowest = lowest.wrapping_neg();
            }
            rest.for_each(|byte| *byte = !*byte);
        }
        if bytes.last().is_some_and(|top| (*top >= 0x80) != negative) {
            bytes.push(if negative { 0xff } else { 0 });
        }
        bytes
    }

    /// [`to_signed_bytes_le`](Self::to_signed_bytes_le), most significant first. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(-129).to_signed_bytes_be(), [0xff, 0x7f]);
    /// ```
    #[must_use]
    pub fn to_signed_bytes_be(&self) -> Vec<u8> {
        let mut bytes = self.to_signed_bytes_le();
        bytes.reverse();
        bytes
    }

    /// The non-negative integer whose limbs are `lower` and then `top`.
    pub(crate) fn from_words(lower: impl ExactSizeIterator<Item = u64>, top: u64) -> Self {
        let len = lower.len();
        let fill = |limbs: &mut [u64]| {
            (limbs.iter_mut().zip(lower)).for_each(|(limb, word)| *limb = word);
            limbs[len] = top;
        };
        if len <= 2 {
            let mut limbs = [0; 3];
            fill(&mut limbs);
            return Self::from_limbs(&limbs);
        }
        let mut buffer = Buffer::padded(&[], len + 1);
        fill(&mut buffer);
        Self::from_buffer(false, buffer)
    }

    /// Gives the top bit of a number of `len` bytes its negative weight.
    fn signed_at(self, len: usize) -> Self {
        let bits = 8 * len as u64;
        if bits > 0 && self.bit(bits - 1) {
            self - (Self::ONE << bits)
        } else {
            self
        }
    }
}
