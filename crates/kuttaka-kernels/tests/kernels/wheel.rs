//! The loops of the prime sieve.
