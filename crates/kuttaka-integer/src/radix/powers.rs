//! The powers chunk^(2^level) at which long numbers are split and joined.

use std::cell::OnceCell;
use std::sync::OnceLock;

use kuttaka_kernels::{Buffer, Kernels, limbs};

use super::Radix;
use crate::div::Divisor;
use crate::mul;

/// Decimal powers of up to 2^11 chunks are kept for the life of the process: under 50 KiB.
const SHARED_LEVELS: usize = 12;
static DECIMAL_POWERS: [OnceLock<Power>; SHARED_LEVELS] = [const { OnceLock::new() }; _];

/// `significant·B^zero_limbs`. In decimal the zeros are three tenths of the length.
pub(super) struct Power {
    pub(super) significant: Buffer,
    pub(super) zero_limbs: usize,
    divisor: OnceLock<Divisor>,
}

impl Power {
    fn new(limbs: &[u64], zero_limbs: usize) -> Self {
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
            divisor: OnceLock::new(),
        }
    }

    /// The significant limbs as a divisor, from level 1 up.
    pub(super) fn divisor(&self, kernels: &Kernels) -> &Divisor {
        self.divisor
            .get_or_init(|| Divisor::new(kernels, &self.significant))
    }
}

/// The powers for one conversion, computed as they are needed.
pub(super) struct Powers<'a> {
    pub(super) kernels: &'a Kernels,
    pub(super) radix: &'a Radix,
    own: OnceCell<Vec<OnceCell<Power>>>,
}

impl<'a> Powers<'a> {
    #[inline]
    pub(super) fn new(kernels: &'a Kernels, radix: &'a Radix) -> Self {
        Self {
            kernels,
            radix,
            own: OnceCell::new(),
        }
    }

    /// Where to cut `len >= 3` chunks: the length of the low part, which is between a third and
    /// two thirds of the whole, and the chunk to that power.
    pub(super) fn cut(&self, len: usize) -> (usize, &Power) {
        let level = (2 * len / 3).ilog2() as usize;
        (1 << level, self.at(level))
    }

    fn at(&self, level: usize) -> &Power {
        let compute = || self.compute(level);
        match DECIMAL_POWERS.get(level) {
            Some(shared) if self.radix.radix == 10 => shared.get_or_init(compute),
            _ => {
                let own = self
                    .own
                    .get_or_init(|| (0..usize::BITS).map(|_| OnceCell::new()).collect());
                own[level].get_or_init(compute)
            }
        }
    }

    fn compute(&self, level: usize) -> Power {
        let Some(below) = level.checked_sub(1) else {
            return Power::new(&[self.radix.chunk.divisor()], 0);
        };
        let root = self.at(below);
        let mut square = Buffer::dirty(2 * root.significant.len());
        mul::square(self.kernels, &mut square, &root.significant);
        Power::new(&square, 2 * root.zero_limbs)
    }
}
