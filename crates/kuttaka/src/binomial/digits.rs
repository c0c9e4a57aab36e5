//! The indices `n`, `k` and `n − k` in base `p`.

use std::{array, iter};

use super::saturated;
use crate::control::Poller;
use crate::{Integer, Stopped};

/// The arguments of the three factorials in `n! / (k!·(n − k)!)`, and what their digits show.
pub(super) struct Indices {
    pub(super) prime: Integer,
    /// `n`, `k` and `n − k`, with `k` the lesser.
    pub(super) values: [Integer; 3],
    /// No value has more digits than this.
    pub(super) len: u64,
    /// How many leading places have a 0 in `k` and the same digit in the others, and so cancel.
    pub(super) idle_places: u64,
    /// The sum of all the digits in the other places.
    pub(super) digit_sum: f64,
    /// The exponent of the prime in the coefficient.
    pub(super) carries: u64,
}

impl Indices {
    /// Indices with the same coefficient modulo `prime^exponent`, or `None` if that is plainly 0.
    pub(super) fn new(
        n: &Integer,
        k: &Integer,
        prime: &Integer,
        exponent: u64,
        poller: &mut Poller,
    ) -> Result<Option<Self>, Stopped> {
        // For k < p^(j + 1), the coefficient has period p^(e + j) in n.
        let most_digits = |x: &Integer| x.bit_length().div_ceil(prime.bit_length() - 1);
        let len = most_digits(n).min(exponent + most_digits(k) - 1);
        let n = n % prime.pow(len);
        if n < *k {
            return Ok(None);
        }
        let mut values = [&n - k, k.clone(), n];
        values.sort();
        values.rotate_right(1);

        let mut indices = Self {
            prime: prime.clone(),
            values,
            len,
            idle_places: 0,
            digit_sum: 0.0,
            carries: 0,
        };
        let (mut idle_places, mut sums) = (0, [Integer::ZERO; 3]);
        for (place, digits) in (0..).zip(indices.places()) {
            poller.step()?;
            if place == idle_places && digits[1].is_zero() && digits[0] == digits[2] {
                idle_places += 1;
            } else {
                iter::zip(&mut sums, digits).for_each(|(sum, digit)| *sum += digit);
            }
        }
        let [top, left, right] = sums;
        indices.idle_places = idle_places;
        indices.digit_sum = saturated(&(&top + &left + &right)) as f64;
        // Each carry takes p from one place and adds 1 to the next.
        indices.carries = saturated(&((left + right - top) / (prime - 1u64)));
        Ok(Some(indices))
    }

    /// The digits of the three values at each of `len` places, from the leading one down.
    pub(super) fn places(&self) -> impl Iterator<Item = [Integer; 3]> + use<> {
        // Halving the strings of digits keeps the cost that of a few long divisions, and the memory
        // that of the values.
        let mut squares = vec![self.prime.clone()];
        while 1 << squares.len() < self.len {
            squares.push(squares[squares.len() - 1].square());
        }
        let mut pending = vec![(self.values.clone(), self.len)];
        iter::from_fn(move || {
            let (mut values, mut len) = pending.pop()?;
            while len > 1 {
                let level = (len - 1).ilog2();
                let low = array::from_fn(|i| {
                    let remainder;
                    (values[i], remainder) = values[i].div_rem(&squares[level as usize]);
                    remainder
                });
                pending.push((low, 1 << level));
                len -= 1 << level;
            }
            Some(values)
        })
    }
}
