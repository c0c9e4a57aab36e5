//! Expressions against an independent implementation, and the places of their errors.

use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};
use proptest::prelude::*;
use proptest::test_runner::{Config, RngSeed};

use super::{ErrorKind, Evaluator, MAX_NESTING, evaluate};
use crate::Integer;

/// An expression, with its value and the length of the longest value met on the way.
#[derive(Clone, Debug)]
struct Known {
    text: String,
    value: BigInt,
    most_bits: u64,
}

impl Known {
    fn literal(value: BigInt) -> Self {
        Self {
            text: format!("({value})"),
            most_bits: value.bits(),
            value,
        }
    }

    /// `form` with `a` and `b` in it. Where that is undefined or slow, just `a`.
    fn combine(form: &str, a: Self, b: Self) -> Self {
        let Some(value) = apply(form, &a.value, &b.value) else {
            return a;
        };
        let b_bits = if form.contains('B') { b.most_bits } else { 0 };
        let text = form.replace('A', &a.text).replace('B', &b.text);
        Self {
            text: format!("({text})"),
            most_bits: value.bits().max(a.most_bits).max(b_bits),
            value,
        }
    }
}

const FORMS: [&str; 16] = [
    "A+B",
    "A-B",
    "A*B",
    "A/B",
    "A%B",
    "A^B",
    "-A",
    "A!",
    "abs(A)",
    "fib(A)",
    "gcd(A,B)",
    "lcm(A,B)",
    "binomial(A,B)",
    "isqrt(A)",
    "iroot(A,B)",
    "digits(A)",
];

fn apply(form: &str, a: &BigInt, b: &BigInt) -> Option<BigInt> {
    let small = |n: &BigInt, most: u32| n.to_u32().filter(|&n| n <= most);
    Some(match form {
        "A+B" => a + b,
        "A-B" => a - b,
        "A*B" => a * b,
        "A/B" if !b.is_zero() => a.div_floor(b),
        "A%B" if !b.is_zero() => a.mod_floor(b),
        "A^B" => a.pow(small(b, 60_000 / (1 + a.bits() as u32))?),
        "-A" => -a,
        "A!" => (1..=small(a, 3000)?).product(),
        "abs(A)" => a.abs(),
        "fib(A)" => {
            let start = (BigInt::zero(), BigInt::one());
            (0..small(a, 3000)?)
                .fold(start, |(f, g), _| (g.clone(), f + g))
                .0
        }
        "gcd(A,B)" if a.bits().max(b.bits()) < 20_000 => a.gcd(b),
        "lcm(A,B)" if a.bits().max(b.bits()) < 20_000 => a.lcm(b),
        "binomial(A,B)" if !a.is_negative() && a.bits() < 200 => {
            (0..small(b, 300)?).fold(BigInt::one(), |product, i| product * (a - i) / (i + 1))
        }
        "isqrt(A)" if !a.is_negative() => a.sqrt(),
        "iroot(A,B)" if b.is_positive() && (b.is_odd() || !a.is_negative()) => {
            a.nth_root(small(b, 50)?)
        }
        "digits(A)" => a.abs().to_string().len().into(),
        _ => return None,
    })
}

fn known() -> impl Strategy<Value = Known> {
    let near_power = |(bits, nudge, sign)| ((BigInt::one() << bits) + nudge) * sign;
    // Past 16,384 bits, the first pass leaves an operation to the second and works with bounds.
    let bits = prop_oneof![0..200, 16_380..16_390];
    let leaf = prop_oneof![
        (-3..12).prop_map(BigInt::from),
        (0..3000).prop_map(BigInt::from),
        (bits, -1..=1, prop_oneof![Just(1), Just(-1)]).prop_map(near_power),
    ];
    leaf.prop_map(Known::literal)
        .prop_recursive(4, 16, 2, |inner| {
            (prop::sample::select(&FORMS[..]), inner.clone(), inner)
                .prop_map(|(form, a, b)| Known::combine(form, a, b))
        })
}

