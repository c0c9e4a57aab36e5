//! Testing and listing primes.

use kuttaka::{Integer, Primality};

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::listing::Listing;
use crate::solver::Problem;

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
    action: Action::Answer(isprime),
};

fn isprime(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    answer.verdict(n, describe(kuttaka::primality(n)));
    Ok(())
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
