//! The Euclidean algorithms: gcd, lcm, the extended gcd and the Kronecker symbol.

mod cofactors;
mod extended;
mod half;
mod kronecker;
mod lehmer;
mod matrix;

use std::borrow::Borrow;

use kuttaka_kernels::Kernels;
use kuttaka_kernels::word::{gcd_u64, gcd_u128};

pub(crate) use extended::gcd_and_cofactor;
pub use extended::{Bezout, xgcd};
pub use kronecker::kronecker;

use crate::Integer;
use crate::integer::join_balanced;

/// The operand types of [`gcd`] and [`lcm`]: every primitive integer, [`Integer`] and `&Integer`.
///
/// It is sealed: it cannot be implemented outside this crate.
pub trait GcdOperand: sealed::Algorithms<Self::Gcd, Self::Lcm> {
    /// The type of a gcd: the unsigned twin of a primitive, since gcd(`i64::MIN`, 0) is 2^63; or
    /// `Integer`.
    type Gcd;
    /// The type of an lcm: for a primitive, `Option` of its unsigned twin, which is `None` if the
    /// result does not fit; or `Integer`.
    type Lcm;
}

mod sealed {
    #[expect(unnameable_types, reason = "that is what seals it")]
    pub trait Algorithms<Gcd, Lcm>: Sized {
        fn gcd_of_pair(a: Self, b: Self) -> Gcd;
        fn lcm_of_pair(a: Self, b: Self) -> Lcm;
        fn gcd_of_set(values: impl Iterator<Item = Self>) -> Gcd;
        fn lcm_of_set(values: impl Iterator<Item = Self>) -> Lcm;
    }
}

/// The greatest common divisor, which is never negative; gcd(0, 0) = 0.
///
/// Words take Stein's binary algorithm, longer numbers Lehmer's, and the longest the half-gcd, in
/// O(M(n) log n).
///
/// # Examples
/// ```
/// # use kuttaka::{Integer, gcd};
/// assert_eq!(gcd(574u64, 252), 14);
/// assert_eq!(gcd(i64::MIN, 0), 1u64 << 63);
/// assert_eq!(gcd(&Integer::from(6).pow(99), &Integer::from(-1024)), 1024);
/// ```
#[inline]
#[must_use]
pub fn gcd<T: GcdOperand>(a: T, b: T) -> T::Gcd {
    T::gcd_of_pair(a, b)
}

/// The least common multiple, which is never negative, and 0 if either operand is.
///
/// Costs one gcd, one division and one product.
///
/// # Examples
/// ```
/// # use kuttaka::{Integer, lcm};
/// assert_eq!(lcm(4u8, 6), Some(12));
/// assert_eq!(lcm(16u8, 17), None);
/// assert_eq!(lcm(Integer::from(16), Integer::from(-17)), 272);
/// ```
#[inline]
#[must_use]
pub fn lcm<T: GcdOperand>(a: T, b: T) -> T::Lcm {
    T::lcm_of_pair(a, b)
}

/// The greatest common divisor of any number of values; 0 for none. Costs one gcd each.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::gcd_all([-12i32, 18, 30]), 6);
/// ```
#[must_use]
pub fn gcd_all<T: GcdOperand>(values: impl IntoIterator<Item = T>) -> T::Gcd {
    T::gcd_of_set(values.into_iter())
}

/// The least common multiple of any number of values; 1 for none.
///
/// Costs one lcm each. Integers are joined as a balanced tree, so that few of those are long.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::lcm_all([4u32, 6, 10]), Some(60));
/// ```
#[must_use]
pub fn lcm_all<T: GcdOperand>(values: impl IntoIterator<Item = T>) -> T::Lcm {
    T::lcm_of_set(values.into_iter())
}

macro_rules! primitive_euclid {
    ($word_gcd:ident: $($primitive:ty => $unsigned:ty),*) => {$(
        impl GcdOperand for $primitive {
            type Gcd = $unsigned;
            type Lcm = Option<$unsigned>;
        }

        impl sealed::Algorithms<$unsigned, Option<$unsigned>> for $primitive {
            #[inline]
            fn gcd_of_pair(a: Self, b: Self) -> $unsigned {
                $word_gcd(a.abs_diff(0) as _, b.abs_diff(0) as _) as $unsigned
            }

            #[inline]
            fn lcm_of_pair(a: Self, b: Self) -> Option<$unsigned> {
                a.abs_diff(0).checked_div(gcd(a, b)).unwrap_or(0).checked_mul(b.abs_diff(0))
            }

            fn gcd_of_set(values: impl Iterator<Item = Self>) -> $unsigned {
                values.fold(0, |divisor, value| gcd(divisor, value.abs_diff(0)))
            }

            fn lcm_of_set(values: impl Iterator<Item = Self>) -> Option<$unsigned> {
                // A zero makes the result 0 even after an overflow.
                values.fold(Some(1), |multiple, value| match value {
                    0 => Some(0),
                    _ => lcm(multiple?, value.abs_diff(0)),
                })
            }
        }
    )*};
}
primitive_euclid!(gcd_u64: u8 => u8, u16 => u16, u32 => u32, u64 => u64, usize => usize);
primitive_euclid!(gcd_u64: i8 => u8, i16 => u16, i32 => u32, i64 => u64, isize => usize);
primitive_euclid!(gcd_u128: u128 => u128, i128 => u128);

macro_rules! integer_euclid {
    ($($operand:ty),*) => {$(
        impl GcdOperand for $operand {
            type Gcd = Integer;
            type Lcm = Integer;
        }

        impl sealed::Algorithms<Integer, Integer> for $operand {
            #[inline]
            fn gcd_of_pair(a: Self, b: Self) -> Integer {
                integer_gcd(a.borrow(), b.borrow())
            }

            fn lcm_of_pair(a: Self, b: Self) -> Integer {
                integer_lcm(a.borrow(), b.borrow())
            }

            fn gcd_of_set(values: impl Iterator<Item = Self>) -> Integer {
                values.fold(Integer::ZERO, |divisor, value| integer_gcd(&divisor, value.borrow()))
            }

            fn lcm_of_set(values: impl Iterator<Item = Self>) -> Integer {
                join_balanced(values.map(|value| value.abs()), |a, b| integer_lcm(&a, &b))
            }
        }
    )*};
}
integer_euclid!(Integer, &Integer);

fn integer_gcd(a: &Integer, b: &Integer) -> Integer {
    if let (Some(a), Some(b)) = (a.small(), b.small()) {
        return gcd_u128(a, b).into();
    }
    let (longer, shorter) = if a.limbs().len() >= b.limbs().len() {
        (a, b)
    } else {
        (b, a)
    };
    if let &[word] = shorter.limbs() {
        return gcd_u64(longer.magnitude_mod(word), word).into();
    }
    let mut pair = lehmer::Pair::new(a.limbs(), b.limbs());
    pair.reduce(Kernels::active(), 2, &mut ());
    let [a, b] = pair.into_integers();
    match (a.small(), b.small()) {
        (Some(a), Some(b)) => gcd_u128(a, b).into(),
        _ if a.is_zero() => b,
        _ => a,
    }
}

fn integer_lcm(a: &Integer, b: &Integer) -> Integer {
    if a.is_zero() || b.is_zero() {
        return Integer::ZERO;
    }
    let (larger, smaller) = if a.cmp_abs(b).is_ge() { (a, b) } else { (b, a) };
    (smaller.div_assuming_exact(&integer_gcd(a, b)) * larger).with_sign(false)
}
