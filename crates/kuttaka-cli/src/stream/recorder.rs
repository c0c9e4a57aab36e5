//! What a worker has to say about the problems in its hands.

use std::ops::Range;

use kuttaka_calculator::failure::{Failure, Status};

use crate::input::chunk::{Chunk, LineCounter};
use crate::solver::Solver;
use crate::transcript::{Origin, Transcript};

pub struct Recorder<'chunk> {
    pub solver: &'static Solver,
    pub transcript: Transcript,
    chunk: &'chunk Chunk,
    lines: LineCounter<'chunk>,
}

impl<'chunk> Recorder<'chunk> {
    pub fn new(solver: &'static Solver, chunk: &'chunk Chunk) -> Self {
        Self {
            solver,
            transcript: Transcript::default(),
            chunk,
            lines: LineCounter::new(chunk),
        }
    }

    /// Records the failure of the problem at `span`, whose operands are at `fields`.
    #[cold]
    pub fn fail(&mut self, mut failure: Failure, span: Range<usize>, fields: &[Range<usize>]) {
        if failure.status == Status::Invalid && failure.excerpt.is_none() {
            let at_fault = (failure.operand.and_then(|index| fields.get(index))).unwrap_or(&span);
            let within = at_fault.start - span.start..at_fault.end - span.start;
            failure = failure.pointing_at(&self.chunk.text[span.clone()], within);
        }
        let origin = Origin::Line(self.lines.line_at(span.start));
        (self.transcript).record_failure(&failure, origin, &self.solver.run.options);
    }
}
