//! The powers chunk^(2^level) at which long numbers are split and joined.

use kuttaka_kernels::{Buffer, Kernels, limbs};

use super::Radix;
use crate::Cached;
use crate::div::Divisor;
use crate::mul::{self, Factor};

/// Decimal powers of up to 2^11 chunks are kept for the life of the process: about 1 MiB, with
/// their inverses and transforms.
const SHARED_LEVELS: usize = 12;
static DECIMAL_POWERS: [Cached<Power>; SHARED_LEVELS] = [const { Cached::new() }; _];

/// `significant·B^zero_limbs`. In decimal the zeros are three tenths of the length.
pub(super) struct Power {
    significant: Buffer,
    pub(super) zero_limbs: usize,
    /// Whether it has enough uses to repay an inverse or a transform.
    is_reused: bool,
    divisor: Cached<Divisor>,
    factor: Cached<Factor>,
}

impl Power {
    fn new(limbs: &[u64], zero_limbs: usize, is_reused: bool) -> Self {
        let limbs = limbs::trimmed(limbs);
        // A `Divisor` needs two limbs.
        let zeros = limbs
            .iter()
            .take_while(|&&limb| limb == 0)
            .count()
            .min(limbs.len().saturating_sub(2));
        Self {
            significant: limbs[zeros..].into(),
            zero_limbs: zero_limbs + zeros,
            is_reused,
            divisor: Cached::new(),
            factor: Cached::new(),
        }
    }

    /// The length of the power, and so of the usual number on either side of a cut.
    fn len(&self) -> usize {
        self.zero_limbs + self.significant.len()
    }

    /// The significant limbs as a divisor, from level 1 up.
    pub(super) fn divisor(&self, kernels: &Kernels) -> &Divisor {
        self.divisor.get_or_compute(|| {
            let divisor = Divisor::new(kernels, &self.significant);
            if self.is_reused {
                divisor.for_reuse(kernels, self.len())
            } else {
                divisor
            }
        })
    }

    /// The significant limbs times a non-empty `other`.
    pub(super) fn times(&self, kernels: &Kernels, other: &[u64]) -> Buffer {
        let usual_len = if self.is_reused { self.len() } else { 0 };
        self.factor
            .get_or_compute(|| Factor::new(kernels, &self.significant, usual_len))
            .times(kernels, other)
    }
}

/// The powers for one conversion, computed as they are needed.
pub(super) struct Powers<'a> {
    pub(super) kernels: &'a Kernels,
    pub(super) radix: &'a Radix,
    chunk_count: usize,
    own: Cached<Vec<Cached<Power>>>,
}

impl<'a> Powers<'a> {
    #[inline]
    pub(super) fn new(kernels: &'a Kernels, radix: &'a Radix, chunk_count: usize) -> Self {
        Self {
            kernels,
            radix,
            chunk_count,
            own: Cached::new(),
        }
    }

    /// Where to cut `len >= 3` chunks: the length of the low part, which is between a third and
    /// two thirds of the whole, and the chunk to that power.
    pub(super) fn cut(&self, len: usize) -> (usize, &Power) {
        let level = (2 * len / 3).ilog2() as usize;
        (1 << level, self.at(level))
    }

    fn at(&self, level: usize) -> &Power {
        match DECIMAL_POWERS.get(level) {
            Some(shared) if self.radix.radix == 10 => {
                shared.get_or_compute(|| self.compute(level, true))
            }
            _ => {
                let own = self.own.get_or_compute(|| {
                    (0..=self.chunk_count.ilog2())
                        .map(|_| Cached::new())
                        .collect()
                });
                own[level].get_or_compute(|| self.compute(level, self.chunk_count >> level >= 4))
            }
        }
    }

    fn compute(&self, level: usize, is_reused: bool) -> Power {
        let Some(below) = level.checked_sub(1) else {
            return Power::new(&[self.radix.chunk.divisor()], 0, false);
        };
        let root = self.at(below);
        let mut square = Buffer::dirty(2 * root.significant.len());
        mul::square(self.kernels, &mut square, &root.significant);
        Power::new(&square, 2 * root.zero_limbs, is_reused)
    }
}
