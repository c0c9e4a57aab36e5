//! `kuttaka._native`, the compiled part of the Python package.
//!
//! A function converts its operands (`int`), says whether its work is quick, and leaves it to
//! `run`. The doc comments of the functions are their docstrings.

mod batch;
mod euclid;
mod explain;
mod factoring;
mod failure;
mod int;
mod lists;
mod memory;
mod modular;
mod primality;
mod run;
mod values;

#[pyo3::pymodule]
mod _native {
    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::batch::{gcd_words, inv_words, isprime_words, pow_words};
    #[pymodule_export]
    use crate::euclid::{batchgcd, diophantine, gcd, kronecker, lcm, xgcd};
    #[pymodule_export]
    use crate::explain::{compare, explain};
    #[pymodule_export]
    use crate::factoring::{divisors, ecm, factor, factor_each, mobius, phi, sigma};
    #[pymodule_export]
    use crate::modular::{congruence, crt, dlog, geosum, inv, inverses, order, pow};
    #[pymodule_export]
    use crate::modular::{primroot, rootmod, sqrtmod};
    #[pymodule_export]
    use crate::primality::{count, isprime, nextprime, nth, prevprime, primes, prove, verify};
    #[pymodule_export]
    use crate::values::{binomial, cpu, digits, eval, factorial, fib, iroot, isqrt};

    #[pymodule_init]
    fn init(module: &Bound<'_, PyModule>) -> PyResult<()> {
        // Set up now, while the import lock keeps a `fork` from cutting it short.
        crate::int::prepare(module.py())?;
        crate::failure::prepare(module.py());
        module.add("__version__", env!("CARGO_PKG_VERSION"))
    }
}
