//! The table of named functions.

use super::ErrorKind;
use super::machine::Operation;
use super::operators::non_negative;
use super::size::{Limit, Size};
use crate::{Integer, Modulus};

/// A function that expressions can call.
#[derive(Debug)]
pub struct Function {
    name: &'static str,
    /// The commas give the number of arguments, and a final `...` allows more.
    signature: &'static str,
    summary: &'static str,
    pub(super) operation: Operation,
}

static FUNCTIONS: [Function; 13] = [
    Function {
        name: "abs",
        signature: "abs(n)",
        summary: "the absolute value",
        operation: Operation {
            size: |x| x[0].abs(),
            apply: |x, _| Ok(x[0].abs()),
            slow: false,
        },
    },
    Function {
        name: "binomial",
        signature: "binomial(n, k)",
        summary: "n choose k, for n >= 0",
        operation: Operation {
            size: |x| x[0].binomial(x[1]),
            apply: |x, limit| binomial(&x[0], &x[1], limit),
            slow: false,
        },
    },
    Function {
        name: "digits",
        signature: "digits(n)",
        summary: "the number of decimal digits",
        operation: Operation {
            size: |x| Size::at_most((x[0].high + 1.0).log2()).abs(),
            apply: |x, _| Ok(x[0].digit_count(10).into()),
            slow: false,
        },
    },
    Function {
        name: "fib",
        signature: "fib(n)",
        summary: "the Fibonacci number, for n >= 0",
        operation: Operation {
            size: |x| x[0].fibonacci(),
            apply: |x, limit| {
                let n = non_negative(&x[0], "the index of a Fibonacci number must be at least 0")?;
                Ok(crate::fibonacci(limit.word(n)?))
            },
            slow: false,
        },
    },
    Function {
        name: "gcd",
        signature: "gcd(a, b...)",
        summary: "the greatest common divisor",
        operation: Operation {
            size: Size::gcd,
            apply: |x, _| Ok(crate::gcd_all(x)),
            slow: false,
        },
    },
    Function {
        name: "inv",
        signature: "inv(a, m)",
        summary: "the inverse of a modulo m",
        operation: Operation {
            size: |x| Size::at_most(x[1].high).abs(),
            apply: |x, _| Ok(Modulus::new(&x[1])?.inverse(&x[0])?),
            slow: false,
        },
    },
    Function {
        name: "iroot",
        signature: "iroot(n, k)",
        summary: "the k-th root, rounded toward 0",
        operation: Operation {
            size: |x| x[0].root(x[1]),
            apply: |x, _| root(&x[0], &x[1]),
            slow: false,
        },
    },
    Function {
        name: "isqrt",
        signature: "isqrt(n)",
        summary: "the square root, rounded down",
        operation: Operation {
            size: |x| x[0].root(Size::of(&2.into())),
            apply: |x, _| Ok(non_negative(&x[0], "a negative number has no square root")?.isqrt()),
            slow: false,
        },
    },
    Function {
        name: "kronecker",
        signature: "kronecker(a, n)",
        summary: "the Kronecker symbol",
        operation: Operation {
            size: |_| Size::at_most(0.0),
            apply: |x, _| Ok(crate::kronecker(&x[0], &x[1]).into()),
            slow: false,
        },
    },
    Function {
        name: "lcm",
        signature: "lcm(a, b...)",
        summary: "the least common multiple",
        operation: Operation {
            size: Size::lcm,
            apply: lcm,
            slow: false,
        },
    },
    Function {
        name: "nextprime",
        signature: "nextprime(n)",
        summary: "the least prime above n",
        operation: Operation {
            size: |x| x[0].nearby_prime(),
            apply: |x, _| Ok(crate::next_prime(&x[0])),
            slow: true,
        },
    },
    Function {
        name: "powmod",
        signature: "powmod(b, e, m)",
        summary: "b^e modulo m",
        operation: Operation {
            size: |x| Size::at_most(x[2].high).abs(),
            apply: |x, _| Ok(Modulus::new(&x[2])?.pow(&x[0], &x[1])?),
            slow: true,
        },
    },
    Function {
        name: "prevprime",
        signature: "prevprime(n)",
        summary: "the greatest prime below n",
        operation: Operation {
            size: |x| x[0].nearby_prime(),
            apply: |x, _| {
                crate::prev_prime(&x[0]).ok_or(ErrorKind::Undefined("there is no prime below 2"))
            },
            slow: true,
        },
    },
];

/// Every function, in alphabetical order. Constant time.
///
/// # Examples
/// ```
/// assert!(kuttaka::expr::functions().iter().any(|function| function.name() == "gcd"));
/// ```
#[must_use]
pub fn functions() -> &'static [Function] {
    &FUNCTIONS
}

pub(super) fn find(name: &[u8]) -> Result<&'static Function, ErrorKind> {
    let found = FUNCTIONS
        .iter()
        .find(|function| function.name.as_bytes() == name);
    found.ok_or(ErrorKind::UnknownFunction)
}

impl Function {
    /// The name that calls it. Constant time.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::expr::functions()[0].name(), "abs");
    /// ```
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name with its parameters. Constant time.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::expr::functions()[0].signature(), "abs(n)");
    /// ```
    #[must_use]
    pub fn signature(&self) -> &'static str {
        self.signature
    }

    /// What it gives, in a few words. Constant time.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::expr::functions()[0].summary(), "the absolute value");
    /// ```
    #[must_use]
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    pub(super) fn check_argument_count(&self, found: usize) -> Result<(), ErrorKind> {
        let signature = self.signature;
        let named = 1 + signature.bytes().filter(|&byte| byte == b',').count();
        if found == named || (found > named && signature.ends_with("...)")) {
            Ok(())
        } else {
            Err(ErrorKind::ArgumentCount { signature, found })
        }
    }
}

fn binomial(n: &Integer, k: &Integer, limit: Limit) -> Result<Integer, ErrorKind> {
    non_negative(n, "binomial(n, k) needs n >= 0")?;
    if k.is_negative() || k > n {
        return Ok(Integer::ZERO);
    }
    let k = (n - k).min(k.clone());
    limit.check_size(Size::of(n).binomial(Size::of(&k)))?;
    crate::binomial(n, &k).map_err(|_| limit.exceeded())
}

fn lcm(values: &[Integer], limit: Limit) -> Result<Integer, ErrorKind> {
    if values.iter().any(Integer::is_zero) {
        return Ok(Integer::ZERO);
    }
    lcm_by_halves(values, limit)
}

/// The lcm of each half divides that of the whole, so a half past the limit settles the matter.
fn lcm_by_halves(values: &[Integer], limit: Limit) -> Result<Integer, ErrorKind> {
    if values.len() == 1 || limit.admits_product(values) {
        return Ok(crate::lcm_all(values));
    }
    let (lower, upper) = values.split_at(values.len() / 2);
    let (left, right) = (lcm_by_halves(lower, limit)?, lcm_by_halves(upper, limit)?);
    let missing = &right / crate::gcd(&left, &right);
    limit.check_size(Size::of(&left).product(Size::of(&missing)))?;
    Ok(left * missing)
}

fn root(n: &Integer, degree: &Integer) -> Result<Integer, ErrorKind> {
    if !degree.is_positive() {
        return Err(ErrorKind::Undefined(
            "the degree of a root must be at least 1",
        ));
    }
    if degree.is_even() {
        non_negative(n, "a negative number has no even root")?;
    }
    Ok(match u64::try_from(degree) {
        Ok(degree) => n.iroot(degree),
        // |n| is below 2^degree.
        Err(_) => n.signum().into(),
    })
}
