//! Why a row gives no answer.

use std::fmt;

use crate::expr::ErrorKind;
use crate::{InvalidModulus, NoSolution};

pub type Outcome<T = ()> = Result<T, Error>;

/// Displays what a command says. An expression reports only the [`kind`](Self::kind).
#[derive(Debug)]
pub struct Error(Box<Details>);

#[derive(Debug)]
struct Details {
    kind: ErrorKind,
    /// What a command says, if it has more to say than the kind.
    wording: Option<String>,
    operand: Option<usize>,
    has_no_solution: bool,
}

impl<Cause: Into<ErrorKind>> From<Cause> for Error {
    #[cold]
    fn from(cause: Cause) -> Self {
        let kind = cause.into();
        Self(Box::new(Details {
            has_no_solution: matches!(kind, ErrorKind::NoSolution(_)),
            kind,
            wording: None,
            operand: None,
        }))
    }
}

impl Error {
    pub(crate) fn undefined(reason: &'static str) -> Self {
        ErrorKind::Undefined(reason).into()
    }

    /// For a function whose library call gives `None` rather than a [`NoSolution`].
    pub(super) fn no_solution(reason: &'static str) -> Self {
        let mut error = Self::undefined(reason);
        error.0.has_no_solution = true;
        error
    }

    pub(super) fn invalid_modulus(invalid: InvalidModulus) -> Self {
        let wording = invalid.to_string();
        Self::from(invalid).worded(wording)
    }

    pub(super) fn worded(mut self, wording: String) -> Self {
        self.0.wording = Some(wording);
        self
    }

    /// Words a stop as what is `left` to do, unless it has words already.
    pub(super) fn leaving(self, left: impl FnOnce() -> String) -> Self {
        match (self.kind(), self.wording()) {
            (ErrorKind::Stopped(crate::Stopped::TimedOut | crate::Stopped::Cancelled), None) => {
                self.worded(left())
            }
            _ => self,
        }
    }

    pub(super) fn of_operand(mut self, index: usize) -> Self {
        self.0.operand = Some(index);
        self
    }

    pub fn kind(&self) -> &ErrorKind {
        &self.0.kind
    }

    pub fn into_kind(self) -> ErrorKind {
        self.0.kind
    }

    pub fn wording(&self) -> Option<&str> {
        self.0.wording.as_deref()
    }

    /// The operand at fault, counted from 0.
    pub fn operand(&self) -> Option<usize> {
        self.0.operand
    }

    pub fn has_no_solution(&self) -> bool {
        self.0.has_no_solution
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match (self.wording(), self.kind()) {
            (Some(wording), _) => f.write_str(wording),
            // The two are shown reduced and abbreviated, so no search of the input would find them.
            (None, kind @ ErrorKind::NoSolution(NoSolution::Conflict { positions, .. })) => {
                let [first, second] = positions.map(|position| position + 1);
                write!(f, "congruences {first} and {second}: {kind}")
            }
            (None, kind) => kind.fmt(f),
        }
    }
}
