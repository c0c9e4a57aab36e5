//! Counting primes.
