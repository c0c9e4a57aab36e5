//! Products that are a little longer than a power of two.
//!
//! Truncating a transform of twice that length costs several passes over it, however little is
//! kept. It is cheaper to let the product wrap around modulo B^n − 1, and to recover the e limbs
//! that hang over from a small product modulo B^e.

use kuttaka_kernels::{Buffer, Kernels};

use crate::mul::wrapped::{MIN_PERIOD, wrap};

/// The small product costs about twice its share, and truncation about a sixth more in all.
const MAX_OVERHANG_SHARE: usize = 5;

/// The length of the transform for a product of `len` limbs: `len`, or the power of two below.
pub(super) fn transform_len(len: usize, longer: usize) -> usize {
    let period = 1 << len.ilog2();
    let wraps = period >= MIN_PERIOD.max(longer) && len - period <= period / MAX_OVERHANG_SHARE;
    if wraps { period } else { len }
}

/// Completes a `product` whose first `period` limbs, with `carry`, are its residue.
/// `low_product(out, e)` multiplies the low e limbs of the operands, both of which have that many.
pub(super) fn unwrap(
    kernels: &Kernels,
    product: &mut [u64],
    period: usize,
    carry: i128,
    low_product: impl FnOnce(&mut [u64], usize),
) {
    let (residue, high) = product.split_at_mut(period);
    let extra = high.len();
    if extra == 0 {
        return;
    }
    wrap(residue, carry);
    // The product is the residue plus t·(B^period − 1) for some 0 ≤ t < B^extra, which takes t from
    // the low limbs. A residue of all ones is no exception, since a product of zero has none.
    let mut low = Buffer::dirty(2 * extra);
    low_product(&mut low, extra);
    kernels.scalar.sub(high, &residue[..extra], &low[..extra]);
    low[..extra].copy_from_slice(high);
    kernels.sub_assign(product, &low[..extra]);
}
