//! A modulus of two or more limbs. This file picks how products are reduced.
//!
//! A residue x is held as its *form* x·R mod M, fully reduced and as long as the modulus. R is 1
//! where products are reduced by division, and a power of two for Montgomery's reduction.

use std::sync::{Arc, OnceLock};

use kuttaka_kernels::{
    Buffer, Kernels, MAX_VECTOR_LIMBS, ModularVectors, Multiplier, VectorMontgomery, limbs,
};

use super::montgomery::LimbMontgomery;
use super::{chains, window};
use crate::control::{Poller, Stopped};
use crate::div::Divisor;
use crate::{Integer, mul};

#[derive(Clone)]
pub(super) struct LongModulus {
    kernels: &'static Kernels,
    limbs: Buffer,
    /// These two are prepared on first use, since an inverse needs neither.
    divisor: OnceLock<Divisor>,
    reduction: OnceLock<Reduction>,
    /// The same modulus with vector products, where only a long chain of them repays the digits.
    for_chains: OnceLock<Arc<LongModulus>>,
}

#[derive(Clone)]
enum Reduction {
    Division(Divisor),
    Limbs(LimbMontgomery),
    Vector(Arc<dyn VectorMontgomery>),
}

impl LongModulus {
    pub(super) fn new(limbs: &[u64]) -> Self {
        Self {
            kernels: Kernels::active(),
            limbs: limbs.into(),
            divisor: OnceLock::new(),
            reduction: OnceLock::new(),
            for_chains: OnceLock::new(),
        }
    }

    #[inline]
    fn divisor(&self) -> &Divisor {
        self.divisor
            .get_or_init(|| Divisor::new(self.kernels, &self.limbs))
    }

    #[inline]
    fn reduction(&self) -> &Reduction {
        self.reduction.get().unwrap_or_else(|| {
            // Not within `get_or_init`: no lock may be held across a long product.
            let reduction = self.choose_reduction();
            self.reduction.get_or_init(|| reduction)
        })
    }

    fn choose_reduction(&self) -> Reduction {
        let len = self.limbs.len();
        match self.vectors() {
            Some(vectors) if vectors.min_products(self.limbs.len()) <= 1 => {
                Reduction::Vector(vectors.montgomery(&self.limbs).into())
            }
            _ if self.limbs[0].is_multiple_of(2)
                || len >= self.kernels.thresholds.dividing_modulus =>
            {
                Reduction::Division(self.divisor().clone().for_reuse(self.kernels, len))
            }
            _ => Reduction::Limbs(LimbMontgomery::new(self.kernels, &self.limbs)),
        }
    }

