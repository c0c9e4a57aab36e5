//! Integer expressions such as `2^127 - 1` or `gcd(fib(100), 20!)`.
//!
//! | Syntax, tightest first | Meaning |
//! |---|---|
//! | `12`, `007`, `1_000`, `1e18`, `2.5e9`, `0xff`, `0o17`, `0b101` | numbers |
//! | `(a)`, `name(a, b)` | grouping, and the [`functions`] |
//! | `name` | a [variable](Evaluator::with_variable) |
//! | `a!`, `a#` | factorial; the product of the primes up to `a` |
//! | `a^b`, `a**b` | power; groups to the right |
//! | `-a`, `+a` | sign |
//! | `a*b`, `a·b`, `a×b`, `a/b`, `a%b` | `/` rounds down, and `%` takes the sign of `b` |
//! | `a+b`, `a-b` | sum and difference |
//! | `a mod m`, `a (mod m)` | `a`, evaluated in the integers modulo `m` |
//!
//! Under `mod`, `/` multiplies by the inverse, and a power is never built in full. Exponents, the
//! operands of `!`, `#` and `%`, and the arguments of functions stay integers.
//!
//! The text may come from anyone. All of it is parsed before any costly operation is begun, nothing
//! recurses, and a value past the size limit is refused before it is allocated. Time is limited
//! only by a [`Control`].
//!
//! ```
//! assert_eq!(kuttaka::expr::evaluate("-2^2 + 7/2")?, -1);
//! assert_eq!(kuttaka::expr::evaluate("3^(10^20) + 1/3 mod 7")?, 2);
//! # Ok::<(), kuttaka::expr::Error>(())
//! ```

mod error;
mod functions;
mod lexer;
mod literal;
mod machine;
mod operators;
mod parser;
mod program;
mod scientific;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

use kuttaka_kernels::with_default_float_mode;

pub use error::{Error, ErrorKind};
pub use functions::{Function, functions};

use crate::table::Row;
use crate::table::size::Limit;
use crate::{Control, Integer};

/// The deepest that parentheses may nest.
pub const MAX_NESTING: usize = 1000;

/// The size limit of [`evaluate`] and [`Evaluator::new`], in bits.
pub const DEFAULT_MAX_BITS: u64 = 1 << 32;

/// Evaluates `text` under the default size limit. Costs what its operations cost.
///
/// # Errors
/// As [`Evaluator::evaluate`].
///
/// # Examples
/// ```
/// use kuttaka::expr::evaluate;
///
/// assert_eq!(evaluate("powmod(2, 1e18, 10^9 + 7)")?, 719_476_260);
/// assert!(evaluate("9^9^9^9").is_err());
/// # Ok::<(), kuttaka::expr::Error>(())
/// ```
pub fn evaluate(text: impl AsRef<[u8]>) -> Result<Integer, Error> {
    Evaluator::new().evaluate(text)
}

/// Evaluates expressions under a limit on the size of every value met on the way.
#[derive(Clone, Debug)]
pub struct Evaluator {
    /// What was asked for with [`Self::with_max_bits`].
    max_bits: Option<u64>,
    /// That and the control's limit together.
    limit: Limit,
    control: Control,
    variables: BTreeMap<Vec<u8>, Integer>,
}

impl Evaluator {
    /// An evaluator whose limit is [`DEFAULT_MAX_BITS`].
    ///
    /// # Examples
    /// ```
    /// use kuttaka::expr::Evaluator;
    ///
    /// assert!(Evaluator::new().evaluate("2^2^32").is_err());
    /// ```
    #[must_use]
    pub const fn new() -> Self {
        Self {
            max_bits: None,
            limit: Limit::new(DEFAULT_MAX_BITS),
            control: Control::new(),
            variables: BTreeMap::new(),
        }
    }

    /// Refuses every value whose magnitude takes more than `max_bits` bits.
    ///
    /// A value of more than 2^36 bits (8 GiB) is refused under any limit.
    ///
    /// # Examples
    /// ```
    /// let words = kuttaka::expr::Evaluator::new().with_max_bits(64);
    /// assert!(words.evaluate("20!").is_ok());
    /// assert!(words.evaluate("21!").is_err());
    /// ```
    #[must_use]
    pub const fn with_max_bits(mut self, max_bits: u64) -> Self {
        self.max_bits = Some(max_bits);
        self.with_lower_limit()
    }

