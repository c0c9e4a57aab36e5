//! The command line.
//!
//! An operand may begin with a minus, as in `-7/2` or `-fib(9)`, and clap would take that for an
//! option. So the operands are set aside here and clap sees the rest. With no option at all, clap
//! is never set up, which keeps start-up short.

use std::ffi::{OsStr, OsString};
use std::fmt::Write as _;

use clap::error::ErrorKind;
use kuttaka_calculator::excerpt;
use kuttaka_calculator::failure::Status;

use crate::options::{Invocation, Options};
use crate::{commands, help, output, pipe};

/// Reads the arguments after the program's name. A request for help is an `Err` too.
pub fn parse(mut arguments: Vec<OsString>) -> Result<Invocation, clap::Error> {
    if let Some(command) = arguments.first().and_then(|name| commands::find(name))
        && !arguments.iter().any(|argument| is_option(argument))
    {
        arguments.remove(0);
        return Ok(Invocation {
            command,
            options: Options::default(),
            operands: arguments,
        });
    }

    let mut interface = help::interface(&commands::all());
    let (mut operands, mut options) = separate(arguments, &interface);
    let command = operands.first().and_then(|name| commands::find(name));
    // Without a command, the words are `help TOPIC` or a mistake, and clap knows what to say.
    let mut words = 1;
    if command.is_none() {
        words = operands.len();
        interface = interface.after_help(help::operand_help());
    }
    options.splice(..0, operands.drain(..words));
    let mut matches = interface
        .no_binary_name(true)
        .try_get_matches_from(options)?;
    match command.zip(matches.remove_subcommand()) {
        Some((command, (_, matches))) => Ok(Invocation {
            command,
            options: Options::from_matches(matches, &command),
            operands,
        }),
        None => Err(clap::Error::raw(
            ErrorKind::MissingSubcommand,
            "expected a command\n",
        )),
    }
}

/// Prints the help or the complaint that [`parse`] gave.
pub fn report(error: &clap::Error) -> Status {
    if !error.use_stderr() {
        // Unless it is forced, a pipe gets no colour, which is all that clap's printing adds.
        let printed = if pipe::stdout_is_pipe() && std::env::var_os("CLICOLOR_FORCE").is_none() {
            pipe::write_stdout(error.to_string().as_bytes())
        } else {
            error.print()
        };
        return printed.map_or_else(|cause| output::write_failed(&cause), |()| Status::Answered);
    }
    let mut message = String::new();
    for line in error.to_string().lines() {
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
