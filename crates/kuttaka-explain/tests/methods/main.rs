//! The textbook algorithms, against the fast library and against the facts of the textbooks.

mod agreement;
mod comparisons;
mod equations;
mod facts;
mod limits;
mod renderers;

use kuttaka::Integer;
use kuttaka::expr::Evaluator;
use kuttaka_explain::{Error, Options, Trace};

fn number(expression: &str) -> Integer {
    Evaluator::new().evaluate(expression).unwrap()
}

fn numbers(expressions: &str) -> Vec<Integer> {
    expressions.split(' ').map(number).collect()
}

/// Explains `topic method operands...`, where `mod=M`, `base=B` and `power=K` are settings.
fn attempt(problem: &str, mut options: Options) -> Result<Trace, Error> {
    let words: Vec<&str> = problem.split(' ').collect();
    let mut operands = Vec::new();
    for word in &words[2..] {
        match word.split_once('=') {
            Some(("mod", m)) => options.modulus = Some(number(m)),
            Some(("power", k)) => options.power = Some(number(k)),
            Some((_, base)) => options.base = base.parse().ok(),
            None => operands.push(number(word)),
        }
    }
    kuttaka_explain::explain(words[0], Some(words[1]), &operands, &options)
}

#[track_caller]
fn explain(problem: &str) -> Trace {
    attempt(problem, Options::default()).unwrap_or_else(|error| panic!("{problem}: {error}"))
}

fn limited(max_steps: u64, budget: u64) -> Options {
    let mut options = Options::default();
    (options.max_steps, options.budget) = (max_steps, budget);
    options
}

/// A problem for the blackboard, for every method of every topic.
fn classroom() -> Vec<String> {
    let operands = |topic| match topic {
        "digits" => "255 base=16",
        "add" | "sub" | "mul" => "9574 852",
        "div" => "12574 12",
        "gcd" => "30 24",
        "lcm" => "4 6 10",
        "xgcd" => "162 60",
        "worst-case" | "average" => "99",
        "pow" => "3 13 7",
        "inv" => "5 7",
        "inverses" => "7",
        "congruence" => "6 4 10",
        "crt" => "2 3 3 5 2 7",
        "geosum" => "3 10 100",
        "sigma" => "360",
        "binomial" => "100 50 mod=1000",
        "isprime" => "31",
        "sieve" => "50",
        "factor" => "96612",
        "fib" => "10",
        "quadratic" => "10 39",
        _ => panic!("{topic} needs a problem here"),
    };
    let topics = kuttaka_explain::topics().iter();
    let problems = topics.flat_map(|topic| {
        let name = topic.name();
        topic
            .methods()
            .iter()
            .map(move |method| format!("{name} {} {}", method.name(), operands(name)))
    });
    problems.collect()
}
