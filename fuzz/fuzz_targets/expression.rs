//! An expression has the value that a plain recursive evaluator on `num-bigint` gives it, and is
//! refused as too large only if that evaluator meets a value past the limit too.

#![no_main]

use std::time::Duration;

use kuttaka::Control;
use kuttaka::expr::{ErrorKind, Evaluator};
use num_bigint::BigInt;
use num_integer::Integer as _;
use num_traits::{One, Signed, ToPrimitive, Zero};

const MAX_BITS: u64 = 200;

libfuzzer_sys::fuzz_target!(|text: &[u8]| {
    // A search such as `count(1e19)` would take hours.
    let control = Control::new().with_timeout(Duration::from_millis(5));
    let evaluator = Evaluator::new().with_max_bits(MAX_BITS);
    let found = evaluator.with_control(control).evaluate(text);
    if let Err(error) = &found {
        assert!(text.get(error.span()).is_some());
        assert!(str::from_utf8(text).map_or(true, |it| it.get(error.span()).is_some()));
        use ErrorKind::{Stopped, Syntax, TooDeep, UnknownFunction};
        if let Syntax(_) | UnknownFunction | TooDeep | Stopped(_) = error.kind() {
            return;
        }
    }
    let mut rest = text.to_vec();
    rest.retain(|byte| !byte.is_ascii_whitespace());
    let mut reference = Reference { rest: &rest };
    match (found, reference.sum()) {
        (Ok(found), Ok(expected)) => {
            assert!(reference.rest.is_empty());
            assert_eq!(found.to_string(), expected.to_string());
        }
        (Ok(found), Err(NoValue::Undefined)) => panic!("{found} is no value of it"),
        (Err(error), Ok(expected)) => assert!(!reference.rest.is_empty(), "{expected}: {error}"),
        (Err(_), Err(_)) | (_, Err(NoValue::NotCovered)) => {}
    }
});

enum NoValue {
    /// Or past the limit.
    Undefined,
    NotCovered,
}

type Value = Result<BigInt, NoValue>;

fn require(condition: bool) -> Result<(), NoValue> {
    condition.then_some(()).ok_or(NoValue::Undefined)
}

fn limited(value: BigInt) -> Value {
    require(value.bits() <= MAX_BITS).map(|()| value)
}

/// An argument past which the value is surely too large.
fn small(value: &BigInt) -> Result<u32, NoValue> {
    let small = value.to_u32().filter(|&it| u64::from(it) <= 2 * MAX_BITS);
    small.ok_or(NoValue::Undefined)
}

fn power(base: BigInt, exponent: BigInt) -> Value {
    if base.abs().is_one() {
        Ok(base.pow(exponent.is_odd().into()))
    } else if base.is_zero() && exponent.is_positive() {
        Ok(base)
    } else {
        limited(base.pow(small(&exponent)?))
    }
}

fn call(name: &[u8], arguments: &[BigInt]) -> Value {
    let (zero, one) = (BigInt::zero(), BigInt::one());
    limited(match (name, arguments) {
        (b"abs", [n]) => n.abs(),
        (b"digits", [n]) => n.abs().to_string().len().into(),
        (b"fib", [n]) => {
            (0..small(n)?)
                .fold((zero, one), |(a, b), _| (b.clone(), a + b))
                .0
        }
        (b"gcd", [_, _, ..]) => arguments.iter().fold(zero, |all, it| all.gcd(it)),
        (b"lcm", [_, _, ..]) => arguments.iter().fold(one, |all, it| all.lcm(it)),
        (b"isqrt", [n]) => require(!n.is_negative()).map(|()| n.sqrt())?,
        (b"binomial", [n, k]) if !n.is_negative() && (k.is_negative() || k > n) => zero,
        (b"binomial", [n, k]) => {
            require(!n.is_negative())?;
            (0..small(k.min(&(n - k)))?).try_fold(one, |all, i| limited(all * (n - i) / (i + 1)))?
        }
        (b"powmod", [b, e, m]) if m.is_positive() && !e.is_negative() => b.modpow(e, m),
        _ => return Err(NoValue::NotCovered),
    })
}

/// Reads text without white space. It is lenient, since the syntax has been checked.
struct Reference<'a> {
    rest: &'a [u8],
}

impl<'a> Reference<'a> {
    fn take(&mut self, symbol: &str) -> bool {
        let after = self.rest.strip_prefix(symbol.as_bytes());
        after.map(|after| self.rest = after).is_some()
    }

    fn take_while(&mut self, is_wanted: impl Fn(char) -> bool) -> &'a [u8] {
        let length = self.rest.iter().take_while(|&&it| is_wanted(it.into()));
        self.rest.split_off(..length.count()).unwrap()
    }

    fn sum(&mut self) -> Value {
        let mut value = self.product()?;
        while let [b'+' | b'-', ..] = self.rest {
            let is_negative = self.rest.split_off_first() == Some(&b'-');
            let term = self.product()?;
            value = limited(value + if is_negative { -term } else { term })?;
        }
        Ok(value)
    }

    fn product(&mut self) -> Value {
        let mut value = self.signed()?;
        while let &[operator @ (b'*' | b'/' | b'%'), ..] = self.rest {
            self.rest = &self.rest[1..];
            let right = self.signed()?;
            require(operator == b'*' || !right.is_zero())?;
            value = limited(match operator {
                b'*' => value * right,
                b'/' => value.div_floor(&right),
                _ => value.mod_floor(&right),
            })?;
        }
        Ok(value)
    }

    fn signed(&mut self) -> Value {
        if self.take("-") {
            return Ok(-self.signed()?);
        }
        if self.take("+") {
            return self.signed();
        }
        let mut value = self.atom()?;
        while self.take("!") {
            value = limited((1..=small(&value)?).product())?;
        }
        if self.take("^") || self.take("**") {
            value = power(value, self.signed()?)?;
        }
        Ok(value)
    }

    fn atom(&mut self) -> Value {
        if self.rest.first().is_some_and(u8::is_ascii_digit) {
            return self.number();
        }
        let name = self.take_while(|it| it.is_ascii_alphanumeric() || it == '_');
        require(self.take("("))?;
        let mut arguments = vec![self.sum()?];
        while self.take(",") {
            arguments.push(self.sum()?);
        }
        require(self.take(")"))?;
        match (name, &arguments[..]) {
            (b"", [value]) => Ok(value.clone()),
            _ => call(name, &arguments),
        }
    }

    fn number(&mut self) -> Value {
        let radix = match self.rest {
            [b'0', b'x' | b'X', ..] => 16,
            [b'0', b'o' | b'O', ..] => 8,
            [b'0', b'b' | b'B', ..] => 2,
            _ => 10,
        };
        if radix != 10 {
            self.rest = &self.rest[2..];
        }
        let value = self.digits(radix)?;
        if !(self.take("e+") || self.take("e") || self.take("E")) {
            return Ok(value);
        }
        if value.is_zero() {
            return Err(NoValue::NotCovered);
        }
        limited(value * power(10.into(), self.digits(10)?)?)
    }

    fn digits(&mut self, radix: u32) -> Value {
        let digits = self.take_while(|it| it.is_digit(radix) || it == '_');
        limited(BigInt::parse_bytes(digits, radix).ok_or(NoValue::Undefined)?)
    }
}
