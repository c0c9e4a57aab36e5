//! Users' text made fit for a message: short, and with nothing that a terminal would obey.

use std::fmt::Write;
use std::ops::Range;

use unicode_width::UnicodeWidthStr;

/// The bytes shown on each side of a span, and at each end of a long one.
const CONTEXT: usize = 20;

/// The bytes kept at each end of a long line or path.
const KEPT_ENDS: usize = 80;

/// `text`, escaped, without its middle if it is long.
pub fn printable(text: &[u8]) -> String {
    abbreviated(text, KEPT_ENDS)
}

/// Two indented lines: `span` with the text around it, and carets under the span.
pub fn underlined(text: &[u8], span: Range<usize>) -> String {
    let before = tail(&text[..span.start], CONTEXT);
    let after = head(&text[span.end..], CONTEXT);
    let within = abbreviated(&text[span], CONTEXT);
    let (indent, carets) = (
        " ".repeat(before.width()),
        "^".repeat(within.width().max(1)),
    );
    format!("  {before}{within}{after}\n  {indent}{carets}")
}

fn abbreviated(text: &[u8], kept: usize) -> String {
    if text.len() <= 2 * kept + "...".len() {
        return escaped(text);
    }
    head(text, kept) + &escaped(&text[character_start(text, text.len() - kept)..])
}

fn head(text: &[u8], kept: usize) -> String {
    if text.len() <= kept + "...".len() {
        return escaped(text);
    }
    escaped(&text[..character_start(text, kept)]) + "..."
}

fn tail(text: &[u8], kept: usize) -> String {
    if text.len() <= kept + "...".len() {
        return escaped(text);
    }
    format!(
        "...{}",
        escaped(&text[character_start(text, text.len() - kept)..])
    )
}

/// Steps back over the continuation bytes of UTF-8, of which a character has at most three.
fn character_start(text: &[u8], index: usize) -> usize {
    (index.saturating_sub(3)..=index)
        .rfind(|&at| text[at] & 0xc0 != 0x80)
        .unwrap_or(index)
}

fn escaped(text: &[u8]) -> String {
    let mut shown = String::new();
    for chunk in text.utf8_chunks() {
        for character in chunk.valid().chars() {
            match character {
                '"' | '\'' | '\\' => shown.push(character),
                _ => shown.extend(character.escape_debug()),
            }
        }
        for byte in chunk.invalid() {
            let _ = write!(shown, "\\x{byte:02x}");
        }
    }
    shown
}
