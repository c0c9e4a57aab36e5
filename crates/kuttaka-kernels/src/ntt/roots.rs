//! The roots of unity wⱼ, in the order of the blocks: w₀ = 1, w₂ⱼ² = wⱼ and w₂ⱼ₊₁² = −wⱼ.
//!
//! The order does not depend on the transform's length, so one table serves all shorter ones.

use std::sync::{Arc, RwLock};

use super::{Direction, Form, MAX_DEPTH, PRIMES, Prime, Twiddle};

/// Tables up to this length, 4 MiB, are kept for the life of the process. Building a longer one
/// adds about a tenth to the product that needs it.
const MAX_KEPT: usize = 1 << 18;

/// By form and by prime.
static KEPT: [[RwLock<Option<Table>>; 4]; 2] = [const { [const { RwLock::new(None) }; _] }; _];

type Table = Arc<[Twiddle]>;

/// A prime with a table of its roots.
#[derive(Clone)]
pub struct Roots {
    /// The prime that they belong to.
    pub prime: &'static Prime,
    table: Table,
    minus_one: Twiddle,
    pub(crate) half: Twiddle,
}

impl Roots {
    /// The roots of `PRIMES[index]` for transforms of up to 2^`depth` points.
    pub(crate) fn new(form: Form, index: usize, depth: u32) -> Self {
        assert!(depth <= MAX_DEPTH);
        let (prime, len) = (&PRIMES[index], 1 << depth.saturating_sub(1));
        let slot = &KEPT[form as usize][index];
        // Never waits for the lock, which in the child of a `fork` may be held for ever.
        let kept = slot.try_read().ok().and_then(|kept| kept.clone());
        let table = match kept {
            Some(table) if table.len() >= len => table,
            shorter => {
                let table = extended(prime, form, shorter.as_deref(), len);
                if len <= MAX_KEPT
                    && let Ok(mut kept) = slot.try_write()
                {
                    *kept = Some(table.clone());
                }
                table
            }
        };
        Self {
            prime,
            table,
            minus_one: prime.twiddle(form, prime.value - 1),
            half: prime.twiddle(form, prime.value / 2 + 1),
        }
    }

    /// wⱼ going forward, and −1/wⱼ going back, which is the entry opposite j among those whose
    /// index has as many bits.
    #[inline(always)]
    pub(crate) fn at(&self, direction: Direction, j: usize) -> &Twiddle {
        match (direction, j.checked_ilog2()) {
            (Direction::Forward, _) => &self.table[j],
            (Direction::Inverse, Some(log)) => &self.table[j ^ ((1 << log) - 1)],
            (Direction::Inverse, None) => &self.minus_one,
        }
    }
}

/// The entries from n to 2n are those below n times a root of order 4n.
fn extended(prime: &Prime, form: Form, start: Option<&[Twiddle]>, len: usize) -> Table {
    // Sharing the table copies it.
    crate::memory::require(len.saturating_mul(2 * size_of::<Twiddle>()));
    let mut table = Vec::with_capacity(len);
    table.extend_from_slice(start.unwrap_or(&[prime.twiddle(form, 1)]));
    while table.len() < len {
        let squarings = table.len().ilog2() + 2..MAX_DEPTH;
        let root = squarings.fold(prime.root, |root, _| prime.reciprocal.mul_mod(root, root));
        for j in 0..table.len() {
            let value = prime
                .reciprocal
                .mul_mod(prime.residue(form, table[j]), root);
            table.push(prime.twiddle(form, value));
        }
    }
    table.into()
}
