//! The signed [`Integer`]: its representation, sign and order. Each sibling adds one family of
//! methods.

/// Invokes `$macro!(type)` for every primitive integer.
macro_rules! for_primitives {
    ($macro:ident) => {
        for_primitives!($macro: u8 u16 u32 u64 u128 usize i8 i16 i32 i64 i128 isize);
    };
    ($macro:ident: $($primitive:ty)*) => {
        $($macro!($primitive);)*
    };
}

mod arithmetic;
mod bits;
mod bytes;
mod convert;
mod division;
mod float;
mod higher_root;
mod operators;
mod power;
mod product;
mod root;
mod square_root;

use std::cmp::Ordering;
use std::hash::{Hash, Hasher};

use kuttaka_kernels::word::{join, split};
use kuttaka_kernels::{Buffer, limbs};

pub(crate) use arithmetic::join_balanced;
pub use convert::OutOfRange;

/// A signed integer of any size.
///
/// Magnitudes below 2^128 are stored inline and never allocate. The operators take owned, borrowed
/// and primitive operands and mean what they mean for Rust's primitives: `/` and `%` truncate and
/// panic on a zero divisor, `>>` floors, and `& | ^ !` act on an endless two's complement. Sums,
/// shifts and bit operations cost O(n), and products and quotients O(M(n)).
///
/// A shift by a negative count panics. A result too large for memory ends the process, as it does
/// for a `Vec`, unless it is computed under [`Control::run`](crate::control::Control::run). So check
/// a count or an exponent from outside before `<<` or [`pow`](Self::pow).
///
/// # Examples
/// ```
/// # use kuttaka::Integer;
/// let a: Integer = "340282366920938463463374607431768211457".parse()?;
/// let b = &a * &a - 1u32;
/// assert_eq!(&b >> 129, (Integer::ONE << 127) + 1);
/// assert_eq!(format!("{:#x}", b % 1000), "0x350");
///
/// assert!(Integer::default().is_zero());
/// assert!(!Integer::from(-1).is_one());
/// assert!(Integer::from(-7).is_negative());
/// assert!(!Integer::ZERO.is_positive());
/// assert!(Integer::ZERO.is_even());
/// assert!(Integer::from(-7).is_odd());
/// # Ok::<(), kuttaka::ParseIntegerError>(())
/// ```
#[derive(Clone, Default)]
pub struct Integer {
    sign: Sign,
    magnitude: Magnitude,
}

/// A whole word, because padding would be copied in odd pieces, which stalls the loads that follow.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
#[repr(u64)]
enum Sign {
    /// Zero has this one.
    #[default]
    Plus,
    Minus,
}

impl Sign {
    #[inline(always)]
    const fn of(negative: bool) -> Self {
        if negative { Self::Minus } else { Self::Plus }
    }

    /// The sign of a product that is not zero.
    #[inline(always)]
    fn times(self, other: Self) -> Self {
        Self::of(self != other)
    }
}

#[derive(Clone)]
enum Magnitude {
    Inline([u64; 2]),
    /// Three limbs or more, the last of them not zero.
    Heap(Buffer),
}

impl Default for Magnitude {
    fn default() -> Self {
        Self::Inline([0; 2])
    }
}

impl Integer {
    /// 0.
    pub const ZERO: Self = Self::from_u128(false, 0);
    /// 1.
    pub const ONE: Self = Self::from_u128(false, 1);

    #[inline]
    pub(crate) const fn from_u128(negative: bool, magnitude: u128) -> Self {
        Self {
            sign: Sign::of(negative && magnitude != 0),
            magnitude: Magnitude::Inline(split(magnitude)),
        }
    }

    /// Takes over `buffer`, which may have leading zeros.
    #[inline(always)]
    pub(crate) fn from_buffer(negative: bool, mut buffer: Buffer) -> Self {
        // One leading zero is as common as none, so it must not cost a branch.
        let mut len = buffer.len() - usize::from(buffer.last() == Some(&0));
        // A short result must not pin the memory of a long operand.
        let stays = |len| len > 2 && 8 * len >= buffer.capacity();
        if !stays(len) || buffer[len - 1] == 0 {
            len = limbs::trimmed(&buffer).len();
            if !stays(len) {
                return Self::from_limbs(&buffer[..len]).with_sign(negative);
            }
        }
        buffer.truncate(len);
        Self {
            sign: Sign::of(negative),
            magnitude: Magnitude::Heap(buffer),
        }
    }

