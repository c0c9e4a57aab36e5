//! Many word-size problems at once. `kuttaka.batch` hands over short stretches of its operands, as
//! the bytes of native words, so nothing here knows of NumPy or runs for long.

use kuttaka::{Integer, Modulus, batch};
use pyo3::prelude::*;

fn words(bytes: &[u8]) -> impl Iterator<Item = u64> {
    (bytes.as_chunks().0.iter()).map(|&word| u64::from_ne_bytes(word))
}

fn pairs(a: &[u8], b: &[u8]) -> Vec<(u64, u64)> {
    words(a).zip(words(b)).collect()
}

fn bytes(words: impl IntoIterator<Item = u64>) -> Vec<u8> {
    let words: Vec<_> = words.into_iter().map(u64::to_ne_bytes).collect();
    words.into_flattened()
}

/// A word for each pair.
#[pyfunction]
pub fn gcd_words(py: Python<'_>, a: &[u8], b: &[u8]) -> Vec<u8> {
    py.detach(|| bytes(batch::gcd_u64(&pairs(a, b))))
}

/// A word for each pair: the inverse, or if there is none 2**64 - 1, which is no residue.
#[pyfunction]
pub fn inv_words(py: Python<'_>, a: &[u8], m: &[u8]) -> Vec<u8> {
    py.detach(|| {
        let inverses = batch::inverse_u64(&pairs(a, m)).into_iter();
        bytes(inverses.map(|inverse| inverse.unwrap_or(u64::MAX)))
    })
}

/// A word for each triple: the power, or 2**64 - 1 if the modulus is 0.
#[pyfunction]
pub fn pow_words(py: Python<'_>, b: &[u8], e: &[u8], m: &[u8]) -> Vec<u8> {
    let power = |((b, e), m): ((u64, u64), u64)| {
        let power = (Modulus::new(m).ok()?).pow(&Integer::from(b), &Integer::from(e));
        u64::try_from(power.ok()?).ok()
    };
    let problems = words(b).zip(words(e)).zip(words(m));
    py.detach(|| bytes(problems.map(|problem| power(problem).unwrap_or(u64::MAX))))
}

/// A byte for each number: 1 if it is prime, or else 0.
#[pyfunction]
pub fn isprime_words(py: Python<'_>, n: &[u8]) -> Vec<u8> {
    py.detach(|| {
        let verdicts = batch::is_prime_u64(&words(n).collect::<Vec<_>>());
        verdicts.into_iter().map(u8::from).collect()
    })
}
