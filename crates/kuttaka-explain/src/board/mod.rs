//! The blackboard that algorithms write on. It counts steps, keeps the budget and builds the trace.
//!
//! [`record`] runs an algorithm twice. The first run writes nothing and counts the lines. The
//! second then knows which lines fall in the elided middle and formats only the others, so memory
//! is bounded by what is shown. The first run alone is what a comparison times.

#[macro_use]
mod macros;
mod page;
mod show;

use kuttaka::Integer;

use crate::figure::Moment;
use crate::trace::{Layout, Outcome, Text, Trace};
use crate::{Error, Method, Options, Topic};

pub(crate) use page::Page;
pub(crate) use show::{FULL_BITS, Shown, counted, join, join_shown};

/// Operations on limbs that take about as long as one step on small numbers.
const LIMB_OPERATIONS_PER_STEP: u64 = 32;
/// How much of the budget is spent between two looks at the deadline.
const POLL_INTERVAL: u64 = 1 << 14;

/// Why an algorithm ends before its answer.
pub(crate) enum Halt {
    NoSolution,
    OverBudget,
    Failed(Error),
}

impl From<Error> for Halt {
    fn from(error: Error) -> Self {
        Self::Failed(error)
    }
}

/// What a piece of working returns.
pub(crate) type Working<T = ()> = Result<T, Halt>;

/// One run of an algorithm.
pub(crate) struct Board<'a> {
    options: &'a Options,
    steps: u64,
    /// Steps that were counted without being taken one by one.
    collapsed_steps: Integer,
    spent: u64,
    next_poll: u64,
    lines: Moment,
    /// How far the next lines are indented.
    pub depth: usize,
    /// Absent in the first run.
    draft: Option<Box<Draft>>,
}

/// What the second run has written so far.
pub(crate) struct Draft {
    trace: Trace,
    pub page: Page,
    /// How much work the whole problem takes, for when the budget runs out.
    pub forecast: Option<String>,
    failed_check: Option<Error>,
}

/// Runs `algorithm`, which must do the same each time, and returns what it wrote.
pub(crate) fn record(
    topic: &Topic,
    method: &Method,
    options: &Options,
    algorithm: impl Fn(&mut Board) -> Working,
) -> Result<Trace, Error> {
    let mut board = Board::new(options, None);
    let mut ending = algorithm(&mut board);
    if !options.count_only && !matches!(ending, Err(Halt::Failed(_))) {
        let page = Page::new(board.lines, options.max_steps);
        let draft = Draft {
            trace: blank(topic, method),
            page,
            forecast: None,
            failed_check: None,
        };
        board = Board::new(options, Some(Box::new(draft)));
        ending = algorithm(&mut board);
    }
    board.finish(topic, method, ending)
}

/// A trace with nothing in it. It allocates nothing, so that it does not weigh on a timed run.
fn blank(topic: &Topic, method: &Method) -> Trace {
    Trace {
        topic: topic.name,
        method: method.name,
        title: Text::default(),
        idea: Text::default(),
        invariant: Text::default(),
        sections: Vec::new(),
        outcome: Outcome::Solved(String::new()),
        conclusion: Text::default(),
        check: None,
        step_count: Integer::ZERO,
        cost: Text::default(),
        bound: None,
        caveat: None,
        notes: Vec::new(),
        figures: Vec::new(),
    }
}

/// The work of adding to `n`, or of multiplying or dividing it by a word.
pub(crate) fn linear_work(n: &Integer) -> u64 {
    n.limbs().len() as u64
}

/// The work of multiplying `a` by `b`: about n^1.5 for each stretch of the shorter one's length.
pub(crate) fn product_work(a: &Integer, b: &Integer) -> u64 {
    let (a, b) = (linear_work(a), linear_work(b));
    let shorter = a.min(b);
    a.max(b)
        .saturating_mul(shorter.min(4 * shorter.isqrt()).max(1))
}

/// The work of dividing `a` by `b`.
pub(crate) fn division_work(a: &Integer, b: &Integer) -> u64 {
    let quotient = linear_work(a).saturating_sub(linear_work(b)) + 1;
    let shorter = quotient.min(linear_work(b));
    2 * linear_work(a).saturating_mul(shorter.min(4 * shorter.isqrt()))
}

/// The work of one product modulo `m`.
pub(crate) fn modular_product_work(m: &Integer) -> u64 {
    3 * product_work(m, m)
}

impl<'a> Board<'a> {
    fn new(options: &'a Options, draft: Option<Box<Draft>>) -> Self {
        Self {
            options,
            steps: 0,
            collapsed_steps: Integer::ZERO,
            spent: 0,
            next_poll: POLL_INTERVAL,
            lines: 0,
            depth: 0,
            draft,
        }
    }

    /// Counts a step that is about to take `work` operations on limbs.
    pub fn step(&mut self, work: u64) -> Working {
        self.spend(work)?;
        self.steps += 1;
        Ok(())
    }

    /// Counts a run of like steps that are taken at once.
    pub fn collapsed_steps(&mut self, count: &Integer) {
        self.collapsed_steps += count;
    }

