//! FLINT's integers and factoring. It uses one thread unless told otherwise.

use std::ffi::{c_int, c_long};
use std::mem::MaybeUninit;
use std::sync::LazyLock;

use kuttaka::Integer;

use super::list_factors;

/// An `fmpz`: a small integer, or a tagged pointer. Zero needs no initialising.
#[derive(Default)]
#[repr(transparent)]
pub struct Fmpz(c_long);

/// An `n_factor_t`. No word has more than 15 primes.
#[derive(Default)]
#[repr(C)]
struct WordFactors {
    count: c_int,
    exponents: [c_int; 15],
    primes: [u64; 15],
}

/// An `fmpz_factor_t`.
#[repr(C)]
struct Factors {
    sign: c_int,
    primes: *mut Fmpz,
    exponents: *mut u64,
    allocated: c_long,
    count: c_long,
}

library! {
    n_factor(*mut WordFactors, u64, c_int);
    fmpz_set_ui_array(*mut Fmpz, *const u64, c_long);
    fmpz_get_ui_array(*mut u64, c_long, *const Fmpz);
    fmpz_clear(*mut Fmpz);
    fmpz_size(*const Fmpz) -> c_long;
    fmpz_mul(*mut Fmpz, *const Fmpz, *const Fmpz);
    fmpz_tdiv_qr(*mut Fmpz, *mut Fmpz, *const Fmpz, *const Fmpz);
    fmpz_gcd(*mut Fmpz, *const Fmpz, *const Fmpz);
    fmpz_factor_init(*mut Factors);
    fmpz_factor(*mut Factors, *const Fmpz);
    fmpz_factor_clear(*mut Factors);
}

static FLINT: LazyLock<Functions> = LazyLock::new(|| Functions::load("libflint.so"));

/// Only numbers that are not negative pass in and out.
impl Fmpz {
    pub fn to_integer(&self) -> Integer {
        // SAFETY: it is initialised, and there is room for its limbs.
        unsafe {
            let len = (FLINT.fmpz_size)(self).max(1);
            let mut limbs = vec![0; len as usize];
            (FLINT.fmpz_get_ui_array)(limbs.as_mut_ptr(), len, self);
            Integer::from_limbs(&limbs)
        }
    }
}

impl From<&Integer> for Fmpz {
    fn from(value: &Integer) -> Self {
        assert!(value.is_positive());
        let (mut n, limbs) = (Self::default(), value.limbs());
        // SAFETY: the length is that of the limbs, and not zero.
        unsafe { (FLINT.fmpz_set_ui_array)(&mut n, limbs.as_ptr(), limbs.len() as c_long) };
        n
    }
}

impl Drop for Fmpz {
    fn drop(&mut self) {
        if self.0 != 0 {
            // SAFETY: it is initialised, and not used again.
            unsafe { (FLINT.fmpz_clear)(self) }
        }
    }
}

pub fn multiply(product: &mut Fmpz, [a, b]: &[Fmpz; 2]) {
    // SAFETY: all are initialised.
    unsafe { (FLINT.fmpz_mul)(product, a, b) }
}

pub fn divide((quotient, remainder): &mut (Fmpz, Fmpz), [a, b]: &[Fmpz; 2]) {
    // SAFETY: all are initialised, and an operand is positive.
    unsafe { (FLINT.fmpz_tdiv_qr)(quotient, remainder, a, b) }
}

pub fn gcd(gcd: &mut Fmpz, [a, b]: &[Fmpz; 2]) {
    // SAFETY: all are initialised.
    unsafe { (FLINT.fmpz_gcd)(gcd, a, b) }
}

/// Loads the library now, so that no race pays for it. A race with the release does without.
pub fn start() {
    if crate::rival::get().is_none() {
        LazyLock::force(&FLINT);
    }
}

pub fn factor_word(list: &mut Vec<u64>, &n: &u64) {
    let mut factors = WordFactors::default();
    // SAFETY: an empty list is one with a count of zero.
    unsafe { (FLINT.n_factor)(&mut factors, n, 0) };
    let exponents = factors.exponents.map(|exponent| exponent as u64);
    let powers = factors.primes.into_iter().zip(exponents);
    list_factors(list, powers.take(factors.count as usize));
}

pub fn factor(list: &mut Vec<Integer>, n: &Integer) {
    let mut factors = MaybeUninit::uninit();
    // SAFETY: the list is initialised before use and cleared after it. Its arrays have `count` entries.
    unsafe {
        (FLINT.fmpz_factor_init)(factors.as_mut_ptr());
        let factors = factors.assume_init_mut();
        (FLINT.fmpz_factor)(factors, &Fmpz::from(n));
        let power = |at| {
            (
                (*factors.primes.add(at)).to_integer(),
                *factors.exponents.add(at),
            )
        };
        list_factors(list, (0..factors.count as usize).map(power));
        (FLINT.fmpz_factor_clear)(factors);
    }
}
