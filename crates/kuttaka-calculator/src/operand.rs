//! The value of an operand or an option, however it is spelt.

use std::ops::Range;

use kuttaka::expr::{ErrorKind, Evaluator};
use kuttaka::table::options::{OptionKind, OptionValue};
use kuttaka::{Control, Integer, Modulus};

use crate::failure::{Failure, Outcome};
use crate::spelling::{self, Setting};

/// An option may be read before a timeout starts to count, so its value must be quick to find.
const MAX_NATURAL_BITS: u64 = 1024;

pub fn of_argument(evaluator: &Evaluator, text: &[u8]) -> Outcome<Integer> {
    evaluate(evaluator, text, 0..text.len(), Setting::Argument)
}

/// The value of the operand at `place` in `text`.
///
/// No other spelling is an expression too, so they are tried only after the syntax has failed.
pub fn evaluate(
    evaluator: &Evaluator,
    text: &[u8],
    place: Range<usize>,
    setting: Setting,
) -> Outcome<Integer> {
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

/// The value of an option that is a small expression or a word, or else what it should have been.
pub fn of_option(
    kind: OptionKind,
    evaluator: Evaluator,
    text: &str,
) -> Result<OptionValue, String> {
    let integer = |max_bits| evaluator.with_max_bits(max_bits).evaluate(text).ok();
    match kind {
        OptionKind::Between(least, most) => (integer(128).filter(|n| *n >= least && *n <= most))
            .map(OptionValue::Integer)
            .ok_or_else(|| format!("expected an integer from {least} to {most}")),
        OptionKind::Natural => (integer(MAX_NATURAL_BITS).filter(|n| !n.is_negative()))
            .map(OptionValue::Integer)
            .ok_or_else(|| {
                format!("expected an integer of at least 0 and below 2^{MAX_NATURAL_BITS}")
            }),
        OptionKind::Word(words) if words.is_empty() || words.contains(&text) => {
            Ok(OptionValue::Word(text.to_owned()))
        }
        OptionKind::Word(words) => Err(format!("expected one of {}", words.join(", "))),
        OptionKind::Flag | OptionKind::Modulus => unreachable!("it is no small expression"),
    }
}

/// The value of `--mod`, given what its text came to as an operand.
pub fn of_modulus(operand: Outcome<Integer>, control: &Control) -> Outcome<OptionValue> {
    let modulus = operand.and_then(|value| {
        control
            .run(|| Modulus::new(value))?
            .map_err(Failure::invalid)
    });
    let modulus = modulus.map_err(|failure| failure.concerning("--mod"))?;
    Ok(OptionValue::Modulus(Ok(Box::new(modulus))))
}
