//! The command line.
//!
//! An operand may begin with a minus, as in `-7/2` or `-fib(9)`, and clap would take that for an
//! option. So the operands are set aside here and clap sees the rest. With no option at all, clap
//! is never set up, which keeps start-up short.

use std::ffi::{OsStr, OsString};
use std::fmt::Write as _;

use clap::error::ErrorKind;
use kuttaka_calculator::command::Command;
use kuttaka_calculator::failure::Status;
use kuttaka_calculator::{equation, excerpt, explain, suggest, words};

use crate::options::{Invocation, Options};
use crate::{commands, help, output, pipe};

/// What is printed in place of any work.
pub enum Message {
    Help(String),
    Complaint(String),
    /// Either of those, from clap.
    Clap(clap::Error),
}

/// Reads the arguments after the program's name. A request for help is an `Err` too.
pub fn parse(mut arguments: Vec<OsString>) -> Result<Invocation, Message> {
    if !arguments.iter().any(|argument| is_option(argument))
        && let Some(command) = find_command(&mut arguments)
    {
        arguments.remove(0);
        return Ok(Invocation {
            command,
            options: Options::default(),
            operands: arguments,
        });
    }

    let interface = help::interface(&commands::all()).no_binary_name(true);
    let (mut operands, mut options) = separate(arguments, &interface);
    let Some(mut command) = find_command(&mut operands) else {
        return Err(help_or_complaint(interface, operands, options));
    };
    if let Some(flag) = options.iter().position(|it| it == "--explain") {
        options.remove(flag);
        if !explain::shows_work(&command) {
            command = explain::EXPLAIN;
            operands.insert(0, command.name.into());
        }
    }
    options.insert(0, operands.remove(0));
    let mut matches = interface
        .try_get_matches_from(options)
        .map_err(Message::Clap)?;
    let (_, matches) = matches
        .remove_subcommand()
        .expect("the first word is a command");
    Ok(Invocation {
        command,
        options: Options::from_matches(matches, &command),
        operands,
    })
}

/// The command that `words` give. Its name is put first, if an expression or an equation implies it.
fn find_command(words: &mut Vec<OsString>) -> Option<Command> {
    let command = match commands::find(words.first()?) {
        Some(command) => command,
        None => {
            let name = implied_command(words)?;
            words.insert(0, name.into());
            commands::find(name.as_ref())?
        }
    };
    // A shell has parted the words of an equation, or the equations of a system.
    if command.name == equation::SOLVE.row.name && words.len() > 2 {
        let parts = words.split_off(1);
        let are_whole = parts
            .iter()
            .all(|it| it.to_string_lossy().contains(['=', '≡']));
        let text = parts.join(if are_whole { ", " } else { " " }.as_ref());
        words.push(text);
    }
    Some(command)
}

/// Makes one word of an expression whose operators stand alone, as in `1/3 mod 7`.
fn implied_command(words: &mut Vec<OsString>) -> Option<&'static str> {
    let (first, text) = (words[0].to_string_lossy(), words.join(" ".as_ref()));
    let is_like_a_name = first.starts_with(|it: char| it.is_alphabetic() || it == '.' || it == '/')
        && !first.contains('(');
    let is_long_name = is_like_a_name
        && first
            .chars()
            .take(2)
            .filter(|it| it.is_alphabetic())
            .count()
            == 2;
    if !is_long_name && text.to_string_lossy().contains(['=', '≡']) {
        return Some("solve");
    } else if is_like_a_name
        || !first.contains(|it: char| it.is_numeric() || it == '(' || it == '@')
    {
        return None;
    }
    let is_infix = |word: &OsString| {
        word.to_str()
            .is_some_and(|it| it == "mod" || words::is_operator(it))
    };
    if words.iter().skip(1).step_by(2).all(is_infix) {
        *words = vec![text];
    }
    Some("eval")
}

