//! The `kuttaka` command: operands in, a library call, a line out.
//!
//! [`arguments`] finds the command in the table of [`commands`]. Its problems come from the
//! command line ([`direct`]) or from a file ([`stream`], which reads through [`input`]). Either
//! way the [`solver`] turns each into text for the [`output`], while the [`watchdog`] stands by.
//! On a terminal, `eval` gives the [`prompt`]. Under the name `factor`, [`gnu`] reads the
//! arguments instead.

mod answer;
mod arguments;
mod commands;
mod direct;
mod excerpt;
mod failure;
mod gauge;
mod gnu;
mod input;
mod listing;
mod manual;
mod memory;
mod options;
mod output;
mod pipe;
mod prompt;
mod signals;
mod solver;
mod stream;
mod transcript;
mod watchdog;

use std::ffi::OsString;
use std::process::ExitCode;

use arguments::Invocation;
use commands::Command;
use failure::Failure;
use gauge::Gauge;
use options::Options;
use output::Output;
use transcript::{Origin, Transcript};
use watchdog::Watchdog;

/// What all the threads of a run share.
struct Run {
    command: &'static Command,
    options: Options,
    output: Output,
    watchdog: Watchdog,
    /// For work on the main thread. In file mode each worker has its own.
    gauge: Gauge,
    /// Whether the program stands in for GNU `factor`.
    is_gnu: bool,
}

fn main() -> ExitCode {
    let mut arguments = std::env::args_os();
    let is_gnu = arguments.next().is_some_and(|it| gnu::is_named_by(&it));
    let invocation = if is_gnu {
        Ok(gnu::parse_arguments(arguments))
    } else {
        arguments::parse(arguments.collect())
    };
    let Invocation {
        command,
        options,
        operands,
    } = match invocation {
        Ok(invocation) => invocation,
        Err(error) => return arguments::report(&error).into(),
    };
    // Threads may be in the middle of a multiplication when the process ends, so they cannot be
    // scoped, and what they share must last for ever.
    let run: &Run = Box::leak(Box::new(Run {
        command: commands::variant(command, &options),
        options,
        output: Output::new(is_gnu),
        watchdog: Watchdog::default(),
        gauge: Gauge::default(),
        is_gnu,
    }));
    if let Err(failure) = solve(run, &operands) {
        let mut transcript = Transcript::default();
        transcript.record_failure(&failure, Origin::CommandLine, run);
        run.output.write(&mut transcript);
    }
    match run.output.status() {
        status if is_gnu => gnu::exit_code(status).into(),
        status => status.exit(),
    }
}

fn solve(run: &'static Run, operands: &[OsString]) -> Result<(), Failure> {
    kuttaka::Tier::cap_from_env().map_err(Failure::invalid)?;
    limit_arithmetic_threads(&run.options)?;
    if operands.is_empty() && prompt::is_wanted(run) {
        prompt::converse(run)
    } else if operands.is_empty() && run.command.reads_input() {
        stream::solve(run)
    } else if let Some(option) = run.options.file_option() {
        Err(Failure::invalid(format_args!(
            "give either operands or --{option}, not both"
        )))
    } else {
        direct::solve(run, operands)
    }
}

/// The largest operations use rayon's global pool, which starts by itself with a thread a core.
fn limit_arithmetic_threads(options: &Options) -> Result<(), Failure> {
    let is_fewer =
        |&count: &_| std::thread::available_parallelism().is_ok_and(|cores| count < cores);
    let Some(count) = options.threads().filter(is_fewer) else {
        return Ok(());
    };
    let pool = rayon::ThreadPoolBuilder::new().num_threads(count.get());
    (pool.build_global())
        .map_err(|cause| Failure::invalid(cause).concerning("cannot start a thread"))
}
