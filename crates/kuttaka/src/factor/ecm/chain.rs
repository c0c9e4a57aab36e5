//! A multiplier as signed windows: odd digits of either sign, with at least a window between them.

use kuttaka_kernels::limbs;

use crate::Integer;

/// Start at `first` times the point, and take the steps.
pub(super) struct Chain {
    /// The digits are among this many odd numbers and their negatives.
    pub(super) table_len: usize,
    pub(super) first: usize,
    pub(super) steps: Vec<Step>,
}

/// Double at least once, then add `digit` times the point. Only the last digit can be zero.
#[derive(Clone, Copy)]
pub(super) struct Step {
    pub(super) doublings: u32,
    pub(super) digit: i32,
}

impl Chain {
    /// The chain with the fewest additions for a positive `multiplier`.
    pub(super) fn new(multiplier: &Integer, max_table_len: usize) -> Self {
        let bits = multiplier.bit_length();
        let width = (2..=2 + u64::from(max_table_len.ilog2()))
            .min_by_key(|width| (1 << (width - 2)) + bits / (width + 1))
            .expect("the range holds 2");

        let (mut steps, mut digit) = (Vec::new(), 0);
        let (mut position, mut last_position, mut carry) = (0, 0, 0);
        while position < bits || carry == 1 {
            let window = limbs::bits_at(multiplier.limbs(), position) % (1 << width);
            let window = window as i32 + carry;
            if window % 2 == 0 {
                position += 1;
                continue;
            }
            if position > 0 {
                let doublings = (position - last_position) as u32;
                steps.push(Step { doublings, digit });
            }
            carry = window >> (width - 1);
            digit = window - (carry << width);
            (last_position, position) = (position, position + width);
        }
        steps.reverse();
        Self {
            table_len: 1 << (width - 2),
            first: digit as usize,
            steps,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_chain_adds_up_to_its_multiplier() {
        let long =
            (0..400u64).flat_map(|k| [Integer::from(3).pow(9 * k), (Integer::from(2) << k) - 1]);
        for multiplier in (1..600).map(Integer::from).chain(long) {
            for max_table_len in [1, 4, 128] {
                let chain = Chain::new(&multiplier, max_table_len);
                let total = chain
                    .steps
                    .iter()
                    .fold(Integer::from(chain.first), |total, step| {
                        assert!(
                            step.doublings > 0
                                && step.digit.unsigned_abs() < 2 * chain.table_len as u32
                        );
                        (total << step.doublings) + step.digit
                    });
                assert_eq!(total, multiplier);
                assert!(chain.first < 2 * chain.table_len && chain.table_len <= max_table_len);
            }
        }
    }
}
