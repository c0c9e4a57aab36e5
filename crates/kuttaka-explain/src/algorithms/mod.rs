//! One folder or file for each topic, and one file for each method.

pub mod gcd;

/// What nearly every algorithm needs.
mod prelude {
    pub(crate) use kuttaka::Integer;

    pub(crate) use crate::board::{
        Board, Halt, Working, counted, division, join, linear, modular_product, product, record,
    };
    pub(crate) use crate::error::require_at_least;
    pub(crate) use crate::figure::Figure;
    pub(crate) use crate::{Error, Method, Options, Trace};
}
