//! Listing primes, and finding the nearest.

use std::ops::ControlFlow;

use kuttaka::Integer;

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::{Failure, Status};
use crate::listing::{Entries, Listing};
use crate::solver::Problem;

pub static COMMANDS: &[&Command] = &[&NEXTPRIME, &PREVPRIME, &PRIMES];

static NEXTPRIME: Command = Command {
    name: "nextprime",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The least prime above N",
    example: Example {
        arguments: "2^64",
        output: "18446744073709551629",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(nextprime),
};

static PREVPRIME: Command = Command {
    name: "prevprime",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The greatest prime below N",
    example: Example {
        arguments: "1e9",
        output: "999999937",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(prevprime),
};

static PRIMES: Command = Command {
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

fn nextprime(problem: &Problem, answer: &mut Answer) -> Outcome {
    let prime = kuttaka::next_prime_with(&problem.operands[0], problem.control())
        .map_err(|_| not_found(problem))?;
    if !problem.admits_product([&prime]) {
        let limit = problem.options().max_bits();
        return Err(Failure::invalid(format!(
            "the result would have more than {limit} bits"
        )));
    }
    answer.integer(&prime);
    Ok(())
}

fn prevprime(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    let prime = kuttaka::prev_prime_with(n, problem.control()).map_err(|_| not_found(problem))?;
    let prime = prime.ok_or_else(|| {
        let reason = format!("there is no prime below {}", n.abbreviated());
        Failure::new(Status::NoSolution, reason)
    })?;
    answer.integer(&prime);
    Ok(())
}

fn not_found(problem: &Problem) -> Failure {
    problem.stopped("the search for a prime did not finish".to_owned())
}

fn primes(problem: &Problem, listing: &mut Listing) -> Outcome {
    let (low, high) = match problem.operands {
        [low, high] => (low, high),
        operands => (&Integer::ZERO, &operands[0]),
    };
    let (format, mut outcome) = (listing.format(), Ok(()));
    kuttaka::stream_primes(
        low,
        high,
        problem.control(),
        |batch, entries: &mut Entries| entries.write(format, batch.start(), batch.offsets()),
        |entries| {
            outcome = listing.show(entries);
            match outcome {
                Ok(()) => ControlFlow::Continue(()),
                Err(_) => ControlFlow::Break(()),
            }
        },
    )
    .map_err(|_| problem.stopped("the list is incomplete".to_owned()))?;
    outcome
}
