//! Python's `int` to and from [`Integer`], in linear time.
//!
//! The stable ABI hides an `int`'s digits, so a long one goes through `to_bytes` and `from_bytes`.
//! Its size is learnt by comparisons, which cost far less than a call or an overflow.

use std::ops::Deref;

use kuttaka::Integer;
use kuttaka::expr::DEFAULT_MAX_BITS;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyBytes, PyInt};

use crate::memory;

/// The most bits in an operand or a result.
pub const MAX_BITS: u64 = DEFAULT_MAX_BITS;

/// An operand, which is anything with `__index__`, or a result.
#[derive(Clone)]
pub struct Int(pub Integer);

impl Deref for Int {
    type Target = Integer;

    fn deref(&self) -> &Integer {
        &self.0
    }
}

/// Looked up once, since a look-up costs as much as the call.
struct Builtins {
    index: Py<PyAny>,
    bit_length: Py<PyAny>,
    to_bytes: Py<PyAny>,
    from_bytes: Py<PyAny>,
    zero: Py<PyAny>,
    two_to_63: Py<PyAny>,
    two_to_64: Py<PyAny>,
    two_to_128: Py<PyAny>,
    two_to_256: Py<PyAny>,
    two_to_512: Py<PyAny>,
}

impl Builtins {
    #[inline]
    fn get(py: Python<'_>) -> PyResult<&'static Self> {
        static BUILTINS: PyOnceLock<Builtins> = PyOnceLock::new();
        BUILTINS.get_or_try_init(py, || {
            let method = |name| py.get_type::<PyInt>().getattr(name).map(Bound::unbind);
            let shifted = |n: u8, by: u16| PyInt::new(py, n).lshift(by).map(Bound::unbind);
            Ok(Self {
                index: py.import("operator")?.getattr("index")?.unbind(),
                bit_length: method("bit_length")?,
                to_bytes: method("to_bytes")?,
                from_bytes: method("from_bytes")?,
                zero: shifted(0, 0)?,
                two_to_63: shifted(1, 63)?,
                two_to_64: shifted(1, 64)?,
                two_to_128: shifted(1, 128)?,
                two_to_256: shifted(1, 256)?,
                two_to_512: shifted(1, 512)?,
            })
        })
    }

    /// `int` is of that very type, so no comparison is overridden.
    #[inline]
    fn read(&self, int: &Bound<'_, PyAny>) -> PyResult<Integer> {
        if int.lt(&self.two_to_63)? {
            match int.extract::<i64>() {
                Ok(word) => Ok(word.into()),
                Err(_) => Ok(-self.read_large(&self.zero.bind(int.py()).sub(int)?)?),
            }
        } else {
            self.read_large(int)
        }
    }

    /// For 2^63 and above.
    fn read_large(&self, int: &Bound<'_, PyAny>) -> PyResult<Integer> {
        let py = int.py();
        if int.lt(&self.two_to_128)? {
            return Ok(if int.lt(&self.two_to_64)? {
                int.extract::<u64>()?.into()
            } else {
                int.extract::<u128>()?.into()
            });
        }
        let bits = if int.lt(&self.two_to_256)? {
            256
        } else if int.lt(&self.two_to_512)? {
            512
        } else {
            self.bit_length.bind(py).call1((int,))?.extract::<u64>()?
        };
        if bits > MAX_BITS {
            let cause = format!("an operand is too large: the limit is {MAX_BITS} bits");
            return Err(PyValueError::new_err(cause));
        }
        // Big-endian is the default, which saves an argument.
        let bytes = (self.to_bytes.bind(py)).call1((int, 8 * bits.div_ceil(64)))?;
        let bytes = bytes.cast::<PyBytes>()?.as_bytes();
        match bits {
            ..=4096 => Ok(Integer::from_bytes_be(bytes)),
            _ => memory::fallibly(|| Integer::from_bytes_be(bytes)),
        }
    }
}

/// Looks up what conversions need.
pub fn prepare(py: Python<'_>) -> PyResult<()> {
    Builtins::get(py).map(drop)
}

impl FromPyObject<'_, '_> for Int {
    type Error = PyErr;

    #[inline]
    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        let builtins = Builtins::get(object.py())?;
        if object.is_exact_instance_of::<PyInt>() {
            builtins.read(&object).map(Self)
        } else {
            let int = builtins.index.bind(object.py()).call1((object,))?;
            builtins.read(&int).map(Self)
        }
    }
}

impl<'py> IntoPyObject<'py> for Int {
    type Target = PyAny;
    type Output = Bound<'py, PyAny>;
    type Error = PyErr;

    #[inline]
    fn into_pyobject(self, py: Python<'py>) -> PyResult<Self::Output> {
        to_python(py, &self)
    }
}

#[inline]
pub fn to_python<'py>(py: Python<'py>, n: &Integer) -> PyResult<Bound<'py, PyAny>> {
    if let Ok(word) = i64::try_from(n) {
        return Ok(PyInt::new(py, word).into_any());
    }
    let magnitude = match *n.limbs() {
        [word] => PyInt::new(py, word).into_any(),
        ref limbs => {
            let bytes = PyBytes::new_with(py, 8 * limbs.len(), |bytes| {
                for (word, limb) in bytes.as_chunks_mut().0.iter_mut().zip(limbs.iter().rev()) {
                    *word = limb.to_be_bytes();
                }
                Ok(())
            })?;
            Builtins::get(py)?.from_bytes.bind(py).call1((bytes,))?
        }
    };
    if n.is_negative() {
        magnitude.neg()
    } else {
        Ok(magnitude)
    }
}

/// The items of an iterable, which may be so many that Ctrl-C must be heard meanwhile.
pub fn read_all(iterable: &Bound<'_, PyAny>) -> PyResult<Vec<Integer>> {
    let mut numbers = Vec::<Integer>::new();
    for item in iterable.try_iter()? {
        iterable.py().check_signals()?;
        if (numbers.len() + 1).is_multiple_of(1 << 12) {
            memory::require_room()?;
        }
        // The spare places are for the callers that add two operands.
        numbers.try_reserve(3).map_err(|_| memory::error())?;
        numbers.push(item?.extract::<Int>()?.0);
    }
    Ok(numbers)
}

pub fn total_bits<'a>(numbers: impl IntoIterator<Item = &'a Integer>) -> u64 {
    numbers.into_iter().map(Integer::bit_length).sum()
}

/// An argument that has a narrow range, such as a base.
pub fn in_range(name: &str, value: &Integer, least: u64, most: u64) -> PyResult<u64> {
    let admitted = u64::try_from(value).ok();
    admitted
        .filter(|n| (least..=most).contains(n))
        .ok_or_else(|| {
            let value = value.abbreviated();
            PyValueError::new_err(format!(
                "{name} must be from {least} to {most}, but is {value}"
            ))
        })
}
