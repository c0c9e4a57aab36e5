//! The factors that the numbers of a list share.

use kuttaka::{Error, Integer};

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::failure::Failure;
use crate::solver::Problem;
use crate::stream::Joint;

pub static BATCHGCD: Command = Command {
    name: "batchgcd",
    operands: "N...",
    arity: Arity::Each,
    about: "The gcd of each N with the product of all the others",
    example: Example {
        arguments: "15 77 221 35",
        output: "5\n7\n1\n35",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::Joint(Joint { admit, solve }),
};

fn admit(n: &Integer) -> Outcome {
    if n.is_positive() {
        return Ok(());
    }
    let cause = format!("the number must be at least 1, but is {}", n.abbreviated());
    Err(Failure::invalid(cause).of_operand(0))
}

fn solve(problem: &Problem) -> Result<Vec<Integer>, Failure> {
    // The product has at least this many bits.
    let bits: u64 = problem.operands.iter().map(|n| n.bit_length() - 1).sum();
    let max_bits = problem.options().max_bits();
    if bits >= max_bits {
        return Err(Failure::invalid(format!(
            "the product of the numbers is too large: the limit is {max_bits} bits"
        )));
    }
    kuttaka::batch_gcd_with(problem.operands, problem.control()).map_err(|error| match error {
        Error::Stopped(cause) => problem.stopped(cause.to_string()),
        _ => Failure::invalid(error),
    })
}
