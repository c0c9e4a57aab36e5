//! Fibonacci numbers by doubling the index, with two squarings for each of its bits:
//!
//! ```text
//! F(2k − 1) = F(k)² + F(k − 1)²
//! F(2k + 1) = 4·F(k)² − F(k − 1)² + 2·(−1)^k
//! F(2k)     = F(2k + 1) − F(2k − 1)
//! ```
//!
//! Nothing is divided, so the same steps serve the integers and every modulus.

use std::ops::{AddAssign, SubAssign};

use super::require_room_for;
use crate::control::checkpoint;
use crate::{Integer, InvalidArgument, Modulus, Residue, bits};

/// log₂ of the golden ratio, rounded down.
const BITS_PER_INDEX: f64 = 0.694;

/// F(0) to F(186): all that fit in two words.
const SMALL: [u128; 187] = {
    let mut table = [1; 187];
    table[0] = 0;
    let mut n = 2;
    while n < table.len() {
        table[n] = table[n - 1] + table[n - 2];
        n += 1;
    }
    table
};

/// The Fibonacci number `F(n)`, where `F(0) = 0` and `F(1) = 1`.
///
/// Costs about as much as two multiplications that give a result of its length, 0.694·n bits.
///
/// # Panics
/// If the result would have more than 2^36 bits, which is from about `n` = 10¹¹.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::fibonacci(10), 55);
/// assert_eq!(kuttaka::fibonacci(1000).digit_count(10), 209);
/// ```
#[must_use]
pub fn fibonacci(n: u64) -> Integer {
    if n < SMALL.len() as u64 {
        return SMALL[n as usize].into();
    }
    if let Err(error) = require_room_for(n as f64 * BITS_PER_INDEX) {
        panic!("cannot compute F({n}): {error}");
    }

    // The table supplies the leading seven bits of the index.
    let shift = n.ilog2() - 6;
    let k = (n >> shift) as usize;
    let mut pair = Pair::<Integer> {
        previous: SMALL[k - 1].into(),
        current: SMALL[k].into(),
        index_is_odd: k % 2 == 1,
    };
    let two = Integer::from(2);
    for bit in (1..shift).rev() {
        pair.double((n >> bit) & 1 == 1, &two, Integer::square);
    }

    // The last and longest step needs only one of the pair, which one product gives.
    let Pair {
        previous,
        current,
        index_is_odd,
    } = pair;
    if n.is_multiple_of(2) {
        ((previous << 1u32) + &current) * current
    } else {
        let twice = current << 1u32;
        (&twice + &previous) * (twice - previous) + if index_is_odd { -two } else { two }
    }
}

/// `F(n) mod m`, for an index of any size.
///
/// Costs two modular squarings for each bit of `n`.
///
/// # Errors
/// [`InvalidArgument`] if `n` is negative.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, Modulus, fibonacci_mod};
///
/// let n = Integer::from(10).pow(18);
/// assert_eq!(fibonacci_mod(&n, &Modulus::new(1_000_000_007)?)?, 209_783_453);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn fibonacci_mod(n: impl Into<Integer>, m: &Modulus) -> Result<Integer, InvalidArgument> {
    let n = &n.into();
    InvalidArgument::require_at_least("index", n, 0)?;
    let mut pair = Pair {
        previous: m.one(),
        current: m.zero(),
        index_is_odd: false,
    };
    let two = m.residue(2);
    let work = (m.value().limbs().len().min(1 << 16) as u64 + 2).pow(2);
    for bit in bits::from_top(n) {
        checkpoint(work);
        pair.double(bit, &two, Residue::square);
    }
    Ok(pair.current.to_integer())
}

/// `F(k − 1)` and `F(k)`.
struct Pair<T> {
    previous: T,
    current: T,
    index_is_odd: bool,
}

impl<T> Pair<T>
where
    T: Clone + for<'a> AddAssign<&'a T> + for<'a> SubAssign<&'a T>,
{
    /// Moves from `k` to `2k + bit`.
    fn double(&mut self, bit: bool, two: &T, square: impl Fn(&T) -> T) {
        let (mut below, current_squared) = (square(&self.previous), square(&self.current));
        below += &current_squared;

        // F(2k + 1) = 5·F(k)² − F(2k − 1) + 2·(−1)^k.
        let mut above = current_squared.clone();
        for _ in 1..5 {
            above += &current_squared;
        }
        above -= &below;
        if self.index_is_odd {
            above -= two;
        } else {
            above += two;
        }

        let mut middle = above.clone();
        middle -= &below;
        (self.previous, self.current) = if bit {
            (middle, above)
        } else {
            (below, middle)
        };
        self.index_is_odd = bit;
    }
}
