//! The inner loops of the quadratic sieve.
