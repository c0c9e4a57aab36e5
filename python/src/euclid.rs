//! Euclid's algorithm and its relatives.

use kuttaka::Integer;
use kuttaka::expr::Evaluator;
use kuttaka::table::limits;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::int::{Int, MAX_BITS, read_all, total_bits};
use crate::lists;
use crate::run::{Timeout, compute, control, is_quick_gcd, run};

/// The greatest common divisor, which is never negative. That of no numbers is 0.
///
/// >>> gcd(574, 252)
/// 14
#[pyfunction]
// Two named operands spare the usual call a tuple.
#[pyo3(signature = (a = Int(Integer::ZERO), b = Int(Integer::ZERO), /, *rest))]
#[pyo3(text_signature = "(*integers)")]
pub fn gcd(py: Python<'_>, a: Int, b: Int, rest: &Bound<'_, PyTuple>) -> PyResult<Int> {
    if !rest.is_empty() {
        let operands = all_operands(a, b, rest)?;
        let is_quick = is_quick_gcd(total_bits(&operands));
        return compute(py, is_quick, || Ok(Int(kuttaka::gcd_all(&operands))));
    }
    if let (&[a], &[b]) = (a.limbs(), b.limbs()) {
        return Ok(Int(kuttaka::gcd(a, b).into()));
    }
    let is_quick = is_quick_gcd(a.bit_length() + b.bit_length());
    compute(py, is_quick, || Ok(Int(kuttaka::gcd(&a.0, &b.0))))
}

/// The least common multiple, which is never negative. That of no numbers is 1.
///
/// >>> lcm(4, 6, 10)
/// 60
#[pyfunction]
#[pyo3(signature = (a = Int(Integer::ONE), b = Int(Integer::ONE), /, *rest))]
#[pyo3(text_signature = "(*integers)")]
pub fn lcm(py: Python<'_>, a: Int, b: Int, rest: &Bound<'_, PyTuple>) -> PyResult<Int> {
    let operands = all_operands(a, b, rest)?;
    let is_quick = is_quick_gcd(total_bits(&operands));
    compute(py, is_quick, || {
        Ok(Int(Evaluator::new().call("lcm", &operands)?))
    })
}

fn all_operands(a: Int, b: Int, rest: &Bound<'_, PyTuple>) -> PyResult<Vec<Integer>> {
    let mut operands = if rest.is_empty() {
        Vec::new()
    } else {
        read_all(rest)?
    };
    operands.splice(..0, [a.0, b.0]);
    Ok(operands)
}

/// The tuple (g, x, y), where g = gcd(a, b) = a*x + b*y and x and y are as small as can be.
///
/// >>> xgcd(162, 60)
/// (6, 3, -8)
#[pyfunction]
#[pyo3(signature = (a, b, /))]
pub fn xgcd(py: Python<'_>, a: Int, b: Int) -> PyResult<(Int, Int, Int)> {
    let is_quick = is_quick_gcd(a.bit_length() + b.bit_length());
    compute(py, is_quick, || {
        let bezout = kuttaka::xgcd(&a, &b);
        Ok((Int(bezout.gcd), Int(bezout.x), Int(bezout.y)))
    })
}

/// The tuple (x, y, dx, dy): a*x + b*y = c has the solutions (x + k*dx, y + k*dy), and 0 <= x < dx.
///
/// Neither a nor b may be 0. Raises NoSolution if their gcd does not divide c.
///
/// >>> diophantine(162, 60, 6)
/// (3, -8, 10, -27)
#[pyfunction]
#[pyo3(signature = (a, b, c, /))]
pub fn diophantine(py: Python<'_>, a: Int, b: Int, c: Int) -> PyResult<(Int, Int, Int, Int)> {
    let is_quick = is_quick_gcd(total_bits([&*a, &*b, &*c]));
    compute(py, is_quick, || {
        let line = kuttaka::solve_diophantine(&a.0, &b.0, &c.0)?;
        Ok((Int(line.x), Int(line.y), Int(line.dx), Int(line.dy)))
    })
}

/// The Kronecker symbol (a|n), which extends those of Legendre and Jacobi: -1, 0 or 1.
///
/// >>> kronecker(2, 7)
/// 1
#[pyfunction]
#[pyo3(signature = (a, n, /))]
pub fn kronecker(py: Python<'_>, a: Int, n: Int) -> PyResult<i8> {
    let is_quick = is_quick_gcd(a.bit_length() + n.bit_length());
    compute(py, is_quick, || Ok(kuttaka::kronecker(&a, &n)))
}

/// For each of the numbers, which are at least 1, its gcd with the product of all the others.
///
/// >>> batchgcd([15, 77, 221, 35])
/// [5, 7, 1, 35]
#[pyfunction]
#[pyo3(signature = (numbers, /, *, timeout = None, threads = None))]
pub fn batchgcd<'py>(
    numbers: &Bound<'py, PyAny>,
    timeout: Option<Timeout>,
    threads: Option<Int>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, control) = (numbers.py(), control(timeout, threads, None)?);
    let numbers = read_all(numbers)?;
    let bits = total_bits(&numbers);
    let gcds = run(py, is_quick_gcd(bits), control, |control| {
        limits::check_batch_gcd(&numbers, MAX_BITS)?;
        Ok(kuttaka::batch_gcd_with(&numbers, control)?)
    })?;
    lists::build(py, gcds.into_iter().map(|gcd| Ok(Int(gcd))))
}
