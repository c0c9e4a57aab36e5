//! Congruences. Nothing here assumes that a modulus is prime, or that moduli are coprime.

mod class;
mod crt;
mod diophantine;
mod inverses;
mod linear;

pub use class::ResidueClass;
pub use crt::crt;
pub use diophantine::{DiophantineSolutions, solve_diophantine};
pub use inverses::{Inverses, MAX_INVERSES_MODULUS, inverses};
pub use linear::solve_congruence;
