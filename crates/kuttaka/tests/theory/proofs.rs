//! Proofs of primality.
