//! Runs a postfix program, in two passes.
//!
//! The first pass does the cheap operations, and only bounds the size of the others' values. That
//! refuses `9^9^9^9` at once, although its exponent is within the limit and would take minutes.
//! It keeps pace with the parser, so a sum of a million terms is never stored. The second pass
//! does what the first has left, which includes all arithmetic under `mod`.

use std::ops::Range;

use super::{Error, ErrorKind, Evaluator};
use crate::control::checkpoint_before_push;
use crate::table::size::Size;
use crate::table::{Cost, Row};
use crate::{Integer, Modulus};

/// The first pass computes values of up to this many bits: some microseconds each.
const CHEAP_BITS: f64 = 16_384.0;

/// The same for the arguments of an operation whose cost is cubic.
const CHEAP_BITS_IF_CUBIC: f64 = 256.0;

fn is_cheap(operation: &Row, arguments: &[Size], value: Size) -> bool {
    let most = match operation.cost {
        Cost::Quasilinear => CHEAP_BITS,
        Cost::Cubic => CHEAP_BITS_IF_CUBIC,
        Cost::Factoring | Cost::Unbounded => return false,
    };
    value.high <= CHEAP_BITS && arguments.iter().all(|size| size.high <= most)
}

/// A step of the second pass.
enum Deferred {
    Push(Integer),
    Apply {
        operation: &'static Row,
        count: usize,
        span: Range<usize>,
    },
    /// The same, modulo the innermost modulus.
    ApplyModular {
        operation: &'static Row,
        count: usize,
        span: Range<usize>,
    },
    /// The top value becomes the innermost modulus.
    EnterModulus(Range<usize>),
    /// The top value is reduced by that modulus, which ends.
    LeaveModulus,
}

pub(super) struct Machine<'e> {
    rules: &'e Evaluator,
    deferred: Vec<Deferred>,
    /// The size of each value that the steps so far leave on the stack.
    sizes: Vec<Size>,
    /// The same for the moduli, the innermost last.
    moduli: Vec<Size>,
    arguments: Vec<Integer>,
    /// The first pass's first error. It waits, because a later fault of syntax would explain more.
    error: Option<Error>,
}

impl<'e> Machine<'e> {
    pub(super) fn new(rules: &'e Evaluator) -> Self {
        Self {
            rules,
            deferred: Vec::new(),
            sizes: Vec::new(),
            moduli: Vec::new(),
            arguments: Vec::new(),
            error: None,
        }
    }

    /// Pushes a value, which is not worked out after an error.
    pub(super) fn push(
        &mut self,
        value: impl FnOnce() -> Result<Integer, ErrorKind>,
        span: Range<usize>,
    ) {
        if self.error.is_none() {
            self.push_outcome(value(), span);
        }
    }

    /// Replaces the top `count` values by one.
    pub(super) fn apply(&mut self, operation: &'static Row, count: usize, span: Range<usize>) {
        if self.error.is_some() {
            return;
        }
        let (limit, first) = (self.rules.limit, self.sizes.len() - count);
        let size = match limit.check_size(operation.size_of(&self.sizes[first..])) {
            Ok(size) => size,
            Err(kind) => return self.push_outcome(Err(kind), span),
        };
        let is_cheap = is_cheap(operation, &self.sizes[first..], size);
        self.sizes.truncate(first);
        if is_cheap && take_known(&mut self.deferred, count, &mut self.arguments) {
            let value = operation.apply(&self.arguments, &self.rules.control, limit);
            self.push_outcome(value, span);
        } else {
            self.sizes.push(size);
            self.deferred.push(Deferred::Apply {
                operation,
                count,
                span,
            });
        }
    }

    /// Replaces the top `count` values by a residue.
    pub(super) fn apply_modular(
        &mut self,
        operation: &'static Row,
        count: usize,
        span: Range<usize>,
    ) {
        if self.error.is_none() {
            self.replace_by_residue(count);
            self.deferred.push(Deferred::ApplyModular {
                operation,
                count,
                span,
            });
        }
    }

    pub(super) fn enter_modulus(&mut self, span: Range<usize>) {
        if self.error.is_none() {
            self.moduli.extend(self.sizes.pop());
            self.deferred.push(Deferred::EnterModulus(span));
        }
    }

    pub(super) fn leave_modulus(&mut self) {
        if self.error.is_none() {
            self.replace_by_residue(1);
            self.moduli.pop();
            self.deferred.push(Deferred::LeaveModulus);
        }
    }

    fn replace_by_residue(&mut self, count: usize) {
        self.sizes.truncate(self.sizes.len() - count);
        self.sizes
            .push(self.moduli[self.moduli.len() - 1].residue());
    }

    fn push_outcome(&mut self, outcome: Result<Integer, ErrorKind>, span: Range<usize>) {
        match outcome {
            Ok(value) => {
                // The parser's lists and the others here grow in step with this one.
                checkpoint_before_push(&self.deferred, 6 * size_of::<Deferred>());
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
        let mut moduli = Vec::new();
        for step in self.deferred {
            let value = match step {
                Deferred::Push(value) => value,
                Deferred::Apply {
                    operation,
                    count,
                    span,
                } => {
                    let first = stack.len() - count;
                    let value = (self.rules.control.check().map_err(ErrorKind::from))
                        .and_then(|()| self.rules.perform(operation, &stack[first..]));
                    stack.truncate(first);
                    value.map_err(|kind| Error::new(kind, span))?
                }
                Deferred::ApplyModular {
                    operation,
                    count,
                    span,
                } => {
                    let Evaluator { control, limit, .. } = self.rules;
                    let (arguments, m) = (
                        stack.split_off(stack.len() - count),
                        &moduli[moduli.len() - 1],
                    );
                    (control.check().map_err(ErrorKind::from))
                        .and_then(|()| operation.apply_modulo(&arguments, m, control, *limit))
                        .map_err(|kind| Error::new(kind, span))?
                }
                Deferred::EnterModulus(span) => {
                    let m = Modulus::new(stack.pop().expect("the modulus has been computed"));
                    moduli.push(m.map_err(|invalid| Error::new(invalid.into(), span))?);
                    continue;
                }
                Deferred::LeaveModulus => {
                    let (m, value) = moduli
                        .pop()
                        .zip(stack.pop())
                        .expect("both have been computed");
                    m.reduce(&value)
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
