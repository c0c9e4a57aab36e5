//! Every command: those of the calculator, and those that need a file or know the program itself.

use std::ffi::OsStr;

use clap::{Arg, ValueEnum, ValueHint};
use clap_complete::Shell;
use kuttaka::table::{Cost, Operand, Row};
use kuttaka_calculator::answer::Answer;
use kuttaka_calculator::command::{Command, Request};
use kuttaka_calculator::excerpt;
use kuttaka_calculator::failure::{Failure, Outcome};
use kuttaka_explain::Topic;

use crate::{help, manual, verify};

/// The commands under their titles, in the order of the help.
pub fn subjects() -> Vec<(&'static str, Vec<Command>)> {
    let mut subjects = Vec::new();
    for (title, commands) in kuttaka_calculator::subjects() {
        let mut commands = Vec::from_iter(commands);
        if let Some(prove) = commands.iter().position(|it| it.name == "prove") {
            commands.insert(prove + 1, verify::VERIFY);
        }
        subjects.push((title, commands));
    }
    subjects.push(("The machine and the shell", OWN.to_vec()));
    subjects
}

pub fn all() -> Vec<Command> {
    subjects().into_iter().flat_map(|(_, it)| it).collect()
}

pub fn find(name: &OsStr) -> Option<Command> {
    (kuttaka_calculator::commands()
        .chain(OWN)
        .chain([verify::VERIFY]))
    .find(|command| command.is_named(name.as_encoded_bytes()))
}

const OWN: [Command; 3] = [
    Command::reporting(cpu, CPU),
    Command::reporting(completions, COMPLETIONS),
    Command::reporting(man, MAN),
];

const CPU: Row = Row::new("cpu", &[])
    .about("The kernels in use: portable, adx, avx2 or avx512 (KUTTAKA_CPU caps them)")
    .example("", "portable")
    .cost(Cost::Quasilinear);

const COMPLETIONS: Row = Row::new("completions", &[Operand::any("SHELL")])
    .about("A completion script for bash, elvish, fish, powershell or zsh")
    .example("zsh", "#compdef kuttaka\n...")
    .cost(Cost::Quasilinear);

const MAN: Row = Row::new("man", &[])
    .about("The manual page, in roff")
    .example(
        "| grep -A1 '^.SH NAME'",
        ".SH NAME\nkuttaka \\- number theory on integers of any size",
    )
    .cost(Cost::Quasilinear);

fn cpu(_: &Request, answer: &mut Answer) -> Outcome {
    answer.name(&kuttaka::Tier::active().to_string());
    Ok(())
}

fn completions(request: &Request, answer: &mut Answer) -> Outcome {
    let (name, shells) = (&request.words[0], Shell::value_variants());
    let Ok(shell) = Shell::from_str(&name.to_string_lossy(), true) else {
        let found = excerpt::printable(name.as_encoded_bytes());
        let names = Vec::from_iter(shells.iter().map(Shell::to_string)).join(", ");
        let cause = format!("`{found}` is not one of the shells {names}");
        return Err(Failure::invalid(cause));
    };

    // The parser sets operands aside, so those that can be completed are described only here.
    let topics = Vec::from_iter(kuttaka_explain::topics().iter().map(Topic::name));
    let shells = Vec::from_iter(shells.iter().filter_map(Shell::to_possible_value));
    let mut interface = help::interface(&all());
    let word = || Arg::new("operand");
    for (name, operand) in [
        ("explain", word().value_parser(topics.clone())),
        ("compare", word().value_parser(topics)),
        ("verify", word().value_hint(ValueHint::FilePath)),
        ("completions", word().value_parser(shells)),
    ] {
        interface = interface.mut_subcommand(name, |command| command.arg(operand));
    }
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut interface, "kuttaka", &mut script);
    answer.document(&String::from_utf8_lossy(&script));
    Ok(())
}

fn man(_: &Request, answer: &mut Answer) -> Outcome {
    answer.document(&manual::page(&all()));
    Ok(())
}
