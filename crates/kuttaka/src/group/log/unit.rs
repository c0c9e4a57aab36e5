//! Logarithms to a base that is a unit modulo `p^e`.
//!
//! Let `d` be its order modulo `p`, or modulo 4 if `p = 2`. Pohlig and Hellman's method finds the
//! logarithm modulo `d`, one prime at a time. What is left lies among the residues that are 1 modulo
//! `p`, where a logarithm needs no search, however large `p` is.

use super::LogObstacle;
use super::subgroup::Subgroup;
use crate::group::modulus;
use crate::group::order::LocalOrder;
use crate::group::power::{cofactor_powers, power};
use crate::{Control, Error, Factor, Integer, Residue, ResidueClass, Stopped, crt};

/// A logarithm that is known to exist.
pub(super) struct UnitLog<'a> {
    base: Residue<'a>,
    target: Residue<'a>,
    factor: &'a Factor,
    local: LocalOrder,
    control: &'a Control,
}

impl<'a> UnitLog<'a> {
    /// For residues modulo the power `factor`.
    pub fn new(
        base: Residue<'a>,
        target: Residue<'a>,
        factor: &'a Factor,
        control: &'a Control,
    ) -> Result<Result<Self, LogObstacle>, Stopped> {
        let local = LocalOrder::of(&base, factor, control)?;
        // The powers of the base include all that is 1 modulo this, so nothing beyond it matters.
        let coarse = modulus(factor.value().pow(local.depth));
        let a = coarse.residue(target.to_integer());
        let is_member = if factor.value().is_odd() {
            // A cyclic group has only one subgroup of each order.
            power(&a, &local.order, control)?.is_one()
        } else {
            a.is_one() || a == coarse.residue(base.to_integer())
        };
        if !is_member {
            let (divisor, order) = (coarse.value().clone(), local.order);
            return Ok(Err(LogObstacle::OutsideSubgroup { divisor, order }));
        }
        Ok(Ok(Self {
            base,
            target,
            factor,
            local,
            control,
        }))
    }

    /// Every solution.
    pub fn solve(&self) -> Result<ResidueClass, Error> {
        let (p, d, control) = (self.factor.value(), &self.local.order, self.control);
        let low = if p.is_odd() {
            self.modulo_prime()?
        } else {
            u8::from(self.target.to_integer().bit(1)).into()
        };
        let (e, depth) = (self.factor.exponent(), self.local.depth);
        if depth == e {
            return Ok(ResidueClass::from_reduced(low, d.clone()));
        }
        let generator = power(&self.base, d, control)?;
        let rest = quotient(&self.target, &self.base, &low, control)?;
        let high = near_one(generator, rest, self.factor, depth, control)?;
        let period = d * p.pow(e - depth);
        Ok(ResidueClass::from_reduced(low + high * d, period))
    }

    fn modulo_prime(&self) -> Result<Integer, Error> {
        let field = modulus(self.factor.value());
        let mut primes: Vec<_> = self.local.primes.iter().collect();
        // The largest comes first, so that a refusal comes at once.
        primes.sort_unstable_by(|a, b| b.cmp(a));
        let powers: Vec<_> = primes.iter().map(|(q, k)| q.pow(*k)).collect();
        let project =
            |x: &Residue| cofactor_powers(&field.residue(x.to_integer()), &powers, self.control);
        let (bases, targets) = (project(&self.base)?, project(&self.target)?);

        let mut classes = Vec::new();
        for (index, (q, k)) in primes.into_iter().enumerate() {
            let x = in_prime_power_order(&bases[index], &targets[index], q, *k, self.control)?;
            classes.push(ResidueClass::from_reduced(x, powers[index].clone()));
        }
        Ok(crt(&classes)?.residue().clone())
    }
}

/// `h / g^x`, for a unit `g`.
fn quotient<'m>(
    h: &Residue<'m>,
    g: &Residue<'m>,
    x: &Integer,
    control: &Control,
) -> Result<Residue<'m>, Stopped> {
    Ok(h * power(g, x, control)?.inverse().expect("g is a unit"))
}

/// The logarithm of `h` to a base `g` of order `q^k`. Finding the digits by halves takes `k·log k`
/// powers by `q` in place of `k²`.
pub(in crate::group) fn in_prime_power_order<'m>(
    g: &Residue<'m>,
    h: &Residue<'m>,
    q: &Integer,
    k: u64,
    control: &Control,
) -> Result<Integer, Error> {
    if h.is_one() {
        return Ok(Integer::ZERO);
    } else if k == 1 {
        return Subgroup { g, h, q, control }.logarithm();
    }
    let (low_digits, high_digits) = (k / 2, k - k / 2);
    let [g_low, h_low] = [g, h].map(|x| power(x, &q.pow(high_digits), control));
    let low = in_prime_power_order(&g_low?, &h_low?, q, low_digits, control)?;
    let scale = q.pow(low_digits);
    let (g_high, h_high) = (power(g, &scale, control)?, quotient(h, g, &low, control)?);
    Ok(in_prime_power_order(&g_high, &h_high, q, high_digits, control)? * scale + low)
}

/// The logarithm of `h ≡ 1 (mod p^w)` to the base `g = 1 + c·p^w`, where `c` is a unit and `p^w > 2`.
///
/// Modulo `p^(2w)`, `g^y = 1 + y·c·p^w`, so one division gives `w` digits. Raising `g` to `p^w` then
/// doubles `w`. The whole costs two modular powers.
fn near_one<'m>(
    mut g: Residue<'m>,
    mut h: Residue<'m>,
    factor: &Factor,
    mut w: u64,
    control: &Control,
) -> Result<Integer, Stopped> {
    let (p, e) = (factor.value(), factor.exponent());
    let (mut x, mut scale) = (Integer::ZERO, Integer::ONE);
    loop {
        let (unit, digits) = (p.pow(w), modulus(p.pow(w.min(e - w))));
        let [c, excess] = [&g, &h].map(|it| digits.residue(it.to_integer() / &unit));
        let y = (excess * c.inverse().expect("c is a unit")).to_integer();
        x += &y * &scale;
        w *= 2;
        if w >= e {
            return Ok(x);
        }
        h = quotient(&h, &g, &y, control)?;
        g = power(&g, &unit, control)?;
        scale *= unit;
    }
}
