//! The ways in which a problem goes unanswered, and the exit status of each.

use std::fmt::Display;
use std::ops::Range;
use std::process::ExitCode;

use kuttaka::{NoSolution, NotInvertible, expr};

use crate::excerpt;
use crate::signals::{self, Signal};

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

    pub fn exit(self) -> ! {
        signals::exit(self as i32)
    }
}

impl From<Signal> for Status {
    fn from(signal: Signal) -> Self {
        match signal {
            Signal::Hangup => Self::HungUp,
            Signal::Interrupt => Self::Interrupted,
            Signal::Terminate => Self::Terminated,
        }
    }
}

impl From<Status> for ExitCode {
    fn from(status: Status) -> Self {
        Self::from(status as u8)
    }
}

pub struct Failure {
    pub status: Status,
    pub message: String,
    /// The operand at fault, counted from 0.
    pub operand: Option<usize>,
    /// The text at fault, over a line of carets.
    pub excerpt: Option<String>,
    /// Whether the work was stopped, and has written a line with what it knows.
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
        let span = error.span();
        Self::invalid(error).pointing_at(text, offset + span.start..offset + span.end)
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
    pub fn concerning(self, subject: impl Display) -> Self {
        Self {
            message: format!("{subject}: {}", self.message),
            ..self
        }
    }
}

impl From<NoSolution> for Failure {
    fn from(reason: NoSolution) -> Self {
        Self::new(Status::NoSolution, reason)
    }
}

impl From<NotInvertible> for Failure {
    fn from(reason: NotInvertible) -> Self {
        Self::new(Status::NoSolution, reason)
    }
}
