//! Easy problems that stand together in the input, and are solved together.
//!
//! A group shares one visit to the lock among its problems, and is where a command can use the
//! library's batch functions. Only problems that are sure to be quick may join one, because its
//! answers reach the output all at once.

use std::ops::Range;
use std::panic;

use kuttaka::Integer;
use kuttaka::table::{Batch, Group};
use kuttaka_calculator::answer::Answer;
use kuttaka_calculator::solve;
use kuttaka_kernels::word::decimal;

use super::recorder::Recorder;
use crate::input::chunk::Chunk;
use crate::input::cursor::Cursor;
use crate::input::plain::{self, Sink};
use crate::solver::Solver;

/// Enough that even the primes among random words fill the vector lanes.
const MAX_OPERANDS: usize = 1200;

/// Bounds the time that a group of long operands takes.
pub const MAX_TEXT_BYTES: usize = 1 << 15;

/// The storage of a group. It is reused, so that small problems allocate nothing.
#[derive(Default)]
pub struct Members {
    /// The number of operands of each problem.
    width: usize,
    operands: Vec<Integer>,
    /// The place of each operand in the chunk.
    fields: Vec<Range<usize>>,
}

impl Members {
    /// Takes the easy problems at the front of `cursor`. Returns where they begin, if there are any.
    pub fn gather(
        &mut self,
        cursor: &mut Cursor,
        chunk: &Chunk,
        solver: &Solver,
        max_bits: u64,
    ) -> Option<usize> {
        self.operands.clear();
        self.fields.clear();
        let text_limit = cursor.position() + MAX_TEXT_BYTES;
        let max_bits = max_bits.min(solver.run.options.max_bits());
        let mut intake = Intake {
            members: self,
            max_bits,
        };
        let mut count = 0;
        while count < MAX_OPERANDS
            && let Some(next) = cursor.peek_plain(chunk, &mut intake)
            && next <= text_limit
        {
            let members = &mut *intake.members;
            let width = members.operands.len() - count;
            if count == 0 && solver.run.command.arity.accepts(width) {
                members.width = width;
            } else if width != members.width {
                break;
            }
            cursor.advance_to(next);
            count += width;
        }
        self.operands.truncate(count);
        self.fields.truncate(count);
        self.fields.first().map(|field| field.start)
    }

    /// Makes a problem of each of these operands.
    pub fn replace_with(&mut self, operands: impl Iterator<Item = (Integer, Range<usize>)>) {
        self.width = 1;
        (self.operands, self.fields) = operands.unzip();
    }

    pub fn solve(&self, recorder: &mut Recorder) {
        match recorder.solver.run.command.batch {
            Some(Batch::Words(solve)) => self.answer_each(recorder, solve, |answer, _, word| {
                word.map(|word| answer.integer(&word.into()))
            }),
            Some(Batch::Integers(_, solve)) => self.answer_each(recorder, solve, |answer, _, n| {
                n.as_ref().map(|n| answer.integer(n))
            }),
            Some(Batch::Primality(solve)) => self.answer_each(recorder, solve, |answer, n, &it| {
                answer.primality(n, it);
                Some(())
            }),
            None => self.answer_each(recorder, |_| Vec::new(), |_, _, &()| None),
        }
    }

    /// Gives `write` what is found `together` for each problem, with its first operand. A problem
    /// of which nothing is written is solved alone.
    #[inline]
    fn answer_each<T>(
        &self,
        recorder: &mut Recorder,
        together: fn(Group) -> Vec<T>,
        write: impl Fn(&mut Answer, &Integer, &T) -> Option<()>,
    ) {
        let (solver, width) = (recorder.solver, self.width);
        let problems = self.operands.chunks_exact(width);
        // A fault met in one problem must cost no other its answer.
        let found = panic::catch_unwind(|| together(problems.clone())).unwrap_or_default();
        let (command, format) = (&solver.run.command, solver.run.options.format);
        for (index, operands) in problems.enumerate() {
            let out = &mut recorder.transcript.answers;
            if let Some(found) = found.get(index)
                && write(&mut Answer::new(out, format), &operands[0], found).is_some()
            {
                continue;
            }
            let problem = solver.problem(operands);
            let outcome = solver.answer(out, |answer| solve::quick_line(command, &problem, answer));
            if let Err(failure) = outcome {
                let fields = &self.fields[index * width..][..width];
                recorder.fail(failure, fields[0].start..fields[width - 1].end, fields);
            }
        }
    }
}

/// Converts operands as the cursor finds them, and turns away any past `max_bits`.
struct Intake<'a> {
    members: &'a mut Members,
    max_bits: u64,
}

impl Sink for Intake<'_> {
    #[inline(always)]
    fn take_number(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let end = match decimal::read_prefix(&text[start..]) {
            Some((word, length)) if self.max_bits >= u64::BITS.into() => {
                self.members.operands.push(word.into());
                start + length
            }
            _ => self.take_any_number(text, start)?,
        };
        self.members.fields.push(start..end);
        Some(end)
    }
}

impl Intake<'_> {
    #[inline(never)]
    fn take_any_number(&mut self, text: &[u8], start: usize) -> Option<usize> {
        let end = plain::number_end(text, start)?;
        // Counting digits first means that nothing far past the limit is converted.
        let value = Some(&text[start..end])
            .filter(|digits| digits.len() as u64 <= self.max_bits)
            .and_then(|digits| Integer::from_ascii_radix(digits, 10).ok())
            .filter(|value| value.bit_length() <= self.max_bits)?;
        self.members.operands.push(value);
        Some(end)
    }
}
