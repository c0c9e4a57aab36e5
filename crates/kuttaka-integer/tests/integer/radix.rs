use kuttaka_integer::{Integer, ParseIntegerError};

use crate::{around, boundaries, integer, natural, on_all_paths, on_tuned_tiers, oracle};

fn check_digits(n: &Integer, radix: u32) {
    let text = oracle(n).to_str_radix(radix);
    assert_eq!(n.to_string_radix(radix), text);
    assert_eq!(
        Integer::from_str_radix(&text.to_uppercase(), radix).as_ref(),
        Ok(n)
    );
    assert_eq!(
        n.digit_count(radix),
        text.trim_start_matches('-').len() as u64
    );
}

#[test]
fn word_boundaries_print_and_parse_in_every_radix() {
    for n in boundaries() {
        (2..=36).for_each(|radix| check_digits(&n, radix));
    }
}

#[test]
fn digits_match_the_oracle() {
    on_all_paths(500, |operands| {
        let n = integer(operands, 300);
        check_digits(&n, 10);
        check_digits(&n, operands.pick(2..=36) as u32);
    });
}

/// These have the runs of zeros and nines that expose a missing pad or a lost carry.
#[test]
fn numbers_beside_a_power_of_the_radix_keep_every_digit() {
    on_all_paths(150, |operands| {
        let radix = if operands.flip() {
            10
        } else {
            operands.pick(2..=36) as u32
        };
        let [high, low] = [(); 2].map(|()| Integer::from(radix).pow(operands.length(5000) as u64));
        for n in [&high - 1, &high + 1, &high + &low, &high - &low, high] {
            check_digits(&n, radix);
        }
    });
}

#[test]
fn digits_are_right_on_both_sides_of_every_threshold() {
    on_tuned_tiers(|limits, operands| {
        for len in [limits.recursive_print, limits.recursive_parse]
            .into_iter()
            .flat_map(around)
        {
            check_digits(&natural(operands, len), 10);
            check_digits(&(Integer::from(10).pow(19 * len as u64) - 1), 10);
        }
    });
}

#[test]
fn any_bad_byte_at_any_place_is_named() {
    on_tuned_tiers(|_, _| {
        for (len, bad) in [1, 8, 19, 38, 39, 70, 150].into_iter().flat_map(|len| {
            (0..=u8::MAX)
                .filter(|byte| !byte.is_ascii_digit())
                .map(move |bad| (len, bad))
        }) {
            for position in 1..=len {
                let mut text = vec![b'7'; len + 1];
                text[position] = bad;
                let found = Integer::from_ascii_radix(&text, 10);
                assert_eq!(found, Err(ParseIntegerError::InvalidDigit { position }));
            }
        }
    });
}

#[test]
fn signs_and_zeros_parse_as_for_primitives() {
    let padded = format!("-{:0900}", 12);
    for text in [
        "", "-", "+", "+-1", "--1", "-0", "+007", " 1", "1 ", "1_0", "0x1", "１", &padded,
    ] {
        assert_eq!(
            text.parse::<Integer>().ok(),
            text.parse::<i64>().ok().map(Integer::from)
        );
    }
    for radix in [0, 1, 37] {
        let found = Integer::from_str_radix("0", radix);
        assert_eq!(found, Err(ParseIntegerError::InvalidRadix { radix }));
    }
}

#[test]
fn format_flags_act_as_for_primitives() {
    macro_rules! check {
        ($values:expr; $($format:literal)*) => {
            for n in $values {
                $(assert_eq!(format!($format, Integer::from(n)), format!($format, n));)*
            }
        };
    }
    check!([0, 255, -255, i128::MIN]; "{}" "{:?}" "{:+}" "{:08}" "{:>9}" "{:*^9}");
    check!([0, 255, u128::MAX]; "{:x}" "{:#X}" "{:#010b}" "{:o}");
    assert_eq!(format!("{:#x}", Integer::from(-255)), "-0xff");
}
