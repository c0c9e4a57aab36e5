//! Arithmetic modulo any m ≥ 1.

use kuttaka::table::limits;
use kuttaka::{InvalidArgument, Modulus, NoSolution, ResidueClass};
use kuttaka_kernels::memory;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use crate::failure::Failure;
use crate::int::{Int, MAX_BITS, read_all, to_python, total_bits};
use crate::lists;
use crate::memory::fallibly;
use crate::run::{Timeout, compute, is_quick_factoring, is_quick_gcd, is_quick_power, run, within};

/// The lists of a long system, and its product tree.
const BYTES_FOR_CRT_OPERAND: usize = 200;

/// The inverse of a modulo m. Raises NoSolution if they share a factor.
///
/// >>> inv(5, 7)
/// 3
#[pyfunction]
#[pyo3(signature = (a, m, /))]
pub fn inv(py: Python<'_>, a: Int, m: Int) -> PyResult<Int> {
    let is_quick = is_quick_gcd(a.bit_length() + m.bit_length());
    compute(py, is_quick, || Ok(Int(Modulus::new(&m.0)?.inverse(&a)?)))
}

/// The list of the inverses of 1, 2, ..., m - 1 modulo m, with None where there is none.
///
/// >>> inverses(6)
/// [1, None, None, None, 5]
#[pyfunction]
#[pyo3(signature = (m, /))]
pub fn inverses(py: Python<'_>, m: Int) -> PyResult<Bound<'_, PyAny>> {
    let start = || {
        let limit = lists::max_len(64);
        let m = u64::try_from(Modulus::new(m.0)?.value()).ok();
        let m = m.filter(|m| m - 1 <= limit);
        Ok(kuttaka::inverses(
            m.ok_or_else(|| lists::too_many("inverses", limit))?,
        )?)
    };
    let inverses = start().map_err(|failure: Failure| failure.raise(py))?;
    lists::build(py, inverses.map(Ok))
}

/// b to the power e, modulo m. A negative e needs the inverse of b, or raises NoSolution.
///
/// >>> pow(2, 10**18, 10**9 + 7)
/// 719476260
#[pyfunction]
#[pyo3(signature = (b, e, m, /, *, timeout = None))]
pub fn pow(py: Python<'_>, b: Int, e: Int, m: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = is_quick_power(e.bit_length(), m.bit_length()) && is_quick_gcd(b.bit_length());
    run(py, is_quick, within(timeout), |_| {
        Ok(Int(Modulus::new(m.0)?.pow(&b, &e)?))
    })
}

/// Solves b*x = a (mod m): the least x >= 0, and the step between solutions. Or raises NoSolution.
///
/// >>> congruence(6, 4, 10)
/// (4, 5)
#[pyfunction]
#[pyo3(signature = (b, a, m, /))]
pub fn congruence(py: Python<'_>, b: Int, a: Int, m: Int) -> PyResult<(Int, Int)> {
    let is_quick = is_quick_gcd(total_bits([&*b, &*a, &*m]));
    compute(py, is_quick, || {
        let class = kuttaka::solve_congruence(&b.0, &a.0, &Modulus::new(&m.0)?)?;
        Ok(pair(&class))
    })
}

/// The least x >= 0 that is each residue modulo its modulus, and the lcm of the moduli.
///
/// The operands are r1, m1, r2, m2, ..., or the pairs (r1, m1), (r2, m2), ... The moduli need not
/// be coprime. Raises NoSolution if two congruences conflict.
///
/// >>> crt(2, 3, 3, 5, 2, 7)
/// (23, 105)
/// >>> crt(*zip([5, 11], [12, 18]))
/// (29, 36)
#[pyfunction]
#[pyo3(signature = (*operands))]
pub fn crt(operands: &Bound<'_, PyTuple>) -> PyResult<(Int, Int)> {
    let py = operands.py();
    let operands = if operands.iter().all(|it| it.is_instance_of::<PyTuple>()) {
        fallibly(|| memory::require(operands.len() * 8 * size_of::<Int>()))?;
        let pairs = operands.iter().map(|pair| pair.extract::<(Int, Int)>());
        let pairs = pairs.collect::<PyResult<Vec<_>>>()?;
        pairs.into_iter().flat_map(|(r, m)| [r.0, m.0]).collect()
    } else {
        read_all(operands)?
    };
    if operands.len() % 2 == 1 {
        return Err(PyTypeError::new_err("the last residue has no modulus"));
    }
    let bits = total_bits(&operands);
    compute(py, is_quick_gcd(bits), || {
        memory::require(operands.len() * BYTES_FOR_CRT_OPERAND);
        let classes = (operands.chunks_exact(2))
            .map(|pair| ResidueClass::new(&pair[0], &pair[1]))
            .collect::<Result<Vec<_>, _>>()?;
        limits::check_crt(&classes, MAX_BITS)?;
        Ok(pair(&kuttaka::crt(&classes).map_err(with_positions)?))
    })
}

/// The message shows the two congruences reduced, so they may be hard to find in a long system.
fn with_positions(reason: NoSolution) -> Failure {
    match reason {
        NoSolution::Conflict { positions, .. } => {
            let [first, second] = positions.map(|position| position + 1);
            Failure::NoSolution(format!("congruences {first} and {second}: {reason}"))
        }
        _ => reason.into(),
    }
}

fn pair(class: &ResidueClass) -> (Int, Int) {
    (Int(class.residue().clone()), Int(class.period().clone()))
}

/// 1 + b + b**2 + ... + b**n modulo m, for n >= 0.
///
/// >>> geosum(2, 9, 1000)
/// 23
#[pyfunction]
#[pyo3(signature = (b, n, m, /))]
pub fn geosum(py: Python<'_>, b: Int, n: Int, m: Int) -> PyResult<Int> {
    // It is at worst a power modulo m·(b − 1).
    let is_quick =
        is_quick_power(n.bit_length(), 2 * m.bit_length()) && is_quick_gcd(b.bit_length());
    compute(py, is_quick, || {
        Ok(Int(kuttaka::geosum(&b.0, &n.0, &Modulus::new(&m.0)?)?))
    })
}

/// The least x >= 0 with x**2 = a (mod m), or with all=True the ascending list of those below m.
///
/// Raises NoSolution if there is none. It has to factor m.
///
/// >>> sqrtmod(4, 15), sqrtmod(4, 15, all=True)
/// (2, [2, 7, 8, 13])
#[pyfunction]
#[pyo3(signature = (a, m, /, *, all = false, timeout = None))]
pub fn sqrtmod(
    py: Python<'_>,
    a: Int,
    m: Int,
    all: bool,
    timeout: Option<Timeout>,
) -> PyResult<Bound<'_, PyAny>> {
    let (bits, control) = (m.bit_length(), within(timeout));
    let is_quick = is_quick_factoring(bits) && is_quick_gcd(a.bit_length());
    if !all {
        let root = run(py, is_quick, control, |control| {
            Ok(kuttaka::sqrt_mod_with(&a.0, &Modulus::new(&m.0)?, control)?)
        })?;
        return to_python(py, &root);
    }
    let roots = run(py, is_quick, control.clone(), |control| {
        let m = Modulus::new(&m.0)?;
        Ok(kuttaka::square_roots_with(&a.0, &m, control)?)
    })?;
    lists::gather(py, "square roots", roots, bits, &control)
}