proptest! {
    #![proptest_config(Config {
        cases: 1500,
        rng_seed: RngSeed::Fixed(1),
        failure_persistence: None,
        ..Config::default()
    })]

    #[test]
    fn values_are_right_and_the_limit_is_exact(known in known()) {
        let under = |max_bits| Evaluator::new().with_max_bits(max_bits).evaluate(&known.text);
        prop_assert_eq!(under(known.most_bits)?.to_string(), known.value.to_string());
        if known.most_bits > 0 {
            let error = under(known.most_bits - 1).unwrap_err();
            let is_too_large = matches!(error.kind(), ErrorKind::TooLarge { .. });
            prop_assert!(is_too_large);
        }
    }

    #[test]
    fn mod_reduces_what_has_no_division(known in known(), m in 1..1000u32) {
        if !known.text.contains('/') {
            let found = evaluate(format!("{} mod {m}", known.text))?;
            prop_assert_eq!(found.to_string(), known.value.mod_floor(&m.into()).to_string());
        }
    }

    #[test]
    fn any_text_gives_a_value_or_an_error_within_it(
        pieces in prop::collection::vec(0..PIECES.split('|').count(), 0..12)
    ) {
        let text: String = pieces.iter().filter_map(|&it| PIECES.split('|').nth(it)).collect();
        if let Err(error) = Evaluator::new().with_max_bits(300).evaluate(&text) {
            prop_assert!(text.get(error.span()).is_some());
        }
    }
}

const PIECES: &str = "0|1|9|99|0x|e|E|_|.|+|-|*|/|%|^|!|(|)|)|,| |é|gcd(|fib(|iroot(|inv(|nextprime(| mod |(mod |#|·";

#[test]
fn syntax_means_what_the_table_says() {
    for (text, value) in [
        ("007 + 1_000 + 0xfF + 0o17 + 0b101", 1282),
        ("2e3 + 1E2 + 1e+1 + 0e99999999999999999999", 2110),
        ("0x1e+1", 31),
        ("2^3^2 + 2**3", 520),
        ("-2^2", -4),
        ("-3!", -6),
        ("2^3!", 64),
        ("2*-3 - -4 + +5", 3),
        ("100 - 10 - 1", 89),
        ("100 / 10 / 5 * 3 % 4", 2),
        ("-7/2", -4),
        ("7 % -2", -1),
        ("0^0 + 0!", 2),
        ("(-1)^(10^30+1) + 1^-5", 0),
        ("gcd(12, -18, 2+6) + lcm(2, 3, 4)", 14),
        (
            "binomial(5, 7) + binomial(5, -1) + binomial(10^30, 10^30)",
            1,
        ),
        ("iroot(-28, 3) + iroot(5, 10^30)", -2),
        ("powmod(3, -2, 10) + inv(5, 7) + kronecker(2, 3)", 11),
        ("nextprime(7) * prevprime(7) + nextprime(-9)", 57),
        ("2·3 × 4⋅5", 120),
        ("13# + 0# + 2^3# + 3!#", 30125),
        ("2.5e6 + 1.000003E+06 + 0.0e0 + 5E+00", 3_500_008),
        ("1.200000000000000000e+01 + 0.000000000000000000e+00", 12),
        ("9.007199254740991000e+15 - 2^53 + 1.5e30 / 1e29", 14),
        ("3^(10^20) mod 7", 4),
        ("2^2^100 (mod 7)", 2),
        ("1/3 mod 7", 5),
        ("3^-2 - 1/9 mod 3 + 4", 0),
        ("-1 mod 7", 6),
        ("1/0 mod 1", 0),
        ("3^((7 - 1)/2) + 7/2 % 5 mod 7", 2),
        ("(1/3 mod 7) * (1/2 mod 5)", 15),
        ("1/(1/3 mod 7) mod 11 mod 5", 4),
        ("2^(1/3 mod 7) + gcd(1/3 mod 7, 21/2) mod 100", 37),
        ("100! + (10^30)! + 6! mod 7", 6),
        ("(10^12)! mod 10^18", 0),
        ("100002! mod 100003", 100_002),
        ("fib(10^18) mod 10^9 + 7", 209_783_453),
        ("fib(10, 7) + sigma(6, 10^12) mod 2", 0),
        ("2.5e1000000000000 mod 3", 1),
    ] {
        assert_eq!(evaluate(text).unwrap(), value, "{text}");
    }
}

