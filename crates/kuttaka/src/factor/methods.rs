//! The factoring methods, one at a time. [`factor`](crate::factor()) chooses among them itself.
//!
//! Each looks for a divisor of |n| other than 1 and |n|, which need not be prime. Each accepts any
//! integer, and first deals with what the method itself could not: it gives `None` at once for 0,
//! ±1 and primes; and it returns a prime factor below 4,096, or the root of a perfect power, if
//! there is one. That costs a primality test.
//!
//! | Method | Finds a prime p when | Modular products |
//! |---|---|---|
//! | [`rho`] | p is small | about 2√p |
//! | [`fermat`] | a multiple of p that divides n is very near √n | |
//! | [`p_minus_1`] | p − 1 has only small primes | 1.5·B1, and one for each prime to B2 |
//! | [`Ecm`] | p has up to some 40 digits | for a curve, 11·B1, and one for each prime to B2 |
//! | [`siqs`] | n has up to 100 digits | |

use std::ops::{ControlFlow, Range};

use super::power::Power;
use super::stages::Bounds;
use super::{ecm, split_word};
use crate::control::Poller;
use crate::prime::trial::TrialDivision;
use crate::prime::{bpsw, table};
use crate::{Control, Error, Integer, InvalidArgument, Stage, Stopped};

/// Pollard's rho method, in Brent's form, for at most `max_steps` iterations.
///
/// A prime p takes about 2√p of them, at one or two modular products each.
///
/// # Errors
/// [`Stopped`] if `control` ends the search.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Integer, methods};
///
/// let n = Integer::from(2).pow(64) + 1;
/// assert_eq!(methods::rho(&n, 10_000, &Control::new())?, Some(274_177.into()));
/// # Ok::<(), kuttaka::Stopped>(())
/// ```
pub fn rho(n: &Integer, mut max_steps: u64, control: &Control) -> Result<Option<Integer>, Stopped> {
    after_screening(n, control, |n, poller| {
        super::rho::find_divisor(n, &mut max_steps, control.seed(), poller)
    })
}

/// Fermat's method, which tries the first `max_steps` values of a ≥ √n in n = a² − b².
///
/// Two factors that differ by δ take about δ²/(8√n) steps, so a single one will do if they agree in
/// the upper half of their digits. A step costs a fraction of a word operation.
///
/// # Errors
/// [`Stopped`] if `control` ends the search.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Integer, methods, next_prime};
///
/// let p = next_prime(Integer::from(10).pow(100));
/// let q = next_prime(&p + Integer::from(10).pow(51));
/// assert_eq!(methods::fermat(&(&p * q), 100, &Control::new())?, Some(p));
/// # Ok::<(), kuttaka::Stopped>(())
/// ```
pub fn fermat(n: &Integer, max_steps: u64, control: &Control) -> Result<Option<Integer>, Stopped> {
    after_screening(n, control, |n, poller| {
        super::fermat::find_divisor(n, max_steps, poller)
    })
}

/// Pollard's p − 1 method. It finds a prime p if p − 1 is a product of prime powers up to `b1`,
/// and at most one more prime up to `b2`.
///
/// With `b2 <= b1` there is no second stage, and a `b1` below 6 counts as 6. Primes that are found
/// together are parted again. Costs about 1.5·`b1` modular products, and one for each prime up to
/// `b2`.
///
/// # Errors
/// [`Stopped`] if `control` ends the search.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Integer, methods};
///
/// // 193707721 − 1 = 2^3 · 3^3 · 5 · 67 · 2677
/// let n = Integer::from(2).pow(67) - 1;
/// assert_eq!(methods::p_minus_1(&n, 100, 3000, &Control::new())?, Some(193_707_721.into()));
/// assert_eq!(methods::p_minus_1(&n, 100, 0, &Control::new())?, None);
/// # Ok::<(), kuttaka::Stopped>(())
/// ```
pub fn p_minus_1(
    n: &Integer,
    b1: u64,
    b2: u64,
    control: &Control,
) -> Result<Option<Integer>, Stopped> {
    after_screening(n, control, |n, poller| {
        super::p_minus_1::find_divisor(n, Bounds::new(b1, b2), poller)
    })
}

/// The self-initialising quadratic sieve, which splits every composite that it accepts.
///
/// Its time depends on the length of `n` alone, and grows about twelvefold with every ten digits.
/// It uses all the threads that `control` allows. A number below 2^64 is too short to sieve, and is
/// split as [`factor_u64`](crate::factor_u64) would split it.
///
/// # Errors
/// [`Error::Invalid`] if the sieve is needed and `n` has more than 333 bits, which is 100 digits.
/// [`Error::Stopped`] if `control` ends the search.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Integer, methods};
///
/// let n = Integer::from(2).pow(128) + 1;
/// let divisor = methods::siqs(&n, &Control::new())?.expect("n is composite");
/// assert!(divisor == 59_649_589_127_497_217u64 || divisor == 5_704_689_200_685_129_054_721u128);
/// # Ok::<(), kuttaka::Error>(())
/// ```
pub fn siqs(n: &Integer, control: &Control) -> Result<Option<Integer>, Error> {
    after_screening(n, control, |n, _| {
        InvalidArgument::require_at_most(
            "length in bits",
            &n.bit_length().into(),
            super::siqs::MAX_BITS,
        )?;
        Ok(Some(match u64::try_from(n) {
            Ok(word) => split_word(word).into(),
            Err(_) => super::siqs::find_divisor(n, control)?,
        }))
    })
}

