//! Multiples of a point on y² = x³ + ax + b, by signed windows in Jacobian coordinates.
//!
//! Points hold 2y in place of y, which saves doublings of residues. The formulas treat no special
//! case: each makes Z a multiple of any factor of N at which it fails, and it stays one. So a
//! multiple that can be made affine is right modulo every factor.

use kuttaka_kernels::limbs;

use crate::control::Poller;
use crate::{Integer, Residue, Stopped};

const PRODUCTS_PER_BIT: u64 = 10;

/// The limb products in a product modulo `n`. Each bit of a scalar counts as that many steps.
pub(super) fn weight(n: &Integer) -> u64 {
    (n.limbs().len() as u64).pow(2)
}

/// The width of the signed digits of a scalar. Each entry of the table costs an inversion.
fn window_bits(bits: u64) -> u64 {
    2 + [48, 160, 500, 1400].partition_point(|&start| start <= bits) as u64
}

/// The point (x, y2/2).
#[derive(Clone, PartialEq)]
pub(super) struct Point<'m> {
    x: Residue<'m>,
    y2: Residue<'m>,
}

impl<'m> Point<'m> {
    pub(super) fn new(x: &Residue<'m>, y: &Residue<'m>) -> Self {
        Self {
            x: x.clone(),
            y2: y + y,
        }
    }

    pub(super) fn negated(&self) -> Self {
        Self {
            x: self.x.clone(),
            y2: -&self.y2,
        }
    }

    /// `k ≥ 1` times the point, or `None` if the work met infinity or equal points.
    pub(super) fn times(
        &self,
        k: &Integer,
        a: &Residue<'m>,
        poller: &mut Poller,
    ) -> Result<Option<Self>, Stopped> {
        let width = window_bits(k.bit_length());
        let Some(table) = self.odd_multiples(1 << (width - 2), a) else {
            return Ok(None);
        };
        let entry = |digit: i8| &table[usize::from(digit.unsigned_abs() / 2)];
        let mut digits = signed_digits(k, width)
            .into_iter()
            .rev()
            .skip_while(|&it| it == 0);
        let mut sum = Jacobian::new(entry(digits.next().expect("k is positive")), a);
        let weight = weight(a.modulus().value());
        for digit in digits {
            poller.spend(weight, PRODUCTS_PER_BIT * weight)?;
            sum.double();
            match digit {
                0 => {}
                1.. => sum.add(entry(digit), a),
                _ => sum.add(&entry(digit).negated(), a),
            }
        }
        Ok(sum.to_point())
    }

    fn odd_multiples(&self, count: usize, a: &Residue<'m>) -> Option<Vec<Self>> {
        let mut table = vec![self.clone()];
        if count > 1 {
            let (mut sum, mut twice) = (Jacobian::new(self, a), Jacobian::new(self, a));
            twice.double();
            let twice = twice.to_point()?;
            while table.len() < count {
                sum.add(&twice, a);
                table.push(sum.to_point()?);
            }
        }
        Some(table)
    }
}

/// The binary digits of `k`, lowest first, each zero or odd and below 2^(width − 1) in size.
fn signed_digits(k: &Integer, width: u64) -> Vec<i8> {
    let mut digits = vec![0; (k.bit_length() + 1) as usize];
    let (mut place, mut carry) = (0, 0);
    while place < digits.len() {
        let window = (limbs::bits_at(k.limbs(), place as u64) % (1 << width)) as i64 + carry;
        if window % 2 == 0 {
            place += 1;
        } else {
            carry = window >> (width - 1);
            digits[place] = (window - (carry << width)) as i8;
            place += width as usize;
        }
    }
    digits
}

/// The point (x/z², y2/2z³), with w = a·z⁴.
struct Jacobian<'m> {
    x: Residue<'m>,
    y2: Residue<'m>,
    z: Residue<'m>,
    w: Residue<'m>,
}

impl<'m> Jacobian<'m> {
    fn new(point: &Point<'m>, a: &Residue<'m>) -> Self {
        Self {
            x: point.x.clone(),
            y2: point.y2.clone(),
            z: a.modulus().one(),
            w: a.clone(),
        }
    }

    /// Four products and four squares, or one product less if a = 0.
    fn double(&mut self) {
        let Self { x, y2, z, w } = self;
        let xx = x.square();
        let slope = &xx + &xx + xx + &*w;
        let mut scaled_x = y2.square();
        let y2_fourth = scaled_x.square();
        scaled_x *= &*x;
        *z *= &*y2;
        if !w.is_zero() {
            *w *= &y2_fourth;
        }
        *x = slope.square() - &scaled_x - &scaled_x;
        let half = (scaled_x - &*x) * slope;
        *y2 = &half + &half - y2_fourth;
    }

    fn add(&mut self, point: &Point<'m>, a: &Residue<'m>) {
        let Self { x, y2, z, w } = self;
        let zz = z.square();
        let run = &zz * &point.x - &*x;
        let rise = zz * &*z * &point.y2 - &*y2;
        let run2 = &run + &run;
        let scale = run2.square();
        let (cube, scaled_x) = (run * &scale, scale * &*x);
        *z *= run2;
        *x = rise.square() - &cube - &scaled_x - &scaled_x;
        let y = (scaled_x - &*x) * rise - cube * &*y2;
        *y2 = &y + &y;
        if !a.is_zero() {
            *w = z.square().square() * a;
        }
    }

    fn to_point(&self) -> Option<Point<'m>> {
        let inverse = self.z.inverse().ok()?;
        let square = inverse.square();
        Some(Point {
            x: &self.x * &square,
            y2: square * inverse * &self.y2,
        })
    }
}