#[test]
fn decimal_numbers_of_every_short_length_are_read_whole() {
    for length in 1..=42 {
        for digits in [
            "9".repeat(length),
            "1234567890".repeat(5)[..length].to_owned(),
        ] {
            for text in [format!("-{digits}"), digits] {
                assert_eq!(evaluate(&text).unwrap().to_string(), text);
                for (at, byte) in (0..text.len()).zip([b':', b'.', 0xb0, 0].into_iter().cycle()) {
                    let mut spoilt = text.clone().into_bytes();
                    spoilt[at] = byte;
                    assert!(evaluate(spoilt).is_err());
                }
            }
        }
    }
}

#[test]
fn an_error_names_its_cause_and_place() {
    for (text, place, cause) in [
        ("", "", "expected a number"),
        ("1 +", "", "expected a number"),
        ("1 2", "2", "expected an operator"),
        ("2(3)", "(", "expected an operator"),
        ("1 + (2", "(", "never closed"),
        ("1/0 + (2", "(", "never closed"),
        ("1)", ")", "closes nothing"),
        ("(1, 2)", ",", "comma"),
        ("1 + 12.5", "12.5", "decimal point"),
        ("1.23457E+17", "1.23457E+17", "spreadsheet"),
        ("1e-3", "1e-3", "negative exponent"),
        ("0b102", "2", "not a digit"),
        ("0x", "", "expected a digit"),
        ("1__0", "1__0", "between two digits"),
        ("5!!", "!!", "ambiguous"),
        ("3 ÷ 4", "÷", "unexpected character"),
        ("13 #", "#", "unexpected character"),
        ("(-1)#", "(-1)#", "no primorial"),
        ("(10^10)#", "(10^10)#", "too large"),
        ("1.25e1", "1.25e1", "not an integer"),
        ("2.5e+09", "2.5e+09", "digits are lost"),
        ("1E+18", "1E+18", "digits are lost"),
        (
            "9.007199254740992000e+15",
            "9.007199254740992000e+15",
            "digits are lost",
        ),
        ("1.23457e17", "1.23457e17", "rounded"),
        ("0x1.8e3", "0x1.8e3", "decimal point"),
        ("1.2.3e4", "1.2.3e4", "decimal point"),
        ("2.5e9x", "x", "not a digit"),
        ("5 mod", "", "expected a number"),
        ("5 mod 2 - 2", "2 - 2", "modulus"),
        ("5 (mod 3) + 1", "(mod 3)", "must come last"),
        ("1 + 1/6 mod 15", "1/6", "no inverse"),
        ("6^-1 mod 15", "6^-1", "no inverse"),
        ("2^2^-1 mod 7", "2^-1", "not an integer"),
        ("2^9^9^9^9 mod 7", "9^9^9^9", "too large"),
        ("(10^15)! mod 2^61 - 1", "(10^15)!", "limit"),
        ("jacobi(3, 8)", "jacobi(3, 8)", "odd"),
        ("legendre(2, 15)", "legendre(2, 15)", "prime"),
        ("sin(1)", "sin", "known function"),
        ("1 + gcd(4)", "gcd(4)", "found 1 argument"),
        ("1 + 5 % (2 - 2)", "5 % (2 - 2)", "division by zero"),
        ("0^-1", "0^-1", "division by zero"),
        ("2^-1", "2^-1", "not an integer"),
        ("(-1)!", "(-1)!", "no factorial"),
        ("isqrt(-1)", "isqrt(-1)", "square root"),
        ("iroot(-4, 2)", "iroot(-4, 2)", "even root"),
        ("prevprime(2)", "prevprime(2)", "no prime"),
        ("inv(6, 15)", "inv(6, 15)", "no inverse"),
        ("powmod(2, 3, 0)", "powmod(2, 3, 0)", "modulus"),
    ] {
        let error = evaluate(text).unwrap_err();
        assert_eq!(&text[error.span()], place, "{text}");
        assert!(error.to_string().contains(cause), "{text}: {error}");
    }
}

