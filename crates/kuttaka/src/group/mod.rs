//! Roots, orders and logarithms modulo any number.
