//! Integers of any size as labels and as lengths.

use kuttaka::Integer;

/// Room for a number in a title or a caption.
pub(super) const IN_PROSE: usize = 21;

/// `n` in at most `room` characters and a sign: `123…789` when it does not fit.
pub(super) fn label(n: &Integer, room: usize) -> String {
    let sign = if n.is_negative() { "−" } else { "" };
    let magnitude = n.abs();
    let length = magnitude.digit_count(10);
    if length <= room as u64 {
        return format!("{sign}{magnitude}");
    }
    let kept = (room - 1) / 2;
    let power = |exponent| Integer::from(10).pow(exponent);
    let first = magnitude.div_floor(&power(length - kept as u64));
    let last = magnitude.rem_floor(&power(kept as u64));
    format!("{sign}{first}…{last:0kept$}")
}

/// `text` in at most `room` characters, without its middle if need be.
pub(super) fn shortened(text: &str, room: usize) -> String {
    let length = text.chars().count();
    if length <= room {
        return text.to_owned();
    }
    let kept = (room - 1) / 2;
    let (first, last) = (text.chars().take(kept), text.chars().skip(length - kept));
    first.chain(['…']).chain(last).collect()
}

/// `text` with each number in at most `room` characters, and all its operators kept. A number may
/// have been abbreviated once already, as in `123…789 (400 digits)`.
pub(super) fn formula(text: &str, room: usize) -> String {
    let mut text = text.to_owned();
    while let Some(unit) = [" digits)", " bits)"]
        .iter()
        .find_map(|unit| Some(text.find(unit)? + unit.len()))
    {
        let start = text[..unit].rfind(" (").unwrap_or(0);
        text.replace_range(start..unit, "");
    }
    let in_number = |c: &char| c.is_ascii_digit() || *c == '…';
    let characters: Vec<char> = text.chars().collect();
    let tokens = characters.chunk_by(|a, b| in_number(a) && in_number(b));
    tokens
        .map(|token| shortened(&String::from_iter(token), room))
        .collect()
}

/// |a| / |b| for a nonzero b. It underflows to 0 and overflows to infinity.
pub(super) fn ratio(a: &Integer, b: &Integer) -> f64 {
    let leading = |n: &Integer| {
        let dropped = n.bit_length().saturating_sub(64);
        let top = u64::try_from(n.abs() >> dropped).expect("64 bits are left");
        (top as f64, dropped as i64)
    };
    let ((a, a_exponent), (b, b_exponent)) = (leading(a), leading(b));
    a / b * 2f64.powi((a_exponent - b_exponent).clamp(-2000, 2000) as i32)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_label_keeps_both_ends_and_their_zeros() {
        assert_eq!(label(&Integer::from(-1_234_567), 7), "−1234567");
        assert_eq!(label(&Integer::from(-12_345_078), 7), "−123…078");
        assert_eq!(label(&Integer::from(10).pow(500), 9), "1000…0000");
        assert_eq!(shortened("√1234567", 7), "√12…567");
    }

    #[test]
    fn a_long_formula_loses_digits_but_no_operator() {
        assert_eq!(
            formula("(12√123456789 − 987654321)/2", 7),
            "(12√123…789 − 987…321)/2"
        );
        assert_eq!(
            formula("(√40000…00009 (401 digits) − 3)/2", 7),
            "(√400…009 − 3)/2"
        );
    }

    #[test]
    fn a_ratio_survives_numbers_beyond_floating_point() {
        let huge = Integer::from(10).pow(5000);
        assert!((ratio(&(&huge * 3), &(&huge * 4)) - 0.75).abs() < 1e-12);
        assert_eq!(ratio(&Integer::ONE, &huge), 0.0);
        assert_eq!(ratio(&Integer::ZERO, &huge), 0.0);
        assert_eq!(ratio(&huge, &Integer::ONE), f64::INFINITY);
    }
}
