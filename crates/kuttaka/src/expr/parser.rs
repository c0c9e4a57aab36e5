//! Tokens to a postfix program, by the shunting-yard method.
//!
//! Operators wait on a stack of our own until one that binds less tightly arrives, so no text,
//! however long or deep, can overflow the call stack.

use std::ops::Range;

use super::lexer::{Lexer, Token, syntax_error};
use super::machine::Machine;
use super::{Error, ErrorKind, Evaluator, MAX_NESTING, functions, operators};
use crate::table::Row;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Sum,
    Product,
    Sign,
    Power,
}

/// An operator that waits for its last operand.
struct Waiting {
    operation: &'static Row,
    precedence: Precedence,
    /// Where a prefix operator begins; `None` for an infix one.
    prefix_start: Option<usize>,
}

/// An open parenthesis.
struct Group {
    function: Option<&'static Row>,
    /// The parenthesis, with the function's name.
    opening: Range<usize>,
    /// The heights of the parser's stacks when it opened.
    waiting_below: usize,
    operands_below: usize,
}

struct Parser<'a> {
    lexer: Lexer<'a>,
    rules: &'a Evaluator,
    machine: Machine<'a>,
    waiting: Vec<Waiting>,
    groups: Vec<Group>,
    /// The text of each value that the program so far leaves on the stack.
    operands: Vec<Range<usize>>,
}

/// Gives a new machine the steps of `text`.
pub(super) fn parse<'a>(text: &'a [u8], rules: &'a Evaluator) -> Result<Machine<'a>, Error> {
    let mut parser = Parser {
        lexer: Lexer::new(text),
        rules,
        machine: Machine::new(rules),
        waiting: Vec::new(),
        groups: Vec::new(),
        operands: Vec::new(),
    };
    loop {
        parser.read_through_number()?;
        if !parser.read_through_infix()? {
            return Ok(parser.machine);
        }
    }
}

impl<'a> Parser<'a> {
    /// Reads signs and opening parentheses, and the number after them.
    fn read_through_number(&mut self) -> Result<(), Error> {
        loop {
            let (token, span) = self.lexer.next_token()?;
            match token {
                Token::Number {
                    digits,
                    radix,
                    exponent,
                } => {
                    self.emit_number(digits, radix, exponent, span);
                    return Ok(());
                }
                Token::Symbol(b'+') => {}
                Token::Symbol(b'-') => self.waiting.push(Waiting {
                    operation: &operators::NEGATE,
                    precedence: Precedence::Sign,
                    prefix_start: Some(span.start),
                }),
                Token::Symbol(b'(') => self.open_group(None, span)?,
                Token::Name(name) if self.lexer.is_at_parenthesis() => {
                    let function =
                        functions::find(name).map_err(|kind| Error::new(kind, span.clone()))?;
                    let (_, parenthesis) = self.lexer.next_token()?;
                    self.open_group(Some(function), span.start..parenthesis.end)?;
                }
                Token::Name(name) => return self.emit_variable(name, span),
                Token::Symbol(_) | Token::End => {
                    return Err(syntax_error("expected a number", span));
                }
            }
        }
    }

    /// Reads what may follow a number. Returns whether another number must come.
    fn read_through_infix(&mut self) -> Result<bool, Error> {
        let (operation, precedence) = loop {
            let (token, span) = self.lexer.next_token()?;
            match token {
                Token::Symbol(b'+') => break (&operators::ADD, Precedence::Sum),
                Token::Symbol(b'-') => break (&operators::SUBTRACT, Precedence::Sum),
                Token::Symbol(b'*') => break (&operators::MULTIPLY, Precedence::Product),
                Token::Symbol(b'/') => break (&operators::DIVIDE, Precedence::Product),
                Token::Symbol(b'%') => break (&operators::REMAINDER, Precedence::Product),
                Token::Symbol(b'^') => break (&operators::POWER, Precedence::Power),
                Token::Symbol(b'!') => {
                    let start = self.operand(0).start;
                    self.emit(&operators::FACTORIAL, 1, start..span.end);
                }
                Token::Symbol(b')') => self.close_group(span)?,
                Token::Symbol(b',') => {
                    if self
                        .groups
                        .last()
                        .is_none_or(|group| group.function.is_none())
                    {
                        let reason = "a comma belongs only between a function's arguments";
                        return Err(syntax_error(reason, span));
                    }
                    self.emit_waiting(Precedence::Sum);
                    return Ok(true);
                }
                Token::End => {
                    if let Some(group) = self.groups.pop() {
                        return Err(syntax_error("this `(` is never closed", group.opening));
                    }
                    self.emit_waiting(Precedence::Sum);
                    return Ok(false);
                }
                _ => return Err(syntax_error("expected an operator before this", span)),
            }
        };
        // Powers group to the right, and nothing that waits binds more tightly.
        if precedence != Precedence::Power {
            self.emit_waiting(precedence);
        }
        self.waiting.push(Waiting {
            operation,
            precedence,
            prefix_start: None,
        });
        Ok(true)
    }

