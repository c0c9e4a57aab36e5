//! Why there is no answer, in a form that a thread without the GIL can make.

use std::fmt::Display;

use kuttaka::{InvalidArgument, InvalidModulus, NoSolution, NotInvertible, Stopped, expr, table};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub mod raised {
    pyo3::import_exception!(kuttaka._types, InvalidCertificate);
    pyo3::import_exception!(kuttaka._types, NoSolution);
    pyo3::import_exception!(kuttaka._types, TimedOut);
}

/// Imports the exceptions.
pub fn prepare(py: Python<'_>) {
    py.get_type::<raised::InvalidCertificate>();
    py.get_type::<raised::NoSolution>();
    py.get_type::<raised::TimedOut>();
}

/// Makes the Python form of what was known when the work stopped.
type Partial = Box<dyn for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>> + Send>;

pub enum Failure {
    Invalid(String),
    InvalidCertificate(String),
    NoSolution(String),
    Stopped(Stopped, Option<Partial>),
}

impl Failure {
    pub fn invalid(cause: impl Display) -> Self {
        Self::Invalid(cause.to_string())
    }

    pub fn stopped_with(
        cause: Stopped,
        partial: impl for<'py> FnOnce(Python<'py>) -> PyResult<Bound<'py, PyAny>> + Send + 'static,
    ) -> Self {
        Self::Stopped(cause, Some(Box::new(partial)))
    }

    #[cold]
    pub fn raise(self, py: Python<'_>) -> PyErr {
        match self {
            Self::Invalid(cause) => PyValueError::new_err(cause),
            Self::InvalidCertificate(cause) => raised::InvalidCertificate::new_err(cause),
            Self::NoSolution(cause) => raised::NoSolution::new_err(cause),
            Self::Stopped(Stopped::OutOfMemory, _) => crate::memory::error(),
            Self::Stopped(_, partial) => match partial.map(|make| make(py)).transpose() {
                Ok(partial) => {
                    let cause = Stopped::TimedOut.to_string();
                    raised::TimedOut::new_err((cause, partial.map(Bound::unbind)))
                }
                Err(error) => error,
            },
        }
    }
}

macro_rules! failures {
    ($variant:ident: $($error:ty),*) => {$(
        impl From<$error> for Failure {
            fn from(error: $error) -> Self {
                Self::$variant(error.to_string())
            }
        }
    )*};
}
failures!(Invalid: InvalidArgument, InvalidModulus, table::Error);
failures!(NoSolution: NoSolution, NotInvertible);

impl From<Stopped> for Failure {
    fn from(cause: Stopped) -> Self {
        Self::Stopped(cause, None)
    }
}

impl From<expr::ErrorKind> for Failure {
    fn from(error: expr::ErrorKind) -> Self {
        match error {
            expr::ErrorKind::Stopped(stopped) => stopped.into(),
            refusal => Self::invalid(refusal),
        }
    }
}

impl From<kuttaka::Error> for Failure {
    fn from(error: kuttaka::Error) -> Self {
        match error {
            kuttaka::Error::NoSolution(reason) => reason.into(),
            kuttaka::Error::Stopped(stopped) => stopped.into(),
            refusal => Self::invalid(refusal),
        }
    }
}

impl From<kuttaka_explain::Error> for Failure {
    fn from(error: kuttaka_explain::Error) -> Self {
        match error {
            kuttaka_explain::Error::Stopped(stopped) => stopped.into(),
            refusal => Self::invalid(refusal),
        }
    }
}
