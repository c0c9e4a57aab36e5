//! The classic exercises: divisors, the multiplicative functions and binomial coefficients.

use clap::Arg;
use kuttaka::expr::Evaluator;
use kuttaka::{Error, Integer, InvalidArgument};

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::listing::Listing;
use crate::options;
use crate::solver::Problem;

/// `--power` is evaluated before `--timeout` starts to count, so it must be quick.
const MAX_POWER_BITS: u64 = 1024;

pub static DIVISORS: Command = Command {
    name: "divisors",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The divisors of N, ascending, a line each",
    example: Example {
        arguments: "28",
        output: "1\n2\n4\n7\n14\n28",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::List(divisors),
};

fn divisors(problem: &Problem, listing: &mut Listing) -> Outcome {
    let divisors = kuttaka::divisors_with(&problem.operands[0], problem.control());
    for divisor in settle(problem, divisors)? {
        listing.push(Some(&divisor))?;
    }
    Ok(())
}

pub static PHI: Command = Command {
    name: "phi",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "Euler's totient: how many of 1 to N are coprime to N",
    example: Example {
        arguments: "36",
        output: "12",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(phi),
};

fn phi(problem: &Problem, answer: &mut Answer) -> Outcome {
    let phi = kuttaka::phi_with(&problem.operands[0], problem.control());
    answer.integer(&settle(problem, phi)?);
    Ok(())
}

pub static MOBIUS: Command = Command {
    name: "mobius",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The Moebius function of N: -1, 0 or 1",
    example: Example {
        arguments: "30",
        output: "-1",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(mobius),
};

fn mobius(problem: &Problem, answer: &mut Answer) -> Outcome {
    let mobius = kuttaka::mobius_with(&problem.operands[0], problem.control());
    answer.integer(&settle(problem, mobius)?.into());
    Ok(())
}

pub static SIGMA: Command = Command {
    name: "sigma",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "The sum of the divisors of N, or of their Kth powers",
    example: Example {
        arguments: "10^18 --mod 10^9+7",
        output: "128320399",
    },
    options: &[power, options::modulus],
    cost: Cost::Unbounded,
    action: Action::Answer(sigma),
};

fn power() -> Arg {
    options::valued("power", "K")
        .help("Add the Kth powers of the divisors; 0 counts them [default: 1]")
        .value_parser(|text: &str| {
            let value = Evaluator::new()
                .with_max_bits(MAX_POWER_BITS)
                .evaluate(text);
            (value.ok().filter(|k| !k.is_negative())).ok_or_else(|| {
                format!("expected an integer of at least 0 and below 2^{MAX_POWER_BITS}")
            })
        })
}

fn sigma(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (n, one) = (&problem.operands[0], Integer::ONE);
    let k = problem.options().get("power").unwrap_or(&one);
    let sum = match problem.optional_modulus() {
        Some(m) => settle(problem, kuttaka::sigma_mod_with(n, k, m, problem.control()))?,
        None => exact_sigma(problem, n, k)?,
    };
    answer.integer(&sum);
    Ok(())
}

fn exact_sigma(problem: &Problem, n: &Integer, k: &Integer) -> Result<Integer, Failure> {
    let max_bits = problem.options().max_bits();
    let too_large = || {
        Failure::invalid(format!(
            "the sum is too large: the limit is {max_bits} bits"
        ))
    };
    // The sum is at least n^k, and only a few bits longer.
    if n.is_positive()
        && u64::try_from(k).unwrap_or(u64::MAX) as f64 * least_log2(n) > max_bits as f64
    {
        return Err(too_large());
    }
    let sum = settle(problem, kuttaka::sigma_with(n, k, problem.control()))?;
    (sum.bit_length() <= max_bits)
        .then_some(sum)
        .ok_or_else(too_large)
}

/// A close lower bound on the binary logarithm of `n > 0`.
fn least_log2(n: &Integer) -> f64 {
    let shift = n.bit_length().saturating_sub(u32::BITS.into());
    (((n >> shift).limbs()[0] as f64).log2() + shift as f64) * (1.0 - 4.0 * f64::EPSILON)
}

pub static BINOMIAL: Command = Command {
    name: "binomial",
    operands: "N K",
    arity: Arity::Exactly(2),
    about: "The binomial coefficient, N choose K",
    example: Example {
        arguments: "10^18 5e17 --mod 10^10",
        output: "5014400000",
    },
    options: &[options::modulus],
    cost: Cost::Unbounded,
    action: Action::Answer(binomial),
};

fn binomial(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (n, k) = (&problem.operands[0], &problem.operands[1]);
    let value = match problem.optional_modulus() {
        Some(m) => settle(
            problem,
            kuttaka::binomial_mod_with(n, k, m, problem.control()),
        )?,
        // For the same message as with a modulus. It is refused before any work.
        None if n.is_negative() => {
            settle(problem, kuttaka::binomial_with(n, k, problem.control()))?
        }
        None => problem.within_limit("binomial", problem.operands)?,
    };
    answer.integer(&value);
    Ok(())
}

/// The outcome of work under the problem's control, in which only N can be too small.
fn settle<T>(problem: &Problem, outcome: Result<T, Error>) -> Result<T, Failure> {
    outcome.map_err(|error| match error {
        Error::Stopped(_) => {
            let n = problem.operands[0].abbreviated();
            problem.stopped(format!("no answer yet for {n}"))
        }
        Error::Invalid(InvalidArgument::TooSmall { .. }) => Failure::invalid(error).of_operand(0),
        _ => Failure::invalid(error),
    })
}
