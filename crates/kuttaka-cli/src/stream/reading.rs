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
use crate::input::cursor::{Cursor, Entry};
use crate::input::fault::MAX_LINE_BYTES;
use crate::input::layout::Dialect;
use crate::input::source::{self, ChunkReader};
use crate::run::Run;
use crate::solver::Solver;

/// How many problems of each chunk are looked at for a lone congruence.
const SAMPLED_PROBLEMS: usize = 16;

/// What one entry of the input is. With `--join`, that of `gcd` and `lcm` is one operand.
pub fn arity(run: &Run) -> Arity {
    match run.command.arity {
        Arity::AtLeast(_) if run.options.joins() => Arity::Each,
        arity => arity,
    }
}

fn has_lone_pair(chunk: &Chunk) -> bool {
    let (mut cursor, mut fields) = (Cursor::new(chunk, Arity::Pairs), Vec::new());
    let is_pair = || Some(!cursor.next(chunk, &mut fields)?.is_flawed() && fields.len() == 2);
    iter::from_fn(is_pair).take(SAMPLED_PROBLEMS).any(|it| it)
}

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
        base: run.options.input_base(),
    };
    if let Some(columns) = &dialect.columns
        && arity(run) != Arity::Each
    {
        (run.command.check_operand_count(columns.len()))
            .map_err(|it| it.concerning("--columns"))?;
    }
    let mut reader = ChunkReader::new(source, arity(run), dialect);
    let note = |note: &str| {
        if !run.options.quiet {
            run.output.warn(note);
        }
    };
    let mut may_suggest_join = arity(run) == Arity::Pairs && !run.options.joins();
    Ok(iter::from_fn(move || {
        let chunk = reader.next_chunk(note).map_err(unreadable).transpose()?;
        if may_suggest_join && chunk.as_ref().is_ok_and(has_lone_pair) {
            may_suggest_join = false;
            note(
                "a line with one congruence is a problem by itself: --join solves all lines together",
            );
        }
        Some(chunk)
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
