use kuttaka_kernels::word::decimal;
use kuttaka_testkit::Operands;

/// Both sides of every power of ten, and carry-heavy words.
fn words() -> impl Iterator<Item = u64> {
    let mut operands = Operands::new(1);
    let near_powers = (0..20).flat_map(|k| [10u64.pow(k) - 1, 10u64.pow(k), 10u64.pow(k) + 1]);
    near_powers.chain((0..20_000).map(move |_| operands.word()))
}

#[test]
fn words_print_as_the_standard_library_prints_them() {
    for word in words() {
        let mut text = b"x".to_vec();
        decimal::append(&mut text, word);
        assert_eq!(text, format!("x{word}").as_bytes());
    }
}

#[test]
fn a_prefix_ends_at_any_byte_that_is_not_a_digit() {
    let ends = (0..=u8::MAX).filter(|byte| !byte.is_ascii_digit()).cycle();
    for (word, end) in words().zip(ends) {
        let digits = word.to_string();
        let text = [digits.as_bytes(), &[end], b"12345678"].concat();
        assert_eq!(decimal::read_prefix(&text), Some((word, digits.len())));
    }
}

#[test]
fn a_prefix_that_is_empty_or_overflows_is_refused() {
    for digits in [
        "",
        "18446744073709551616",
        "99999999999999999999999",
        &"1".repeat(24),
    ] {
        assert_eq!(
            decimal::read_prefix(format!("{digits:40}").as_bytes()),
            None
        );
    }
}
