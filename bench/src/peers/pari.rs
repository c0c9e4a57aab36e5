//! PARI, built on GMP, with one thread and an ample stack. An error in it ends the process.

use std::ffi::{CString, c_char, c_long, c_ulong};
use std::sync::LazyLock;
use std::thread::{self, ThreadId};
use std::{fmt, slice};

use kuttaka::Integer;

use super::list_factors;

/// Only what is touched takes memory.
const STACK_BYTES: usize = 1 << 30;

/// The table of primes that gp starts with.
const PRIME_LIMIT: c_ulong = 500_000;

/// `INIT_DFTm | INIT_noINTGMPm`: the usual defaults, but GMP keeps its allocator, since this program
/// shares it.
const INIT_OPTIONS: c_ulong = 4 | 32;

/// The bits of a header word that hold a length.
const LENGTH_MASK: u64 = (1 << 56) - 1;

/// A `GEN`: a header with the length, then the components. Outside this file it is never freed.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub struct Object(*const u64);

// Linked statically, as in gp: the shared library pays for a call at each use of its stack.
#[link(name = "pari", kind = "static", modifiers = "-bundle")]
#[link(name = "gmp")]
#[link(name = "m")]
unsafe extern "C" {
    fn pari_init_opts(stack_bytes: usize, prime_limit: c_ulong, options: c_ulong);
    fn get_avma() -> c_ulong;
    fn set_avma(top: c_ulong);
    fn gp_read_str(expression: *const c_char) -> Object;
    fn gclone(x: Object) -> Object;
    fn factoru(n: c_ulong) -> Object;
    fn Z_factor(n: Object) -> Object;
    fn znlog(target: Object, base: Object, order: Object) -> Object;
    fn primecert(n: Object, flag: c_long) -> Object;
}

/// The stack belongs to the thread that started the library.
static OWNER: LazyLock<ThreadId> = LazyLock::new(|| {
    // SAFETY: this is the first call, and the text is terminated.
    unsafe {
        pari_init_opts(STACK_BYTES, PRIME_LIMIT, INIT_OPTIONS);
        gp_read_str(c"default(nbthreads, 1)".as_ptr());
    }
    thread::current().id()
});

/// Runs `work`, and frees what it has put on the stack.
fn with_stack<T>(work: impl FnOnce() -> T) -> T {
    assert_eq!(thread::current().id(), *OWNER);
    // SAFETY: the stack goes back to where it was, and no caller keeps an object from it.
    unsafe {
        let top = get_avma();
        let result = work();
        set_avma(top);
        result
    }
}

impl Object {
    /// The value of an expression in gp's language.
    pub fn of(expression: impl fmt::Display) -> Self {
        let text = CString::new(expression.to_string()).expect("the text has no zero byte");
        // SAFETY: the text is terminated, and a clone lives on the heap.
        with_stack(|| unsafe { gclone(gp_read_str(text.as_ptr())) })
    }

    /// # Safety
    /// The object is a vector of words, or of objects, which are then the words.
    unsafe fn words<'a>(self) -> &'a [u64] {
        unsafe { slice::from_raw_parts(self.0.add(1), (*self.0 & LENGTH_MASK) as usize - 1) }
    }

    /// # Safety
    /// The object is a vector of objects, or a matrix, whose components are its columns.
    unsafe fn component(self, index: usize) -> Self {
        Self(unsafe { self.words() }[index] as *const u64)
    }

    /// The magnitude of an integer. Panics for any other type.
    pub fn to_integer(self) -> Integer {
        // SAFETY: type 1 is an integer. Its second word counts both headers and the limbs.
        unsafe {
            assert_eq!(*self.0 >> 57, 1, "PARI's answer is not an integer");
            let len = (*self.0.add(1) & LENGTH_MASK) as usize - 2;
            Integer::from_limbs(slice::from_raw_parts(self.0.add(2), len))
        }
    }
}

/// Starts the library now, so that no race pays for it.
pub fn start() {
    LazyLock::force(&OWNER);
}

pub fn factor_word(list: &mut Vec<u64>, &n: &u64) {
    // SAFETY: the result is a pair of vectors of words.
    with_stack(|| unsafe {
        let factors = factoru(n);
        let [primes, exponents] = [0, 1].map(|it| factors.component(it).words().iter().copied());
        list_factors(list, primes.zip(exponents));
    })
}

/// For a positive integer.
pub fn factor(list: &mut Vec<Integer>, &n: &Object) {
    // SAFETY: the result is a matrix with two columns of integers.
    with_stack(|| unsafe {
        let factors = Z_factor(n);
        let entry = |row, column| factors.component(column).component(row).to_integer();
        let rows = 0..factors.component(0).words().len();
        list_factors(
            list,
            rows.map(|row| (entry(row, 0), entry(row, 1).limbs()[0])),
        );
    })
}

/// For a base that is a `Mod`, and its order.
pub fn logarithm(&[base, target, order]: &[Object; 3]) -> Integer {
    // SAFETY: PARI checks the types.
    with_stack(|| unsafe { znlog(target, base, order) }.to_integer())
}

/// Makes an ECPP certificate for a prime above 2^64, and returns the number that it is about.
pub fn prove(&n: &Object) -> Integer {
    // SAFETY: for such a prime the result is a vector of steps, each of which begins with its number.
    with_stack(|| unsafe { primecert(n, 0).component(0).component(0) }.to_integer())
}

/// The number that a certificate proves prime, or 0 if it is not valid.
pub fn certified_by(certificate: &str) -> Integer {
    let text: String = certificate.split_whitespace().collect();
    Object::of(format!(
        "my(c = {text}); if(primecertisvalid(c), c[1][1], 0)"
    ))
    .to_integer()
}
