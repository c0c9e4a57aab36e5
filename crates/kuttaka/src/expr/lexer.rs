//! Text to tokens.

use std::ops::Range;

use super::{Error, ErrorKind, scientific};

pub(super) enum Token<'a> {
    /// `digits` in `radix`, times ten to the decimal `exponent`. Both may hold underscores.
    Number {
        digits: &'a [u8],
        radix: u32,
        exponent: Option<&'a [u8]>,
    },
    /// Such as `2.5e9`: decimal digits, and the number of zeros that follow them.
    Scientific(Vec<u8>, u64),
    Name(&'a [u8]),
    /// One of `+ - * / % ^ ! # ( ) ,`, with `**` given as `^` and the signs of a product as `*`.
    Symbol(u8),
    End,
}

const TIMES: [&str; 3] = ["·", "×", "⋅"];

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
        let space = self.take_while(|byte| byte.is_ascii_whitespace());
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
            // After a space it would begin a comment.
            [b'#', ..] if space.is_empty() => {
                self.position += 1;
                Token::Symbol(b'#')
            }
            rest => {
                let sign = TIMES.iter().find(|it| rest.starts_with(it.as_bytes()));
                self.position +=
                    (sign.ok_or_else(|| self.error_here("unexpected character"))?).len();
                Token::Symbol(b'*')
            }
        };
        Ok((token, start..self.position))
    }

    /// Whether the next token is `(`.
    pub(super) fn is_at_parenthesis(&self) -> bool {
        self.rest().trim_ascii_start().starts_with(b"(")
    }

    /// Passes the next token if it is the word `mod`.
    pub(super) fn take_mod(&mut self) -> bool {
        let start = self.position;
        let is_mod = matches!(self.next_token(), Ok((Token::Name(b"mod"), _)));
        if !is_mod {
            self.position = start;
        }
        is_mod
    }

    /// Whether the text or an argument ends here.
    pub(super) fn is_at_end(&self) -> bool {
        matches!(self.rest().trim_ascii_start(), [] | [b')' | b',', ..])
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
                return self.floating_point(start, digits);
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

    /// Reads the rest of the number that begins at `start` with the digits `whole`.
    fn floating_point(&mut self, start: usize, whole: &[u8]) -> Result<Token<'a>, Error> {
        let point = self.take_while(|byte| byte == b'.' || byte.is_ascii_digit());
        let fraction = point.get(1..).unwrap_or_default();
        let is_plain = start + whole.len() + point.len() == self.position
            && whole.iter().chain(fraction).all(u8::is_ascii_digit);
        let sign = match self.rest() {
            [b'e' | b'E', sign @ (b'+' | b'-'), ..] => Some(*sign),
            _ => None,
        };
        let mut exponent: &[u8] = &[];
        if let [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', ..] = self.rest() {
            self.position += 1 + usize::from(sign.is_some());
            exponent = self.take_while(|byte| byte.is_ascii_digit());
        }
        let integer = match sign {
            Some(b'-') => Err("an integer cannot have a negative exponent"),
            _ if is_plain && !exponent.is_empty() => {
                scientific::integer(whole, fraction, sign.is_some(), exponent)
            }
            _ => Err("an integer cannot have a decimal point"),
        };
        let (digits, zeros) = integer.map_err(|it| syntax_error(it, start..self.position))?;
        if self.rest().first().copied().is_some_and(is_word_byte) {
            return Err(self.error_here("not a digit of this number"));
        }
        Ok(Token::Scientific(digits, zeros))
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
