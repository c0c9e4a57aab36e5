//! One folder or file for each topic, and one file for each method.
//!
//! To add a method, write a module with a `METHOD` and a public function of the module's name,
//! and list it in its topic's `methods!`.

/// Registers a topic's methods, the default first, and exports the function of each.
macro_rules! methods {
    ($($method:ident),+) => {
        $(pub use $method::$method;)+
        const METHODS: &[crate::Method] = &[$($method::METHOD),+];
    };
}

/// Registers the topics, in the order of a course.
macro_rules! topics {
    ($($topic:ident),+) => {
        pub(crate) const TOPICS: &[crate::Topic] = &[$($topic::TOPIC),+];
    };
}

pub mod add;
pub mod average;
pub mod binomial;
pub mod congruence;
pub mod crt;
pub mod digits;
pub mod div;
pub mod factor;
pub mod fib;
pub mod gcd;
pub mod geosum;
pub mod inv;
pub mod inverses;
pub mod isprime;
pub mod lcm;
pub mod mul;
pub mod pow;
pub mod quadratic;
pub mod sieve;
pub mod sigma;
pub mod sub;
pub mod worst_case;
pub mod xgcd;

mod columns;
pub(crate) mod numbers;

topics! {
    digits, add, sub, mul, div, gcd, lcm, xgcd, worst_case, average, pow, inv, inverses,
    congruence, crt, geosum, sigma, binomial, isprime, sieve, factor, fib, quadratic
}

/// What nearly every algorithm needs.
mod prelude {
    pub(crate) use kuttaka::{Integer, Modulus};

    pub(crate) use super::numbers::{floor_log2, printed, printed_if_any};
    pub(crate) use crate::board::{
        Board, Working, counted, division_work, join, join_shown, linear_work,
        modular_product_work, product_work, record,
    };
    pub(crate) use crate::error::{invalid, modulus, require_at_least};
    pub(crate) use crate::figure::Figure;
    pub(crate) use crate::trace::Outcome;
    pub(crate) use crate::{Error, Method, Options, Topic, Trace};
}
