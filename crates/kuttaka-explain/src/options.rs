//! What a caller can choose.

use kuttaka::{Control, Integer};

/// Limits and settings for an explanation.
///
/// # Examples
/// ```
/// let mut options = kuttaka_explain::Options::default();
/// options.max_steps = 2;
/// let trace = kuttaka_explain::gcd::remainder(&[574.into(), 252.into()], &options)?;
/// assert_eq!(trace.steps().count(), 2);
/// assert_eq!(trace.step_count, 5);
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The most lines of working shown; 200 by default. Past it the middle is elided.
    pub max_steps: u64,
    /// The most steps taken; ten million by default. A step on long numbers counts as several, so
    /// that the budget limits time and memory whatever the operands.
    pub budget: u64,
    /// The base, for the topic `digits`; 10 if not given.
    pub base: Option<u32>,
    /// The modulus, for the topics `binomial` and `sigma`.
    pub modulus: Option<Integer>,
    /// The power of the divisors, for the topic `sigma`; 1 if not given.
    pub power: Option<Integer>,
    /// The deadline, cancellation and seed.
    pub control: Control,
    /// Whether to take the steps and write nothing down, as timing a method needs.
    pub(crate) count_only: bool,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            max_steps: 200,
            budget: 10_000_000,
            base: None,
            modulus: None,
            power: None,
            control: Control::new(),
            count_only: false,
        }
    }
}

impl Options {
    /// The same options, for a run that writes nothing down.
    pub(crate) fn counting(&self) -> Self {
        Self {
            count_only: true,
            ..self.clone()
        }
    }

    /// The settings given that only some topics take, under the command's names for them.
    pub(crate) fn settings(&self) -> impl Iterator<Item = (&'static str, Integer)> {
        let settings = [
            ("base", self.base.map(Integer::from)),
            ("mod", self.modulus.clone()),
            ("power", self.power.clone()),
        ];
        settings
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?)))
    }
}
