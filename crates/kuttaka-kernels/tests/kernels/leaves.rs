//! The loops of prime counting.
