//! A 2×2 matrix of long numbers times columns of two. Each operand is transformed once, and each
//! sum of two products is transformed back once.

use kuttaka_kernels::{Buffer, Kernels, limbs};

use super::transform::{self, Plan};
use super::wrapped::signed;
use crate::Integer;

/// Two numbers, possibly zero or with leading zeros.
pub(crate) type Column<'a> = [&'a [u64]; 2];

/// For each column (x, y), the pair (m₀₀·x ± m₀₁·y, m₁₁·y ± m₁₀·x).
pub(crate) fn cross<const N: usize>(
    kernels: &Kernels,
    m: [Column; 2],
    columns: [Column; N],
    subtract: bool,
) -> [[Integer; 2]; N] {
    let longest = |numbers: &[Column]| {
        numbers
            .as_flattened()
            .iter()
            .map(|n| limbs::trimmed(n).len())
            .max()
            .unwrap_or(0)
    };
    let (m_len, column_len) = (longest(&m), longest(&columns));
    let (len, shorter) = (m_len + column_len, m_len.min(column_len));
    let is_long =
        shorter >= kernels.thresholds.fft_shared.max(1) && transform::reaches(kernels, len);
    if !is_long {
        return columns.map(|column| {
            [0, 1].map(|own| {
                two_products(
                    kernels,
                    [own, 1 - own].map(|i| [m[own][i], column[i]]),
                    len,
                    subtract,
                )
            })
        });
    }
    let plan = Plan::for_sums(kernels, [m_len, column_len]);
    let spectrum = |number| {
        plan.spectrum(match limbs::trimmed(number) {
            [] => &[0],
            limbs => limbs,
        })
    };
    let m = m.map(|row| row.map(spectrum));
    columns.map(|column| {
        let column = column.map(spectrum);
        [0, 1].map(|own| {
            let mut sum = Buffer::dirty(len + 1);
            let pairs = [own, 1 - own].map(|i| [&m[own][i], &column[i]]);
            plan.two_products(&mut sum, pairs, subtract);
            signed(sum)
        })
    })
}

/// The first pair's product ± the second's, where each fits in `len` limbs.
fn two_products(kernels: &Kernels, pairs: [Column; 2], len: usize, subtract: bool) -> Integer {
    let [mut sum, term] = pairs.map(|pair| {
        let mut product = Buffer::dirty(len + 1);
        let [a, b] = pair.map(limbs::trimmed);
        let used = if a.is_empty() || b.is_empty() {
            0
        } else {
            a.len() + b.len()
        };
        if used > 0 {
            super::mul(kernels, &mut product[..used], a, b);
        }
        product[used..].fill(0);
        product
    });
    if subtract {
        kernels.scalar.sub_assign(&mut sum, &term);
    } else {
        kernels.scalar.add_assign(&mut sum, &term);
    }
    signed(sum)
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::ntt::max_terms;

    use super::*;

    #[test]
    fn sums_of_two_products_are_right_at_the_limit_of_three_primes() {
        let len = max_terms(3) as usize / 2;
        let ones = vec![u64::MAX; len];
        let square = ((Integer::from_limbs(&ones) - 1u8) << (64 * len)) + 1u8;
        let m: [Column; 2] = [[&ones, &ones], [&ones, &[]]];
        let [sums] = cross(Kernels::active(), m, [[&ones, &ones]], false);
        assert!(sums == [&square * 2u8, square.clone()]);
        let [differences] = cross(Kernels::active(), m, [[&ones, &ones]], true);
        assert!(differences == [Integer::ZERO, -square]);
    }
}
