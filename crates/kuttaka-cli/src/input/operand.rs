//! The value of an argument or a field, however it is spelt.

use std::ops::Range;

use kuttaka::Integer;
use kuttaka::expr::{ErrorKind, Evaluator};

use super::cursor::Entry;
use super::fault::Fault;
use super::fields;
use super::spelling::{self, Setting};
use crate::failure::Failure;

pub fn of_argument(evaluator: &Evaluator, text: &[u8]) -> Result<Integer, Failure> {
    evaluate(evaluator, text, 0..text.len(), Setting::Argument)
}

/// The value of the text of `@FILE`.
pub fn of_file(evaluator: &Evaluator, text: &[u8]) -> Result<Integer, Failure> {
    of_field(evaluator, text, 0..text.len(), b' ')
}

impl Entry {
    /// Says why the entry, which was found in `text`, has no operands.
    pub fn check(&self, text: &[u8]) -> Result<(), Failure> {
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
        of_field(evaluator, shown, self.within(field), self.separator)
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
) -> Result<Integer, Failure> {
    let fault = match fields::within_quotes(&text[field.clone()]) {
        Some(inner) if inner.is_empty() => Fault::EmptyField,
        Some(inner) => {
            let inner = field.start + inner.start..field.start + inner.end;
            return evaluate(evaluator, text, inner, Setting::Quoted(separator));
        }
        None if text[field.clone()].starts_with(b"\"") => Fault::OpenQuote,
        None => return evaluate(evaluator, text, field, Setting::Bare(separator)),
    };
    Err(Failure::invalid(fault).pointing_at(text, field))
}

/// No other spelling is an expression too, so they are tried only after the syntax has failed.
fn evaluate(
    evaluator: &Evaluator,
    text: &[u8],
    place: Range<usize>,
    setting: Setting,
) -> Result<Integer, Failure> {
    let operand = &text[place.clone()];
    let error = match evaluator.evaluate(operand) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let respelt = match error.kind() {
        ErrorKind::Syntax(_) => spelling::respell(operand, setting),
        _ => Ok(None),
    };
    match respelt {
        Ok(Some(respelt)) => (evaluator.evaluate(&respelt))
            .map_err(|error| Failure::in_expression(&error, &respelt, 0)),
        Ok(None) => {
            let mut failure = Failure::in_expression(&error, text, place.start);
            if let Setting::Bare(b'\t' | b';' | b',') | Setting::Quoted(_) = setting
                && *error.kind() == ErrorKind::UnknownFunction
            {
                failure.message += ": if the column is text, pick the others with --columns";
            }
            Err(failure)
        }
        Err(fault) => Err(Failure::invalid(fault).pointing_at(text, place)),
    }
}
