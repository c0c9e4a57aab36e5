//! Roots, orders and logarithms.

use clap::Arg;
use kuttaka::{Error, Integer};

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::listing::Listing;
use crate::options::{self, Options};
use crate::solver::Problem;

pub static COMMANDS: &[&Command] = &[&SQRTMOD, &DLOG, &ORDER, &PRIMROOT];

const SQRTMOD: Command = Command {
    name: "sqrtmod",
    operands: "A M",
    arity: Arity::Exactly(2),
    about: "The least square root of A modulo M, or all of them",
    example: Example {
        arguments: "4 15 --all",
        output: "2\n7\n8\n13",
    },
    options: &[all],
    cost: Cost::Unbounded,
    action: Action::Answer(sqrtmod),
};

static SQRTMOD_ALL: Command = Command {
    action: Action::List(square_roots),
    ..SQRTMOD
};

/// The entry that does the work of `command`, since `--all` changes the shape of its answer.
pub fn variant(command: &'static Command, options: &Options) -> &'static Command {
    if command.name == SQRTMOD.name && options.get("all") == Some(&true) {
        &SQRTMOD_ALL
    } else {
        command
    }
}

fn all() -> Arg {
    options::flag("all", "Print every root, ascending, a line each")
}

fn sqrtmod(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (a, m) = (&problem.operands[0], problem.modulus(1)?);
    let root = kuttaka::sqrt_mod_with(a, &m, problem.control());
    write(problem, answer, root)
}

fn square_roots(problem: &Problem, listing: &mut Listing) -> Outcome {
    let (a, m) = (&problem.operands[0], problem.modulus(1)?);
    let roots = kuttaka::square_roots_with(a, &m, problem.control());
    for root in settle(problem, roots)? {
        listing.push(Some(&root))?;
    }
    Ok(())
}

static DLOG: Command = Command {
    name: "dlog",
    operands: "B A M",
    arity: Arity::Exactly(3),
    about: "The least x with B^x = A (mod M)",
    example: Example {
        arguments: "5 2 10^9+7",
        output: "381838282",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::Answer(dlog),
};

fn dlog(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (b, a) = (&problem.operands[0], &problem.operands[1]);
    let x = kuttaka::discrete_log_with(b, a, &problem.modulus(2)?, problem.control());
    write(problem, answer, x)
}

static ORDER: Command = Command {
    name: "order",
    operands: "A M",
    arity: Arity::Exactly(2),
    about: "The least n >= 1 with A^n = 1 (mod M)",
    example: Example {
        arguments: "10 49",
        output: "42",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(order),
};

fn order(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (a, m) = (&problem.operands[0], problem.modulus(1)?);
    let order = kuttaka::multiplicative_order_with(a, &m, problem.control());
    write(problem, answer, order)
}

static PRIMROOT: Command = Command {
    name: "primroot",
    operands: "M",
    arity: Arity::Exactly(1),
    about: "The least primitive root modulo M",
    example: Example {
        arguments: "998244353",
        output: "3",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(primroot),
};

fn primroot(problem: &Problem, answer: &mut Answer) -> Outcome {
    let root = kuttaka::primitive_root_with(&problem.modulus(0)?, problem.control());
    write(problem, answer, root)
}

fn write(problem: &Problem, answer: &mut Answer, outcome: Result<Integer, Error>) -> Outcome {
    answer.integer(&settle(problem, outcome)?);
    Ok(())
}

/// The outcome of work under the problem's control. The modulus is the last operand.
fn settle<T>(problem: &Problem, outcome: Result<T, Error>) -> Result<T, Failure> {
    outcome.map_err(|error| match error {
        Error::NoSolution(reason) => reason.into(),
        Error::Stopped(_) => {
            let m = problem.operands[problem.operands.len() - 1].abbreviated();
            problem.stopped(format!("no answer yet modulo {m}"))
        }
        _ => Failure::invalid(error),
    })
}
