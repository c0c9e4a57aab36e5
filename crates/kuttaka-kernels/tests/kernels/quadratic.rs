//! The loops of the quadratic sieve.
