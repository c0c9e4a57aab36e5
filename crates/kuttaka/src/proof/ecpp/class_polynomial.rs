//! A factor of the class polynomial, over the genus field.
//!
//! If D has g prime discriminants pᵢ, its forms fall into 2^(g−1) genera by the characters (pᵢ|·),
//! and the invariants of one genus are the roots of a real polynomial. Each coefficient c for the
//! principal genus is 2^−g·Σ A(d)·√d, over the positive products d of the pᵢ. The other genera
//! give the conjugates of c, so the integer A(d) is 2/√d times their sum, signed by the character
//! of d. The roots of the pᵢ modulo N are known already, and stand in for the real ones.

use std::collections::BTreeMap;

use super::Work;
use super::discriminant::Discriminant;
use super::fixed::Precision;
use super::invariant::{Evaluator, Form, Invariant};
use crate::{Integer, Modulus, Stopped, kronecker};

/// How near to integers the sums are computed.
const GUARD_BITS: u64 = 32;

/// The factor modulo N, lowest coefficient first, and not monic. `roots` has those of the pᵢ.
pub(super) fn genus_factor(
    discriminant: &Discriminant,
    roots: &BTreeMap<i64, Integer>,
    modulus: &Modulus,
    work: Work,
) -> Result<Vec<Integer>, Stopped> {
    let (d, factors) = (discriminant.value, &discriminant.factors);
    let genera = genera(discriminant);
    let bits_at = |&form| Invariant::of(d).bits_at(d, form) * if is_real(form) { 1 } else { 2 };
    let height = genera.values().map(|forms| forms.iter().map(bits_at).sum());
    let evaluator = Evaluator::new(d, GUARD_BITS + height.fold(0, u64::max));
    let precision = evaluator.precision;
    let conjugates = (genera.iter())
        .map(|(&genus, forms)| Ok((genus, real_polynomial(forms, &evaluator, work)?)))
        .collect::<Result<Vec<_>, Stopped>>()?;

    let mut polynomial = vec![Integer::ZERO; discriminant.degree as usize + 1];
    for subset in 0..1u32 << factors.len() {
        let chosen = || {
            (0..factors.len())
                .filter(|i| subset >> i & 1 == 1)
                .map(|i| factors[i])
        };
        let Ok(product) = u64::try_from(chosen().product::<i64>()) else {
            continue;
        };
        // Two imaginary roots multiply to minus the real one.
        let sign = Integer::from(-1).pow(chosen().filter(|&p| p < 0).count() as u64 / 2);
        let root = chosen().fold(sign, |root, p| modulus.reduce(&(root * &roots[&p])));
        let real_root = precision.sqrt(product);
        for (index, coefficient) in polynomial.iter_mut().enumerate() {
            let signed = conjugates.iter().map(|(genus, conjugate)| {
                &conjugate[index]
                    * if (genus & subset).count_ones() % 2 == 0 {
                        2
                    } else {
                        -2
                    }
            });
            *coefficient += nearest_quotient(signed.sum(), &real_root) * &root;
        }
    }
    Ok(polynomial.iter().map(|it| modulus.reduce(it)).collect())
}

fn nearest_quotient(numerator: Integer, divisor: &Integer) -> Integer {
    let quotient = (&numerator + (divisor >> 1u32)).div_floor(divisor);
    debug_assert!(
        (numerator - &quotient * divisor).bit_length() + GUARD_BITS / 2 < divisor.bit_length(),
        "the precision suffices"
    );
    quotient
}

/// The reduced forms with b ≥ 0, by the set of the characters that are −1 on them.
fn genera(discriminant: &Discriminant) -> BTreeMap<u32, Vec<Form>> {
    let d = discriminant.value;
    let mut genera = BTreeMap::<_, Vec<_>>::new();
    for b in (-d % 2..=(-d / 3).isqrt()).step_by(2) {
        let ac = (b * b - d) / 4;
        for a in (b.max(1)..=ac.isqrt()).filter(|a| ac % a == 0) {
            let c = ac / a;
            // The form represents a and c, and one of them is coprime to p.
            let is_minus = |p: i64| {
                [a, c]
                    .iter()
                    .any(|&n| kronecker(&p.into(), &n.into()) == -1)
            };
            let characters = discriminant.factors.iter().rev();
            let genus = characters.fold(0, |set, &p| 2 * set + u32::from(is_minus(p)));
            genera.entry(genus).or_default().push(Form { a, b, c });
        }
    }
    genera
}

/// Whether the form is its own inverse. Any other stands for two, with conjugate invariants.
fn is_real(Form { a, b, c }: Form) -> bool {
    b == 0 || b == a || a == c
}

fn real_polynomial(
    forms: &[Form],
    evaluator: &Evaluator,
    work: Work,
) -> Result<Vec<Integer>, Stopped> {
    let precision = evaluator.precision;
    let mut product = vec![precision.one().re];
    for &form in forms {
        work.check()?;
        let value = evaluator.at(form);
        product = if is_real(form) {
            times_monic(&product, &[-value.re], precision)
        } else {
            times_monic(
                &product,
                &[precision.norm(&value), value.re * -2],
                precision,
            )
        };
    }
    Ok(product)
}

/// The product with the monic polynomial whose other coefficients are `lower`.
fn times_monic(polynomial: &[Integer], lower: &[Integer], precision: Precision) -> Vec<Integer> {
    let mut product = vec![Integer::ZERO; lower.len()];
    product.extend_from_slice(polynomial);
    for (shift, factor) in lower.iter().enumerate() {
        for (sum, coefficient) in product[shift..].iter_mut().zip(polynomial) {
            *sum += precision.mul_real(coefficient, factor);
        }
    }
    product
}
