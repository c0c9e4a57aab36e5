//! Topics and their methods, by name.

use kuttaka::Integer;

use crate::{Error, Options, Trace};

/// One way to solve the problems of a [`Topic`].
#[derive(Debug)]
pub struct Method {
    pub(crate) topic: &'static str,
    pub(crate) name: &'static str,
    /// What one step is, as [`counted`](crate::board::counted) takes it.
    pub(crate) step: &'static str,
    pub(crate) idea: &'static str,
    pub(crate) invariant: &'static str,
    /// Takes as many operands as the topic says.
    pub(crate) run: fn(&[Integer], &Options) -> Result<Trace, Error>,
}
