//! Runs every method of a topic.

use std::time::{Duration, Instant};

use kuttaka::{Control, Integer};

use super::{Comparison, ComparisonEntry, measure, table};
use crate::catalog::FastPath;
use crate::trace::{Outcome, Text};
use crate::{Error, Options, Topic};

/// The fast path counts no steps, so its budget is in time.
const FAST_PATH_PATIENCE: Duration = Duration::from_secs(5);

/// Runs every method of a topic on the same operands, and last the library's fast path.
///
/// Each method runs three times within [`Options::budget`], and a quick one for 15 ms in all.
/// The fast path has at most five seconds where it can be stopped. A method that does not apply,
/// or does not finish, has an entry that says so.
///
/// # Errors
/// An unknown topic, operands that it does not take, or a stop through [`Options::control`].
///
/// # Examples
/// ```
/// let operands = [574.into(), 252.into()];
/// let comparison = kuttaka_explain::compare("gcd", &operands, &Default::default())?;
/// assert_eq!(comparison.entries[0].step_count, Some(5.into()));
/// assert_eq!(comparison.conclusion.to_string(), "14, by every method.");
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn compare(topic: &str, operands: &[Integer], options: &Options) -> Result<Comparison, Error> {
    let topic = Topic::find(topic)?;
    topic.check_arguments(operands, options)?;
    let (brief, counting) = (
        Options {
            max_steps: 0,
            ..options.clone()
        },
        options.counting(),
    );
    let (mut entries, mut notes) = (Vec::new(), Vec::<Text>::new());
    for method in topic.methods {
        let name = method.name;
        entries.push(match (method.run)(operands, &brief) {
            Ok(trace) => {
                let finished = trace.outcome != Outcome::OverBudget;
                if let Some(caveat) = &trace.caveat {
                    notes.push(caveat.after(&format!("{name}: ")));
                }
                let time = finished.then(|| measure::time(|| (method.run)(operands, &counting)));
                ComparisonEntry {
                    step_count: Some(trace.step_count),
                    bound: trace.bound.map(|bound| bound.steps),
                    time: time.transpose()?,
                    ..ComparisonEntry::bare(name, Ok(trace.outcome))
                }
            }
            Err(refusal @ Error::Condition { .. }) => {
                notes.push(format!("{name}: {}.", refusal.to_string().replace('`', "")).into());
                ComparisonEntry::bare(name, Err(refusal))
            }
            Err(error) => return Err(error),
        });
    }
    if let Some(fast) = topic.fast {
        let entry = fast_entry(fast, operands, options)?;
        match &entry.outcome {
            Ok(Outcome::OverBudget) => {
                notes.push("kuttaka: too long to be timed here. Try the plain command.".into())
            }
            Err(refusal) => notes.push(format!("kuttaka: {refusal}.").into()),
            Ok(_) => {}
        }
        entries.push(entry);
    }
    notes.push(
        "A time is the best of repeated runs that count steps and write nothing down. The \
         textbook methods are written to be read, and their steps differ in size."
            .into(),
    );
    Ok(Comparison {
        topic: topic.name,
        title: title(topic, operands, options),
        table: table::table(topic, &entries),
        conclusion: table::conclusion(&entries),
        entries,
        notes,
        figures: measure::growth(topic, options)?.into_iter().collect(),
    })
}

fn title(topic: &Topic, operands: &[Integer], options: &Options) -> Text {
    let mut title = format!("Methods compared: {}", (topic.problem)(operands));
    if let Some(base) = options.base {
        title += &text!(" in base {}", base);
    }
    if let Some(power) = &options.power {
        title += &text!(", each to the power ${}$", power);
    }
    if let Some(modulus) = &options.modulus {
        title += &text!(" modulo ${}$", modulus);
    }
    title.into()
}

/// The caller's control, with a deadline no later than the fast path's own.
fn impatient(control: &Control) -> Control {
    let own = Instant::now() + FAST_PATH_PATIENCE;
    let deadline = control.deadline().map_or(own, |given| given.min(own));
    control.clone().with_deadline(deadline)
}

fn fast_entry(
    fast: FastPath,
    operands: &[Integer],
    options: &Options,
) -> Result<ComparisonEntry, Error> {
    let control = impatient(&options.control);
    let outcome = match fast(
        operands,
        &Options {
            control,
            ..options.clone()
        },
    ) {
        Err(Error::Stopped(_)) => Ok(Outcome::OverBudget),
        outcome => outcome,
    };
    options.control.check()?;
    let counting = options.counting();
    let finished = matches!(outcome, Ok(Outcome::Solved(_) | Outcome::NoSolution));
    let time = finished
        .then(|| measure::time(|| fast(operands, &counting)))
        .transpose()?;
    Ok(ComparisonEntry {
        time,
        ..ComparisonEntry::bare("kuttaka", outcome)
    })
}

impl ComparisonEntry {
    fn bare(method: &'static str, outcome: Result<Outcome, Error>) -> Self {
        Self {
            method,
            outcome,
            step_count: None,
            bound: None,
            time: None,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_fast_path_keeps_the_earlier_deadline() {
        let now = Instant::now();
        let deadline = |given| impatient(&Control::new().with_deadline(given)).deadline();
        assert_eq!(deadline(now), Some(now));
        let distant = now + 1000 * FAST_PATH_PATIENCE;
        assert!(deadline(distant).is_some_and(|deadline| deadline < distant));
        assert!(impatient(&Control::new()).deadline().is_some());
    }
}
