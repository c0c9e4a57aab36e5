//! The quadratic sieve.
