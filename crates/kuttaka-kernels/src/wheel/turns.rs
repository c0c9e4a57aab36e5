//! Crossing off by whole turns of the wheel.
//!
//! A turn of `p` starts at each multiple of `p` bytes. Every turn that starts in a block is done
//! in full, though it runs on past the block's end. So a prime never stops between two spokes, and
//! its eight masks are constants of its residue class.
//!
//! A block of `len` bytes takes `⌊len/p⌋` turns, or one more. Neighbouring primes share the first
//! figure, and those that need the extra turn are listed without a branch. So few branches are
//! mispredicted, even where a prime has a turn only now and then.
//!
//! The least primes take *long* turns, round the wheel of 210: seven in one, without the multiples
//! of 7. For them, read `7p` for the `p` bytes of a turn.

use std::hint::select_unpredictable;

use super::{SPAN, SPOKES, SPOKES_BELOW, bit_of, opaque, phase, turn_of};

/// Primes taken through the three passes together. An index among them is a byte.
const BATCH: usize = 256;

/// With primes and blocks up to this, no place overflows.
const MAX_REACH: usize = 1 << 30;

#[derive(Clone, Copy)]
struct Entry {
    /// `⌊p/30⌋`.
    quotient: u32,
    /// Where the next turn starts, counted from the coming block. It is in `1..=p` between blocks.
    place: i32,
}

/// Sieving primes by residue class, each class ascending. A turn is `LAPS` round the wheel of 30:
/// one, or seven.
#[derive(Default)]
pub(super) struct Turns<const LAPS: usize> {
    classes: [Vec<Entry>; 8],
    greatest: u32,
}

impl<const LAPS: usize> Turns<LAPS> {
    /// Takes on `primes`, and finishes the turn that each is in at `bytes[0]`, the byte `origin`.
    /// The bytes grow to hold a turn after the first `segment` of them.
    pub(super) fn add(
        &mut self,
        primes: &[u32],
        origin: &[u64],
        bytes: &mut Vec<u8>,
        segment: usize,
    ) {
        let Some(&greatest) = primes.last() else {
            return;
        };
        assert!(greatest as usize <= MAX_REACH / LAPS);
        bytes.resize(bytes.len().max(segment + LAPS * greatest as usize), u8::MAX);
        for class in &mut self.classes {
            class.reserve(primes.len() / 7);
        }
        for &prime in primes {
            let residue = (u64::from(prime) % SPAN) as u8;
            let class = usize::from(SPOKES_BELOW[usize::from(residue)]);
            assert!(SPOKES[class] == residue && prime > self.greatest);
            assert!(prime as usize <= MAX_REACH / LAPS);
            self.greatest = prime;

            let period = LAPS * prime as usize;
            let phase = phase(origin, period as u64) as usize;
            for lap in 0..LAPS {
                for (offset, mask) in turn_of(prime) {
                    let offset = offset + lap * prime as usize;
                    let (place, is_past) = offset.overflowing_sub(phase);
                    let (place, mask) =
                        select_unpredictable(is_past, (offset, u8::MAX), (place, mask));
                    bytes[place] &= mask;
                }
            }
            self.classes[class].push(Entry {
                quotient: prime / SPAN as u32,
                place: (period - phase) as i32,
            });
        }
    }

    /// Moves on by the first `len` of `bytes`, so many as `block` at a time.
    pub(super) fn cross_off(&mut self, bytes: &mut [u8], len: usize, block: usize) {
        if self.greatest > 0 {
            for start in (0..len).step_by(block.max(1)) {
                self.cross_off_block(&mut bytes[start..], block.clamp(1, len - start));
            }
        }
    }

    /// `bytes` must have room for a turn after the first `len`.
    fn cross_off_block(&mut self, bytes: &mut [u8], len: usize) {
        assert!(len <= MAX_REACH && len + LAPS * self.greatest as usize <= bytes.len());
        let bytes = bytes.as_mut_ptr();
        macro_rules! each_class {
            ($($class:literal)*) => {$(
                // SAFETY: `add` sorted the primes into their classes, and the room is checked above.
                unsafe { cross_off::<$class, LAPS>(&mut self.classes[$class], bytes, len) };
            )*};
        }
        each_class!(0 1 2 3 4 5 6 7);
    }
}

