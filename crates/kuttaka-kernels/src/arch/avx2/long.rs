//! The lane ring for a long modulus. Sums are carried, so all digits are balanced but for a hair.
//!
//! Products go column by column, in loops that the cache of decoded instructions can hold. The
//! digits of Montgomery's quotient are kept in the result, which takes their places one by one.

use std::ops::Range;

use super::Avx2;
use super::digits::{self, Digit, LANES, LowDigit, Radix, SPARE_BITS, repeated};
use crate::arch::Cpu;
use crate::{LaneRing, Temporaries, float_mode, limbs};

/// About 5,700 bits, beyond which the operands crowd the first-level cache.
const MAX_DIGITS: usize = 128;

/// Beyond this, the longer chain of sums in a square costs more than its fewer products save.
const MAX_SQUARE_DIGITS: usize = 20;

pub(super) struct LongRing<'m> {
    radix: Radix,
    limbs: &'m [u64],
    modulus: Vec<f64>,
    low_digit: LowDigit,
}

/// The widest digit for n of them: a column's 2n low parts and its carry make at most 3nβ/2, which
/// must stay below 2^53.
fn digit_bits(digits: usize) -> u32 {
    53 - (3 * digits).ilog2()
}

impl<'m> LongRing<'m> {
    pub(super) fn new(cpu: Avx2, modulus: &'m [u64]) -> Option<Self> {
        let bits = limbs::bit_length(modulus) + SPARE_BITS;
        let len = (2..=MAX_DIGITS).find(|&len| len as u64 * u64::from(digit_bits(len)) >= bits)?;
        let radix = Radix::new(cpu, digit_bits(len));
        Some(Self {
            radix,
            limbs: modulus,
            modulus: radix.digits(modulus).take(len).collect(),
            low_digit: radix.low_digit(modulus[0]),
        })
    }

    /// Carries each sum into the next, all at once. The top one keeps what it has.
    #[inline(always)]
    fn combine(
        &self,
        out: &mut [Digit],
        [a, b]: [&[Digit]; 2],
        operation: impl Fn(Avx2, Digit, Digit) -> Digit,
    ) {
        let (radix, top) = (self.radix, self.modulus.len() - 1);
        assert!(out.len() == top + 1 && a.len() == top + 1 && b.len() == top + 1);
        with_features!(radix.cpu, {
            let mut carry = repeated(0.0);
            for ((out, &a), &b) in out[..top].iter_mut().zip(a).zip(b) {
                let (digit, multiple) = radix.split(operation(radix.cpu, a, b));
                (*out, carry) = (radix.carried(carry, digit), multiple);
            }
            out[top] = radix.carried(carry, operation(radix.cpu, a[top], b[top]));
        });
    }

    /// Montgomery's reduction. Given k, the indices i for which qᵢ and m(k − i) are both known and
    /// the quotient, `column` returns the low and the high parts of column k.
    #[inline(always)]
    fn reduce(
        &self,
        out: &mut [Digit],
        column: impl Fn(usize, Range<usize>, &[Digit]) -> (Digit, Digit),
    ) {
        let (radix, len, mut carry) = (self.radix, self.modulus.len(), repeated(0.0));
        assert_eq!(out.len(), len);
        for k in 0..len {
            let (low, high) = column(k, 0..k, out);
            let (low, multiple) = radix.split(radix.cpu.plus(low, carry));
            (out[k], carry) = radix.clear(low, radix.carried(multiple, high), self.low_digit);
        }
        for k in len..2 * len - 1 {
            let (low, high) = column(k, k + 1 - len..len, out);
            let (digit, multiple) = radix.split(radix.cpu.plus(low, carry));
            (out[k - len], carry) = (digit, radix.carried(multiple, high));
        }
        out[len - 1] = carry;
    }
}

/// # Safety
/// The index is in bounds.
#[inline(always)]
unsafe fn unchecked<T: Copy>(digits: &[T], index: usize) -> T {
    // SAFETY: the caller's promise.
    unsafe { *digits.get_unchecked(index) }
}

type Element = Vec<Digit>;

