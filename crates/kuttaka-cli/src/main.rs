//! The `kuttaka` command: read, work out, print.
//!
//! The functions are rows of `kuttaka::table`, and `kuttaka_calculator` puts their results into
//! words. Here, a module uses only those that are named after it, and a test keeps out cycles.
//!
//! [`arguments`] finds one of the [`commands`]. Its problems come from the command line
//! ([`direct`]), a file ([`stream`]) or the [`prompt`]. The [`solver`] works each out, while the
//! [`watchdog`] stands by. All of these share the [`run`], whose [`output`] prints a [`transcript`].
//! Under the name `factor`, [`gnu`] reads the arguments instead. Files are read by [`input`].

mod arguments;
mod commands;
mod direct;
mod gnu;
mod help;
mod input;
mod manual;
mod memory;
mod options;
mod output;
mod pipe;
mod progress;
mod prompt;
mod run;
mod signals;
mod solver;
mod stream;
mod transcript;
mod verify;
mod watchdog;

use std::ffi::OsString;
use std::process::ExitCode;

use kuttaka::table::Compute;
use kuttaka_calculator::failure::{Failure, Outcome};

use run::Run;
use transcript::{Origin, Transcript};

fn main() -> ExitCode {
    let mut arguments = std::env::args_os();
    let is_gnu = arguments.next().is_some_and(|it| gnu::is_named_by(&it));
    let invocation = if is_gnu {
        gnu::parse_arguments(arguments)
    } else {
        arguments::parse(arguments.collect())
            .unwrap_or_else(|error| signals::exit(arguments::report(&error)))
    };
    let run = Run::begin(invocation.command, invocation.options);
    if let Err(failure) = solve(run, &invocation.operands) {
        if failure.status.is_stopped() {
            watchdog::give_up(&run.tracker);
        }
        let mut transcript = Transcript::default();
        transcript.record_failure(&failure, Origin::CommandLine, &run.options);
        run.output.write(&mut transcript);
    }
    match run.output.status() {
        status if is_gnu => gnu::exit_code(status).into(),
        status => signals::exit(status),
    }
}

fn solve(run: &'static Run, operands: &[OsString]) -> Outcome {
    kuttaka::Tier::cap_from_env().map_err(Failure::invalid)?;
    let reads_input = operands.is_empty() && run.command.compute.takes_many_problems();
    if let Some(option) = run.options.file_option().filter(|_| !reads_input) {
        let cause = format!("give either operands or --{option}, not both");
        return Err(Failure::invalid(cause));
    }
    match run.command.compute {
        Compute::Joint(_) => stream::joint::solve(run, operands),
        Compute::Operand if reads_input && prompt::is_wanted(run) => prompt::converse(run),
        _ if run.options.joins() => stream::joined::solve(run),
        _ if reads_input => stream::solve(run),
        _ => direct::solve(run, operands),
    }
}
