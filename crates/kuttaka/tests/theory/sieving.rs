//! Lists and tables of primes.
