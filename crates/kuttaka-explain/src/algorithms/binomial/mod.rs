//! Binomial coefficients, a prime at a time.

mod cancel;
mod modular;

use super::factor::{Powers, multiply_out, written};
use super::numbers::MAX_FAST_BITS;
use crate::algorithms::prelude::*;
use crate::error::from_library;

pub(super) const TOPIC: Topic = Topic::new("binomial", "N K", &[METHOD], problem)
    .with_settings(&["mod"])
    .with_fast_path(|n, options| {
        let (n, k) = (&n[0], &n[1]);
        let value = match &options.modulus {
            Some(m) => kuttaka::binomial_mod_with(n, k, &modulus(m)?, &options.control)
                .map_err(from_library),
            None if (n - k).min(k.clone()) * n.bit_length() > MAX_FAST_BITS => {
                return Ok(Outcome::OverBudget);
            }
            None => kuttaka::binomial(n, k).map_err(invalid),
        };
        printed(options, value?)
    });

fn problem(n: &[Integer]) -> String {
    text!("$C({}, {})$", n[0], n[1])
}

const METHOD: Method = Method {
    name: "prime-powers",
    step: "factor",
    idea: "$C(n, k) = n! / (k!·(n − k)!)$, but the factorials are huge, and modulo $m$ one cannot \
           always divide. So take a prime $p$ at a time: count how often it divides each \
           factorial, cancel it, and multiply what is left.",
    invariant: "$p$ divides $n!$ exactly $⌊n / p⌋ + ⌊n / p^2⌋ + …$ times (Legendre's formula).",
    run: |n, options| prime_powers(&n[0], &n[1], options),
};

/// The whole coefficient from Legendre's formula alone, whose steps are primes.
const BY_EXPONENTS: Method = Method {
    step: "prime",
    ..METHOD
};

/// Explains C(n, k) for `n ≥ 0`. If `k` or `n − k` is small, it takes that many products. Otherwise,
/// with [`Options::modulus`] it takes fewer than q products for each prime power q in the modulus;
/// without, a step for each prime up to `n`.
///
/// # Examples
/// ```
/// use kuttaka_explain::{Options, binomial};
///
/// let trace = binomial::prime_powers(&10.into(), &4.into(), &Options::default())?;
/// assert_eq!(trace.result(), Some("210"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn prime_powers(n: &Integer, k: &Integer, options: &Options) -> Result<Trace, Error> {
    require_at_least("N", n, 0)?;
    let m = options.modulus.as_ref().map(modulus).transpose()?;
    let few = cancel::few_factors(n, k, m.as_ref());
    let method = match (few, &m) {
        (None, None) => &BY_EXPONENTS,
        _ => &METHOD,
    };
    record(&TOPIC, method, options, |board| {
        let modulo = || {
            m.as_ref()
                .map_or(String::new(), |m| text!(" modulo ${}$", m.value()))
        };
        title!(board, "$C({}, {})${} by prime powers", n, k, modulo());
        if k.is_negative() || k > n {
            say!(
                board,
                "There is no way to choose ${}$ things out of ${}$.",
                k,
                n
            );
            answer!(board, 0, "$C({}, {}) = 0$", n, k);
            return Ok(());
        }
        let value = match (few, &m) {
            (Some(count), _) => cancel::multiply(board, n, k, count, m.as_ref())?,
            (None, Some(m)) => modular::solve(board, n, k, m)?,
            (None, None) => exact(board, n, k)?,
        };
        match &m {
            Some(m) => modular::conclude(board, n, k, m, &value)?,
            None => conclude(board, n, k, &value),
        }
        Ok(())
    })
}

/// How often `p` divides `n!`, `k!` and `(n − k)!`.
fn legendre(board: &mut Board, n: &Integer, k: &Integer, p: &Integer) -> Working<[Integer; 3]> {
    let mut counts = [Integer::ZERO; 3];
    for (count, mut rest) in counts.iter_mut().zip([n.clone(), k.clone(), n - k]) {
        while rest >= *p {
            board.spend(division_work(&rest, p))?;
            rest /= p;
            *count += &rest;
        }
    }
    Ok(counts)
}

fn exact(board: &mut Board, n: &Integer, k: &Integer) -> Working<Integer> {
    bound!(board, n, "At most {}: one for each prime up to $n$.");
    table!(
        board,
        "rrrrr",
        "$p$ & in ${}!$ & in ${}!$ & in ${}!$ & in $C$",
        n,
        k,
        n - k
    );
    let mut powers = Powers::new();
    for p in kuttaka::primes(..=u64::try_from(n).unwrap_or(u64::MAX)).map(Integer::from) {
        // A share of the final product, which is far longer than any step here.
        board.step(256)?;
        let [whole, chosen, rest] = legendre(board, n, k, &p)?;
        let exponent = &whole - &chosen - &rest;
        row!(
            board,
            "{} & {} & {} & {} & {}",
            p,
            whole,
            chosen,
            rest,
            exponent
        );
        if let Ok(exponent @ 1..) = u64::try_from(exponent) {
            powers.insert(p, exponent);
        }
    }
    say!(board, "The last column gives ${}$.", written(&powers));
    Ok(multiply_out(&powers))
}

fn conclude(board: &mut Board, n: &Integer, k: &Integer, value: &Integer) {
    answer!(board, value, "$C({}, {}) = {}$", n, k, value);
    check!(
        board,
        kuttaka::binomial(n, k).is_ok_and(|fast| fast == *value),
        "The library's own binomial coefficient is the same."
    );
}
