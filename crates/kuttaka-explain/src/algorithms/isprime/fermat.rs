//! Fermat's test, and the numbers that fool it.

use kuttaka::Primality;

use super::{Finding, TOPIC, conclude, confirm, primality, write_title};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "fermat",
    step: "base",
    idea: "If $n$ is prime, then $a^[n − 1] ≡ 1 (mod n)$ for every $a$ coprime to $n$. A base that \
           breaks this proves $n$ composite, without finding a factor.",
    invariant: "A prime passes every base. The converse is false, so passing proves nothing.",
    run: |n, options| fermat(&n[0], options),
};

const BASES: usize = 5;

/// Explains Fermat's test of `n`, with up to five modular powers.
///
/// Passing proves nothing, so the library's test then has the last word. The result is therefore
/// right even for 561, and the conclusion says that Fermat's test was fooled.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::isprime::fermat(&561.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("561: composite"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn fermat(n: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        write_title(board, n, "Fermat's test");
        bound!(
            board,
            BASES,
            "At most {}, and each base takes at most {} modular products.",
            2 * floor_log2(n)
        );
        // The second opinion is the library's, so only a witness can be checked against it.
        conclude(board, n, |board| {
            let m = modulus(n)?;
            say!(
                board,
                "The bases are the first primes that do not divide $n$. A base that did would be \
                 a piece of luck that a hard $n$ does not offer."
            );
            table!(board, "rrw", "$a$ & $a^[{}] mod {}$", n - 1, n);
            for a in kuttaka::primes(..)
                .filter(|&a| n.rem_euclid_u64(a) != 0)
                .take(BASES)
            {
                board.step(product_work(n, n).saturating_mul(n.bit_length()))?;
                let power = m.pow(&a.into(), &(n - 1)).map_err(invalid)?;
                row!(
                    board,
                    "{} & {} & {}",
                    a,
                    power,
                    if power.is_one() {
                        "passes"
                    } else {
                        "a witness"
                    }
                );
                if !power.is_one() {
                    confirm(board, n, Primality::Composite)?;
                    return Ok((
                        Primality::Composite,
                        "composite, because a prime would have given 1",
                    ));
                }
            }
            second_opinion(board, n)
        })
    })
}

fn second_opinion(board: &mut Board, n: &Integer) -> Working<Finding> {
    say!(
        board,
        "Every base passes, so Fermat's test calls ${}$ a probable prime.",
        n
    );
    let verdict = primality(board, n)?;
    if verdict.is_prime() {
        note!(
            board,
            "The composite $561 = 3·11·17$ passes every base coprime to it too. No composite \
             does that in the Miller-Rabin test."
        );
        return Ok((
            verdict,
            match verdict {
                Primality::Prime => {
                    "prime, as a stronger test shows. Fermat's test can only suggest it"
                }
                _ => "a probable prime, by a stronger test too",
            },
        ));
    }
    caveat!(
        board,
        "Every base passes, so the test is fooled. A stronger test gave its answer."
    );
    if let Ok(word) = u64::try_from(n)
        && board.trace().is_some()
    {
        let factors = kuttaka::factor_u64(word);
        let factors = factors.as_slice();
        let primes = || {
            factors
                .iter()
                .flat_map(|&(p, e)| std::iter::repeat_n(p, e as usize))
        };
        check!(
            board,
            primes().product::<u64>() == word,
            "${} = {}$",
            n,
            join(primes(), "·")
        );
        if factors
            .iter()
            .all(|&(p, e)| e == 1 && (word - 1).is_multiple_of(p - 1))
        {
            note!(
                board,
                "${}$ is a Carmichael number: $p − 1$ divides $n − 1$ for each of its primes, so \
                 every base coprime to it passes. No composite does that in the \
                 Miller-Rabin test.",
                n
            );
        }
    }
    Ok((
        verdict,
        "composite, as a stronger test shows: Fermat's test is fooled",
    ))
}