    /// Does all its work under `control`. A size limit that the control sets replaces the default,
    /// and if [`with_max_bits`](Self::with_max_bits) sets one too, the lower applies.
    ///
    /// # Examples
    /// ```
    /// use std::time::Duration;
    /// use kuttaka::Control;
    /// use kuttaka::expr::{ErrorKind, Evaluator};
    ///
    /// let control = Control::new().with_timeout(Duration::from_millis(10));
    /// let error = Evaluator::new().with_control(control).evaluate("phi(2^1277 - 1)").unwrap_err();
    /// assert!(matches!(error.kind(), ErrorKind::Stopped(_)));
    /// ```
    #[must_use]
    pub fn with_control(mut self, control: Control) -> Self {
        self.control = control;
        self.with_lower_limit()
    }

    const fn with_lower_limit(mut self) -> Self {
        self.limit = Limit::new(match (self.max_bits, self.control.max_bits()) {
            (Some(own), Some(controls)) if controls < own => controls,
            (Some(bits), _) | (None, Some(bits)) => bits,
            (None, None) => DEFAULT_MAX_BITS,
        });
        self
    }

    /// Makes `name` stand for `value`, in place of any earlier value.
    ///
    /// An expression can spell names of ASCII letters, digits and `_` that begin with a letter. A
    /// name before `(` is always a function, so a variable may share a function's name.
    ///
    /// # Examples
    /// ```
    /// let evaluator = kuttaka::expr::Evaluator::new().with_variable("p", 101);
    /// assert_eq!(evaluator.evaluate("phi(p^2) / p")?, 100);
    /// # Ok::<(), kuttaka::expr::Error>(())
    /// ```
    #[must_use]
    pub fn with_variable(mut self, name: &str, value: impl Into<Integer>) -> Self {
        self.variables.insert(name.into(), value.into());
        self
    }

    /// Evaluates `text`, given as a string or as bytes.
    ///
    /// Costs what its operations cost. A plain decimal number of up to 38 digits allocates nothing.
    ///
    /// # Errors
    /// An [`Error`] with the bytes at fault, if the text is malformed, an operation is undefined,
    /// a limit is passed, or the control ends the work.
    ///
    /// # Examples
    /// ```
    /// let evaluator = kuttaka::expr::Evaluator::new();
    /// assert_eq!(evaluator.evaluate("0xff % 7")?, 3);
    /// assert_eq!(evaluator.evaluate("1 + 2/0").unwrap_err().span(), 4..7);
    /// # Ok::<(), kuttaka::expr::Error>(())
    /// ```
    #[inline]
    pub fn evaluate(&self, text: impl AsRef<[u8]>) -> Result<Integer, Error> {
        let text = text.as_ref();
        match literal::short_decimal(text) {
            Some(value) if self.limit.admits(&value) => Ok(value),
            _ => self.evaluate_in_full(text),
        }
    }

    fn evaluate_in_full(&self, text: &[u8]) -> Result<Integer, Error> {
        let of_all = |kind| Error::new(kind, 0..text.len());
        let evaluate = || match literal::split_sign(text) {
            (negative, digits) if literal::is_plain_decimal(digits) => {
                let value = literal::convert(digits, 10, self.limit).map_err(of_all)?;
                Ok(if negative { -value } else { value })
            }
            // The bounds on sizes run to infinity, which a host may have set to trap.
            _ => with_default_float_mode(|| parser::parse(text, self)?.finish()),
        };
        (self.control.run(evaluate)).map_err(|stopped| of_all(stopped.into()))?
    }

    /// Applies the function called `name` to values that the caller already has, under the limit.
    ///
    /// Costs what the function costs.
    ///
    /// # Errors
    /// If there is no such function, it is undefined for `arguments`, or the value is too large.
    ///
    /// # Examples
    /// ```
    /// let evaluator = kuttaka::expr::Evaluator::new();
    /// assert_eq!(evaluator.call("fib", &[10.into()])?, 55);
    /// assert!(evaluator.call("fib", &[u64::MAX.into()]).is_err());
    /// # Ok::<(), kuttaka::expr::ErrorKind>(())
    /// ```
    pub fn call(&self, name: &str, arguments: &[Integer]) -> Result<Integer, ErrorKind> {
        let function = functions::find(name.as_bytes())?;
        functions::check_argument_count(function, arguments.len())?;
        with_default_float_mode(|| self.perform(function, arguments))
    }

    fn perform(&self, operation: &Row, arguments: &[Integer]) -> Result<Integer, ErrorKind> {
        operation.check_size(arguments, self.limit)?;
        (self.control).run(|| operation.apply(arguments, &self.control, self.limit))?
    }
}

impl Default for Evaluator {
    fn default() -> Self {
        Self::new()
    }
}
