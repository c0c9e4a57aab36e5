//! Start-up, a second thread, and peak memory.

use std::env;
use std::hint::black_box;
use std::process::Command;
use std::rc::Rc;

use anyhow::Result;
use kuttaka::Integer;
use rayon::ThreadPoolBuilder;

use super::command::FileJob;
use super::factoring::{ecm_number, factor_on, semiprimes_of_digits, stage_one_on};
use super::primes::Pair;
use crate::answer::Text;
use crate::gmp::{self, Mpz};
use crate::operands::Problems;
use crate::process::{self, Run, peak_bytes};
use crate::race::Race;
use crate::rival;
use crate::table::{result, seconds};

/// Filter words, a description, and a measurement.
type Row = (&'static str, &'static str, fn() -> Result<String>);

pub const ROWS: &[Row] = &[
    (
        "start-up",
        "Start-up: `kuttaka gcd 4 6` over `factor 6`",
        start_up,
    ),
    (
        "threads",
        "Two threads over one: `pow` in file mode, 2,048 bits",
        || file_scaling(FileJob::powers(2048)),
    ),
    (
        "threads",
        "Two threads over one: `gcd` in file mode, 64 bits",
        || file_scaling(FileJob::gcds(64)),
    ),
    (
        "threads",
        "Two threads over one: multiply, 2^26 bits",
        || scaling(1 << 26, |[a, b]| (a * b).limbs()[1 << 20]),
    ),
    ("threads", "Two threads over one: print, 2^24 bits", || {
        scaling(1 << 24, |[a, _]| a.to_string().len() as u64)
    }),
    (
        "threads factor file",
        "Two threads over one: `factor` in file mode, 64 bits",
        || file_scaling(FileJob::factorizations(200_000)),
    ),
    (
        "threads factor semiprime",
        "Two threads over one: factor a 60-digit semiprime",
        factor_scaling,
    ),
    (
        "threads factor ecm",
        "Two threads over one: ECM stage 1, 200 digits, 64 curves",
        ecm_scaling,
    ),
    (
        "threads primes sieve",
        "Two threads over one: sieve to 10^10",
        || command_scaling(Pair::sieve(0, 10)),
    ),
    (
        "threads primes count",
        "Two threads over one: count the primes to 10^15",
        || command_scaling(Pair::count(15)),
    ),
    (
        "memory",
        "Peak memory: `gcd` in file mode, 2,000,000 lines, two threads",
        || memory(&FileJob::gcds(64).command(2)),
    ),
    ("memory", "Peak memory: multiply, 2^26 bits", || {
        multiply_memory(1 << 26)
    }),
    ("memory", "Peak memory: multiply, 1.1·2^26 bits", || {
        multiply_memory((11 << 26) / 10)
    }),
    (
        "memory factor file",
        "Peak memory: `factor` in file mode, 1,000,000 lines, two threads",
        || memory(&FileJob::factorizations(1_000_000).command(2)),
    ),
    (
        "memory factor semiprime",
        "Peak memory: factor a 70-digit semiprime, two threads",
        || {
            let n = &semiprimes_of_digits(1, 70)[0];
            memory(&process::kuttaka_on(2, &format!("factor {n}")))
        },
    ),
    (
        "memory primes sieve",
        "Peak memory: sieve 10^9 numbers at 10^12",
        || memory_beside_peer(Pair::sieve(10u64.pow(12), 9)),
    ),
    (
        "memory primes sieve",
        "Peak memory: sieve 10^9 numbers at 10^18",
        || memory_beside_peer(Pair::sieve(10u64.pow(18), 9)),
    ),
    (
        "memory primes print",
        "Peak memory: print the primes to 10^9",
        || memory_beside_peer(Pair::print(9)),
    ),
    (
        "memory primes count",
        "Peak memory: count the primes to 10^13",
        || memory_beside_peer(Pair::count(13)),
    ),
    (
        "memory primes count",
        "Peak memory: count the primes to 10^15",
        || memory_beside_peer(Pair::count(15)),
    ),
    (
        "memory primes count",
        "Peak memory: count the primes to 10^16",
        || memory_beside_peer(Pair::count(16)),
    ),
];

