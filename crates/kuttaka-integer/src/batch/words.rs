//! Batches of gcds and inverses of words.

use kuttaka_kernels::word::{self, inverse_mod_2_64, split, sub_mod, wide_mul};
use kuttaka_kernels::{Kernels, WORD_LANES, Words};

use crate::Modulus;

/// Fewer problems than this are solved faster one by one than with idle lanes.
const MIN_LANES_USED: usize = 6;

/// The problems in groups for the lanes, without a last group that is too small.
fn lane_groups<T>(problems: &[T]) -> impl Iterator<Item = &[T]> {
    problems
        .chunks(WORD_LANES)
        .filter(|group| group.len() >= MIN_LANES_USED)
}

/// The first and the second words of up to [`WORD_LANES`] pairs. Idle lanes hold ones.
#[inline]
fn transposed(pairs: impl Iterator<Item = (u64, u64)>) -> [Words; 2] {
    let [mut firsts, mut seconds] = [[1; WORD_LANES]; 2];
    for ((first, second), pair) in firsts.iter_mut().zip(&mut seconds).zip(pairs) {
        (*first, *second) = pair;
    }
    [firsts, seconds]
}

/// The greatest common divisor of each pair. Costs O(1) a pair.
///
/// # Examples
/// ```
/// assert_eq!(kuttaka::batch::gcd_u64(&[(574, 252), (0, 5), (17, 4)]), [14, 5, 1]);
/// ```
#[must_use]
pub fn gcd_u64(pairs: &[(u64, u64)]) -> Vec<u64> {
    let mut gcds = Vec::with_capacity(pairs.len());
    if let Some(lanes) = Kernels::active().vector {
        for group in lane_groups(pairs) {
            let [a, b] = transposed(group.iter().copied());
            gcds.extend_from_slice(&lanes.gcd(&a, &b)[..group.len()]);
        }
    }
    gcds.extend(
        pairs[gcds.len()..]
            .iter()
            .map(|&(a, b)| word::gcd_u64(a, b)),
    );
    gcds
}

/// For each pair (a, m), the x in [0, m) with a·x ≡ 1 (mod m); or `None` if there is none, because
/// a and m share a factor or m is 0. Costs O(1) a pair.
///
/// # Examples
/// ```
/// let inverses = kuttaka::batch::inverse_u64(&[(7, 15), (6, 15), (3, 16)]);
/// assert_eq!(inverses, [Some(13), None, Some(11)]);
/// ```
#[must_use]
pub fn inverse_u64(pairs: &[(u64, u64)]) -> Vec<Option<u64>> {
    let single =
        |&(a, m): &(u64, u64)| u64::try_from(Modulus::new(m).ok()?.inverse(&a.into()).ok()?).ok();
    let mut inverses = Vec::with_capacity(pairs.len());
    if let Some(lanes) = Kernels::active().vector {
        for group in lane_groups(pairs) {
            let [a, m] = transposed(
                group
                    .iter()
                    .map(|&pair| with_odd_modulus(pair).unwrap_or((1, 1))),
            );
            let [gcds, almost, doublings] = lanes.almost_inverse(&a, &m);
            inverses.extend(group.iter().enumerate().map(|(lane, &pair)| {
                match with_odd_modulus(pair) {
                    None => single(&pair),
                    Some(_) if gcds[lane] != 1 => None,
                    Some(odd_pair) => Some(finish_inverse(
                        pair,
                        odd_pair.1,
                        almost[lane],
                        doublings[lane],
                    )),
                }
            }));
        }
    }
    inverses.extend(pairs[inverses.len()..].iter().map(single));
    inverses
}

/// The pair, swapped if its modulus is even, unless it is degenerate. Two even numbers become two
/// threes, which have no inverse either.
#[inline]
fn with_odd_modulus((a, m): (u64, u64)) -> Option<(u64, u64)> {
    (a > 1 && m > 1).then_some(match (a % 2, m % 2) {
        (_, 1) => (a, m),
        (1, _) => (m, a),
        _ => (3, 3),
    })
}

/// Halves `almost` modulo `odd` as often as it was doubled, and undoes a swap.
#[inline]
fn finish_inverse((a, m): (u64, u64), odd: u64, almost: u64, doublings: u64) -> u64 {
    let over_odd = inverse_mod_2_64(odd);
    let halve = |x: u64, times: u64| {
        let [low, high] = split(u128::from(x) << (64 - times));
        sub_mod(
            high,
            split(wide_mul(low.wrapping_mul(over_odd), odd))[1],
            odd,
        )
    };
    let inverse = halve(halve(almost, doublings / 2), doublings.div_ceil(2));
    if odd == m {
        return inverse;
    }
    // With y the inverse of m modulo a, the number a divides 1 + m·(a − y), and the quotient is x.
    m.wrapping_mul(a - inverse)
        .wrapping_add(1)
        .wrapping_mul(over_odd)
}
