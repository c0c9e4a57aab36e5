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

/// Montgomery products `a·b / R` on elements that hold one digit per word, and are not reduced.
pub trait VectorMontgomery: Multiplier + Send + Sync {
    /// `a = a + b`, where `None` stands for `a` itself. Each is a product or a reduced number, and
    /// the sum may be a factor.
    fn add(&self, a: &mut [u64], b: Option<&[u64]>);

    /// log₂ R.
    fn radix_bits(&self) -> u64;

    /// Writes a reduced number as an element.
    fn unpack(&self, element: &mut [u64], limbs: &[u64]);

    /// Writes a number that is congruent to an element, in one limb more than the modulus has.
    fn pack(&self, limbs: &mut [u64], element: &[u64]);
}

/// How the lanes take modular powers of some size.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct PowerLanes {
    /// How many powers they take at a time.
    pub count: usize,
    /// With fewer than this, one power after another is faster.
    pub min_count: usize,
    /// Shorter exponents do not repay preparing the lanes.
    pub min_exponent_bits: u64,
    /// The digits in a number.
    pub(crate) digits: usize,
    /// log₂ R.
    pub radix_bits: u64,
}

/// A modular power for one lane.
pub struct LanePower<'a> {
    /// Odd, above 1, and with no leading zero.
    pub modulus: &'a [u64],
    /// Not zero, and with no leading zero.
    pub exponent: &'a [u64],
    /// Reduced, and with no leading zero.
    pub base: &'a [u64],
    /// R² mod the modulus.
    pub radix_squared: &'a [u64],
    /// Receives a number that is congruent to the power, in one limb more than the modulus has.
    pub power: &'a mut [u64],
}

/// Modular arithmetic in vector lanes: the digits of one number, or one digit of several.
pub trait ModularVectors: Sync {
    /// Prepares an odd modulus above 1, of at most [`MAX_VECTOR_LIMBS`](crate::MAX_VECTOR_LIMBS)
    /// limbs with no leading zero. Costs some products.
    fn montgomery(&self, modulus: &[u64]) -> Box<dyn VectorMontgomery>;

    /// How many products in a row repay preparing a modulus of `len` limbs, unpacking and packing.
    fn min_products(&self, len: usize) -> u64;

    /// The lanes for moduli of `bits` bits, if they pay at that size.
    fn power_lanes(&self, bits: u64) -> Option<PowerLanes>;

    /// Computes powers whose moduli all have these `lanes`, fastest if every base is 2. Tells
    /// `poll` of its work, in limb products, as it goes.
    fn pow(&self, lanes: PowerLanes, powers: &mut [LanePower], poll: fn(u64));
}