fn start_up() -> Result<String> {
    // The answers to compare are whether each printed what it should.
    let times = Race::new(1)
        .returning("kuttaka", vec![()], |()| {
            process::output(process::kuttaka().args(["gcd", "4", "6"])) == b"2\n"
        })
        .returning("factor", vec![()], |()| {
            process::output(Command::new("factor").arg("6")) == b"6: 2 3\n"
        })
        .run()?;
    if rival::get().is_some() {
        return Ok(result(&times));
    }
    Ok(format!(
        "{:.2} ({})",
        times.ours() / times.0[1].1,
        seconds(times.ours())
    ))
}

fn two_over_one(race: Race) -> Result<String> {
    let times = race.run()?;
    if rival::get().is_some() {
        return Ok(result(&times));
    }
    Ok(format!(
        "{:.2} ({})",
        times.0[1].1 / times.ours(),
        seconds(times.ours())
    ))
}

fn file_scaling(job: Rc<FileJob>) -> Result<String> {
    let on = |threads| move |job: &Rc<FileJob>| Text(process::output(&mut job.command(threads)));
    two_over_one(
        Race::new(job.lines)
            .returning("two", vec![job.clone()], on(2))
            .returning("one", vec![job], on(1)),
    )
}

fn scaling(bits: u64, work: fn(&[Integer; 2]) -> u64) -> Result<String> {
    let (problems, pool) = (
        Problems::new([bits, bits]),
        ThreadPoolBuilder::new().num_threads(2).build()?,
    );
    two_over_one(
        Race::new(1)
            .returning("two", problems.kuttaka(), |problem| {
                pool.install(|| work(problem))
            })
            .returning("one", problems.kuttaka(), work),
    )
}

fn factor_scaling() -> Result<String> {
    let numbers = semiprimes_of_digits(2, 60);
    two_over_one(
        Race::new(numbers.len())
            .writing("two", numbers.clone(), factor_on(2))
            .writing("one", numbers, factor_on(1)),
    )
}

fn ecm_scaling() -> Result<String> {
    two_over_one(
        Race::new(1)
            .returning("two", ecm_number(), stage_one_on(64, 2))
            .returning("one", ecm_number(), stage_one_on(64, 1)),
    )
}

fn command_scaling(pair: Pair) -> Result<String> {
    let on = |threads| vec![Run::new(pair.kuttaka(threads))];
    two_over_one(Race::new(1).running("two", on(2), process::digest).running(
        "one",
        on(1),
        process::digest,
    ))
}

fn memory(command: &Command) -> Result<String> {
    let megabytes = |bytes| format!("{:.0} MB", bytes as f64 / 1e6);
    let Some(rival) = rival::get() else {
        return peak_bytes(command).map(megabytes);
    };
    let [ours, theirs] = rival.in_turn(|| peak_bytes(command))?;
    let ratio = theirs as f64 / ours as f64;
    Ok(format!("**{ratio:.2}** {}", megabytes(ours)))
}

fn memory_beside(ours: &Command, peer: &str, theirs: &Command) -> Result<String> {
    if rival::get().is_some() {
        return memory(ours);
    }
    Ok(format!("{} ({peer}: {})", memory(ours)?, memory(theirs)?))
}

/// On one thread each.
fn memory_beside_peer(pair: Pair) -> Result<String> {
    memory_beside(&pair.kuttaka(1), pair.peer, &pair.peer_on_one_thread())
}

fn multiply_memory(bits: u64) -> Result<String> {
    let benchmark = env::current_exe()?;
    let [ours, theirs] = ["kuttaka", "GMP"].map(|library| {
        let mut command = Command::new(&benchmark);
        command.args(["multiply-once", library, &bits.to_string()]);
        command
    });
    memory_beside(&ours, "GMP", &theirs)
}

pub fn multiply_once(library: &str, bits: u64) {
    let problems = Problems::new([bits, bits]);
    if library == "GMP" {
        let [a, b] = &problems.gmp()[0];
        drop(problems);
        gmp::mul(&mut Mpz::default(), a, b);
    } else {
        let [a, b] = &problems.0[0];
        black_box(a * b);
    }
}
