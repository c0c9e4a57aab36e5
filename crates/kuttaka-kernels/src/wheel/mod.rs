//! The inner loops of the sieve of Eratosthenes.
