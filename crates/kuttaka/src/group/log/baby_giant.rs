//! Shanks's baby steps and giant steps: `g^x = h` with `x = i·m + j` means `g^j = h·g^(−m·i)`.

use super::subgroup::{GOLDEN, Point, Subgroup, element_for};
use crate::control::Poller;
use crate::ring::Ring;
use crate::{Stage, Stopped};

/// The logarithm, if it is below `bound`, which is at most `q` and at most 2^32.
pub(super) fn logarithm<R: Ring<Element: Point>>(
    ring: &R,
    group: &Subgroup,
    bound: u64,
) -> Result<Option<u64>, Stopped> {
    // On average only half of the giant steps are taken.
    let m = (bound / 2).isqrt() + 1;
    let mut poller = Poller::new(group.control);
    poller.begin(Stage::Logarithm, group.p());

    let mut table = Table::with_room_for(m);
    let (g, mut baby) = (element_for(ring, group.g), ring.one());
    for j in 0..m {
        poller.step()?;
        table.insert(baby.fingerprint(), j as u32);
        baby = ring.mul(&baby, &g);
    }

    let stride = element_for(ring, &group.power_of_g(&(group.q - m))?);
    let mut giant = element_for(ring, group.h);
    for i in 0..bound.div_ceil(m) {
        poller.step()?;
        for j in table.matches(giant.fingerprint()) {
            let x = i * m + u64::from(j);
            if group.is_solved_by(&x.into())? {
                return Ok(Some(x));
            }
        }
        giant = ring.mul(&giant, &stride);
    }
    Ok(None)
}

/// Exponents by fingerprint, with linear probing. At most a quarter full, so that the first slot
/// is mostly free and the branch predictable.
struct Table {
    /// An odd tag from the fingerprint and an exponent, or zeros.
    slots: Vec<[u32; 2]>,
    shift: u32,
}

impl Table {
    fn with_room_for(count: u64) -> Self {
        let len = (4 * count).next_power_of_two();
        Self {
            slots: vec![[0; 2]; len as usize],
            shift: u64::BITS - len.ilog2(),
        }
    }

    /// The tag of a fingerprint, and its slots in the order of probing.
    #[inline]
    fn locate(&self, fingerprint: u64) -> (u32, impl Iterator<Item = usize> + use<>) {
        let hash = (fingerprint ^ (fingerprint >> 32)).wrapping_mul(GOLDEN);
        let (first, mask) = ((hash >> self.shift) as usize, self.slots.len() - 1);
        ((hash >> 8) as u32 | 1, (first..).map(move |at| at & mask))
    }

    #[inline]
    fn insert(&mut self, fingerprint: u64, exponent: u32) {
        let (tag, mut probes) = self.locate(fingerprint);
        let free = probes.find(|&at| self.slots[at][0] == 0);
        self.slots[free.expect("the table is never full")] = [tag, exponent];
    }

    /// Every exponent stored with `fingerprint`, and rarely another.
    #[inline]
    fn matches(&self, fingerprint: u64) -> impl Iterator<Item = u32> {
        let (tag, probes) = self.locate(fingerprint);
        (probes.map(|at| self.slots[at]))
            .take_while(|&[stored, _]| stored != 0)
            .filter_map(move |[stored, exponent]| (stored == tag).then_some(exponent))
    }
}
