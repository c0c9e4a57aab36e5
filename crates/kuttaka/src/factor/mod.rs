//! Factoring. This file keeps track of the pieces, and `strategy` chooses how to split one.
//!
//! The number is held as a product of powers of pairwise coprime pieces. After trial division, each
//! new piece is reduced to its least root and tested. The composite ones wait their turn to be
//! split, so a search that is stopped has already learnt all that was cheap to learn.

mod ecm;
mod factorization;
mod fermat;
pub mod methods;
mod p_minus_1;
mod power;
mod rho;
mod siqs;
mod stages;
mod strategy;
mod tuning;
mod word;

pub use factorization::{Factor, FactorStatus, Factorization};
pub(crate) use power::remove_all;
pub(crate) use word::split_word;
pub use word::{WordFactors, factor_u64};

use self::power::Power;
use self::strategy::Effort;
use crate::control::{Poller, to_the_end, uncontrolled};
use crate::prime::trial::{self, TrialDivision};
use crate::prime::{bpsw, table};
use crate::{Control, Integer, Stage, Stopped};

/// Each round of trial division goes this many times as far as the last.
const TRIAL_ROUND_GROWTH: u64 = 16;

/// The complete factorisation of `n`, however long that takes.
///
/// Uses trial division, perfect powers and the [`methods`], on every core. A composite of up to 100
/// digits goes to the quadratic sieve in the end, whose time grows about twelvefold with every ten
/// digits. A longer one yields only to elliptic curves, whose time depends on the prime that they
/// find, and which seldom reach past 40 digits; [`factor_with`] can set a limit. The factors are
/// multiplied back before they are returned.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, factor};
///
/// assert_eq!(factor(-360).to_string(), "-1 * 2^3 * 3^2 * 5");
///
/// let fermat = factor(Integer::from(2).pow(64) + 1);
/// assert_eq!(*fermat.factors()[0].value(), 274_177);
/// ```
#[must_use]
pub fn factor(n: impl Into<Integer>) -> Factorization {
    to_the_end(|control| {
        let factorization = factor_with(n, control);
        factorization.stopped().map_or(Ok(factorization), Err)
    })
}

/// [`factor`] under a [`Control`], at the same cost.
///
/// If the control stops the work, the result holds the primes found so far and the parts that
/// remain, and its product is still `n`. A number below 2^64 is always factored completely.
///
/// # Examples
/// ```
/// use std::time::Duration;
/// use kuttaka::{Control, Integer, Stopped, factor_with};
///
/// let mersenne = |p| Integer::from(2).pow(p) - 1;
/// let hard: Integer = mersenne(521) * mersenne(607);
/// let control = Control::new().with_timeout(Duration::from_millis(200));
///
/// let partial = factor_with(&hard * 12, &control);
/// assert_eq!(partial.stopped(), Some(Stopped::TimedOut));
/// assert_eq!(partial.to_string(), format!("2^2 * 3 * [{hard}]"));
/// ```
#[must_use]
pub fn factor_with(n: impl Into<Integer>, control: &Control) -> Factorization {
    let n = &n.into();
    factor_until(n, Goal::Complete, control)
}

/// How much of a factorisation is wanted.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Goal {
    Complete,
    /// Everything, unless some factor turns out to be repeated.
    RepeatedFactor,
    /// What this many more steps of the rho method find.
    RhoSteps(u64),
    /// What this much effort on each composite finds: a sum of B1 over curves, or its worth.
    Effort(u64),
}

/// How many primes divide `n > 0`, or `None` as soon as one is seen to divide it twice.
pub(crate) fn count_primes_if_squarefree(
    n: &Integer,
    control: &Control,
) -> Result<Option<usize>, Stopped> {
    factor_until(n, Goal::RepeatedFactor, control).count_primes_if_squarefree()
}

/// Pairwise coprime powers whose product is `n > 0`. Those that the `goal` leaves stay composite.
pub(crate) fn easy_factors(
    n: &Integer,
    goal: Goal,
    control: &Control,
) -> Result<Vec<Factor>, Stopped> {
    let factorization = factor_until(n, goal, control);
    factorization.stopped().map_or(Ok(()), Err)?;
    Ok(factorization.factors().to_vec())
}

/// Short of [`Goal::Complete`], the result may be unfinished though nothing stopped it, so it must
/// not reach a user.
fn factor_until(n: &Integer, goal: Goal, control: &Control) -> Factorization {
    if n.limbs().len() <= 1 {
        return uncontrolled(|| search(n, goal, control));
    }
    // Only the steps that leave the pieces whole may be stopped, and each has a `run` of its own.
    (control.threads_only().run(|| search(n, goal, control)))
        .unwrap_or_else(|stopped| Factorization::untested(n, stopped))
}

fn search(n: &Integer, goal: Goal, control: &Control) -> Factorization {
    let mut search = Search {
        goal,
        control,
        poller: Poller::new(control),
        settled: Vec::new(),
        composites: Vec::new(),
        stopped: None,
    };
    let mut rest = Power {
        base: n.abs(),
        exponent: 1,
    };
    if rest.base.limbs().len() > 1 {
        search.stopped = control
            .run(|| search.remove_small_primes(&mut rest))
            .flatten()
            .err();
    }
    search.admit(rest, Effort::default());
    search.split_composites();
    Factorization::checked(n, search.settled, search.stopped)
}

