//! An answer of any number of lines, written while it is being found.

use std::mem;
use std::ops::ControlFlow;

use kuttaka::table::{Compute, List, Problem, Row};
use kuttaka::{Control, Integer};

use crate::answer::{Answer, Format};
use crate::failure::Outcome;
use crate::solve;

/// What a pipe holds.
const BUFFER_BYTES: usize = 1 << 16;

/// Shows a part of the list, and leaves it empty. A failure ends the list.
pub type Show<'a> = &'a mut (dyn FnMut(&mut Vec<u8>) -> Outcome + Send);

/// Shows the list of a row whose shape is [`Compute::List`]. Returns the last part, unshown.
pub fn write(row: &Row, problem: &Problem, format: Format, show: Show) -> Outcome<Vec<u8>> {
    let Compute::List(compute) = row.compute else {
        unreachable!("the row has another shape");
    };
    let list = solve::under_control(row, problem, || compute(problem))?;
    let mut listing = Listing {
        format,
        text: Vec::new(),
        is_empty: true,
        control: problem.control,
        show,
    };
    listing.answer().begin_result().either("", "[");
    problem.control.run(|| match list {
        List::Integers(mut entries) => entries.try_for_each(|it| listing.push(Some(&it))),
        List::Inverses(mut entries) => {
            entries.try_for_each(|it| listing.push(it.map(Integer::from).as_ref()))
        }
        List::PrimesBetween(low, high) => listing.push_primes(low, high),
    })??;
    listing.answer().either("", "],\"complete\":true}\n");
    Ok(listing.text)
}

/// What must follow the parts that were shown, if the list goes no further.
pub fn incomplete_end(format: Format) -> &'static str {
    match format {
        Format::Json => "],\"complete\":false}\n",
        _ => "",
    }
}

struct Listing<'a> {
    format: Format,
    text: Vec<u8>,
    is_empty: bool,
    control: &'a Control,
    show: Show<'a>,
}

impl Listing<'_> {
    /// Adds an entry; `None` prints as `none`.
    #[inline]
    fn push(&mut self, entry: Option<&Integer>) -> Outcome {
        if !mem::take(&mut self.is_empty) {
            self.answer().either("", ",");
        }
        match entry {
            Some(value) => self.answer().number(value).either("\n", ""),
            None => self.answer().either("none\n", "null"),
        };
        if self.text.len() >= BUFFER_BYTES {
            (self.show)(&mut self.text)?;
            self.control.check()?;
        }
        Ok(())
    }

    fn push_primes(&mut self, low: Integer, high: Integer) -> Outcome {
        let (format, mut outcome) = (self.format, Ok(()));
        kuttaka::stream_primes(
            low,
            high,
            self.control,
            |batch, entries: &mut Entries| entries.write(format, batch.start(), batch.offsets()),
            |entries| {
                outcome = self.push_entries(&mut entries.text);
                match outcome {
                    Ok(()) => ControlFlow::Continue(()),
                    Err(_) => ControlFlow::Break(()),
                }
            },
        )?;
        outcome
    }

    /// Shows the list as far as the end of `entries`, since the next may be long in coming.
    fn push_entries(&mut self, entries: &mut Vec<u8>) -> Outcome {
        if !entries.is_empty() && mem::take(&mut self.is_empty) && self.format == Format::Json {
            entries.remove(0);
        }
        if self.text.is_empty() {
            // Lending the buffer spares a copy, and returning it keeps it in its maker's cache.
            (self.show)(entries)?;
        } else {
            self.text.append(entries);
            (self.show)(&mut self.text)?;
        }
        Ok(self.control.check()?)
    }

    #[inline]
    fn answer(&mut self) -> Answer<'_> {
        Answer::new(&mut self.text, self.format)
    }
}

/// Entries of a list, which any thread can write. In JSON each has a comma before it.
#[derive(Default)]
struct Entries {
    text: Vec<u8>,
}

/// Room for the entry of any word, in any format.
const MAX_ENTRY: usize = 32;

/// The four digits of each number below 10^4.
pub static FOUR_DIGITS: [[u8; 4]; 10_000] = {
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
    fn write(&mut self, format: Format, start: &Integer, offsets: &[u32]) {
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
