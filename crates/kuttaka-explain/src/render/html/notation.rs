//! The notation of a [`Text`] as HTML: italic variables, raised exponents, and places to break.

use maud::{Markup, html};

use crate::render::stretches;
use crate::trace::{Span, Text};

/// A formula of up to this many characters fits a phone, and is kept on one line.
const LONGEST_UNBROKEN_FORMULA: usize = 28;
/// A number with more digits may break, between groups of [`DIGITS_PER_GROUP`].
const LONGEST_UNBROKEN_NUMBER: usize = 20;
const DIGITS_PER_GROUP: usize = 10;

pub(super) fn typeset(text: &Text) -> Markup {
    let length = |span: &Span| span.to_string().chars().count();
    let spans = text.spans();
    html! {
        @for (is_prose, stretch) in stretches(&spans) {
            @let is_short = stretch.iter().map(length).sum::<usize>() <= LONGEST_UNBROKEN_FORMULA;
            @let has_spaces = stretch.iter().any(|span| span.to_string().contains(' '));
            @if !is_prose && is_short && has_spaces {
                span.k-formula { (styled(stretch)) }
            } @else {
                (styled(stretch))
            }
        }
    }
}

fn styled(spans: &[Span]) -> Markup {
    html! {
        @for span in spans {
            @match *span {
                Span::Prose(words) => (tokens(words, false)),
                Span::Math(formula) => (tokens(formula, true)),
                Span::Exponent(formula) => sup { (tokens(formula, true)) },
            }
        }
    }
}

/// In mathematics a letter alone is a variable, and two or more in a row are a word.
fn tokens(text: &str, is_math: bool) -> Markup {
    let kind = |c: &char| (c.is_alphabetic(), c.is_ascii_digit());
    let characters: Vec<char> = text.chars().collect();
    html! {
        @for token in characters.chunk_by(|a, b| kind(a) == kind(b)) {
            @if is_math && token.len() == 1 && token[0].is_alphabetic() {
                var { (token[0]) }
            } @else if token[0].is_ascii_digit() && token.len() > LONGEST_UNBROKEN_NUMBER {
                @for (index, group) in token.chunks(DIGITS_PER_GROUP).enumerate() {
                    @if index > 0 { wbr; }
                    (String::from_iter(group))
                }
            } @else {
                (String::from_iter(token))
                @if token == ['·'] && characters.len() > LONGEST_UNBROKEN_FORMULA { wbr; }
            }
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn set(notation: &str) -> String {
        typeset(&notation.into()).into_string()
    }

    #[test]
    fn only_lone_letters_in_mathematics_are_variables() {
        assert_eq!(set("a $gcd(a,φ)$"), "a gcd(<var>a</var>,<var>φ</var>)");
        assert_eq!(
            set("$2^[p − 1]$"),
            r#"<span class="k-formula">2<sup><var>p</var> − 1</sup></span>"#
        );
    }

    #[test]
    fn only_long_numbers_can_break() {
        assert_eq!(set("18446744073709551616"), "18446744073709551616");
        assert_eq!(
            set("$123456789012345678901$"),
            "1234567890<wbr>1234567890<wbr>1"
        );
    }

    #[test]
    fn markup_stays_text() {
        assert_eq!(set("<b>&$1<2^[<]$"), "&lt;b&gt;&amp;1&lt;2<sup>&lt;</sup>");
    }
}
