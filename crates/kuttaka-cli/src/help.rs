//! The commands and options as clap knows them, which is the help.

use std::fmt::Write as _;

use kuttaka::table::Compute;
use kuttaka_calculator::command::Command;
use kuttaka_calculator::explain;

use crate::options;

/// What `kuttaka` alone shows, and what follows a wrong command.
pub const FIRST_SCREEN: &str = "\
kuttaka does number theory on integers of any size, and can show its work.

  kuttaka factor 2^67-1              the prime factors
  kuttaka isprime 561 1000003        prime or composite
  kuttaka '3^(10^20) mod 7'          the value of an expression
  kuttaka solve '3x = 4 mod 7'       the solutions of a congruence
  kuttaka count 1e12                 the number of primes up to 10^12
  kuttaka explain gcd 574 252        Euclid's algorithm, step by step

kuttaka --help lists every command, and kuttaka eval opens a calculator.";

/// The commands are listed in this many columns of this width.
const COLUMNS: usize = 3;
const COLUMN_WIDTH: usize = 26;

pub fn interface(commands: &[Command]) -> clap::Command {
    clap::Command::new("kuttaka")
        .bin_name("kuttaka")
        .version(env!("CARGO_PKG_VERSION"))
        .about("Number theory on integers of any size")
        .override_usage("kuttaka <COMMAND> [OPERANDS]... [OPTIONS]\n       kuttaka <EXPRESSION>")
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
    let mut notes = String::new();
    if explain::has_topic(command) {
        notes += "With --explain it shows the working, and takes the options of explain.\n\n";
    }
    if !command.aliases.is_empty() {
        let _ = write!(notes, "Other names: {}\n\n", command.aliases.join(", "));
    }
    (subcommand.override_usage(usage)).after_help(format!("{notes}Example:\n{}", example(command)))
}

/// The example as a terminal would show it, indented.
pub fn example(command: &Command) -> String {
    let example = command.example.expect("a command has an example");
    let line = format!("$ kuttaka {} {}", command.name, example.arguments);
    let lines = std::iter::once(line.trim_end()).chain(example.output.lines());
    Vec::from_iter(lines.map(|line| format!("  {line}"))).join("\n")
}

pub const OPERAND_SYNTAX: &str = "\
Each is an expression with + - * / % ^ ! # mod, parentheses and functions, over
numbers such as 12, 1_000, 2.5e9 and 0xff; or @FILE, the number in that file.";

/// Gives `interface` the help of the whole program, which has the commands by subject.
pub fn with_overview(interface: clap::Command, subjects: &[(&str, Vec<Command>)]) -> clap::Command {
    let template = "{about}\n\n{usage-heading} {usage}\n\n{before-help}Options of every command:\n{options}{after-help}";
    let operands = OPERAND_SYNTAX.replace('\n', "\n  ");
    interface
        .help_template(template)
        .before_help(command_grid(subjects))
        .after_help(format!(
            "Operands:\n  {operands}\n  \
         With no operands, problems are read from standard input, one on each line.\n\n\
         Exit status:\n  \
         0 answered, 1 no solution, 2 invalid input, 3 timed out,\n  \
         130 interrupted, 129 or 143 stopped by SIGHUP or SIGTERM\n\n\
         More help:\n  \
         kuttaka COMMAND --help    one command, with its options and an example\n  \
         kuttaka ... --explain     the working, where explain has the topic\n  \
         kuttaka help commands     a line on each command\n  \
         kuttaka help functions    a line on each function of expressions",
        ))
}

/// Each command with its operands, under the title of its subject.
pub fn command_grid(subjects: &[(&str, Vec<Command>)]) -> String {
    let mut lines = Vec::new();
    for (title, commands) in subjects {
        lines.push(format!("{title}:"));
        for row in commands.chunks(COLUMNS) {
            let cell =
                |it: &Command| format!("{:COLUMN_WIDTH$}", format!("{} {} ", it.name, it.usage()));
            lines.push(format!(
                "  {}",
                String::from_iter(row.iter().map(cell)).trim_end()
            ));
        }
    }
    lines.join("\n")
}

pub fn command_table(commands: &[Command]) -> String {
    let mut table = String::from("Commands:\n");
    for command in commands {
        let _ = writeln!(table, "  {:<13}{}", command.name, command.about);
    }
    table
}

pub fn function_table() -> String {
    let mut table = String::from("Functions:\n");
    for function in kuttaka::expr::functions() {
        let (signature, summary) = (function.signature(), function.summary());
        let _ = writeln!(table, "  {signature:<25}{summary}");
    }
    table
}
