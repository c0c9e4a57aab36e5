//! Finding each threshold: try candidates on a job at sizes around them, and keep the candidate
//! with the least geometric mean of times. Later thresholds are measured with the earlier ones set.

use std::hint::black_box;
use std::ops::RangeInclusive;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kuttaka::{Integer, Modulus};
use kuttaka_kernels::Kernels;
use rayon::ThreadPoolBuilder;

use crate::operands::Problems;

/// Builds the work for operands of so many bits.
type Job = fn(u64) -> Box<dyn Fn() + Sync>;

const CANDIDATES: usize = 14;
const ROUNDS: usize = 7;
const SAMPLE: Duration = Duration::from_micros(200);

/// A threshold, the range to look in, and a job whose sizes are that range times a factor.
const THRESHOLDS: &[(&str, RangeInclusive<usize>, Job, usize)] = &[
    ("vector_mul", 6..=20, multiply, 1),
    ("vector_square", 6..=24, square, 1),
    ("karatsuba_mul", 17..=200, multiply, 1),
    ("karatsuba_square", 20..=260, square, 1),
    ("fft_mul", 40..=600, multiply, 1),
    ("fft_square", 40..=700, square, 1),
    ("fft_shared", 24..=400, gcd, 8),
    ("recursive_div", 12..=200, divide, 2),
    ("prepared_div", 12..=800, even_power, 1),
    ("newton_div", 80..=2500, divide, 1),
    ("half_gcd", 24..=300, gcd, 8),
    ("recursive_gcd", 60..=1200, gcd, 1),
    ("recursive_print", 4..=60, print, 2),
    ("recursive_parse", 8..=200, parse, 2),
    ("vector_montgomery", 3..=24, odd_power, 1),
    ("dividing_modulus", 40..=800, odd_power, 1),
    ("threads", 4096..=262_144, multiply_to, 1),
];

pub fn run(names: &[String]) -> Result<()> {
    for name in names {
        ensure!(
            THRESHOLDS.iter().any(|(known, ..)| known == name),
            "there is no threshold {name}"
        );
    }
    let mut kernels = *Kernels::active();
    let all_cores = ThreadPoolBuilder::new().build()?;
    println!("tier {}", kernels.tier());
    for (name, range, job, factor) in THRESHOLDS {
        let current = *threshold(&mut kernels, name);
        if current == usize::MAX || !(names.is_empty() || names.iter().any(|wanted| wanted == name))
        {
            continue;
        }
        let ratio = *range.end() as f64 / *range.start() as f64;
        let spread = |i| {
            (*range.start() as f64 * ratio.powf(i as f64 / (CANDIDATES - 1) as f64)).round()
                as usize
        };
        let mut candidates: Vec<usize> = (0..CANDIDATES).map(spread).collect();
        candidates.dedup();
        let measure = || {
            fastest(kernels, name, &candidates, |len| {
                job((64 * factor * len) as u64)
            })
        };
        let best = if *name == "threads" {
            all_cores.install(measure)
        } else {
            measure()
        };
        *threshold(&mut kernels, name) = best;
        println!("{name}: {best} (now {current})");
    }
    Ok(())
}

fn threshold<'a>(kernels: &'a mut Kernels, name: &str) -> &'a mut usize {
    kernels
        .thresholds
        .by_name()
        .find(|(known, _)| *known == name)
        .expect("a threshold's name")
        .1
}

fn fastest(
    mut kernels: Kernels,
    name: &str,
    candidates: &[usize],
    job: impl Fn(usize) -> Box<dyn Fn() + Sync>,
) -> usize {
    let mut scores = vec![0.0; candidates.len()];
    for work in candidates.iter().map(|&len| job(len)) {
        // The machine's speed drifts, so each time counts relative to the others of its round.
        let mut relative = vec![[0.0; ROUNDS]; candidates.len()];
        for round in 0..ROUNDS {
            for (times, &candidate) in relative.iter_mut().zip(candidates) {
                *threshold(&mut kernels, name) = candidate;
                times[round] = kernels.while_active(|| sample(&work)).ln();
            }
            let sum: f64 = relative.iter().map(|times| times[round]).sum();
            for times in &mut relative {
                times[round] -= sum / candidates.len() as f64;
            }
        }
        for (score, mut times) in scores.iter_mut().zip(relative) {
            times.sort_by(f64::total_cmp);
            *score += times[ROUNDS / 2];
        }
    }
    let (&least, &best) = scores
        .iter()
        .zip(candidates)
        .min_by(|a, b| a.0.total_cmp(b.0))
        .expect("candidates");
    let loss = |score: f64| 100.0 * ((score - least) / candidates.len() as f64).exp_m1();
    let losses: Vec<_> = candidates
        .iter()
        .zip(scores)
        .map(|(len, score)| format!("{len} +{:.1}%", loss(score)))
        .collect();
    eprintln!("  {}", losses.join(", "));
    best
}

fn sample(work: &dyn Fn()) -> f64 {
    let (start, mut count) = (Instant::now(), 0);
    while start.elapsed() < SAMPLE {
        work();
        count += 1;
    }
    start.elapsed().as_secs_f64() / f64::from(count)
}

/// Work on a few problems, or on one long one.
fn each<const N: usize, T>(
    bits: [u64; N],
    solve: impl Fn(&[Integer; N]) -> T + Sync + 'static,
) -> Box<dyn Fn() + Sync> {
    let problems = Problems::counted((16_384 / bits[0]).max(1) as usize, bits);
    Box::new(move || {
        problems
            .0
            .iter()
            .for_each(|problem| drop(black_box(solve(problem))))
    })
}

fn multiply(bits: u64) -> Box<dyn Fn() + Sync> {
    each([bits; 2], |[a, b]| a * b)
}

/// For a threshold that is compared with the length of the product.
fn multiply_to(bits: u64) -> Box<dyn Fn() + Sync> {
    multiply(bits / 2)
}

fn square(bits: u64) -> Box<dyn Fn() + Sync> {
    each([bits], |[a]| a.square())
}

fn divide(bits: u64) -> Box<dyn Fn() + Sync> {
    each([2 * bits, bits], |[a, b]| a.div_rem(b))
}

fn gcd(bits: u64) -> Box<dyn Fn() + Sync> {
    each([bits; 2], |[a, b]| kuttaka::gcd(a, b))
}

fn print(bits: u64) -> Box<dyn Fn() + Sync> {
    each([bits], |[a]| a.to_string())
}

fn parse(bits: u64) -> Box<dyn Fn() + Sync> {
    let text = Problems::counted(1, [bits]).0[0][0].to_string();
    Box::new(move || drop(black_box(text.parse::<Integer>())))
}

fn odd_power(bits: u64) -> Box<dyn Fn() + Sync> {
    each([bits, 256, bits], |[b, e, m]| {
        Modulus::new(m | 1u8).map(|m| m.pow(b, e))
    })
}

/// Residues modulo an even number are reduced by a prepared division.
fn even_power(bits: u64) -> Box<dyn Fn() + Sync> {
    each([bits, 128, bits - 1], |[b, e, m]| {
        Modulus::new(m * 2u8).map(|m| m.residue(b).pow(e).map(|power| power.to_integer()))
    })
}
