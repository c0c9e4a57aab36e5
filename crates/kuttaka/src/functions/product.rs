//! Products of many factors, arranged so that fast multiplication has equal operands to work on.

use crate::Integer;

/// A running product that multiplies like sizes together, as a product tree does, but holds only
/// a logarithmic number of partial products.
#[derive(Clone)]
pub(crate) struct BalancedProduct {
    /// Word factors gather here until one more would overflow.
    word: u64,
    /// Each is more than half as long again as the next.
    partials: Vec<Integer>,
}

impl BalancedProduct {
    pub(crate) fn new() -> Self {
        Self {
            word: 1,
            partials: Vec::new(),
        }
    }

    #[inline]
    pub(crate) fn push_word(&mut self, factor: u64) {
        self.word = self.word.checked_mul(factor).unwrap_or_else(|| {
            self.push(self.word.into());
            factor
        });
    }

    pub(crate) fn push(&mut self, mut factor: Integer) {
        while let Some(partial) = self
            .partials
            .pop_if(|partial| 2 * partial.bit_length() <= 3 * factor.bit_length())
        {
            factor *= partial;
        }
        self.partials.push(factor);
    }

    pub(crate) fn finish(self) -> Integer {
        self.partials
            .into_iter()
            .rfold(self.word.into(), |product, partial| product * partial)
    }
}
