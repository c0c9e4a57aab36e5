//! Breaks the RSA moduli of a list that share a prime with another, as keys do when they are made
//! with too little randomness. Reads decimal moduli from standard input, one on each line.

use std::io;

use kuttaka::{Integer, batch_gcd, gcd};

/// The place in the list of each modulus that splits, and a proper divisor of it.
fn weak_keys(moduli: &[Integer]) -> Result<Vec<(usize, Integer)>, kuttaka::Error> {
    let shared = batch_gcd(moduli)?;
    let suspects: Vec<_> = (0..moduli.len()).filter(|&i| shared[i] != 1).collect();
    let split = |&i: &usize| {
        // If both primes are shared, the whole modulus is, and single gcds must part them.
        let pairwise = suspects.iter().map(|&j| gcd(&moduli[i], &moduli[j]));
        let mut candidates = std::iter::once(shared[i].clone()).chain(pairwise);
        Some((i, candidates.find(|d| *d != 1 && *d != moduli[i])?))
    };
    Ok(suspects.iter().filter_map(split).collect())
}

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let text = io::read_to_string(io::stdin())?;
    let moduli = text.split_whitespace().map(str::parse);
    let moduli: Vec<Integer> = moduli.collect::<Result<_, _>>()?;
    for (index, divisor) in weak_keys(&moduli)? {
        let n = &moduli[index];
        println!("{n} = {divisor} * {}", n / &divisor);
    }
    Ok(())
}

#[test]
fn only_keys_that_share_a_prime_are_broken() {
    let moduli = [101 * 103, 107 * 109, 103 * 113, 113 * 127].map(Integer::from);
    let expected = [(0, 103), (2, 103), (3, 113)].map(|(i, d)| (i, Integer::from(d)));
    assert_eq!(weak_keys(&moduli).unwrap(), expected);
}
