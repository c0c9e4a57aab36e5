//! Testing, proving, finding, listing and counting primes.

use std::ops::ControlFlow;

use kuttaka::{Certificate, Control, Integer};
use pyo3::prelude::*;
use pyo3::types::PyByteArray;

use crate::failure::Failure;
use crate::int::{Int, to_python};
use crate::lists;
use crate::run::{Timeout, control, run, within};

/// The most primes in an array, which is 2 GiB. Those below 2^32 fit.
const MAX_ARRAY_LEN: u64 = 1 << 28;

/// Whether n is prime.
///
/// The answer is proved below 2**64, and with prove=True. Otherwise True means that n has passed
/// the Baillie-PSW test, which no composite is known to pass.
///
/// >>> isprime(561), isprime(2**127 - 1)
/// (False, True)
#[pyfunction]
#[pyo3(signature = (n, /, *, prove = false, timeout = None))]
pub fn isprime(py: Python<'_>, n: Int, prove: bool, timeout: Option<Timeout>) -> PyResult<bool> {
    let bits = n.bit_length();
    if bits <= 64 || (bits <= 512 && !prove) {
        return Ok(kuttaka::is_prime(n.0));
    }
    run(py, false, within(timeout), |control| {
        let primality = if prove {
            kuttaka::proven_primality_with(&n.0, control)
        } else {
            kuttaka::primality_with(&n.0, control)
        };
        Ok(primality?.is_prime())
    })
}

/// A certificate that n is prime, as text in PARI's ECPP format. Raises NoSolution if it is not.
///
/// >>> verify(prove(2**89 - 1)) == 2**89 - 1
/// True
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None, threads = None, seed = None))]
pub fn prove(
    py: Python<'_>,
    n: Int,
    timeout: Option<Timeout>,
    threads: Option<Int>,
    seed: Option<Int>,
) -> PyResult<String> {
    let is_quick = n.bit_length() <= 64;
    run(py, is_quick, control(timeout, threads, seed)?, |control| {
        let not_prime = || Failure::NoSolution(format!("{} is not prime", n.abbreviated()));
        let certificate = kuttaka::prove_with(&n.0, control)?;
        Ok(certificate.ok_or_else(not_prime)?.to_string())
    })
}

/// Checks a certificate, and returns the number that it proves prime.
///
/// Raises InvalidCertificate, which names the step that fails. Compare the result with the number
/// that you care about: a valid certificate may be for another.
///
/// >>> verify("1000003")
/// 1000003
#[pyfunction]
#[pyo3(signature = (certificate, /, *, timeout = None, threads = None))]
pub fn verify(
    py: Python<'_>,
    certificate: String,
    timeout: Option<Timeout>,
    threads: Option<Int>,
) -> PyResult<Int> {
    let control = control(timeout, threads, None)?;
    run(py, false, control, |control| {
        let certificate = (certificate.parse::<Certificate>())
            .map_err(|error| Failure::InvalidCertificate(format!("not a certificate: {error}")))?;
        (certificate.verify_with(control)?)
            .map_err(|flaw| Failure::InvalidCertificate(flaw.to_string()))?;
        Ok(Int(certificate.number().clone()))
    })
}

/// The least prime above n. Above 2**64 it is a probable prime, as for isprime.
///
/// >>> nextprime(2**64)
/// 18446744073709551629
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None))]
pub fn nextprime(py: Python<'_>, n: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = n.bit_length() <= 128;
    run(py, is_quick, within(timeout), |control| {
        Ok(Int(kuttaka::next_prime_with(&n.0, control)?))
    })
}

/// The greatest prime below n. Raises NoSolution if n <= 2.
///
/// >>> prevprime(10**9)
/// 999999937
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None))]
pub fn prevprime(py: Python<'_>, n: Int, timeout: Option<Timeout>) -> PyResult<Int> {
    let is_quick = n.bit_length() <= 128;
    run(py, is_quick, within(timeout), |control| {
        let none = || Failure::NoSolution(format!("there is no prime below {}", n.abbreviated()));
        (kuttaka::prev_prime_with(&n.0, control)?.map(Int)).ok_or_else(none)
    })
}

