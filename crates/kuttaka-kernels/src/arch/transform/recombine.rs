//! From residues to limbs, by Garner's method: c = v₀ + p₀·v₁ + p₀p₁·v₂ + ….

use std::array;
use std::hint::black_box;

use bytemuck::{Zeroable, cast_slice, cast_slice_mut};

use super::Field;
use crate::ntt::PRIMES;

/// The factor of each digit vᵢ, in signed limbs, so that a signed digit needs no correction.
const WEIGHTS: [[i64; 3]; 4] = {
    let mut weights = [[1, 0, 0]; 4];
    let mut i = 1;
    while i < 4 {
        let (mut j, mut carry) = (0, 0);
        while j < 3 {
            carry += weights[i - 1][j] as i128 * PRIMES[i - 1].value as i128;
            weights[i][j] = carry as i64;
            (j, carry) = (j + 1, (carry - carry as i64 as i128) >> 64);
        }
        i += 1;
    }
    weights
};

#[inline(always)]
pub(super) fn recombine<F: Field, const K: usize>(
    cpu: F::Cpu,
    limbs: &mut [u64],
    residues: [&[u64]; K],
    depth: u32,
) -> i128 {
    let len = limbs.len().div_ceil(F::LANES);
    let residues = residues.map(|words| &cast_slice::<u64, F::Point>(words)[..len]);
    // Digits are found a stretch ahead, so that the scalar loads never wait for a vector store;
    // and a prime at a time, so that no product waits for another.
    const STRETCH: usize = 32;
    let factors: [_; K] = array::from_fn(|i| PRIMES[i].garner(F::FORM, F::PRODUCT_SHIFT, depth));
    let mut digits = [[F::Point::zeroed(); STRETCH]; K];
    let mut sum = RunningSum::default();
    for (stretch, limbs) in limbs.chunks_mut(STRETCH * F::LANES).enumerate() {
        let count = limbs.len().div_ceil(F::LANES);
        for i in 0..K {
            let field = F::new(cpu, &PRIMES[i]);
            for (offset, &residue) in residues[i][stretch * STRETCH..][..count].iter().enumerate() {
                let mut digit = field.scale(residue, field.factor(&factors[i][i]));
                for j in 0..i {
                    let term = field.scale(digits[j][offset], field.factor(&factors[i][j]));
                    digit = field.narrow(field.add(digit, term));
                }
                digits[i][offset] = field.canonical(digit);
            }
        }
        let field = F::new(cpu, &PRIMES[0]);
        if let ([low, middle, high], true) = (&mut digits[..], F::FINDS_COEFFICIENTS) {
            for i in 0..count {
                [low[i], middle[i], high[i]] = field.coefficients([low[i], middle[i], high[i]]);
            }
            let [low, middle, high] =
                [low, middle, high].map(|it| &cast_slice::<_, u64>(it)[..limbs.len()]);
            for (i, limb) in limbs.iter_mut().enumerate() {
                *limb = sum.add([low[i].into(), middle[i].into(), (high[i] as i64).into()]);
            }
        } else {
            for digit in digits.as_flattened_mut() {
                *digit = field.words(*digit);
            }
            sum.add_digits(limbs, digits.each_mut().map(|it| cast_slice_mut(it)));
        }
    }
    sum.carry_out()
}

/// The part of Σ cᵢ·Bⁱ that lies above the limbs written so far.
#[derive(Default)]
struct RunningSum {
    /// What is yet to be added at the next limb, and at the one after.
    pending: [i128; 2],
    carry: i64,
}

impl RunningSum {
    /// Adds a coefficient in columns of weight 1, B and B², each below 2^116. Returns a limb.
    #[inline(always)]
    fn add(&mut self, [low, middle, high]: [i128; 3]) -> u64 {
        let sum = low + self.pending[0] + i128::from(self.carry);
        (self.pending, self.carry) = ([middle + self.pending[1], high], (sum >> 64) as i64);
        sum as u64
    }

    /// Adds the coefficients that have these digits, of which the top one is read as signed.
    #[inline(always)]
    fn add_digits<const K: usize>(&mut self, limbs: &mut [u64], digits: [&mut [i64]; K]) {
        let digits = digits.map(|digits| &mut digits[..limbs.len()]);
        let top_prime = PRIMES[K - 1].value as i64;
        for digit in digits[K - 1].iter_mut() {
            *digit -= if *digit > top_prime / 2 { top_prime } else { 0 };
        }
        // A negative constant would be multiplied as unsigned, and then corrected.
        let weights = black_box(WEIGHTS);
        for (position, limb) in limbs.iter_mut().enumerate() {
            let mut columns = [digits[0][position].into(), 0, 0];
            for i in 1..K {
                for j in 0..i {
                    columns[j] += i128::from(digits[i][position]) * i128::from(weights[i][j]);
                }
            }
            *limb = self.add(columns);
        }
    }

    /// By `max_terms`, this fits.
    #[inline(always)]
    fn carry_out(self) -> i128 {
        (self.pending[1] << 64) + self.pending[0] + i128::from(self.carry)
    }
}
