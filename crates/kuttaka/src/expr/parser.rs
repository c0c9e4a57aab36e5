//! Tokens to a postfix program, by the shunting-yard method.
//!
//! Operators wait on a stack of our own until one that binds less tightly arrives, so no text,
//! however long or deep, can overflow the call stack.

use std::ops::Range;

use super::lexer::{Lexer, Token, syntax_error};
use super::machine::Machine;
use super::program::{Action, Program};
use super::{Error, ErrorKind, Evaluator, MAX_NESTING, functions, literal, operators};
use crate::Integer;
use crate::table::Row;

#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Precedence {
    Modulo,
    Sum,
    Product,
    Sign,
    Power,
}

/// An operator that waits for its last operand.
struct Waiting {
    /// `None` for `mod`.
    operation: Option<&'static Row>,
    precedence: Precedence,
    /// Where a prefix operator begins; `None` for an infix one.
    prefix_start: Option<usize>,
}

/// An open parenthesis.
struct Group {
    function: Option<&'static Row>,
    /// Whether it is `(mod m)`.
    is_modulus: bool,
    /// The parenthesis, with the function's name.
    opening: Range<usize>,
    /// The heights of the parser's stacks when it opened.
    waiting_below: usize,
    operands_below: usize,
}

struct Parser<'a> {
    text: &'a [u8],
    lexer: Lexer<'a>,
    rules: &'a Evaluator,
    machine: Machine<'a>,
    /// Takes the steps in place of the machine, once the text is known to have `mod`.
    program: Option<Program>,
    waiting: Vec<Waiting>,
    groups: Vec<Group>,
    /// The text of each value that the program so far leaves on the stack.
    operands: Vec<Range<usize>>,
}

/// Gives a new machine the steps of `text`.
pub(super) fn parse<'a>(text: &'a [u8], rules: &'a Evaluator) -> Result<Machine<'a>, Error> {
    let mut parser = Parser::new(text, rules, None);
    loop {
        parser.read_through_number()?;
        if !parser.read_through_infix()? {
            break;
        }
    }
    if let Some(program) = &parser.program {
        program.feed(&mut parser.machine);
    }
    Ok(parser.machine)
}

impl<'a> Parser<'a> {
    fn new(text: &'a [u8], rules: &'a Evaluator, program: Option<Program>) -> Self {
        Self {
            text,
            lexer: Lexer::new(text),
            rules,
            machine: Machine::new(rules),
            program,
            waiting: Vec::new(),
            groups: Vec::new(),
            operands: Vec::new(),
        }
    }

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
                Token::Scientific(digits, zeros) => {
                    let zeros = (zeros > 0).then(|| zeros.to_string());
                    self.emit_number(&digits, 10, zeros.as_deref().map(str::as_bytes), span);
                    return Ok(());
                }
                Token::Symbol(b'+') => {}
                Token::Symbol(b'-') => self.waiting.push(Waiting {
                    operation: Some(&operators::NEGATE),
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
                Token::Symbol(b'#') => {
                    let start = self.operand(0).start;
                    self.emit(&operators::PRIMORIAL, 1, start..span.end);
                }
                // Only here is the word an operator, so a variable may have it as its name.
                Token::Name(b"mod") => return self.begin_modulus(None),
                Token::Symbol(b'(') if self.lexer.take_mod() => {
                    return self.begin_modulus(Some(span));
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
                    self.emit_waiting(Precedence::Modulo);
                    return Ok(true);
                }
                Token::End => {
                    if let Some(group) = self.groups.pop() {
                        return Err(syntax_error("this `(` is never closed", group.opening));
                    }
                    self.emit_waiting(Precedence::Modulo);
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
            operation: Some(operation),
            precedence,
            prefix_start: None,
        });
        Ok(true)
    }

    /// Follows `mod`, which may have come after a `parenthesis`. A number must come next.
    fn begin_modulus(&mut self, parenthesis: Option<Range<usize>>) -> Result<bool, Error> {
        if self.program.is_none() {
            // The machine has taken the operators so far for those of the integers.
            *self = Self::new(self.text, self.rules, Some(Program::default()));
            return Ok(true);
        }
        self.emit_waiting(Precedence::Modulo);
        self.waiting.push(Waiting {
            operation: None,
            precedence: Precedence::Modulo,
            prefix_start: None,
        });
        if let Some(opening) = parenthesis {
            self.open_group(None, opening)?;
            self.groups
                .last_mut()
                .expect("it has just opened")
                .is_modulus = true;
        }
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
            is_modulus: false,
            opening,
            waiting_below: self.waiting.len(),
            operands_below: self.operands.len(),
        });
        Ok(())
    }

    fn close_group(&mut self, closing: Range<usize>) -> Result<(), Error> {
        self.emit_waiting(Precedence::Modulo);
        let Some(group) = self.groups.pop() else {
            return Err(syntax_error("this `)` closes nothing", closing));
        };
        let span = group.opening.start..closing.end;
        if group.is_modulus && !self.lexer.is_at_end() {
            return Err(syntax_error("the modulus must come last", span));
        }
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
            match operator.operation {
                Some(operation) => self.emit(operation, count, start..end),
                None => self.emit_modulo(start..end),
            }
        }
    }

    fn emit_number(
        &mut self,
        digits: &[u8],
        radix: u32,
        exponent: Option<&[u8]>,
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
        let Evaluator {
            variables, limit, ..
        } = self.rules;
        let Some(value) = variables.get(name) else {
            let kind = match functions::find(name) {
                Ok(_) => ErrorKind::Syntax("expected `(` after the function"),
                Err(unknown) if variables.is_empty() => unknown,
                Err(_) => ErrorKind::UnknownVariable,
            };
            return Err(Error::new(kind, span));
        };
        self.emit_value(|| limit.check(value.clone()), span);
        Ok(())
    }

    fn emit_digits(&mut self, digits: &[u8], radix: u32, span: Range<usize>) {
        let limit = self.rules.limit;
        self.emit_value(|| literal::convert(digits, radix, limit), span);
    }

    fn emit_value(
        &mut self,
        value: impl FnOnce() -> Result<Integer, ErrorKind>,
        span: Range<usize>,
    ) {
        self.operands.push(span.clone());
        match &mut self.program {
            Some(program) => program.record(Action::Push(value()), span),
            None => self.machine.push(value, span),
        }
    }

    fn emit(&mut self, operation: &'static Row, count: usize, span: Range<usize>) {
        self.operands.truncate(self.operands.len() - count);
        self.operands.push(span.clone());
        match &mut self.program {
            Some(program) => program.record(Action::Apply(operation, count), span),
            None => self.machine.apply(operation, count, span),
        }
    }

    fn emit_modulo(&mut self, span: Range<usize>) {
        self.operands.truncate(self.operands.len() - 2);
        self.operands.push(span.clone());
        let program = self.program.as_mut().expect("`mod` has begun a program");
        program.record(Action::Modulo, span);
    }

    /// The text of the operand `depth` places below the top of the stack.
    fn operand(&self, depth: usize) -> &Range<usize> {
        &self.operands[self.operands.len() - 1 - depth]
    }
}
