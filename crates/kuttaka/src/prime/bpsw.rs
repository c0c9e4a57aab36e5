//! The Baillie-PSW test: a strong test to base 2, then an extra strong Lucas test.
//!
//! Every prime passes both. The composites that pass the first have been enumerated below 2^64, by
//! Feitsma and Galway, and all fail the second; none is known to pass both at any size.

use crate::control::Poller;
use crate::ring::{Ring, with_ring};
use crate::{Integer, Modulus, Stage, Stopped, batch, bits, kronecker};

/// A square has no Lucas parameter. Any other number nearly always has one below this, so only a
/// search that gets here pays for a square root.
const PARAMETER_THAT_SUGGESTS_A_SQUARE: u64 = 20;

/// Whether the odd `n > 1` passes both tests.
pub(crate) fn passes(n: &Integer, poller: &mut Poller) -> Result<bool, Stopped> {
    poller.begin(Stage::PrimalityTest, n);
    with_ring!(n, |ring| Ok(
        passes_base_two(ring, n, poller)? && passes_lucas(ring, n, poller)?
    ))
}

pub(crate) fn passes_to_the_end(n: &Integer) -> bool {
    Poller::to_the_end(|poller| passes(n, poller))
}

/// The first test on several odd numbers above 1, whose powers share the vector lanes.
pub(crate) fn pass_base_two(
    numbers: &[Integer],
    poller: &mut Poller,
) -> Result<Vec<bool>, Stopped> {
    let prepare = |n: &Integer| {
        (
            bits::split_twos(n - 1u64),
            Modulus::new(n).expect("it is positive"),
        )
    };
    let (two, tests) = (
        Integer::from(2),
        Vec::from_iter(numbers.iter().map(prepare)),
    );
    let problems = Vec::from_iter(tests.iter().map(|((d, _), modulus)| (&two, d, modulus)));
    let finish = |(power, ((_, s), modulus)): (Result<Integer, _>, &((Integer, u64), Modulus))| {
        let (mut power, minus_one) = (power.expect("d is positive"), modulus.value() - 1u64);
        if power.is_one() {
            return Ok(true);
        }
        poller.begin(Stage::PrimalityTest, modulus.value());
        for _ in 1..*s {
            if power == minus_one {
                break;
            }
            poller.step()?;
            power = modulus.reduce(&power.square());
        }
        Ok(power == minus_one)
    };
    batch::pow(&problems)
        .into_iter()
        .zip(&tests)
        .map(finish)
        .collect()
}

/// Whether an odd `n > 1` that has passed the first test passes the second.
pub(crate) fn passes_second(n: &Integer, poller: &mut Poller) -> Result<bool, Stopped> {
    poller.begin(Stage::PrimalityTest, n);
    with_ring!(n, |ring| passes_lucas(ring, n, poller))
}

/// With `n − 1 = d·2^s` and `d` odd: whether `2^d ≡ 1`, or `2^(d·2^r) ≡ −1` for some `r < s`.
fn passes_base_two<R: Ring>(ring: &R, n: &Integer, poller: &mut Poller) -> Result<bool, Stopped> {
    let (d, s) = bits::split_twos(n - 1u64);
    let minus_one = ring.sub(&ring.zero(), &ring.one());
    let mut power = ring.power_of_two(&d, poller)?;
    if power == ring.one() || power == minus_one {
        return Ok(true);
    }
    for _ in 1..s {
        poller.step()?;
        power = ring.square(&power);
        if power == minus_one {
            return Ok(true);
        }
    }
    Ok(false)
}

/// With `n + 1 = d·2^s` and `d` odd, and the Lucas sequences `U`, `V` of `x² − Px + 1`: whether
/// `U(d) ≡ 0` and `V(d) ≡ ±2`, or `V(d·2^r) ≡ 0` for some `r < s − 1`.
fn passes_lucas<R: Ring>(ring: &R, n: &Integer, poller: &mut Poller) -> Result<bool, Stopped> {
    let p = match lucas_parameter(n) {
        Search::Found(p) => ring.element(p),
        Search::Settled { is_prime } => return Ok(is_prime),
    };
    let (d, s) = bits::split_twos(n + 1u64);
    let (zero, two) = (ring.zero(), ring.add(&ring.one(), &ring.one()));
    let [mut v, v_next] = ring.lucas_pair(&p, &d, poller)?;

    // (P² − 4)·U(d) = 2·V(d + 1) − P·V(d), and P² − 4 is a unit.
    if (v == two || v == ring.sub(&zero, &two)) && ring.add(&v_next, &v_next) == ring.mul(&p, &v) {
        return Ok(true);
    }
    for _ in 1..s {
        if v == zero {
            return Ok(true);
        }
        poller.step()?;
        v = ring.sub(&ring.square(&v), &two);
    }
    Ok(false)
}

