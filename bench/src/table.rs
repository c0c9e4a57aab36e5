//! The tables: which jobs run at which sizes, and how they print.

use std::ops::Range;
use std::process::Command;
use std::{fs, slice};

use anyhow::{Context, Result, ensure};
use kuttaka::Tier;

use crate::jobs::factoring::{self, semiprimes_of_bits, semiprimes_of_digits};
use crate::jobs::primes::{self, Pair};
use crate::jobs::{arithmetic, command, euclid, large_jobs, modular, portable, resources, words};
use crate::race::{Race, Times};
use crate::{gmp, rival};

/// A job's name, its race, and its sizes in bits.
type Row = (&'static str, fn(u64) -> Race<'static>, &'static [u64]);

/// The word that selects a table, its title, and its rows.
type Table = (&'static str, &'static str, &'static [Row]);

const SMALL: &[u64] = &[256, 512, 1024, 2048, 4096, 8192, 16384];
const LARGE: &[u64] = &[1 << 17, 1 << 20, 1 << 22, 1 << 24];

const TABLES: &[Table] = &[
    (
        "small",
        "One problem, up to 16,384 bits",
        &[
            ("multiply", arithmetic::multiply, SMALL),
            ("multiply, in place", arithmetic::multiply_in_place, SMALL),
            ("divide", arithmetic::divide, SMALL),
            ("print", arithmetic::print, SMALL),
            ("parse", arithmetic::parse, SMALL),
            ("gcd", euclid::gcd, SMALL),
            ("xgcd", euclid::xgcd, SMALL),
            ("inverse", euclid::inverse, SMALL),
            ("pow", modular::power, &[256, 512, 1024, 2048, 4096]),
            ("nextprime", modular::next_prime, &[1024, 2048, 4096]),
        ],
    ),
    (
        "words",
        "One problem, on words",
        &[
            ("gcd", words::gcd, &[64]),
            ("binomial", modular::binomial, &[60]),
        ],
    ),
    (
        "large",
        "One problem, millions of bits",
        &[
            (
                "multiply",
                arithmetic::multiply,
                &[1 << 17, 1 << 20, 1 << 22, 1 << 24, 1 << 26],
            ),
            ("divide", arithmetic::divide, LARGE),
            ("print", arithmetic::print, LARGE),
            ("parse", arithmetic::parse, LARGE),
            ("isqrt", arithmetic::square_root, LARGE),
            ("gcd", euclid::gcd, LARGE),
            ("xgcd", euclid::xgcd, LARGE),
        ],
    ),
    (
        "batch",
        "Batches",
        &[
            ("gcd", words::gcd_batch, &[64]),
            ("inverse", words::inverse_batch, &[64]),
            ("isprime, random", words::primality_of_random, &[64]),
            ("isprime, primes", words::primality_of_primes, &[64]),
            ("pow", modular::power_batch, &[64, 256, 512, 1024, 2048]),
        ],
    ),
    (
        "file",
        "File mode",
        &[
            ("gcd", command::gcd, &[64]),
            ("inv", command::inverse, &[64]),
            ("isprime", command::primality, &[64]),
            ("pow", command::power, &[256, 1024, 2048, 4096]),
        ],
    ),
];

const WIDE: &[u64] = &[256, 1024, 4096, 16384, 1 << 17, 1 << 20];

/// Runs only on the portable tier.
const PORTABLE: Table = (
    "portable",
    "Beside the libraries in plain Rust",
    &[
        ("multiply", portable::multiply, WIDE),
        ("divide", portable::divide, WIDE),
        ("gcd", portable::gcd, WIDE),
        ("pow", portable::power, &[256, 1024, 4096, 16384]),
    ],
);

/// Products are also timed at this many sizes in each of these octaves of bits.
const SIZES_PER_OCTAVE: u32 = 5;
const OCTAVES: Range<u32> = 14..26;

/// The words that select a cell, its description, and its race.
pub type Cell = (&'static str, &'static str, fn() -> Race<'static>);

/// Tables whose sizes have no common unit, so that each cell has a line: a word, a title and cells.
const LISTS: &[(&str, &str, &[Cell])] = &[
    (
        "factor",
        "Factoring and logarithms",
        &[
            ("pipe", "Factor 1 to 10^7 through a pipe", || {
                factoring::range(10_000_000)
            }),
            ("random 64", "Factor random 64-bit numbers", || {
                factoring::random_words(1 << 13)
            }),
            ("semiprime 32", "Factor 32-bit semiprimes", || {
                factoring::word_semiprimes(2048, 32)
            }),
            ("semiprime 40", "Factor 40-bit semiprimes", || {
                factoring::word_semiprimes(2048, 40)
            }),
            ("semiprime 48", "Factor 48-bit semiprimes", || {
                factoring::word_semiprimes(2048, 48)
            }),
            ("semiprime 64", "Factor 64-bit semiprimes", || {
                factoring::word_semiprimes(512, 64)
            }),
            ("semiprime 96", "Factor 96-bit semiprimes", || {
                factoring::integers(semiprimes_of_bits(64, 96))
            }),
            ("semiprime 128", "Factor 128-bit semiprimes", || {
                factoring::integers(semiprimes_of_bits(24, 128))
            }),
            ("semiprime 50", "Factor 50-digit semiprimes", || {
                factoring::integers(semiprimes_of_digits(8, 50))
            }),
            ("semiprime 60", "Factor 60-digit semiprimes", || {
                factoring::integers(semiprimes_of_digits(3, 60))
            }),
            ("semiprime 70", "Factor a 70-digit semiprime", || {
                factoring::integers(semiprimes_of_digits(1, 70))
            }),
            (
                "ecm 200",
                "ECM stage 1, 200 digits, B1 = 250,000, a curve",
                || factoring::stage_one(16),
            ),
            (
                "dlog 41",
                "Logarithm, 40-bit order, modulo a safe prime",
                || factoring::logarithms(32, 40, 41),
            ),
            (
                "dlog 256",
                "Logarithm, 40-bit order, modulo 256 bits",
                || factoring::logarithms(6, 40, 256),
            ),
            (
                "dlog 64",
                "Logarithm, 63-bit order, modulo a safe prime",
                || factoring::logarithms(8, 63, 64),
            ),
        ],
    ),
    (
        "primes",
        "Sieving, counting and proving",
        &[
            ("sieve 10^10", "Sieve to 10^10", || {
                Pair::sieve(0, 10).race()
            }),
            ("sieve 10^12", "Sieve 10^9 numbers at 10^12", || {
                Pair::sieve(10u64.pow(12), 9).race()
            }),
            ("sieve 10^18", "Sieve 10^9 numbers at 10^18", || {
                Pair::sieve(10u64.pow(18), 9).race()
            }),
            ("print 10^9", "Print the primes to 10^9", || {
                Pair::print(9).race()
            }),
            ("count 10^13", "Count the primes to 10^13", || {
                Pair::count(13).race()
            }),
            ("count 10^15", "Count the primes to 10^15", || {
                Pair::count(15).race()
            }),
            ("count 10^16", "Count the primes to 10^16", || {
                Pair::count(16).race().slow()
            }),
            ("count 10^17", "Count the primes to 10^17", || {
                Pair::count(17).race().slow()
            }),
            ("prove 100", "Prove 100-digit primes", || {
                primes::proofs(12, 100)
            }),
            ("prove 300", "Prove 300-digit primes", || {
                primes::proofs(4, 300)
            }),
            ("prove 500", "Prove 500-digit primes", || {
                primes::proofs(2, 500)
            }),
        ],
    ),
];

pub fn print_all(filter: &[String]) -> Result<()> {
    println!(
        "{}; tier {}; GMP {}.",
        cpu_name(),
        Tier::active(),
        gmp::version()
    );
    let mut printed = false;
    for table in TABLES {
        printed |= print_table(table, filter)?;
    }
    printed |= print_octaves(filter)?;
    if Tier::active() == Tier::Portable {
        printed |= print_table(&PORTABLE, filter)?;
    }
    for &(word, title, cells) in LISTS {
        printed |= print_list(word, title, cells, filter)?;
    }
    let rows = resources::ROWS
        .iter()
        .filter(|(words, ..)| selects(filter, &labels("resources", words)));
    for (index, (_, description, measure)) in rows.enumerate() {
        if index == 0 {
            println!("\n### Start-up, threads and memory\n\n| Measure | Result |\n|---|---|");
        }
        println!("| {description} | {} |", measure()?);
        printed = true;
    }
    // These take as long as all the rest, so they run only by name.
    if filter
        .iter()
        .any(|word| selects(slice::from_ref(word), &["jobs"]))
    {
        printed |= print_list("jobs", "Large jobs", large_jobs::CELLS, filter)?;
    }
    ensure!(printed, "no cell matches {}", filter.join(" "));

    if filter.is_empty() && rival::get().is_none() && Tier::active() > Tier::Avx2 {
        println!("\n## With `KUTTAKA_CPU=avx2`\n");
        let mut capped = Command::new(std::env::current_exe()?);
        let status = capped
            .env("KUTTAKA_CPU", "avx2")
            .arg("small,words,large")
            .status()?;
        ensure!(status.success(), "the run on the avx2 tier failed");
    }
    Ok(())
}

/// Prints the selected cells, with details on standard error. Returns whether there were any.
fn print_table(&(word, title, rows): &Table, filter: &[String]) -> Result<bool> {
    let is_selected = |&(job, _, sizes): &Row, bits: u64| {
        let job = job.split(',').next().unwrap_or(job);
        sizes.contains(&bits) && selects(filter, &[word, job, &bits.to_string(), &size_name(bits)])
    };
    let mut sizes: Vec<u64> = rows.iter().flat_map(|row| row.2).copied().collect();
    sizes.retain(|&bits| rows.iter().any(|row| is_selected(row, bits)));
    sizes.sort_unstable();
    sizes.dedup();
    if sizes.is_empty() {
        return Ok(false);
    }
    let names: Vec<_> = sizes.iter().map(|&bits| size_name(bits)).collect();
    let mut text = format!(
        "\n### {title}\n\n| Bits | {} | Peers |\n|---|{}---|",
        names.join(" | "),
        "---|".repeat(sizes.len())
    );
    for row @ (job, race, _) in rows
        .iter()
        .filter(|row| sizes.iter().any(|&bits| is_selected(row, bits)))
    {
        let mut peers = Vec::new();
        text += &format!("\n| {job} |");
        for &bits in &sizes {
            if is_selected(row, bits) {
                let cell = format!("{word} {job} {}", size_name(bits));
                let times = race(bits).run().with_context(|| cell.clone())?;
                if rival::is_shown() {
                    eprintln!("{cell}: {}", each_time(&times.0));
                }
                peers = times.0[1..].iter().map(|(name, _)| *name).collect();
                text += &format!(" {}", result(&times));
            }
            text += " |";
        }
        text += &format!(" {} |", peers.join(", "));
    }
    println!("{text}");
    Ok(true)
}

/// Prints the speed-up of products between the powers of two, where a transform has its valleys.
fn print_octaves(filter: &[String]) -> Result<bool> {
    let factors =
        (0..SIZES_PER_OCTAVE).map(|i| (f64::from(i) / f64::from(SIZES_PER_OCTAVE)).exp2());
    let mut printed = false;
    for octave in OCTAVES.filter(|octave| selects(filter, &["octaves", &format!("2^{octave}")])) {
        if !std::mem::replace(&mut printed, true) {
            let heads: String = factors.clone().map(|x| format!(" × {x:.2} |")).collect();
            let rule = "---|".repeat(factors.len());
            println!("\n### Products at every size\n\n| Bits |{heads}\n|---|{rule}");
        }
        let mut line = format!("| 2^{octave} |");
        for factor in factors.clone() {
            let bits = (factor * f64::from(1 << octave)) as u64;
            let times = arithmetic::multiply_beside_transforms(bits).run();
            line += &format!(" {} |", result(&times.context(bits)?));
        }
        println!("{line}");
    }
    Ok(printed)
}

/// Prints each selected cell as soon as it is measured. Returns whether there were any.
fn print_list(word: &str, title: &str, cells: &[Cell], filter: &[String]) -> Result<bool> {
    let mut printed = false;
    for (words, description, race) in cells {
        if selects(filter, &labels(word, words)) {
            if !std::mem::replace(&mut printed, true) {
                println!("\n### {title}\n\n| Job | Result | Peers |\n|---|---|---|");
            }
            let times = race().run().context(*description)?;
            println!(
                "| {description} | {} | {} |",
                result(&times),
                each_time(&times.0[1..])
            );
        }
    }
    Ok(printed)
}

/// The speed-up, and kuttaka's time.
pub fn result(times: &Times) -> String {
    match times.speed_up() {
        Some(speed_up) => format!("**{speed_up:.2}** {}", seconds(times.ours())),
        None => seconds(times.ours()),
    }
}

fn each_time(times: &[(&str, f64)]) -> String {
    let each = times
        .iter()
        .map(|(name, time)| format!("{name} {}", seconds(*time)));
    each.collect::<Vec<_>>().join(", ")
}

fn labels<'a>(table: &'a str, words: &'a str) -> Vec<&'a str> {
    words.split(' ').chain([table]).collect()
}

fn selects(filter: &[String], labels: &[&str]) -> bool {
    filter
        .iter()
        .all(|word| word.split(',').any(|choice| labels.contains(&choice)))
}

fn size_name(bits: u64) -> String {
    if bits > 1 << 16 {
        format!("2^{}", bits.ilog2())
    } else {
        bits.to_string()
    }
}

/// Three significant digits and a unit.
pub fn seconds(time: f64) -> String {
    let units = [(1.0, "s"), (1e-3, "ms"), (1e-6, "µs")];
    let (scale, unit) = units
        .into_iter()
        .find(|&(scale, _)| time >= scale)
        .unwrap_or((1e-9, "ns"));
    let value = time / scale;
    let decimals = usize::from(value < 100.0) + usize::from(value < 10.0);
    format!("{value:.decimals$} {unit}")
}

fn cpu_name() -> String {
    let info = fs::read_to_string("/proc/cpuinfo").unwrap_or_default();
    let field = |name: &str| {
        let mut fields = info.lines().filter_map(|line| line.split_once(':'));
        fields
            .find(|(key, _)| key.trim() == name)
            .map_or("unknown", |(_, value)| value.trim())
    };
    format!(
        "{}, family {}, model {}",
        field("model name"),
        field("cpu family"),
        field("model")
    )
}
