//! Integers in every radix are read and written as `num-bigint` reads and writes them.
//!
//! The first byte is the radix, and the rest is the text.

#![no_main]

use kuttaka::{Integer, ParseIntegerError};
use num_bigint::BigInt;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&radix, text)) = bytes.split_first() else {
        return;
    };
    let radix = u32::from(radix % 38);
    check_text(text, radix);
    if (2..=36).contains(&radix) {
        // Random text seldom stays valid for long, so make digits of it too.
        let digit = |&byte: &u8| char::from_digit(u32::from(byte) % radix, radix).unwrap() as u8;
        check_text(&text.iter().map(digit).collect::<Vec<_>>(), radix);
    }
});

fn check_text(text: &[u8], radix: u32) {
    let found = Integer::from_ascii_radix(text, radix);
    let sign = usize::from(matches!(text.first(), Some(b'+' | b'-')));
    if !(2..=36).contains(&radix) {
        return assert_eq!(found, Err(ParseIntegerError::InvalidRadix { radix }));
    }
    if text.len() == sign {
        return assert_eq!(found, Err(ParseIntegerError::Empty));
    }
    if let Some(position) = (sign..text.len()).find(|&at| !char::from(text[at]).is_digit(radix)) {
        return assert_eq!(found, Err(ParseIntegerError::InvalidDigit { position }));
    }
    let (found, expected) = (found.unwrap(), BigInt::parse_bytes(text, radix).unwrap());
    assert_eq!(found.limbs(), expected.magnitude().to_u64_digits());
    let written = found.to_string_radix(radix);
    assert_eq!(written, expected.to_str_radix(radix));
    let digits = written.trim_start_matches('-').len();
    assert_eq!(found.digit_count(radix), digits as u64);
}
