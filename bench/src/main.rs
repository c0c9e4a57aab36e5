//! Runs kuttaka and its peers on the same inputs, compares their answers, and reports speed-ups.

mod answer;
#[cfg(feature = "unreleased")]
mod calibrate;
mod check;
mod gmp;
mod jobs;
mod operands;
mod peers;
mod plot;
mod process;
mod race;
mod rival;
mod shapes;
mod soak;
mod table;

use std::path::PathBuf;
use std::time::Duration;

use anyhow::Result;
use clap::{Parser, Subcommand};

/// Prints the tables of docs/performance.md. KUTTAKA_CPU caps kuttaka's tier.
#[derive(Parser)]
#[command(name = "bench/run", args_conflicts_with_subcommands = true)]
struct Arguments {
    /// Runs only the cells that match every word: a table, a job or a size, with commas between
    /// alternatives. For example: small gcd,xgcd 2048
    filter: Vec<String>,
    #[command(subcommand)]
    mode: Option<Mode>,
}

#[derive(Subcommand)]
enum Mode {
    /// Races this checkout against the released build, in place of the peers
    Released {
        /// Selects cells, as without this mode
        filter: Vec<String>,
    },
    /// The released build's side of that race
    #[command(hide = true)]
    Follow { filter: Vec<String> },
    /// Measures the thresholds of the active tier
    #[cfg(feature = "unreleased")]
    Calibrate {
        /// The thresholds to measure; all by default
        names: Vec<String>,
    },
    /// Compares random operations with GMP until the time is up
    Check {
        #[arg(long, default_value_t = 600)]
        seconds: u64,
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// Factors many numbers on all cores, and checks each answer with GMP
    Soak {
        /// The random numbers of each length from 2 to 50 digits. Each awkward shape gets a tenth
        /// as many, and the semiprimes of 50 to 65 digits a hundredth
        #[arg(long, default_value_t = 10_000)]
        count: usize,
        #[arg(long, default_value_t = 0)]
        seed: u64,
    },
    /// Draws the speed-up over the fastest peer from 64 bits up
    Plot {
        #[arg(long, default_value = "docs/images/speed-up.svg")]
        output: PathBuf,
        /// The largest size, as a power of two
        #[arg(long, default_value_t = 26)]
        max_log_bits: u32,
    },
    /// Multiplies once, so that a parent can read this process's peak memory
    #[command(hide = true)]
    MultiplyOnce { library: String, bits: u64 },
}

fn main() -> Result<()> {
    let arguments = Arguments::parse();
    kuttaka::Tier::cap_from_env()?;
    // The peers have one thread, so kuttaka has one too: this one.
    rayon::ThreadPoolBuilder::new()
        .num_threads(1)
        .use_current_thread()
        .build_global()?;
    match arguments.mode {
        None => table::print_all(&arguments.filter),
        Some(Mode::Released { filter }) => rival::lead(&filter),
        Some(Mode::Follow { filter }) => rival::follow(&filter),
        #[cfg(feature = "unreleased")]
        Some(Mode::Calibrate { names }) => calibrate::run(&names),
        Some(Mode::Check { seconds, seed }) => check::run(Duration::from_secs(seconds), seed),
        Some(Mode::Soak { count, seed }) => soak::run(count, seed),
        Some(Mode::Plot {
            output,
            max_log_bits,
        }) => plot::draw(&output, max_log_bits),
        Some(Mode::MultiplyOnce { library, bits }) => {
            jobs::resources::multiply_once(&library, bits);
            Ok(())
        }
    }
}
