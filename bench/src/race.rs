//! Timing contenders in turn on the same problems.

use std::hint::black_box;
use std::io::Seek;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kuttaka::Integer;

use crate::answer::Answer;
use crate::operands::Problems;
use crate::process::{Reader, Run};
use crate::rival::{self, Rival};

/// A sample repeats the problems for at least this long, well above the clock's resolution.
const MIN_SAMPLE: Duration = Duration::from_millis(4);
/// Rounds go on until there are this many, or until there are two (one, in a slow race) and the
/// time is spent.
const ROUNDS: usize = 15;
const BUDGET: Duration = Duration::from_secs(3);
/// Two builds differ by little, so their quick races go on for this long even after the last round.
const MIN_RIVAL_RACE: Duration = Duration::from_millis(500);

/// Solves every problem once, and adds the answers to the list if there is one. Returns the time taken.
type Pass<'a> = Box<dyn FnMut(Option<&mut Vec<Integer>>) -> Duration + 'a>;

/// Contenders for one job, of which the first is kuttaka.
pub struct Race<'a> {
    problems: usize,
    min_rounds: usize,
    contenders: Vec<(&'static str, Pass<'a>)>,
}

/// Each contender's best time for one problem, in seconds.
pub struct Times(pub Vec<(&'static str, f64)>);

impl Times {
    pub fn ours(&self) -> f64 {
        self.0[0].1
    }

    /// The fastest peer's time over ours.
    pub fn speed_up(&self) -> Option<f64> {
        self.0[1..]
            .iter()
            .map(|(_, time)| time / self.ours())
            .reduce(f64::min)
    }
}

impl<'a> Race<'a> {
    pub fn new(problems: usize) -> Self {
        Self {
            problems,
            min_rounds: 2,
            contenders: Vec::new(),
        }
    }

    /// Adds a contender that returns a new value for each input.
    pub fn returning<I: 'a, O: Answer + 'a>(
        self,
        name: &'static str,
        inputs: Vec<I>,
        solve: impl Fn(&I) -> O + 'a,
    ) -> Self {
        self.with(name, inputs, move |input, list| {
            let output = solve(input);
            black_box(&output);
            list.into_iter().for_each(|list| output.append_to(list));
        })
    }

    /// Adds a contender that overwrites one destination.
    pub fn writing<I: 'a, O: Answer + Default + 'a>(
        self,
        name: &'static str,
        inputs: Vec<I>,
        solve: impl Fn(&mut O, &I) + 'a,
    ) -> Self {
        let mut output = O::default();
        self.with(name, inputs, move |input, list| {
            solve(&mut output, input);
            black_box(&output);
            list.into_iter().for_each(|list| output.append_to(list));
        })
    }

    /// The same for a library that has to be loaded, which a race with the release does without.
    pub fn loading<T, O, const N: usize>(
        self,
        name: &'static str,
        problems: &Problems<N>,
        solve: impl Fn(&mut O, &[T; N]) + 'a,
    ) -> Self
    where
        T: for<'n> From<&'n Integer> + 'a,
        O: Answer + Default + 'a,
    {
        match rival::get() {
            Some(_) => self,
            None => self.writing(name, problems.map(|n| T::from(n)), solve),
        }
    }

    /// Adds a contender that runs processes. In the first round they print to a file, which `read`
    /// takes outside the timing. In later rounds their output is discarded.
    pub fn running(mut self, name: &'static str, mut runs: Vec<Run>, read: Reader) -> Self {
        let time = move |run: &mut Run, list: Option<&mut Vec<Integer>>| {
            let Some(list) = list else {
                return run.time(None);
            };
            let mut printed = tempfile::tempfile()?;
            let time = run.time(Some(&printed))?;
            printed.rewind()?;
            list.extend(read(printed)?);
            Ok(time)
        };
        let pass = move |mut list: Option<&mut Vec<Integer>>| {
            let times = runs.iter_mut().map(|run| time(run, list.as_deref_mut()));
            (times.sum::<Result<_>>()).unwrap_or_else(|error| panic!("{name}: {error:#}"))
        };
        self.contenders.push((name, Box::new(pass)));
        self
    }

    /// Lets one round do, if it spends the time. For answers that cost nothing to record.
    pub fn slow(mut self) -> Self {
        self.min_rounds = 1;
        self
    }

    fn with<I: 'a>(
        mut self,
        name: &'static str,
        inputs: Vec<I>,
        mut solve: impl FnMut(&I, Option<&mut Vec<Integer>>) + 'a,
    ) -> Self {
        let pass = move |mut list: Option<&mut Vec<Integer>>| {
            let start = Instant::now();
            for input in &inputs {
                solve(black_box(input), list.as_deref_mut());
            }
            start.elapsed()
        };
        self.contenders.push((name, Box::new(pass)));
        self
    }

    /// Drops the peer called `name`.
    pub fn without(mut self, name: &str) -> Self {
        self.contenders.retain(|(contender, _)| *contender != name);
        self
    }

    /// # Errors
    /// If any contender's answers differ from the first's.
    pub fn run(mut self) -> Result<Times> {
        if let Some(rival) = rival::get() {
            return self.run_against(rival);
        }
        let start = Instant::now();
        let (mut ours, mut best) = (None, Vec::new());
        for (name, pass) in &mut self.contenders {
            let mut answers = Vec::new();
            best.push(pass(Some(&mut answers)));
            ensure!(!answers.is_empty(), "{name} gave no answers");
            ensure!(
                *ours.get_or_insert_with(|| answers.clone()) == answers,
                "{name} and kuttaka disagree"
            );
        }
        for _ in
            (1..ROUNDS).take_while(|&round| round < self.min_rounds || start.elapsed() < BUDGET)
        {
            for ((_, pass), best) in self.contenders.iter_mut().zip(&mut best) {
                *best = sample(pass, repeats_for(*best)).min(*best);
            }
        }
        let names = self.contenders.iter().map(|(name, _)| *name);
        Ok(self.times(names.zip(best)))
    }

    /// Runs the first contender alone, in turn with the rival's. Both processes count rounds by the
    /// times that they have exchanged, and so stay in step.
    fn run_against(mut self, rival: &Rival) -> Result<Times> {
        let (_, pass) = &mut self.contenders[0];
        let mut answers = Vec::new();
        let mut best = rival.time_in_turn(|| pass(Some(&mut answers)))?;
        ensure!(!answers.is_empty(), "kuttaka gave no answers");
        ensure!(rival.agrees(&answers)?, "the release and kuttaka disagree");
        let (mut round, mut spent) = (1, best[0] + best[1]);
        while round < self.min_rounds
            || spent
                < if round < ROUNDS {
                    BUDGET
                } else {
                    MIN_RIVAL_RACE
                }
        {
            let repeats = repeats_for(best[0].min(best[1]));
            let [ours, theirs] = rival.time_in_turn(|| sample(pass, repeats))?;
            best = [best[0].min(ours), best[1].min(theirs)];
            spent += (ours + theirs) * repeats;
            round += 1;
        }
        Ok(self.times(["kuttaka", rival::NAME].into_iter().zip(best)))
    }

    fn times(&self, passes: impl Iterator<Item = (&'static str, Duration)>) -> Times {
        let each = passes.map(|(name, time)| (name, time.as_secs_f64() / self.problems as f64));
        Times(each.collect())
    }
}

fn repeats_for(pass: Duration) -> u32 {
    MIN_SAMPLE.div_duration_f64(pass).ceil() as u32
}

/// The mean time of that many passes.
fn sample(pass: &mut Pass, repeats: u32) -> Duration {
    (0..repeats).map(|_| pass(None)).sum::<Duration>() / repeats
}
