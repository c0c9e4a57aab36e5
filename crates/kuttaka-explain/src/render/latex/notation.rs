//! Turns a [`Text`] into LaTeX that is plain ASCII.

use crate::render::stretches;
use crate::trace::{Span, Text};

/// A long number may be broken between lines after this many digits.
const DIGITS_PER_PIECE: usize = 20;

pub(super) fn convert(text: &Text) -> String {
    let spans = text.spans();
    let stretches = stretches(&spans).map(|(is_prose, stretch)| {
        let converted = convert_spans(stretch, prose);
        // The empty group keeps the space after a relation that opens a cell.
        if is_prose {
            converted
        } else if converted.starts_with('=') || converted.starts_with(r"\equiv") {
            format!("${{}}{converted}$")
        } else {
            format!("${converted}$")
        }
    });
    stretches.collect()
}

/// The spans without delimiters around their mathematics, and with their words set by `prose`.
pub(super) fn convert_spans(spans: &[Span], prose: fn(&str) -> String) -> String {
    let converted = spans.iter().map(|span| match span {
        Span::Prose(words) => prose(words),
        Span::Math(formula) => math(formula),
        Span::Exponent(formula) => format!("^{{{}}}", math(formula)),
    });
    converted.collect()
}

pub(super) fn prose(words: &str) -> String {
    let mut out = String::new();
    let mut digits = 0;
    for c in words.chars() {
        digits = if c.is_ascii_digit() { digits + 1 } else { 0 };
        if digits > 1 && digits % DIGITS_PER_PIECE == 1 {
            out += r"\allowbreak ";
        }
        match c {
            'é' => out += r"\'e",
            '#' | '%' | '&' | '$' => out.extend(['\\', c]),
            '<' | '>' | '|' => out.extend(['$', c, '$']),
            _ => match symbol(c) {
                Some(symbol) => out.extend(["${}", symbol, "$"]),
                None => out.push(c),
            },
        }
    }
    out
}

pub(super) fn math(formula: &str) -> String {
    let mut out = String::new();
    let mut rest = formula;
    while let Some(c) = rest.chars().next() {
        let run = |belongs: fn(&char) -> bool| &rest[..rest.chars().take_while(belongs).count()];
        let (letters, digits) = (run(char::is_ascii_alphabetic), run(char::is_ascii_digit));
        let mut length = c.len_utf8();
        if rest.starts_with("(mod ") {
            out += r"\ (\mathrm{mod}\ ";
            length = "(mod ".len();
        } else if rest.starts_with("µs") {
            out += r"\ \mu\text{s}";
            length = "µs".len();
        } else if letters.len() > 1 {
            out += &word(
                letters,
                out.ends_with(' '),
                rest[letters.len()..].starts_with(' '),
            );
            length = letters.len();
        } else if !digits.is_empty() {
            out += &prose(digits);
            length = digits.len();
        } else if c == '√' {
            let (radicand, written) = radicand(&rest[length..]);
            out += &format!(r"\sqrt{{{}}}", math(radicand));
            length += written;
        } else {
            match symbol(c) {
                Some(symbol) => out += symbol,
                None if "#%&$".contains(c) => out.extend(['\\', c]),
                None => out.push(c),
            }
        }
        rest = &rest[length..];
    }
    out
}

fn word(letters: &str, space_before: bool, space_after: bool) -> String {
    let space = |wanted| if wanted { " " } else { "" };
    match letters {
        "gcd" | "ln" | "log" | "min" | "max" => format!(r"\{letters} "),
        "lcm" | "ord" => format!(r"\operatorname{{{letters}}}"),
        "mod" => r"\bmod ".to_owned(),
        _ => format!(
            r"\text{{{}{letters}{}}}",
            space(space_before),
            space(space_after)
        ),
    }
}

/// What a root sign covers, and how many bytes write it: a group in parentheses, or one token.
fn radicand(after: &str) -> (&str, usize) {
    let mut open = 0;
    for (index, c) in after.char_indices() {
        match c {
            '(' if index == 0 || open > 0 => open += 1,
            ')' if open == 1 => return (&after[1..index], index + 1),
            ')' if open > 1 => open -= 1,
            _ if open == 0 && !c.is_ascii_alphanumeric() => return (&after[..index], index),
            _ => {}
        }
    }
    (after, after.len())
}

/// The math-mode spelling of a character that cannot stand for itself.
pub(super) fn symbol(c: char) -> Option<&'static str> {
    Some(match c {
        '−' => "-",
        '·' => r"\cdot ",
        '×' => r"\times ",
        '÷' => r"\div ",
        '±' => r"\pm ",
        '≡' => r"\equiv ",
        '≢' => r"\not\equiv ",
        '≠' => r"\ne ",
        '≤' => r"\le ",
        '≥' => r"\ge ",
        '≈' => r"\approx ",
        '→' => r"\to ",
        '…' => r"\ldots ",
        '⌊' => r"\lfloor ",
        '⌋' => r"\rfloor ",
        '⌈' => r"\lceil ",
        '⌉' => r"\rceil ",
        '√' => r"\surd ",
        'µ' => r"\mu ",
        'π' => r"\pi ",
        'σ' => r"\sigma ",
        'φ' => r"\varphi ",
        'ψ' => r"\psi ",
        '′' => "'",
        '²' => "^2",
        '₀' => "_0",
        '₁' => "_1",
        '₂' => "_2",
        '\\' => r"\backslash ",
        '{' => r"\{",
        '}' => r"\}",
        '_' => r"\_",
        '^' => r"\wedge ",
        '~' => r"\sim ",
        _ => return None,
    })
}
