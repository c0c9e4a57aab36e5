//! Showing the work: `explain` and `compare`.

use std::ffi::OsString;
use std::fmt::Write as _;

use clap::Arg;
use kuttaka::Integer;
use kuttaka_explain::trace::Outcome as Ending;
use kuttaka_explain::{Comparison, Error, Method, Topic, Trace, render};

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::{Failure, Status};
use crate::options::{self, Options};
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};

/// A trace holds the lines that it shows.
const MOST_LINES: u64 = 1_000_000;
/// Minutes of work.
const MOST_STEPS: u64 = 10_000_000_000;

pub static EXPLAIN: Command = Command {
    name: "explain",
    operands: "TOPIC OPERANDS...",
    arity: Arity::AtLeast(0),
    about: "The working of a textbook algorithm, step by step",
    example: Example {
        arguments: "gcd 574 252",
        output: "gcd(574, 252) by Euclid's algorithm\n...",
    },
    options: &[
        method,
        format,
        max_steps,
        budget,
        partial,
        options::base,
        options::modulus,
        power,
    ],
    cost: Cost::Unbounded,
    action: Action::Report(explain),
};

pub static COMPARE: Command = Command {
    name: "compare",
    operands: "TOPIC OPERANDS...",
    arity: Arity::AtLeast(0),
    about: "Every method of a topic: steps, proven bound and time",
    example: Example {
        arguments: "gcd 574 252",
        output: "Methods compared: gcd(574, 252)\n...",
    },
    options: &[format, budget, options::base, options::modulus, power],
    cost: Cost::Unbounded,
    action: Action::Report(compare),
};

struct Format {
    name: &'static str,
    trace: fn(&Trace) -> String,
    comparison: fn(&Comparison) -> String,
}

/// The first is the default.
static FORMATS: [Format; 4] = [
    Format {
        name: "text",
        trace: render::text,
        comparison: render::comparison_text,
    },
    Format {
        name: "latex",
        trace: render::latex,
        comparison: render::comparison_latex,
    },
    Format {
        name: "json",
        trace: render::json,
        comparison: render::comparison_json,
    },
    Format {
        name: "html",
        trace: render::html,
        comparison: render::comparison_html,
    },
];

fn explain(solver: &Solver, words: &[OsString], answer: &mut Answer) -> Outcome {
    let chosen = &solver.run.options;
    let format = chosen_format(chosen)?;
    let (topic, operands, options) = problem(solver, words)?;
    let method = chosen.get::<String>("method").map(String::as_str);
    let trace = kuttaka_explain::explain(topic.name(), method, &operands, &options)
        .map_err(|error| failure(solver, error))?;
    check_size(&trace.outcome, chosen.max_bits())?;
    let status = match trace.outcome {
        Ending::NoSolution => Status::NoSolution,
        Ending::OverBudget if chosen.get("partial") == Some(&true) => Status::Invalid,
        Ending::OverBudget => {
            let advice = "Use --partial to see the working so far, or raise --budget.";
            return Err(Failure::invalid(format!("{} {advice}", trace.conclusion)));
        }
        _ => {
            answer.text(&(format.trace)(&trace));
            return Ok(());
        }
    };
    // A failure would print `none` or nothing, and here the working is the point.
    let mut transcript = Transcript {
        answers: (format.trace)(&trace).into_bytes(),
        status,
        ..Transcript::default()
    };
    if !(chosen.quiet && status == Status::NoSolution) {
        transcript.record_note(
            &Failure::new(status, &trace.conclusion),
            Origin::CommandLine,
        );
    }
    solver.run.output.write(&mut transcript);
    Ok(())
}

fn compare(solver: &Solver, words: &[OsString], answer: &mut Answer) -> Outcome {
    let format = chosen_format(&solver.run.options)?;
    let (topic, operands, options) = problem(solver, words)?;
    let comparison = kuttaka_explain::compare(topic.name(), &operands, &options)
        .map_err(|error| failure(solver, error))?;
    for outcome in comparison.entries.iter().flat_map(|entry| &entry.outcome) {
        check_size(outcome, solver.run.options.max_bits())?;
    }
    answer.text(&(format.comparison)(&comparison));
    Ok(())
}

