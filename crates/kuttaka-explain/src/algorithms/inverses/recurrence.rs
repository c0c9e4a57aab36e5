//! Every inverse modulo a prime, each from an earlier one.

use super::{Inverse, TOPIC, conclude};
use crate::algorithms::numbers::{require_prime, table_size};
use crate::algorithms::prelude::*;

pub(super) const METHOD: Method = Method {
    name: "recurrence",
    step: "entry|entries",
    idea: "Divide the prime by $a$: $p = q·a + r$, so $q·a ≡ −r (mod p)$. Then \
           $a^[−1] ≡ −q·r^[−1]$, and $r$ is smaller than $a$, so its inverse is already in the \
           table.",
    invariant: "Every number below $a$ has its inverse in the table, and $r ≠ 0$ because $p$ is \
                prime.",
    run: |n, options| recurrence(&n[0], options),
};

/// Explains the inverses of 1 to `p − 1` modulo a prime `p`, in O(p) time and memory.
///
/// # Errors
/// [`Error::Condition`] if `p` is composite.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::inverses::recurrence(&5.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("1\n3\n2\n4"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn recurrence(p: &Integer, options: &Options) -> Result<Trace, Error> {
    modulus(p)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "Every inverse modulo ${}$ by a recurrence", p);
        bound!(
            board,
            p - 1,
            "Exactly {}, with one division and one product for each."
        );
        let needs = "the recurrence needs a prime modulus, so that every remainder has an inverse";
        require_prime(board, p, needs, "euclid")?;
        let p = table_size(board, p, 20)? as u64;
        board.table("rllr", "$a$ & $p = q·a + r$ & $−q·r^[−1]$ & $a^[−1]$");
        let mut table: Vec<Inverse> = Vec::new();
        for a in 1..p {
            board.step(1)?;
            let (q, r) = (p / a, p % a);
            if a == 1 {
                row!(board, "1 & & & 1");
                table.push(Inverse(1));
                continue;
            }
            let earlier = u64::from(table[r as usize - 1].0);
            let inverse = (p - q) * earlier % p;
            row!(
                board,
                "{0} & {1} = {2}·{0} + {3} & −{2}·{4} & {5}",
                a,
                p,
                q,
                r,
                earlier,
                inverse
            );
            table.push(Inverse(inverse as u32));
        }
        conclude(board, p, &table);
        note!(
            board,
            "The modulus must be prime. Modulo 12, the inverse of 5 exists, but the recurrence \
             asks for that of $12 mod 5 = 2$, which does not."
        );
        Ok(())
    })
}