impl LaneRing for LongRing<'_> {
    const LANES: usize = LANES;
    type Element = Element;

    fn zero(&self) -> Element {
        vec![repeated(0.0); self.modulus.len()]
    }

    fn write(&self, a: &mut Element, lane: usize, limbs: &[u64]) {
        self.radix.write(a, lane, limbs);
    }

    fn read<T>(&self, a: &Element, lane: usize, reader: impl FnOnce(&[u64]) -> T) -> T {
        let limbs = &mut [0; MAX_DIGITS][..=self.limbs.len()];
        self.radix.read(limbs, a, lane, self.limbs);
        reader(limbs)
    }

    fn exchange_lanes(&self, out: &mut Element, a: &Element, distance: usize) {
        digits::exchange_lanes(out, a, distance);
    }

    fn add(&self, out: &mut Element, a: &Element, b: &Element) {
        self.combine(out, [a, b], Avx2::plus);
    }

    fn sub(&self, out: &mut Element, a: &Element, b: &Element) {
        self.combine(out, [a, b], Avx2::minus);
    }

    fn mul(&self, out: &mut Element, a: &Element, b: &Element) {
        let (modulus, a, b) = (&self.modulus[..], &a[..], &b[..]);
        assert!(a.len() == modulus.len() && b.len() == modulus.len());
        with_features!(self.radix.cpu, {
            let (radix, cpu) = (self.radix, self.radix.cpu);
            self.reduce(
                out,
                #[inline(always)]
                |k, known, quotient| {
                    let [mut product, mut multiple] = [radix.column(); 2];
                    if k < modulus.len() {
                        radix.add_product(&mut product, a[k], b[0]);
                    }
                    for i in known {
                        // SAFETY: i and k − i are below the length, which all four share.
                        let (a, b) = unsafe { (unchecked(a, i), unchecked(b, k - i)) };
                        // SAFETY: likewise.
                        let (q, m) = unsafe { (unchecked(quotient, i), unchecked(modulus, k - i)) };
                        radix.add_product(&mut product, a, b);
                        radix.add_product(&mut multiple, q, repeated(m));
                    }
                    let high = cpu.plus(radix.high(product), radix.high(multiple));
                    (cpu.plus(product.low, multiple.low), high)
                },
            );
        });
    }

    /// A step takes one of the products that occur twice, and two for the reduction. A third sum
    /// would shorten the chains, but not fit the registers.
    fn square(&self, out: &mut Element, a: &Element) {
        if a.len() > MAX_SQUARE_DIGITS {
            return self.mul(out, a, a);
        }
        let (modulus, a) = (&self.modulus[..], &a[..]);
        assert!(a.len() == modulus.len());
        with_features!(self.radix.cpu, {
            let (radix, cpu) = (self.radix, self.radix.cpu);
            self.reduce(
                out,
                #[inline(always)]
                |k, known, quotient| {
                    let [mut twice, mut once] = [radix.column(); 2];
                    let (start, steps) = (known.start, known.len() / 2);
                    // SAFETY: the indices below come from `known`, for whose i both i and
                    // k − i are below the length, which all three slices share.
                    let terms = |i| unsafe {
                        (unchecked(quotient, i), repeated(unchecked(modulus, k - i)))
                    };
                    if k % 2 == 0 {
                        radix.add_product(&mut once, a[k / 2], a[k / 2]);
                    } else if k < modulus.len() {
                        radix.add_product(&mut twice, a[k / 2], a[k / 2 + 1]);
                    }
                    for step in 0..steps {
                        // SAFETY: likewise.
                        let (a, b) =
                            unsafe { (unchecked(a, start + step), unchecked(a, k - start - step)) };
                        radix.add_product(&mut twice, a, b);
                        let (q, m) = terms(start + 2 * step);
                        radix.add_product(&mut once, q, m);
                        let (q, m) = terms(start + 2 * step + 1);
                        radix.add_product(&mut once, q, m);
                    }
                    if known.len() % 2 == 1 {
                        let (q, m) = terms(known.end - 1);
                        radix.add_product(&mut once, q, m);
                    }
                    let sum = |twice, once| cpu.fused(twice, repeated(2.0), once);
                    let low = sum(twice.low, once.low);
                    (low, sum(radix.high(twice), radix.high(once)))
                },
            );
        });
    }

    #[inline(always)]
    fn run<T>(
        &self,
        spare: &mut Temporaries<Element>,
        work: impl FnOnce(&mut Temporaries<Element>) -> T,
    ) -> T {
        float_mode::with_nearest_rounding(|| work(spare))
    }
}
