//! Reading sieved bytes: how many bits are left, and which numbers they stand for.

use std::mem::MaybeUninit;

use super::{SPAN, WheelLoops};
use crate::Kernels;
use crate::prime_count::number_at;

/// For each bit of eight bytes read as a little-endian word, the number that it stands for. The
/// last entry is for the trailing zeros of an empty word.
pub(super) const BIT_VALUES: [u8; 65] = const_table!(65, |bit| number_at(bit as u64) as u8);

/// Room for the numbers of one word.
pub(super) type WordSlots = [MaybeUninit<u32>; 64];

/// How many bits of `bytes` are set.
#[inline]
pub fn count(kernels: &Kernels, bytes: &[u8]) -> u64 {
    with_cpu!(kernels, |_cpu| {
        let (words, rest) = bytes.as_chunks();
        let mut count = u64::from(padded(rest).count_ones());
        for &word in words {
            count = count.wrapping_add(u64::from_le_bytes(word).count_ones().into());
        }
        count
    })
}

/// Replaces `numbers` by those that the set bits stand for, ascending, if the first byte starts at
/// `start`. They are taken modulo 2^32.
pub fn extract(kernels: &Kernels, bytes: &[u8], start: u32, numbers: &mut Vec<u32>) {
    numbers.clear();
    numbers.reserve(count(kernels, bytes) as usize + 64);
    with_cpu!(kernels, |cpu| cpu.extract(bytes, start, numbers));
}

/// Writing eight at a time, needed or not, makes the loop's end easier to predict.
#[inline(always)]
pub(super) fn decode_by_eights(mut word: u64, start: u32, room: &mut WordSlots) {
    for group in room.as_chunks_mut::<8>().0 {
        for slot in group {
            slot.write(start.wrapping_add(BIT_VALUES[word.trailing_zeros() as usize].into()));
            word &= word.wrapping_sub(1);
        }
        if word == 0 {
            break;
        }
    }
}

/// # Safety
/// `decode` writes as many slots as its word has set bits, or more.
#[inline(always)]
pub(super) unsafe fn extract_with(
    bytes: &[u8],
    mut start: u32,
    numbers: &mut Vec<u32>,
    decode: impl Fn(u64, u32, &mut WordSlots),
) {
    assert!(numbers.is_empty());
    let (words, rest) = bytes.as_chunks();
    let (spare, mut len) = (numbers.spare_capacity_mut(), 0);
    for index in 0..=words.len() {
        let word = match words.get(index) {
            Some(&word) => u64::from_le_bytes(word),
            None => padded(rest),
        };
        let room = spare[len..].first_chunk_mut();
        decode(word, start, room.expect("the bits were counted"));
        len += word.count_ones() as usize;
        start = start.wrapping_add(8 * SPAN as u32);
    }
    // SAFETY: each word's numbers were written right after those before them.
    unsafe { numbers.set_len(len) };
}

/// Fewer than eight bytes as a little-endian word.
#[inline(always)]
fn padded(bytes: &[u8]) -> u64 {
    (bytes.iter().rev()).fold(0, |word, &byte| word << 8 | u64::from(byte))
}
