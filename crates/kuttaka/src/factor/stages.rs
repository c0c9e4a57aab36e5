//! What Pollard's p − 1 method and the elliptic curve method have in common.
//!
//! Each takes an element of a group modulo n, and hopes that its order modulo a prime p is smooth.
//! Stage 1 multiplies it by every prime power up to B1. Stage 2 looks for one more prime up to B2,
//! written as kD ± j: if that is the order, the *giant* step kD and the *baby* step j are equal or
//! opposite. One comparison serves both signs, and so often two primes.

use std::iter::{self, Peekable};

use crate::functions::BalancedProduct;
use crate::{Integer, Primes, gcd, primes};

/// The choices of D. Each is a multiple of 12, and those with many primes need few baby steps.
const STRIDES: [u64; 10] = [12, 60, 120, 180, 240, 420, 840, 1260, 2100, 4620];

/// Far beyond any bound that could be reached, and far from overflow.
const MAX_BOUND: u64 = 1 << 60;

/// What a gcd with n has caught.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Catch {
    Nothing,
    Divisor(Integer),
    /// All of n at once, which tells nothing.
    Everything,
}

impl Catch {
    #[inline]
    pub(super) fn of(value: &Integer, n: &Integer) -> Self {
        match gcd(value, n) {
            common if common.is_one() => Self::Nothing,
            common if common == *n => Self::Everything,
            common => Self::Divisor(common),
        }
    }
}

/// B1 and B2.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Bounds {
    pub(super) b1: u64,
    pub(super) b2: u64,
}

impl Bounds {
    /// Stage 2 needs D/2 ≤ B1, so that none of its primes divides D or is a baby step.
    pub(super) const MIN_B1: u64 = STRIDES[0] / 2;

    pub(super) fn new(b1: u64, b2: u64) -> Self {
        let b1 = b1.clamp(Self::MIN_B1, MAX_BOUND);
        let b2 = b2.clamp(b1, MAX_BOUND);
        Self { b1, b2 }
    }

    /// The primes of stage 1, ascending, each as often as its greatest power up to B1 has it.
    pub(super) fn multipliers(self) -> impl Iterator<Item = u64> {
        primes(..=self.b1).flat_map(move |prime| {
            let powers = iter::successors(Some(prime), move |power| power.checked_mul(prime));
            (powers.take_while(move |&power| power <= self.b1)).map(move |_| prime)
        })
    }
}

/// Cuts `multipliers` into runs whose products have about `bits` bits.
pub(super) fn runs(
    mut multipliers: impl Iterator<Item = u64>,
    bits: u64,
) -> impl Iterator<Item = (Vec<u64>, Integer)> {
    iter::from_fn(move || {
        let (mut run, mut product, mut length) = (Vec::new(), BalancedProduct::new(), 0);
        while length < bits
            && let Some(multiplier) = multipliers.next()
        {
            run.push(multiplier);
            product.push_word(multiplier);
            length += u64::from(multiplier.ilog2());
        }
        (!run.is_empty()).then(|| (run, product.finish()))
    })
}

/// The steps of stage 2.
pub(super) struct Grid {
    bounds: Bounds,
    /// D.
    pub(super) stride: u64,
    /// Each j below D/2 that is coprime to D, ascending.
    pub(super) babies: Vec<u64>,
    /// The most giant steps in a block.
    pub(super) block_len: usize,
}

/// The comparisons for some consecutive giant steps. The first block starts at k = 1.
pub(super) struct Block {
    pub(super) giants: usize,
    pub(super) pairs: Vec<Pair>,
}

/// Indices into a block's giant steps and the grid's baby steps.
#[derive(Clone, Copy)]
pub(super) struct Pair {
    pub(super) giant: u16,
    pub(super) baby: u16,
}

