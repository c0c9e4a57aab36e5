//! Sieves one window, a segment at a time. The sieving primes come from a smaller window of their
//! own, as the segments need them.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::wheel::{self, SPAN, SPOKES_BELOW, Shape, Sieve};

use super::plan::Plan;
use super::{clamped, primes, tuning};
use crate::prime::remainder::for_each_remainder;
use crate::prime::table;
use crate::{Control, Integer, Stopped};

/// Limbs divided, to set up sieving primes, between two looks at the control.
const SETUP_BETWEEN_CHECKS: usize = 1 << 20;

pub(super) struct Window {
    plan: Plan,
    sieve: Sieve,
    segment_bytes: u64,
    /// The number that the present segment starts at.
    start: Integer,
    /// How many of its bytes [`Window::read`] has returned.
    read: usize,
    /// Every prime up to this is at work.
    depth: u64,
    supply: Supply,
}

impl Window {
    pub(super) fn new(plan: Plan) -> Self {
        Self::with_shape(plan, tuning::shape)
    }

    fn with_shape(plan: Plan, shape: impl FnOnce(u64) -> Shape) -> Self {
        let origin = &plan.low / SPAN;
        let len = clamped(&(&plan.high / SPAN - &origin)) + 1;
        let shape = shape(len);
        let depth = shape.patterns.greatest_prime().into();
        Self {
            sieve: Sieve::new(Kernels::active(), shape, origin.limbs(), len),
            segment_bytes: 1 << shape.segment_bits,
            start: plan.start(),
            read: 0,
            depth,
            supply: Supply::new(depth, plan.depth),
            plan,
        }
    }

    pub(super) fn plan(&self) -> &Plan {
        &self.plan
    }

    /// The present segment. It is empty before the first and after the last.
    #[inline]
    pub(super) fn segment(&self) -> &[u8] {
        self.sieve.segment()
    }

    /// The number that the present segment starts at.
    pub(super) fn start(&self) -> &Integer {
        &self.start
    }

    /// Sieves the next segment, and tells whether there was one. A stop ends the window's use.
    pub(super) fn advance(&mut self, control: &Control) -> Result<bool, Stopped> {
        self.start += SPAN * self.segment().len() as u64;
        self.read = 0;
        if self.start > self.plan.high {
            self.sieve.advance();
            return Ok(false);
        }
        let last = clamped(&(&self.plan.high - &self.start)).min(SPAN * self.segment_bytes - 1);
        let end = clamped(&(&self.start + last));
        self.deepen(self.plan.depth.min(end.isqrt()), control)?;

        let segment = self.sieve.advance();
        // The sieving primes have crossed themselves off.
        let start = clamped(&self.start);
        if start <= self.depth {
            for prime in primes(start.max(super::FIRST_SIEVED)..=end.min(self.depth)) {
                segment[((prime - start) / SPAN) as usize] |= wheel::bit_of(prime);
            }
        }
        if self.start < self.plan.low {
            segment[0] &= bits_from(self.plan.low.rem_euclid_u64(SPAN));
        }
        segment[(last / SPAN) as usize] &= !bits_from(last % SPAN + 1);
        Ok(true)
    }

    /// The next bytes, `most` or fewer, and the number that they start at.
    pub(super) fn read(
        &mut self,
        most: usize,
        control: &Control,
    ) -> Result<Option<(Integer, &[u8])>, Stopped> {
        if self.read == self.segment().len() && !self.advance(control)? {
            return Ok(None);
        }
        let first = self.read;
        self.read = self.segment().len().min(first + most);
        let start = &self.start + SPAN * first as u64;
        Ok(Some((start, &self.segment()[first..self.read])))
    }

    /// All the bytes at once.
    pub(super) fn read_all(&mut self, control: &Control) -> Result<Vec<u8>, Stopped> {
        let mut bytes = Vec::new();
        while self.advance(control)? {
            bytes.extend_from_slice(self.segment());
        }
        Ok(bytes)
    }

