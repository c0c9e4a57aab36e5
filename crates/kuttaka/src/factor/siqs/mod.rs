//! The self-initialising quadratic sieve.
