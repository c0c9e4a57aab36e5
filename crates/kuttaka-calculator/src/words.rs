//! Cutting typed text into words, and telling what they are.

const OPERATORS: [&str; 9] = ["+", "-", "*", "/", "%", "^", "**", "·", "×"];

pub(crate) fn is_in_name(character: char) -> bool {
    character.is_ascii_alphanumeric() || character == '_'
}

/// Whether `word` could be the name of a variable.
pub(crate) fn is_name(word: &str) -> bool {
    word.starts_with(|it: char| it.is_ascii_alphabetic()) && word.chars().all(is_in_name)
}

/// Whether `word` is an infix operator and nothing else.
pub fn is_operator(word: &str) -> bool {
    OPERATORS.contains(&word)
}

/// `line` up to its comment. A `#` that touches what is before it is a primorial, unless a word
/// other than `mod` follows. If the line `has_operands`, a word after a space is the next of them.
pub(crate) fn without_comment(line: &str, has_operands: bool) -> &str {
    let begins_comment = |&at: &usize| {
        let before = line[..at].chars().next_back();
        let after = &line[at + 1..];
        let after = if has_operands {
            after
        } else {
            after.trim_start()
        };
        let word = after.split(|it: char| !it.is_alphabetic()).next();
        before.is_none_or(|it| it.is_whitespace() || it == ';')
            || after.starts_with('#')
            || !matches!(word, Some("" | "mod"))
    };
    let comment = line
        .match_indices('#')
        .map(|(at, _)| at)
        .find(begins_comment);
    &line[..comment.unwrap_or(line.len())]
}

/// Splits `text` at each separator outside parentheses and quotes. `None` if a `)` closes nothing.
pub(crate) fn split(text: &str, is_separator: fn(char) -> bool) -> Option<Vec<&str>> {
    let (mut depth, mut is_balanced, mut quote, mut previous) = (0, true, None, ' ');
    let is_cut = |character| {
        match character {
            _ if quote.is_some() => quote = quote.filter(|&open| open != character),
            // After a digit, an apostrophe marks thousands.
            '"' | '\'' if !is_in_name(previous) => quote = Some(character),
            '(' => depth += 1,
            ')' => depth -= 1,
            _ => {}
        }
        previous = character;
        is_balanced &= depth >= 0i64;
        depth == 0 && quote.is_none() && is_separator(character)
    };
    let pieces = text.split(is_cut).map(str::trim).collect();
    is_balanced.then_some(pieces)
}

pub(crate) fn unquoted(word: &str) -> &str {
    let within = |quote| word.strip_prefix(quote)?.strip_suffix(quote);
    within('"').or_else(|| within('\'')).unwrap_or(word)
}

/// Makes one word of an operator that stands alone and its neighbours, as in `2^61 - 1`.
pub(crate) fn join_at_operators(words: &[&str]) -> Vec<String> {
    let mut joined: Vec<String> = Vec::new();
    for (index, word) in words.iter().enumerate() {
        match joined.last_mut() {
            Some(last) if is_operator(word) || is_operator(words[index - 1]) => {
                last.extend([" ", word])
            }
            _ => joined.push(unquoted(word).to_owned()),
        }
    }
    joined
}
