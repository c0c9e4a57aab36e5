//! Counts of primes.
