//! The Miller-Rabin test.

use kuttaka::Primality;

use super::{TOPIC, composite_by_divisor, solve, write_title};
use crate::algorithms::numbers::random_below;
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "miller-rabin",
    step: "base",
    idea: "Write $n − 1 = 2^s·d$ with $d$ odd, and reach $a^[n − 1]$ from $a^d$ by squaring $s$ \
           times. Modulo a prime the end is 1, and 1 has no square roots but $±1$. So the chain \
           must start at 1 or pass through $−1$.",
    invariant: "A prime passes every base, and an odd composite passes at most a quarter of them.",
    run: |n, options| miller_rabin(&n[0], options),
};

/// The least composite that passes the first so many primes, as bases.
const LEAST_PSEUDOPRIMES: [(u64, usize); 8] = [
    (2047, 1),
    (1_373_653, 2),
    (25_326_001, 3),
    (3_215_031_751, 4),
    (2_152_302_898_747, 5),
    (3_474_749_660_383, 6),
    (341_550_071_728_321, 7),
    (3_825_123_056_546_413_051, 9),
];
/// These settle every number below 2^64.
const WORD_BASES: [u8; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
const RANDOM_BASES: usize = 20;

/// Explains the Miller-Rabin test of `n`. Below 2^64 it is a proof, with up to 12 modular powers.
/// Above, it takes 20 bases drawn with the seed of [`Options::control`].
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::isprime::miller_rabin(&561.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("561: composite"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn miller_rabin(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, n, "The Miller-Rabin test");
        solve(board, n, |board| {
            let count = base_count(n);
            bound!(
                board,
                count,
                "At most {}, and each base takes at most {} modular products: polynomial in the \
                 length of $n$.",
                2 * floor_log2(n)
            );
            if n.is_even() {
                say!(
                    board,
                    "The test is for odd numbers, and the only even prime is 2."
                );
                return Ok(if *n == 2 {
                    (Primality::Prime, "prime")
                } else {
                    composite_by_divisor(board, n, &2.into())
                });
            }
            let s = (n - 1u8).trailing_zeros().unwrap_or(0);
            let d = n >> s;
            say!(board, "Here $n − 1 = {} = 2^{}·{}$.", n - 1, s, d);
            board.table("rrrw", "$a$ & $k$ & $a^k mod n$");
            let mut random = fastrand::Rng::with_seed(options.control.seed());
            let is_word = n.bit_length() <= 64;
            let base = |index: usize| match is_word {
                true => WORD_BASES[index].into(),
                false => random_below(&mut random, &(n - 3)) + 2,
            };
            for a in (0..count).map(base) {
                board.step(product_work(n, n).saturating_mul(n.bit_length()))?;
                if !passes(board, n, &a, &d, s)? {
                    return Ok((
                        Primality::Composite,
                        "composite, because the last base is a witness",
                    ));
                }
            }
            Ok(match is_word {
                true => (
                    Primality::Prime,
                    "prime: a search has shown that no composite this small passes these bases",
                ),
                false => (
                    Primality::ProbablePrime,
                    "a probable prime: a composite passes 20 random bases with probability at \
                     most $4^[−20]$",
                ),
            })
        })
    })
}

fn base_count(n: &Integer) -> usize {
    match LEAST_PSEUDOPRIMES.iter().find(|(least, _)| n < least) {
        Some(&(_, count)) => count,
        None if n.bit_length() <= 64 => WORD_BASES.len(),
        None => RANDOM_BASES,
    }
}

fn passes(board: &mut Board, n: &Integer, a: &Integer, d: &Integer, s: u64) -> Working<bool> {
    let minus_one = n - 1u8;
    let mut x = modulus(n)?.pow(a, d).map_err(invalid)?;
    let remark = |x: &Integer| {
        if *x == minus_one {
            "this is $−1$: passes"
        } else {
            ""
        }
    };
    row!(
        board,
        "{} & {} & {} & {}",
        a,
        d,
        x,
        if x.is_one() {
            "starts at 1: passes"
        } else {
            remark(&x)
        }
    );
    for i in 1..=s {
        if x.is_one() || x == minus_one {
            return Ok(true);
        }
        board.spend(modular_product_work(n))?;
        let square = x.square() % n;
        if square.is_one() {
            row!(
                board,
                "& {} & 1 & 1 without $−1$ before it: a witness",
                d << i
            );
            let factor = || kuttaka::gcd(&(&x - 1u8), n);
            note!(
                board,
                "${0}$ is a square root of 1 other than $±1$, and it gives away a factor: \
                 $gcd({0} − 1, {1}) = {2}$. Fermat's test sees only the final 1.",
                x,
                n,
                factor()
            );
            check!(
                board,
                factor() > 1 && factor() < *n,
                "${} = {}·{}$",
                n,
                factor(),
                n / factor()
            );
            return Ok(false);
        }
        row!(
            board,
            "& {} & {} & {}",
            d << i,
            square,
            if i == s {
                "does not end at 1: a witness"
            } else {
                remark(&square)
            }
        );
        x = square;
    }
    Ok(false)
}
