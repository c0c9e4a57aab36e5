//! Factoring, and the functions of the factors.

use std::sync::OnceLock;

use kuttaka::methods::Ecm;
use kuttaka::table::limits;
use kuttaka::{Control, Factor, FactorStatus, Factorization, Integer, Modulus, Stopped};
use kuttaka_integer::control::Threads;
use kuttaka_kernels::memory;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::failure::Failure;
use crate::int::{Int, MAX_BITS, in_range, read_all, to_python};
use crate::lists;
use crate::run::{Timeout, control, is_quick_factoring, is_quick_gcd, is_quick_power, run, within};

/// A dict from each prime factor of n to its exponent, in ascending order.
///
/// The product is always n, so a negative n also has the key -1, and factor(0) is {0: 1}. Factors
/// above 2**64 are probable primes, as for isprime, unless prove=True. After timeout seconds it
/// raises TimedOut, whose attribute `partial` is a PartialFactorization.
///
/// >>> factor(3000)
/// {2: 3, 3: 1, 5: 3}
#[pyfunction]
#[pyo3(signature = (n, /, *, prove = false, timeout = None, threads = None, seed = None))]
pub fn factor(
    py: Python<'_>,
    n: Int,
    prove: bool,
    timeout: Option<Timeout>,
    threads: Option<Int>,
    seed: Option<Int>,
) -> PyResult<Bound<'_, PyDict>> {
    let control = control(timeout, threads, seed)?;
    if let [word] = *n.limbs() {
        let powers = unit_part(py, n.signum())?;
        for (prime, exponent) in kuttaka::factor_u64(word) {
            powers.set_item(prime, exponent)?;
        }
        return Ok(powers);
    }
    let is_settled = if prove { is_proven } else { Factor::is_prime };
    let is_quick = is_quick_factoring(n.bit_length());
    let found = run(py, is_quick, control, |control| {
        let mut found = kuttaka::factor_with(&n.0, control);
        let stopped = found
            .stopped()
            .or_else(|| prove.then(|| found.prove_with(control).err())?);
        match (
            found.factors().iter().find(|factor| !is_settled(factor)),
            stopped,
        ) {
            (None, _) => Ok(found),
            (Some(factor), None) => Err(Failure::invalid(format!(
                "composite in spite of passing the Baillie-PSW test: {}",
                factor.value()
            ))),
            (Some(_), Some(cause)) => Err(Failure::stopped_with(cause, move |py| {
                partial(py, &found, is_settled)
            })),
        }
    })?;
    with_powers(unit_part(py, found.signum())?, found.factors())
}

fn is_proven(factor: &Factor) -> bool {
    factor.status() == FactorStatus::Prime
}

/// A dict that holds the factor 0 or −1, if a number with this sign has it.
#[inline]
fn unit_part(py: Python<'_>, signum: i8) -> PyResult<Bound<'_, PyDict>> {
    let powers = PyDict::new(py);
    if signum < 1 {
        powers.set_item(signum, 1)?;
    }
    Ok(powers)
}

fn with_powers<'a, 'py>(
    powers: Bound<'py, PyDict>,
    factors: impl IntoIterator<Item = &'a Factor>,
) -> PyResult<Bound<'py, PyDict>> {
    for factor in factors {
        powers.set_item(to_python(powers.py(), factor.value())?, factor.exponent())?;
    }
    Ok(powers)
}

fn partial<'py>(
    py: Python<'py>,
    found: &Factorization,
    is_settled: fn(&Factor) -> bool,
) -> PyResult<Bound<'py, PyAny>> {
    let (primes, remaining): (Vec<_>, Vec<_>) = found.factors().iter().partition(|f| is_settled(f));
    let primes = with_powers(unit_part(py, found.signum())?, primes)?;
    let remaining = with_powers(PyDict::new(py), remaining)?;
    let types = py.import("kuttaka._types")?;
    types.call_method1("PartialFactorization", (primes, remaining))
}

/// Factors the numbers on local threads. Each that is not done in time gives a
/// PartialFactorization.
#[pyfunction]
pub fn factor_each<'py>(
    numbers: &Bound<'py, PyAny>,
    timeout: Option<Timeout>,
    threads: Option<Int>,
) -> PyResult<Bound<'py, PyAny>> {
    let (py, control) = (numbers.py(), control(timeout, threads, None)?);
    let numbers = read_all(numbers)?;
    let found = run(py, false, control, |control| {
        Ok(factor_on_threads(&numbers, control)?)
    })?;
    let convert = |(n, found): (&Integer, OnceLock<Factorization>)| match found.into_inner() {
        Some(found) if found.is_complete() => {
            Ok(with_powers(unit_part(py, found.signum())?, found.factors())?.into_any())
        }
        Some(found) => partial(py, &found, Factor::is_prime),
        None => (py.import("kuttaka._types")?).call_method1("untouched", (to_python(py, n)?,)),
    };
    lists::build(py, numbers.iter().zip(found).map(convert))
}

