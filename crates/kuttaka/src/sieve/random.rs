//! Random primes. Each candidate is drawn afresh: a search upward from one random number would
//! favour the primes that follow long gaps.

use kuttaka_kernels::Buffer;

use crate::error::always_solved;
use crate::{Control, Error, Integer, InvalidArgument, primality_with};

/// Far beyond what could finish, and small enough to allocate.
const MAX_BITS: u64 = 1 << 24;

/// A prime of exactly `bits` bits, each such prime as likely as any other.
///
/// `generator` must return uniformly random words; with one that does not, the search may never
/// end. The same words give the same prime. Above 64 bits it is a probable prime, as for
/// [`primality`](crate::primality). Costs about one modular power for every 25 bits. Running times
/// depend on the result, so this is not for secret keys.
///
/// # Errors
/// [`InvalidArgument`] if `bits` is below 2 or above 2^24.
///
/// # Examples
/// ```
/// use std::hash::{BuildHasher, RandomState};
///
/// let (hasher, mut counter) = (RandomState::new(), 0..);
/// let prime = kuttaka::random_prime(200, || hasher.hash_one(counter.next()))?;
/// assert!(prime.bit_length() == 200 && kuttaka::is_prime(&prime));
/// # Ok::<(), kuttaka::InvalidArgument>(())
/// ```
pub fn random_prime(bits: u64, generator: impl FnMut() -> u64) -> Result<Integer, InvalidArgument> {
    always_solved(|control| random_prime_with(bits, generator, control))
}

/// [`random_prime`] under a [`Control`], at the same cost.
///
/// # Errors
/// As for [`random_prime`], or [`Stopped`](crate::Stopped) if `control` ends the search.
///
/// # Examples
/// ```
/// use std::time::Duration;
/// use kuttaka::{Control, Stopped, random_prime_with};
///
/// let control = Control::new().with_timeout(Duration::from_millis(1));
/// assert_eq!(random_prime_with(64, || u64::MAX, &control), Err(Stopped::TimedOut.into()));
/// ```
pub fn random_prime_with(
    bits: u64,
    mut generator: impl FnMut() -> u64,
    control: &Control,
) -> Result<Integer, Error> {
    InvalidArgument::require_at_least("number of bits", &bits.into(), 2)?;
    InvalidArgument::require_at_most("number of bits", &bits.into(), MAX_BITS)?;
    let mut limbs = control.run(|| Buffer::zeroed(bits.div_ceil(64) as usize))?;
    let top = limbs.len() - 1;
    loop {
        limbs.fill_with(&mut generator);
        // A shift keeps the high bits, which in simple generators are the better ones.
        limbs[top] = (limbs[top] | 1 << 63) >> (bits.wrapping_neg() % 64);
        limbs[0] |= u64::from(bits > 2);
        let candidate = control.run(|| Integer::from_limbs(&limbs))?;
        if primality_with(&candidate, control)?.is_prime() {
            return Ok(candidate);
        }
        control.check()?;
    }
}
