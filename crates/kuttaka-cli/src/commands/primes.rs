//! Listing primes.

use kuttaka::Integer;

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::listing::Listing;
use crate::solver::Problem;

pub static COMMANDS: &[&Command] = &[&PRIMES];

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