/// The threads share one control, so the last hard number gets all of them.
fn factor_on_threads(
    numbers: &[Integer],
    control: &Control,
) -> Result<Vec<OnceLock<Factorization>>, Stopped> {
    memory::require(numbers.len() * size_of::<(usize, OnceLock<Factorization>)>());
    // The shortest go first, so that a hard number keeps no easy one from being done in time.
    let mut order: Vec<_> = (0..numbers.len()).collect();
    order.sort_by_key(|&index| numbers[index].limbs().len());

    let found: Vec<_> = numbers.iter().map(|_| OnceLock::new()).collect();
    let factor_one = |(): &mut (), turn: u64| {
        control.check()?;
        let index = order[turn as usize];
        let factorization =
            found[index].get_or_init(|| kuttaka::factor_with(&numbers[index], control));
        factorization.stopped().map_or(Ok(()), Err)
    };
    match Threads::new(control).for_each(order.len() as u64, || (), factor_one) {
        Err(Stopped::OutOfMemory) => Err(Stopped::OutOfMemory),
        _ => Ok(found),
    }
}

/// What `kuttaka.ecm` does on one machine.
#[pyfunction]
pub fn ecm(
    py: Python<'_>,
    n: Int,
    bounds: (Int, Option<Int>),
    curves: (Int, Int),
    timeout: Option<Timeout>,
    threads: Option<Int>,
    seed: Option<Int>,
) -> PyResult<Option<Int>> {
    /// Far past any use, and far from overflow.
    const MAX: u64 = 1 << 48;
    let curve = |number| in_range("the number of a curve", number, 0, MAX);
    let mut method = Ecm::new(in_range("b1", &bounds.0, 1, MAX)?)
        .with_curves(curve(&curves.0)?..curve(&curves.1)?);
    if let Some(b2) = bounds.1 {
        method = method.with_b2(in_range("b2", &b2, 0, MAX)?);
    }
    let control = control(timeout, threads, seed)?;
    run(py, false, control, |control| {
        Ok(method.find_divisor(&n.0, control)?.map(Int))
    })
}

/// The list of the divisors of n >= 1, in ascending order.
///
/// >>> divisors(28)
/// [1, 2, 4, 7, 14, 28]
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None))]
pub fn divisors(py: Python<'_>, n: Int, timeout: Option<Timeout>) -> PyResult<Bound<'_, PyAny>> {
    let (bits, control) = (n.bit_length(), within(timeout));
    let is_quick = is_quick_factoring(bits);
    let divisors = run(py, is_quick, control.clone(), |control| {
        Ok(kuttaka::divisors_with(&n.0, control)?)
    })?;
    lists::gather(py, "divisors", divisors, bits, &control)
}

/// Euler's totient of n >= 1: how many of 1, 2, ..., n are coprime to n.
///
/// >>> phi(100)
/// 40
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None))]
pub fn phi(py: Python<'_>, n: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = is_quick_factoring(n.bit_length());
    run(py, is_quick, within(timeout), |control| {
        Ok(Int(kuttaka::phi_with(&n.0, control)?))
    })
}

/// The Moebius function of n >= 1: 0 if a prime divides n twice, or else (-1)**k for k primes.
///
/// >>> mobius(30)
/// -1
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None))]
pub fn mobius(py: Python<'_>, n: Int, timeout: Option<Timeout>) -> PyResult<i8> {
    let is_quick = is_quick_factoring(n.bit_length());
    run(py, is_quick, within(timeout), |control| {
        Ok(kuttaka::mobius_with(&n.0, control)?)
    })
}

/// The sum of d**power over the divisors d of n >= 1; or with mod, its residue.
///
/// >>> sigma(28), sigma(28, power=0)
/// (56, 6)
#[pyfunction]
#[pyo3(signature = (n, /, *, power = Int(Integer::ONE), r#mod = None, timeout = None))]
#[pyo3(text_signature = "(n, /, *, power=1, mod=None, timeout=None)")]
pub fn sigma(
    py: Python<'_>,
    n: Int,
    power: Int,
    r#mod: Option<Int>,
    timeout: Option<Timeout>,
) -> PyResult<Int> {
    let (n_bits, control) = (n.bit_length(), within(timeout));
    let is_quick = is_quick_factoring(n_bits);
    if let Some(m) = r#mod {
        // There are two powers for each prime, modulo up to m².
        let exponent_bits = power.bit_length().saturating_mul(n_bits);
        let is_quick = is_quick && is_quick_power(exponent_bits, 2 * m.bit_length());
        return run(py, is_quick, control, |control| {
            Ok(Int(kuttaka::sigma_mod_with(
                n.0,
                power.0,
                &Modulus::new(m.0)?,
                control,
            )?))
        });
    }
    let bits = u64::try_from(&power.0).map_or(u64::MAX, |power| power.saturating_mul(n_bits));
    run(py, is_quick && is_quick_gcd(bits), control, |control| {
        limits::check_sigma(&n, &power, MAX_BITS)?;
        Ok(Int(kuttaka::sigma_with(n.0, power.0, control)?))
    })
}
