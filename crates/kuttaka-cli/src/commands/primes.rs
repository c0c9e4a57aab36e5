//! Testing and listing primes.

use kuttaka::{Integer, Primality, batch};

use super::{Action, Arity, Command, Cost, Example, Outcome, low_word};
use crate::answer::Answer;
use crate::listing::Listing;
use crate::solver::Problem;
use crate::stream::{Group, Grouping};

pub static ISPRIME: Command = Command {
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

pub static PRIMES: Command = Command {
    name: "primes",
    operands: "[LO] HI",
    arity: Arity::OneOrTwo,
    about: "The primes from LO to HI, a line each",
    example: Example {
        arguments: "90 110",
        output: "97\n101\n103\n107\n109",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::List(primes),
};

fn primes(problem: &Problem, listing: &mut Listing) -> Outcome {
    let (low, high) = match problem.operands {
        [low, high] => (low, high),
        operands => (&Integer::ZERO, &operands[0]),
    };
    for prime in kuttaka::primes_between(low, high) {
        listing.push(Some(&prime))?;
        if prime.limbs().len() > 1 {
            listing.flush()?;
        }
    }
    Ok(())
}