#[test]
fn a_product_a_hair_below_the_limit_is_allowed() {
    let evaluator = Evaluator::new().with_max_bits(16_421);
    let product = evaluator.evaluate("2^16380 * (2^41 - 1)").unwrap();
    assert_eq!(product.bit_length(), 16_421);
}

/// Were any of these begun, the test would run out of time or memory.
#[test]
fn huge_values_are_refused_before_any_work() {
    for text in [
        "9^9^9^9",
        "(10^12)!",
        "fib(10^15)",
        "1e9999999999",
        "2^2^32",
        "3^(10^9) * 3^(2*10^9)",
        "(3^(10^9) + 1)^3",
        "2^(10^9)!",
        "3^(10^9) + 9^9^10",
        "binomial(10^12, 10^11)",
        "binomial(10^12, 9*10^11)",
        "fib(fib(10^9))",
        "sigma(6, 10^12)",
        "randomprime(10^12, 0)",
        "(-3)^(3^(10^9))",
    ] {
        let error = evaluate(text).unwrap_err();
        assert!(matches!(error.kind(), ErrorKind::TooLarge { .. }), "{text}");
    }
}

#[test]
fn no_limit_admits_what_cannot_be_held() {
    let evaluator = Evaluator::new().with_max_bits(u64::MAX);
    for text in [
        "(10^10)!",
        "fib(10^12)",
        "2^2^47",
        "3^2^63",
        "1e99999999999",
    ] {
        let error = evaluator.evaluate(text).unwrap_err();
        assert!(error.to_string().contains("68719476736 bits"), "{text}");
    }
}

#[test]
fn an_lcm_is_limited_by_its_own_size_and_not_the_products() {
    let values: Vec<_> = (1..=3000).map(|n| Integer::from(-n)).collect();
    let expected = (values.iter()).fold(Integer::ONE, |multiple, n| crate::lcm(&multiple, n));
    let under = |bits| Evaluator::new().with_max_bits(bits).call("lcm", &values);
    assert_eq!(under(expected.bit_length()).unwrap(), expected);
    assert!(under(expected.bit_length() - 1).is_err());
}

#[test]
fn nesting_is_limited_and_nothing_recurses() {
    let nested = |open: &str, depth| evaluate(open.repeat(depth) + "1" + &")".repeat(depth));
    let check = move || {
        for open in ["(", "abs(", "1*-(", "gcd(1,"] {
            assert_eq!(nested(open, MAX_NESTING).unwrap(), 1);
            let error = nested(open, MAX_NESTING + 1).unwrap_err();
            assert!(matches!(error.kind(), ErrorKind::TooDeep));
        }
        for (link, value) in [("-", 1), ("1^", 1), ("1+", 100_001), ("0 mod 1+", 0)] {
            assert_eq!(evaluate(link.repeat(100_000) + "1").unwrap(), value);
        }
    };
    let small_stack = std::thread::Builder::new().stack_size(1 << 17);
    small_stack.spawn(check).unwrap().join().unwrap();
}

/// Calls with the values that PARI or Python gives.
const CALLS: &str = "abs(-5)=5 binomial(9,4)=126 binomial(9,4,10)=6 bitand(-3,14)=12 \
    bitand(-5,-6)=-6 bitand(-3,-6)=-8 bitlength(-256)=9 bitor(-8,3)=-5 bitxor(-1,15)=-16 \
    congruence(6,9,15)=4 count(100)=25 count(10,20)=4 crt(5,12,11,18)=29 digits(999)=3 \
    digits(255,2)=8 dlog(3,13,17)=4 factorial(6)=720 fib(20)=6765 fib(20,100)=65 gcd(12,18)=6 \
    geosum(2,4,100)=31 inv(5,7)=3 iroot(-28,3)=-3 isprime(561)=0 isprime(2)=1 isqrt(99)=9 \
    kronecker(2,3)=-1 lcm(4,6)=12 mobius(30)=-1 nextprime(7)=11 nth(25)=97 order(2,7)=3 phi(1)=1 \
    phi(36)=12 popcount(255)=8 powmod(3,4,5)=1 prevprime(8)=7 primroot(41)=6 sigma(12)=28 \
    sigma(12,0)=6 sigma(12,2)=210 sigma(12,2,100)=10 sigma(1,9)=1 sign(-9)=-1 sqrtmod(2,7)=3 \
    jacobi(2,15)=1 legendre(3,7)=-1 primorial(13)=30030 rootmod(62,3,63)=5 \
    isprime(randomprime(7,1))=1 bitlength(randomprime(7,1))=7";

