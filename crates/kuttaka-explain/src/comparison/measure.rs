//! Times and step counts, measured.

use std::hint::black_box;
use std::time::{Duration, Instant};

use kuttaka::Integer;

use crate::algorithms::numbers::random_below;
use crate::figure::{Curve, Figure, GrowthChart};
use crate::trace::Outcome;
use crate::{Error, Method, Options, Topic};

/// A batch is long enough for the clock, and short enough that some escape interruption.
const BATCH: Duration = Duration::from_millis(1);
const TIME_PER_METHOD: Duration = Duration::from_millis(15);

/// Odd, so that the median is one of them.
const SAMPLES_PER_POINT: usize = 5;
/// A curve ends where a problem takes more than this.
const BUDGET_PER_SAMPLE: u64 = 200_000;
const MOST_POINTS: u32 = 16;

/// The time of one call of `run`, in the fastest of several batches.
pub(super) fn time<T>(run: impl Fn() -> Result<T, Error>) -> Result<Duration, Error> {
    let start = Instant::now();
    let (mut calls, mut best) = (1, Duration::MAX);
    while best == Duration::MAX || start.elapsed() < TIME_PER_METHOD {
        let batch = Instant::now();
        for _ in 0..calls {
            black_box(run()?);
        }
        let elapsed = batch.elapsed();
        if elapsed < BATCH && calls < 1 << 24 {
            calls *= 2;
        } else {
            best = best.min(elapsed / calls);
        }
    }
    Ok(best)
}

/// How each method's steps grow on seeded random operands, if the topic has such a chart.
pub(super) fn growth(topic: &Topic, options: &Options) -> Result<Option<Figure>, Error> {
    let Some((most_digits, sampler)) = topic.growth else {
        return Ok(None);
    };
    let options = Options {
        budget: BUDGET_PER_SAMPLE,
        ..options.counting()
    };
    let mut random = fastrand::Rng::with_seed(options.control.seed());
    let stride = most_digits.div_ceil(MOST_POINTS);
    let sizes = (1..=most_digits / stride).map(|index| index * stride);
    let problems: Vec<(u32, Vec<Vec<Integer>>)> = sizes
        .map(|digits| {
            let least = Integer::from(10).pow(u64::from(digits) - 1);
            let mut draw = || &least + random_below(&mut random, &(&least * 9));
            (
                digits,
                (0..SAMPLES_PER_POINT).map(|_| sampler(&mut draw)).collect(),
            )
        })
        .collect();

    let mut curves = Vec::new();
    for method in topic.methods {
        let mut points = Vec::new();
        for (digits, samples) in &problems {
            match median_steps(method, samples, &options)? {
                Some(steps) => points.push((f64::from(*digits), steps)),
                None => break,
            }
        }
        curves.push(Curve {
            name: method.name.to_owned(),
            points,
        });
    }
    Ok(Some(Figure::Growth(GrowthChart {
        x_label: "digits of random operands".to_owned(),
        y_label: "steps".to_owned(),
        curves,
    })))
}

/// `None` once most of the samples are past the budget.
fn median_steps(
    method: &Method,
    samples: &[Vec<Integer>],
    options: &Options,
) -> Result<Option<f64>, Error> {
    let mut counts = Vec::new();
    for operands in samples {
        let trace = (method.run)(operands, options)?;
        let finished = trace.outcome != Outcome::OverBudget;
        let count = u64::try_from(trace.step_count).ok().filter(|_| finished);
        counts.push(count.unwrap_or(u64::MAX));
    }
    counts.sort_unstable();
    let median = counts[counts.len() / 2];
    Ok((median < u64::MAX).then_some(median as f64))
}
