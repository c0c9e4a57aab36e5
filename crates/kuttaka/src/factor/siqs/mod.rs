//! The self-initialising quadratic sieve.
//!
//! A *relation* is a number u for which u² − kn has only small prime factors, those of the *factor
//! base*, but for one or two *large primes*. Some set of relations has a product in which every
//! prime occurs evenly. That gives X² ≡ Y² (mod n), and gcd(X − Y, n) splits n half of the time.
//!
//! | File | Job |
//! |---|---|
//! | `parameters` | the sizes of everything |
//! | `base` | the multiplier k, and the factor base |
//! | `polynomial` | families of polynomials whose values are small |
//! | `relation_search` | one thread's sieving, and the factoring of its candidates |
//! | `relations` | the store, and the cycles that cancel large primes |
//! | `matrix`, `gauss`, `lanczos` | sets whose product is a square |
//! | `square` | X and Y |

mod base;
mod gauss;
mod lanczos;
mod matrix;
mod parameters;
mod polynomial;
mod relation_search;
mod relations;
mod square;

use std::ops::ControlFlow;
use std::sync::Mutex;

use kuttaka_kernels::memory;

use self::base::FactorBase;
use self::matrix::Matrix;
use self::parameters::Parameters;
use self::polynomial::Leaders;
use self::relation_search::RelationSearch;
use self::relations::Relations;
use crate::control::{Poller, Threads};
use crate::{Control, Integer, Stage, Stopped};

/// The longest number that the sieve takes: 100 digits.
pub(super) const MAX_BITS: u64 = 333;

/// Below this the sieve is over before a thread has paid for its start.
const MIN_BITS_FOR_THREADS: u64 = 112;

const PROGRESS_STEPS: u64 = 1000;

/// A divisor strictly between 1 and the odd composite `n`, which must be no perfect power and have
/// from 64 to [`MAX_BITS`] bits.
pub(super) fn find_divisor(n: &Integer, control: &Control) -> Result<Integer, Stopped> {
    find_divisor_by(n, &Parameters::for_bits(n.bit_length()), control)
}

fn find_divisor_by(
    n: &Integer,
    parameters: &Parameters,
    control: &Control,
) -> Result<Integer, Stopped> {
    let base = match FactorBase::new(n, parameters.primes) {
        Ok(base) => base,
        Err(prime) => return Ok(prime.into()),
    };
    let mut random = fastrand::Rng::with_seed(control.seed());
    let mut search = Search {
        base: &base,
        parameters,
        leaders: Mutex::new(Leaders::new(&base, parameters, random.fork())),
        relations: Mutex::new(Relations::new(&base)),
        bits: n.bit_length(),
        control,
    };
    let surplus = matrix::surplus_for(base.columns());
    // Some primes occur in no relation, so fewer cycles than primes will often do.
    let mut wanted = base.columns() - base.columns() / 32 + surplus;
    loop {
        search.gather(wanted)?;
        let relations = search.relations.get_mut().expect("no thread has panicked");
        let cycles = relations.cycles();
        let matrix = Matrix::new(relations, &cycles, base.columns());
        let shortfall = (matrix.height() + surplus).saturating_sub(matrix.width());
        if shortfall <= surplus / 2 {
            for set in matrix.dependencies(&mut random, n.bit_length(), control)? {
                control.check()?;
                let members = set.iter().flat_map(|&cycle| cycles.get(cycle as usize));
                if let Some(divisor) = square::divisor(n, &base, relations, members.copied()) {
                    return Ok(divisor);
                }
            }
        }
        wanted = cycles.len() + shortfall.clamp(surplus, surplus + base.columns() / 32);
    }
}

struct Search<'a> {
    base: &'a FactorBase,
    parameters: &'a Parameters,
    leaders: Mutex<Leaders<'a>>,
    relations: Mutex<Relations>,
    bits: u64,
    control: &'a Control,
}

impl Search<'_> {
    /// Sieves until the relations make `wanted` cycles.
    fn gather(&self, wanted: usize) -> Result<(), Stopped> {
        let progress = Poller::of_stage(
            self.control,
            Stage::QuadraticSieve,
            self.bits,
            Some(PROGRESS_STEPS),
        );
        let threads = if self.bits < MIN_BITS_FOR_THREADS {
            1
        } else {
            usize::MAX
        };
        let step = |search: &mut RelationSearch| {
            let found =
                search.next_batch(|| self.leaders.lock().expect("no thread has panicked").next());
            let mut relations = self.relations.lock().expect("no thread has panicked");
            relations.extend(found);
            let (full, cycles) = (relations.full_count(), relations.cycle_count());
            let growth = relations.imminent_growth();
            drop(relations);
            memory::require(growth);
            if cycles >= wanted {
                return Ok(ControlFlow::Break(()));
            }
            let done = self.share_done(full as f64 / wanted as f64, cycles as f64 / wanted as f64);
            progress.reach((done * PROGRESS_STEPS as f64) as u64)?;
            Ok(ControlFlow::Continue(()))
        };
        let workers = Threads::new(self.control).at_most(threads);
        workers.repeat(|| RelationSearch::new(self.base, self.parameters), step)?;
        Ok(())
    }

    /// Cycles come ever faster, so they tell the time only near the end. Full relations come at a
    /// steady rate, and end as a known share of the cycles.
    fn share_done(&self, full: f64, cycles: f64) -> f64 {
        let final_share = if self.parameters.pair_bits > 0 {
            0.28
        } else {
            0.47
        };
        let lateness = cycles * cycles;
        (1.0 - lateness) * (full / final_share).min(1.0) + lateness * cycles.sqrt()
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::for_each_tier;

    use super::*;
    use crate::next_prime;

    fn prime_of(bits: u64, random: &mut fastrand::Rng) -> Integer {
        let top = Integer::ONE << (bits - 1);
        next_prime(&(Integer::from(random.u128(..)) % &top + top))
    }

    fn assert_splits(bits: u64, parameters: &Parameters, seed: u64) {
        let random = &mut fastrand::Rng::with_seed(seed);
        let primes = [bits / 2, bits - bits / 2 + 1].map(|bits| prime_of(bits, random));
        let control = Control::new().with_seed(seed);
        let divisor = find_divisor_by(&(&primes[0] * &primes[1]), parameters, &control).unwrap();
        assert!(primes.contains(&divisor), "{primes:?} {divisor}");
    }

    #[test]
    fn semiprimes_of_every_length_split() {
        for bits in 64..=150 {
            for seed in 0..if bits < 100 { 20 } else { 1 } {
                assert_splits(bits, &Parameters::for_bits(bits), 100 * bits + seed);
            }
        }
    }

    #[test]
    fn the_parameters_of_long_numbers_split_short_ones_on_every_tier() {
        let parameters = Parameters {
            primes: 3200,
            blocks: 3,
            pair_bits: 38,
            ..Parameters::for_bits(150)
        };
        for_each_tier(|tier| assert_splits(150, &parameters, tier as u64));
    }
}
