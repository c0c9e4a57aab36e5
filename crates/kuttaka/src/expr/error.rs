//! Why an expression has no value, and where.

use std::ops::Range;

use super::MAX_NESTING;
use crate::{InvalidArgument, InvalidModulus, NoSolution, NotInvertible, Stopped};

/// An expression that has no value. Displays the cause; [`span`](Self::span) gives the place.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{kind}")]
pub struct Error {
    // Boxed, so that a `Result` is no larger than an `Integer` needs.
    kind: Box<ErrorKind>,
    span: Range<usize>,
}

impl Error {
    pub(super) fn new(kind: ErrorKind, span: Range<usize>) -> Self {
        Self {
            kind: Box::new(kind),
            span,
        }
    }

    /// The cause.
    ///
    /// # Examples
    /// ```
    /// use kuttaka::expr::{ErrorKind, evaluate};
    ///
    /// let error = evaluate("1/0").unwrap_err();
    /// assert!(matches!(error.kind(), ErrorKind::DivisionByZero));
    /// ```
    #[must_use]
    pub fn kind(&self) -> &ErrorKind {
        &self.kind
    }

    /// The bytes at fault; an empty range at the end if the text stops too soon.
    ///
    /// The range never splits a character of valid UTF-8.
    ///
    /// # Examples
    /// ```
    /// let text = "2 * foo(3)";
    /// let error = kuttaka::expr::evaluate(text).unwrap_err();
    /// assert_eq!(&text[error.span()], "foo");
    /// ```
    #[must_use]
    pub fn span(&self) -> Range<usize> {
        self.span.clone()
    }
}

/// The cause of an [`Error`].
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum ErrorKind {
    /// The text breaks the grammar, in the way described.
    #[error("{0}")]
    Syntax(&'static str),
    /// A name that is none of the [`functions`](super::functions()).
    #[error("not a number or a known function")]
    UnknownFunction,
    /// The evaluator has variables, but none of this name.
    #[error("no variable has this name")]
    UnknownVariable,
    /// A function was given too few or too many arguments.
    #[error("expected {signature}, but found {found} argument{}", if *.found == 1 { "" } else { "s" })]
    #[non_exhaustive]
    ArgumentCount {
        /// How the function is called.
        signature: &'static str,
        /// The number of arguments given.
        found: usize,
    },
    /// Parentheses nest deeper than [`MAX_NESTING`].
    #[error("parentheses nest deeper than the limit of {MAX_NESTING}")]
    TooDeep,
    /// A value is past the size limit.
    #[error("the value is too large: the limit is {max_bits} bits")]
    #[non_exhaustive]
    TooLarge {
        /// The limit.
        max_bits: u64,
    },
    /// The right side of `/` or `%` is zero.
    #[error("division by zero")]
    DivisionByZero,
    /// An operation has no integer value for its arguments, for the reason given.
    #[error("{0}")]
    Undefined(&'static str),
    /// A function was given an argument that it does not accept.
    #[error(transparent)]
    Invalid(#[from] InvalidArgument),
    /// A function was asked for something that does not exist, such as the inverse of 6 modulo 15.
    #[error(transparent)]
    NoSolution(#[from] NoSolution),
    /// The evaluator's [`Control`](crate::Control) ended the work.
    #[error(transparent)]
    Stopped(#[from] Stopped),
    /// Under `mod`, a `/` or a negative power needs an inverse that does not exist.
    #[error(transparent)]
    NoInverse(NotInvertible),
}

impl From<crate::Error> for ErrorKind {
    fn from(error: crate::Error) -> Self {
        match error {
            crate::Error::Invalid(invalid) => invalid.into(),
            crate::Error::NoSolution(reason) => reason.into(),
            crate::Error::Stopped(stopped) => stopped.into(),
        }
    }
}

impl From<InvalidModulus> for ErrorKind {
    fn from(error: InvalidModulus) -> Self {
        Self::Invalid(error.into())
    }
}

impl From<NotInvertible> for ErrorKind {
    fn from(error: NotInvertible) -> Self {
        Self::NoSolution(error.into())
    }
}
