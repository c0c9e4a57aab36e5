//! Computing a row, and putting a result of each shape into words.

use kuttaka::table::options::{BASE, EXPONENTS};
use kuttaka::table::{self, Compute, Factors, Problem, Row};
use kuttaka::{FactorStatus, Integer};

use crate::answer::{Answer, Format};
use crate::failure::{Failure, Outcome};

/// Writes the line of a problem, unless its control stops the work. A failure may leave part of a
/// line behind, which is to be dropped unless the problem [is partly answered](Failure).
pub fn line(row: &Row, problem: &Problem, answer: &mut Answer) -> Outcome {
    if let Compute::Factors(_) = row.compute {
        // What is known is printed after a stop, and so must be out of its reach.
        return (problem.control.threads_only()).run(|| quick_line(row, problem, answer))?;
    }
    under_control(row, problem, || write(row, problem, answer))
}

/// The same for a problem that is over too soon to need stopping.
#[inline]
pub fn quick_line(row: &Row, problem: &Problem, answer: &mut Answer) -> Outcome {
    write(row, problem, answer).map_err(|error| failure(row, problem, error))
}

/// The answers of a row whose shape is [`Compute::Joint`].
pub fn jointly(row: &Row, problem: &Problem) -> Outcome<Vec<Integer>> {
    let Compute::Joint(solve) = row.compute else {
        unreachable!("the row has another shape");
    };
    for (index, value) in problem.operands.iter().enumerate() {
        (row.operands[0].admit(value)).map_err(|error| Failure::from(error).of_operand(index))?;
    }
    under_control(row, problem, || solve(problem))
}

pub fn under_control<T>(
    row: &Row,
    problem: &Problem,
    work: impl FnOnce() -> table::Outcome<T>,
) -> Outcome<T> {
    (problem.control.run(work))
        .unwrap_or_else(|stopped| Err(stopped.into()))
        .map_err(|error| failure(row, problem, error))
}

#[cold]
fn failure(row: &Row, problem: &Problem, error: table::Error) -> Failure {
    let mut failure = Failure::from(row.describe(error, problem));
    failure.is_partly_answered =
        matches!(row.compute, Compute::Factors(_)) && failure.status.is_stopped();
    failure
}

#[inline]
fn write(row: &Row, problem: &Problem, answer: &mut Answer) -> table::Outcome {
    match row.compute {
        Compute::Operand => answer.integer_in_base(&problem[0], problem.options.small(&BASE)),
        Compute::Integer(_) => answer.integer(&row.value(problem)?),
        Compute::Record(names, compute) => compute(problem, &mut |it| answer.record(names, it))?,
        Compute::Primality(test) => answer.primality(&problem[0], test(problem)?),
        Compute::Certificate(prove) => answer.certificate(&prove(problem)?),
        Compute::Factors(factor) => return write_factors(factor, problem, answer),
        Compute::List(_) | Compute::Joint(_) | Compute::Report => {
            unreachable!("the answer is no single line")
        }
    }
    Ok(())
}

/// Writes `n: p q [c]`, or the same in JSON.
fn write_factors(
    factor: fn(&Problem) -> Factors,
    problem: &Problem,
    answer: &mut Answer,
) -> table::Outcome {
    let (n, as_powers) = (&problem[0], problem.options.has(&EXPONENTS));
    answer.begin_result_about(n);
    if answer.format == Format::Json {
        answer.text(r#"{"sign":"#).number(&n.signum().into());
        answer.text(r#","factors":["#);
    } else if n.is_negative() {
        answer.repeated(&(-1).into(), 1);
    }
    let mut separator = "";
    let mut push = |value: &Integer, exponent: u64, status| {
        if answer.format == Format::Json {
            answer.text(std::mem::replace(&mut separator, ","));
            answer.text(r#"{"value":"#).number(value);
            answer.text(r#","exponent":"#).number(&exponent.into());
            answer.text(r#","primality":""#).text(describe(status));
            answer.text(r#""}"#);
            return;
        }
        let times = if as_powers { 1 } else { exponent };
        if matches!(status, FactorStatus::Prime | FactorStatus::ProbablePrime) {
            answer.repeated(value, times);
        } else {
            for _ in 0..times {
                answer.text(" [").number(value).text("]");
            }
        }
        if exponent > times {
            answer.text("^").digits(&exponent.into(), 10);
        }
    };
    let (is_complete, outcome) = match factor(problem) {
        Factors::OfWord(factors) => {
            for (prime, exponent) in factors {
                push(&prime.into(), exponent.into(), FactorStatus::Prime);
            }
            (true, Ok(()))
        }
        Factors::Long(factorization, outcome) => {
            for factor in factorization.factors() {
                push(factor.value(), factor.exponent(), factor.status());
            }
            (factorization.is_complete(), outcome)
        }
    };
    answer.either("", "]}").completeness(is_complete).end();
    outcome
}

fn describe(status: FactorStatus) -> &'static str {
    match status {
        FactorStatus::Prime => "prime",
        FactorStatus::ProbablePrime => "probable prime",
        FactorStatus::Composite => "composite",
        FactorStatus::Untested => "untested",
    }
}
