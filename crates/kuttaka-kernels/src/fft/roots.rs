//! The roots of unity, found in integers, so that they depend on no library and no rounding mode.

use once_cell::race::OnceBox;

use crate::{Buffer, limbs};

/// A point of the unit circle, in 2^−64 of a full turn.
type Turn = u64;

/// The real and the imaginary part.
type Root = [f64; 2];

/// The tables, by the logarithm of the lanes and by depth. Each is built when it is first needed,
/// and kept. Those of one transform are about a quarter of its size.
static LEVELS: [[OnceBox<Buffer>; 32]; 4] = [const { [const { OnceBox::new() }; _] }; _];

/// The roots of the nodes above the lanes: node 1 is modulo z^(n/2) − i.
pub(crate) const TOP: [[Root; 3]; 4] =
    const_table!(4, |node| powers(if node == 0 { 1 } else { node }));

/// For each node of one depth, in order: w, w² and w³ as points, where the node is modulo z^4m − w⁴.
#[inline]
pub(crate) fn level(lanes: usize, depth: u32) -> &'static [u64] {
    let words = LEVELS[lanes.ilog2() as usize][depth as usize].get_or_init(|| build(lanes, depth));
    &words[limbs::before_cache_line(words)..][..(6 * lanes) << depth]
}

#[cold]
#[inline(never)]
fn build(lanes: usize, depth: u32) -> Box<Buffer> {
    let mut words = Buffer::dirty(((6 * lanes) << depth) + 7);
    let nodes = limbs::cache_aligned(&mut words).chunks_exact_mut(6 * lanes);
    for (index, node) in nodes.enumerate() {
        for lane in 0..lanes {
            let parts = powers(((lanes + lane) << depth) + index);
            for (vector, part) in node.chunks_exact_mut(lanes).zip(parts.as_flattened()) {
                vector[lane] = part.to_bits();
            }
        }
    }
    Box::new(words)
}

/// w, w² and w³ for a node, counted as if there were one lane. A node's first half has half its
/// turn and its second is opposite, so the turn is the node's bits reversed, from a quarter at node 1.
const fn powers(node: usize) -> [Root; 3] {
    let reversed = (node as Turn).reverse_bits();
    let modulus = reversed - (1 << (reversed.trailing_zeros() - 1));
    let turn = modulus / 4;
    [root(turn), root(2 * turn), root(3 * turn)]
}

/// Each part is the nearest multiple of 2^−53 to a value that is right to 2^−61. So the root is
/// within √2·(½ + 2^−8)·2^−53 < 0.72·2^−53.
const fn root(turn: Turn) -> Root {
    /// π/4, in units of 2^−64.
    const EIGHTH_TURN: u128 = 0xc90f_daa2_2168_c235;
    let quarter = turn.wrapping_add(1 << 61) >> 62;
    let rest = turn.wrapping_sub(quarter << 62) as i64;
    let angle = ((rest.unsigned_abs() as u128 * EIGHTH_TURN) >> 61) as u64;
    let square = times(angle, angle);
    let cosine = nearest((1 << 64) - times(square, series(square, 2)) as u128);
    let sine = nearest((angle - times(angle, times(square, series(square, 3)))) as u128);
    let sine = if rest < 0 { -sine } else { sine };
    match quarter {
        0 => [cosine, sine],
        1 => [-sine, cosine],
        2 => [-cosine, -sine],
        _ => [sine, -cosine],
    }
}

/// 1/first! − x/(first + 2)! + x²/(first + 4)! − …, in units of 2^−64, for x ≤ (π/4)².
const fn series(x: u64, first: usize) -> u64 {
    const OVER_FACTORIALS: [u64; 20] = {
        let mut table = [u64::MAX; 20];
        let mut n = 2;
        while n < 20 {
            table[n] = table[n - 1] / n as u64;
            n += 1;
        }
        table
    };
    let (mut sum, mut n) = (0, first + 18);
    while n > first {
        n -= 2;
        sum = OVER_FACTORIALS[n] - times(x, sum);
    }
    sum
}

const fn times(a: u64, b: u64) -> u64 {
    ((a as u128 * b as u128) >> 64) as u64
}

/// From units of 2^−64. The conversion and the division are exact.
const fn nearest(value: u128) -> f64 {
    ((value + (1 << 10)) >> 11) as i64 as f64 / (1u64 << 53) as f64
}

#[cfg(test)]
mod tests {
    use num_bigint::BigInt;

    use super::*;

    const PRECISION: u32 = 160;

    /// The root for each bit of a turn, from the top, by the half-angle formulas.
    fn roots_of_bits() -> Vec<[BigInt; 2]> {
        let one = BigInt::from(1) << PRECISION;
        let mut roots = vec![[-&one, BigInt::ZERO]];
        while roots.len() < 64 {
            let cosine = &roots[roots.len() - 1][0];
            roots.push([&one + cosine, &one - cosine].map(|x| (x << (PRECISION - 1)).sqrt()));
        }
        roots
    }

    #[test]
    fn roots_are_as_near_as_the_error_bound_takes_them_to_be() {
        let of_bits = roots_of_bits();
        let eighths = (0..8).flat_map(|k: Turn| [0, 1, !0].map(|by| (k << 61).wrapping_add(by)));
        let spread = (0..3000).map(|k: Turn| k.wrapping_mul(0x9e37_79b9_7f4a_7c15));
        for turn in eighths.chain(spread) {
            let mut exact = [BigInt::from(1) << PRECISION, BigInt::ZERO];
            for (_, [c, s]) in (0..64).zip(&of_bits).filter(|(k, _)| turn << k >> 63 == 1) {
                let [x, y] = &exact;
                exact = [(x * c - y * s) >> PRECISION, (x * s + y * c) >> PRECISION];
            }
            for (found, exact) in root(turn).into_iter().zip(exact) {
                let found = BigInt::from((found * (1u64 << 53) as f64) as i64) << (PRECISION - 53);
                let limit = BigInt::from(129) << (PRECISION - 61);
                assert!((found - exact).magnitude() <= limit.magnitude(), "{turn}");
            }
        }
    }
}
