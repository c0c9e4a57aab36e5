//! The curves: −x² + y² = 1 + dx²y², with a point of order 6 and one of infinite order.
//!
//! Suyama's curve for σ has an order divisible by 12 modulo every prime. It has the Edwards form
//! with a = −1 when (σ − 5)(σ + 1)(σ + 3)(3σ − 5) is a square w², and its order then has still more
//! twos on average. With u = σ² − 5 and v = 4σ, Suyama's point becomes
//!
//! x = 2σw / ((u + v)(σ² + 5)),  y = (u³ − v³) / (u³ + v³).
//!
//! The solutions (σ, w) = (5 + 120/ξ, 240η/ξ²) come from the points of another elliptic curve,
//! η² = (ξ + 15)(ξ + 20)(ξ + 36) = ξ³ + 71ξ² + 1560ξ + 10800, on which G = (20, 280) has infinite
//! order. Member i of the family comes from (i + 2)·G.
//!
//! Nothing is inverted. Where a denominator vanishes modulo a prime, the point degenerates to zeros
//! modulo that prime, which the method reports like any other find.

use crate::control::Poller;
use crate::ring::Ring;
use crate::{Integer, Stopped, bits};

/// A place in the family.
pub(super) struct Family<'r, R: Ring> {
    ring: &'r R,
    generator: [R::Element; 2],
    seventy_one: R::Element,
    hundred_twenty: R::Element,
    /// The multiple of G, in projective coordinates.
    multiple: [R::Element; 3],
}

impl<'r, R: Ring> Family<'r, R> {
    pub(super) fn starting_at(
        ring: &'r R,
        member: u128,
        poller: &mut Poller,
    ) -> Result<Self, Stopped> {
        let [xi, eta, seventy_one, hundred_twenty, linear] =
            [20, 280, 71, 120, 1560].map(|value| ring.element(value));
        let mut family = Self {
            ring,
            multiple: [xi.clone(), eta.clone(), ring.one()],
            generator: [xi, eta],
            seventy_one,
            hundred_twenty,
        };
        for bit in bits::from_top(&(member + 2).into()).skip(1) {
            poller.step()?;
            family.double(&linear);
            if bit {
                poller.step()?;
                family.add_generator();
            }
        }
        Ok(family)
    }

    /// The point (X : Y : Z : T) of this member, which is all that the formulas need of a curve.
    /// Then moves on to the next member.
    pub(super) fn next_point(&mut self) -> [Integer; 4] {
        let (ring, [t, eta, zeta]) = (self.ring, &self.multiple);
        let twice = |a: &R::Element| ring.add(a, a);
        let five_times = |a: &R::Element| ring.add(&twice(&twice(a)), a);
        let cube = |a: &R::Element| ring.mul(&ring.square(a), a);

        // σ = s/t, and w = 2·`half_w`/t².
        let excess = ring.mul(&self.hundred_twenty, zeta);
        let (s, half_w) = (ring.add(&five_times(t), &excess), ring.mul(eta, &excess));
        let (s_squared, five_t_squared) = (ring.square(&s), five_times(&ring.square(t)));
        let u = ring.sub(&s_squared, &five_t_squared);
        let v = twice(&twice(&ring.mul(&s, t)));
        let (u_cubed, v_cubed) = (cube(&u), cube(&v));

        let x_over = ring.mul(&v, &half_w);
        let x_under = ring.mul(&ring.add(&u, &v), &ring.add(&s_squared, &five_t_squared));
        let (y_over, y_under) = (ring.sub(&u_cubed, &v_cubed), ring.add(&u_cubed, &v_cubed));
        self.add_generator();
        [
            (&x_over, &y_under),
            (&x_under, &y_over),
            (&x_under, &y_under),
            (&x_over, &y_over),
        ]
        .map(|(a, b)| ring.decode_scaled(&ring.mul(a, b)))
    }

    fn add_generator(&mut self) {
        let (ring, [xi, eta, zeta]) = (self.ring, &self.multiple);
        let [other_xi, other_eta] = self.generator.each_ref().map(|it| ring.mul(it, zeta));
        self.follow_line(ring.sub(&other_eta, eta), ring.sub(&other_xi, xi), other_xi);
    }

    /// `linear` is the coefficient of ξ.
    fn double(&mut self, linear: &R::Element) {
        let (ring, [xi, eta, zeta]) = (self.ring, &self.multiple);
        let shifted = ring.add(xi, &ring.mul(&self.seventy_one, zeta));
        let rise = ring.add(
            &ring.mul(xi, &ring.add(&ring.add(&shifted, &shifted), xi)),
            &ring.mul(linear, &ring.square(zeta)),
        );
        self.follow_line(rise, ring.mul(&ring.add(eta, eta), zeta), xi.clone());
    }

    /// Adds the point at `other_xi`/ζ on the line through the multiple with the slope `rise`/`run`.
    fn follow_line(&mut self, rise: R::Element, run: R::Element, other_xi: R::Element) {
        let (ring, [xi, eta, zeta]) = (self.ring, &self.multiple);
        let run_squared = ring.square(&run);
        let run_cubed = ring.mul(&run_squared, &run);
        let known_roots = ring.add(&ring.add(xi, &other_xi), &ring.mul(&self.seventy_one, zeta));
        let third_root = ring.sub(
            &ring.mul(&ring.square(&rise), zeta),
            &ring.mul(&run_squared, &known_roots),
        );
        let distance = ring.sub(&ring.mul(&run_squared, xi), &third_root);
        self.multiple = [
            ring.mul(&run, &third_root),
            ring.sub(&ring.mul(&rise, &distance), &ring.mul(&run_cubed, eta)),
            ring.mul(&run_cubed, zeta),
        ];
    }
}
