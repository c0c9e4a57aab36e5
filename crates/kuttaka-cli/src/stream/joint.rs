//! Numbers whose answers depend on one another, so that all are read before any is answered.
//!
//! In a file, a bad one keeps its line of the output. The others are solved without it, and are
//! marked as incomplete. On the command line it would have no line, and the answers after it could
//! be taken for those of other operands, so there it is the end of the run.

use std::ffi::OsString;
use std::mem;

use kuttaka::Integer;
use kuttaka_calculator::answer::Answer;
use kuttaka_calculator::failure::{Failure, Outcome};
use kuttaka_calculator::solve;

use super::reading;
use super::recorder::Recorder;
use crate::direct::Direct;
use crate::input::cursor::Cursor;
use crate::run::Run;
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};

/// What to say of each bad entry, and how many good ones came before it.
type Refusals = Vec<(usize, Transcript)>;

/// Answers `operands`, or the input if there are none.
pub fn solve(run: &'static Run, operands: &[OsString]) -> Outcome {
    let job = Direct::start(run, operands)?;
    let solver: &Solver = Box::leak(Box::new(Solver::new(run)?));

    let (numbers, refusals) = match operands {
        [] => gather(solver)?,
        _ => (solver.evaluate_arguments(operands, 0)?, Vec::new()),
    };
    let answers = solve::jointly(&run.command, &solver.problem(&numbers))?;

    let (mut transcript, left_out) = (Transcript::default(), refusals.len());
    let last = (answers.len(), Transcript::default());
    let mut written = 0;
    for (position, mut refusal) in refusals.into_iter().chain([last]) {
        let mut answer = Answer::new(&mut transcript.answers, run.options.format);
        let values = &answers[mem::replace(&mut written, position)..position];
        let write = |value| answer.qualified_integer(value, left_out == 0);
        run.control.run(|| values.iter().for_each(write))?;
        transcript.append(&mut refusal);
    }
    if left_out > 0 && !answers.is_empty() {
        let warning = Failure::invalid(format!(
            "the answers are incomplete: they take no account of {left_out} bad {}",
            if left_out == 1 { "entry" } else { "entries" }
        ));
        transcript.record_note(&warning, Origin::CommandLine);
    }
    job.conclude(|| run.output.write(&mut transcript));
    Ok(())
}

fn gather(solver: &'static Solver) -> Outcome<(Vec<Integer>, Refusals)> {
    let (command, mut numbers, mut refusals) = (&solver.run.command, Vec::new(), Vec::new());
    let (mut fields, mut value) = (Vec::new(), Vec::new());
    for chunk in reading::chunks(solver.run)? {
        let chunk = chunk?;
        let mut cursor = Cursor::new(&chunk, command.arity);
        let mut recorder = Recorder::new(solver, &chunk);
        while let Some(entry) = cursor.next(&chunk, &mut fields) {
            let admit =
                |n| (command.operands[0].admit(n)).map_err(|it| Failure::from(it).of_operand(0));
            match reading::evaluate(solver, &chunk.text, &entry, &fields, &mut value)
                .and_then(|()| admit(&value[0]))
            {
                Ok(()) => numbers.append(&mut value),
                Err(failure) => {
                    recorder.fail(solver.settle(failure), entry.span, &fields);
                    refusals.push((numbers.len(), mem::take(&mut recorder.transcript)));
                }
            }
        }
    }
    Ok((numbers, refusals))
}
