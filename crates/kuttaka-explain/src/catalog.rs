//! Topics and their methods, by name.

use kuttaka::Integer;

use crate::algorithms::TOPICS;
use crate::trace::Outcome;
use crate::{Error, Options, Trace};

/// A kind of problem, such as the gcd, with the methods that solve it.
#[derive(Debug)]
pub struct Topic {
    pub(crate) name: &'static str,
    pub(crate) operands: &'static str,
    /// The default comes first.
    pub(crate) methods: &'static [Method],
    /// States the problem without naming a method, in the notation of a `Text`.
    pub(crate) problem: fn(&[Integer]) -> String,
    /// Which of `base`, `mod` and `power` it reads from the [`Options`].
    pub(crate) settings: &'static [&'static str],
    /// The library's own way, given operands that some method has accepted.
    pub(crate) fast: Option<FastPath>,
    /// The most digits that its growth chart shows, and the operands of a typical problem.
    pub(crate) growth: Option<(u32, Sampler)>,
}

pub(crate) type FastPath = fn(&[Integer], &Options) -> Result<Outcome, Error>;

/// Makes operands from a source of random numbers of one length.
pub(crate) type Sampler = fn(&mut dyn FnMut() -> Integer) -> Vec<Integer>;

/// One way to solve the problems of a [`Topic`].
#[derive(Debug)]
pub struct Method {
    pub(crate) name: &'static str,
    /// What one step is, as [`counted`](crate::board::counted) takes it.
    pub(crate) step: &'static str,
    pub(crate) idea: &'static str,
    pub(crate) invariant: &'static str,
    /// Takes as many operands as the topic says.
    pub(crate) run: fn(&[Integer], &Options) -> Result<Trace, Error>,
}

/// Every topic, in the order of a course. Costs nothing.
///
/// # Examples
/// ```
/// let gcd = kuttaka_explain::topics().iter().find(|topic| topic.name() == "gcd").unwrap();
/// assert_eq!(gcd.operands(), "A B...");
/// assert_eq!(gcd.methods()[0].name(), "remainder");
/// ```
pub fn topics() -> &'static [Topic] {
    TOPICS
}

/// Explains a problem by the named method, or else by the topic's first. The cost is at most
/// twice [`Options::budget`] steps.
///
/// # Errors
/// An unknown name, operands that the topic does not take, a method whose condition fails, or a
/// stop through [`Options::control`].
///
/// # Examples
/// ```
/// let operands = [574.into(), 252.into()];
/// let trace = kuttaka_explain::explain("gcd", Some("binary"), &operands, &Default::default())?;
/// assert_eq!(trace.result(), Some("14"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn explain(
    topic: &str,
    method: Option<&str>,
    operands: &[Integer],
    options: &Options,
) -> Result<Trace, Error> {
    let topic = Topic::find(topic)?;
    let method = method.map_or(Ok(&topic.methods[0]), |name| topic.method(name))?;
    topic.check_arguments(operands, options)?;
    (method.run)(operands, options)
}

impl Topic {
    /// `operands` names one operand with each word. A final `...` repeats the last one, or the
    /// last two if they are numbered.
    pub(crate) const fn new(
        name: &'static str,
        operands: &'static str,
        methods: &'static [Method],
        problem: fn(&[Integer]) -> String,
    ) -> Self {
        Self {
            name,
            operands,
            methods,
            problem,
            settings: &[],
            fast: None,
            growth: None,
        }
    }

    pub(crate) const fn with_settings(self, settings: &'static [&'static str]) -> Self {
        Self { settings, ..self }
    }

    pub(crate) const fn with_fast_path(self, fast: FastPath) -> Self {
        Self {
            fast: Some(fast),
            ..self
        }
    }

    pub(crate) const fn with_growth(self, digits: u32, sampler: Sampler) -> Self {
        Self {
            growth: Some((digits, sampler)),
            ..self
        }
    }

    /// The topic of this name.
    ///
    /// # Errors
    /// If there is none. The message lists those that there are.
    pub fn find(name: &str) -> Result<&'static Self, Error> {
        TOPICS
            .iter()
            .find(|topic| topic.name == name)
            .ok_or_else(|| {
                let names: Vec<_> = TOPICS.iter().map(Self::name).collect();
                let names = names.join(", ");
                Error::Invalid(format!(
                    "there is no topic {name:?}; the topics are {names}"
                ))
            })
    }

    /// Its name: `gcd`.
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// Its operands, as a manual shows them: `A B...`.
    pub fn operands(&self) -> &'static str {
        self.operands
    }

    /// Its methods. The first is the default.
    pub fn methods(&self) -> &'static [Method] {
        self.methods
    }

    fn method(&self, name: &str) -> Result<&'static Method, Error> {
        self.methods
            .iter()
            .find(|method| method.name == name)
            .ok_or_else(|| {
                let names: Vec<_> = self.methods.iter().map(Method::name).collect();
                let (topic, names) = (self.name, names.join(", "));
                Error::Invalid(format!("{topic} has no method {name:?}; it has {names}"))
            })
    }

    /// Refuses the wrong number of operands, and a setting that would be ignored.
    pub(crate) fn check_arguments(
        &self,
        operands: &[Integer],
        options: &Options,
    ) -> Result<(), Error> {
        let (name, names) = (self.name, self.operands);
        let (named, found) = (names.split(' ').count(), operands.len());
        let (fits, wanted) = if names.ends_with("1...") {
            (
                found > 0 && found.is_multiple_of(2),
                "operands in pairs".to_owned(),
            )
        } else if names.ends_with("...") {
            (found >= named, format!("at least {named} operands"))
        } else {
            (found == named, crate::board::counted(named, "operand"))
        };
        if !fits {
            return Err(Error::Invalid(format!(
                "{name} takes {wanted} ({names}), but found {found}"
            )));
        }
        match options
            .settings()
            .find(|(setting, _)| !self.settings.contains(setting))
        {
            Some((setting, _)) => Err(Error::Invalid(format!(
                "the topic {name} takes no --{setting}"
            ))),
            None => Ok(()),
        }
    }
}

impl Method {
    /// Its name: `remainder`.
    pub fn name(&self) -> &'static str {
        self.name
    }
}
