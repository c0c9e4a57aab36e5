//! From the input to the operands of its problems.

use std::io::{self, IsTerminal, Read};
use std::iter;
use std::ops::Range;

use kuttaka::Integer;
use kuttaka::table::Arity;
use kuttaka_calculator::excerpt;
use kuttaka_calculator::failure::{Failure, Outcome};

use crate::gnu;
use crate::input::chunk::Chunk;
use crate::input::cursor::Entry;
use crate::input::fault::MAX_LINE_BYTES;
use crate::input::layout::Dialect;
use crate::input::source::{self, ChunkReader};
use crate::run::Run;
use crate::solver::Solver;

/// Opens `--input`, or else standard input.
pub fn chunks(run: &'static Run) -> Outcome<impl Iterator<Item = Outcome<Chunk>>> {
    let path = run.options.input().filter(|path| path.as_os_str() != "-");
    let unreadable = move |failure: Failure| {
        let name = path.map_or("standard input".as_bytes(), |it| {
            it.as_os_str().as_encoded_bytes()
        });
        failure.concerning(format_args!("cannot read {}", excerpt::printable(name)))
    };
    let source: Box<dyn Read + Send> = match path {
        Some(path) => Box::new(source::open(path).map_err(unreadable)?),
        None => Box::new(io::stdin()),
    };
    let dialect = Dialect {
        delimiter: run.options.get("delimiter").copied(),
        columns: run.options.get("columns").cloned(),
        is_typed: path.is_none() && io::stdin().is_terminal(),
    };
    if let Some(columns) = &dialect.columns
        && run.command.arity != Arity::Each
    {
        (run.command.check_operand_count(columns.len()))
            .map_err(|it| it.concerning("--columns"))?;
    }
    let mut reader = ChunkReader::new(source, run.command.arity, dialect);
    let note = |note: &str| {
        if !run.options.quiet {
            run.output.warn(note);
        }
    };
    Ok(iter::from_fn(move || {
        reader.next_chunk(note).map_err(unreadable).transpose()
    }))
}

/// Replaces `operands` with the values of an entry's `fields`.
pub fn evaluate(
    solver: &Solver,
    text: &[u8],
    entry: &Entry,
    fields: &[Range<usize>],
    operands: &mut Vec<Integer>,
) -> Outcome {
    operands.clear();
    if solver.run.options.is_gnu {
        if entry.is_flawed() {
            let limit = MAX_LINE_BYTES >> 20;
            return Err(Failure::invalid(format!(
                "a token is longer than the limit of {limit} MiB"
            )));
        }
        operands.push(gnu::parse_number(&text[entry.span.clone()])?);
        return Ok(());
    }
    entry.check(text)?;
    solver.run.command.check_operand_count(fields.len())?;
    for (index, field) in fields.iter().enumerate() {
        let value = entry.operand(&solver.evaluator, text, field);
        operands.push(value.map_err(|failure| failure.of_operand(index))?);
    }
    Ok(())
}