/// The least x >= 0 with x**k = a (mod m), or with all=True the ascending list of those below m.
///
/// With any=True it is any one of them, which can be found when they are too many to put in order.
/// Raises NoSolution if there is none. It has to factor m.
///
/// >>> rootmod(62, 3, 63), rootmod(1, 3, 7, all=True)
/// (5, [1, 2, 4])
#[pyfunction]
#[pyo3(signature = (a, k, m, /, *, all = false, any = false, timeout = None))]
pub fn rootmod(
    py: Python<'_>,
    a: Int,
    k: Int,
    m: Int,
    all: bool,
    any: bool,
    timeout: Option<Timeout>,
) -> PyResult<Bound<'_, PyAny>> {
    let (bits, control) = (m.bit_length(), within(timeout));
    // There may be as many classes of roots to put in order as there are residues.
    let is_quick = bits <= 12 && is_quick_gcd(total_bits([&*a, &*k]));
    let pointing_to_any = |error| match error {
        kuttaka::Error::Invalid(InvalidArgument::TooLarge { .. }) => {
            Failure::invalid("there are too many roots to put in order: any=True gives one")
        }
        other => other.into(),
    };
    if !all {
        let root = run(py, is_quick, control, |control| {
            let find = if any {
                kuttaka::any_root_mod_with
            } else {
                kuttaka::root_mod_with
            };
            find(&a.0, &k.0, &Modulus::new(&m.0)?, control).map_err(pointing_to_any)
        })?;
        return to_python(py, &root);
    } else if any {
        return Err(Failure::invalid("give either all or any, not both").raise(py));
    }
    let roots = run(py, is_quick, control.clone(), |control| {
        kuttaka::roots_mod_with(&a.0, &k.0, &Modulus::new(&m.0)?, control).map_err(pointing_to_any)
    })?;
    lists::gather(py, "roots", roots, bits, &control)
}

/// The discrete logarithm: the least x >= 0 with b**x = a (mod m). Or raises NoSolution.
///
/// >>> dlog(5, 2, 10**9 + 7)
/// 381838282
#[pyfunction]
#[pyo3(signature = (b, a, m, /, *, timeout = None))]
pub fn dlog(py: Python<'_>, b: Int, a: Int, m: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = m.bit_length() <= 24 && is_quick_gcd(total_bits([&*b, &*a]));
    run(py, is_quick, within(timeout), |control| {
        let m = Modulus::new(&m.0)?;
        Ok(Int(kuttaka::discrete_log_with(&b.0, &a.0, &m, control)?))
    })
}

/// The least n >= 1 with a**n = 1 (mod m). Raises NoSolution if a and m share a factor.
///
/// >>> order(10, 49)
/// 42
#[pyfunction]
#[pyo3(signature = (a, m, /, *, timeout = None))]
pub fn order(py: Python<'_>, a: Int, m: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = is_quick_factoring(m.bit_length()) && is_quick_gcd(a.bit_length());
    run(py, is_quick, within(timeout), |control| {
        let m = Modulus::new(&m.0)?;
        Ok(Int(kuttaka::multiplicative_order_with(&a.0, &m, control)?))
    })
}

/// The least primitive root modulo m. Raises NoSolution if there is none.
///
/// >>> primroot(998244353)
/// 3
#[pyfunction]
#[pyo3(signature = (m, /, *, timeout = None))]
pub fn primroot(py: Python<'_>, m: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = is_quick_factoring(m.bit_length());
    run(py, is_quick, within(timeout), |control| {
        let m = Modulus::new(&m.0)?;
        Ok(Int(kuttaka::primitive_root_with(&m, control)?))
    })
}