impl Grid {
    /// `None` if there is no stage 2.
    pub(super) fn new(bounds: Bounds, max_stride: u64, block_len: u16) -> Option<Self> {
        if bounds.b2 == bounds.b1 {
            return None;
        }
        // The baby steps walk through a sixth of D, and a giant step costs a little more than one.
        let stride = (STRIDES.into_iter())
            .filter(|&stride| stride <= max_stride.min(2 * bounds.b1))
            .min_by_key(|stride| stride / 6 + bounds.b2 / stride)
            .unwrap_or(STRIDES[0]);
        let babies = (1..stride / 2).step_by(2);
        Some(Self {
            bounds,
            stride,
            babies: babies.filter(|&j| gcd(j, stride) == 1).collect(),
            block_len: (bounds.b2 / stride + 1).min(block_len.into()) as usize,
        })
    }

    pub(super) fn blocks(&self) -> impl Iterator<Item = Block> {
        let mut index_of = vec![0; self.stride as usize / 2];
        for (index, &j) in self.babies.iter().enumerate() {
            index_of[j as usize] = index as u16;
        }
        let mut primes = primes(self.bounds.b1 + 1..=self.bounds.b2).peekable();
        let mut centre = 0;
        iter::from_fn(move || {
            let (mut giants, mut pairs) = (0, Vec::new());
            while giants < self.block_len && primes.peek().is_some() {
                centre += self.stride;
                self.add_row(giants as u16, centre, &index_of, &mut primes, &mut pairs);
                giants += 1;
            }
            (giants > 0).then_some(Block { giants, pairs })
        })
    }

    /// Takes the primes within D/2 of `centre`, and pairs those at equal distances.
    fn add_row(
        &self,
        giant: u16,
        centre: u64,
        index_of: &[u16],
        primes: &mut Peekable<Primes>,
        pairs: &mut Vec<Pair>,
    ) {
        // D is at least four times the number of baby steps.
        let mut wanted = [0u64; (STRIDES[STRIDES.len() - 1] as usize / 4).div_ceil(64)];
        while let Some(prime) = primes.next_if(|&prime| prime < centre + self.stride / 2) {
            let baby = usize::from(index_of[prime.abs_diff(centre) as usize]);
            wanted[baby / 64] |= 1 << (baby % 64);
        }
        for (word, mut bits) in (0..).zip(wanted) {
            while bits != 0 {
                let baby = 64 * word + bits.trailing_zeros() as u16;
                pairs.push(Pair { giant, baby });
                bits &= bits - 1;
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;
    use crate::{is_prime, lcm_all};

    #[test]
    fn stage_1_multiplies_by_the_least_common_multiple() {
        for b1 in [6, 7, 8, 9, 120, 121, 127, 128, 5000] {
            let runs = runs(Bounds::new(b1, 0).multipliers(), 100);
            let product: Integer = runs.map(|(_, product)| product).product();
            assert_eq!(product, lcm_all((1..=b1).map(Integer::from)));
        }
    }

    #[test]
    fn stage_2_covers_every_prime_and_wastes_no_pair() {
        let large = [(2310, 9000), (4999, 5003), (3000, 3_000_000)];
        let small = (6..130).flat_map(|b1| [1, 2, 30, 7 * b1, 90 * b1].map(|more| (b1, b1 + more)));
        for (b1, b2) in small.chain(large) {
            let grid = Grid::new(Bounds::new(b1, b2), u64::MAX, 7).unwrap();
            let mut left: BTreeSet<_> = (b1 + 1..=b2).filter(|&q| is_prime(q)).collect();
            let mut first = 1;
            for block in grid.blocks() {
                for pair in block.pairs {
                    assert!(usize::from(pair.giant) < block.giants);
                    let centre = (first + u64::from(pair.giant)) * grid.stride;
                    let j = grid.babies[usize::from(pair.baby)];
                    assert!(left.remove(&(centre - j)) | left.remove(&(centre + j)));
                }
                first += block.giants as u64;
            }
            assert!(left.is_empty(), "{b1} {b2}");
        }
    }
}
