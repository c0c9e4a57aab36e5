//! The sum of the divisors.

use super::factor::trial::{divide_out, state_bound};
use super::factor::{Powers, written};
use super::geosum::series;
use crate::algorithms::prelude::*;
use crate::error::from_library;

pub(super) const TOPIC: Topic = Topic::new("sigma", "N", &[METHOD], problem)
    .with_settings(&["mod", "power"])
    .with_fast_path(|n, options| {
        let k = options.power.clone().unwrap_or(Integer::ONE);
        if options.modulus.is_none() && &k * floor_log2(&n[0]) > super::numbers::MAX_FAST_BITS {
            return Ok(Outcome::OverBudget);
        }
        printed(options, library_sum(&n[0], &k, options)?)
    });

fn problem(n: &[Integer]) -> String {
    text!("the sum over the divisors of ${}$", n[0])
}

fn library_sum(n: &Integer, k: &Integer, options: &Options) -> Result<Integer, Error> {
    let sum = match &options.modulus {
        Some(m) => kuttaka::sigma_mod_with(n, k, &modulus(m)?, &options.control),
        None => kuttaka::sigma_with(n, k, &options.control),
    };
    sum.map_err(from_library)
}

const METHOD: Method = Method {
    name: "factorization",
    step: "trial division",
    idea: "A divisor of $n$ picks one power of each prime in $n$. So multiplying out the sums \
           $1 + p + … + p^e$, one for each prime power $p^e$ in $n$, gives every divisor exactly \
           once.",
    invariant: "$σ(a·b) = σ(a)·σ(b)$ when $a$ and $b$ are coprime.",
    run: |n, options| factorization(&n[0], options),
};

/// The most divisors that the check adds up one by one.
const CHECKED_DIVISORS: u64 = 1000;

/// Explains the sum of the divisors of `n ≥ 1`, in O(√n) trial divisions. It heeds
/// [`Options::power`] and [`Options::modulus`].
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::sigma::factorization(&28.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("56"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn factorization(n: &Integer, options: &Options) -> Result<Trace, Error> {
    let k = options.power.clone().unwrap_or(Integer::ONE);
    require_at_least("N", n, 1)?;
    require_at_least("the power", &k, 0)?;
    let m = options.modulus.as_ref().map(modulus).transpose()?;
    let reduced = |value: Integer| m.as_ref().map_or(value.clone(), |m| m.reduce(&value));
    let sigma = |of: String| {
        if k.is_one() {
            text!("σ({})", of)
        } else {
            text!("σ({}, {})", of, k)
        }
    };
    let name = || sigma(text!("{}", n));
    let relation = if m.is_some() { '≡' } else { '=' };
    let equals = |value: &Integer| match &m {
        Some(m) => text!("≡ {} (mod {})", value, m.value()),
        None => text!("= {}", value),
    };
    record(&TOPIC, &METHOD, options, |board| {
        title!(
            board,
            "${}$, the sum over the divisors, by factorisation",
            name()
        );
        state_bound(board, std::slice::from_ref(n));
        let powers = divide_out(board, n)?;
        say!(board, "So ${} = {}$.", n, written(&powers));
        if !k.is_one() {
            say!(
                board,
                "Each divisor is raised to the power ${0}$, so $p^[{0}]$ takes the place of $p$.",
                k
            );
            forecast!(
                board,
                "The powers of the divisors have up to {}.",
                counted(&k * n.bit_length(), "bit")
            );
        }
        board.equations("rll");
        let (mut total, mut sums) = (reduced(Integer::ONE), Vec::new());
        for (p, &e) in &powers {
            let (q, mut sum) = (raise(board, p, &k, m.as_ref())?, Integer::ONE);
            for _ in 0..e {
                board.spend(3 * product_work(&sum, &q))?;
                sum = reduced(sum * &q + 1u8);
            }

            row!(
                board,
                "{} & {} {} & {}",
                sigma(written(&Powers::from([(p.clone(), e)]))),
                relation,
                series(&q, &e.into()),
                equals(&sum)
            );
            board.spend(product_work(&total, &sum))?;
            total = reduced(total * &sum);
            sums.push(sum);
        }
        if sums.len() > 1 {
            row!(
                board,
                "{} & {} {} & {}",
                name(),
                relation,
                join(&sums, "·"),
                equals(&total)
            );
        }
        answer!(board, total, "${} {}$", name(), equals(&total));
        if let Some(divisors) = board.trace().and_then(|_| few_divisors(&powers, &k)) {
            let raised = |d: &Integer| d.pow(k.limbs().first().copied().unwrap_or(0));
            check!(
                board,
                reduced(divisors.iter().map(raised).sum()) == total,
                "Divisor by divisor, ${} {}$.",
                join(divisors.iter().map(raised), " + "),
                equals(&total)
            );
        } else {
            check!(
                board,
                library_sum(n, &k, options)? == total,
                "The library's own method gives the same."
            );
        }
        if m.is_some() {
            note!(
                board,
                "The formula $(p^[e + 1] − 1) / (p − 1)$ fails when $p − 1$ shares a factor with \
                 the modulus. Adding the terms never divides."
            );
        }
        Ok(())
    })
}

/// `p^k`, reduced if there is a modulus. The budget is charged before the power is formed.
fn raise(board: &mut Board, p: &Integer, k: &Integer, m: Option<&Modulus>) -> Working<Integer> {
    if let Some(m) = m.filter(|_| !k.is_one()) {
        board.spend(modular_product_work(m.value()).saturating_mul(k.bit_length()))?;
        return Ok(m.pow(p, k).map_err(invalid)?);
    }
    let k = u64::try_from(k).unwrap_or(u64::MAX);
    let limbs = k.saturating_mul(p.bit_length()) / 64;
    board.spend(limbs.saturating_mul(4 * limbs.isqrt()))?;
    Ok(p.pow(k))
}

/// The divisors in order, if they and their `k`th powers are few and small enough to add up.
fn few_divisors(powers: &Powers, k: &Integer) -> Option<Vec<Integer>> {
    let mut divisors = vec![Integer::ONE];
    for (p, &e) in powers {
        if divisors.len() as u64 * (e + 1) > CHECKED_DIVISORS || *k > 100 {
            return None;
        }
        divisors = (0..=e)
            .flat_map(|i| divisors.iter().map(move |d| d * p.pow(i)))
            .collect();
    }
    divisors.sort();
    Some(divisors)
}
