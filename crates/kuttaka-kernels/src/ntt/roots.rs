//! The roots of unity wⱼ, in the order of the blocks: w₀ = 1, w₂ⱼ² = wⱼ and w₂ⱼ₊₁² = −wⱼ.
//!
//! The order does not depend on the transform's length, so one table serves all shorter ones.

use std::sync::{Arc, RwLock};

use super::{Direction, MAX_DEPTH, PRIMES, Prime, Twiddle};

/// Tables up to this length, 4 MiB, are kept for the life of the process. Building a longer one
/// adds about a tenth to the product that needs it.
const MAX_KEPT: usize = 1 << 18;

static KEPT: [RwLock<Option<Arc<[Twiddle]>>>; 4] = [const { RwLock::new(None) }; _];

/// A prime with a table of its roots.
#[derive(Clone)]
pub struct Roots {
    /// The prime that they belong to.
    pub prime: &'static Prime,
    table: Arc<[Twiddle]>,
}

impl Roots {
    /// The roots of `PRIMES[index]` for transforms of up to 2^`depth` points.
    pub fn new(index: usize, depth: u32) -> Self {
        assert!(depth <= MAX_DEPTH);
        let (prime, len) = (&PRIMES[index], 1 << depth.saturating_sub(1));
        // Never waits for the lock, which in the child of a `fork` may be held for ever.
        let kept = KEPT[index].try_read().ok().and_then(|kept| kept.clone());
        let table = match kept {
            Some(table) if table.len() >= len => table,
            shorter => {
                let table = extended(prime, shorter.as_deref(), len);
                if len <= MAX_KEPT
                    && let Ok(mut kept) = KEPT[index].try_write()
                {
                    *kept = Some(table.clone());
                }
                table
            }
        };
        Self { prime, table }
    }

    /// wⱼ going forward, and −1/wⱼ going back, which is the entry opposite j among those whose
    /// index has as many bits.
    #[inline(always)]
    pub(crate) fn at(&self, direction: Direction, j: usize) -> &Twiddle {
        match (direction, j.checked_ilog2()) {
            (Direction::Forward, _) => &self.table[j],
            (Direction::Inverse, Some(log)) => &self.table[j ^ ((1 << log) - 1)],
            (Direction::Inverse, None) => &self.prime.minus_one,
        }
    }
}

/// The entries from n to 2n are those below n times a root of order 4n.
fn extended(prime: &Prime, start: Option<&[Twiddle]>, len: usize) -> Arc<[Twiddle]> {
    // Sharing the table copies it.
    crate::memory::require(len.saturating_mul(2 * size_of::<Twiddle>()));
    let mut table = Vec::with_capacity(len);
    table.extend_from_slice(start.unwrap_or(&[prime.twiddle(1)]));
    while table.len() < len {
        let squarings = table.len().ilog2() + 2..MAX_DEPTH;
        let root = squarings.fold(prime.root, |root, _| prime.reciprocal.mul_mod(root, root));
        for j in 0..table.len() {
            table.push(prime.twiddle(prime.reciprocal.mul_mod(table[j].value, root)));
        }
    }
    table.into()
}
