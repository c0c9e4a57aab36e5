//! `primes` and its neighbours.
