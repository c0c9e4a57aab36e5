//! Text to tokens.

use std::ops::Range;

use super::{Error, ErrorKind};

#[derive(Clone, Copy)]
pub(super) enum Token<'a> {
    /// `digits` in `radix`, times ten to the decimal `exponent`. Both may hold underscores.
    Number {
        digits: &'a [u8],
        radix: u32,
        exponent: Option<&'a [u8]>,
    },
    Name(&'a [u8]),
    /// One of `+ - * / % ^ ! ( ) ,`, with `**` given as `^`.
    Symbol(u8),
    End,
}

pub(super) struct Lexer<'a> {
    text: &'a [u8],
    position: usize,
}

pub(super) fn syntax_error(reason: &'static str, span: Range<usize>) -> Error {
    Error::new(ErrorKind::Syntax(reason), span)
}

fn is_word_byte(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

impl<'a> Lexer<'a> {
    pub(super) fn new(text: &'a [u8]) -> Self {
        Self { text, position: 0 }
    }

    pub(super) fn next_token(&mut self) -> Result<(Token<'a>, Range<usize>), Error> {
        self.take_while(|byte| byte.is_ascii_whitespace());
        let start = self.position;
        let token = match self.rest() {
            [] => Token::End,
            [b'0'..=b'9', ..] => self.number()?,
            [b'a'..=b'z' | b'A'..=b'Z', ..] => Token::Name(self.take_while(is_word_byte)),
            [b'*', b'*', ..] => {
                self.position += 2;
                Token::Symbol(b'^')
            }
            [b'!', b'!', ..] => {
                let reason = "`!!` is ambiguous: write (n!)! for the factorial of a factorial";
                return Err(syntax_error(reason, start..start + 2));
            }
            [symbol, ..] if b"+-*/%^!(),".contains(symbol) => {
                self.position += 1;
                Token::Symbol(*symbol)
            }
            _ => return Err(self.error_here("unexpected character")),
        };
        Ok((token, start..self.position))
    }

    /// Whether the next token is `(`.
    pub(super) fn is_at_parenthesis(&self) -> bool {
        self.rest().trim_ascii_start().starts_with(b"(")
    }

    fn number(&mut self) -> Result<Token<'a>, Error> {
        let start = self.position;
        let radix = match self.rest() {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'o' | b'O', ..] => 8,
            [b'0', b'b' | b'B', ..] => 2,
            _ => 10,
        };
        if radix != 10 {
            self.position += 2;
        }
        let digits = self.digits(radix)?;
        let exponent = match self.rest() {
            [b'.', ..] | [b'E', b'+', ..] | [b'e' | b'E', b'-', ..] => {
                return Err(self.inexact_number(start));
            }
            [b'e' | b'E', after @ ..] if radix == 10 => {
                self.position += 1 + usize::from(after.starts_with(b"+"));
                Some(self.digits(10)?)
            }
            _ => None,
        };
        if self.rest().first().copied().is_some_and(is_word_byte) {
            return Err(self.error_here("not a digit of this number"));
        }
        Ok(Token::Number {
            digits,
            radix,
            exponent,
        })
    }

    fn digits(&mut self, radix: u32) -> Result<&'a [u8], Error> {
        let start = self.position;
        let digits = self.take_while(|byte| byte == b'_' || char::from(byte).is_digit(radix));
        if digits.is_empty() {
            return Err(self.error_here("expected a digit"));
        }
        if digits.split(|&byte| byte == b'_').any(<[u8]>::is_empty) {
            return Err(syntax_error(
                "`_` must stand between two digits",
                start..self.position,
            ));
        }
        Ok(digits)
    }

    /// Refuses the floating-point number that begins at `start`.
    fn inexact_number(&mut self, start: usize) -> Error {
        self.take_while(|byte| byte == b'.' || byte.is_ascii_digit());
        let reason = match self.rest() {
            [b'E', b'+', ..] => "a spreadsheet has rounded this number, and its digits are lost",
            [b'e' | b'E', b'-', ..] => "an integer cannot have a negative exponent",
            _ => "an integer cannot have a decimal point",
        };
        if let [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..] = self.rest() {
            self.position += 2;
            self.take_while(|byte| byte.is_ascii_digit());
        }
        syntax_error(reason, start..self.position)
    }

    fn rest(&self) -> &'a [u8] {
        &self.text[self.position..]
    }

    fn take_while(&mut self, wanted: impl Fn(u8) -> bool) -> &'a [u8] {
        let rest = self.rest();
        let length = rest.iter().take_while(|&&byte| wanted(byte)).count();
        self.position += length;
        &rest[..length]
    }

    /// An error that spans the next character.
    fn error_here(&self, reason: &'static str) -> Error {
        let length = self.rest().utf8_chunks().next().map_or(0, |chunk| {
            chunk.valid().chars().next().map_or(1, char::len_utf8)
        });
        syntax_error(reason, self.position..self.position + length)
    }
}
