//! The ways in which a problem goes unanswered, and the exit status of each.

use std::fmt::Display;
use std::ops::Range;

use kuttaka::expr::{self, ErrorKind};
use kuttaka::{Stopped, table};

use crate::{excerpt, suggest};

pub type Outcome<T = ()> = Result<T, Failure>;

/// A run exits with the highest status that it meets.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    #[default]
    Answered = 0,
    NoSolution = 1,
    Invalid = 2,
    TimedOut = 3,
    HungUp = 129,
    Interrupted = 130,
    Terminated = 143,
}

impl Status {
    /// The `kind` of an error in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Answered => "answered",
            Self::NoSolution => "no_solution",
            Self::Invalid => "invalid",
            Self::TimedOut => "timed_out",
            Self::HungUp | Self::Interrupted | Self::Terminated => "interrupted",
        }
    }

    pub fn is_stopped(self) -> bool {
        self >= Self::TimedOut
    }
}

pub struct Failure {
    pub status: Status,
    /// Of a stop, what is left to do. That is empty if the work had nothing to say.
    pub message: String,
    /// The operand at fault, counted from 0.
    pub operand: Option<usize>,
    /// The text at fault, over a line of carets.
    pub excerpt: Option<String>,
    /// Whether what has been written stands: what stopped work knows, or the steps to a dead end.
    pub is_partly_answered: bool,
}

impl Failure {
    pub fn new(status: Status, cause: impl Display) -> Self {
        Self {
            status,
            message: cause.to_string(),
            operand: None,
            excerpt: None,
            is_partly_answered: false,
        }
    }

    pub fn invalid(cause: impl Display) -> Self {
        Self::new(Status::Invalid, cause)
    }

    /// Stands for a panic.
    pub fn internal() -> Self {
        Self::invalid("internal error: this is a bug in kuttaka")
    }

    /// An expression that begins at `offset` in `text` has no value.
    pub fn in_expression(error: &expr::Error, text: &[u8], offset: usize) -> Self {
        let span = offset + error.span().start..offset + error.span().end;
        let failure = match *error.kind() {
            ErrorKind::Stopped(stopped) => return stopped.into(),
            ErrorKind::NoInverse(_) => Self::new(Status::NoSolution, error),
            ErrorKind::UnknownFunction if text[span.end..].trim_ascii_start().starts_with(b"(") => {
                let name = String::from_utf8_lossy(&text[span.clone()]);
                Self::invalid(format!("{error}{}", suggest::function_hint(&name)))
            }
            _ => Self::invalid(error),
        };
        failure.pointing_at(text, span)
    }

    pub fn of_operand(self, index: usize) -> Self {
        Self {
            operand: Some(index),
            ..self
        }
    }

    pub fn pointing_at(self, text: &[u8], span: Range<usize>) -> Self {
        Self {
            excerpt: Some(excerpt::underlined(text, span)),
            ..self
        }
    }

    /// Names what the message is about, such as a file or an option.
    pub fn concerning(mut self, subject: impl Display) -> Self {
        if !self.message.is_empty() {
            self.message = format!("{subject}: {}", self.message);
        }
        self
    }

    /// The failure of work that was `stopped` with something `left` to do.
    pub fn stopped(stopped: Stopped, left: impl Display) -> Self {
        match stopped {
            Stopped::TimedOut => Self::new(Status::TimedOut, left),
            Stopped::Cancelled => Self::new(Status::Interrupted, left),
            _ => Self::invalid(
                "out of memory: --max-bits refuses large values before the work begins",
            ),
        }
    }

    /// Words a stop for the user. Only the front end knows its true `status`.
    pub fn into_stop(self, status: Status) -> Self {
        let cause = if status == Status::TimedOut {
            "timed out"
        } else {
            "interrupted"
        };
        let message = match self.message.as_str() {
            "" => cause.to_owned(),
            left => format!("{cause}: {left}"),
        };
        Self {
            status,
            message,
            operand: None,
            ..self
        }
    }
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Self {
        Self::stopped(stopped, "")
    }
}

impl From<table::Error> for Failure {
    fn from(error: table::Error) -> Self {
        let failure = match *error.kind() {
            ErrorKind::Stopped(stopped) => Self::stopped(stopped, error.wording().unwrap_or("")),
            _ if error.has_no_solution() => Self::new(Status::NoSolution, &error),
            _ => Self::invalid(&error),
        };
        let operand = error.operand();
        Self { operand, ..failure }
    }
}
