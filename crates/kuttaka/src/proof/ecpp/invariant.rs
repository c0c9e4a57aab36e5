//! Class invariants: modular functions whose values at the forms of a discriminant are conjugate
//! algebraic integers, from which j follows.
//!
//! With q = e^(2πiτ), Euler's product P = ∏(1 − qⁿ) and Eisenstein's series E₄ and E₆, Weber's
//! functions are γ₂ = ∛j = E₄/(q^⅓·P⁸) and γ₃ = √(j − 1728) = E₆/(q^½·P¹²). Their values are a
//! third and a half as long as j's.

use std::f64::consts::{LOG2_E, PI};

use super::fixed::{Complex, Precision};
use crate::Integer;

/// At a reduced form, |q| ≤ e^(−π√3) < 2^−7.
const MIN_BITS_PER_TERM: u64 = 7;

/// The reduced form ax² + bxy + cy², which stands for τ = (−b + √D)/2a.
#[derive(Clone, Copy)]
pub(super) struct Form {
    pub(super) a: i64,
    pub(super) b: i64,
    pub(super) c: i64,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Invariant {
    J,
    Gamma2,
    /// √D·γ₃.
    Gamma3,
}

impl Invariant {
    /// γ₃ comes before the shorter γ₂, because it also tells the twists of a curve apart.
    pub(super) fn of(d: i64) -> Self {
        match (d % 2, d % 3) {
            (0, 0) => Self::J,
            (0, _) => Self::Gamma2,
            _ => Self::Gamma3,
        }
    }

    /// The n for which the function begins with q^(−1/n).
    fn level(self) -> u64 {
        match self {
            Self::J => 1,
            Self::Gamma2 => 3,
            Self::Gamma3 => 2,
        }
    }

    /// A bound on log₂(1 + |value|), from |j| < 16/|q|.
    pub(super) fn bits_at(self, d: i64, form: Form) -> u64 {
        let root = (-d as f64).sqrt();
        let bits = (PI * LOG2_E * root / form.a as f64 + 4.0) / self.level() as f64;
        let scale = if self == Self::Gamma3 { root } else { 1.0 };
        (bits + scale.log2()) as u64 + 2
    }

    /// The k for which the value at τ + k is the conjugate that belongs to this form.
    ///
    /// The conjugates are the values at forms with 3 ∤ a and 3 | b for γ₂, and with a odd and
    /// b ≡ 1 (mod 4) for γ₃. These rules follow a reduced form there, by γ₂(τ + 1) = γ₂(τ)/ζ₃,
    /// γ₂(−1/τ) = γ₂(τ) and γ₃(τ + 1) = γ₃(−1/τ) = −γ₃(τ).
    fn shift(self, Form { a, b, c }: Form) -> i64 {
        match self {
            Self::J => 0,
            Self::Gamma2 if a % 3 != 0 => -a * b % 3,
            Self::Gamma2 => b * c % 3,
            Self::Gamma3 => i64::from((b.rem_euclid(4) == 1) == (a % 2 == 0 && c % 2 == 0)),
        }
    }
}

/// Computes the invariant of one discriminant at its forms.
pub(super) struct Evaluator {
    invariant: Invariant,
    pub(super) precision: Precision,
    pi: Integer,
    /// √|D|.
    root: Integer,
    /// For each n ≥ 1, the coefficients of qⁿ in Eisenstein's series and in Euler's product.
    series: Vec<[i128; 2]>,
}

impl Evaluator {
    /// Each value will be off by less than 2^−`bits` of its bound.
    pub(super) fn new(d: i64, bits: u64) -> Self {
        // The series magnify rounding errors by the sum of their coefficients, which is below
        // 2^9 times the sixth power of the number of terms.
        let precision = Precision(bits + 24 + 6 * u64::from(bits.ilog2()));
        let invariant = Invariant::of(d);
        let (scale, exponent) = match invariant {
            Invariant::Gamma3 => (-504, 5),
            _ => (240, 3),
        };
        let mut series = vec![[0; 2]; (precision.0 / MIN_BITS_PER_TERM) as usize];
        for n in 1..=series.len() {
            let share = scale * (n as i128).pow(exponent);
            (series[n - 1..].iter_mut().step_by(n)).for_each(|term| term[0] += share);
            for pentagonal in [n * (3 * n - 1) / 2, n * (3 * n + 1) / 2] {
                if let Some(term) = series.get_mut(pentagonal - 1) {
                    term[1] = if n % 2 == 0 { 1 } else { -1 };
                }
            }
        }
        Self {
            invariant,
            precision,
            pi: precision.pi(),
            root: precision.sqrt(d.unsigned_abs()),
            series,
        }
    }

    pub(super) fn at(&self, form: Form) -> Complex {
        let (precision, level) = (self.precision, self.invariant.level());
        let denominator = form.a * level as i64;
        // q^(−1/level), at τ + k.
        let leading = precision.exp(&Complex {
            re: precision.mul_real(&self.pi, &self.root) / denominator,
            im: &self.pi * (form.b - 2 * form.a * self.invariant.shift(form)) / denominator,
        });
        let q = precision.pow(&precision.reciprocal(&leading), level);
        let (mut eisenstein, mut euler, mut power) = (precision.one(), precision.one(), q.clone());
        for &[in_eisenstein, in_euler] in &self.series {
            if power.is_negligible() {
                break;
            }
            eisenstein.add_multiple(&power, in_eisenstein);
            euler.add_multiple(&power, in_euler);
            power = precision.mul(&power, &q);
        }
        if self.invariant == Invariant::J {
            eisenstein = precision.pow(&eisenstein, 3);
        }
        let divisor = precision.pow(&euler, 24 / level);
        let ratio = precision.mul(&eisenstein, &precision.reciprocal(&divisor));
        let value = precision.mul(&leading, &ratio);
        if self.invariant != Invariant::Gamma3 {
            return value;
        }
        Complex {
            re: -precision.mul_real(&value.im, &self.root),
            im: precision.mul_real(&value.re, &self.root),
        }
    }
}
