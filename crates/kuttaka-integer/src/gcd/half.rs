//! The half-gcd: the steps that take a pair to half its length, in O(M(n) log n).
//!
//! The top half of the pair yields, recursively, the first quarter's worth of steps; the top of
//! what remains yields the second. Steps are taken only while both numbers stay at or above
//! B^s, with s = ⌊n/2⌋ + 1 for n limbs. Their entries are then below B^(s−1), so on numbers with p
//! more limbs below, the same steps leave both above B^(p+s−1), and none ever has to be undone. See
//! Möller, *On Schönhage's algorithm and subquadratic integer gcd computation* (2008).

use kuttaka_kernels::{Kernels, Matrix};

use super::cofactors::Cofactors;
use super::lehmer::{Observer, Pair};
use super::matrix::QuotientObserver;
use crate::mul;

/// Below this a pair has too few limbs above its floor for two recursive calls.
const MIN_RECURSIVE_LIMBS: usize = 8;

/// The matrix of a run of steps, by columns.
pub(super) struct Steps([Cofactors; 2]);

impl Steps {
    /// No steps yet, with room for entries of `len` limbs.
    fn new(len: usize) -> Self {
        Self([Cofactors::new(len, 0), Cofactors::new(len, 1)])
    }

    pub(super) fn rows(&self) -> [mul::Column<'_>; 2] {
        let [left, right] = self.0.each_ref().map(Cofactors::magnitudes);
        [[left[0], right[0]], [left[1], right[1]]]
    }

    fn is_identity(&self) -> bool {
        let [[_, above], [below, _]] = self.rows();
        above.iter().chain(below).all(|&limb| limb == 0)
    }
}

/// Collects steps in a matrix, and passes their quotients on.
struct Recorder<'a, O> {
    steps: Steps,
    quotients: &'a mut O,
}

impl<O: QuotientObserver> QuotientObserver for Recorder<'_, O> {
    #[inline(always)]
    fn quotient(&mut self, place: usize, quotient: u64) {
        self.quotients.quotient(place, quotient);
    }
}

impl<O: QuotientObserver> Observer for Recorder<'_, O> {
    fn matrix(&mut self, kernels: &Kernels, matrix: &Matrix) {
        self.steps
            .0
            .iter_mut()
            .for_each(|column| column.matrix(kernels, matrix));
    }

    fn division(&mut self, kernels: &Kernels, place: usize, quotient: &[u64]) {
        self.steps
            .0
            .iter_mut()
            .for_each(|column| column.division(kernels, place, quotient));
    }

    fn steps(&mut self, kernels: &Kernels, later: &Steps) {
        Cofactors::follow(kernels, self.steps.0.each_mut(), later);
    }
}

/// Reduces `pair` by the steps that its limbs from `start` up allow. Returns them, unless there are none.
pub(super) fn reduce_by_top(
    kernels: &Kernels,
    pair: &mut Pair,
    start: usize,
    quotients: &mut impl QuotientObserver,
) -> Option<Steps> {
    let mut top = pair.top(start);
    let steps = halve(kernels, &mut top, quotients);
    if steps.is_identity() {
        return None;
    }
    let [changes] = mul::cross(kernels, steps.rows(), [pair.low(start)], true);
    pair.join(kernels, &top, start, changes);
    Some(steps)
}

fn halve<O: QuotientObserver>(kernels: &Kernels, pair: &mut Pair, quotients: &mut O) -> Steps {
    let len = pair.len();
    let floor = len / 2 + 1;
    let mut recorder = Recorder {
        steps: Steps::new(floor),
        quotients,
    };
    if !pair.is_above(floor) {
        return recorder.steps;
    }
    if len >= kernels.thresholds.half_gcd.max(MIN_RECURSIVE_LIMBS) {
        if let Some(first) = reduce_by_top(kernels, pair, len / 2, recorder.quotients) {
            recorder
                .steps
                .0
                .iter_mut()
                .zip(&first.0)
                .for_each(|(column, first)| column.set(first.magnitudes()));
        }
        // A large quotient may have stopped that early.
        if !pair.reduce_above(kernels, floor, 3 * len / 4 + 2, &mut recorder) {
            return recorder.steps;
        }
        // The top's own floor, less a limb, then falls on this one.
        let start = 2 * floor + 1 - pair.len();
        if pair.len() > floor + 2
            && let Some(second) = reduce_by_top(kernels, pair, start, recorder.quotients)
        {
            recorder.steps(kernels, &second);
        }
    }
    pair.reduce_above(kernels, floor, floor + 1, &mut recorder);
    recorder.steps
}