/// The elliptic curve method, with its bounds and its curves.
///
/// A curve finds a prime p if its order modulo p, a number near p, is a product of prime powers up
/// to B1 and at most one more prime up to B2. The best B1 is about 2,000 for a p of 15 digits,
/// 11,000 for 20, 50,000 for 25, 250,000 for 30 and 1,000,000 for 35.
///
/// Curves are numbered, and each depends only on its number and the seed of the [`Control`]. So
/// ranges of them can go to different machines.
///
/// # Examples
/// ```
/// use kuttaka::methods::Ecm;
/// use kuttaka::{Control, Integer};
///
/// let n = Integer::from(2).pow(256) + 1;
/// let divisor = Ecm::new(3000).with_curves(0..400).find_divisor(&n, &Control::new())?;
/// assert_eq!(divisor, Some(1_238_926_361_552_897u64.into()));
///
/// assert_eq!(Ecm::new(2000), Ecm::new(2000).with_b2(200_000).with_curves(0..32));
/// assert_eq!(Ecm::new(2000).with_b2(0), Ecm::new(2000).with_b2(2000));
/// # Ok::<(), kuttaka::Stopped>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Ecm {
    bounds: Bounds,
    curves: Range<u64>,
}

impl Ecm {
    /// The method with this B1, with B2 = 100·B1, and with about as many curves as are expected to
    /// find a prime of the size that B1 suits. A `b1` below 6 counts as 6.
    #[must_use]
    pub fn new(b1: u64) -> Self {
        Self {
            bounds: Bounds::new(b1, b1.saturating_mul(ecm::B2_RATIO)),
            curves: 0..ecm::curves_for(b1),
        }
    }

    /// Sets B2. With `b2` at most B1 there is no second stage.
    #[must_use]
    pub fn with_b2(mut self, b2: u64) -> Self {
        self.bounds = Bounds::new(self.bounds.b1, b2);
        self
    }

    /// Sets the curves to run. They run eight at a time, so a length that is a
    /// multiple of eight wastes nothing.
    ///
    /// ```
    /// # use kuttaka::methods::Ecm;
    /// let shares: Vec<_> = (0..4).map(|i| Ecm::new(50_000).with_curves(80 * i..80 * (i + 1))).collect();
    /// assert_ne!(shares[0], shares[1]);
    /// ```
    #[must_use]
    pub fn with_curves(mut self, curves: Range<u64>) -> Self {
        self.curves = curves;
        self
    }

    /// Runs the curves, on all the threads that `control` allows, until one finds a divisor.
    ///
    /// The number of threads does not change the result. A curve costs about 11·B1 modular
    /// products, and one for each prime up to B2.
    ///
    /// # Errors
    /// [`Stopped`] if `control` ends the search.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::{Control, methods::Ecm};
    /// assert_eq!(Ecm::new(2000).find_divisor(&1_000_003.into(), &Control::new()), Ok(None));
    /// ```
    pub fn find_divisor(&self, n: &Integer, control: &Control) -> Result<Option<Integer>, Stopped> {
        after_screening(n, control, |n, _| {
            let count = self.curves.end.saturating_sub(self.curves.start);
            let progress = Poller::of_stage(control, Stage::Ecm, n.bit_length(), Some(count));
            let find = ecm::find_divisor(n, self.bounds, self.curves.clone(), &progress, control)?;
            Ok(find.map(|find| find.divisor))
        })
    }
}

/// Calls `method` on |n| if that is a composite with no factor in the table, and no perfect power.
fn after_screening<E: From<Stopped>>(
    n: &Integer,
    control: &Control,
    method: impl FnOnce(&Integer, &mut Poller) -> Result<Option<Integer>, E>,
) -> Result<Option<Integer>, E> {
    let (n, mut poller) = (n.abs(), Poller::new(control));
    control.run(|| match screen(&n, &mut poller)? {
        ControlFlow::Break(answer) => Ok(answer),
        ControlFlow::Continue(()) => method(&n, &mut poller),
    })?
}

fn screen(n: &Integer, poller: &mut Poller) -> Result<ControlFlow<Option<Integer>>, Stopped> {
    if *n < 2u64 {
        return Ok(ControlFlow::Break(None));
    }
    poller.begin(Stage::TrialDivision, n);
    if let Some(prime) = TrialDivision::new(2..=table::LIMIT - 1).next_divisor(n, poller)? {
        return Ok(ControlFlow::Break((*n != prime).then(|| prime.into())));
    }
    let mut power = Power {
        base: n.clone(),
        exponent: 1,
    };
    power.take_roots(poller)?;
    Ok(if power.exponent > 1 {
        ControlFlow::Break(Some(power.base))
    } else if bpsw::passes(n, poller)? {
        ControlFlow::Break(None)
    } else {
        ControlFlow::Continue(())
    })
}
