//! The signatures of modular products.
//!
//! Each routine panics if the lengths are not as stated.

/// Montgomery's arithmetic on 64-bit limbs.
pub trait MontgomeryRoutines: Sync {
    /// Montgomery's reduction: `out = product / B^n mod modulus`, for an odd modulus of n limbs,
    /// `product < modulus·B^n` and `inverse = −1/modulus mod B`. Overwrites `product`.
    fn montgomery_reduce(
        &self,
        out: &mut [u64],
        product: &mut [u64],
        modulus: &[u64],
        inverse: u64,
    );

    /// `a = a·b / B^n mod modulus` for reduced operands of n ≤ [`REGISTER_LIMBS`](crate::REGISTER_LIMBS) limbs.
    fn montgomery_mul(&self, a: &mut [u64], b: &[u64], modulus: &[u64], inverse: u64);

    /// [`montgomery_mul`](Self::montgomery_mul) of `a` with itself.
    fn montgomery_square(&self, a: &mut [u64], modulus: &[u64], inverse: u64);
}

/// Products in a ring whose elements are slices of [`width`](Self::width) words.
pub trait Multiplier {
    /// The words in an element.
    fn width(&self) -> usize;

    /// The words of scratch space that a product needs. Fastest when aligned to a cache line.
    fn scratch_len(&self) -> usize;

    /// `a = a·b`.
    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]);

    /// `a = a²`.
    fn square(&self, a: &mut [u64], scratch: &mut [u64]);
}

/// Montgomery products `a·b / R` on elements that hold one 52-bit digit per word.
///
/// Elements are not fully reduced: they stay below 64 times the modulus.
pub trait VectorMontgomery: Multiplier + Send + Sync {
    /// log₂ R.
    fn radix_bits(&self) -> u64;

    /// Writes a reduced number as an element.
    fn unpack(&self, element: &mut [u64], limbs: &[u64]);

    /// Writes an element as limbs, one more than the modulus has.
    fn pack(&self, limbs: &mut [u64], element: &[u64]);
}
