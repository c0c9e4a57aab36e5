//! Proofs of primality, and certificates that anyone can check.
//!
//! This file chooses the method. [`ecpp`] makes certificates and [`verify`] checks them;
//! [`classical`] has the proofs from the factors of N ± 1, which are quicker but leave none.

mod aks;
mod certificate;
mod classical;
mod ecpp;
#[cfg(test)]
mod gp;
mod parse;
mod verify;

pub use aks::{aks, aks_with};
pub use certificate::{Certificate, InvalidCertificate};
pub use parse::ParseCertificateError;

use crate::control::to_the_end;
use crate::{Control, FactorStatus, Factorization, Integer, Primality, Stopped, primality_with};

/// A certificate that `n` is prime, or `None` if it is not.
///
/// It comes from elliptic curve primality proving, on all cores. The time grows about as the
/// fourth power of the length of `n`; a composite costs no more than [`primality`](crate::primality).
///
/// # Examples
/// ```
/// use kuttaka::{Integer, prove};
///
/// let n = Integer::from(10).pow(50) + 151;
/// let certificate = prove(&n).expect("it is prime");
/// assert_eq!((certificate.number(), certificate.verify()), (&n, Ok(())));
/// assert_eq!(prove(n + 2), None);
/// ```
#[must_use]
pub fn prove(n: impl Into<Integer>) -> Option<Certificate> {
    to_the_end(|control| prove_with(n, control))
}

/// [`prove`] under a [`Control`], at the same cost.
///
/// The certificate depends on the seed, but not on the threads or the CPU.
///
/// # Errors
/// [`Stopped`] if `control` ends the work first.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Integer, Stopped, prove_with};
///
/// let n = Integer::from(2).pow(4423) - 1;
/// let control = Control::new().with_timeout(std::time::Duration::from_millis(1));
/// assert_eq!(prove_with(&n, &control), Err(Stopped::TimedOut));
/// ```
pub fn prove_with(
    n: impl Into<Integer>,
    control: &Control,
) -> Result<Option<Certificate>, Stopped> {
    let n = &n.into();
    match primality_with(n, control)? {
        Primality::Prime => Ok(Some(Certificate::of_word(n.clone()))),
        Primality::ProbablePrime => control.run(|| ecpp::certify(n, control))?,
        Primality::Composite | Primality::NotPrime => Ok(None),
    }
}

/// [`primality`](crate::primality) with a proof: the answer is never [`Primality::ProbablePrime`].
///
/// Mersenne numbers take the Lucas-Lehmer test and Proth numbers Proth's theorem, at the cost of
/// about one modular power. If `n − 1` factors easily, each of its primes that is needed costs a
/// power. Any other prime costs what [`prove`] does.
///
/// # Examples
/// ```
/// use kuttaka::{Integer, Primality, proven_primality};
///
/// assert_eq!(proven_primality(Integer::from(2).pow(4423) - 1), Primality::Prime);
/// assert_eq!(proven_primality(Integer::from(2).pow(128) + 1), Primality::Composite);
/// ```
#[must_use]
pub fn proven_primality(n: impl Into<Integer>) -> Primality {
    to_the_end(|control| proven_primality_with(n, control))
}

/// [`proven_primality`] under a [`Control`], at the same cost.
///
/// # Errors
/// [`Stopped`] if `control` ends the work first.
///
/// # Examples
/// ```
/// use kuttaka::{Control, Primality, proven_primality_with};
///
/// let primality = proven_primality_with(i128::MAX, &Control::new());
/// assert_eq!(primality, Ok(Primality::Prime));
/// ```
pub fn proven_primality_with(
    n: impl Into<Integer>,
    control: &Control,
) -> Result<Primality, Stopped> {
    let n = &n.into();
    if n.is_negative() || n.bit_length() <= 64 {
        return primality_with(n, control);
    }
    let is_prime = control.run(|| match classical::by_form(n, control)? {
        Some(is_prime) => Ok::<_, Stopped>(is_prime),
        None => Ok(primality_with(n, control)?.is_prime() && confirm(n, control)?),
    })??;
    Ok(if is_prime {
        Primality::Prime
    } else {
        Primality::Composite
    })
}

/// Whether `n`, which has passed the Baillie-PSW test, is prime.
fn confirm(n: &Integer, control: &Control) -> Result<bool, Stopped> {
    if n.bit_length() <= 64 {
        return Ok(true);
    }
    match classical::by_predecessor(n, control)? {
        Some(is_prime) => Ok(is_prime),
        None => Ok(ecpp::certify(n, control)?.is_some()),
    }
}

impl Factorization {
    /// Proves the factors that are probable primes, smallest first, each at the cost of
    /// [`proven_primality`]. A factor becomes [`FactorStatus::Prime`] only by its proof.
    ///
    /// # Examples
    /// ```
    /// let mut factorization = kuttaka::factor(i128::MAX);
    /// factorization.prove();
    /// assert_eq!(factorization.factors()[0].status(), kuttaka::FactorStatus::Prime);
    /// ```
    pub fn prove(&mut self) {
        to_the_end(|control| self.prove_with(control));
    }

    /// [`prove`](Self::prove) under a [`Control`], at the same cost.
    ///
    /// # Errors
    /// [`Stopped`] if `control` ends the work first. The factors proved by then stay so.
    ///
    /// # Examples
    /// ```
    /// use kuttaka::{Control, FactorStatus, Integer, factor};
    ///
    /// let mut factorization = factor(Integer::from(i128::MAX) * 6);
    /// factorization.prove_with(&Control::new())?;
    /// assert!(factorization.factors().iter().all(|it| it.status() == FactorStatus::Prime));
    /// # Ok::<(), kuttaka::Stopped>(())
    /// ```
    pub fn prove_with(&mut self, control: &Control) -> Result<(), Stopped> {
        for index in 0..self.factors().len() {
            let factor = &self.factors()[index];
            if factor.status() == FactorStatus::ProbablePrime
                && proven_primality_with(factor.value(), control)? == Primality::Prime
            {
                self.mark_proven(index);
            }
        }
        Ok(())
    }
}
