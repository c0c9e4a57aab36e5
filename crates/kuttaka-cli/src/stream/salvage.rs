//! What can still be written when a run is stopped.

use crate::run::Run;
use crate::transcript::{Origin, Transcript};

/// The state of a stretch of the input, in its order.
#[derive(Default)]
pub struct Remains {
    pub answered: Transcript,
    /// The line of the one problem after those, if it was begun and has not finished.
    pub unfinished: Option<u64>,
    /// The line of the first of the problems after that.
    pub untouched: Option<u64>,
}

/// Gathers the answers as far as the first untouched problem. Returns them with the first line
/// that they do not reach.
///
/// An unfinished problem with answers behind it is written as a failure, so that those answers
/// are not lost, and still stand on the right lines of the output.
pub fn gather(stretches: impl Iterator<Item = Remains>, run: &Run) -> (Transcript, Option<u64>) {
    let (mut kept, mut gaps) = (Transcript::default(), Transcript::default());
    let mut first_gap = None;
    for mut stretch in stretches {
        if stretch.answered.len() > 0 {
            kept.append(&mut gaps);
            kept.append(&mut stretch.answered);
            first_gap = None;
        }
        if let Some(line) = stretch.unfinished {
            let failure = run.stop.failure("this problem did not finish");
            gaps.record_failure(&failure, Origin::Line(line), &run.options);
            first_gap.get_or_insert(line);
        }
        if stretch.untouched.is_some() {
            return (kept, first_gap.or(stretch.untouched));
        }
    }
    (kept, first_gap)
}
