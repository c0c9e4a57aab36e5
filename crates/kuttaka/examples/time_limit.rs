//! Factors the numbers 2^n + 1 with a time limit on each, and says what is known of every factor.

use std::time::Duration;

use kuttaka::{Control, FactorStatus, Integer, factor_with};

fn describe(n: Integer, limit: Duration) -> String {
    let found = factor_with(n, &Control::new().with_timeout(limit));
    let parts = found.factors().iter().map(|factor| {
        let digits = factor.value().digit_count(10);
        let base = match factor.status() {
            FactorStatus::Prime => factor.value().to_string(),
            _ if factor.is_prime() => format!("<probable prime of {digits} digits>"),
            _ => format!("<{digits} digits left>"),
        };
        match factor.exponent() {
            1 => base,
            exponent => format!("{base}^{exponent}"),
        }
    });
    parts.collect::<Vec<_>>().join(" * ")
}

fn main() {
    for n in (100..=1000u32).step_by(100) {
        let factors = describe((Integer::ONE << n) + 1, Duration::from_secs(1));
        println!("2^{n} + 1 = {factors}");
    }
}

#[test]
fn a_long_prime_is_given_by_its_length() {
    let n = (Integer::from(2).pow(127) - 1) * 45;
    let expected = "3^2 * 5 * <probable prime of 39 digits>";
    assert_eq!(describe(n, Duration::from_secs(3600)), expected);
}
