//! The two long chains of a primality test, on vector elements, which add without being reduced.

use kuttaka_kernels::{Buffer, VectorMontgomery, limbs};

use crate::control::{Poller, Stopped};

/// The bits of a number from the highest down.
fn bits_from_top(limbs: &[u64]) -> impl Iterator<Item = bool> {
    (0..limbs::bit_length(limbs))
        .rev()
        .map(|bit| limbs[(bit / 64) as usize] >> (bit % 64) & 1 == 1)
}

/// Raises the element 2 to a non-zero `exponent` in place. A doubling replaces each product.
pub(super) fn power_of_two(
    ring: &dyn VectorMontgomery,
    two: &mut [u64],
    exponent: &[u64],
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let width = ring.width();
    let mut space = Buffer::dirty(width + ring.scratch_len() + 7);
    let (power, scratch) = limbs::cache_aligned(&mut space).split_at_mut(width);
    power.copy_from_slice(two);
    for bit in bits_from_top(exponent).skip(1) {
        poller.spend(1, (width as u64).pow(2))?;
        ring.square(power, scratch);
        if bit {
            ring.add(power, None);
        }
    }
    two.copy_from_slice(power);
    Ok(())
}

/// Turns the elements 2 and P into V(k) and V(k + 1) of the Lucas sequence of x² − Px + 1, by
/// V(2i) = V(i)² − 2 and V(2i + 1) = V(i)·V(i + 1) − P. `negatives` are the elements −2 and −P.
pub(super) fn lucas_pair(
    ring: &dyn VectorMontgomery,
    pair: [&mut [u64]; 2],
    negatives: [&[u64]; 2],
    k: &[u64],
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let width = ring.width();
    let mut space = Buffer::dirty(2 * width + ring.scratch_len() + 7);
    let (low, rest) = limbs::cache_aligned(&mut space).split_at_mut(width);
    let (high, scratch) = rest.split_at_mut(width);
    low.copy_from_slice(pair[0]);
    high.copy_from_slice(pair[1]);
    for bit in bits_from_top(k) {
        poller.spend(1, 2 * (width as u64).pow(2))?;
        let (odd, even) = if bit {
            (&mut *low, &mut *high)
        } else {
            (&mut *high, &mut *low)
        };
        ring.mul(odd, even, scratch);
        ring.square(even, scratch);
        ring.add(odd, Some(negatives[1]));
        ring.add(even, Some(negatives[0]));
    }
    pair[0].copy_from_slice(low);
    pair[1].copy_from_slice(high);
    Ok(())
}
