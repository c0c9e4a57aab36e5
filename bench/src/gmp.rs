//! The few functions of GMP that the benchmark calls. Results go to a destination that the caller
//! reuses, which is GMP's fastest way.

use std::ffi::{CStr, c_char, c_int, c_long, c_ulong};
use std::{mem, slice};

use kuttaka::Integer;

/// An initialised `mpz_t`.
#[repr(C)]
pub struct Mpz {
    allocated: c_int,
    size: c_int,
    limbs: *mut u64,
}

/// Declares functions that are safe on any initialised integers. GMP aborts on a zero divisor.
macro_rules! functions {
    ($($name:ident($($parameter:ident: $Type:ty),*) $(-> $Output:ty)?;)*) => {
        #[link(name = "gmp")]
        unsafe extern "C" {$(
            #[link_name = concat!("__gmpz_", stringify!($name))]
            pub safe fn $name($($parameter: $Type),*) $(-> $Output)?;
        )*}
    };
}

functions! {
    mul(product: &mut Mpz, a: &Mpz, b: &Mpz);
    tdiv_qr(quotient: &mut Mpz, remainder: &mut Mpz, a: &Mpz, b: &Mpz);
    sqrt(root: &mut Mpz, a: &Mpz);
    root(root: &mut Mpz, a: &Mpz, k: c_ulong) -> c_int;
    gcd(gcd: &mut Mpz, a: &Mpz, b: &Mpz);
    gcdext(gcd: &mut Mpz, x: &mut Mpz, y: &mut Mpz, a: &Mpz, b: &Mpz);
    invert(inverse: &mut Mpz, a: &Mpz, modulus: &Mpz) -> c_int;
    jacobi(a: &Mpz, n: &Mpz) -> c_int;
    powm(power: &mut Mpz, base: &Mpz, exponent: &Mpz, modulus: &Mpz);
    nextprime(prime: &mut Mpz, n: &Mpz);
    probab_prime_p(n: &Mpz, rounds: c_int) -> c_int;
    sizeinbase(n: &Mpz, radix: c_int) -> usize;
}

/// With this many rounds GMP runs the Baillie-PSW test and no more, as kuttaka does.
pub const BPSW_ROUNDS: c_int = 24;

#[link(name = "gmp")]
unsafe extern "C" {
    static __gmp_version: *const c_char;
    fn __gmpz_init(n: *mut Mpz);
    fn __gmpz_clear(n: *mut Mpz);
    fn __gmpz_limbs_write(n: &mut Mpz, len: c_long) -> *mut u64;
    fn __gmpz_limbs_finish(n: &mut Mpz, size: c_long);
    fn __gmpz_get_str(text: *mut c_char, radix: c_int, n: &Mpz) -> *mut c_char;
    fn __gmpz_set_str(n: &mut Mpz, text: *const c_char, radix: c_int) -> c_int;
    fn __gmpn_gcd_1(limbs: &u64, len: c_long, word: u64) -> u64;
}

pub fn version() -> String {
    // SAFETY: GMP defines it as a constant C string.
    unsafe { CStr::from_ptr(__gmp_version) }
        .to_string_lossy()
        .into_owned()
}

/// The low-level gcd, for words that are not zero.
pub fn gcd_of_words(a: u64, b: u64) -> u64 {
    assert!(a != 0 && b != 0);
    // SAFETY: `a` is one limb, and neither operand is zero.
    unsafe { __gmpn_gcd_1(&a, 1, b) }
}

impl Mpz {
    pub fn to_integer(&self) -> Integer {
        // SAFETY: an `mpz_t` has |size| limbs, behind a pointer that is never null.
        let limbs = unsafe { slice::from_raw_parts(self.limbs, self.size.unsigned_abs() as usize) };
        Integer::from_limbs(limbs) * self.size.signum()
    }

    pub fn append_digits(&self, out: &mut Vec<u8>, radix: c_int) {
        assert!((2..=36).contains(&radix));
        out.reserve(sizeinbase(self, radix) + 2);
        // SAFETY: GMP writes at most the digits, a sign and a terminator, which have room.
        unsafe {
            let text = __gmpz_get_str(out.as_mut_ptr().add(out.len()).cast(), radix, self);
            out.set_len(out.len() + CStr::from_ptr(text).count_bytes());
        }
    }

    pub fn parse(&mut self, decimal: &CStr) {
        // SAFETY: the text is terminated.
        assert_eq!(unsafe { __gmpz_set_str(self, decimal.as_ptr(), 10) }, 0);
    }
}

impl Default for Mpz {
    fn default() -> Self {
        let mut n = mem::MaybeUninit::uninit();
        // SAFETY: `mpz_init` fills in every field.
        unsafe {
            __gmpz_init(n.as_mut_ptr());
            n.assume_init()
        }
    }
}

impl From<&Integer> for Mpz {
    fn from(value: &Integer) -> Self {
        let (mut n, limbs) = (Self::default(), value.limbs());
        let len = limbs.len() as c_long;
        // SAFETY: `limbs_write` returns room for as many limbs as it is asked for.
        unsafe {
            __gmpz_limbs_write(&mut n, len.max(1)).copy_from(limbs.as_ptr(), limbs.len());
            __gmpz_limbs_finish(&mut n, len * c_long::from(value.signum()));
        }
        n
    }
}

impl Drop for Mpz {
    fn drop(&mut self) {
        // SAFETY: it is initialised, and not used again.
        unsafe { __gmpz_clear(self) }
    }
}
