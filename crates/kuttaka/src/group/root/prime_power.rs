//! The `k`th roots modulo `p^e`.
//!
//! The roots of 0 are the multiples of `p^⌈e/k⌉`. Any other `k`th power is `p^(kv)·u` for a unit
//! `u`, and its roots are `p^v·y` with `y^k ≡ u (mod p^f)`, where `f = e − kv`.
//!
//! Let `p^s` be the power of `p` in `k`. Then `y` modulo `p^j` determines `y^k` modulo `p^(j + s)`,
//! from `j = 1` for an odd `p`, and from `j = 2` for `p = 2`. So the roots modulo that first power
//! lift to one class each, modulo `p^(f − s)`.

use std::iter;

use super::prime;
use crate::factor::remove_all;
use crate::group::power::power;
use crate::group::{modulus, prime_power};
use crate::{Control, Error, Factor, Integer, ResidueClass, Stopped, gcd};

/// What is known of the roots before any is taken.
pub(super) struct Shape {
    /// `p^v`, which divides every root.
    scale: Integer,
    /// The equation for `y`. The roots of 0 have none.
    unit: Option<UnitRoot>,
    /// The number of classes.
    pub count: Integer,
}

/// `y^k ≡ u (mod p^f)`, for a unit `u`.
struct UnitRoot {
    u: Integer,
    /// Reduced by a multiple of `p^f` and of the number of units, and so perhaps 0.
    k: Integer,
    p: Integer,
    f: u64,
    /// The exponent of `p` in `k`, but no more than `f`.
    s: u64,
}

impl Shape {
    /// `None` if there is no root.
    pub fn of(
        a: &Integer,
        k: &Integer,
        factor: &Factor,
        control: &Control,
    ) -> Result<Option<Self>, Stopped> {
        let (p, e) = (factor.value(), factor.exponent());
        let short_k = u64::try_from(k).unwrap_or(u64::MAX);
        let mut u = prime_power(factor).reduce(a);
        if u.is_zero() {
            return Ok(Some(Self {
                scale: p.pow(e.div_ceil(short_k)),
                unit: None,
                count: Integer::ONE,
            }));
        }
        let removed = remove_all(&mut u, p);
        if !removed.is_multiple_of(short_k) {
            return Ok(None);
        }
        let unit = UnitRoot::new(u, k, p, e - removed);
        Ok(unit.count(control)?.map(|count| Self {
            scale: p.pow(removed / short_k),
            unit: Some(unit),
            count,
        }))
    }

    /// One of the classes.
    pub fn class(&self, control: &Control) -> Result<ResidueClass, Error> {
        let (y, period) = match &self.unit {
            Some(unit) => (unit.root(control)?, unit.p.pow(unit.precision())),
            None => (Integer::ZERO, Integer::ONE),
        };
        let (root, period) = (y * &self.scale, period * &self.scale);
        Ok(ResidueClass::from_reduced(root, period))
    }

    /// The root of unity whose powers take one class to all the others.
    pub fn rotation(&self, control: &Control) -> Result<Integer, Stopped> {
        match &self.unit {
            Some(unit) if self.count > 2 => {
                let start = prime::root_of_unity(&modulus(&unit.p), &self.count, control)?;
                UnitRoot::new(Integer::ONE, &self.count, &unit.p, unit.precision())
                    .lift(start, control)
            }
            _ => Ok((-1).into()),
        }
    }
}

impl UnitRoot {
    fn new(u: Integer, k: &Integer, p: &Integer, f: u64) -> Self {
        let k = k % (p.pow(f) * (p - 1u64));
        let s = if k.is_zero() {
            f
        } else {
            remove_all(&mut k.clone(), p).min(f)
        };
        let p = p.clone();
        Self { u, k, p, f, s }
    }

    /// The exponent of the power of `p` from which roots lift.
    fn first_precision(&self) -> u64 {
        self.f.min(1 + u64::from(self.p.is_even()))
    }

    /// The exponent of the period of a class of roots.
    fn precision(&self) -> u64 {
        (self.f - self.s).max(self.first_precision())
    }

    /// The number of classes, if there are any.
    fn count(&self, control: &Control) -> Result<Option<Integer>, Stopped> {
        let (p, first) = (&self.p, self.first_precision());
        // Modulo the first power, the units are a cyclic group of this order.
        let order = p.pow(first - 1) * (p - 1u64);
        let count = gcd(&self.k, &order);
        let coarse = modulus(p.pow(self.f.min(first + self.s)));
        let is_power = power(&coarse.residue(&self.u), &(order / &count), control)?.is_one();
        Ok(is_power.then_some(count))
    }

    fn root(&self, control: &Control) -> Result<Integer, Error> {
        let start = if self.p.is_even() {
            // An odd power keeps a residue modulo 4, and an even one needs it to be 1.
            &self.u % 4u64
        } else {
            prime::root(&modulus(&self.p).residue(&self.u), &self.k, control)?
        };
        Ok(self.lift(start, control)?)
    }

    /// Takes a root modulo the first power to its class, and checks it.
    ///
    /// Newton's step `y + y·(u/y^k − 1)/k` takes the precision from `j` to `2j`, or for `p = 2` to
    /// `2j − 1`.
    fn lift(&self, mut y: Integer, control: &Control) -> Result<Integer, Stopped> {
        let Self { u, k, p, f, s } = self;
        let loss = u64::from(p.is_even());
        let precisions = iter::successors(Some(self.precision()), |j| Some((j + loss).div_ceil(2)));
        let precisions = Vec::from_iter(precisions.take_while(|&j| j > self.first_precision()));
        let p_to_s = p.pow(*s);
        for j in precisions.into_iter().rev() {
            let (narrow, wide) = (modulus(p.pow(j)), modulus(p.pow(j + s)));
            let raised = power(&wide.residue(&y), k, control)?;
            let error = (wide.residue(u) - &raised).to_integer() / &p_to_s;
            let slope = narrow.inverse(&(raised.to_integer() * (k / &p_to_s)));
            y = narrow.reduce(&(&y * (error * slope.expect("both are units") + 1u64)));
        }
        let raised = power(&modulus(p.pow(*f)).residue(&y), k, control)?.to_integer();
        assert!(raised == *u, "the root must raise back");
        Ok(y)
    }
}
