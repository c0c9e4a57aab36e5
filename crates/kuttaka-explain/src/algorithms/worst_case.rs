//! The pairs on which Euclid's algorithm is slowest.

use super::gcd::remainder::{self, euclid};
use super::numbers::Listed;
use crate::algorithms::prelude::*;
use crate::figure::{HeatMap, Moment};

pub(super) const TOPIC: Topic = Topic::new("worst-case", "N", &[METHOD], problem);

fn problem(n: &[Integer]) -> String {
    text!("Euclid's worst case up to ${}$", n[0])
}

const METHOD: Method = Method {
    name: "lame",
    step: "division",
    idea: "Build Euclid's algorithm backwards from $(2, 1)$, with every quotient as small as it \
           can be, which is 1. Each number is then the sum of the two before it: the Fibonacci \
           numbers.",
    invariant: "A pair $a > b$ that takes $n$ divisions has $a ≥ F(n + 2)$ and $b ≥ F(n + 1)$, and \
                those two take exactly $n$.",
    run: |n, options| lame(&n[0], options),
};

/// Explains the least pair `a > b` up to `limit ≥ 2` on which Euclid's algorithm takes the most
/// divisions, in O(log limit) steps.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::worst_case::lame(&99.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("89 55"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn lame(limit: &Integer, options: &Options) -> Result<Trace, Error> {
    require_at_least("N", limit, 2)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(
            board,
            "The worst case of Euclid's algorithm up to ${}$",
            limit
        );
        bound!(
            board,
            remainder::lame(limit) - 1,
            "At most {}: the largest $n$ with $F(n + 2) ≤ N$. Fibonacci numbers gain a digit in \
             about 4.785 steps, so no pair takes more than 5 divisions for each digit of its \
             smaller number."
        );
        let (mut a, mut b, mut n) = (Integer::from(2), Integer::ONE, 1u64);
        while &a + &b <= *limit {
            board.spend(2 * linear_work(&a))?;
            (a, b, n) = (&a + b, a, n + 1);
        }
        say!(
            board,
            "The last two Fibonacci numbers up to ${}$ are $F({}) = {}$ and $F({}) = {}$.",
            limit,
            n + 2,
            a,
            n + 1,
            b
        );
        euclid(board, &a, &b)?;
        answer!(
            board,
            Listed([&a, &b], " "),
            "$({}, {})$ takes {}, and no pair up to ${}$ takes more.",
            a,
            b,
            counted(n, "division"),
            limit
        );
        check!(
            board,
            kuttaka::fibonacci(n + 3) > *limit && board.moment() == n,
            "One more division would need $a ≥ F({}) = {} > {}$.",
            n + 3,
            &a + &b,
            limit
        );
        figure!(board, heat_map(limit, fibonacci_marks(n)));
        Ok(())
    })
}

/// The pairs that the map can hold, each at the line of the `n` that divides it.
fn fibonacci_marks(n: u64) -> Vec<(u32, u32, Moment)> {
    let pairs = std::iter::successors(Some((2, 1)), |&(a, b)| Some((a + b, a)));
    let pairs = pairs.take_while(|&(a, _)| a <= HeatMap::MAX_SIZE);
    pairs
        .zip((1..=n).rev())
        .map(|((a, b), moment)| (a, b, moment))
        .collect()
}

/// The divisions for every pair up to `limit`, or up to the largest size that is drawn.
pub(super) fn heat_map(limit: &Integer, marks: Vec<(u32, u32, Moment)>) -> Figure {
    let size = u32::try_from(limit)
        .unwrap_or(u32::MAX)
        .min(HeatMap::MAX_SIZE);
    let count = |a: u32, b: u32| {
        let pairs = std::iter::successors(Some((a.max(b), a.min(b))), |&(a, b)| {
            (a % b > 0).then(|| (b, a % b))
        });
        pairs.count() as u8
    };
    let divisions = (1..=size)
        .flat_map(|b| (1..=size).map(move |a| count(a, b)))
        .collect();
    Figure::HeatMap(HeatMap {
        size,
        divisions,
        marks,
    })
}
