//! The value of an operand or an option, however it is spelt.

use std::ops::Range;

use kuttaka::expr::{self, ErrorKind, Evaluator};
use kuttaka::table::options::{OptionKind, OptionValue};
use kuttaka::{Control, Integer, Modulus};

use crate::failure::{Failure, Outcome};
use crate::paste::{self, Notation};
use crate::spelling::{self, Setting};

/// An option may be read before a timeout starts to count, so its value must be quick to find.
const MAX_NATURAL_BITS: u64 = 1024;

/// The way out of a `//` that may be Python's division.
pub(crate) const SLASHES: &str = "in place of `//`, write `/` to divide, or `#` for a comment";

pub fn of_argument(evaluator: &Evaluator, text: &[u8]) -> Outcome<Integer> {
    of_pasted(evaluator, text, Notation::default())
}

/// The value of `text`, which is one number in any form that it is [pasted](paste) in.
pub fn of_pasted(evaluator: &Evaluator, text: &[u8], notation: Notation) -> Outcome<Integer> {
    let read = |text: &[u8]| {
        in_base(
            evaluator,
            text,
            0..text.len(),
            Setting::Argument,
            notation.base,
        )
    };
    match paste::unwrap_argument(text, notation) {
        Ok(number) => read(number.as_deref().unwrap_or(text)),
        Err(fault) => Err(Failure::invalid(fault).pointing_at(text, 0..text.len())),
    }
}

/// The value of the operand at `place` in `text`. If there is a `base`, it is a bare number in that.
pub fn in_base(
    evaluator: &Evaluator,
    text: &[u8],
    place: Range<usize>,
    setting: Setting,
    base: Option<u32>,
) -> Outcome<Integer> {
    let operand = &text[place.clone()];
    let number = paste::named_modulus(operand, base).and_then(|modulus| match base {
        Some(base) => paste::from_base(modulus.as_deref().unwrap_or(operand), base).map(Some),
        None => Ok(modulus),
    });
    match number {
        Ok(None) => evaluate(evaluator, text, place, setting),
        Ok(Some(number)) => evaluate(evaluator, &number, 0..number.len(), setting),
        Err(fault) => Err(Failure::invalid(fault).pointing_at(text, place)),
    }
}

/// Other spellings are tried only after the syntax has failed. The exception is a program's
/// exponent form, which may be a rounded number.
fn evaluate(
    evaluator: &Evaluator,
    text: &[u8],
    place: Range<usize>,
    setting: Setting,
) -> Outcome<Integer> {
    let operand = &text[place.clone()];
    let respelt = |cause: &dyn Fn() -> Outcome<Integer>| match spelling::respell(operand, setting) {
        Ok(Some(respelt)) => (evaluator.evaluate(&respelt))
            .map_err(|error| Failure::in_expression(&error, &respelt, 0)),
        Ok(None) => cause(),
        Err(fault) => Err(Failure::invalid(fault).pointing_at(text, place.clone())),
    };
    if spelling::is_rounded(operand) {
        return respelt(&|| Err(Failure::invalid(spelling::Fault::Rounded)));
    }
    if calls_crt_on_congruences(operand) {
        return Err(Failure::invalid(spelling::Fault::Congruence).pointing_at(text, place.clone()));
    }
    let error = match evaluator.evaluate(operand) {
        Ok(value) => return Ok(value),
        Err(error) => error,
    };
    let refuse = || {
        let mut failure = Failure::in_expression(&error, text, place.start);
        let is_in_column = matches!(
            setting,
            Setting::Bare(b'\t' | b';' | b',') | Setting::Quoted(_)
        );
        if is_misspelt(&error) && operand.len() > 1 && paste::is_in_base(operand, 16) {
            failure.message += ": for hexadecimal, write 0x first or give --input-base 16";
        } else if (operand.get(..error.span().end)).is_some_and(|it| it.ends_with(b"//")) {
            failure.message.extend([": ", SLASHES]);
        } else if is_in_column && *error.kind() == ErrorKind::UnknownFunction {
            failure.message += ": if the column is text, pick the others with --columns";
        }
        Err(failure)
    };
    match error.kind() {
        ErrorKind::Syntax(_) => respelt(&refuse),
        _ => refuse(),
    }
}

/// Whether `text` is like `crt(2 mod 3, 3 mod 5)`.
fn calls_crt_on_congruences(text: &[u8]) -> bool {
    let [b'c', b'r', b't', b'(', arguments @ .., b')'] = text else {
        return false;
    };
    paste::is_congruence(arguments)
}

/// Whether the text is no expression, as opposed to one without a value.
fn is_misspelt(error: &expr::Error) -> bool {
    matches!(
        error.kind(),
        ErrorKind::Syntax(_) | ErrorKind::UnknownFunction | ErrorKind::UnknownVariable
    )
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
