//! The operator traits, for every mix of owned, borrowed and primitive operands.

use std::iter::{Product, Sum};
use std::ops::*;

use super::{Integer, arithmetic, bits, division, product};

/// Implements an operator from a function on two references and, optionally, an in-place twin.
/// A `commutative` one works in place on whichever operand is owned.
macro_rules! operator {
    ($Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $function:expr) => {
        operator!($Op $op, $OpAssign $op_assign, $function,
            |a: &mut Integer, b| *a = $function(a, b));
    };
    (commutative $Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $function:expr,
     $in_place:expr) => {
        operator!($Op $op, $OpAssign $op_assign, $function, $in_place,
            |a, b: Integer| $Op::$op(b, a));
    };
    ($Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $function:expr, $in_place:expr) => {
        operator!($Op $op, $OpAssign $op_assign, $function, $in_place,
            |a, b: Integer| $function(a, &b));
    };
    ($Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $function:expr, $in_place:expr,
     $with_owned:expr) => {
        operator!(@right $Op $op, $OpAssign $op_assign, $function, $in_place; &Integer, b => b);
        operator!(@right $Op $op, $OpAssign $op_assign, $with_owned,
            |a, b: Integer| $in_place(a, &b); Integer, b => b);
        const _: () = {
            macro_rules! with_primitive {
                ($primitive:ty) => {
                    operator!(@right $Op $op, $OpAssign $op_assign, $function, $in_place;
                        $primitive, b => &Integer::from(b));
                    operator!(@left $Op $op, $function; $primitive, &Integer);
                    operator!(@left $Op $op, $with_owned; $primitive, Integer);
                };
            }
            for_primitives!(with_primitive);
        };
    };
    (@right $Op:ident $op:ident, $OpAssign:ident $op_assign:ident, $function:expr, $in_place:expr;
     $Right:ty, $b:ident => $operand:expr) => {
        impl $Op<$Right> for &Integer {
            type Output = Integer;

            #[inline]
            fn $op(self, $b: $Right) -> Integer {
                $function(self, $operand)
            }
        }

        impl $Op<$Right> for Integer {
            type Output = Integer;

            #[inline]
            fn $op(mut self, $b: $Right) -> Integer {
                self.$op_assign($b);
                self
            }
        }

        impl $OpAssign<$Right> for Integer {
            #[inline]
            fn $op_assign(&mut self, $b: $Right) {
                $in_place(self, $operand)
            }
        }
    };
    (@left $Op:ident $op:ident, $function:expr; $primitive:ty, $Right:ty) => {
        impl $Op<$Right> for $primitive {
            type Output = Integer;

            #[inline]
            fn $op(self, b: $Right) -> Integer {
                $function(&Integer::from(self), b)
            }
        }
    };
}

operator!(commutative Add add, AddAssign add_assign, arithmetic::add, arithmetic::add_assign);
operator!(Sub sub, SubAssign sub_assign, arithmetic::sub, arithmetic::sub_assign);
operator!(commutative Mul mul, MulAssign mul_assign, product::mul, product::mul_assign);
operator!(Div div, DivAssign div_assign, division::quotient);
operator!(Rem rem, RemAssign rem_assign, division::remainder);
operator!(BitAnd bitand, BitAndAssign bitand_assign, bits::and);
operator!(BitOr bitor, BitOrAssign bitor_assign, bits::or);
operator!(BitXor bitxor, BitXorAssign bitxor_assign, bits::xor);

/// A shift count. One past `u64::MAX` acts as `u64::MAX` does: no integer has that many bits.
#[inline]
fn shift_count<T: TryInto<u64> + PartialOrd + Default>(count: T) -> u64 {
    assert!(count >= T::default(), "shift by a negative count");
    count.try_into().unwrap_or(u64::MAX)
}

macro_rules! shifts {
    ($primitive:ty) => {
        operator!(@right Shl shl, ShlAssign shl_assign, bits::shift_left,
            |a: &mut Integer, count| *a = bits::shift_left(a, count);
            $primitive, count => shift_count(count));
        operator!(@right Shr shr, ShrAssign shr_assign, bits::shift_right,
            |a: &mut Integer, count| *a = bits::shift_right(a, count);
            $primitive, count => shift_count(count));
    };
}
for_primitives!(shifts);

impl Neg for Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        let negative = !self.is_negative();
        self.with_sign(negative)
    }
}

impl Neg for &Integer {
    type Output = Integer;

    #[inline]
    fn neg(self) -> Integer {
        -self.clone()
    }
}

impl Not for Integer {
    type Output = Integer;

    #[inline]
    fn not(self) -> Integer {
        -self - 1u8
    }
}

impl Not for &Integer {
    type Output = Integer;

    #[inline]
    fn not(self) -> Integer {
        !self.clone()
    }
}

impl<T> Sum<T> for Integer
where
    Integer: Add<T, Output = Integer>,
{
    fn sum<I: Iterator<Item = T>>(terms: I) -> Self {
        terms.fold(Self::ZERO, Add::add)
    }
}

/// Multiplies as a balanced tree, in O(M(n) log n) for a result of n limbs.
impl<T: Into<Integer>> Product<T> for Integer {
    fn product<I: Iterator<Item = T>>(factors: I) -> Self {
        arithmetic::join_balanced(factors.map(Into::into), |a, b| a * b)
    }
}
