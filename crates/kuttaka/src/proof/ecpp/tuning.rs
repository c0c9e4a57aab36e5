//! The choices that set the prover's speed. Any values give valid certificates.
//!
//! The unit of cost is a modular power. A candidate order costs about one to find and one to test;
//! a step's scalar multiplication costs some 25, and a root of degree d > 2 some 3·d².

use kuttaka_kernels::Kernels;

/// The time of a step grows as this power of the length. It shapes only the progress reported.
pub(super) const STEP_GROWTH: f64 = 2.7;

/// From here, a round's square roots and its tests each outlast the start of a thread.
pub(super) const MIN_BITS_TO_SHARE_SEARCH: u64 = 640;

/// From here, the curves together do.
pub(super) const MIN_BITS_TO_SHARE_CURVES: u64 = 192;

/// Each thread divides the whole primorial, which is not worth doing for fewer orders than this.
pub(super) const MIN_ORDERS_PER_TREE: usize = 12;

/// Beyond this, one power fills the vectors by itself, and a test of several wastes those after the
/// first prime.
const MAX_LANE_BITS: u64 = 1536;

/// How many modular powers to compute at once.
pub(super) fn lanes(bits: u64) -> usize {
    let vectors = Kernels::active().modular.filter(|_| bits <= MAX_LANE_BITS);
    vectors
        .and_then(|it| it.power_lanes(bits))
        .map_or(1, |lanes| lanes.count)
}

/// One division by the primorial of 2^22 is as long as a stop should wait.
pub(super) const MAX_SMOOTH_BITS: u64 = 22;

/// Primes below 2 to this power are stripped from the orders. Doubling the bound gains a bit in
/// each step, which pays until stripping is a tenth of the work.
pub(super) fn smooth_bits(bits: u64) -> u64 {
    u64::from(bits.saturating_mul(bits).ilog2()).clamp(10, MAX_SMOOTH_BITS)
}

/// The orders sought in one round: those among which one prime is expected, by Mertens's theorem.
pub(super) fn orders_per_round(bits: u64) -> f64 {
    (bits as f64 / (1.78 * smooth_bits(bits) as f64)).max(8.0)
}

/// The bits that an order must gain to be tested after so many rounds. A step costs the same
/// whatever it gains, so the poorest third wait while more orders are cheap.
pub(super) fn least_gain(bits: u64, rounds: u64) -> u64 {
    (2 * smooth_bits(bits) / (2 + rounds)).max(1)
}

/// The bounds on |D| and on the degree in a tier. Each degree supplies about 20 orders.
pub(super) fn tier_bounds(tier: usize) -> (usize, u32) {
    (1 << (13 + 2 * tier), 4 << tier)
}

/// The tier after which it is cheaper to go back a step than to meet higher degrees.
pub(super) fn last_tier(bits: u64) -> usize {
    [400, 2000, 5000, 12_000].partition_point(|&start| start <= bits)
}

/// The cost of an order from a discriminant, in 256ths of a power: its share of a square root,
/// which a small prime spreads over many discriminants, and of a root and a class polynomial.
pub(super) fn discriminant_cost(degree: u32, class_number: u32, largest_prime: u64) -> u64 {
    let degree = u64::from(degree);
    let root = if degree > 2 { 24 * degree * degree } else { 0 };
    degree * largest_prime.min(128) + root + 4 * u64::from(class_number)
}

/// Whether a Lucas sequence, at two products a bit, beats the `twos²/4` of Tonelli and Shanks.
pub(super) fn prefers_lucas_root(bits: u64, twos: u64) -> bool {
    twos.saturating_mul(twos) > 8 * bits
}