    /// The non-negative integer with these 64-bit limbs, least significant first. Costs O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from_limbs(&[5, 1, 0]), (1u128 << 64) + 5);
    /// ```
    #[must_use]
    pub fn from_limbs(limbs: &[u64]) -> Self {
        let magnitude = match *limbs::trimmed(limbs) {
            [] => Magnitude::Inline([0, 0]),
            [low] => Magnitude::Inline([low, 0]),
            [low, high] => Magnitude::Inline([low, high]),
            ref long => Magnitude::Heap(long.into()),
        };
        Self {
            sign: Sign::Plus,
            magnitude,
        }
    }

    /// The 64-bit limbs of the magnitude, least significant first and with no leading zero.
    ///
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(-5).limbs(), [5]);
    /// assert!(Integer::ZERO.limbs().is_empty());
    /// ```
    #[inline]
    #[must_use]
    pub fn limbs(&self) -> &[u64] {
        match &self.magnitude {
            Magnitude::Inline(words @ [low, high]) => {
                &words[..usize::from(low | high != 0) + usize::from(*high != 0)]
            }
            Magnitude::Heap(buffer) => buffer,
        }
    }

    /// The magnitude, if it is stored inline.
    #[inline]
    pub(crate) fn small(&self) -> Option<u128> {
        match self.magnitude {
            Magnitude::Inline([low, high]) => Some(join(low, high)),
            Magnitude::Heap(_) => None,
        }
    }

    /// The same magnitude with the given sign.
    #[inline]
    pub(crate) fn with_sign(mut self, negative: bool) -> Self {
        self.sign = Sign::of(negative && !self.is_zero());
        self
    }

    /// Whether this is 0.
    #[inline]
    #[must_use]
    pub fn is_zero(&self) -> bool {
        self.small() == Some(0)
    }

    /// Whether this is 1.
    #[inline]
    #[must_use]
    pub fn is_one(&self) -> bool {
        self.small() == Some(1) && !self.is_negative()
    }

    /// Whether this is less than 0.
    #[inline]
    #[must_use]
    pub fn is_negative(&self) -> bool {
        self.sign == Sign::Minus
    }

    /// Whether this is greater than 0.
    #[inline]
    #[must_use]
    pub fn is_positive(&self) -> bool {
        !self.is_negative() && !self.is_zero()
    }

    /// Whether 2 divides this.
    #[inline]
    #[must_use]
    pub fn is_even(&self) -> bool {
        !self.is_odd()
    }

    /// Whether 2 does not divide this.
    #[inline]
    #[must_use]
    pub fn is_odd(&self) -> bool {
        self.low_limb() % 2 == 1
    }

    /// The magnitude modulo 2^64.
    #[inline]
    pub(crate) fn low_limb(&self) -> u64 {
        match &self.magnitude {
            Magnitude::Inline([low, _]) => *low,
            Magnitude::Heap(buffer) => buffer[0],
        }
    }

    /// The sign, as −1, 0 or 1.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-7).signum(), -1);
    /// ```
    #[inline]
    #[must_use]
    pub fn signum(&self) -> i8 {
        if self.is_negative() {
            -1
        } else {
            (!self.is_zero()).into()
        }
    }

    /// The absolute value. Costs a copy.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(i64::MIN).abs(), 1u64 << 63);
    /// ```
    #[inline]
    #[must_use]
    pub fn abs(&self) -> Self {
        Self {
            sign: Sign::Plus,
            magnitude: self.magnitude.clone(),
        }
    }

    /// Compares absolute values. Costs at most O(n).
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert!(Integer::from(-7).cmp_abs(&Integer::from(5)).is_gt());
    /// ```
    #[inline]
    #[must_use]
    pub fn cmp_abs(&self, other: &Self) -> Ordering {
        match (self.small(), other.small()) {
            (Some(a), Some(b)) => a.cmp(&b),
            _ => limbs::compare(self.limbs(), other.limbs()),
        }
    }
}

impl PartialEq for Integer {
    #[inline]
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Integer {}

impl PartialOrd for Integer {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self.is_negative(), other.is_negative()) {
            (false, false) => self.cmp_abs(other),
            (true, true) => other.cmp_abs(self),
            (ours, theirs) => theirs.cmp(&ours),
        }
    }
}

impl Hash for Integer {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (self.is_negative(), self.limbs()).hash(state);
    }
}
