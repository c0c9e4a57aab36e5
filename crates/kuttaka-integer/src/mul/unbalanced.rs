//! A long operand times a much shorter one, slice by slice.

use kuttaka_kernels::{Buffer, Kernels};

/// Cuts `longer` into slices of `slice_len < longer.len()` limbs.
pub(super) fn mul(
    kernels: &Kernels,
    product: &mut [u64],
    longer: &[u64],
    shorter: &[u64],
    slice_len: usize,
) {
    let overlap = shorter.len();
    let mut pending = Buffer::dirty(overlap);
    for (index, slice) in longer.chunks(slice_len).enumerate() {
        let part = &mut product[index * slice_len..][..slice.len() + overlap];
        if index == 0 {
            super::mul(kernels, part, slice, shorter);
            continue;
        }
        pending.copy_from_slice(&part[..overlap]);
        super::mul(kernels, part, slice, shorter);
        kernels.add_assign(part, &pending);
    }
}
