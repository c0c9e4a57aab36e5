//! Runs a postfix program, in two passes.
//!
//! The first pass does the cheap operations, and only bounds the size of the others' values. That
//! refuses `9^9^9^9` at once, although its exponent is within the limit and would take minutes.
//! The second pass does what the first has left.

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

pub(super) struct Step<'a> {
    pub(super) action: Action<'a>,
    pub(super) span: Range<usize>,
}

pub(super) enum Action<'a> {
    /// Pushes a number.
    Convert { digits: &'a [u8], radix: u32 },
    /// Replaces the top `count` values by one.
    Apply {
        operation: &'static Operation,
        count: usize,
    },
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

pub(super) fn run(program: Vec<Step<'_>>, limit: Limit) -> Result<Integer, Error> {
    let mut stack = Vec::new();
    for step in simplify(program, limit)? {
        let value = match step {
            Deferred::Push(value) => value,
            Deferred::Apply {
                operation,
                count,
                span,
            } => {
                let first = stack.len() - count;
                let value = operation.perform(&stack[first..], limit);
                stack.truncate(first);
                value.map_err(|kind| Error::new(kind, span))?
            }
        };
        stack.push(value);
    }
    Ok(stack.pop().expect("a parsed program leaves one value"))
}

/// The first pass.
fn simplify(program: Vec<Step<'_>>, limit: Limit) -> Result<Vec<Deferred>, Error> {
    let mut deferred = Vec::new();
    let mut sizes = Vec::new();
    let mut arguments = Vec::new();
    for Step { action, span } in program {
        let located = |kind| Error::new(kind, span.clone());
        let value = match action {
            Action::Convert { digits, radix } => literal::convert(digits, radix, limit),
            Action::Apply { operation, count } => {
                let first = sizes.len() - count;
                let size = limit
                    .check_size((operation.size)(&sizes[first..]))
                    .map_err(located)?;
                let cheap = operation.is_cheap(&sizes[first..], size);
                sizes.truncate(first);
                if !(cheap && take_known(&mut deferred, count, &mut arguments)) {
                    sizes.push(size);
                    deferred.push(Deferred::Apply {
                        operation,
                        count,
                        span,
                    });
                    continue;
                }
                (operation.apply)(&arguments, limit).and_then(|value| limit.check(value))
            }
        };
        let value = value.map_err(located)?;
        sizes.push(Size::of(&value));
        deferred.push(Deferred::Push(value));
    }
    Ok(deferred)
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
