//! What a shell needs to know of the command: completions and the manual page.

use std::ffi::OsString;

use clap::{Arg, ValueEnum, ValueHint};
use clap_complete::Shell;
use kuttaka_explain::Topic;

use super::{Action, Arity, Command, Cost, Example, Outcome};
use crate::answer::Answer;
use crate::failure::Failure;
use crate::solver::Solver;
use crate::{arguments, excerpt, manual};

pub static COMPLETIONS: Command = Command {
    name: "completions",
    operands: "SHELL",
    arity: Arity::Exactly(1),
    about: "A completion script for bash, elvish, fish, powershell or zsh",
    example: Example {
        arguments: "zsh",
        output: "#compdef kuttaka\n...",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Report(completions),
};

fn completions(_: &Solver, words: &[OsString], answer: &mut Answer) -> Outcome {
    let shells = Shell::value_variants();
    let Ok(shell) = Shell::from_str(&words[0].to_string_lossy(), true) else {
        let names: Vec<_> = shells.iter().map(Shell::to_string).collect();
        let (found, names) = (
            excerpt::printable(words[0].as_encoded_bytes()),
            names.join(", "),
        );
        return Err(Failure::invalid(format!(
            "`{found}` is not one of the shells {names}"
        )));
    };

    // The parser sets operands aside, so those that can be completed are described only here.
    let word = || Arg::new("operand");
    let topic = word().value_parser(Vec::from_iter(
        kuttaka_explain::topics().iter().map(Topic::name),
    ));
    let shell_names = Vec::from_iter(shells.iter().filter_map(Shell::to_possible_value));
    let mut interface = arguments::interface();
    for (name, operand) in [
        ("explain", topic.clone()),
        ("compare", topic),
        ("verify", word().value_hint(ValueHint::FilePath)),
        ("completions", word().value_parser(shell_names)),
    ] {
        interface = interface.mut_subcommand(name, |command| command.arg(operand));
    }
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut interface, "kuttaka", &mut script);
    answer.document(&String::from_utf8_lossy(&script));
    Ok(())
}

pub static MAN: Command = Command {
    name: "man",
    operands: "",
    arity: Arity::Exactly(0),
    about: "The manual page, in roff",
    example: Example {
        arguments: "| grep -A1 '^.SH NAME'",
        output: ".SH NAME\nkuttaka \\- number theory on integers of any size",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Report(man),
};

fn man(_: &Solver, _: &[OsString], answer: &mut Answer) -> Outcome {
    answer.document(&manual::page());
    Ok(())
}
