//! Euclid's algorithm and its relatives.

use kuttaka::{Integer, batch};

use super::{Action, Arity, Command, Cost, Example, Outcome, low_word};
use crate::answer::Answer;
use crate::solver::Problem;
use crate::stream::{Group, Grouping};

pub static GCD: Command = Command {
    name: "gcd",
    operands: "A B...",
    arity: Arity::AtLeast(2),
    about: "The greatest common divisor",
    example: Example {
        arguments: "574 252",
        output: "14",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Grouped(
        gcd,
        Grouping {
            max_bits: 64,
            solve: word_gcds,
        },
    ),
};

fn gcd(problem: &Problem, answer: &mut Answer) -> Outcome {
    answer.integer(&kuttaka::gcd_all(problem.operands));
    Ok(())
}

fn word_gcds(group: Group) {
    let word = |index| move |operands: &[Integer]| low_word(&operands[index]);
    let mut gcds: Vec<u64> = group.problems().map(word(0)).collect();
    for index in 1..group.width() {
        let pairs: Vec<_> = gcds
            .into_iter()
            .zip(group.problems().map(word(index)))
            .collect();
        gcds = batch::gcd_u64(&pairs);
    }
    group.answer_each(|index, _, answer| {
        answer.integer(&gcds[index].into());
        Ok(())
    });
}

pub static LCM: Command = Command {
    name: "lcm",
    operands: "A B...",
    arity: Arity::AtLeast(2),
    about: "The least common multiple",
    example: Example {
        arguments: "4 6 10",
        output: "60",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(lcm),
};

fn lcm(problem: &Problem, answer: &mut Answer) -> Outcome {
    if problem.admits_product(problem.operands) {
        answer.integer(&kuttaka::lcm_all(problem.operands));
    } else {
        answer.integer(&problem.within_limit("lcm", problem.operands)?);
    }
    Ok(())
}

pub static XGCD: Command = Command {
    name: "xgcd",
    operands: "A B",
    arity: Arity::Exactly(2),
    about: "The gcd g, and the smallest x and y with Ax + By = g",
    example: Example {
        arguments: "162 60",
        output: "6 3 -8",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(xgcd),
};

fn xgcd(problem: &Problem, answer: &mut Answer) -> Outcome {
    let bezout = kuttaka::xgcd(&problem.operands[0], &problem.operands[1]);
    answer.record(&[("gcd", &bezout.gcd), ("x", &bezout.x), ("y", &bezout.y)]);
    Ok(())
}

pub static KRONECKER: Command = Command {
    name: "kronecker",
    operands: "A N",
    arity: Arity::Exactly(2),
    about: "The Kronecker symbol (A|N): -1, 0 or 1",
    example: Example {
        arguments: "-5 12",
        output: "1",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(kronecker),
};

fn kronecker(problem: &Problem, answer: &mut Answer) -> Outcome {
    answer.integer(&kuttaka::kronecker(&problem.operands[0], &problem.operands[1]).into());
    Ok(())
}
