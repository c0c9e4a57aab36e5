//! The average number of divisions in Euclid's algorithm.

use std::f64::consts::{LN_2, PI};

use super::gcd::remainder::lame;
use super::numbers::{ln, random_below};
use super::worst_case::heat_map;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic = Topic::new("average", "N", &[METHOD], problem);

fn problem(n: &[Integer]) -> String {
    text!("Euclid's average case up to ${}$", n[0])
}

const METHOD: Method = Method {
    name: "remainder",
    step: "division",
    idea: "Run Euclid's algorithm on pairs of numbers from 1 to $n$, the larger first, and take \
           the mean of the divisions. Heilbronn and Dixon showed that it grows as \
           $(12 ln 2 / π^2)·ln n ≈ 0.843·ln n$.",
    invariant: "The mean less $0.843·ln n$ settles to a constant as $n$ grows.",
    run: |n, options| remainder(&n[0], options),
};

const SLOPE: f64 = 12.0 * LN_2 / (PI * PI);

/// Up to here every pair is run.
const EXACT_LIMIT: u64 = 1000;

/// Measures the mean number of divisions over the pairs from 1 to `limit ≥ 1`, to four decimals.
/// It is exact up to 1000, in O(limit² log limit) divisions. Above that it comes from at most
/// 10,000 pairs, drawn with the seed of [`Options::control`].
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::average::remainder(&3.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("1.2222"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn remainder(limit: &Integer, options: &Options) -> Result<Trace, Error> {
    require_at_least("N", limit, 1)?;
    record(&TOPIC, &METHOD, options, |board| {
        title!(
            board,
            "The average case of Euclid's algorithm up to $N = {}$",
            limit
        );
        forecast!(
            board,
            "One pair of this size takes about {:.0} divisions.",
            SLOPE * ln(limit)
        );
        board.table(
            "rrwrrr",
            "$n$ & pairs & taken & mean & $0.843·ln n$ & difference",
        );
        let mut random = fastrand::Rng::with_seed(options.control.seed());
        let (mut exponent, mut most) = (1u64, 0);
        let tally = loop {
            let n = Integer::from(10).pow(exponent).min(limit.clone());
            let tally = measure(board, &n, &mut random)?;
            let (mean, predicted) = (tally.mean(), SLOPE * ln(&n));
            let size = || match (n.bit_length(), n == *limit) {
                (..=20, _) => text!("{}", n),
                (_, true) => "N".to_owned(),
                (_, false) => text!("10^{}", exponent),
            };
            let taken = if n <= EXACT_LIMIT { "all" } else { "at random" };
            row!(
                board,
                "{} & {} & {} & {:.4} & {:.4} & {:.4}",
                size(),
                tally.pairs,
                taken,
                mean,
                predicted,
                mean - predicted
            );
            most += tally.pairs * lame(&n);
            if n == *limit {
                break tally;
            }
            exponent *= 2;
        };

        let mean = tally.mean();
        if *limit <= EXACT_LIMIT {
            answer!(
                board,
                format_args!("{mean:.4}"),
                "The mean is ${} / {} ≈ {:.4}$ divisions.",
                tally.divisions,
                tally.pairs,
                mean
            );
        } else {
            answer!(
                board,
                format_args!("{mean:.4}"),
                "The mean is about ${:.4}$ divisions, with a standard error of ${:.4}$.",
                mean,
                tally.standard_error()
            );
        }
        check!(
            board,
            tally.slowest <= lame(limit),
            "The slowest pair took {}, and Lamé's theorem allows {}.",
            counted(tally.slowest, "division"),
            lame(limit)
        );
        bound!(
            board,
            most,
            "At most {}: Lamé's bound for every pair in the table."
        );
        note!(
            board,
            "Where all pairs are taken, a pair and its mirror image are run once and counted twice."
        );
        figure!(board, heat_map(limit, Vec::new()));
        Ok(())
    })
}

#[derive(Default)]
struct Tally {
    pairs: u64,
    divisions: u64,
    squares: f64,
    slowest: u64,
}

fn measure(board: &mut Board, n: &Integer, random: &mut fastrand::Rng) -> Working<Tally> {
    let mut tally = Tally::default();
    if let Ok(n @ ..=EXACT_LIMIT) = u64::try_from(n) {
        // A pair of unequal numbers stands for itself and its mirror image.
        for (a, b) in (1..=n).flat_map(|a| (1..=a).map(move |b| (a, b))) {
            tally.run(board, a.into(), b.into(), if a == b { 1 } else { 2 })?;
        }
    } else {
        // Fewer pairs as they grow, so that each row costs about the same.
        let pairs = (1 << 20) / n.bit_length().saturating_mul(1 + linear_work(n) / 16);
        for _ in 0..pairs.clamp(10, 10_000) {
            let (a, b) = (random_below(random, n) + 1u8, random_below(random, n) + 1u8);
            let (a, b) = if a < b { (b, a) } else { (a, b) };
            tally.run(board, a, b, 1)?;
        }
    }
    Ok(tally)
}

impl Tally {
    fn run(&mut self, board: &mut Board, mut a: Integer, mut b: Integer, weight: u64) -> Working {
        let mut count = 0;
        while !b.is_zero() {
            board.step(division_work(&a, &b))?;
            let r = a % &b;
            (a, b, count) = (b, r, count + 1);
        }
        self.pairs += weight;
        self.divisions += weight * count;
        self.squares += weight as f64 * (count as f64).powi(2);
        self.slowest = self.slowest.max(count);
        Ok(())
    }

    fn mean(&self) -> f64 {
        self.divisions as f64 / self.pairs as f64
    }

    fn standard_error(&self) -> f64 {
        let pairs = self.pairs as f64;
        ((self.squares / pairs - self.mean().powi(2)).max(0.0) / (pairs - 1.0)).sqrt()
    }
}
