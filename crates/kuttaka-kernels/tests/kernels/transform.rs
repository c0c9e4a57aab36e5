//! The constants of the transform. Its loops are tested through the products of `kuttaka-integer`.

use kuttaka_kernels::ntt::{MAX_DEPTH, PRIMES, max_terms};
use num_bigint::BigUint;

use crate::base_to;

#[test]
fn the_primes_are_prime_and_in_the_range_that_lazy_reduction_needs() {
    for p in PRIMES.iter().map(|prime| prime.value()) {
        assert!((1 << 50) - p < 1 << 37 && (p - 1).is_multiple_of(1 << MAX_DEPTH));
        // Proth's theorem: p − 1 is k·2^30 with k < 2^30, so one such base proves p prime.
        let proves =
            |base: u32| BigUint::from(base).modpow(&(p / 2).into(), &p.into()) == (p - 1).into();
        assert!((2..100).any(proves), "{p}");
    }
}

#[test]
fn the_most_terms_of_either_sign_fit_the_product_of_the_primes() {
    for count in [3, 4] {
        let values: Vec<BigUint> = PRIMES[..count]
            .iter()
            .map(|prime| prime.value().into())
            .collect();
        let (last, earlier) = values.split_last().unwrap();
        assert!(
            base_to(2) * max_terms(count) <= earlier.iter().product::<BigUint>() * (last / 2u8)
        );
    }
}
