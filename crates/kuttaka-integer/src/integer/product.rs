//! Signed products: into a new value, in place, and into the memory of an old one.

use std::{mem, ptr};

use kuttaka_kernels::word::split;
use kuttaka_kernels::{Buffer, Kernels};

use super::{Integer, Magnitude, Sign};
use crate::mul;

#[inline]
pub(super) fn mul(a: &Integer, b: &Integer) -> Integer {
    let (Some(x), Some(y)) = (a.small(), b.small()) else {
        return match (&a.magnitude, &b.magnitude) {
            (Magnitude::Heap(x), Magnitude::Heap(y))
                if x.len() + y.len() <= Buffer::MIN_CAPACITY =>
            {
                smallest_product(a.sign.times(b.sign), x, y)
            }
            _ => heap_product(a, b),
        };
    };
    let negative = a.sign != b.sign;
    if (x | y) >> 64 == 0 {
        return Integer::from_u128(negative, x * y);
    }
    match x.carrying_mul(y, 0) {
        (low, 0) => Integer::from_u128(negative, low),
        (low, high) => {
            let mut product = Buffer::dirty(4);
            product.copy_from_slice([split(low), split(high)].as_flattened());
            product.truncate(3 + usize::from(high >> 64 != 0));
            Integer {
                sign: Sign::of(negative),
                magnitude: Magnitude::Heap(product),
            }
        }
    }
}

/// A word multiplies in place. Any other product cannot overlap its operands, and the pool hands
/// the memory of `a` on to the next one.
#[inline]
pub(super) fn mul_assign(a: &mut Integer, b: &Integer) {
    match (&mut a.magnitude, &b.magnitude) {
        (Magnitude::Heap(limbs), &Magnitude::Inline([word @ 1..=u64::MAX, 0]))
            if limbs.len() <= mul::LONGEST_PASS =>
        {
            scale(limbs, word);
            a.sign = a.sign.times(b.sign);
        }
        _ => *a = mul(a, b),
    }
}

fn scale(limbs: &mut Buffer, word: u64) {
    let carry = Kernels::active().scalar.scale(limbs, word, 0);
    if carry != 0 {
        limbs.push(carry);
    }
}

impl Integer {
    /// Sets this to `a·b`, in the memory that it has if the product fits there. Costs M(n).
    ///
    /// It is `*self = a * b`, for loops in which finding new memory would be much of the work.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// let (mut sum, mut term) = (Integer::ZERO, Integer::ZERO);
    /// for [a, b] in [[2, 3], [-4, 5]] {
    ///     term.assign_product(&(Integer::from(a) << 200), &b.into());
    ///     sum += &term;
    /// }
    /// assert_eq!(sum >> 200, -14);
    /// ```
    #[inline]
    pub fn assign_product(&mut self, a: &Self, b: &Self) {
        if a.small().is_some() && b.small().is_some() {
            *self = mul(a, b);
        } else {
            self.assign_heap_product(a, b);
        }
    }

    /// For operands of which at least one is on the heap.
    fn assign_heap_product(&mut self, a: &Self, b: &Self) {
        let (kernels, x, y) = (Kernels::active(), a.limbs(), b.limbs());
        match &mut self.magnitude {
            Magnitude::Heap(product)
                if mul::is_short(kernels, x.len(), y.len())
                    && suits(product, x.len() + y.len()) =>
            {
                self.sign = a.sign.times(b.sign);
                product.resize_dirty(x.len() + y.len());
                short_product(kernels, product, x, y);
            }
            _ => self.assign_long_product(a, b),
        }
    }

    /// A long product may be stopped, so it takes the memory out and leaves a valid number.
    #[inline(never)]
    fn assign_long_product(&mut self, a: &Self, b: &Self) {
        let len = a.limbs().len() + b.limbs().len();
        let product = match mem::take(self).magnitude {
            Magnitude::Heap(mut old) if suits(&old, len) => {
                old.resize_dirty(len);
                old
            }
            _ => Buffer::dirty(len),
        };
        *self = long_product(product, a.sign.times(b.sign), a.limbs(), b.limbs());
    }
}

/// Whether `buffer` has room for `len` limbs, and so little more that they may keep it.
#[inline(always)]
fn suits(buffer: &Buffer, len: usize) -> bool {
    len <= buffer.capacity() && buffer.capacity() / 8 < len
}

/// At least one operand is on the heap, so the product is too, unless it is zero.
fn heap_product(a: &Integer, b: &Integer) -> Integer {
    let (kernels, sign) = (Kernels::active(), a.sign.times(b.sign));
    let (x, y) = (a.limbs(), b.limbs());
    let is_short = mul::is_short(kernels, x.len(), y.len());
    let product = is_short.then(|| Buffer::recycled(x.len() + y.len()));
    short_or_general(kernels, product.flatten(), sign, x, y)
}

/// For a product that fits the smallest buffer. Choosing a buffer and an algorithm would take a
/// fifth of its time.
#[inline(never)]
fn smallest_product(sign: Sign, x: &Buffer, y: &Buffer) -> Integer {
    let kernels = Kernels::active();
    let mut product = Buffer::recycled(Buffer::MIN_CAPACITY);
    if let Some(product) = &mut product {
        product.resize_dirty(x.len() + y.len());
    }
    short_or_general(kernels, product, sign, x, y)
}

/// A short product if there is a buffer for one. Whatever needs another call goes the general way,
/// so that this one keeps few registers.
#[inline(always)]
fn short_or_general(
    kernels: &Kernels,
    product: Option<Buffer>,
    sign: Sign,
    x: &[u64],
    y: &[u64],
) -> Integer {
    #[inline(never)]
    fn general(sign: Sign, x: &[u64], y: &[u64]) -> Integer {
        long_product(Buffer::dirty(x.len() + y.len()), sign, x, y)
    }

    let Some(mut product) = product else {
        return general(sign, x, y);
    };
    short_product(kernels, &mut product, x, y);
    let magnitude = Magnitude::Heap(product);
    Integer { sign, magnitude }
}

/// Fills `product`, and leaves it no leading zero.
#[inline(always)]
fn short_product(kernels: &Kernels, product: &mut Buffer, x: &[u64], y: &[u64]) {
    let top = if ptr::eq(x, y) {
        kernels.short.square(product, x)
    } else {
        kernels.short.mul(product, x, y)
    };
    product.pop_if(top == 0);
}

/// Takes over `product`, which is as long as the operands together.
#[inline(always)]
fn long_product(mut product: Buffer, sign: Sign, x: &[u64], y: &[u64]) -> Integer {
    if x.is_empty() || y.is_empty() {
        return Integer::ZERO;
    }
    if ptr::eq(x, y) {
        mul::square(Kernels::active(), &mut product, x);
    } else {
        mul::mul(Kernels::active(), &mut product, x, y);
    }
    product.pop_if(product.last() == Some(&0));
    Integer {
        sign,
        magnitude: Magnitude::Heap(product),
    }
}
