//! Exact values: expressions, roots and sequences.

use kuttaka::expr::{ErrorKind, Evaluator};
use kuttaka::{Integer, Modulus};
use kuttaka_calculator::paste::{self, Notation};
use kuttaka_calculator::spelling::{self, Setting};
use pyo3::prelude::*;

use crate::failure::Failure;
use crate::int::{Int, MAX_BITS, in_range};
use crate::memory;
use crate::run::{Timeout, compute, is_quick_gcd, is_quick_power, run, within};

/// A function of the expression language, which refuses a result past the limit before any work.
fn call<const N: usize>(
    py: Python<'_>,
    is_quick: bool,
    name: &'static str,
    operands: [Integer; N],
) -> PyResult<Int> {
    compute(py, is_quick, || {
        Ok(Int(Evaluator::new().call(name, &operands)?))
    })
}

/// An index as a measure of work. A negative one is refused at once.
fn saturated(n: &Integer) -> u64 {
    u64::try_from(n).unwrap_or(if n.is_negative() { 0 } else { u64::MAX })
}

/// The value of an integer expression, in the language of the command's operands.
///
/// No Python code is run, and there is no limit on decimal digits. A value of more than max_bits
/// bits, 2**32 by default, is refused before it is computed. One number may be written as it was
/// pasted: named, in groups, wrapped over lines, or as OpenSSL prints it.
///
/// >>> eval("n = 15226 05027")
/// 1522605027
/// >>> eval("2^64 - 20!")
/// 16013842065532911616
#[pyfunction]
#[pyo3(signature = (expression, /, *, max_bits = None, timeout = None))]
pub fn eval(
    py: Python<'_>,
    expression: String,
    max_bits: Option<Int>,
    timeout: Option<Timeout>,
) -> PyResult<Int> {
    let max_bits = max_bits.map_or(Ok(MAX_BITS), |n| in_range("max_bits", &n, 1, MAX_BITS))?;
    let is_quick =
        is_quick_gcd(expression.len() as u64) && expression.bytes().all(|it| it.is_ascii_digit());
    run(py, is_quick, within(timeout), |control| {
        let evaluator = Evaluator::new()
            .with_max_bits(max_bits)
            .with_control(control.clone());
        let notation = Notation {
            base: None,
            may_be_named: true,
        };
        let text = expression.as_bytes();
        let number = (paste::unwrap_argument(text, notation))
            .and_then(|number| {
                let respelt =
                    spelling::respell(number.as_deref().unwrap_or(text), Setting::Argument)?;
                Ok(respelt.or(number))
            })
            .map_err(|fault| Failure::invalid(fault.to_string()))?;
        let number = number.as_deref().unwrap_or(text);
        evaluator.evaluate(number).map(Int).map_err(|error| {
            if let ErrorKind::Stopped(stopped) = *error.kind() {
                return stopped.into();
            }
            if let ErrorKind::NoInverse(reason) = error.kind() {
                return reason.clone().into();
            }
            // A number that was respelt has no place in the text.
            let start = str::from_utf8(number)
                .ok()
                .and_then(|it| expression.find(it));
            let place = start.map_or_else(String::new, |start| {
                let before = &expression[..start + error.span().start];
                format!("at character {}: ", 1 + before.chars().count())
            });
            Failure::invalid(format!("{place}{error}"))
        })
    })
}

/// The number of digits of abs(n) in a base from 2 to 36. That of 0 is 1.
///
/// >>> digits(2**1000)
/// 302
#[pyfunction]
#[pyo3(signature = (n, /, *, base = Int(10.into())), text_signature = "(n, /, *, base=10)")]
pub fn digits(py: Python<'_>, n: Int, base: Int) -> PyResult<u64> {
    let base = in_range("base", &base, 2, 36)? as u32;
    let is_quick = is_quick_gcd(n.bit_length());
    compute(py, is_quick, || Ok(n.digit_count(base)))
}

/// The square root of n >= 0, rounded down.
///
/// >>> isqrt(99)
/// 9
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn isqrt(py: Python<'_>, n: Int) -> PyResult<Int> {
    call(py, is_quick_gcd(n.bit_length()), "isqrt", [n.0])
}

/// The kth root of n, rounded toward 0.
///
/// >>> iroot(1000, 3), iroot(-999, 3)
/// (10, -9)
#[pyfunction]
#[pyo3(signature = (n, k, /))]
pub fn iroot(py: Python<'_>, n: Int, k: Int) -> PyResult<Int> {
    call(py, is_quick_gcd(n.bit_length()), "iroot", [n.0, k.0])
}

/// The product of the integers from 1 to n, for n >= 0.
///
/// >>> factorial(20)
/// 2432902008176640000
#[pyfunction]
#[pyo3(signature = (n, /))]
pub fn factorial(py: Python<'_>, n: Int) -> PyResult<Int> {
    call(py, saturated(&n) <= 1000, "factorial", [n.0])
}

/// The nth Fibonacci number, for n >= 0, where fib(0) = 0; or with mod, its residue.
///
/// >>> fib(10), fib(10**18, mod=10**9 + 7)
/// (55, 209783453)
#[pyfunction]
#[pyo3(signature = (n, /, *, r#mod = None))]
pub fn fib(py: Python<'_>, n: Int, r#mod: Option<Int>) -> PyResult<Int> {
    let Some(m) = r#mod else {
        return call(py, saturated(&n) <= 1 << 15, "fib", [n.0]);
    };
    let is_quick = is_quick_power(2 * n.bit_length(), m.bit_length());
    compute(py, is_quick, || {
        Ok(Int(kuttaka::fibonacci_mod(&n.0, &Modulus::new(&m.0)?)?))
    })
}

/// n choose k, for n >= 0, which is 0 if k < 0 or k > n; or with mod, its residue.
///
/// >>> binomial(10, 3), binomial(10**18, 5 * 10**17, mod=10**10)
/// (120, 5014400000)
#[pyfunction]
#[pyo3(signature = (n, k, /, *, r#mod = None, timeout = None))]
pub fn binomial(
    py: Python<'_>,
    n: Int,
    k: Int,
    r#mod: Option<Int>,
    timeout: Option<Timeout>,
) -> PyResult<Int> {
    let terms = saturated(&k).min(memory::fallibly(|| saturated(&(&n.0 - &k.0)))?);
    // The result has no more bits than this.
    let bits = terms.saturating_mul(n.bit_length());
    let is_quick = bits <= 1 << 14;
    let Some(m) = r#mod else {
        let operands = [n.0, k.0];
        return run(py, is_quick, within(timeout), |control| {
            let evaluator = Evaluator::new().with_control(control.clone());
            Ok(Int(evaluator.call("binomial", &operands)?))
        });
    };
    run(py, false, within(timeout), |control| {
        let m = Modulus::new(&m.0)?;
        Ok(Int(kuttaka::binomial_mod_with(&n.0, &k.0, &m, control)?))
    })
}

/// The kernels in use: "portable", "adx", "avx2" or "avx512". KUTTAKA_CPU caps them.
#[pyfunction]
pub fn cpu() -> String {
    kuttaka::Tier::active().to_string()
}