fn problem(
    solver: &Solver,
    words: &[OsString],
) -> Result<(&'static Topic, Vec<Integer>, kuttaka_explain::Options), Failure> {
    let Some((topic, operands)) = words.split_first() else {
        return Err(Failure::invalid(format!(
            "expected a topic and its operands:{}",
            topic_table()
        )));
    };
    let topic = Topic::find(&topic.to_string_lossy()).map_err(Failure::invalid)?;
    let operands = solver.evaluate_arguments(operands, 0)?;

    let (chosen, problem) = (&solver.run.options, solver.problem(&[]));
    let mut options = kuttaka_explain::Options::default();
    options.max_steps = *chosen.get("max-steps").unwrap_or(&options.max_steps);
    options.budget = *chosen.get("budget").unwrap_or(&options.budget);
    options.base = chosen.base;
    options.modulus = problem.optional_modulus().map(|m| m.value().clone());
    options.power = chosen.get::<u64>("power").map(|&power| power.into());
    options.control = problem.control().clone();
    Ok((topic, operands, options))
}

fn chosen_format(options: &Options) -> Result<&'static Format, Failure> {
    if options.hex {
        return Err(Failure::invalid(
            "the working is in decimal, so --hex does not apply",
        ));
    }
    let name = match (options.get::<String>("format"), options.json) {
        (Some(name), true) if name != "json" => {
            return Err(Failure::invalid(format!(
                "give either --json or --format {name}, not both"
            )));
        }
        (_, true) => Some("json"),
        (name, false) => name.map(String::as_str),
    };
    Ok(FORMATS
        .iter()
        .find(|format| Some(format.name) == name)
        .unwrap_or(&FORMATS[0]))
}

/// Applies `--max-bits` to the answer. The budget has already kept its size within reason.
fn check_size(outcome: &Ending, max_bits: u64) -> Outcome {
    let Ending::Solved(result) = outcome else {
        return Ok(());
    };
    let is_too_long = |digits: &str| {
        4 * digits.len() as u64 > max_bits
            && digits
                .parse()
                .is_ok_and(|n: Integer| n.bit_length() > max_bits)
    };
    if result.split(|c: char| !c.is_ascii_digit()).any(is_too_long) {
        return Err(Failure::invalid(format!(
            "the result is past the limit of {max_bits} bits"
        )));
    }
    Ok(())
}

fn failure(solver: &Solver, error: Error) -> Failure {
    match error {
        Error::Stopped(_) => solver
            .problem(&[])
            .stopped("the working is unfinished".to_owned()),
        error => Failure::invalid(error),
    }
}

/// A line for each topic, with its operands and its methods.
fn topic_table() -> String {
    let mut table = String::new();
    for topic in kuttaka_explain::topics() {
        let usage = format!("{} {}", topic.name(), topic.operands());
        let methods: Vec<_> = topic.methods().iter().map(Method::name).collect();
        let _ = write!(table, "\n  {usage:<18}{}", methods.join(", "));
    }
    table
}

fn method() -> Arg {
    options::valued("method", "NAME").help(format!(
        "One of the topic's methods [default: the first]{}",
        topic_table()
    ))
}

fn format() -> Arg {
    options::valued("format", "FORMAT")
        .value_parser(FORMATS.each_ref().map(|format| format.name))
        .help("How to set the output [default: text]")
}

fn max_steps() -> Arg {
    options::number("max-steps", "N", 0, MOST_LINES)
        .help("Show at most N lines of working, and leave out the middle [default: 200]")
}

fn budget() -> Arg {
    options::number("budget", "N", 1, MOST_STEPS)
        .help("Stop a method after N steps [default: 10^7]")
}

fn partial() -> Arg {
    options::flag(
        "partial",
        "Print the working so far when the budget runs out",
    )
}

fn power() -> Arg {
    options::number("power", "K", 0, u64::MAX)
        .help("For sigma: add the Kth powers of the divisors [default: 1]")
}
