//! An answer of any number of lines, written while it is being found.

use kuttaka::Integer;

use crate::Run;
use crate::answer::{Answer, Format};
use crate::failure::Failure;
use crate::transcript::Transcript;

/// What a pipe holds.
const BUFFER_BYTES: usize = 1 << 16;

/// What ends a JSON list that was stopped.
const INCOMPLETE_END: &str = "],\"complete\":false}\n";

pub struct Listing {
    run: &'static Run,
    format: Format,
    transcript: Transcript,
    is_empty: bool,
}

impl Listing {
    pub fn new(run: &'static Run) -> Self {
        let format = Format::of(&run.options);
        let mut listing = Self {
            run,
            format,
            transcript: Transcript::default(),
            is_empty: true,
        };
        listing.answer().begin_result().either("", "[");
        listing
    }

    /// Adds an entry; `None` prints as `none`. Fails once the run has been told to stop.
    #[inline]
    pub fn push(&mut self, entry: Option<&Integer>) -> Result<(), Failure> {
        if !std::mem::take(&mut self.is_empty) {
            self.answer().either("", ",");
        }
        match entry {
            Some(value) => self.answer().number(value).either("\n", ""),
            None => self.answer().either("none\n", "null"),
        };
        if self.transcript.len() >= BUFFER_BYTES {
            self.flush()
        } else {
            Ok(())
        }
    }

    /// Shows the entries so far; for when the next may be long in coming.
    pub fn flush(&mut self) -> Result<(), Failure> {
        let ending = if self.format == Format::Json {
            INCOMPLETE_END
        } else {
            ""
        };
        self.run
            .output
            .write_unfinished(&mut self.transcript, ending);
        match self.run.watchdog.stop_status() {
            Some(status) => Err(Failure::new(status, "the list is incomplete")),
            None => Ok(()),
        }
    }

    pub fn finish(mut self) {
        self.answer().either("", "],\"complete\":true}\n");
        self.run.output.write(&mut self.transcript);
    }

    #[inline]
    fn answer(&mut self) -> Answer<'_> {
        Answer::new(&mut self.transcript.answers, self.format)
    }
}