    fn open_group(
        &mut self,
        function: Option<&'static Row>,
        opening: Range<usize>,
    ) -> Result<(), Error> {
        if self.groups.len() == MAX_NESTING {
            return Err(Error::new(ErrorKind::TooDeep, opening));
        }
        self.groups.push(Group {
            function,
            opening,
            waiting_below: self.waiting.len(),
            operands_below: self.operands.len(),
        });
        Ok(())
    }

    fn close_group(&mut self, closing: Range<usize>) -> Result<(), Error> {
        self.emit_waiting(Precedence::Sum);
        let Some(group) = self.groups.pop() else {
            return Err(syntax_error("this `)` closes nothing", closing));
        };
        let span = group.opening.start..closing.end;
        let Some(function) = group.function else {
            self.operands[group.operands_below] = span;
            return Ok(());
        };
        let count = self.operands.len() - group.operands_below;
        functions::check_argument_count(function, count)
            .map_err(|kind| Error::new(kind, span.clone()))?;
        self.emit(function, count, span);
        Ok(())
    }

    /// Emits the innermost group's waiting operators that bind at least as tightly as `loosest`.
    fn emit_waiting(&mut self, loosest: Precedence) {
        let floor = self.groups.last().map_or(0, |group| group.waiting_below);
        while self.waiting.len() > floor
            && let Some(operator) = self.waiting.pop_if(|top| top.precedence >= loosest)
        {
            let (count, start) = match operator.prefix_start {
                Some(start) => (1, start),
                None => (2, self.operand(1).start),
            };
            let end = self.operand(0).end;
            self.emit(operator.operation, count, start..end);
        }
    }

    fn emit_number(
        &mut self,
        digits: &'a [u8],
        radix: u32,
        exponent: Option<&'a [u8]>,
        span: Range<usize>,
    ) {
        self.emit_digits(digits, radix, span.clone());
        let is_zero = || digits.iter().all(|byte| b"0_".contains(byte));
        if let Some(exponent) = exponent.filter(|_| !is_zero()) {
            self.emit_digits(b"10", 10, span.clone());
            self.emit_digits(exponent, 10, span.clone());
            self.emit(&operators::POWER, 2, span.clone());
            self.emit(&operators::MULTIPLY, 2, span);
        }
    }

    fn emit_variable(&mut self, name: &[u8], span: Range<usize>) -> Result<(), Error> {
        let variables = &self.rules.variables;
        let Some(value) = variables.get(name) else {
            let kind = match functions::find(name) {
                Ok(_) => ErrorKind::Syntax("expected `(` after the function"),
                Err(unknown) if variables.is_empty() => unknown,
                Err(_) => ErrorKind::UnknownVariable,
            };
            return Err(Error::new(kind, span));
        };
        self.operands.push(span.clone());
        self.machine.push_value(value, span);
        Ok(())
    }

    fn emit_digits(&mut self, digits: &'a [u8], radix: u32, span: Range<usize>) {
        self.operands.push(span.clone());
        self.machine.push(digits, radix, span);
    }

    fn emit(&mut self, operation: &'static Row, count: usize, span: Range<usize>) {
        self.operands.truncate(self.operands.len() - count);
        self.operands.push(span.clone());
        self.machine.apply(operation, count, span);
    }

    /// The text of the operand `depth` places below the top of the stack.
    fn operand(&self, depth: usize) -> &Range<usize> {
        &self.operands[self.operands.len() - 1 - depth]
    }
}
