//! The table of named functions.

use super::machine::{Cost, Operation};
use super::operators::{self, non_negative};
use super::size::Size;
use super::{ErrorKind, Function, calls};
use crate::{Integer, Modulus};

fn unit(_: &[Size]) -> Size {
    Size::at_most(0.0)
}

fn word(_: &[Size]) -> Size {
    Size::at_most(64.0).abs()
}

/// In alphabetical order, which the search relies on.
pub(super) static FUNCTIONS: &[Function] = &[
    Function {
        signature: "abs(n)",
        summary: "the absolute value",
        operation: Operation {
            size: |x| x[0].abs(),
            apply: |x, _| Ok(x[0].abs()),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "binomial(n, k[, m])",
        summary: "n choose k, for n >= 0; modulo m",
        operation: Operation {
            size: |x| {
                x.get(2)
                    .map_or_else(|| x[0].binomial(x[1]), |m| m.residue())
            },
            apply: calls::binomial,
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "bitand(a, b)",
        summary: "bitwise and, in two's complement",
        operation: Operation {
            size: Size::bitwise,
            apply: |x, _| Ok(&x[0] & &x[1]),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "bitlength(n)",
        summary: "the number of bits of abs(n); 0 for 0",
        operation: Operation {
            size: |x| x[0].length(),
            apply: |x, _| Ok(x[0].bit_length().into()),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "bitor(a, b)",
        summary: "bitwise or",
        operation: Operation {
            size: Size::bitwise,
            apply: |x, _| Ok(&x[0] | &x[1]),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "bitxor(a, b)",
        summary: "bitwise exclusive or",
        operation: Operation {
            size: Size::bitwise,
            apply: |x, _| Ok(&x[0] ^ &x[1]),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "congruence(b, a, m)",
        summary: "the least x >= 0 with bx = a (mod m)",
        operation: Operation {
            size: |x| x[2].residue(),
            apply: |x, _| {
                let class = crate::solve_congruence(&x[0], &x[1], &Modulus::new(&x[2])?)?;
                Ok(class.residue().clone())
            },
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "count([lo, ]hi)",
        summary: "the number of primes from lo to hi",
        operation: Operation {
            size: word,
            apply: calls::count,
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "crt(r, m...)",
        summary: "the least x >= 0 with x = r (mod m) for each pair",
        operation: Operation {
            size: |x| Size::lcm(x).residue(),
            apply: calls::crt,
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "digits(n[, base])",
        summary: "the number of digits, decimal unless a base is given",
        operation: Operation {
            size: |x| x[0].length(),
            apply: calls::digits,
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "dlog(b, a, m)",
        summary: "the least x >= 0 with b^x = a (mod m)",
        operation: Operation {
            size: |x| x[2].residue(),
            apply: |x, rules| {
                let m = Modulus::new(&x[2])?;
                Ok(crate::discrete_log_with(&x[0], &x[1], &m, &rules.control)?)
            },
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "factorial(n)",
        summary: "the same as n!",
        operation: operators::FACTORIAL,
    },
    Function {
        signature: "fib(n[, m])",
        summary: "the Fibonacci number, for n >= 0; modulo m",
        operation: Operation {
            size: |x| x.get(1).map_or_else(|| x[0].fibonacci(), |m| m.residue()),
            apply: calls::fibonacci,
            cost: Cost::Cubic,
        },
    },
    Function {
        signature: "gcd(a, b...)",
        summary: "the greatest common divisor",
        operation: Operation {
            size: Size::gcd,
            apply: |x, _| Ok(crate::gcd_all(x)),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "geosum(b, n, m)",
        summary: "1 + b + ... + b^n modulo m",
        operation: Operation {
            size: |x| x[2].residue(),
            apply: |x, _| Ok(crate::geosum(&x[0], &x[1], &Modulus::new(&x[2])?)?),
            cost: Cost::Cubic,
        },
    },
    Function {
        signature: "inv(a, m)",
        summary: "the inverse of a modulo m",
        operation: Operation {
            size: |x| x[1].residue(),
            apply: |x, _| Ok(Modulus::new(&x[1])?.inverse(&x[0])?),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "iroot(n, k)",
        summary: "the k-th root, rounded toward 0",
        operation: Operation {
            size: |x| x[0].root(x[1]),
            apply: |x, _| calls::root(&x[0], &x[1]),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "isprime(n)",
        summary: "1 for a prime or probable prime, and otherwise 0",
        operation: Operation {
            size: unit,
            apply: |x, rules| {
                let primality = crate::primality_with(&x[0], &rules.control)?;
                Ok(u8::from(primality.is_prime()).into())
            },
            cost: Cost::Cubic,
        },
    },
    Function {
        signature: "isqrt(n)",
        summary: "the square root, rounded down",
        operation: Operation {
            size: |x| x[0].root(Size::of(&2.into())),
            apply: |x, _| Ok(non_negative(&x[0], "a negative number has no square root")?.isqrt()),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "kronecker(a, n)",
        summary: "the Kronecker symbol",
        operation: Operation {
            size: unit,
            apply: |x, _| Ok(crate::kronecker(&x[0], &x[1]).into()),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "lcm(a, b...)",
        summary: "the least common multiple",
        operation: Operation {
            size: Size::lcm,
            apply: |x, rules| calls::lcm(x, rules.limit),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "mobius(n)",
        summary: "the Moebius function",
        operation: Operation {
            size: unit,
            apply: |x, rules| Ok(crate::mobius_with(&x[0], &rules.control)?.into()),
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "nextprime(n)",
        summary: "the least prime above n",
        operation: Operation {
            size: |x| x[0].nearby_prime(),
            apply: |x, rules| Ok(crate::next_prime_with(&x[0], &rules.control)?),
            cost: Cost::Cubic,
        },
    },
    Function {
        signature: "nth(n)",
        summary: "the nth prime; the first is 2",
        operation: Operation {
            size: word,
            apply: |x, rules| Ok(crate::nth_prime_with(&x[0], &rules.control)?.into()),
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "order(a, m)",
        summary: "the least n >= 1 with a^n = 1 (mod m)",
        operation: Operation {
            size: |x| x[1].residue(),
            apply: |x, rules| {
                let m = Modulus::new(&x[1])?;
                Ok(crate::multiplicative_order_with(&x[0], &m, &rules.control)?)
            },
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "phi(n)",
        summary: "Euler's totient",
        operation: Operation {
            size: |x| x[0].residue(),
            apply: |x, rules| Ok(crate::phi_with(&x[0], &rules.control)?),
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "popcount(n)",
        summary: "the number of one bits, for n >= 0",
        operation: Operation {
            size: |x| x[0].length(),
            apply: |x, _| {
                let endless = ErrorKind::Undefined("a negative number has endless one bits");
                Ok(x[0].count_ones().ok_or(endless)?.into())
            },
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "powmod(b, e, m)",
        summary: "b^e modulo m",
        operation: Operation {
            size: |x| x[2].residue(),
            apply: |x, _| Ok(Modulus::new(&x[2])?.pow(&x[0], &x[1])?),
            cost: Cost::Cubic,
        },
    },
    Function {
        signature: "prevprime(n)",
        summary: "the greatest prime below n",
        operation: Operation {
            size: |x| x[0].nearby_prime(),
            apply: |x, rules| {
                crate::prev_prime_with(&x[0], &rules.control)?
                    .ok_or(ErrorKind::Undefined("there is no prime below 2"))
            },
            cost: Cost::Cubic,
        },
    },
    Function {
        signature: "primroot(m)",
        summary: "the least primitive root modulo m",
        operation: Operation {
            size: |x| x[0].residue(),
            apply: |x, rules| {
                Ok(crate::primitive_root_with(
                    &Modulus::new(&x[0])?,
                    &rules.control,
                )?)
            },
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "randomprime(bits, seed)",
        summary: "a prime of that many bits, chosen by the seed",
        operation: Operation {
            size: |x| x[0].of_length(),
            apply: calls::random_prime,
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "sigma(n[, k[, m]])",
        summary: "the sum of the divisors, or of their kth powers; modulo m",
        operation: Operation {
            size: |x| match x {
                [_, _, m] => m.residue(),
                [n, k] => n.sigma(*k),
                _ => x[0].sigma(Size::of(&Integer::ONE)),
            },
            apply: calls::sigma,
            cost: Cost::Unbounded,
        },
    },
    Function {
        signature: "sign(n)",
        summary: "-1, 0 or 1",
        operation: Operation {
            size: unit,
            apply: |x, _| Ok(x[0].signum().into()),
            cost: Cost::Quasilinear,
        },
    },
    Function {
        signature: "sqrtmod(a, m)",
        summary: "the least square root of a modulo m",
        operation: Operation {
            size: |x| x[1].residue(),
            apply: |x, rules| {
                let m = Modulus::new(&x[1])?;
                Ok(crate::sqrt_mod_with(&x[0], &m, &rules.control)?)
            },
            cost: Cost::Unbounded,
        },
    },
];
