//! Roots, orders and logarithms.
