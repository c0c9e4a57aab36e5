//! The inner loops of prime counting.
