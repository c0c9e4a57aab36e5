//! The vector operations that the sieve is written in, and their portable form.

use std::array::from_fn;

use bytemuck::{Pod, Zeroable};

use super::SignFlip;
pub(super) use crate::Aligned as Vector;
use crate::arch::Portable;

pub(super) const MEDIUM_LANES: usize = 32;
pub(super) const LARGE_LANES: usize = 16;

pub(super) type U16x32 = Vector<u16, MEDIUM_LANES>;
pub(super) type U32x16 = Vector<u32, LARGE_LANES>;

/// Wrapping arithmetic on `N` unsigned lanes of type `T`. Words that are compared are below 2^31.
pub(crate) trait Lanes<T: Copy, const N: usize>: Copy {
    fn splat(self, value: T) -> Vector<T, N>;

    fn add(self, a: Vector<T, N>, b: Vector<T, N>) -> Vector<T, N>;

    fn sub(self, a: Vector<T, N>, b: Vector<T, N>) -> Vector<T, N>;

    fn mul(self, a: Vector<T, N>, b: Vector<T, N>) -> Vector<T, N>;

    fn min(self, a: Vector<T, N>, b: Vector<T, N>) -> Vector<T, N>;

    fn and(self, a: Vector<T, N>, b: Vector<T, N>) -> Vector<T, N>;

    /// The mask of the lanes where `a < b`.
    fn below(self, a: Vector<T, N>, b: Vector<T, N>) -> u32;

    /// Packs the `values` whose `keys` are below `bound` at the front of `out`, in any order, and
    /// counts them.
    fn pack(
        self,
        out: &mut [T; N],
        values: Vector<T, N>,
        keys: Vector<T, N>,
        bound: Vector<T, N>,
    ) -> usize;

    /// `a + b mod m`, for `a < m`, `b ≤ m` and an `m` whose top bit is clear.
    #[inline(always)]
    fn add_mod(self, a: Vector<T, N>, b: Vector<T, N>, m: Vector<T, N>) -> Vector<T, N> {
        let sum = self.add(a, b);
        self.min(sum, self.sub(sum, m))
    }
}

pub(crate) trait SieveLanes: Lanes<u16, MEDIUM_LANES> + Lanes<u32, LARGE_LANES> {
    /// The top bit of each byte.
    fn top_bits(self, bytes: &Vector<u8, 64>) -> u64;
}

macro_rules! portable_lanes {
    ($T:ty, $N:expr) => {
        portable_lanes!($T, $N; add: <$T>::wrapping_add, sub: <$T>::wrapping_sub,
            mul: <$T>::wrapping_mul, min: Ord::min, and: std::ops::BitAnd::bitand);
    };
    ($T:ty, $N:expr; $($name:ident: $operation:expr),*) => {
        impl Lanes<$T, $N> for Portable {
            #[inline(always)]
            fn splat(self, value: $T) -> Vector<$T, $N> {
                Vector([value; $N])
            }

            $(#[inline(always)]
            fn $name(self, a: Vector<$T, $N>, b: Vector<$T, $N>) -> Vector<$T, $N> {
                Vector(from_fn(|lane| $operation(a.0[lane], b.0[lane])))
            })*

            #[inline(always)]
            fn below(self, a: Vector<$T, $N>, b: Vector<$T, $N>) -> u32 {
                (0..$N).fold(0, |mask, lane| mask | u32::from(a.0[lane] < b.0[lane]) << lane)
            }

            #[inline(always)]
            fn pack(
                self,
                out: &mut [$T; $N],
                values: Vector<$T, $N>,
                keys: Vector<$T, $N>,
                bound: Vector<$T, $N>,
            ) -> usize {
                let mut len = 0;
                for lane in 0..$N {
                    out[len] = values.0[lane];
                    len += usize::from(keys.0[lane] < bound.0[lane]);
                }
                len
            }
        }
    };
}
portable_lanes!(u16, MEDIUM_LANES);
portable_lanes!(u32, LARGE_LANES);

impl SieveLanes for Portable {
    #[inline(always)]
    fn top_bits(self, bytes: &Vector<u8, 64>) -> u64 {
        let words: &[u64; 8] = bytemuck::cast_ref(bytes);
        if words.iter().fold(0, |any, word| any | word) & u64::from_ne_bytes([0x80; 8]) == 0 {
            return 0;
        }
        (0..64).fold(0, |mask, lane| mask | u64::from(bytes.0[lane] >> 7) << lane)
    }
}

/// The places of the set bits, ascending.
#[inline(always)]
pub(super) fn set_bits(mut mask: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let place = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(place)
    })
}

/// The `N` slots of `list` from `start` on.
#[inline(always)]
pub(super) fn slots<T, const N: usize>(list: &mut [T], start: usize) -> &mut [T; N] {
    (&mut list[start..start + N]).try_into().expect("N slots")
}

/// Groups of `N` primes, with their roots at the start of the interval.
pub(super) struct Roots<T, const N: usize> {
    pub(super) primes: Vec<Vector<T, N>>,
    pub(super) pairs: Vec<[Vector<T, N>; 2]>,
    /// Term by term, how far the roots move when it turns negative.
    shifts: Vec<Vector<T, N>>,
}

impl<T: Copy, const N: usize> Roots<T, N>
where
    Vector<T, N>: Pod,
{
    pub(super) fn new(primes: &[T]) -> Self {
        let primes: Vec<_> = primes.as_chunks().0.iter().copied().map(Vector).collect();
        Self {
            pairs: bytemuck::zeroed_vec(primes.len()),
            primes,
            shifts: Vec::new(),
        }
    }

    pub(super) fn resize(&mut self, terms: usize) {
        (self.shifts).resize(terms * self.primes.len(), Vector::zeroed());
    }

    /// Stores a group's two roots, and then its shift for each term.
    #[inline(always)]
    pub(super) fn set(&mut self, group: usize, rows: impl Iterator<Item = [T; N]>) {
        let groups = self.primes.len();
        let shifts = self.shifts.iter_mut().skip(group).step_by(groups);
        for (slot, row) in self.pairs[group].iter_mut().chain(shifts).zip(rows) {
            *slot = Vector(row);
        }
    }

    /// Makes the `flip` group by group, and yields each group's primes and new roots.
    #[inline(always)]
    pub(super) fn flipped(
        &mut self,
        cpu: impl Lanes<T, N>,
        flip: Option<SignFlip>,
    ) -> impl Iterator<Item = (Vector<T, N>, [Vector<T, N>; 2])> {
        // Shifting by the prime itself moves nothing.
        let is_forward = flip.is_none_or(|flip| flip.to_negative);
        let shifts = match flip {
            Some(flip) => &self.shifts[flip.term * self.primes.len()..],
            None => &self.primes[..],
        };
        (self.primes.iter().zip(&mut self.pairs).zip(shifts)).map(
            #[inline(always)]
            move |((&primes, pair), &shift)| {
                let shift = if is_forward {
                    shift
                } else {
                    cpu.sub(primes, shift)
                };
                for root in &mut *pair {
                    *root = cpu.add_mod(*root, shift, primes);
                }
                (primes, *pair)
            },
        )
    }
}
