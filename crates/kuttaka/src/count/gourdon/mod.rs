//! π(x) by Gourdon's algorithm.
//!
//! Let p_b be the bth prime, and φ(n, b) the count of the numbers up to n that none of the first b
//! primes divides. Choose ∛x ≤ y ≤ z ≤ √x, and let a = π(y). What φ(x, a) counts is 1, the primes
//! above y, and the P₂ products of two of those. So π(x) = φ(x, a) + a − 1 − P₂.
//!
//! Apply φ(n, b) = φ(n, b − 1) − φ(n / p_b, b − 1) until b = 3 or the divisor of x passes z:
//!
//! ```text
//! φ(x, a) = Σ μ(m) φ(x / m, 3)  −  Σ μ(m) φ(x / (p_b m), b − 1)
//! ```
//!
//! Here m ≤ z has its prime factors in (5, y]. In the second sum they are also above p_b, and
//! p_b m > z. The terms are the *leaves* of that recursion.
//!
//! | File | Terms | In Gourdon's paper | Sieves up to |
//! |---|---|---|---|
//! | `factors` | the first sum | Φ₀ | |
//! | `hard` | leaves that are counted in a sieve | D, and C for p_b ≤ √z | x / z |
//! | `easy` | leaves that follow from π | A, the rest of C, and Σ | √x |
//! | `semiprimes` | P₂ | B | x / y |
//!
//! No word overflows for any x. Quotients are taken one divisor at a time, those that are looked up
//! are below x^(2/3) < 2^43, and sums of leaves have 128 bits.

mod easy;
mod factors;
mod hard;
mod plan;
mod semiprimes;
mod tables;
#[cfg(test)]
mod tests;
mod work;

use self::easy::EasyLeaves;
use self::factors::FactorTable;
use self::hard::HardLeaves;
use self::plan::Plan;
pub(super) use self::plan::cost;
use self::tables::Tables;
use self::work::Work;
use crate::{Control, Stopped};

/// The primes of the wheel, 2, 3 and 5, which no sieve here needs to cross off.
const WHEEL_PRIMES: usize = 3;

/// π(`x`), for an `x` whose [`cost`] is finite.
pub(super) fn pi(x: u64, control: &Control) -> Result<u64, Stopped> {
    control.run(|| pi_by(&Plan::new(x), control))?
}

fn pi_by(plan: &Plan, control: &Control) -> Result<u64, Stopped> {
    let tables = Tables::new(plan, control)?;
    let (hard, easy) = (HardLeaves::new(&tables), EasyLeaves::new(&tables));
    let steps = hard.steps() + easy.steps() + semiprimes::steps(plan);
    let work = Work::new(plan, control, steps);

    let mut phi = easy.sum(&work)?;
    // The largest table lives only as long as it is needed.
    phi += {
        let factors = FactorTable::new(&tables, &work)?;
        factors.ordinary_leaves(plan.x, &work)? + hard.sum(&factors, &work)?
    };
    let pi = phi + tables.primes.len() as i128 - 1 - semiprimes::count(&tables, &work)?;
    Ok(u64::try_from(pi).expect("π(x) lies between 0 and x"))
}
