//! Arithmetic modulo any M >= 1.

use kuttaka::{Integer, Modulus, NoSolution, ResidueClass, batch};

use super::{Action, Arity, Command, Cost, Example, Outcome, low_word};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::listing::Listing;
use crate::solver::Problem;
use crate::stream::{Group, Grouping};

pub static INV: Command = Command {
    name: "inv",
    operands: "A M",
    arity: Arity::Exactly(2),
    about: "The inverse of A modulo M",
    example: Example {
        arguments: "5 7",
        output: "3",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Grouped(
        inv,
        Grouping {
            max_bits: 64,
            solve: word_inverses,
        },
    ),
};

fn inv(problem: &Problem, answer: &mut Answer) -> Outcome {
    answer.integer(&problem.modulus(1)?.inverse(&problem.operands[0])?);
    Ok(())
}

fn word_inverses(group: Group) {
    // A modulus of 0 has no inverses, so it stands in for what the batch cannot take.
    let pair = |operands: &[Integer]| match operands {
        [a, m] if !a.is_negative() && !m.is_negative() => (low_word(a), low_word(m)),
        _ => (0, 0),
    };
    let inverses = batch::inverse_u64(&group.problems().map(pair).collect::<Vec<_>>());
    group.answer_each(|index, problem, answer| match inverses[index] {
        Some(inverse) => {
            answer.integer(&inverse.into());
            Ok(())
        }
        None => inv(problem, answer),
    });
}

pub static INVERSES: Command = Command {
    name: "inverses",
    operands: "M",
    arity: Arity::Exactly(1),
    about: "The inverses of 1 to M-1 modulo M, a line each",
    example: Example {
        arguments: "6",
        output: "1\nnone\nnone\nnone\n5",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::List(inverses),
};

fn inverses(problem: &Problem, listing: &mut Listing) -> Outcome {
    let modulus = problem.modulus(0)?;
    let (m, limit) = (modulus.value(), kuttaka::MAX_INVERSES_MODULUS);
    let inverses = u64::try_from(m)
        .ok()
        .and_then(|m| kuttaka::inverses(m).ok())
        .ok_or_else(|| {
            let cause = format!(
                "{} is past the limit of {limit} for inverses",
                m.abbreviated()
            );
            Failure::invalid(cause).of_operand(0)
        })?;
    for inverse in inverses {
        listing.push(inverse.map(Integer::from).as_ref())?;
    }
    Ok(())
}

pub static POW: Command = Command {
    name: "pow",
    operands: "B E M",
    arity: Arity::Exactly(3),
    about: "B to the power E, modulo M",
    example: Example {
        arguments: "2 10^18 10^9+7",
        output: "719476260",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Grouped(
        pow,
        Grouping {
            max_bits: 1024,
            solve: pows,
        },
    ),
};

fn pow(problem: &Problem, answer: &mut Answer) -> Outcome {
    answer.integer(
        &problem
            .modulus(2)?
            .pow(&problem.operands[0], &problem.operands[1])?,
    );
    Ok(())
}

fn pows(group: Group) {
    let moduli: Vec<_> = group
        .problems()
        .map(|operands| Modulus::new(&operands[2]).ok())
        .collect();
    let valid: Vec<_> = (group.problems().zip(&moduli))
        .filter_map(|(operands, modulus)| Some((&operands[0], &operands[1], modulus.as_ref()?)))
        .collect();
    let mut powers = batch::pow(&valid).into_iter();
    group.answer_each(|index, problem, answer| {
        match moduli[index].as_ref().and_then(|_| powers.next()) {
            Some(power) => {
                answer.integer(&power?);
                Ok(())
            }
            None => pow(problem, answer),
        }
    });
}

pub static CONGRUENCE: Command = Command {
    name: "congruence",
    operands: "B A M",
    arity: Arity::Exactly(3),
    about: "The least x with Bx = A (mod M), and the step between solutions",
    example: Example {
        arguments: "6 4 10",
        output: "4 5",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(congruence),
};

fn congruence(problem: &Problem, answer: &mut Answer) -> Outcome {
    let (b, a) = (&problem.operands[0], &problem.operands[1]);
    write_class(
        answer,
        &kuttaka::solve_congruence(b, a, &problem.modulus(2)?)?,
    );
    Ok(())
}

pub static CRT: Command = Command {
    name: "crt",
    operands: "R1 M1 R2 M2...",
    arity: Arity::Pairs,
    about: "The least x that is each R modulo its M, and the lcm of the moduli",
    example: Example {
        arguments: "2 3 3 5 2 7",
        output: "23 105",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(crt),
};

fn crt(problem: &Problem, answer: &mut Answer) -> Outcome {
    let classes = (problem.operands.chunks_exact(2).enumerate())
        .map(|(index, pair)| {
            ResidueClass::new(pair[0].clone(), pair[1].clone())
                .map_err(|cause| Failure::invalid(cause).of_operand(2 * index + 1))
        })
        .collect::<Result<Vec<_>, _>>()?;
    let moduli = classes.iter().map(ResidueClass::period);
    if !problem.admits_product(moduli.clone()) {
        let moduli: Vec<_> = moduli.chain([&Integer::ONE]).cloned().collect();
        problem.within_limit("lcm", &moduli)?;
    }
    write_class(answer, &kuttaka::crt(&classes).map_err(with_positions)?);
    Ok(())
}

/// The message shows two congruences reduced and abbreviated, which no search of the input finds.
fn with_positions(reason: NoSolution) -> Failure {
    let NoSolution::Conflict { positions, .. } = reason else {
        return reason.into();
    };
    let [first, second] = positions.map(|position| position + 1);
    Failure::from(reason).concerning(format_args!("congruences {first} and {second}"))
}

pub static GEOSUM: Command = Command {
    name: "geosum",
    operands: "B N M",
    arity: Arity::Exactly(3),
    about: "1 + B + ... + B^N, modulo M",
    example: Example {
        arguments: "2 9 1000",
        output: "23",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(geosum),
};

fn geosum(problem: &Problem, answer: &mut Answer) -> Outcome {
    let sum = kuttaka::geosum(
        &problem.operands[0],
        &problem.operands[1],
        &problem.modulus(2)?,
    );
    answer.integer(&sum.map_err(|cause| Failure::invalid(cause).of_operand(1))?);
    Ok(())
}

fn write_class(answer: &mut Answer, class: &ResidueClass) {
    answer.record(&[("residue", class.residue()), ("period", class.period())]);
}
