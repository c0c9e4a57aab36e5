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

    pub fn format(&self) -> Format {
        self.format
    }

    /// Adds `entries`, shows the list so far, and leaves them empty. Fails as [`Self::push`] does.
    pub fn show(&mut self, entries: &mut Entries) -> Result<(), Failure> {
        let text = &mut entries.text;
        if !text.is_empty() && std::mem::take(&mut self.is_empty) && self.format == Format::Json {
            text.remove(0);
        }
        let answers = &mut self.transcript.answers;
        if !answers.is_empty() {
            answers.append(text);
            return self.flush();
        }
        // Lending the buffer spares a copy, and returning it keeps it in its maker's cache.
        std::mem::swap(answers, text);
        let outcome = self.flush();
        std::mem::swap(&mut self.transcript.answers, text);
        outcome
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

/// Entries of a list, which any thread can write. In JSON each has a comma before it.
#[derive(Default)]
pub struct Entries {
    text: Vec<u8>,
}

/// Room for the entry of any word, in any format.
const MAX_ENTRY: usize = 32;

/// The four digits of each number below 10^4.
static FOUR_DIGITS: [[u8; 4]; 10_000] = {
    let mut table = [[0; 4]; _];
    let mut n = 0;
    while n < table.len() {
        let digits = [n / 1000, n / 100 % 10, n / 10 % 10, n % 10];
        let mut place = 0;
        while place < 4 {
            table[n][place] = b'0' + digits[place] as u8;
            place += 1;
        }
        n += 1;
    }
    table
};

impl Entries {
    /// Becomes the entries for `start + offset`, which ascend, and are all words if `start` is.
    pub fn write(&mut self, format: Format, start: &Integer, offsets: &[u32]) {
        self.text.clear();
        let Ok(start) = u64::try_from(start) else {
            return (offsets.iter()).for_each(|&offset| self.push(format, &(start + offset)));
        };
        if format == Format::Hex {
            self.write_words::<0x1_0000>(format, start, offsets, |low| {
                [12, 8, 4, 0].map(|shift| b"0123456789abcdef"[low >> shift & 15])
            });
        } else {
            self.write_words::<10_000>(format, start, offsets, |low| FOUR_DIGITS[low]);
        }
    }

    /// Neighbours differ only in their last four digits, which count to `RUN`. So the first of each
    /// run is converted, and the others are copies of it with those four replaced.
    fn write_words<const RUN: u64>(
        &mut self,
        format: Format,
        start: u64,
        mut offsets: &[u32],
        four_digits: impl Fn(usize) -> [u8; 4],
    ) {
        while let [offset, rest @ ..] = offsets {
            let (first, entry_start) = (start + u64::from(*offset), self.text.len());
            self.push(format, &first.into());
            offsets = rest;
            if first < RUN {
                continue;
            }
            let (mut model, end) = ([0; MAX_ENTRY], self.text.len());
            let len = end - entry_start;
            model[..len].copy_from_slice(&self.text[entry_start..]);
            // One character follows the digits: a newline or a quote.
            let low_digits = (len - 5).min(MAX_ENTRY - 4);

            let shift = start.wrapping_sub(first - first % RUN);
            let low_part = |offset: u32| shift.wrapping_add(offset.into());
            let reach = &rest[..rest.len().min(RUN as usize)];
            let run;
            (run, offsets) = rest.split_at(reach.partition_point(|&it| low_part(it) < RUN));
            self.text.resize(end + run.len() * len + MAX_ENTRY, 0);
            let mut room = &mut self.text[end..];
            for &offset in run {
                let entry = &mut room[..MAX_ENTRY];
                entry.copy_from_slice(&model);
                entry[low_digits..][..4].copy_from_slice(&four_digits(low_part(offset) as usize));
                room = &mut room[len..];
            }
            self.text.truncate(end + run.len() * len);
        }
    }

    fn push(&mut self, format: Format, value: &Integer) {
        let mut answer = Answer::new(&mut self.text, format);
        answer.either("", ",").number(value).either("\n", "");
    }
}
