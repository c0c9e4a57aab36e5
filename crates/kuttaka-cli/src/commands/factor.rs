//! Factorisations, whole or partial.

use kuttaka::{Factor, FactorStatus, Integer};

use super::{Action, Arity, Command, Cost, Example, Outcome, factor_words, primality};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::options;
use crate::solver::Problem;

pub static FACTOR: Command = DEFINITION;

/// The command when it is run under its own name.
pub static GNU_FACTOR: Command = Command {
    arity: Arity::Tokens,
    ..DEFINITION
};

const DEFINITION: Command = Command {
    name: "factor",
    operands: "N...",
    arity: Arity::Each,
    about: "The prime factors of each N",
    example: Example {
        arguments: "3000 2^32+1 --exponents",
        output: "3000: 2^3 3 5^3\n4294967297: 641 6700417",
    },
    options: &[options::exponents, primality::prove_option],
    cost: Cost::InstantOnWords,
    action: Action::Bulk(factor, factor_words::write_lines),
};

fn factor(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    let mut factors = Factors::begin(answer, n, problem.options().exponents);
    if let [magnitude] = *n.limbs() {
        for (prime, exponent) in kuttaka::factor_u64(magnitude) {
            factors.push(&prime.into(), exponent.into(), FactorStatus::Prime);
        }
        factors.end(true);
        return Ok(());
    }

    let mut factorization = kuttaka::factor_with(n, problem.control());
    let is_complete = factorization.is_complete();
    let proof = (is_complete && problem.options().get("prove") == Some(&true))
        .then(|| factorization.prove_with(problem.control()));
    for factor in factorization.factors() {
        factors.push(factor.value(), factor.exponent(), factor.status());
    }
    factors.end(is_complete);

    let list = |is_left: fn(&Factor) -> bool| {
        let left = factorization.factors().iter().filter(|it| is_left(it));
        Vec::from_iter(left.map(|it| it.value().abbreviated().to_string())).join(", ")
    };
    if !is_complete {
        let left = list(|it| !it.is_prime());
        return Err(problem.stopped(format!("still to be factored: {left}")));
    }
    let Some(proof) = proof else {
        return Ok(());
    };
    match (list(|it| it.status() != FactorStatus::Prime), proof) {
        (left, _) if left.is_empty() => Ok(()),
        (left, Err(_)) => Err(problem.stopped(format!("still to be proved: {left}"))),
        (left, Ok(())) => Err(Failure::invalid(format!(
            "composite in spite of passing the Baillie-PSW test: {left}"
        ))),
    }
}

fn describe(status: FactorStatus) -> &'static str {
    match status {
        FactorStatus::Prime => "prime",
        FactorStatus::ProbablePrime => "probable prime",
        FactorStatus::Composite => "composite",
        FactorStatus::Untested => "untested",
    }
}

/// Writes `n: p q [c]`, or the same in JSON.
struct Factors<'a, 'b> {
    answer: &'a mut Answer<'b>,
    as_powers: bool,
    is_empty: bool,
}

impl<'a, 'b> Factors<'a, 'b> {
    fn begin(answer: &'a mut Answer<'b>, n: &Integer, as_powers: bool) -> Self {
        answer.begin_result_about(n);
        if answer.is_json() {
            answer
                .text(r#"{"sign":"#)
                .number(&n.signum().into())
                .text(r#","factors":["#);
        } else if n.is_negative() {
            answer.repeated(&(-1).into(), 1);
        }
        Self {
            answer,
            as_powers,
            is_empty: true,
        }
    }

    #[inline]
    fn push(&mut self, value: &Integer, exponent: u64, status: FactorStatus) {
        let answer = &mut *self.answer;
        if answer.is_json() {
            answer.text(if std::mem::take(&mut self.is_empty) {
                ""
            } else {
                ","
            });
            answer.text(r#"{"value":"#).number(value);
            answer.text(r#","exponent":"#).number(&exponent.into());
            answer
                .text(r#","primality":""#)
                .text(describe(status))
                .text(r#""}"#);
            return;
        }
        let (times, power) = if self.as_powers {
            (1, exponent)
        } else {
            (exponent, 1)
        };
        if matches!(status, FactorStatus::Prime | FactorStatus::ProbablePrime) {
            answer.repeated(value, times);
        } else {
            for _ in 0..times {
                answer.text(" [").number(value).text("]");
            }
        }
        if power > 1 {
            answer.text("^").digits(&power.into(), 10);
        }
    }

    fn end(self, complete: bool) {
        if complete {
            self.answer.either("", r#"]},"complete":true"#).end();
        } else {
            self.answer.either("", r#"]},"complete":false"#).end();
        }
    }
}
