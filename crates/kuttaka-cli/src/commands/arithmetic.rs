//! Exact values, and the processor that computes them.

use std::ffi::OsString;

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::options;
use crate::solver::{Problem, Solver};

pub static EVAL: Command = Command {
    name: "eval",
    operands: "EXPR",
    arity: Arity::WholeLine,
    about: "The value of an expression",
    example: Example {
        arguments: "'2^64 - 20!'",
        output: "16013842065532911616",
    },
    options: &[|| options::base().conflicts_with("hex")],
    cost: Cost::InstantOnWords,
    action: Action::Answer(eval),
};

fn eval(problem: &Problem, answer: &mut Answer) -> Outcome {
    match problem.options().base {
        Some(base) => answer.integer_in_base(&problem.operands[0], base),
        None => answer.integer(&problem.operands[0]),
    }
    Ok(())
}

pub static DIGITS: Command = Command {
    name: "digits",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The number of digits of N",
    example: Example {
        arguments: "2^1000",
        output: "302",
    },
    options: &[options::base],
    cost: Cost::InstantOnWords,
    action: Action::Answer(digits),
};

fn digits(problem: &Problem, answer: &mut Answer) -> Outcome {
    let base = problem.options().base.unwrap_or(10);
    answer.integer(&problem.operands[0].digit_count(base).into());
    Ok(())
}

pub static FIB: Command = Command {
    name: "fib",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The Nth Fibonacci number",
    example: Example {
        arguments: "10^18 --mod 10^9+7",
        output: "209783453",
    },
    options: &[options::modulus],
    cost: Cost::Unbounded,
    action: Action::Answer(fib),
};

fn fib(problem: &Problem, answer: &mut Answer) -> Outcome {
    let value = match problem.optional_modulus() {
        Some(modulus) => {
            kuttaka::fibonacci_mod(&problem.operands[0], modulus).map_err(Failure::invalid)
        }
        None => problem.within_limit("fib", problem.operands),
    };
    answer.integer(&value.map_err(|failure| failure.of_operand(0))?);
    Ok(())
}

pub static CPU: Command = Command {
    name: "cpu",
    operands: "",
    arity: Arity::Exactly(0),
    about: "The kernels in use: portable, adx, avx2 or avx512 (KUTTAKA_CPU caps them)",
    example: Example {
        arguments: "",
        output: "portable",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Report(cpu),
};

fn cpu(_: &Solver, _: &[OsString], answer: &mut Answer) -> Outcome {
    answer.name(&kuttaka::Tier::active().to_string());
    Ok(())
}
