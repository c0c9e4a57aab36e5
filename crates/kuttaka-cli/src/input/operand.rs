//! The value of a field, or of the text of `@FILE`.

use std::ops::Range;

use kuttaka::Integer;
use kuttaka::expr::Evaluator;
use kuttaka_calculator::failure::{Failure, Outcome};
use kuttaka_calculator::operand::in_base;
use kuttaka_calculator::spelling::Setting;

use super::cursor::Entry;
use super::fault::Fault;
use super::fields;

/// The value of the text of `@FILE`.
pub fn of_file(evaluator: &Evaluator, text: &[u8], base: Option<u32>) -> Result<Integer, Failure> {
    of_field(evaluator, text, 0..text.len(), b' ', base)
}

impl Entry {
    /// Says why the entry, which was found in `text`, has no operands.
    pub fn check(&self, text: &[u8]) -> Outcome {
        self.flaw.as_ref().map_or(Ok(()), |(fault, place)| {
            Err(Failure::invalid(fault).pointing_at(&text[self.span.clone()], self.within(place)))
        })
    }

    /// The value of one of its fields.
    #[inline]
    pub fn operand(
        &self,
        evaluator: &Evaluator,
        text: &[u8],
        field: &Range<usize>,
    ) -> Result<Integer, Failure> {
        let shown = &text[self.span.clone()];
        of_field(
            evaluator,
            shown,
            self.within(field),
            self.separator,
            self.base,
        )
    }

    fn within(&self, place: &Range<usize>) -> Range<usize> {
        place.start - self.span.start..place.end - self.span.start
    }
}

fn of_field(
    evaluator: &Evaluator,
    text: &[u8],
    field: Range<usize>,
    separator: u8,
    base: Option<u32>,
) -> Result<Integer, Failure> {
    let fault = match fields::within_quotes(&text[field.clone()]) {
        Some(inner) if inner.is_empty() => Fault::EmptyField,
        Some(inner) => {
            let inner = field.start + inner.start..field.start + inner.end;
            return in_base(evaluator, text, inner, Setting::Quoted(separator), base);
        }
        None if text[field.clone()].starts_with(b"\"") => Fault::OpenQuote,
        None => return in_base(evaluator, text, field, Setting::Bare(separator), base),
    };
    Err(Failure::invalid(fault).pointing_at(text, field))
}
