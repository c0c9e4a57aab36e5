//! Prose with mathematics in it, in a notation that belongs to no renderer.

use std::fmt;

/// A line of prose and mathematics.
///
/// Mathematics stands between dollar signs and uses Unicode symbols: `$a·b ≡ 1 (mod m)$`. In it,
/// `^` raises the letters and digits that follow, or a group in square brackets: `$2^10$`,
/// `$a^[p − 1]$`. Exponents do not nest. Products are written with `·`, so two or more letters in
/// a row are a word, such as `gcd` or `mod`, and one letter alone is a variable.
///
/// A number of more than 1,024 bits is abbreviated to its ends and its length.
///
/// # Examples
/// ```
/// use kuttaka_explain::trace::{Span, Text};
///
/// let text = Text::from("so $a^[p − 1] ≡ 1$");
/// assert_eq!(text.to_string(), "so a^(p − 1) ≡ 1");
/// assert_eq!(
///     text.spans(),
///     [Span::Prose("so "), Span::Math("a"), Span::Exponent("p − 1"), Span::Math(" ≡ 1")],
/// );
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Text(String);

/// A stretch of a [`Text`] in one style. It is never empty, and holds no markup.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Span<'a> {
    /// Words.
    Prose(&'a str),
    /// Mathematics on the base line.
    Math(&'a str),
    /// Mathematics raised above the span before it.
    Exponent(&'a str),
}

impl Text {
    /// Whether there is nothing to show.
    pub fn is_empty(&self) -> bool {
        self.0.chars().all(|c| c == '$')
    }

    /// Whether some number in it was too long to be written out.
    pub(crate) fn is_abbreviated(&self) -> bool {
        self.0.contains(" digits)") || self.0.contains(" bits)")
    }

    /// Its length in characters, as plain text.
    pub(crate) fn width(&self) -> usize {
        self.to_string().chars().count()
    }

    /// The same text after some words.
    pub(crate) fn after(&self, words: &str) -> Self {
        Self(format!("{words}{}", self.0))
    }

    /// The text cut into stretches of one style, in linear time.
    pub fn spans(&self) -> Vec<Span<'_>> {
        let mut spans = Vec::new();
        for (index, part) in self.0.split('$').enumerate() {
            if index % 2 == 0 {
                spans.push(Span::Prose(part));
                continue;
            }
            let mut rest = part;
            while let Some((base, raised)) = rest.split_once('^') {
                let (exponent, after) = split_exponent(raised);
                spans.extend([Span::Math(base), Span::Exponent(exponent)]);
                rest = after;
            }
            spans.push(Span::Math(rest));
        }
        spans.retain(|span| !matches!(span, Span::Prose("") | Span::Math("") | Span::Exponent("")));
        spans
    }
}

/// Splits what follows a `^` into the exponent and the rest.
fn split_exponent(raised: &str) -> (&str, &str) {
    match raised.strip_prefix('[') {
        Some(group) => group.split_once(']').unwrap_or((group, "")),
        None => {
            let end = raised.find(|c: char| !c.is_ascii_alphanumeric());
            raised.split_at(end.unwrap_or(raised.len()))
        }
    }
}

impl From<String> for Text {
    fn from(notation: String) -> Self {
        Self(notation)
    }
}

impl From<&str> for Text {
    fn from(notation: &str) -> Self {
        Self(notation.to_owned())
    }
}

/// Plain Unicode text, with `^` for exponents.
impl fmt::Display for Text {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.spans().iter().try_for_each(|span| span.fmt(f))
    }
}

impl fmt::Display for Span<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match *self {
            Span::Prose(text) | Span::Math(text) => f.write_str(text),
            Span::Exponent(text) if text.chars().all(char::is_alphanumeric) => write!(f, "^{text}"),
            Span::Exponent(text) => write!(f, "^({text})"),
        }
    }
}
