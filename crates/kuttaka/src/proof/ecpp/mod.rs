//! Elliptic curve primality proving, after Atkin and Morain, in the form known as fastECPP.
//!
//! If 4N = t² + |D|·v², a curve modulo N with complex multiplication by the discriminant D has
//! N + 1 − t points. The first phase ([`search`]) tries discriminants until such an order is a
//! smooth number times a probable prime q, and goes on with q, down to 2^64. The second
//! ([`curve`]) builds each curve from a root of the class polynomial of D, and has the
//! verifier check a point on it.
//!
//! Which link is taken never depends on the threads, so neither does the certificate.

mod class_polynomial;
mod cornacchia;
mod curve;
mod discriminant;
mod field;
mod fixed;
mod invariant;
mod polynomial;
mod search;
mod smooth;
#[cfg(test)]
mod tests;
mod tuning;

use std::sync::OnceLock;

use self::search::{Link, Outcome, Search};
use super::certificate::Certificate;
use super::verify;
use crate::control::{Poller, Threads};
use crate::{Control, Integer, Stage, Stopped};

/// The steps of progress in each of the two phases, which take about as long as each other.
const PHASE_STEPS: u64 = 1 << 20;

/// A certificate for the probable prime `n > 2^64`, or `None` if it proves to be composite.
pub(super) fn certify(n: &Integer, control: &Control) -> Result<Option<Certificate>, Stopped> {
    let progress = Poller::of_stage(control, Stage::Proof, n.bit_length(), Some(2 * PHASE_STEPS));
    let work = Work {
        control,
        progress: &progress,
    };
    let (mut chain, mut resumed) = (Vec::new(), Search::new(n));
    loop {
        if !descend(&mut chain, resumed, work)? {
            return Ok(None);
        }
        progress.reach(PHASE_STEPS)?;
        let cost = |link: &Link| (link.q.bit_length() as f64).powf(tuning::STEP_GROWTH);
        let unit = PHASE_STEPS as f64 / chain.iter().map(|(_, link)| cost(link)).sum::<f64>();
        let is_shared = n.bit_length() >= tuning::MIN_BITS_TO_SHARE_CURVES;
        let steps = work.map(&chain, is_shared, |(search, link)| {
            let step = curve::step(search, link, work)?;
            progress.advance((unit * cost(link)) as u64).map(|()| step)
        })?;
        // A step fails only if its N is composite. The search goes on from there, and so finds out.
        if let Some(failed) = steps.iter().position(Option::is_none) {
            (resumed, _) = chain.drain(failed..).next().expect("each step has a link");
            continue;
        }
        let certificate = verify::assemble(steps.into_iter().flatten(), control)?;
        return Ok(Some(certificate.expect("the links meet the conditions")));
    }
}

/// Extends `chain`, depth first from `search`, to a prime below 2^64. Returns `false` if the
/// number at its head is composite.
fn descend(
    chain: &mut Vec<(Search, Link)>,
    mut search: Search,
    work: Work,
) -> Result<bool, Stopped> {
    loop {
        // The head has nothing to fall back on, so it never runs out of discriminants.
        let last_tier = chain.first().map_or(usize::MAX, |(head, _)| {
            head.tier().max(tuning::last_tier(search.bits()))
        });
        match search.next_link(last_tier, work)? {
            Outcome::Found(link) => {
                let next = Search::new(&link.q);
                chain.push((search, link));
                if next.bits() <= 64 {
                    return Ok(true);
                }
                let length_left = next.bits() as f64 / chain[0].0.bits() as f64;
                let done = 1.0 - length_left.powf(tuning::STEP_GROWTH + 1.0);
                work.progress.reach((done * PHASE_STEPS as f64) as u64)?;
                search = next;
            }
            Outcome::Exhausted | Outcome::Composite => match chain.pop() {
                Some((parent, _)) => search = parent,
                None => return Ok(false),
            },
        }
    }
}

/// The threads and the progress of one proof.
#[derive(Clone, Copy)]
struct Work<'a> {
    control: &'a Control,
    progress: &'a Poller<'a>,
}

impl Work<'_> {
    fn check(self) -> Result<(), Stopped> {
        self.control.check()
    }

    /// `task` of each item, in order, on several threads if the work `is_shared`.
    fn map<I: Sync, T: Send + Sync>(
        self,
        items: &[I],
        is_shared: bool,
        task: impl Fn(&I) -> Result<T, Stopped> + Sync,
    ) -> Result<Vec<T>, Stopped> {
        self.progress.advance(0)?;
        let results: Vec<_> = items.iter().map(|_| OnceLock::new()).collect();
        let workers = Threads::new(self.control).at_most(if is_shared { usize::MAX } else { 1 });
        let fill = |(): &mut (), index: u64| {
            let result = task(&items[index as usize])?;
            results[index as usize].get_or_init(|| result);
            Ok(())
        };
        workers.for_each(items.len() as u64, || (), fill)?;
        Ok(results
            .into_iter()
            .filter_map(OnceLock::into_inner)
            .collect())
    }
}
