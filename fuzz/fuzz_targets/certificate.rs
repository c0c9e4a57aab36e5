//! A certificate reads back as it is written, and none proves a composite.
//!
//! Each input is tried as a certificate's text, and as the numbers of a forgery.

#![no_main]

use kuttaka::Certificate;
use num_bigint::BigUint;

/// Longer numbers only make the same checks slower.
const MAX_BITS: u64 = 160;

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    check(&String::from_utf8_lossy(bytes));
    if let Some(&numbers) = bytes.first_chunk() {
        forgeries(numbers).for_each(|text| check(&text));
    }
});

fn check(text: &str) {
    let certificate: Certificate = match text.parse() {
        Ok(certificate) => certificate,
        Err(error) => return assert!(!error.to_string().contains(char::is_control)),
    };
    for written in [format!("{certificate}"), format!("{certificate:#x}")] {
        assert_eq!(written.parse().as_ref(), Ok(&certificate));
    }
    if certificate.number().bit_length() <= MAX_BITS && certificate.verify().is_ok() {
        let number = certificate.number().to_string().parse().unwrap();
        assert!(is_prime(&number), "{certificate} proves a composite");
    }
}

/// Steps about a small N whose s divides N + 1 - t, as mutated text would seldom give. N is so
/// small that the point often has the claimed order modulo one of its factors.
fn forgeries([high, low, s, a, x, y]: [u8; 6]) -> impl Iterator<Item = String> {
    let (n, s) = (
        i64::from(high % 16) << 8 | i64::from(low),
        i64::from(s % 16) + 1,
    );
    let reach = (4 * n).isqrt() + 1;
    (-reach..=reach)
        .filter(move |t| (n + 1 - t) % s == 0 && (n + 1 - t) / s % 2 == 1)
        .take(16)
        .map(move |t| format!("[[{n}, {t}, {s}, {a}, [{x}, {y}]]]"))
}

/// Miller and Rabin's test to the bases below 42, which is exact up to 3·10^24.
fn is_prime(n: &BigUint) -> bool {
    if n.bits() < 2 {
        return false;
    }
    let minus_one = n - 1u8;
    let twos = minus_one.trailing_zeros().unwrap();
    (2..42u8)
        .map(BigUint::from)
        .filter(|base| base < n)
        .all(|base| {
            let power = |shift: u64| base.modpow(&(&minus_one >> shift), n);
            power(twos) == 1u8.into() || (1..=twos).any(|shift| power(shift) == minus_one)
        })
}