/// The nth prime, where nth(1) = 2.
///
/// >>> nth(10**9)
/// 22801763489
#[pyfunction]
#[pyo3(signature = (n, /, *, timeout = None, threads = None))]
pub fn nth(
    py: Python<'_>,
    n: Int,
    timeout: Option<Timeout>,
    threads: Option<Int>,
) -> PyResult<u64> {
    let is_quick = n.bit_length() <= 12;
    run(py, is_quick, control(timeout, threads, None)?, |control| {
        Ok(kuttaka::nth_prime_with(&n.0, control)?)
    })
}

/// What `kuttaka.count` does on one machine.
#[pyfunction]
pub fn count(
    py: Python<'_>,
    low: Int,
    high: Int,
    sieve: bool,
    timeout: Option<Timeout>,
    threads: Option<Int>,
) -> PyResult<u64> {
    let is_quick = high.bit_length() <= 16;
    run(py, is_quick, control(timeout, threads, None)?, |control| {
        Ok(if sieve {
            kuttaka::count_primes_by_sieve_with(&low.0, &high.0, control)?
        } else {
            kuttaka::count_primes_between_with(&low.0, &high.0, control)?
        })
    })
}

/// What `kuttaka.primes` returns.
#[pyfunction]
pub fn primes(
    py: Python<'_>,
    low: Int,
    high: Int,
    array: bool,
    timeout: Option<Timeout>,
    threads: Option<Int>,
) -> PyResult<Bound<'_, PyAny>> {
    let is_quick = high.bit_length() <= 16;
    let found = run(py, is_quick, control(timeout, threads, None)?, |control| {
        Found::between(&low, &high, array, control)
    })?;
    found.into_python(py, array)
}

/// Primes as runs of offsets from a start, which take four bytes each whatever their size.
#[derive(Default)]
struct Found(Vec<(Integer, Vec<u32>)>);

impl Found {
    fn between(
        low: &Integer,
        high: &Integer,
        array: bool,
        control: &Control,
    ) -> Result<Self, Failure> {
        Self::require_room(low, high, array)?;
        let mut found = Self::default();
        let ending = kuttaka::stream_primes(
            low,
            high,
            control,
            |batch, run: &mut (Integer, Vec<u32>)| {
                *run = (batch.start().clone(), batch.offsets().to_vec());
            },
            |run| {
                found.0.push(std::mem::take(run));
                ControlFlow::Continue(())
            },
        );
        match ending {
            Ok(()) => Ok(found),
            Err(cause) => Err(Failure::stopped_with(cause, move |py| {
                found.into_python(py, array)
            })),
        }
    }

    /// Goes by the prime number theorem, which is within a few per cent on a range near the limit.
    fn require_room(low: &Integer, high: &Integer, array: bool) -> Result<(), Failure> {
        let (length, bits) = (high - low.max(&Integer::ZERO), high.bit_length());
        if length.is_negative() {
            return Ok(());
        }
        if array && bits > 64 {
            return Err(Failure::invalid("an array holds only primes below 2**64"));
        }
        let limit = if array {
            MAX_ARRAY_LEN
        } else {
            lists::max_len(bits)
        };
        let mean_gap = bits as f64 * std::f64::consts::LN_2;
        if length > (limit as f64 * mean_gap) as u64 {
            return Err(Failure::invalid(format!(
                "too many primes to list: the limit is about {limit}, but iter_primes has none"
            )));
        }
        Ok(())
    }

    fn into_python(self, py: Python<'_>, array: bool) -> PyResult<Bound<'_, PyAny>> {
        let Self(runs) = self;
        if !array {
            let primes = runs.into_iter().flat_map(|(start, offsets)| {
                (offsets.into_iter()).map(move |offset| to_python(py, &(&start + offset)))
            });
            return lists::build(py, primes);
        }
        let numpy = py.import("numpy")?;
        let count: usize = runs.iter().map(|(_, offsets)| offsets.len()).sum();
        let bytes = PyByteArray::new_with(py, 8 * count, |bytes| {
            let mut words = bytes.as_chunks_mut().0.iter_mut();
            for (start, offsets) in &runs {
                py.check_signals()?;
                let start = start.limbs().first().copied().unwrap_or(0);
                for (&offset, word) in offsets.iter().zip(&mut words) {
                    *word = (start + u64::from(offset)).to_ne_bytes();
                }
            }
            Ok(())
        })?;
        numpy.call_method1("frombuffer", (bytes, "uint64"))
    }
}
