//! Powers by sliding windows, in any ring that has a [`Multiplier`].
//!
//! The exponent is read from the top in windows that start and end with a one bit. Each costs one
//! product with an odd power from a table, so b bits take b squarings and about b/(w + 1) products.

use kuttaka_kernels::{Buffer, Multiplier, limbs};

use crate::control::{Poller, Stopped};

/// Bounds the table at 32 MiB, however long the exponent.
const MAX_TABLE_WORDS: usize = 1 << 22;

/// Most windows are shorter, and so poll once.
const MAX_SQUARES_UNPOLLED: u64 = 16;

/// Raises `element` to a non-zero `exponent` in place, with a step for each squaring.
pub(super) fn pow(
    ring: &(impl Multiplier + ?Sized),
    element: &mut [u64],
    exponent: &[u64],
    poller: &mut Poller,
) -> Result<(), Stopped> {
    let width = ring.width();
    let cost = (width.min(1 << 16) as u64).pow(2);
    let window_bits = window_bits(limbs::bit_length(exponent), width);
    let table_len = width << (window_bits - 1);
    let mut space = Buffer::dirty(width + table_len + ring.scratch_len() + 7);
    let (power, rest) = limbs::cache_aligned(&mut space).split_at_mut(width);
    let (table, scratch) = rest.split_at_mut(table_len);

    table[..width].copy_from_slice(element);
    if window_bits > 1 {
        power.copy_from_slice(element);
        ring.square(power, scratch);
        for start in (width..table_len).step_by(width) {
            poller.spend(0, cost)?;
            table.copy_within(start - width..start, start);
            ring.mul(&mut table[start..][..width], power, scratch);
        }
    }

    // The window below bit `top`, which must follow a one bit: where it ends, and its power.
    let window_below = |top: u64| {
        let start = top.saturating_sub(window_bits);
        let bits = limbs::bits_at(exponent, start) & ((1 << (top - start)) - 1);
        let zeros = bits.trailing_zeros();
        (
            start + u64::from(zeros),
            &table[(bits >> zeros >> 1) as usize * width..][..width],
        )
    };
    let (mut done, first) = window_below(limbs::bit_length(exponent));
    power.copy_from_slice(first);
    let mut square = |power: &mut [u64], scratch: &mut [u64], mut times: u64| {
        while times > 0 {
            let run = times.min(MAX_SQUARES_UNPOLLED);
            (0..run).for_each(|_| ring.square(power, scratch));
            poller.spend(run, run * cost)?;
            times -= run;
        }
        Ok(())
    };
    while let Some(top) = top_of_bits_below(exponent, done) {
        let (end, factor) = window_below(top);
        square(power, scratch, done - end)?;
        ring.mul(power, factor, scratch);
        done = end;
    }
    square(power, scratch, done)?;
    element.copy_from_slice(power);
    Ok(())
}

/// One more than the position of the highest one bit below `end`.
fn top_of_bits_below(exponent: &[u64], mut end: u64) -> Option<u64> {
    while end > 0 {
        let start = end.saturating_sub(63);
        let bits = limbs::bits_at(exponent, start) & ((1 << (end - start)) - 1);
        if let Some(log) = bits.checked_ilog2() {
            return Some(start + u64::from(log) + 1);
        }
        end = start;
    }
    None
}

/// One more bit doubles the table's 2^(w−1) products, and saves b/(w + 1) − b/(w + 2).
fn window_bits(exponent_bits: u64, width: usize) -> u64 {
    let mut bits = 1;
    while ((bits + 1) * (bits + 2)) << bits < 2 * exponent_bits && width << bits <= MAX_TABLE_WORDS
    {
        bits += 1;
    }
    bits
}
