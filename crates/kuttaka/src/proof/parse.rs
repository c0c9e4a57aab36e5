//! Reading a certificate. The grammar has a fixed depth, so nothing here recurses.
//!
//! ```text
//! certificate = (number | "[" step {"," step} "]") [";"]
//! step        = "[" number "," number "," number "," number "," "[" number "," number "]" "]"
//! ```
//!
//! White space, and a backslash that ends a line, may stand between any two symbols. Inside the
//! brackets, a line may also be broken within a number.

use std::fmt;
use std::str::FromStr;

use super::certificate::{Certificate, Step};
use crate::Integer;
use crate::control::checkpoint_before_push;

/// Far beyond any number that has been proved prime in this way.
const MAX_DIGITS: usize = 300_000;

/// A text is not a [`Certificate`]. The message says what was expected, and where.
///
/// # Examples
/// ```
/// let error = "[[7, x".parse::<kuttaka::Certificate>().unwrap_err();
/// assert_eq!(error.to_string(), "step 1, line 1, column 6: expected a number, but found 'x'");
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ParseCertificateError {
    step: Option<usize>,
    line: usize,
    column: usize,
    fault: Fault,
}

#[derive(Clone, Debug, PartialEq, Eq)]
enum Fault {
    Unexpected(&'static str, Option<char>),
    LongNumber,
}

impl ParseCertificateError {
    /// The step in which the fault lies, counted from 1, if it lies in one.
    ///
    /// ```
    /// assert_eq!("hello".parse::<kuttaka::Certificate>().unwrap_err().step(), None);
    /// ```
    #[must_use]
    pub fn step(&self) -> Option<usize> {
        self.step
    }

    /// Whether the text, or a step, ends too soon, with nothing wrong before.
    ///
    /// ```
    /// assert!("[[1001, 2, 1".parse::<kuttaka::Certificate>().unwrap_err().is_cut_short());
    /// ```
    #[must_use]
    pub fn is_cut_short(&self) -> bool {
        match self.fault {
            Fault::Unexpected(_, None) => true,
            Fault::Unexpected(_, Some(found)) => found == ']' && self.step.is_some(),
            Fault::LongNumber => false,
        }
    }
}

impl fmt::Display for ParseCertificateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.step {
            Some(step) if self.is_cut_short() => write!(f, "step {step} is cut short at ")?,
            Some(step) => write!(f, "step {step}, ")?,
            None => (),
        }
        write!(f, "line {}, column {}: ", self.line, self.column)?;
        match self.fault {
            Fault::Unexpected(wanted, Some(found)) => {
                write!(f, "expected {wanted}, but found {found:?}")
            }
            Fault::Unexpected(wanted, None) => write!(f, "expected {wanted}, but the text ends"),
            Fault::LongNumber => write!(f, "a number has more than {MAX_DIGITS} digits"),
        }
    }
}

impl std::error::Error for ParseCertificateError {}

/// Reads PARI's ECPP format, in decimal or with `0x`. Line wraps and a byte-order mark do no harm.
impl FromStr for Certificate {
    type Err = ParseCertificateError;

    fn from_str(text: &str) -> Parsed<Self> {
        let text = text.strip_prefix('\u{feff}').unwrap_or(text);
        let mut reader = Reader {
            text,
            rest: text,
            step: None,
        };
        let certificate = if reader.take('[') {
            Self::of_steps(reader.steps()?)
        } else {
            Self::of_word(reader.number("'[' or a number")?)
        };
        reader.take(';');
        match reader.peek() {
            None => Ok(certificate),
            Some(_) => Err(reader.unexpected("the end of the text")),
        }
    }
}

type Parsed<T> = Result<T, ParseCertificateError>;

struct Reader<'a> {
    text: &'a str,
    rest: &'a str,
    step: Option<usize>,
}

impl Reader<'_> {
    fn steps(&mut self) -> Parsed<Vec<Step>> {
        let mut steps = Vec::new();
        loop {
            self.step = Some(steps.len() + 1);
            self.expect('[', "'[' to begin a step [N, t, s, a, [x, y]]")?;
            let (n, t, s, a) = (self.entry()?, self.entry()?, self.entry()?, self.entry()?);
            self.expect('[', "'[' to begin the point")?;
            let (x, y) = (self.entry()?, self.number("a number")?);
            self.expect(']', "']' to end the point")?;
            self.expect(']', "']' to end the step")?;
            checkpoint_before_push(&steps, 2 * size_of::<Step>());
            steps.push(Step { n, t, s, a, x, y });
            if !self.take(',') {
                self.expect(']', "',' or ']'")?;
                self.step = None;
                return Ok(steps);
            }
        }
    }

    fn entry(&mut self) -> Parsed<Integer> {
        let number = self.number("a number")?;
        self.expect(',', "','")?;
        Ok(number)
    }

    fn number(&mut self, wanted: &'static str) -> Parsed<Integer> {
        let is_negative = self.take('-');
        self.peek();
        let (mut digits, mut radix) = (String::new(), 10);
        loop {
            match self.rest.chars().next() {
                Some(digit) if digit.is_digit(radix) => digits.push(digit),
                Some('x' | 'X') if radix == 10 && digits == "0" => {
                    (digits, radix) = (String::new(), 16)
                }
                _ if self.step.is_some() && self.skip_line_break() => continue,
                _ => break,
            }
            if digits.len() > MAX_DIGITS {
                return Err(self.error(Fault::LongNumber));
            }
            self.rest = &self.rest[1..];
        }
        match Integer::from_str_radix(&digits, radix) {
            Ok(magnitude) if is_negative => Ok(-magnitude),
            Ok(magnitude) => Ok(magnitude),
            Err(_) => Err(self.unexpected(wanted)),
        }
    }

    /// Skips white space, and tells whether it held a line break.
    fn skip_line_break(&mut self) -> bool {
        let before = self.rest;
        self.peek();
        let has_break = before[..before.len() - self.rest.len()].contains(['\n', '\r']);
        if !has_break {
            self.rest = before;
        }
        has_break
    }

    /// Skips white space, and returns what follows.
    fn peek(&mut self) -> Option<char> {
        loop {
            self.rest = self.rest.trim_start();
            match self.rest.strip_prefix('\\') {
                Some(after) if after.is_empty() || after.starts_with(['\n', '\r']) => {
                    self.rest = after
                }
                _ => return self.rest.chars().next(),
            }
        }
    }

    fn take(&mut self, symbol: char) -> bool {
        let is_next = self.peek() == Some(symbol);
        if is_next {
            self.rest = &self.rest[symbol.len_utf8()..];
        }
        is_next
    }

    fn expect(&mut self, symbol: char, wanted: &'static str) -> Parsed<()> {
        if self.take(symbol) {
            Ok(())
        } else {
            Err(self.unexpected(wanted))
        }
    }

    fn unexpected(&self, wanted: &'static str) -> ParseCertificateError {
        self.error(Fault::Unexpected(wanted, self.rest.chars().next()))
    }

    fn error(&self, fault: Fault) -> ParseCertificateError {
        let read = &self.text[..self.text.len() - self.rest.len()];
        let is_break = |it: &char| matches!(it, '\n' | '\r');
        ParseCertificateError {
            step: self.step,
            line: 1 + read.chars().filter(is_break).count() - read.matches("\r\n").count(),
            column: 1 + read.chars().rev().take_while(|it| !is_break(it)).count(),
            fault,
        }
    }
}
