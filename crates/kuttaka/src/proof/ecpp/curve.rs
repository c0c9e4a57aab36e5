//! The second phase, for one link: a curve of the order that was chosen, and a point on it.
//!
//! For any x, with L = x³ + ax + b, the point (xL, L²) lies on the curve with the coefficients
//! aL² and bL³. That is the same curve if L is a square, and its quadratic twist if not, so no
//! square root is needed. Which twist has the order is known beforehand unless D is even and
//! below −4; then half of the steps take a second scalar multiplication.

use std::ops::Range;

use super::cornacchia::Frobenius;
use super::field::Field;
use super::invariant::Invariant;
use super::search::{Link, Search};
use super::{Work, class_polynomial, polynomial};
use crate::control::Poller;
use crate::proof::certificate::Step;
use crate::proof::verify::CheckedStep;
use crate::{Integer, Residue, Stopped, kronecker};

/// Modulo a prime, at least one number in six is a suitable coefficient or abscissa.
const MAX_TRIES: u64 = 512;

/// The right twist fails only for one point in q, so a second try of each is plenty.
const TWISTS_TRIED: [i8; 4] = [1, -1, 1, -1];

/// The curve y² = x³ + ax + b, and the Jacobi symbol of the L that is expected to twist it rightly.
pub(super) struct Model<'m> {
    pub(super) a: Residue<'m>,
    pub(super) b: Residue<'m>,
    pub(super) twist: i8,
}

/// The step for `link`, with the order of its point checked. `None` means that N is composite.
pub(super) fn step(
    search: &Search,
    link: &Link,
    work: Work,
) -> Result<Option<CheckedStep>, Stopped> {
    let Some(model) = model(search, link, work)? else {
        return Ok(None);
    };
    let mut abscissas = tries(work);
    for sign in TWISTS_TRIED {
        if let Some(step) = model.try_twist(sign * model.twist, &mut abscissas, link, work)? {
            return Ok(Some(step));
        }
    }
    Ok(None)
}

/// Consecutive numbers from a start that the seed sets. Small ones would not do: some N, such as
/// factorials plus one, have all small numbers as squares.
pub(super) fn tries(work: Work) -> Range<u64> {
    let start = (!work.control.seed()).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 1;
    start..start + MAX_TRIES
}

pub(super) fn model<'m>(
    search: &'m Search,
    link: &Link,
    work: Work,
) -> Result<Option<Model<'m>>, Stopped> {
    let Search { field, roots, .. } = search;
    let (d, modulus) = (link.discriminant.value, &field.modulus);
    if d >= -4 {
        return model_with_units(field, d, &link.frobenius, work);
    }
    let factor = class_polynomial::genus_factor(link.discriminant, roots, modulus, work)?;
    let Some(root) = polynomial::root(factor, field, work)? else {
        return Ok(None);
    };
    let root = modulus.residue(root);
    Ok(match Invariant::of(d) {
        Invariant::J => Some(model_of_j(root)),
        Invariant::Gamma2 => Some(model_of_j(root.square() * root)),
        Invariant::Gamma3 => model_of_gamma3(root, d, &link.frobenius),
    })
}

fn model_of_j(j: Residue<'_>) -> Model<'_> {
    let constant = |value: u64| j.modulus().residue(value);
    let k = constant(1728) - &j;
    Model {
        a: constant(3) * &j * &k,
        b: constant(2) * &j * k.square(),
        twist: 1,
    }
}

/// For odd D, the Frobenius of y² = x³ − 27γ₂x + 54γ₃ is the generator of its ideal that a
/// character modulo 4 picks out. The model is that curve's twist by γ₂, a square exactly when j is.
fn model_of_gamma3<'m>(
    root: Residue<'m>,
    d: i64,
    Frobenius { t, v }: &Frobenius,
) -> Option<Model<'m>> {
    let modulus = root.modulus();
    // Modulo the ideal, √D = −t/v.
    let gamma3 = root * modulus.residue(-v) * modulus.residue(t).inverse().ok()?;
    let j = gamma3.square() + modulus.residue(1728);
    // The cube of (t + v√D)/2 is A + B√D, which modulo 4 is ±1 or ±√D. The character is odd,
    // and at √D it is the symbol (D|2).
    let [t, v] = [t, v].map(|it| it.rem_euclid_u64(32) as i64);
    let (a, b) = (
        t * (t * t + 3 * v * v * d) / 8,
        v * (3 * t * t + v * v * d) / 8,
    );
    let at_root = if d.rem_euclid(8) == 1 { 1 } else { -1 };
    let sign = if (a + at_root * b).rem_euclid(4) == 1 {
        1
    } else {
        -1
    };
    Some(Model {
        twist: sign * kronecker(&j.to_integer(), modulus.value()),
        a: modulus.residue(-27) * &j,
        b: modulus.residue(54) * j * gamma3,
    })
}

/// D = −3 and D = −4 have six and four twists. With T the trace of the primary associate, the
/// trace of y² = x³ + c is −(4c)^((N−1)/6)·T modulo N, and that of y² = x³ − cx is c^((N−1)/4)·T.
/// See chapter 18 of Ireland and Rosen, *A Classical Introduction to Modern Number Theory*.
fn model_with_units<'m>(
    field: &'m Field,
    d: i64,
    frobenius: &Frobenius,
    work: Work,
) -> Result<Option<Model<'m>>, Stopped> {
    let is_primary = |Frobenius { t, v }: &&Frobenius| match d {
        -3 => v.rem_euclid_u64(3) == 0 && t.rem_euclid_u64(3) == 1,
        _ => v.is_even() && (t + v * 2u64).rem_euclid_u64(8) == 2,
    };
    let (modulus, associates) = (&field.modulus, frobenius.associates(d));
    let Some(primary) = associates.iter().find(is_primary) else {
        return Ok(None);
    };
    let exponent = field.n() / associates.len();
    let (scale, sign): (u8, i8) = if d == -3 { (4, -1) } else { (1, 1) };
    for c in tries(work).map(Integer::from) {
        let trace = field.pow(&(&c * scale), &exponent, work)? * &primary.t * sign;
        if (trace - &frobenius.t).is_multiple_of(field.n()) {
            let (zero, c) = (modulus.zero(), modulus.residue(c));
            let (a, b) = if d == -3 { (zero, c) } else { (-c, zero) };
            return Ok(Some(Model { a, b, twist: 1 }));
        }
    }
    Ok(None)
}

impl Model<'_> {
    /// Takes the next point on this twist, and returns its step if s times it has order q.
    pub(super) fn try_twist(
        &self,
        twist: i8,
        abscissas: &mut Range<u64>,
        link: &Link,
        work: Work,
    ) -> Result<Option<CheckedStep>, Stopped> {
        let modulus = self.a.modulus();
        let (n, t) = (modulus.value(), &link.frobenius.t);
        let Some((x, y)) = abscissas.find_map(|x| {
            let x = modulus.residue(x);
            let l = (x.square() + &self.a) * &x + &self.b;
            (kronecker(&l.to_integer(), n) == twist).then(|| (x * &l, l.square()))
        }) else {
            return Ok(None);
        };
        let (a, s) = (&self.a * &y, (n + 1u64 - t) / &link.q);
        let [a, x, y] = [a, x, y].map(|it| it.to_integer());
        let (n, t) = (n.clone(), t.clone());
        CheckedStep::new(
            Step { n, t, s, a, x, y },
            modulus,
            &mut Poller::new(work.control),
        )
    }
}
