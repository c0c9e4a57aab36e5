//! The commands and options as clap knows them, which is the help.

use std::fmt::Write as _;

use kuttaka::table::Compute;
use kuttaka_calculator::command::Command;

use crate::options;

pub fn interface(commands: &[Command]) -> clap::Command {
    clap::Command::new("kuttaka")
        .bin_name("kuttaka")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Number theory on integers of any size")
        .override_usage("kuttaka <COMMAND> [OPERANDS]... [OPTIONS]")
        .arg_required_else_help(true)
        .subcommand_required(true)
        .args(options::global())
        .subcommands(commands.iter().map(subcommand))
}

fn subcommand(command: &Command) -> clap::Command {
    let (name, operands) = (command.name, command.usage());
    let mut usage = format!("kuttaka {name} {operands}").trim_end().to_owned() + " [OPTIONS]";
    let mut subcommand = clap::Command::new(name)
        .about(command.about)
        .aliases(command.aliases);
    if command.compute.takes_many_problems() {
        let _ = write!(usage, "\n       kuttaka {name} [--input FILE] [OPTIONS]");
        subcommand = subcommand
            .args(options::input())
            .args(options::join(command));
    }
    let options = command.options.iter().map(options::argument);
    subcommand = subcommand.args(options);
    if let Compute::Operand = command.compute {
        subcommand = subcommand.mut_arg("base", |base| base.conflicts_with("hex"));
    }
    (subcommand.override_usage(usage)).after_help(format!("Example:\n{}", example(command)))
}

/// The example as a terminal would show it, indented.
pub fn example(command: &Command) -> String {
    let example = command.example.expect("a command has an example");
    let line = format!("$ kuttaka {} {}", command.name, example.arguments);
    let lines = std::iter::once(line.trim_end()).chain(example.output.lines());
    Vec::from_iter(lines.map(|line| format!("  {line}"))).join("\n")
}

pub const OPERAND_SYNTAX: &str = "\
Each is an expression with + - * / % ^ ! and parentheses, over numbers such as
12, 1_000, 1e18 and 0xff; or @FILE, the number in that file.";

/// What follows the list of commands.
pub fn operand_help() -> String {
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
        let (signature, summary) = (function.signature(), function.summary());
        let _ = writeln!(table, "  {signature:<25}{summary}");
    }
    table
}
