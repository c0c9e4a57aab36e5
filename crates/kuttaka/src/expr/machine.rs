//! Runs a postfix program, in two passes.
//!
//! The first pass does the cheap operations, and only bounds the size of the others' values. That
//! refuses `9^9^9^9` at once, although its exponent is within the limit and would take minutes.
//! It keeps pace with the parser, so a sum of a million terms is never stored. The second pass
//! does what the first has left.

use std::ops::Range;

use super::size::{Limit, Size};
use super::{Error, ErrorKind, literal};
use crate::Integer;

/// The first pass computes values of up to this many bits: some microseconds each.
const CHEAP_BITS: f64 = 16_384.0;

/// The same for the arguments of an operation whose cost is cubic or worse.
const CHEAP_BITS_IF_SLOW: f64 = 256.0;

/// An operator or a function.
#[derive(Debug)]
pub(super) struct Operation {
    /// Bounds the value, supposing that there is one.
    pub(super) size: fn(&[Size]) -> Size,
    /// Computes the value. Must check the limit itself where `size` can be far too low.
    pub(super) apply: fn(&[Integer], Limit) -> Result<Integer, ErrorKind>,
    /// Whether the cost is cubic or worse.
    pub(super) slow: bool,
}

impl Operation {
    pub(super) fn perform(
        &self,
        arguments: &[Integer],
        limit: Limit,
    ) -> Result<Integer, ErrorKind> {
        let size = match arguments {
            [a] => (self.size)(&[Size::of(a)]),
            [a, b] => (self.size)(&[Size::of(a), Size::of(b)]),
            _ => (self.size)(&arguments.iter().map(Size::of).collect::<Vec<_>>()),
        };
        limit.check_size(size)?;
        limit.check((self.apply)(arguments, limit)?)
    }

    fn is_cheap(&self, arguments: &[Size], value: Size) -> bool {
        let most = if self.slow {
            CHEAP_BITS_IF_SLOW
        } else {
            CHEAP_BITS
        };
        value.high <= CHEAP_BITS && arguments.iter().all(|size| size.high <= most)
    }
}

/// A step of the second pass.
enum Deferred {
    Push(Integer),
    Apply {
        operation: &'static Operation,
        count: usize,
        span: Range<usize>,
    },
}

pub(super) struct Machine {
    limit: Limit,
    deferred: Vec<Deferred>,
    /// The size of each value that the steps so far leave on the stack.
    sizes: Vec<Size>,
    arguments: Vec<Integer>,
    /// The first pass's first error. It waits, because a later fault of syntax would explain more.
    error: Option<Error>,
}

impl Machine {
    pub(super) fn new(limit: Limit) -> Self {
        Self {
            limit,
            deferred: Vec::new(),
            sizes: Vec::new(),
            arguments: Vec::new(),
            error: None,
        }
    }

    /// Pushes a number.
    pub(super) fn push(&mut self, digits: &[u8], radix: u32, span: Range<usize>) {
        if self.error.is_none() {
            self.push_outcome(literal::convert(digits, radix, self.limit), span);
        }
    }

    /// Replaces the top `count` values by one.
    pub(super) fn apply(
        &mut self,
        operation: &'static Operation,
        count: usize,
        span: Range<usize>,
    ) {
        if self.error.is_some() {
            return;
        }
        let (limit, first) = (self.limit, self.sizes.len() - count);
        let size = match limit.check_size((operation.size)(&self.sizes[first..])) {
            Ok(size) => size,
            Err(kind) => return self.push_outcome(Err(kind), span),
        };
        let is_cheap = operation.is_cheap(&self.sizes[first..], size);
        self.sizes.truncate(first);
        if is_cheap && take_known(&mut self.deferred, count, &mut self.arguments) {
            let value = (operation.apply)(&self.arguments, limit);
            self.push_outcome(value.and_then(|value| limit.check(value)), span);
        } else {
            self.sizes.push(size);
            self.deferred.push(Deferred::Apply {
                operation,
                count,
                span,
            });
        }
    }

    fn push_outcome(&mut self, outcome: Result<Integer, ErrorKind>, span: Range<usize>) {
        match outcome {
            Ok(value) => {
                self.sizes.push(Size::of(&value));
                self.deferred.push(Deferred::Push(value));
            }
            Err(kind) => self.error = Some(Error::new(kind, span)),
        }
    }

    /// The second pass.
    pub(super) fn finish(self) -> Result<Integer, Error> {
        if let Some(error) = self.error {
            return Err(error);
        }
        let mut stack = self.arguments;
        stack.clear();
        for step in self.deferred {
            let value = match step {
                Deferred::Push(value) => value,
                Deferred::Apply {
                    operation,
                    count,
                    span,
                } => {
                    let first = stack.len() - count;
                    let value = operation.perform(&stack[first..], self.limit);
                    stack.truncate(first);
                    value.map_err(|kind| Error::new(kind, span))?
                }
            };
            stack.push(value);
        }
        Ok(stack.pop().expect("a parsed program leaves one value"))
    }
}

/// Moves the top `count` values into `arguments`, if all of them have been computed.
fn take_known(deferred: &mut Vec<Deferred>, count: usize, arguments: &mut Vec<Integer>) -> bool {
    let first = deferred.len() - count;
    if !deferred[first..]
        .iter()
        .all(|step| matches!(step, Deferred::Push(_)))
    {
        return false;
    }
    arguments.clear();
    for step in deferred.drain(first..) {
        if let Deferred::Push(value) = step {
            arguments.push(value);
        }
    }
    true
}
