//! Showing the work: `explain` and `compare`.

use std::fmt::Write as _;

use kuttaka::Integer;
use kuttaka::table::limits::{MAX_EXPLAIN_LINES, MAX_EXPLAIN_STEPS};
use kuttaka::table::options::OptionKind::{Between, Word};
use kuttaka::table::options::{BASE, CommandOption, MOD};
use kuttaka::table::{self, Arity, Operand, Row};
use kuttaka_explain::trace::Outcome as Ending;
use kuttaka_explain::{Comparison, Error, Method, Options, Topic, Trace, render};

use crate::answer::{Answer, Format};
use crate::command::{Command, Request};
use crate::failure::{Failure, Outcome, Status};
use crate::{equation, suggest};

pub const EXPLAIN: Command = Command::reporting(
    explain,
    Row::new("explain", OPERANDS)
        .about("The working of a textbook algorithm, step by step")
        .arity(Arity::AtLeast(0))
        .options(&[METHOD, FORMAT, MAX_STEPS, BUDGET, PARTIAL, BASE, MOD, POWER])
        .example("gcd 574 252", "gcd(574, 252) by Euclid's algorithm\n..."),
);

pub(crate) const COMPARE: Command = Command::reporting(
    compare,
    Row::new("compare", OPERANDS)
        .about("Every method of a topic: steps, proven bound and time")
        .arity(Arity::AtLeast(0))
        .options(&[FORMAT, BUDGET, BASE, MOD, POWER])
        .example("gcd 574 252", "Methods compared: gcd(574, 252)\n..."),
);

/// A topic, another name for one of its methods, and that method.
const METHOD_ALIASES: [(&str, &str, &str); 4] = [
    ("gcd", "euclid", "remainder"),
    ("gcd", "stein", "binary"),
    ("lcm", "euclid", "gcd"),
    ("xgcd", "euclid", "iterative"),
];

const OPERANDS: &[Operand] = &[Operand::any("TOPIC"), Operand::any("OPERANDS")];

const METHOD: CommandOption = CommandOption {
    details: Some(topic_table),
    ..CommandOption::new("method")
        .taking("NAME", Word(&[]))
        .help("One of the topic's methods [default: the first]")
};

const FORMAT: CommandOption = CommandOption::new("format")
    .taking("FORMAT", Word(&["text", "latex", "json", "html"]))
    .help("How to set the output [default: text]");

const MAX_STEPS: CommandOption = CommandOption::new("max-steps")
    .taking("N", Between(0, MAX_EXPLAIN_LINES))
    .help("Show at most N lines of working, and leave out the middle [default: 200]");

const BUDGET: CommandOption = CommandOption::new("budget")
    .taking("N", Between(1, MAX_EXPLAIN_STEPS))
    .help("Stop a method after N steps [default: 10^7]");

const PARTIAL: CommandOption =
    CommandOption::new("partial").help("Print the working so far when the budget runs out");

const POWER: CommandOption = CommandOption::new("power")
    .taking("K", Between(0, u64::MAX))
    .help("For sigma: add the Kth powers of the divisors [default: 1]");

/// Whether `command` is `explain` or `compare`.
pub fn shows_work(command: &Command) -> bool {
    [EXPLAIN.row.name, COMPARE.row.name].contains(&command.name)
}

/// Whether `--explain` applies to `command`.
pub fn has_topic(command: &Command) -> bool {
    let mut topics = kuttaka_explain::topics().iter();
    command.name == equation::SOLVE.row.name || topics.any(|it| it.name() == command.name)
}

fn explain(request: &Request, answer: &mut Answer) -> Outcome {
    let (render, _) = renderers(request, answer.format)?;
    let (topic, operands, options) = read(request)?;
    let chosen = request.problem.options;
    let method = match chosen.word(&METHOD) {
        Some(word) => Some(find_method(topic, word)?),
        // `explain stein` names the method along with the topic.
        None => aliased_method(topic, &request.words[0].to_string_lossy()),
    };
    let trace = kuttaka_explain::explain(topic.name(), method, &operands, &options)?;
    check_size(&trace.outcome, request.problem.max_bits)?;
    let status = match trace.outcome {
        Ending::NoSolution => Some(Status::NoSolution),
        Ending::OverBudget if chosen.has(&PARTIAL) => Some(Status::Invalid),
        Ending::OverBudget => {
            let advice = "Use --partial to see the working so far, or raise --budget.";
            return Err(Failure::invalid(format!("{} {advice}", trace.conclusion)));
        }
        _ => None,
    };
    // Even without an answer, the working is the point.
    answer.text(&render(&trace));
    status.map_or(Ok(()), |status| {
        Err(Failure {
            is_partly_answered: true,
            ..Failure::new(status, &trace.conclusion)
        })
    })
}