/// # Safety
/// The primes ascend, are of this class, and have their places in `1..=p`. For each, `len + p`
/// bytes are writable.
#[inline(never)]
unsafe fn cross_off<const CLASS: usize, const LAPS: usize>(
    entries: &mut [Entry],
    bytes: *mut u8,
    len: usize,
) {
    let prime_of =
        |entry: &Entry| SPAN as usize * entry.quotient as usize + usize::from(SPOKES[CLASS]);
    let mut sure_turns = len;
    let mut late = [0u8; BATCH];
    for batch in entries.chunks_mut(BATCH) {
        for entry in batch.iter_mut() {
            let (prime, mut place) = (prime_of(entry), entry.place as usize);
            let period = LAPS * prime;
            // The product can pass 2^32.
            if sure_turns as u64 * period as u64 > len as u64 {
                sure_turns = (len as u32 / period as u32) as usize;
            }
            if sure_turns == 0 {
                break;
            }
            let strides = Strides::of(entry);
            for _ in 0..sure_turns {
                // SAFETY: `place <= sure_turns·p <= len`.
                unsafe { turn::<CLASS, LAPS>(bytes.add(place), prime, strides) };
                place = opaque(place + period);
            }
            entry.place = place as i32;
        }

        let mut late_count = 0;
        for (index, entry) in batch.iter_mut().enumerate() {
            entry.place = entry.place.wrapping_sub(len as i32);
            late[late_count % BATCH] = index as u8;
            late_count += usize::from(entry.place <= 0);
        }

        for &index in &late[..late_count] {
            let entry = &mut batch[usize::from(index)];
            let place = len.wrapping_add_signed(entry.place as isize);
            // SAFETY: `place <= len`. As `sure_turns` was `⌊len/p⌋`, this turn passes `len`.
            unsafe { turn::<CLASS, LAPS>(bytes.add(place), prime_of(entry), Strides::of(entry)) };
            entry.place += (LAPS * prime_of(entry)) as i32;
        }
    }
}

/// Multiples of `⌊p/30⌋` from which an addressing mode reaches every spoke.
#[derive(Clone, Copy)]
struct Strides([usize; 4]);

impl Strides {
    #[inline(always)]
    fn of(entry: &Entry) -> Self {
        let q = entry.quotient as usize;
        Self([q, opaque(2 * q), opaque(3 * q), opaque(5 * q)])
    }
}

/// # Safety
/// From `start`, the bytes of a turn are writable.
#[inline(always)]
unsafe fn turn<const CLASS: usize, const LAPS: usize>(
    start: *mut u8,
    prime: usize,
    strides: Strides,
) {
    let Strides([q, q2, q3, q5]) = strides;
    let mut at_1 = opaque(start.expose_provenance().wrapping_add(q));
    macro_rules! each_spoke {
        ($lap:literal; $($spoke:literal: $base:ident + $distance:expr),*) => {$(
            if LAPS == 1 || !(30 * $lap + $spoke as u32).is_multiple_of(7) {
                let carry = const { SPOKES[CLASS] as usize * $spoke / SPAN as usize };
                let mask = const { !bit_of(SPOKES[CLASS] as u64 * $spoke) };
                let base = std::ptr::with_exposed_provenance_mut::<u8>($base);
                // SAFETY: the offset from the start of the lap is `⌊p·spoke/30⌋`, which is below `p`.
                unsafe { *base.add($distance).add(carry) &= mask };
            }
        )*};
    }
    macro_rules! each_lap {
        ($($lap:literal)*) => {$(if $lap < LAPS {
            if $lap > 0 {
                at_1 = opaque(at_1.wrapping_add(prime));
            }
            let at_13 = opaque(at_1.wrapping_add(4 * q3));
            each_spoke!($lap; 1: at_1 + 0, 7: at_1 + 2 * q3, 11: at_1 + 2 * q5, 13: at_13 + 0);
            each_spoke!($lap; 17: at_13 + 2 * q2, 19: at_13 + 2 * q3, 23: at_13 + 2 * q5, 29: at_13 + 8 * q2);
        })*};
    }
    each_lap!(0 1 2 3 4 5 6);
}
