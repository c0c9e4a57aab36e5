//! Fermat's method: if a² − n is a square b², then n = (a − b)(a + b).
//!
//! Counting a up from √n, it finds two factors that differ by δ in about δ²/(8√n) steps. Nearly all
//! values of a are ruled out by their residues, 64 at a time.

use crate::control::Poller;
use crate::{Integer, Stage, Stopped};

/// Each lets through about half the values, or fewer.
const MODULI: [u64; 12] = [64, 63, 55, 13, 17, 19, 23, 29, 31, 37, 41, 43];

/// The values of a for which a² − n is a square modulo one number.
struct Filter {
    modulus: u64,
    /// Bit i is for the first value plus i.
    passes: u128,
}

impl Filter {
    fn new(modulus: u64, n: &Integer, first: &Integer) -> Self {
        let [m, n, first] = [
            modulus,
            n.rem_euclid_u64(modulus),
            first.rem_euclid_u64(modulus),
        ]
        .map(|it| it as u32);
        let squares = (0..=m / 2).fold(0u64, |squares, b| squares | 1 << (b * b % m));
        let period = (0..m).fold(0, |period, i| {
            let excess = ((first + i).pow(2) + m - n) % m;
            period | u128::from(squares >> excess & 1) << i
        });
        let passes = (0..128)
            .step_by(m as usize)
            .fold(0, |passes, shift| passes | period << shift);
        Self { modulus, passes }
    }

    /// A bit for each of the 64 values from `offset` on.
    fn window(&self, offset: u64) -> u64 {
        (self.passes >> (offset % self.modulus)) as u64
    }
}

/// The greatest divisor up to √n of the odd composite `n`, if `steps` values of a reach it.
pub(super) fn find_divisor(
    n: &Integer,
    steps: u64,
    poller: &mut Poller,
) -> Result<Option<Integer>, Stopped> {
    poller.begin(Stage::PerfectPowers, n);
    let first = (n - 1u64).isqrt() + 1u64;
    let filters = MODULI.map(|modulus| Filter::new(modulus, n, &first));
    for offset in (0..steps).step_by(64) {
        poller.step()?;
        let in_range = u64::MAX >> 64u64.saturating_sub(steps - offset);
        let mut survivors =
            (filters.iter()).fold(in_range, |all, filter| all & filter.window(offset));
        while survivors != 0 {
            poller.step()?;
            let a = &first + (offset + u64::from(survivors.trailing_zeros()));
            if let Some(b) = (a.square() - n).exact_root(2) {
                return Ok(Some(a - b));
            }
            survivors &= survivors - 1;
        }
    }
    Ok(None)
}