    /// The vector products, if they suit this modulus.
    fn vectors(&self) -> Option<&'static dyn ModularVectors> {
        let (limits, len) = (&self.kernels.thresholds, self.limbs.len());
        let lengths = limits.vector_montgomery..limits.dividing_modulus.min(MAX_VECTOR_LIMBS + 1);
        (self.kernels.modular).filter(|_| self.limbs[0] % 2 == 1 && lengths.contains(&len))
    }

    /// This modulus with other forms, if that is faster for so many `products` in a row.
    pub(super) fn for_chain(&self, products: u64) -> Option<&Self> {
        let vectors = self.vectors()?;
        (2..=products)
            .contains(&vectors.min_products(self.limbs.len()))
            .then(|| {
                &**self.for_chains.get_or_init(|| {
                    let reduction = Reduction::Vector(vectors.montgomery(&self.limbs).into());
                    Arc::new(Self {
                        reduction: reduction.into(),
                        kernels: self.kernels,
                        ..Self::new(&self.limbs)
                    })
                })
            })
    }

    /// `value` mod M, as long as the modulus.
    pub(super) fn reduce(&self, value: &Integer) -> Buffer {
        let mut remainder = if limbs::compare(value.limbs(), &self.limbs).is_lt() {
            Buffer::padded(value.limbs(), self.limbs.len())
        } else {
            self.divisor().div_rem(self.kernels, value.limbs()).1
        };
        if value.is_negative() {
            self.negate(&mut remainder);
        }
        remainder
    }

    pub(super) fn encode(&self, value: &Integer) -> Buffer {
        let radix_bits = match self.reduction() {
            Reduction::Division(_) => return self.reduce(value),
            Reduction::Limbs(_) => 64 * self.limbs.len() as u64,
            Reduction::Vector(vector) => vector.radix_bits(),
        };
        self.reduce(&(value << radix_bits))
    }

    pub(super) fn decode(&self, form: &[u64]) -> Integer {
        let mut value = Buffer::from(form);
        if !matches!(self.reduction(), Reduction::Division(_)) {
            self.mul(&mut value, Some(&Buffer::padded(&[1], form.len())));
        }
        Integer::from_buffer(false, value)
    }

    #[inline]
    pub(super) fn add(&self, a: &mut [u64], b: &[u64]) {
        let scalar = self.kernels.scalar;
        if scalar.add_assign(a, b) || limbs::compare(a, &self.limbs).is_ge() {
            scalar.sub_assign(a, &self.limbs);
        }
    }

    #[inline]
    pub(super) fn sub(&self, a: &mut [u64], b: &[u64]) {
        if self.kernels.scalar.sub_assign(a, b) {
            self.kernels.scalar.add_assign(a, &self.limbs);
        }
    }

    pub(super) fn negate(&self, a: &mut [u64]) {
        if !limbs::trimmed(a).is_empty() {
            limbs::negate(a);
            self.kernels.scalar.add_assign(a, &self.limbs);
        }
    }

    /// `a = a·b` on forms, where `None` stands for `a` itself.
    #[inline]
    pub(super) fn mul(&self, a: &mut [u64], b: Option<&[u64]>) {
        match self.reduction() {
            Reduction::Division(divisor) => product(&Dividing(self.kernels, divisor), a, b),
            Reduction::Limbs(montgomery) => product(montgomery, a, b),
            Reduction::Vector(vector) => self.in_digits(&**vector, a, |a| {
                let b = b.map(|b| unpacked(&**vector, b));
                product(&**vector, a, b.as_deref());
            }),
        }
    }

    /// The form of a power, for a non-zero `exponent`.
    pub(super) fn pow(
        &self,
        form: &[u64],
        exponent: &[u64],
        poller: &mut Poller,
    ) -> Result<Buffer, Stopped> {
        let mut power = Buffer::from(form);
        match self.reduction() {
            Reduction::Division(divisor) => window::pow(
                &Dividing(self.kernels, divisor),
                &mut power,
                exponent,
                poller,
            ),
            Reduction::Limbs(montgomery) => window::pow(montgomery, &mut power, exponent, poller),
            Reduction::Vector(vector) => self.in_digits(&**vector, &mut power, |power| {
                window::pow(&**vector, power, exponent, poller)
            }),
        }?;
        Ok(power)
    }

    /// 2 to a non-zero `exponent`, if the products are in vectors.
    pub(super) fn power_of_two(
        &self,
        exponent: &[u64],
        poller: &mut Poller,
    ) -> Option<Result<Integer, Stopped>> {
        let Reduction::Vector(vector) = self.reduction() else {
            return None;
        };
        let mut power = self.encode(&2u8.into());
        let outcome = self.in_digits(&**vector, &mut power, |two| {
            chains::power_of_two(&**vector, two, exponent, poller)
        });
        Some(outcome.map(|()| self.decode(&power)))
    }

    /// V(k) and V(k + 1) of the Lucas sequence of x² − Px + 1, if the products are in vectors.
    pub(super) fn lucas_pair(
        &self,
        p: &Integer,
        k: &[u64],
        poller: &mut Poller,
    ) -> Option<Result<[Integer; 2], Stopped>> {
        let Reduction::Vector(vector) = self.reduction() else {
            return None;
        };
        let (vector, two) = (&**vector, Integer::from(2u8));
        let [minus_two, minus_p] = [&two, p].map(|it| unpacked(vector, &self.encode(&-it)));
        let [mut low, mut high] = [&two, p].map(|it| self.encode(it));
        let outcome = self.in_digits(vector, &mut low, |low| {
            self.in_digits(vector, &mut high, |high| {
                chains::lucas_pair(vector, [low, high], [&minus_two, &minus_p], k, poller)
            })
        });
        Some(outcome.map(|()| [low, high].map(|form| self.decode(&form))))
    }

    /// Lets `work` change a form as a vector element, and reduces it fully again.
    fn in_digits<T>(
        &self,
        vector: &dyn VectorMontgomery,
        form: &mut [u64],
        work: impl FnOnce(&mut [u64]) -> T,
    ) -> T {
        let mut element = unpacked(vector, form);
        let result = work(&mut element);
        let mut packed = Buffer::dirty(form.len() + 1);
        vector.pack(&mut packed, &element);
        self.divisor().divide(self.kernels, form, &packed);
        result
    }
}

fn unpacked(vector: &dyn VectorMontgomery, form: &[u64]) -> Buffer {
    let mut element = Buffer::dirty(vector.width());
    vector.unpack(&mut element, form);
    element
}

#[inline]
fn product(ring: &(impl Multiplier + ?Sized), a: &mut [u64], b: Option<&[u64]>) {
    let mut space = Buffer::dirty(ring.scratch_len() + 7);
    let scratch = limbs::cache_aligned(&mut space);
    match b {
        Some(b) => ring.mul(a, b, scratch),
        None => ring.square(a, scratch),
    }
}

/// Products reduced by division: for even moduli, and for those so long that it is the faster.
struct Dividing<'a>(&'a Kernels, &'a Divisor);

impl Multiplier for Dividing<'_> {
    fn width(&self) -> usize {
        self.1.len()
    }

    fn scratch_len(&self) -> usize {
        2 * self.width()
    }

    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        let product = &mut scratch[..self.scratch_len()];
        mul::mul(self.0, product, a, b);
        self.1.divide(self.0, a, product);
    }

    fn square(&self, a: &mut [u64], scratch: &mut [u64]) {
        let square = &mut scratch[..self.scratch_len()];
        mul::square(self.0, square, a);
        self.1.divide(self.0, a, square);
    }
}
