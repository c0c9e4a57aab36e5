//! What differs when the program is run under the name `factor`: the arguments, the numbers that
//! are accepted, the messages and the exit status are those of GNU coreutils.

use std::ffi::{OsStr, OsString};
use std::io;
use std::path::Path;
use std::{env, process};

use kuttaka::Integer;
use kuttaka::table::options::{EXPONENTS, OptionValue};
use kuttaka::table::{self, Arity};
use kuttaka_calculator::command::Command;
use kuttaka_calculator::excerpt;
use kuttaka_calculator::failure::{Failure, Status};

use crate::options::{Invocation, Options};
use crate::pipe;

pub const NAME: &str = "factor";

const FAILED: u8 = 1;

/// What a shell reports of a process that SIGPIPE has ended.
const PIPE_CLOSED: u8 = 141;

const HELP: &str = "\
Usage: factor [OPTION]... [NUMBER]...
Show each NUMBER with its prime factors. Without one, take the numbers from standard input.

  -h, --exponents  write a repeated factor as a power, p^e
      --help       show this help
      --version    show the version

This is kuttaka, standing in for GNU factor. `kuttaka factor --help` shows what else it can do.
";

const VERSION: &str = concat!("factor (kuttaka) ", env!("CARGO_PKG_VERSION"), "\n");

pub fn is_named_by(program: &OsStr) -> bool {
    Path::new(program).file_stem() == Some(NAME.as_ref())
}

/// Reads the arguments as `getopt_long` does. Help, the version and mistakes end the process.
pub fn parse_arguments(mut arguments: impl Iterator<Item = OsString>) -> Invocation {
    let (mut as_powers, mut operands) = (false, Vec::new());
    let operands_end_options = env::var_os("POSIXLY_CORRECT").is_some();
    for argument in arguments.by_ref() {
        match argument.as_encoded_bytes() {
            b"--" => break,
            // A long option may be cut short.
            [b'-', b'-', name @ ..] if b"exponents".starts_with(name) => as_powers = true,
            [b'-', b'-', name @ ..] if b"help".starts_with(name) => print_and_exit(HELP),
            [b'-', b'-', name @ ..] if b"version".starts_with(name) => print_and_exit(VERSION),
            [b'-', b'h', more @ ..] if more.iter().all(|&it| it == b'h') => {
                as_powers = true;
            }
            option @ [b'-', _, ..] => fail(&format!(
                "invalid option '{}'\nTry 'factor --help' for more information.",
                excerpt::printable(option)
            )),
            _ => {
                operands.push(argument);
                if operands_end_options {
                    break;
                }
            }
        }
    }
    operands.extend(arguments);
    let mut options = Options::default();
    options.is_gnu = true;
    if as_powers {
        options.values.set(&EXPONENTS, OptionValue::Flag);
    }
    let factor = table::find(NAME.as_bytes()).expect("the table has it");
    let row = factor.arity(Arity::Tokens);
    Invocation {
        command: Command { row, report: None },
        options,
        operands,
    }
}

/// The value of decimal digits, which spaces and then one `+` may precede.
pub fn parse_number(token: &[u8]) -> Result<Integer, Failure> {
    let token = before_nul(token);
    let signed = &token[token.iter().take_while(|&&byte| byte == b' ').count()..];
    Some(signed.strip_prefix(b"+").unwrap_or(signed))
        .filter(|digits| digits.iter().all(u8::is_ascii_digit))
        .and_then(|digits| Integer::from_ascii_radix(digits, 10).ok())
        .ok_or_else(|| {
            let token = excerpt::printable(token);
            Failure::invalid(format_args!("'{token}' is not a valid positive integer"))
        })
}

/// GNU takes a token for a C string, and drops what follows a NUL. So does this, unless that is
/// itself a number, as in UTF-16 or a list separated by NULs: such a token is left to be refused.
fn before_nul(token: &[u8]) -> &[u8] {
    let (start, rest) = token.split_at(memchr::memchr(0, token).unwrap_or(token.len()));
    let mut dropped = rest.iter().filter(|&&byte| byte != 0).peekable();
    let drops_number = dropped.peek().is_some() && dropped.all(u8::is_ascii_digit);
    if drops_number { token } else { start }
}

pub fn exit_code(status: Status) -> u8 {
    if status == Status::Answered {
        0
    } else {
        FAILED
    }
}

pub fn exit_unwritable(cause: &io::Error) -> ! {
    if cause.kind() == io::ErrorKind::BrokenPipe {
        process::exit(PIPE_CLOSED.into());
    }
    fail(&format!("write error: {cause}"))
}

fn print_and_exit(text: &str) -> ! {
    match pipe::write_stdout(text.as_bytes()) {
        Ok(()) => process::exit(0),
        Err(cause) => exit_unwritable(&cause),
    }
}

fn fail(message: &str) -> ! {
    pipe::write_stderr(format!("{NAME}: {message}\n"));
    process::exit(FAILED.into())
}