    /// Charges the budget for `work` operations on limbs that are no step of the method.
    pub fn spend(&mut self, work: u64) -> Working {
        self.reserve(1 + work / LIMB_OPERATIONS_PER_STEP)
    }

    /// Charges the budget as for `steps` steps on small numbers.
    pub fn reserve(&mut self, steps: u64) -> Working {
        self.spent = self.spent.saturating_add(steps);
        if self.spent > self.options.budget || self.spent == u64::MAX {
            return Err(Halt::OverBudget);
        }
        if self.spent >= self.next_poll {
            self.next_poll = self.spent.saturating_add(POLL_INTERVAL);
            self.options.control.check().map_err(Error::from)?;
        }
        Ok(())
    }

    /// Runs `aside` without writing its lines. Its steps count against the budget only.
    pub fn aside<T>(&mut self, aside: impl FnOnce(&mut Self) -> Working<T>) -> Working<T> {
        let saved = (self.draft.take(), self.lines, self.steps);
        let value = aside(self);
        (self.draft, self.lines, self.steps) = saved;
        value
    }

    /// The deadline, cancellation and seed.
    pub fn control(&self) -> &kuttaka::Control {
        &self.options.control
    }

    /// The position of the last line written.
    pub fn moment(&self) -> Moment {
        self.lines
    }

    /// Starts aligned equations. Each letter of `aligns` is a column: `l`eft, `r`ight or `w`ords.
    pub fn equations(&mut self, aligns: &str) {
        self.open(Layout::Equations, aligns, "");
    }

    /// Starts a table. An `&` parts the headings.
    pub fn table(&mut self, aligns: &str, headings: &str) {
        self.open(Layout::Table, aligns, headings);
    }

    /// Starts pencil-and-paper arithmetic: right-aligned digits, and a remark beside them.
    pub fn digits(&mut self) {
        self.open(Layout::Digits, "rw", "");
    }

    /// Ends the paragraph, so that the next sentence starts another.
    pub fn paragraph(&mut self) {
        self.equations("");
    }

    /// Draws a rule under the last line.
    pub fn rule(&mut self) {
        if let Some(draft) = &mut self.draft {
            draft.page.rule(self.lines);
        }
    }

    fn open(&mut self, layout: Layout, aligns: &str, headings: &str) {
        if let Some(draft) = &mut self.draft {
            draft.page.open(layout, aligns, headings);
        }
    }

    fn finish(self, topic: &Topic, method: &Method, ending: Working) -> Result<Trace, Error> {
        let step_count = self.collapsed_steps + self.steps;
        let (mut trace, forecast) = match self.draft {
            None => (blank(topic, method), None),
            Some(draft) => {
                draft.failed_check.map_or(Ok(()), Err)?;
                let mut trace = draft.trace;
                trace.idea = method.idea.into();
                trace.invariant = method.invariant.into();
                trace.sections = draft.page.finish();
                trace.cost = counted(&step_count, method.step).into();
                (trace, draft.forecast)
            }
        };
        match ending {
            Ok(()) => {}
            Err(Halt::Failed(error)) => return Err(error),
            Err(Halt::NoSolution) => trace.outcome = Outcome::NoSolution,
            Err(Halt::OverBudget) => {
                let weighted = self.steps < self.options.budget / 10 * 9;
                let bound = trace
                    .bound
                    .as_ref()
                    .map(|bound| counted(&bound.steps, method.step));
                let forecast = forecast.or(bound.map(|most| format!("It may take up to {most}.")));
                let conclusion = format!(
                    "Stopped at the budget of {}{}. {}",
                    counted(self.options.budget, "step"),
                    if weighted {
                        ", in which heavy work counts as several"
                    } else {
                        ""
                    },
                    forecast.unwrap_or_default(),
                );
                trace.outcome = Outcome::OverBudget;
                trace.conclusion = conclusion.trim_end().into();
                trace.caveat = Some(trace.conclusion.clone());
            }
        }
        trace.step_count = step_count;
        Ok(trace)
    }
}

/// What the macros call.
impl Board<'_> {
    pub fn trace(&mut self) -> Option<&mut Trace> {
        self.draft.as_mut().map(|draft| &mut draft.trace)
    }

    pub fn draft(&mut self) -> Option<&mut Draft> {
        self.draft.as_deref_mut()
    }

    pub fn next_row(&mut self) -> bool {
        self.lines += 1;
        self.draft
            .as_mut()
            .is_some_and(|draft| draft.page.shows_line(self.lines))
    }

    pub fn write_row(&mut self, line: &str) {
        if let Some(draft) = &mut self.draft {
            draft.page.write(self.lines, self.depth, line);
        }
    }

    pub fn check(&mut self, holds: bool, check: Text) {
        match &mut self.draft {
            Some(draft) if holds => draft.trace.check = Some(check),
            Some(draft) => draft.failed_check = Some(Error::CheckFailed(check.to_string())),
            None => {}
        }
    }
}
