//! One root of a polynomial that has all its roots modulo N, by Cantor and Zassenhaus's method.
//!
//! Coefficients are listed lowest first. Products are summed as integers, and reduced only once.

use super::Work;
use super::field::Field;
use crate::{Integer, Modulus, Stopped, bits};

/// Modulo a prime, each shift fails to split the roots at most a quarter of the time.
const MAX_SHIFTS: u64 = 64;

/// A root of `polynomial`, which is not constant. `None` means that N is composite.
pub(super) fn root(
    polynomial: Vec<Integer>,
    field: &Field,
    work: Work,
) -> Result<Option<Integer>, Stopped> {
    let modulus = &field.modulus;
    let Some(mut f) = Monic::new(polynomial, modulus) else {
        return Ok(None);
    };
    for shift in 0..MAX_SHIFTS {
        match &f.tail[..] {
            [root] => return Ok(Some(root.clone())),
            // x² = bx + c.
            [c, b] => {
                let roots = field.square_roots(&[b.square() + c * 4u64], work)?;
                let half = (field.n() + 1u64) >> 1u32;
                return Ok(roots.map(|roots| modulus.reduce(&((b + &roots[0]) * half))));
            }
            _ => (),
        }
        // At each root this is 1 or −1, as the shifted root is a square or not.
        let character = f.power_of_linear(shift, &(field.n() >> 1u32), work)?;
        let parts = [1, -1].map(|sign| {
            let mut g = character.clone();
            g[0] = modulus.reduce(&(&g[0] + sign));
            f.clone().gcd(g)
        });
        let proper = parts.into_iter().flatten().filter(|it| !it.tail.is_empty());
        f = proper.min_by_key(|it| it.tail.len()).unwrap_or(f);
    }
    Ok(None)
}

/// The polynomial x^d − tail(x), where d is the length of the tail.
#[derive(Clone)]
struct Monic<'m> {
    tail: Vec<Integer>,
    modulus: &'m Modulus,
}

impl<'m> Monic<'m> {
    /// The monic multiple, unless the leading coefficient has no inverse.
    fn new(mut polynomial: Vec<Integer>, modulus: &'m Modulus) -> Option<Self> {
        let scale = modulus.inverse(&-polynomial.pop()?).ok()?;
        let tail = polynomial
            .iter()
            .map(|it| modulus.reduce(&(it * &scale)))
            .collect();
        Some(Self { tail, modulus })
    }

    /// Replaces `polynomial`, whose coefficients may be of any size, by its reduced remainder.
    fn reduce(&self, polynomial: &mut Vec<Integer>) {
        while polynomial.len() > self.tail.len()
            && let Some(top) = polynomial.pop()
        {
            let top = self.modulus.reduce(&top);
            for (sum, term) in polynomial.iter_mut().rev().zip(self.tail.iter().rev()) {
                *sum += term * &top;
            }
        }
        (polynomial.iter_mut()).for_each(|it| *it = self.modulus.reduce(it));
    }

    /// (x + shift)^exponent, modulo this polynomial.
    fn power_of_linear(
        &self,
        shift: u64,
        exponent: &Integer,
        work: Work,
    ) -> Result<Vec<Integer>, Stopped> {
        let (mut power, mut next) = (vec![Integer::ONE], Vec::new());
        for bit in bits::from_top(exponent) {
            work.check()?;
            next.clear();
            next.extend((0..2 * power.len() - 1).map(|k| coefficient_of_square(&power, k)));
            if bit {
                next.insert(0, Integer::ZERO);
                for k in (1..next.len()).filter(|_| shift != 0) {
                    let term = &next[k] * shift;
                    next[k - 1] += term;
                }
            }
            self.reduce(&mut next);
            std::mem::swap(&mut power, &mut next);
        }
        Ok(power)
    }

    fn gcd(mut self, mut other: Vec<Integer>) -> Option<Self> {
        loop {
            while other.pop_if(|it| it.is_zero()).is_some() {}
            if other.is_empty() {
                return Some(self);
            }
            let divisor = Self::new(other, self.modulus)?;
            // The sign of a remainder does not matter.
            other = self.tail;
            other.push((-1).into());
            divisor.reduce(&mut other);
            self = divisor;
        }
    }
}

fn coefficient_of_square(polynomial: &[Integer], k: usize) -> Integer {
    let pairs = (k + 1).saturating_sub(polynomial.len())..k.div_ceil(2);
    let cross = pairs
        .map(|i| &polynomial[i] * &polynomial[k - i])
        .reduce(|a, b| a + b);
    let doubled = cross.unwrap_or_default() << 1u32;
    if k.is_multiple_of(2) {
        polynomial[k / 2].square() + doubled
    } else {
        doubled
    }
}