/// What to say when `words` give no command.
fn help_or_complaint(
    interface: clap::Command,
    words: Vec<OsString>,
    options: Vec<OsString>,
) -> Message {
    let (commands, screen) = (commands::all(), help::FIRST_SCREEN);
    match &words[..] {
        [help, list] if help == "help" && list == "commands" => {
            Message::Help(help::command_table(&commands))
        }
        [help, list] if help == "help" && list == "functions" => {
            Message::Help(help::function_table())
        }
        [word, ..] if word != "help" => {
            let name = excerpt::printable(word.as_encoded_bytes());
            let hint = match kuttaka::table::find(word.as_encoded_bytes()) {
                Some(_) => format!("; call the function, as in kuttaka '{name}(...)'"),
                None => suggest::hint(&name, commands.iter().flat_map(Command::names)),
            };
            Message::Complaint(format!(
                "kuttaka: there is no command '{name}'{hint}\n\n{screen}"
            ))
        }
        _ => match help::with_overview(interface, &commands::subjects())
            .try_get_matches_from([words, options].concat())
        {
            Err(error) if error.kind() != ErrorKind::MissingSubcommand => Message::Clap(error),
            _ => Message::Complaint(screen.to_owned()),
        },
    }
}

/// Prints the help or the complaint that [`parse`] gave.
pub fn report(message: &Message) -> Status {
    let printed = match message {
        Message::Complaint(text) => return complain(text),
        Message::Clap(error) if error.use_stderr() => return complain(&error.to_string()),
        Message::Help(text) => pipe::write_stdout(text.as_bytes()),
        // Unless it is forced, a pipe gets no colour, which is all that clap's printing adds.
        Message::Clap(help)
            if pipe::stdout_is_pipe() && std::env::var_os("CLICOLOR_FORCE").is_none() =>
        {
            pipe::write_stdout(help.to_string().as_bytes())
        }
        Message::Clap(help) => help.print(),
    };
    printed.map_or_else(|cause| output::write_failed(&cause), |()| Status::Answered)
}

fn complain(text: &str) -> Status {
    let mut message = String::new();
    for line in text.lines() {
        let _ = writeln!(message, "{}", excerpt::printable(line.as_bytes()));
    }
    pipe::write_stderr(message);
    Status::Invalid
}

/// Whether this is `--`, `-x`, `--name` or `--name=value`. No expression looks like these.
fn is_option(argument: &OsStr) -> bool {
    let is_name = |name: &[u8]| {
        name.first().is_some_and(u8::is_ascii_alphabetic)
            && name
                .iter()
                .all(|&byte| byte.is_ascii_alphanumeric() || byte == b'-')
    };
    match argument.as_encoded_bytes() {
        b"--" => true,
        [b'-', b'-', long @ ..] => long.split(|&byte| byte == b'=').next().is_some_and(is_name),
        [b'-', short @ ..] => is_name(short),
        _ => false,
    }
}

/// Returns the words (the command and its operands), and the options with their values attached.
fn separate(arguments: Vec<OsString>, interface: &clap::Command) -> (Vec<OsString>, Vec<OsString>) {
    let takes_value = |option: &OsStr| {
        let name = option.to_str().and_then(|option| option.strip_prefix("--"));
        (interface.get_subcommands().chain([interface]))
            .flat_map(clap::Command::get_arguments)
            .any(|known| known.get_long() == name && known.get_action().takes_values())
    };
    let (mut words, mut options) = (Vec::new(), Vec::new());
    let mut arguments = arguments.into_iter();
    while let Some(mut argument) = arguments.next() {
        if argument == "--" {
            words.extend(arguments.by_ref());
        } else if is_option(&argument) {
            if takes_value(&argument)
                && let Some(value) = arguments.next()
            {
                argument.push("=");
                argument.push(value);
            }
            options.push(argument);
        } else {
            words.push(argument);
        }
    }
    (words, options)
}