    fn deepen(&mut self, depth: u64, control: &Control) -> Result<(), Stopped> {
        let most = SETUP_BETWEEN_CHECKS.div_ceil(self.plan.high.limbs().len());
        let width = clamped(&(&self.plan.high - &self.start));
        while self.depth < depth {
            match self.supply.take(depth, most, control)? {
                [] => self.depth = depth,
                primes if self.start.limbs().len() > 1 => {
                    self.sieve.add_primes(&hitting(primes, &self.start, width));
                }
                primes => self.sieve.add_primes(primes),
            }
            control.check()?;
        }
        Ok(())
    }
}

/// The `primes` that may cross something off in `start..=start + width`. Among long numbers a window
/// is so short that most do not, and this finds them sooner than the sieve would.
fn hitting(primes: &[u32], start: &Integer, width: u64) -> Vec<u32> {
    let (sure, doubtful) = primes.split_at(primes.partition_point(|&p| u64::from(p) / 2 <= width));
    let mut kept = sure.to_vec();
    for_each_remainder(start.limbs(), doubtful, |prime, remainder| {
        if u64::from(prime - remainder) <= width || remainder == 0 {
            kept.push(prime);
        }
    });
    kept
}

/// The bits of a byte that stand for residues of at least `residue`, which is at most 30.
#[inline]
pub(super) fn bits_from(residue: u64) -> u8 {
    (0xff_u32 << SPOKES_BELOW[residue as usize]) as u8
}

/// The sieving primes of a window, ascending.
struct Supply {
    /// At first those of the table, and then those last read from `window`.
    primes: Vec<u32>,
    taken: usize,
    greatest: u64,
    window: Option<Box<Window>>,
}

impl Supply {
    /// For the primes above `floor`, which is within the table, and up to `greatest`.
    fn new(floor: u64, greatest: u64) -> Self {
        let above = &table::PRIMES[table::PRIMES.partition_point(|&p| u64::from(p) <= floor)..];
        let listed = &above[..above.partition_point(|&p| u64::from(p) <= greatest)];
        Self {
            primes: listed.iter().map(|&prime| prime.into()).collect(),
            taken: 0,
            greatest,
            window: None,
        }
    }

    /// Up to `most` of the next primes, if any is within `bound`.
    fn take(&mut self, bound: u64, most: usize, control: &Control) -> Result<&[u32], Stopped> {
        while self.taken == self.primes.len() && bound >= table::LIMIT {
            // The recursion ends because each depth is at most the square root of the last.
            let window = self.window.get_or_insert_with(|| {
                Box::new(Window::new(Plan::complete(table::LIMIT, self.greatest)))
            });
            let Some((start, bytes)) = window.read(tuning::READ_BYTES, control)? else {
                break;
            };
            let start = clamped(&start) as u32;
            wheel::extract(Kernels::active(), bytes, start, &mut self.primes);
            self.taken = 0;
        }
        let rest = &self.primes[self.taken..];
        let count = most.min(rest.partition_point(|&prime| u64::from(prime) <= bound));
        self.taken += count;
        Ok(&rest[..count])
    }
}

#[cfg(test)]
mod tests {
    use kuttaka_kernels::wheel::{Band, SPOKES};

    use super::*;
    use crate::is_prime;

    #[test]
    fn tiny_segments_and_bands_leave_exactly_the_primes() {
        let windows = [(7, 40_000), (97, 11_000), (4099 * 4099 - 9000, 4099 * 4099)];
        for (low, high) in windows {
            let expected: Vec<_> = (low..=high).filter(|&n| is_prime(n)).collect();
            for (segment_bits, limits) in [(0, [0; 3]), (3, [103, 113, 149]), (7, [0, 131, 4099])] {
                let shape = |len| Shape {
                    segment_bits,
                    bands: limits.map(|max_prime| Band {
                        max_prime,
                        block: 50,
                    }),
                    ..tuning::shape(len)
                };
                let mut window = Window::with_shape(Plan::complete(low, high), shape);
                let bytes = window.read_all(&Control::new()).unwrap();
                let found = (0..8 * bytes.len())
                    .filter(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1)
                    .map(|bit| (low / SPAN + bit as u64 / 8) * SPAN + u64::from(SPOKES[bit % 8]));
                assert_eq!(found.collect::<Vec<_>>(), expected);
            }
        }
    }
}
