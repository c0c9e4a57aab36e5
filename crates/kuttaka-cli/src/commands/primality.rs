//! Testing and proving primes.

use kuttaka::{Primality, batch};

use super::{Action, Arity, Command, Cost, Example, Outcome, low_word};
use crate::answer::Answer;
use crate::solver::Problem;
use crate::stream::{Group, Grouping};

pub static COMMANDS: &[&Command] = &[&ISPRIME];

static ISPRIME: Command = Command {
    name: "isprime",
    operands: "N...",
    arity: Arity::Each,
    about: "Whether each N is prime",
    example: Example {
        arguments: "561 2^61-1",
        output: "561: composite\n2305843009213693951: prime",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Grouped(
        isprime,
        Grouping {
            max_bits: 64,
            solve: word_primalities,
        },
    ),
};

fn isprime(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    answer.verdict(n, describe(kuttaka::primality(n)));
    Ok(())
}

fn word_primalities(group: Group) {
    let words: Vec<_> = group
        .problems()
        .map(|operands| low_word(&operands[0]))
        .collect();
    let is_prime = batch::is_prime_u64(&words);
    group.answer_each(|index, problem, answer| {
        let n = &problem.operands[0];
        let primality = match is_prime[index] {
            _ if n.is_negative() || words[index] < 2 => Primality::NotPrime,
            true => Primality::Prime,
            false => Primality::Composite,
        };
        answer.verdict(n, describe(primality));
        Ok(())
    });
}

fn describe(primality: Primality) -> &'static str {
    match primality {
        Primality::Prime => "prime",
        Primality::ProbablePrime => "probable prime",
        Primality::Composite => "composite",
        Primality::NotPrime => "not prime",
    }
}
