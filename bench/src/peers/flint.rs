//! FLINT 3's factoring, from the python-flint wheel. It uses one thread unless told otherwise.

use std::env;
use std::ffi::{c_int, c_long};
use std::mem::MaybeUninit;
use std::sync::LazyLock;

use kuttaka::Integer;

use super::list_factors;

/// An `fmpz`: a small integer, or a tagged pointer. Zero needs no initialising.
type Fmpz = c_long;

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

/// Declares a table of the library's functions, and `load`, which fills it in.
macro_rules! library {
    ($($name:ident($($Parameter:ty),*) $(-> $Output:ty)?;)*) => {
        struct Functions {
            $($name: unsafe extern "C" fn($($Parameter),*) $(-> $Output)?,)*
        }

        impl Functions {
            /// Panics, with `advice`, if the library or a function is missing.
            fn load(path: &std::ffi::OsStr, advice: &str) -> Self {
                use libloading::os::unix::{Library, RTLD_NOW};
                // The wheel brings its own GMP, and must get that, and not this program's.
                const RTLD_DEEPBIND: std::ffi::c_int = 8;
                // SAFETY: the signatures are those of the library's headers, and it is never unloaded.
                let load = || unsafe {
                    let library = Library::open(Some(path), RTLD_NOW | RTLD_DEEPBIND)?;
                    let library = Box::leak(Box::new(library));
                    Ok::<_, libloading::Error>(Self {
                        $($name: *library.get(stringify!($name))?,)*
                    })
                };
                load().unwrap_or_else(|error| panic!("{path:?}: {error:?}; {advice}"))
            }
        }
    };
}

library! {
    n_factor(*mut WordFactors, u64, c_int);
    fmpz_set_ui_array(*mut Fmpz, *const u64, c_long);
    fmpz_get_ui_array(*mut u64, c_long, *const Fmpz);
    fmpz_clear(*mut Fmpz);
    fmpz_factor_init(*mut Factors);
    fmpz_factor(*mut Factors, *const Fmpz);
    fmpz_factor_clear(*mut Factors);
}

static FLINT: LazyLock<Functions> = LazyLock::new(|| {
    let path = env::var_os("FLINT_LIBRARY").unwrap_or("libflint.so".into());
    Functions::load(&path, "bench/run installs it, or set FLINT_LIBRARY")
});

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
    assert!(n.is_positive());
    let len = n.limbs().len();
    let (mut number, mut factors) = (0, MaybeUninit::uninit());
    // SAFETY: both are initialised before use and cleared after it. The arrays have `count`
    // entries, and no factor is longer than n.
    unsafe {
        (FLINT.fmpz_set_ui_array)(&mut number, n.limbs().as_ptr(), len as c_long);
        (FLINT.fmpz_factor_init)(factors.as_mut_ptr());
        let factors = factors.assume_init_mut();
        (FLINT.fmpz_factor)(factors, &number);
        let powers = (0..factors.count as usize).map(|index| {
            let mut limbs = vec![0; len];
            (FLINT.fmpz_get_ui_array)(limbs.as_mut_ptr(), len as c_long, factors.primes.add(index));
            (Integer::from_limbs(&limbs), *factors.exponents.add(index))
        });
        list_factors(list, powers);
        (FLINT.fmpz_factor_clear)(factors);
        (FLINT.fmpz_clear)(&mut number);
    }
}
