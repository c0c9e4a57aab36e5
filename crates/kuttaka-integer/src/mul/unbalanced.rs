//! A long operand times a much shorter one, slice by slice.

use kuttaka_kernels::{Buffer, Kernels};

use super::transform::Plan;
use crate::control::checkpoint;

/// From this ratio of lengths, slices that share the shorter operand's transform beat one product.
pub(super) const MIN_TRANSFORM_RATIO: usize = 6;

/// Cuts `longer` into slices of `slice_len < longer.len()` limbs.
pub(super) fn mul(
    kernels: &Kernels,
    product: &mut [u64],
    longer: &[u64],
    shorter: &[u64],
    slice_len: usize,
) {
    add_slices(kernels, product, longer, slice_len, |part, slice| {
        super::mul(kernels, part, slice, shorter)
    });
}

/// Cuts `longer` so that each product fills a transform of three to six times the shorter.
pub(super) fn mul_by_transforms(
    kernels: &Kernels,
    product: &mut [u64],
    longer: &[u64],
    shorter: &[u64],
) {
    let len = (3 * shorter.len()).next_power_of_two();
    let slices = longer.len().div_ceil(len - shorter.len());
    let slice_len = longer.len().div_ceil(slices);
    let plan = Plan::for_products(kernels, [slice_len, shorter.len()]);
    let spectrum = plan.spectrum(shorter);
    add_slices(kernels, product, longer, slice_len, |part, slice| {
        plan.product(part, slice, &spectrum);
    });
}

fn add_slices(
    kernels: &Kernels,
    product: &mut [u64],
    longer: &[u64],
    slice_len: usize,
    multiply: impl Fn(&mut [u64], &[u64]),
) {
    let overlap = product.len() - longer.len();
    let mut pending = Buffer::dirty(overlap);
    for (index, slice) in longer.chunks(slice_len).enumerate() {
        let part = &mut product[index * slice_len..][..slice.len() + overlap];
        if index == 0 {
            multiply(part, slice);
            continue;
        }
        checkpoint(slice.len() as u64 * overlap.min(64) as u64);
        pending.copy_from_slice(&part[..overlap]);
        multiply(part, slice);
        kernels.add_assign(part, &pending);
    }
}
