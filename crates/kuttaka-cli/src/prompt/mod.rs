//! The calculator that `eval` becomes on a terminal. Ctrl-C and `--timeout` end only one line.

mod editor;

use std::io::{self, IsTerminal};
use std::panic::{self, AssertUnwindSafe};
use std::sync::{Arc, Mutex, PoisonError};

use kuttaka::CancelToken;
use kuttaka::table::options::BASE;
use kuttaka_calculator::failure::{Failure, Outcome, Status};
use kuttaka_calculator::interpreter::{Interpreter, Reply};

use crate::run::Run;
use crate::transcript::{Origin, Transcript};
use crate::{commands, help, signals, watchdog};
use editor::Editor;

const HELP: &str = "\
Type an expression with + - * / % ^ ! # mod and parentheses, or NAME = EXPRESSION to keep its value.
ans is the latest value, and Tab completes names. Ctrl-C drops a line or a calculation, and
Ctrl-D or quit leaves. Commands and equations work too, as in factor 360 or 3x = 4 mod 7.";

/// Whether the input is to be typed at the prompt instead of being read as a file.
pub fn is_wanted(run: &Run) -> bool {
    run.options.file_option().is_none()
        && run.options.input_base().is_none()
        && io::stdin().is_terminal()
        && io::stdout().is_terminal()
}

pub fn converse(run: &'static Run) -> Outcome {
    let options = &run.options;
    let current = Arc::new(Mutex::new(CancelToken::new()));
    let watched = Arc::clone(&current);
    signals::watch_at_prompt(move || {
        watched
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
            .cancel()
    })
    .map_err(watchdog::unwatched)?;
    let mut editor = Editor::new()?;
    let mut interpreter = Interpreter::new(options.format, options.values.small(&BASE))
        .with_commands(commands::all());
    let show = |mut text| run.output.write_text(&mut text, "");
    if !options.quiet {
        show("Type an expression, help, or quit.\n".into());
    }
    while let Some(line) = editor.read_line(interpreter.completions())? {
        let token = CancelToken::new();
        *current.lock().unwrap_or_else(PoisonError::into_inner) = token.clone();
        let mut control =
            (options.control().with_max_bits(options.max_bits())).with_cancel_token(token);
        if let Some(timeout) = options.timeout() {
            control = control.with_timeout(timeout);
        }
        let reply =
            panic::catch_unwind(AssertUnwindSafe(|| interpreter.interpret(&line, &control)));
        match reply.unwrap_or_else(|_| Reply::Failed(Vec::new(), Failure::internal())) {
            Reply::Answered(text) => show(text),
            Reply::Failed(answers, failure) => {
                let mut transcript = Transcript {
                    answers,
                    ..Transcript::default()
                };
                transcript.record_failure(&failure, Origin::CommandLine, options);
                // A slip at the prompt is no failure of the program.
                transcript.status = Status::Answered;
                run.output.write(&mut transcript);
            }
            Reply::Help => {
                let (functions, grid) = (
                    help::function_table(),
                    help::command_grid(&commands::subjects()),
                );
                show(format!("{functions}\n{grid}\n\n{HELP}\n").into());
            }
            Reply::Quit => break,
        }
    }
    Ok(())
}
