//! Reading a line at the prompt, with editing, history and the completion of names.

use std::path::PathBuf;
use std::{env, fs};

use kuttaka_calculator::completion::Completions;
use kuttaka_calculator::failure::Failure;
use rustyline::completion::Completer;
use rustyline::error::ReadlineError;
use rustyline::history::FileHistory;
use rustyline::{CompletionType, Config, Context, Helper};

const HISTORY_LINES: usize = 1000;

pub struct Editor {
    lines: rustyline::Editor<Names, FileHistory>,
    history: Option<PathBuf>,
}

impl Editor {
    pub fn new() -> Result<Self, Failure> {
        let config = (Config::builder().max_history_size(HISTORY_LINES))
            .map_err(unreadable)?
            .completion_type(CompletionType::List)
            .auto_add_history(true);
        let mut lines = rustyline::Editor::with_config(config.build()).map_err(unreadable)?;
        let history = history_path();
        // The calculator is of use without a history, so here and below a failure is let pass.
        if let Some(path) = &history {
            let _ = path.parent().map(fs::create_dir_all);
            let _ = lines.load_history(path);
        }
        Ok(Self { lines, history })
    }

    /// The next line, which is empty after Ctrl-C, or `None` at the end of the input.
    pub fn read_line(&mut self, names: Completions) -> Result<Option<String>, Failure> {
        self.lines.set_helper(Some(Names(names)));
        let line = match self.lines.readline("> ") {
            Ok(line) => line,
            Err(ReadlineError::Interrupted) => String::new(),
            Err(ReadlineError::Eof) => return Ok(None),
            Err(cause) => return Err(unreadable(cause)),
        };
        if let Some(path) = &self.history {
            let _ = self.lines.append_history(path);
        }
        Ok(Some(line))
    }
}

fn unreadable(cause: ReadlineError) -> Failure {
    Failure::invalid(cause).concerning("cannot read the terminal")
}

fn history_path() -> Option<PathBuf> {
    let variable = |name| env::var_os(name).map(PathBuf::from);
    if let Some(chosen) = variable("KUTTAKA_HISTORY") {
        return Some(chosen).filter(|path| !path.as_os_str().is_empty());
    }
    let state = (variable("XDG_STATE_HOME").filter(|path| path.is_absolute()))
        .or_else(|| Some(env::home_dir()?.join(".local/state")))?;
    Some(state.join("kuttaka/history"))
}

struct Names(Completions);

impl Completer for Names {
    type Candidate = String;

    fn complete(
        &self,
        line: &str,
        cursor: usize,
        _: &Context,
    ) -> rustyline::Result<(usize, Vec<String>)> {
        Ok(self.0.of(&line[..cursor]))
    }
}

impl rustyline::hint::Hinter for Names {
    type Hint = String;
}

impl rustyline::highlight::Highlighter for Names {}

impl rustyline::validate::Validator for Names {}

impl Helper for Names {}
