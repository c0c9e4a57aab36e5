//! The one owner of standard output, standard error and the exit status.

use std::io::{self, IsTerminal};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use kuttaka_calculator::failure::{Failure, Status};

use crate::transcript::{Origin, Transcript};
use crate::{gnu, pipe, signals};

/// Progress appears once the terminal has shown nothing new for this long.
const SILENCE_BEFORE_PROGRESS: Duration = Duration::from_secs(1);

pub struct Output {
    state: Mutex<State>,
}

#[derive(Default)]
struct State {
    is_gnu: bool,
    stdout: pipe::Stdout,
    status: Status,
    has_answered: bool,
    /// What must follow the output so far, should it end here.
    ending: &'static str,
    progress: Option<Progress>,
}

struct Progress {
    answers_are_on_screen: bool,
    silent_since: Instant,
    spinner: Option<ProgressBar>,
}

impl Output {
    pub fn new(is_gnu: bool) -> Self {
        let state = Mutex::new(State {
            is_gnu,
            ..State::default()
        });
        Self { state }
    }

    /// Writes a line to standard error at once, whatever answers are still to come before it.
    pub fn warn(&self, message: &str) {
        let mut state = self.lock();
        let program = if state.is_gnu { gnu::NAME } else { "kuttaka" };
        state.write(&mut Transcript {
            notes: format!("{program}: {message}\n").into(),
            ..Transcript::default()
        });
    }

    /// Writes `transcript` and empties it. Ends the process if standard output fails.
    pub fn write(&self, transcript: &mut Transcript) {
        self.lock().write(transcript);
    }

    /// Writes `text` and empties it. If the run is stopped here, `ending` completes the answer.
    pub fn write_text(&self, text: &mut Vec<u8>, ending: &'static str) {
        let (mut state, mut transcript) = (self.lock(), Transcript::default());
        state.ending = ending;
        transcript.answers = std::mem::take(text);
        state.write(&mut transcript);
        *text = transcript.answers;
    }

    pub fn status(&self) -> Status {
        let mut state = self.lock();
        state.hide_progress();
        state.progress = None;
        state.status
    }

    /// Ends the process for the reason given, leaving the output well formed.
    pub fn exit_stopped(&self, reason: &Failure, json: bool) -> ! {
        let mut state = self.lock();
        let mut transcript = Transcript {
            answers: std::mem::take(&mut state.ending).into(),
            ..Transcript::default()
        };
        if json && !state.has_answered {
            transcript.record_json_error(reason, Origin::CommandLine);
        }
        transcript.record_note(reason, Origin::CommandLine);
        state.write(&mut transcript);
        signals::exit(reason.status)
    }

    pub fn enable_progress(&self) {
        self.lock().progress = Some(Progress {
            answers_are_on_screen: io::stdout().is_terminal(),
            silent_since: Instant::now(),
            spinner: None,
        });
    }

    /// Shows what the run is doing, or with `None` that it is only waiting.
    pub fn show_progress(&self, activity: Option<String>) {
        let mut state = self.lock();
        let Some(activity) = activity else {
            return state.hide_progress();
        };
        if let Some(progress) = &mut state.progress
            && progress.silent_since.elapsed() >= SILENCE_BEFORE_PROGRESS
        {
            let spinner = progress.spinner.get_or_insert_with(new_spinner);
            spinner.set_message(activity);
            spinner.tick();
        }
    }

    fn lock(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl State {
    fn write(&mut self, transcript: &mut Transcript) {
        let Transcript {
            answers,
            notes,
            status,
        } = transcript;
        let on_screen = self
            .progress
            .as_ref()
            .is_some_and(|it| it.answers_are_on_screen);
        if !notes.is_empty() || (on_screen && !answers.is_empty()) {
            self.hide_progress();
        }
        self.status = self.status.max(*status);
        self.has_answered |= !answers.is_empty();

        let written = self.stdout.write(answers, !self.ending.is_empty());
        pipe::write_stderr(&notes);
        if let Err(cause) = written {
            self.hide_progress();
            if self.is_gnu {
                gnu::exit_unwritable(&cause);
            }
            signals::exit(self.status.max(write_failed(&cause)));
        }
        answers.clear();
        notes.clear();
    }

    fn hide_progress(&mut self) {
        if let Some(progress) = &mut self.progress {
            progress.silent_since = Instant::now();
            if let Some(spinner) = progress.spinner.take() {
                spinner.finish_and_clear();
            }
        }
    }
}

/// Its message is cut to the terminal's width, so that it keeps to one line.
fn new_spinner() -> ProgressBar {
    let style = ProgressStyle::with_template("{spinner} {wide_msg}");
    ProgressBar::new_spinner().with_style(style.expect("the template is well formed"))
}

/// Reports a failure of standard output, unless its reader has merely had enough.
pub fn write_failed(cause: &io::Error) -> Status {
    if cause.kind() == io::ErrorKind::BrokenPipe {
        return Status::Answered;
    }
    pipe::write_stderr(format!(
        "kuttaka: cannot write to standard output: {cause}\n"
    ));
    Status::Invalid
}
