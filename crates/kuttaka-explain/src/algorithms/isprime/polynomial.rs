//! Polynomials modulo X^r − 1 and n.

use crate::algorithms::prelude::*;

/// The most terms that are written out.
const WRITTEN_TERMS: usize = 4;

#[derive(PartialEq)]
pub(super) struct Polynomial<'a> {
    /// The r coefficients, the constant first, each below `n`.
    coefficients: Vec<Integer>,
    n: &'a Integer,
}

impl<'a> Polynomial<'a> {
    /// X^degree + a.
    pub fn binomial(degree: u64, a: u64, r: u64, n: &'a Integer) -> Self {
        let mut coefficients = vec![Integer::ZERO; r as usize];
        coefficients[(degree % r) as usize] += 1;
        coefficients[0] = (&coefficients[0] + a) % n;
        Self { coefficients, n }
    }

    fn reduced(mut coefficients: Vec<Integer>, n: &'a Integer) -> Self {
        for coefficient in &mut coefficients {
            *coefficient %= n;
        }
        Self { coefficients, n }
    }

    /// The square, by one product of integers whose digits are the coefficients (Kronecker).
    pub fn square(&self, board: &mut Board) -> Working<Self> {
        let r = self.coefficients.len();
        // A coefficient of the square is below r·n², so it never carries into the next digit.
        let width = (2 * self.n.bit_length() + u64::from(r.ilog2()) + 1).div_ceil(64) as usize;
        let limbs = (r * width) as u64;
        board.spend(limbs.saturating_mul(limbs.isqrt() + 16))?;
        let mut packed = vec![0; r * width];
        for (digit, coefficient) in packed.chunks_mut(width).zip(&self.coefficients) {
            digit[..coefficient.limbs().len()].copy_from_slice(coefficient.limbs());
        }
        let square = Integer::from_limbs(&packed).square();
        let mut coefficients = vec![Integer::ZERO; r];
        for (degree, digit) in square.limbs().chunks(width).enumerate() {
            coefficients[degree % r] += Integer::from_limbs(digit);
        }
        Ok(Self::reduced(coefficients, self.n))
    }

    /// The product with X + a.
    pub fn times_linear(&self, a: u64) -> Self {
        let (old, r) = (&self.coefficients, self.coefficients.len());
        let coefficients = (0..r).map(|i| &old[i] * a + &old[(i + r - 1) % r]);
        Self::reduced(coefficients.collect(), self.n)
    }

    /// Its first and last terms, from the highest degree down.
    pub fn written(&self) -> String {
        let terms = self
            .coefficients
            .iter()
            .enumerate()
            .rev()
            .filter(|(_, c)| !c.is_zero());
        let term = |(degree, c): (usize, &Integer)| match (degree, c.is_one()) {
            (0, _) => text!("{}", c),
            (1, true) => "X".to_owned(),
            (1, false) => text!("{}X", c),
            (_, true) => text!("X^{}", degree),
            (_, false) => text!("{}X^{}", c, degree),
        };
        let mut terms: Vec<String> = terms.map(term).collect();
        if terms.len() > WRITTEN_TERMS {
            terms.splice(2..terms.len() - 1, ["…".to_owned()]);
        }
        if terms.is_empty() {
            "0".to_owned()
        } else {
            terms.join(" + ")
        }
    }
}
