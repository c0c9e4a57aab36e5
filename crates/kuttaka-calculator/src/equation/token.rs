//! The text of an equation, as tokens.

use crate::failure::{Failure, Outcome};
use crate::words::is_in_name;

/// Reading recurses into parentheses.
const MAX_DEPTH: usize = 100;

/// Other ways to write a thing, from textbooks and from TeX.
const SPELLINGS: [(&str, &str); 20] = [
    ("≡", "="),
    ("==", "="),
    ("\\equiv", "="),
    ("\\pmod", " mod "),
    ("\\bmod", " mod "),
    ("\\mod", " mod "),
    ("\\cdot", "*"),
    ("modulo", "mod"),
    ("**", "^"),
    ("·", "*"),
    ("×", "*"),
    ("⋅", "*"),
    ("−", "-"),
    ("–", "-"),
    ("{", "("),
    ("}", ")"),
    ("$", ""),
    (";", ","),
    ("\n", ", "),
    (" and ", ","),
];

const SUPERSCRIPTS: &str = "⁰¹²³⁴⁵⁶⁷⁸⁹";

#[derive(Clone, PartialEq)]
pub(super) enum Token {
    /// A number, or a name of several letters.
    Word(String),
    Letter(char),
    Call(String, Vec<Token>),
    Group(Vec<Token>),
    Mod,
    Symbol(char),
}

pub(super) fn read(text: &str) -> Outcome<Vec<Token>> {
    if text.contains(" !=") {
        return Err(Failure::invalid("`!=` cannot be solved: expected `=`"));
    }
    let text = (SPELLINGS.iter()).fold(without_superscripts(text), |text, (from, to)| {
        text.replace(from, to)
    });
    let (mut tokens, mut enclosing) = (Vec::new(), Vec::new());
    let mut rest = text.trim_start();
    while let Some(first) = rest.chars().next() {
        let (token, after) = rest.split_at(length(rest, first));
        rest = after.trim_start();
        let token = match first {
            '(' if enclosing.len() == MAX_DEPTH => {
                return Err(Failure::invalid("the parentheses nest too deeply"));
            }
            '(' => {
                enclosing.push(std::mem::take(&mut tokens));
                continue;
            }
            ')' => {
                let outer = enclosing
                    .pop()
                    .ok_or_else(|| Failure::invalid("a `)` closes nothing"))?;
                let inner = std::mem::replace(&mut tokens, outer);
                let is_function =
                    |it: &mut Token| matches!(it, Token::Word(name) if crate::words::is_name(name));
                match tokens.pop_if(|it| inner.first() != Some(&Token::Mod) && is_function(it)) {
                    Some(Token::Word(name)) => Token::Call(name, inner),
                    _ => Token::Group(inner),
                }
            }
            _ if token == "mod" => Token::Mod,
            _ if first.is_alphabetic() && token.len() == first.len_utf8() => Token::Letter(first),
            _ if first.is_ascii_alphanumeric() => Token::Word(token.to_owned()),
            _ => Token::Symbol(first),
        };
        if let (Some(left), Token::Word(_)) = (tokens.last(), &token)
            && ends_value(left)
            && !is_implied_product(left, &token)
        {
            return Err(Failure::invalid("expected an operator before a number"));
        }
        tokens.push(token);
    }
    if !enclosing.is_empty() {
        return Err(Failure::invalid("a `(` is never closed"));
    }
    Ok(tokens)
}

/// The length of the token that begins `text` with `first`.
fn length(text: &str, first: char) -> usize {
    let end = |start: usize, wanted: fn(char) -> bool| {
        text.len() - text[start..].trim_start_matches(wanted).len()
    };
    match text.as_bytes() {
        [b'm', b'o', b'd', b'0'..=b'9', ..] => 3,
        [b'0', b'x', digit, ..] if digit.is_ascii_hexdigit() => {
            end(2, |it| it.is_ascii_hexdigit() || it == '_')
        }
        [b'0', b'o' | b'b', b'0'..=b'9', ..] => end(2, |it| it.is_ascii_digit() || it == '_'),
        [b'0'..=b'9', ..] => {
            let mantissa = end(0, |it| it.is_ascii_digit() || "_.'".contains(it));
            let has_point = text[..mantissa].contains('.');
            // In `3e+1`, the letter is an unknown.
            match text.as_bytes()[mantissa..] {
                [b'e' | b'E', b'0'..=b'9', ..] => end(mantissa + 1, |it| it.is_ascii_digit()),
                [b'e' | b'E', b'+' | b'-', ..] if has_point => {
                    end(mantissa + 2, |it| it.is_ascii_digit())
                }
                _ => mantissa,
            }
        }
        _ if first.is_ascii_alphabetic() => end(0, is_in_name),
        _ => first.len_utf8(),
    }
}

fn without_superscripts(text: &str) -> String {
    let (mut plain, mut was_raised) = (String::new(), false);
    for character in text.chars() {
        let digit = SUPERSCRIPTS.chars().zip('0'..).find(|it| it.0 == character);
        match (digit, was_raised) {
            (Some(_), false) => plain.push('^'),
            (None, true) => plain.push(' '),
            _ => {}
        }
        plain.push(digit.map_or(character, |it| it.1));
        was_raised = digit.is_some();
    }
    plain
}

/// The tokens as an expression, with a `*` where a product is implied.
pub(super) fn spell(tokens: &[Token]) -> String {
    let mut text = String::new();
    for (index, token) in tokens.iter().enumerate() {
        if index > 0 && is_implied_product(&tokens[index - 1], token) {
            text.push('*');
        }
        match token {
            Token::Word(word) => text.push_str(word),
            Token::Letter(character) | Token::Symbol(character) => text.push(*character),
            Token::Call(name, inner) => text.extend([name, "(", &spell(inner), ")"]),
            Token::Group(inner) => text.extend(["(", &spell(inner), ")"]),
            Token::Mod => text.push_str(" mod "),
        }
    }
    text
}

pub(super) fn ends_value(token: &Token) -> bool {
    !matches!(token, Token::Mod | Token::Symbol(_)) || matches!(token, Token::Symbol('!' | '#'))
}

pub(super) fn is_implied_product(left: &Token, right: &Token) -> bool {
    ends_value(left)
        && match right {
            Token::Word(word) => crate::words::is_name(word) || matches!(left, Token::Group(_)),
            Token::Group(inner) => inner.first() != Some(&Token::Mod),
            Token::Letter(_) | Token::Call(..) => true,
            Token::Mod | Token::Symbol(_) => false,
        }
}
