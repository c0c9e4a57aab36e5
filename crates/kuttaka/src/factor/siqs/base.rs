//! The factor base: the primes that can divide u² − kn, which are those modulo which kn is a square.
//!
//! The multiplier k is chosen, after Knuth and Schroeppel, to put many small primes in the base.
//! It makes kn ≡ 1 (mod 4), so that odd u give multiples of 4.

use kuttaka_kernels::word::{ExactDivisor, Montgomery64};

use crate::control::Poller;
use crate::prime::table;
use crate::ring::sqrt::tonelli_shanks;
use crate::{Integer, primes};

/// Larger multipliers lengthen the values by more than they are likely to gain.
const MULTIPLIER_LIMIT: usize = 128;

/// The odd primes by which a multiplier is judged.
const JUDGES: usize = 64;

/// A relation's factors are columns: these two, and then the odd primes.
pub(super) const SIGN_COLUMN: u32 = 0;
pub(super) const TWO_COLUMN: u32 = 1;
pub(super) const FIRST_ODD_COLUMN: u32 = 2;

/// For each judge p and odd multiplier k, at index k/2, the Legendre symbol (k/p).
static SYMBOLS: [[i8; MULTIPLIER_LIMIT / 2]; JUDGES] = {
    let mut symbols = [[0; MULTIPLIER_LIMIT / 2]; JUDGES];
    let mut entry = 0;
    while entry < JUDGES * MULTIPLIER_LIMIT / 2 {
        let (judge, index) = (entry % JUDGES, entry / JUDGES);
        symbols[judge][index] = jacobi(2 * index as u32 + 1, table::PRIMES[judge + 1] as u32);
        entry += 1;
    }
    symbols
};

pub(super) struct FactorBase {
    /// kn.
    pub(super) multiple: Integer,
    /// The odd primes, ascending.
    pub(super) primes: Vec<u32>,
    pub(super) divisors: Vec<ExactDivisor>,
    pub(super) inverses: Vec<u64>,
    /// Of kn, modulo each prime. Zero for those that divide k.
    pub(super) square_roots: Vec<u32>,
}

impl FactorBase {
    /// A base of `len` odd primes for the odd `n`. Fails with a prime of `n`, if it meets one.
    pub(super) fn new(n: &Integer, len: usize) -> Result<Self, u64> {
        let k = multiplier(n);
        let mut base = Self {
            multiple: n * k,
            primes: Vec::with_capacity(len),
            divisors: Vec::with_capacity(len),
            inverses: Vec::with_capacity(len),
            square_roots: Vec::with_capacity(len),
        };
        let tabled = table::PRIMES[1..].iter().map(|&p| u64::from(p));
        for p in tabled.chain(std::iter::once_with(|| primes(table::LIMIT..)).flatten()) {
            let remainder = n.rem_euclid_u64(p);
            if remainder == 0 {
                return Err(p);
            }
            let square = remainder * k % p;
            if jacobi(square as u32, p as u32) >= 0 {
                base.primes.push(p as u32);
                base.divisors.push(ExactDivisor::new(p));
                base.inverses
                    .push(kuttaka_kernels::word::inverse_mod_2_64(p));
                base.square_roots.push(square_root(square, p) as u32);
                if base.primes.len() == len {
                    break;
                }
            }
        }
        Ok(base)
    }

    pub(super) fn columns(&self) -> usize {
        FIRST_ODD_COLUMN as usize + self.primes.len()
    }

    pub(super) fn greatest_prime(&self) -> u64 {
        self.primes.last().map_or(2, |&p| p.into())
    }
}

/// The k for which small primes are expected to take most off a value, net of its growth by √k.
fn multiplier(n: &Integer) -> u64 {
    let mut gains = [0.0; MULTIPLIER_LIMIT / 2];
    for (symbols, &p) in SYMBOLS.iter().zip(&table::PRIMES[1..]) {
        let symbol = jacobi(n.rem_euclid_u64(p.into()) as u32, p.into());
        let (p, log) = (f32::from(p), f32::from(p).log2());
        let (with_two_roots, with_one) = (2.0 * log / (p - 1.0), log / p);
        for (gain, &of_k) in gains.iter_mut().zip(symbols) {
            *gain += f32::from(of_k == symbol) * with_two_roots + f32::from(of_k == 0) * with_one;
        }
    }
    let low = n.limbs()[0] % 8;
    let score = |k: u64| {
        // After the division by 4, a value has on average two more twos, or none.
        let twos = if k * low % 8 == 1 { 2.0 } else { 0.0 };
        gains[k as usize / 2] + twos - (k as f32).log2() / 2.0
    };
    let is_squarefree = |k: &u64| (2..=k.isqrt()).all(|d| !k.is_multiple_of(d * d));
    let scored = (low % 4..MULTIPLIER_LIMIT as u64)
        .step_by(4)
        .filter(is_squarefree)
        .map(|k| (k, score(k)));
    scored
        .max_by(|a, b| a.1.total_cmp(&b.1))
        .map_or(low % 4, |(k, _)| k)
}

/// The Jacobi symbol (a/m), for odd m.
const fn jacobi(mut a: u32, mut m: u32) -> i8 {
    // Bit 1 counts the changes of sign.
    let mut flips = 0;
    while a != 0 {
        let twos = a.trailing_zeros();
        a >>= twos;
        flips ^= (twos << 1) & (m ^ m >> 1) ^ (a & m);
        (a, m) = (m % a, a);
    }
    if m == 1 { 1 - (flips & 2) as i8 } else { 0 }
}

/// A root of a `square` modulo the odd prime `p`.
fn square_root(square: u64, p: u64) -> u64 {
    if square == 0 {
        return 0;
    }
    let field = Montgomery64::new(p);
    let (square, twos) = (field.encode(square), (p - 1).trailing_zeros());
    let odd = p >> twos;
    let root_of_unity = || {
        let nonsquare = (2..p).find(|&z| jacobi(z as u32, p as u32) < 0);
        Ok(nonsquare.map(|z| field.pow(field.encode(z), odd)))
    };
    let start = field.pow(square, odd / 2);
    let root = Poller::to_the_end(|poller| {
        tonelli_shanks(&field, &square, &start, twos.into(), root_of_unity, poller)
    });
    let root = root.expect("p is prime");
    field.decode(root)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_base_holds_the_primes_modulo_which_a_root_exists() {
        for n in [1_000_003u64 * 1_000_033, 1_000_003 * 1_000_037].map(Integer::from) {
            let base = FactorBase::new(&n, 640).unwrap();
            assert_eq!(base.multiple.rem_euclid_u64(4), 1);
            let is_root = |t: u64, p| t * t % p == base.multiple.rem_euclid_u64(p);
            let expected = primes(3..).filter(|&p| (0..p).any(|t| is_root(t, p)));
            for ((&p, &root), expected) in base.primes.iter().zip(&base.square_roots).zip(expected)
            {
                assert!(u64::from(p) == expected && is_root(root.into(), expected));
            }
        }
        assert_eq!(
            FactorBase::new(&(1009u64 * 1_000_003).into(), 640).err(),
            Some(1009)
        );
    }
}
