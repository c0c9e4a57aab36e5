//! Counting primes.

use clap::Arg;
use kuttaka::{Error, Integer};

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::options;
use crate::solver::Problem;

pub static COMMANDS: &[&Command] = &[&COUNT, &NTH];

static COUNT: Command = Command {
    name: "count",
    operands: "[LO] HI",
    arity: Arity::OneOrTwo,
    about: "The number of primes from LO to HI",
    example: Example {
        arguments: "1e12",
        output: "37607912018",
    },
    options: &[sieve],
    cost: Cost::Unbounded,
    action: Action::Answer(count),
};

fn sieve() -> Arg {
    options::flag("sieve", "Sieve the range, even where another way is faster")
}

fn count(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (high, before) = problem.operands.split_last().expect("HI is required");
    let low = &before.first().cloned().unwrap_or(Integer::ZERO);
    let count = match problem.options().get("sieve") {
        Some(true) => kuttaka::count_primes_by_sieve_with(low, high, problem.control()),
        _ => kuttaka::count_primes_between_with(low, high, problem.control()),
    };
    let count = count.map_err(|error| match error {
        Error::Stopped(_) => {
            let (low, high) = (low.abbreviated(), high.abbreviated());
            problem.stopped(format!("no count yet of the primes from {low} to {high}"))
        }
        _ => Failure::invalid(error),
    })?;
    answer.integer(&count.into());
    Ok(())
}

static NTH: Command = Command {
    name: "nth",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The Nth prime; the first is 2",
    example: Example {
        arguments: "1e9",
        output: "22801763489",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::Answer(nth),
};

fn nth(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    let prime = kuttaka::nth_prime_with(n, problem.control()).map_err(|error| match error {
        Error::Stopped(_) => problem.stopped(format!("prime number {n} is not found yet")),
        _ => Failure::invalid(error).of_operand(0),
    })?;
    answer.integer(&prime.into());
    Ok(())
}