pub(super) enum Search {
    Found(u64),
    Settled { is_prime: bool },
}

/// Looks for the least `P ≥ 3` for which the Jacobi symbol `(P² − 4 | n)` is −1.
pub(super) fn lucas_parameter(n: &Integer) -> Search {
    let mut p = 3;
    loop {
        match kronecker(&(p * p - 4).into(), n) {
            -1 => return Search::Found(p),
            // n shares a factor with (P − 2)(P + 2). Had it a smaller one, an earlier P would
            // have shown it.
            0 => {
                return Search::Settled {
                    is_prime: *n == p + 2,
                };
            }
            _ if p == PARAMETER_THAT_SUGGESTS_A_SQUARE && n.exact_root(2).is_some() => {
                return Search::Settled { is_prime: false };
            }
            _ => p += 1,
        }
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::word::Montgomery64;
    use kuttaka_kernels::{Kernels, VectorRoutines};

    use super::*;
    use crate::Modulus;
    use crate::ring::Montgomery128;

    /// The odd numbers below 100,000 on which `test` differs from trial division.
    fn mistakes(test: impl Fn(u64) -> bool) -> Vec<u64> {
        let is_prime = |n: u64| (2..=n.isqrt()).all(|d| !n.is_multiple_of(d));
        (3..100_000)
            .step_by(2)
            .filter(|&n| test(n) != is_prime(n))
            .collect()
    }

    fn best_lanes() -> Option<&'static dyn VectorRoutines> {
        Kernels::available().last()?.vector
    }

    macro_rules! in_every_ring {
        ($test:ident, $word:expr) => {{
            let n = Integer::from($word);
            let one_word =
                Poller::to_the_end(|poller| $test(&Montgomery64::new($word), &n, poller));
            let two_words =
                Poller::to_the_end(|poller| $test(&Montgomery128::new($word.into()), &n, poller));
            let big = Poller::to_the_end(|poller| $test(&&Modulus::new(&n).unwrap(), &n, poller));
            assert_eq!([two_words, big], [one_word; 2], "the rings differ on {n}");
            one_word
        }};
    }

    #[test]
    fn base_two_is_fooled_by_exactly_the_published_strong_pseudoprimes() {
        // OEIS A001262.
        let published = [
            2047, 3277, 4033, 4681, 8321, 15841, 29341, 42799, 49141, 52633, 65281, 74665, 80581,
            85489, 88357, 90751,
        ];
        assert_eq!(mistakes(|n| in_every_ring!(passes_base_two, n)), published);
        let together = |n: u64| Poller::to_the_end(|it| pass_base_two(&vec![n.into(); 4], it));
        assert_eq!(mistakes(|n| together(n) == [true; 4]), published);
        if let Some(lanes) = best_lanes() {
            assert_eq!(
                mistakes(|n| lanes.strong_test(&[n; _]) == u32::MAX),
                published
            );
        }
    }

    #[test]
    fn lucas_is_fooled_by_exactly_the_published_extra_strong_pseudoprimes() {
        // OEIS A217719.
        let published = [
            989, 3239, 5777, 10877, 27971, 29681, 30739, 31631, 39059, 72389, 73919, 75077,
        ];
        assert_eq!(mistakes(|n| in_every_ring!(passes_lucas, n)), published);
        if let Some(lanes) = best_lanes() {
            let in_lanes = |n: u64| match lucas_parameter(&n.into()) {
                Search::Found(p) if p < n => lanes.lucas_test(&[n; _], &[p; _]) == u32::MAX,
                _ => in_every_ring!(passes_lucas, n),
            };
            assert_eq!(mistakes(in_lanes), published);
        }
    }

    #[test]
    fn lucas_rejects_the_square_of_a_large_prime() {
        let n = Integer::from((1u64 << 61) - 1).square();
        let passes =
            Poller::to_the_end(|poller| with_ring!(&n, |ring| passes_lucas(ring, &n, poller)));
        assert!(!passes);
    }
}
