//! Why there is no explanation.

use kuttaka::{Integer, Modulus, Stopped};
use thiserror::Error;

/// Why a problem could not be explained. A problem without a solution is no error: its
/// [`Trace`](crate::Trace) shows why there is none.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[non_exhaustive]
pub enum Error {
    /// An unknown topic or method, or operands that the topic does not take.
    #[error("{0}")]
    Invalid(String),

    /// The problem is sound, but this method does not apply to it.
    #[error("{condition}; the method `{instead}` works here")]
    #[non_exhaustive]
    Condition {
        /// What the method needs, and how the operands fail it.
        condition: String,
        /// A method of the same topic that applies.
        instead: &'static str,
    },

    /// The deadline came, or the work was cancelled.
    #[error(transparent)]
    Stopped(#[from] Stopped),

    /// The answer failed its own check, which is a fault in this crate.
    #[error("internal error: the check `{0}` does not hold")]
    CheckFailed(String),
}

pub(crate) fn require_at_least(name: &str, value: &Integer, least: u64) -> Result<(), Error> {
    if *value < least {
        let value = value.abbreviated();
        return Err(Error::Invalid(format!(
            "{name} must be at least {least}, but is {value}"
        )));
    }
    Ok(())
}

pub(crate) fn invalid(cause: impl ToString) -> Error {
    Error::Invalid(cause.to_string())
}

pub(crate) fn modulus(m: &Integer) -> Result<Modulus, Error> {
    Modulus::new(m).map_err(invalid)
}

/// Keeps a stop apart from the library's refusals.
pub(crate) fn from_library(error: kuttaka::Error) -> Error {
    match error {
        kuttaka::Error::Stopped(stopped) => stopped.into(),
        refusal => invalid(refusal),
    }
}