#[test]
fn every_function_is_right_within_the_least_limit() {
    for case in CALLS.split(' ') {
        let numbers = case.split(|c: char| !c.is_ascii_digit());
        let lengths = numbers
            .flat_map(str::parse)
            .map(|n: Integer| n.bit_length());
        let least = if case.contains("random") {
            7
        } else {
            lengths.max().unwrap()
        };
        // The period of a system is a value met on the way.
        let max_bits = least + u64::from(case.starts_with("crt"));
        let (call, value) = case.split_once('=').unwrap();
        let found = Evaluator::new().with_max_bits(max_bits).evaluate(call);
        assert_eq!(found.map(|n| n.to_string()), Ok(value.to_owned()), "{case}");
    }
    let names: Vec<_> = super::functions().iter().map(|it| it.name()).collect();
    assert!(names.is_sorted());
    assert!(names.iter().all(|name| CALLS.contains(&format!("{name}("))));
}

#[test]
fn no_function_panics_on_odd_arguments() {
    let evaluator = Evaluator::new().with_max_bits(200);
    let odd = ["-2^70", "-1", "0", "1", "2", "12", "2^70"].map(|text| evaluate(text).unwrap());
    for function in super::functions() {
        for count in 1..=3 {
            for choice in 0..odd.len().pow(count) {
                let pick = |place| odd[choice / odd.len().pow(place) % odd.len()].clone();
                let arguments: Vec<_> = (0..count).map(pick).collect();
                if let Ok(value) = evaluator.call(function.name(), &arguments) {
                    assert!(value.bit_length() <= 200);
                }
            }
        }
    }
}

#[test]
fn a_variable_stands_for_its_latest_value() {
    let evaluator = Evaluator::new()
        .with_variable("phi", 1)
        .with_variable("phi", 10);
    assert_eq!(evaluator.evaluate("phi(phi) - -phi^2").unwrap(), 104);
    let error = evaluator.evaluate("1 + psi").unwrap_err();
    assert_eq!(
        (error.kind(), error.span()),
        (&ErrorKind::UnknownVariable, 4..7)
    );
}

#[test]
fn a_variable_may_be_named_mod() {
    let evaluator = Evaluator::new().with_variable("mod", 7);
    assert_eq!(evaluator.evaluate("(mod) + powmod(2, 3, mod)").unwrap(), 8);
    assert_eq!(evaluator.evaluate("mod + 1/3 mod mod").unwrap(), 5);
}

#[test]
fn a_primorial_is_refused_only_past_the_limit() {
    let mut product = BigInt::one();
    for n in 2..2000u32 {
        if (2..n).all(|d| n % d != 0) {
            product *= n;
        }
        let under = |bits| {
            Evaluator::new()
                .with_max_bits(bits)
                .evaluate(format!("{n}#"))
        };
        assert_eq!(
            under(product.bits()).unwrap().to_string(),
            product.to_string()
        );
        assert!(under(product.bits() - 1).is_err());
    }
}

#[test]
fn the_lower_of_the_limits_that_are_set_applies() {
    let limit = |evaluator: Evaluator| match evaluator.evaluate("2^2^40").unwrap_err().kind() {
        &ErrorKind::TooLarge { max_bits } => max_bits,
        other => panic!("{other}"),
    };
    let (own, plain) = (Evaluator::new().with_max_bits(90), crate::Control::new());
    let under = |bits| plain.clone().with_max_bits(bits);
    assert_eq!(limit(own.clone().with_control(plain.clone())), 90);
    assert_eq!(limit(own.clone().with_control(under(80))), 80);
    assert_eq!(limit(own.with_control(under(99))), 90);
    assert_eq!(
        limit(Evaluator::new().with_control(under(1 << 33))),
        1 << 33
    );
}