fn compare(request: &Request, answer: &mut Answer) -> Outcome {
    let (_, render) = renderers(request, answer.format)?;
    let (topic, operands, options) = read(request)?;
    let comparison = kuttaka_explain::compare(topic.name(), &operands, &options)?;
    for outcome in comparison.entries.iter().flat_map(|entry| &entry.outcome) {
        check_size(outcome, request.problem.max_bits)?;
    }
    answer.text(&render(&comparison));
    Ok(())
}

fn read(request: &Request) -> Outcome<(&'static Topic, Vec<Integer>, Options)> {
    let Some((topic, operands)) = request.words.split_first() else {
        let cause = format!("expected a topic and its operands:{}", topic_table());
        return Err(Failure::invalid(cause));
    };
    let (topic, operands) = if topic == equation::SOLVE.row.name {
        let (name, operands) = equation::question(request, operands)?;
        (find_topic(name)?, operands)
    } else {
        (
            find_topic(&topic.to_string_lossy())?,
            (request.evaluate)(operands)?,
        )
    };
    let (chosen, mut options) = (request.problem.options, Options::default());
    options.max_steps = chosen.small(&MAX_STEPS).unwrap_or(options.max_steps);
    options.budget = chosen.small(&BUDGET).unwrap_or(options.budget);
    options.base = chosen.small(&BASE);
    options.modulus = chosen.integer(&MOD).cloned();
    options.power = chosen.integer(&POWER).cloned();
    options.control = request.problem.control.clone();
    Ok((topic, operands, options))
}

/// The topic of this name, or of the command that has it as an alias.
fn find_topic(word: &str) -> Outcome<&'static Topic> {
    let row = table::find(word.as_bytes());
    Topic::find(row.map_or(word, |row| row.name)).map_err(|error| {
        // The name of a command is no slip.
        let names = kuttaka_explain::topics().iter().filter(|_| row.is_none());
        Failure::invalid(format!(
            "{error}{}",
            suggest::hint(word, names.map(Topic::name))
        ))
    })
}

fn find_method(topic: &Topic, word: &str) -> Outcome<&'static str> {
    let names = Vec::from_iter(topic.methods().iter().map(Method::name));
    let exact = names.iter().copied().find(|&name| name == word);
    exact
        .or_else(|| aliased_method(topic, word))
        .ok_or_else(|| {
            let aliases = METHOD_ALIASES.iter().filter(|it| it.0 == topic.name());
            let hint = suggest::hint(word, names.iter().copied().chain(aliases.map(|it| it.1)));
            let (topic, names) = (topic.name(), names.join(", "));
            Failure::invalid(format!(
                "{topic} has no method {word:?}; it has {names}{hint}"
            ))
        })
}

fn aliased_method(topic: &Topic, word: &str) -> Option<&'static str> {
    let alias = METHOD_ALIASES
        .iter()
        .find(|it| (it.0, it.1) == (topic.name(), word));
    alias.map(|&(.., method)| method)
}

type Renderers = (fn(&Trace) -> String, fn(&Comparison) -> String);

fn renderers(request: &Request, format: Format) -> Outcome<Renderers> {
    Ok(match (format, request.problem.options.word(&FORMAT)) {
        (Format::Hex, _) => {
            let cause = "the working is in decimal, so --hex does not apply";
            return Err(Failure::invalid(cause));
        }
        (Format::Json, None) | (_, Some("json")) => (render::json, render::comparison_json),
        (Format::Json, Some(name)) => {
            let cause = format!("give either --json or --format {name}, not both");
            return Err(Failure::invalid(cause));
        }
        (_, Some("latex")) => (render::latex, render::comparison_latex),
        (_, Some("html")) => (render::html, render::comparison_html),
        _ => (render::text, render::comparison_text),
    })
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

impl From<Error> for Failure {
    fn from(error: Error) -> Self {
        match error {
            Error::Stopped(stopped) => Self::stopped(stopped, "the working is unfinished"),
            error => Self::invalid(error),
        }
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
