//! OpenSSL's modular power, in its variable-time form.

use std::ffi::{c_int, c_void};
use std::ptr;
use std::sync::LazyLock;

use kuttaka::Integer;

type Pointer = *mut c_void;

library! {
    BN_new() -> Pointer;
    BN_free(Pointer);
    BN_CTX_new() -> Pointer;
    BN_CTX_free(Pointer);
    BN_bin2bn(*const u8, c_int, Pointer) -> Pointer;
    BN_bn2bin(Pointer, *mut u8) -> c_int;
    BN_num_bits(Pointer) -> c_int;
    BN_mod_exp_mont(Pointer, Pointer, Pointer, Pointer, Pointer, Pointer) -> c_int;
}

static OPENSSL: LazyLock<Functions> = LazyLock::new(|| Functions::load("libcrypto.so"));

/// A `BIGNUM` that is not negative, with the scratch space for computing into it.
pub struct Bignum {
    number: Pointer,
    scratch: Pointer,
}

impl Bignum {
    pub fn to_integer(&self) -> Integer {
        // SAFETY: the number is initialised, and there is room for its bytes.
        unsafe {
            let mut bytes = vec![0; ((OPENSSL.BN_num_bits)(self.number) as usize).div_ceil(8)];
            (OPENSSL.BN_bn2bin)(self.number, bytes.as_mut_ptr());
            Integer::from_bytes_be(&bytes)
        }
    }
}

impl Default for Bignum {
    fn default() -> Self {
        // SAFETY: neither takes an argument.
        let (number, scratch) = unsafe { ((OPENSSL.BN_new)(), (OPENSSL.BN_CTX_new)()) };
        Self { number, scratch }
    }
}

impl From<&Integer> for Bignum {
    fn from(value: &Integer) -> Self {
        let (n, limbs) = (Self::default(), value.limbs().iter().rev());
        let bytes = Vec::from_iter(limbs.flat_map(|limb| limb.to_be_bytes()));
        // SAFETY: the length is that of the bytes.
        unsafe { (OPENSSL.BN_bin2bn)(bytes.as_ptr(), bytes.len() as c_int, n.number) };
        n
    }
}

impl Drop for Bignum {
    fn drop(&mut self) {
        // SAFETY: both are owned, and not used again.
        unsafe {
            (OPENSSL.BN_free)(self.number);
            (OPENSSL.BN_CTX_free)(self.scratch);
        }
    }
}

/// For an odd modulus, which it prepares.
pub fn power(power: &mut Bignum, problem: &[Bignum; 3]) {
    let [b, e, m] = problem.each_ref().map(|it| it.number);
    // SAFETY: all are initialised, and the prepared modulus is optional.
    unsafe { (OPENSSL.BN_mod_exp_mont)(power.number, b, e, m, power.scratch, ptr::null_mut()) };
}