struct Search<'c> {
    goal: Goal,
    control: &'c Control,
    poller: Poller<'c>,
    /// The pieces that will get no more work.
    settled: Vec<Factor>,
    /// Pieces above 2^64 that are known to be composite and are not perfect powers.
    composites: Vec<(Power, Effort)>,
    stopped: Option<Stopped>,
}

impl Search<'_> {
    /// Trial division, in rounds, as far as pays for what is left of the number.
    fn remove_small_primes(&mut self, rest: &mut Power) -> Result<(), Stopped> {
        let twos = rest.base.trailing_zeros().unwrap_or(0);
        if twos > 0 {
            rest.base >>= twos;
            self.settled.push(Factor::proven(2, twos));
        }

        let (mut tried, mut bound) = (2, table::LIMIT);
        let mut may_be_power = true;
        while tried < bound && !self.has_enough(rest) {
            self.poller.begin(Stage::TrialDivision, &rest.base);
            let mut division = TrialDivision::new(tried + 1..=bound);
            while let Some(prime) = division.next_divisor(&rest.base, &mut self.poller)? {
                // A stop must not come between dividing and counting.
                let mut cofactor = rest.base.clone();
                let count = remove_all(&mut cofactor, &prime.into());
                rest.base = cofactor;
                self.settled
                    .push(Factor::proven(prime, count * rest.exponent));
                may_be_power = true;
            }
            // A root is shorter, so it is cheaper to divide and less division pays.
            if may_be_power && bound < trial::limit(&rest.base) {
                rest.take_roots(&mut self.poller)?;
                may_be_power = false;
            }
            (tried, bound) = (
                bound,
                trial::limit(&rest.base).min(bound * TRIAL_ROUND_GROWTH),
            );
        }
        Ok(())
    }

    /// Settles a new piece, or queues it if it is composite.
    fn admit(&mut self, mut piece: Power, effort: Effort) {
        match self.control.run(|| self.examine(&mut piece)).flatten() {
            Ok(Finding::Word(word)) => self
                .settled
                .extend(factor_u64(word).map(|(prime, count)| {
                    Factor::proven(prime, u64::from(count) * piece.exponent)
                })),
            Ok(Finding::ProbablePrime) => self.settle(piece, FactorStatus::ProbablePrime),
            Ok(Finding::Composite) => self.composites.push((piece, effort)),
            Ok(Finding::Unwanted) => self.settle(piece, FactorStatus::Untested),
            Err(stopped) => {
                self.stopped = Some(stopped);
                self.settle(piece, FactorStatus::Untested);
            }
        }
    }

    fn examine(&mut self, piece: &mut Power) -> Result<Finding, Stopped> {
        if piece.base.limbs().len() > 1 && !self.has_enough(piece) {
            self.stopped.map_or(Ok(()), Err)?;
            piece.take_roots(&mut self.poller)?;
        }
        Ok(match u64::try_from(&piece.base) {
            Ok(word) => Finding::Word(word),
            Err(_) if self.has_enough(piece) => Finding::Unwanted,
            Err(_) if bpsw::passes(&piece.base, &mut self.poller)? => Finding::ProbablePrime,
            Err(_) => Finding::Composite,
        })
    }

    fn split_composites(&mut self) {
        // The smallest is the surest to split soon.
        while let Some((piece, mut effort)) = self.take_smallest_composite() {
            let Some(divisor) = self.find_divisor(&piece, &mut effort) else {
                self.settle(piece, FactorStatus::Composite);
                continue;
            };
            for part in piece.split(divisor.clone()) {
                // Primes that were caught together may part under less effort. The rest have
                // withstood all of it.
                let was_caught = divisor.is_multiple_of(&part.base);
                self.admit(
                    part,
                    if was_caught {
                        Effort::default()
                    } else {
                        effort
                    },
                );
            }
        }
    }

    /// A proper divisor of a composite piece, unless the search is over.
    fn find_divisor(&mut self, piece: &Power, effort: &mut Effort) -> Option<Integer> {
        if self.stopped.is_some() || self.has_enough(piece) {
            return None;
        }
        let (n, control) = (&piece.base, self.control);
        let found = control.run(|| match &mut self.goal {
            Goal::RhoSteps(left) => rho::find_divisor(n, left, control.seed(), &mut self.poller),
            Goal::Effort(budget) => strategy::find_divisor(n, effort, *budget, control),
            _ => strategy::find_divisor(n, effort, u64::MAX, control),
        });
        (found.flatten())
            .inspect_err(|&stopped| self.stopped = Some(stopped))
            .ok()?
    }

    /// Whether the goal is met with no more work on `piece`.
    fn has_enough(&self, piece: &Power) -> bool {
        self.goal == Goal::RepeatedFactor
            && (piece.exponent > 1 || self.settled.iter().any(|factor| factor.exponent() > 1))
    }

    fn take_smallest_composite(&mut self) -> Option<(Power, Effort)> {
        let smallest = (0..self.composites.len()).min_by_key(|&i| &self.composites[i].0.base)?;
        Some(self.composites.swap_remove(smallest))
    }

    fn settle(&mut self, piece: Power, status: FactorStatus) {
        self.settled
            .push(Factor::new(piece.base, piece.exponent, status));
    }
}

enum Finding {
    Word(u64),
    ProbablePrime,
    Composite,
    Unwanted,
}
