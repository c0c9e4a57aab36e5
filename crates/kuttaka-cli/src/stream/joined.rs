//! `--join`: the whole input as the operands of one problem.
//!
//! A bad entry leaves that problem without an answer, so the first one ends the run.

use kuttaka::Integer;
use kuttaka::table::Arity;
use kuttaka_calculator::failure::{Failure, Outcome};
use kuttaka_calculator::solve;

use super::reading;
use crate::direct::Direct;
use crate::input::chunk::LineCounter;
use crate::input::cursor::Cursor;
use crate::run::Run;
use crate::solver::Solver;

/// This many operands of `gcd` or `lcm` are replaced by their value, which bounds the memory.
const FOLDED_OPERANDS: usize = 1 << 12;

pub fn solve(run: &'static Run) -> Outcome {
    let job = Direct::start(run, &[])?;
    let solver = Solver::new(run)?;
    let (operands, lines) = gather(&solver).map_err(|it| solver.settle(it))?;
    job.answer_each(&solver, |_, answer| {
        solve::line(&run.command, &solver.problem(&operands), answer).map_err(|mut failure| {
            match failure.operand.take().and_then(|index| lines.get(index)) {
                Some(&line) => in_line(failure, line),
                None => failure,
            }
        })
    });
    Ok(())
}

fn in_line(mut failure: Failure, line: u64) -> Failure {
    failure.operand = None;
    failure.concerning(format_args!("line {line}"))
}

/// The operands, and the line of each that has not been folded into others.
fn gather(solver: &Solver) -> Outcome<(Vec<Integer>, Vec<u64>)> {
    let (command, arity) = (&solver.run.command, reading::arity(solver.run));
    let (mut operands, mut lines, mut fields) = (Vec::new(), Vec::new(), Vec::new());
    for chunk in reading::chunks(solver.run)? {
        let chunk = chunk?;
        let (mut cursor, mut counter) = (Cursor::new(&chunk, arity), LineCounter::new(&chunk));
        while let Some(entry) = cursor.next(&chunk, &mut fields) {
            let line = counter.line_at(entry.span.start);
            entry.check(&chunk.text).map_err(|it| in_line(it, line))?;
            // A row of residues above a row of moduli must not be read across.
            if fields.len() > 1 && !(fields.len() % 2 == 0 && operands.len() % 2 == 0) {
                let cause = "this row splits a pair: give each residue with its modulus";
                return Err(in_line(Failure::invalid(cause), line));
            }
            if arity != Arity::Pairs && operands.len() >= FOLDED_OPERANDS {
                let problem = solver.problem(&operands);
                operands = vec![solve::under_control(command, &problem, || {
                    command.value(&problem)
                })?];
            }
            for field in &fields {
                let value = entry.operand(&solver.evaluator, &chunk.text, field);
                operands.push(value.map_err(|it| in_line(it, line))?);
                lines.extend((arity == Arity::Pairs).then_some(line));
            }
        }
    }
    command.check_operand_count(operands.len())?;
    Ok((operands, lines))
}
