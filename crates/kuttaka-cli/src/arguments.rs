//! The command line, and the help that describes it.
//!
//! An operand may begin with a minus, as in `-7/2` or `-fib(9)`, and clap would take that for an
//! option. So the operands are set aside here and clap sees the rest. With no option at all, clap
//! is never set up, which keeps start-up short.

use std::ffi::{OsStr, OsString};
use std::fmt::Write as _;

use clap::error::ErrorKind;

use crate::commands::{self, Command};
use crate::excerpt;
use crate::failure::Status;
use crate::options::{self, Options};
use crate::{output, pipe};

pub struct Invocation {
    pub command: &'static Command,
    pub options: Options,
    pub operands: Vec<OsString>,
}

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

    let interface = interface();
    let (mut operands, mut options) = separate(arguments, &interface);
    let command = operands.first().and_then(|name| commands::find(name));
    // Without a command, the words are `help TOPIC` or a mistake, and clap knows what to say.
    let words = if command.is_some() { 1 } else { operands.len() };
    options.splice(..0, operands.drain(..words));
    let mut matches = interface
        .no_binary_name(true)
        .try_get_matches_from(options)?;
    match command.zip(matches.remove_subcommand()) {
        Some((command, (_, matches))) => Ok(Invocation {
            command,
            options: Options::from_matches(matches),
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

pub fn interface() -> clap::Command {
    clap::Command::new("kuttaka")
        .bin_name("kuttaka")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Number theory on integers of any size")
        .override_usage("kuttaka <COMMAND> [OPERANDS]... [OPTIONS]")
        .after_help(operand_help())
        .arg_required_else_help(true)
        .subcommand_required(true)
        .args(options::global())
        .subcommands(commands::all().map(subcommand))
}

fn subcommand(command: &Command) -> clap::Command {
    let Command { name, operands, .. } = command;
    let mut usage = format!("kuttaka {name} {operands}").trim_end().to_owned() + " [OPTIONS]";
    let mut subcommand = clap::Command::new(name).about(command.about);
    if command.reads_input() {
        let _ = write!(usage, "\n       kuttaka {name} [--input FILE] [OPTIONS]");
        subcommand = subcommand.args(options::input());
    }
    subcommand
        .args(command.options.iter().map(|option| option()))
        .override_usage(usage)
        .after_help(format!("Example:\n{}", command.example_text()))
}

pub const OPERAND_SYNTAX: &str = "\
Each is an expression with + - * / % ^ ! and parentheses, over numbers such as
12, 1_000, 1e18 and 0xff; or @FILE, the number in that file.";

fn operand_help() -> String {
    format!(
        "Operands:\n  {} With no operands,\n  \
         problems are read from standard input, one on each line.\n\n{}\n\
         Exit status:\n  \
         0 answered, 1 no solution, 2 invalid input, 3 timed out, 130 interrupted",
        OPERAND_SYNTAX.replace('\n', "\n  "),
        function_table(),
    )
}

pub fn function_table() -> String {
    let mut table = String::from("Functions:\n");
    for function in kuttaka::expr::functions() {
        let _ = writeln!(
            table,
            "  {:<25}{}",
            function.signature(),
            function.summary()
        );
    }
    table
}
