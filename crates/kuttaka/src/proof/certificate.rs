//! The certificate, as data and as text.

use std::fmt;

use thiserror::Error;

use super::verify;
use crate::control::to_the_end;
use crate::{Control, Integer, Stopped};

/// A claimed proof that a number is prime, in the format of PARI's `primecert`.
///
/// It displays on one line, and parses with [`str::parse`]. A prime below 2^64 is its own
/// certificate. Any other is a list of steps `[N, t, s, a, [x, y]]`, each of which shows that N is
/// prime if q = (N + 1 − t)/s is. Each q is the next step's N, and the last is a prime below 2^64.
///
/// One that was parsed proves nothing until [`verify`](Self::verify) accepts it.
///
/// # Examples
/// ```
/// use kuttaka::{Certificate, prove};
///
/// let text = prove(i128::MAX).expect("it is prime").to_string();
/// let certificate: Certificate = text.parse()?;
/// certificate.verify()?;
/// assert_eq!(*certificate.number(), i128::MAX);
///
/// assert_eq!(*kuttaka::prove(101).unwrap().number(), 101);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Certificate {
    pub(super) number: Integer,
    /// The first, if there is one, is about `number`.
    pub(super) steps: Vec<Step>,
}

/// The point (x, y) lies on the curve y² = x³ + ax + b modulo n, and so determines b. The curve
/// is said to have n + 1 − t points, and s is the part of that number that is not the next prime.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(super) struct Step {
    pub(super) n: Integer,
    pub(super) t: Integer,
    pub(super) s: Integer,
    pub(super) a: Integer,
    pub(super) x: Integer,
    pub(super) y: Integer,
}

impl Certificate {
    pub(super) fn of_word(number: Integer) -> Self {
        let steps = Vec::new();
        Self { number, steps }
    }

    /// `steps` must not be empty.
    pub(super) fn of_steps(steps: Vec<Step>) -> Self {
        let number = steps[0].n.clone();
        Self { number, steps }
    }

    /// The number that it claims to be prime.
    #[must_use]
    pub fn number(&self) -> &Integer {
        &self.number
    }

    /// Checks the proof, on all cores. A step costs some 15 modular products for each bit of its N.
    ///
    /// # Errors
    /// [`InvalidCertificate`], which names a step that fails. The number may be prime all the same.
    ///
    /// # Examples
    /// ```
    /// let forged: kuttaka::Certificate = "[[1001, 2, 10, 1, [2, 3]]]".parse()?;
    /// assert_eq!(forged.verify().unwrap_err().step(), Some(1));
    /// # Ok::<(), kuttaka::ParseCertificateError>(())
    /// ```
    pub fn verify(&self) -> Result<(), InvalidCertificate> {
        to_the_end(|control| self.verify_with(control))
    }

    /// [`verify`](Self::verify) under a [`Control`], at the same cost. The inner result is the
    /// verdict.
    ///
    /// # Errors
    /// [`Stopped`] if `control` ends the work first.
    ///
    /// # Examples
    /// ```
    /// let certificate = kuttaka::prove(i128::MAX).unwrap();
    /// assert_eq!(certificate.verify_with(&kuttaka::Control::new()), Ok(Ok(())));
    /// ```
    pub fn verify_with(
        &self,
        control: &Control,
    ) -> Result<Result<(), InvalidCertificate>, Stopped> {
        control.run(|| match verify::check_numbers(self, control)? {
            Ok(()) => verify::check_points(self, control),
            invalid => Ok(invalid),
        })?
    }

    fn write(&self, f: &mut fmt::Formatter<'_>, text: fn(&Integer) -> String) -> fmt::Result {
        if self.steps.is_empty() {
            return f.write_str(&text(&self.number));
        }
        let mut before = "[";
        for Step { n, t, s, a, x, y } in &self.steps {
            let [n, t, s, a, x, y] = [n, t, s, a, x, y].map(text);
            write!(f, "{before}[{n}, {t}, {s}, {a}, [{x}, {y}]]")?;
            before = ", ";
        }
        f.write_str("]")
    }
}

impl fmt::Display for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, Integer::to_string)
    }
}

/// Every number has the prefix `0x`, so that the text can be read back.
impl fmt::LowerHex for Certificate {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.write(f, |number| format!("{number:#x}"))
    }
}

/// A [`Certificate`] does not prove what it claims. The message names the step and the condition.
#[derive(Clone, Debug, PartialEq, Eq, Error)]
#[error("{}{flaw}", .step.map_or(String::new(), |step| format!("step {step} fails: ")))]
pub struct InvalidCertificate {
    pub(super) step: Option<usize>,
    pub(super) flaw: &'static str,
}

impl InvalidCertificate {
    /// The step that fails, counted from 1, unless the certificate is a bare number.
    ///
    /// ```
    /// let composite: kuttaka::Certificate = "561".parse().unwrap();
    /// assert_eq!(composite.verify().unwrap_err().step(), None);
    /// ```
    #[must_use]
    pub fn step(&self) -> Option<usize> {
        self.step
    }
}
