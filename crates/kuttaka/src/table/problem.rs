//! What a row is given to work with.

use std::ops::Index;

use super::error::{Error, Outcome};
use super::options::{MOD, OptionValue, OptionValues};
use super::size::Limit;
use crate::{Control, Integer, Modulus};

/// One problem, with as many operands as its row accepts. Indexing gives an operand.
#[derive(Clone, Copy, Debug)]
pub struct Problem<'a> {
    pub operands: &'a [Integer],
    pub options: &'a OptionValues,
    pub control: &'a Control,
    pub max_bits: u64,
}

impl Index<usize> for Problem<'_> {
    type Output = Integer;

    #[inline]
    fn index(&self, index: usize) -> &Integer {
        &self.operands[index]
    }
}

impl Problem<'_> {
    pub(crate) fn limit(&self) -> Limit {
        Limit::new(self.max_bits)
    }

    pub(super) fn modulus(&self, index: usize) -> Outcome<Modulus> {
        Modulus::new(&self[index]).map_err(Error::invalid_modulus)
    }

    /// The value of [`MOD`].
    pub fn optional_modulus(&self) -> Outcome<Option<&Modulus>> {
        match self.options.get(&MOD) {
            Some(OptionValue::Modulus(Ok(modulus))) => Ok(Some(modulus)),
            Some(OptionValue::Modulus(Err(invalid))) => Err(invalid.clone().into()),
            _ => Ok(None),
        }
    }

    pub(crate) fn non_negative(&self, index: usize, otherwise: &'static str) -> Outcome<&Integer> {
        if self[index].is_negative() {
            return Err(Error::undefined(otherwise));
        }
        Ok(&self[index])
    }

    /// The operands `[LO] HI`.
    pub(super) fn range(&self) -> (&Integer, &Integer) {
        static ZERO: Integer = Integer::ZERO;
        match self.operands {
            [low, high] => (low, high),
            _ => (&ZERO, &self[0]),
        }
    }
}
