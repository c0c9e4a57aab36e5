//! The divisors in ascending order, without holding them all.
//!
//! The number is split into coprime parts `a·b`. Its divisors are then the entries of a
//! multiplication table, with a row for each divisor of `a` and a column for each divisor of `b`.
//! Every row ascends, so a heap that holds the next entry of each row merges them. A square table
//! of `d` entries needs memory for only `√d`.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::iter::FusedIterator;
use std::{fmt, mem};

use kuttaka_kernels::memory;

use super::require_positive;
use crate::error::always_solved;
use crate::{Control, Error, Factor, Factorization, Integer, InvalidArgument, factor_with};

/// The most divisors that [`divisors`] will list: 2^40, about a trillion.
const MAX_DIVISORS: u64 = 1 << 40;

const MAX_TABLE_MIB: u64 = 1024;

/// This many divisors sort faster than they merge, so the table is never made narrower.
const MIN_COLUMNS: u64 = 1024;

/// The divisors of `n`, ascending from 1 to `n`.
///
/// Costs as much as [`factor`](crate::factor()), then one product and O(log d) comparisons for each
/// of the `d` divisors, as they are asked for. Only about `√d` numbers are held at a time.
///
/// # Errors
/// [`InvalidArgument`] if `n` is below 1, has more than 2^40 divisors, or is so long
/// that the numbers held would take more than 1 GiB.
///
/// # Examples
/// ```
/// use kuttaka::{divisors, factorial};
///
/// assert_eq!(divisors(28)?.collect::<Vec<_>>(), [1, 2, 4, 7, 14, 28]);
/// assert_eq!(divisors(&factorial(40))?.nth(40), Some(42.into()));
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn divisors(n: impl Into<Integer>) -> Result<Divisors, InvalidArgument> {
    always_solved(|control| divisors_with(n, control))
}

/// [`divisors`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`divisors`], or [`Error::Stopped`] if `control` ends the factoring.
///
/// # Examples
/// ```
/// let control = kuttaka::Control::new().with_timeout(std::time::Duration::from_secs(60));
/// assert_eq!(kuttaka::divisors_with(360, &control)?.count(), 24);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn divisors_with(n: impl Into<Integer>, control: &Control) -> Result<Divisors, Error> {
    let n = &n.into();
    require_positive(n)?;
    control.run(|| factor_with(n, control).divisors())?
}

impl Factorization {
    /// The [`divisors`] of the number, at the cost given there for listing them.
    ///
    /// # Errors
    /// As for [`divisors`], or [`Error::Stopped`] if the factorisation is not complete.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::factor(9).divisors()?.collect::<Vec<_>>(), [1, 3, 9]);
    /// # Ok::<(), kuttaka::Error>(())
    /// ```
    pub fn divisors(&self) -> Result<Divisors, Error> {
        let count = self.sigma(&Integer::ZERO)?;
        InvalidArgument::require_at_most("number of divisors", &count, MAX_DIVISORS)?;
        let count = u64::try_from(count).expect("the limit is a word");
        Ok(Divisors::new(self, count)?)
    }
}

/// The iterator that [`divisors`] returns.
#[derive(Clone)]
#[must_use = "iterators are lazy"]
pub struct Divisors {
    rows: Vec<Integer>,
    columns: Columns,
    column_count: u64,
    /// The next entry of each unfinished row.
    heap: BinaryHeap<Reverse<Entry>>,
    remaining: u64,
}

#[derive(Clone)]
enum Columns {
    Listed(Vec<Integer>),
    /// The powers of one prime, which are too many to list and need no list.
    PowersOf(Integer),
}

#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
struct Entry {
    value: Integer,
    row: usize,
    column: u64,
}

impl Divisors {
    fn new(n: &Factorization, count: u64) -> Result<Self, InvalidArgument> {
        let mut powers: Vec<_> = n.factors().iter().collect();
        powers.sort_by_key(|power| Reverse(power.exponent()));

        // The highest power always goes to the columns, and then each other that fits.
        let width = count.isqrt().max(MIN_COLUMNS);
        let mut column_count = 1;
        let (across, down): (Vec<_>, Vec<_>) = powers.into_iter().partition(|power| {
            let widened = column_count * (power.exponent() + 1);
            let fits = column_count == 1 || widened <= width;
            if fits {
                column_count = widened;
            }
            fits
        });

        let listed_columns = if across.len() == 1 { 0 } else { column_count };
        let held = 2 * (count / column_count) + listed_columns;
        let bytes_each = size_of::<Entry>() as f64 + n.least_bits() / 8.0;
        let mebibytes = (held as f64 * bytes_each / f64::from(1 << 20)) as u64;
        InvalidArgument::require_at_most(
            "memory for ordering the divisors, in MiB,",
            &mebibytes.into(),
            MAX_TABLE_MIB,
        )?;

        memory::require((mebibytes << 20) as usize);
        let rows = sorted_divisors(&down);
        let first_column = rows.iter().cloned().enumerate();
        Ok(Self {
            heap: first_column
                .map(|(row, value)| {
                    Reverse(Entry {
                        value,
                        row,
                        column: 0,
                    })
                })
                .collect(),
            rows,
            columns: match across[..] {
                [power] => Columns::PowersOf(power.value().clone()),
                _ => Columns::Listed(sorted_divisors(&across)),
            },
            column_count,
            remaining: count,
        })
    }
}

fn sorted_divisors(powers: &[&Factor]) -> Vec<Integer> {
    let mut divisors = vec![Integer::ONE];
    for power in powers {
        for index in 0..divisors.len() * power.exponent() as usize {
            divisors.push(&divisors[index] * power.value());
        }
        // The stable sort merges the ascending runs that it finds.
        divisors.sort();
    }
    divisors
}

impl Iterator for Divisors {
    type Item = Integer;

    fn next(&mut self) -> Option<Integer> {
        let mut least = self.heap.peek_mut()?;
        self.remaining -= 1;
        if least.0.column + 1 == self.column_count {
            return Some(PeekMut::pop(least).0.value);
        }
        let entry = &mut least.0;
        entry.column += 1;
        let next = match &self.columns {
            Columns::Listed(columns) => &self.rows[entry.row] * &columns[entry.column as usize],
            Columns::PowersOf(prime) => &entry.value * prime,
        };
        Some(mem::replace(&mut entry.value, next))
    }

    fn size_hint(&self) -> (usize, Option<usize>) {
        let remaining = usize::try_from(self.remaining).ok();
        (remaining.unwrap_or(usize::MAX), remaining)
    }
}

impl FusedIterator for Divisors {}

impl fmt::Debug for Divisors {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Divisors")
            .field("remaining", &self.remaining)
            .finish_non_exhaustive()
    }
}
