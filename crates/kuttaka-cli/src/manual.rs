//! The manual page, set from the same tables as the help.

use clap::Arg;
use kuttaka_calculator::command::Command;
use roff::{Inline, Roff, bold, italic, roman};

use crate::help::{self, OPERAND_SYNTAX};
use crate::options;

const FILES: &str = "With no operands, a command whose answer is one line reads standard input, \
    one problem on each line, and answers in the same order on all cores. Files may be saved by \
    a spreadsheet or an editor: titles, headers, quotes and UTF-16 are understood, and what is \
    ambiguous is refused. A problem without a solution prints none, and a bad one prints error.";

const PROMPT: &str = "On a terminal, eval with no operand is a calculator with line editing, \
    history and variables. Type help there. An expression or an equation in place of a command \
    is given to eval or solve. With --explain, a command shows its working, as explain does.";

const STATUSES: [(&str, &str); 6] = [
    ("0", "Answered."),
    ("1", "No solution exists."),
    (
        "2",
        "Invalid input, a limit, or a failure to read or write.",
    ),
    ("3", "The time ran out. What is known so far is printed."),
    ("130", "Interrupted. What is known so far is printed."),
    ("129, 143", "The same, after SIGHUP or SIGTERM."),
];

const ENVIRONMENT: [(&str, &str); 3] = [
    (
        "KUTTAKA_CPU",
        "Caps the kernels: portable, adx, avx2 or avx512.",
    ),
    (
        "KUTTAKA_HISTORY",
        "The file that keeps the calculator's history. If empty, none is kept.",
    ),
    ("NO_COLOR", "Turns colour off."),
];

const NOTES: &str = "Run through a link named factor, kuttaka behaves as GNU factor(1). Nothing \
    runs in constant time, so it is not for secret keys.";

pub fn page(commands: &[Command]) -> String {
    let mut page = Page(Roff::new());
    let source = concat!("kuttaka ", env!("CARGO_PKG_VERSION"));
    page.0.control("TH", ["KUTTAKA", "1", "\"\"", source]);
    page.section("NAME");
    page.0
        .text([roman("kuttaka - number theory on integers of any size")]);
    page.section("SYNOPSIS");
    page.0.text([
        bold("kuttaka "),
        italic("COMMAND"),
        roman(" [OPERANDS]... [OPTIONS]"),
    ]);
    page.section("DESCRIPTION");
    page.paragraph(&format!("Operands are integers. {OPERAND_SYNTAX}").replace('\n', " "));
    page.paragraph(FILES);
    page.paragraph(PROMPT);
    page.section("COMMANDS");
    commands.iter().for_each(|command| page.command(command));
    page.section("OPTIONS");
    let join = commands.iter().find_map(options::join);
    for option in options::global()
        .iter()
        .chain(&options::input())
        .chain(&join)
    {
        page.option(option);
    }
    page.section("FUNCTIONS");
    for function in kuttaka::expr::functions() {
        page.entry([bold(function.signature())], function.summary());
    }
    for (title, entries) in [
        ("EXIT STATUS", &STATUSES[..]),
        ("ENVIRONMENT", &ENVIRONMENT),
    ] {
        page.section(title);
        for &(term, meaning) in entries {
            page.entry([bold(term)], meaning);
        }
    }
    page.section("NOTES");
    page.paragraph(NOTES);
    page.0.render()
}

struct Page(Roff);

impl Page {
    fn section(&mut self, title: &str) {
        self.0.control("SH", [title]);
    }

    fn paragraph(&mut self, text: &str) {
        self.0.control("PP", []).text([roman(text)]);
    }

    /// Any lines of `text` after the first are a table or an example, and are not filled.
    fn entry(&mut self, term: impl Into<Vec<Inline>>, text: &str) {
        let (first, rest) = text.split_once('\n').unwrap_or((text, ""));
        self.0.control("TP", []).text(term).text([roman(first)]);
        if !rest.is_empty() {
            self.0
                .control("nf", [])
                .text([roman(rest)])
                .control("fi", []);
        }
    }

    fn command(&mut self, command: &Command) {
        let term = [bold(command.name), italic(format!(" {}", command.usage()))];
        self.entry(
            term,
            &format!("{}.\n{}", command.about, help::example(command)),
        );
        if !command.options.is_empty() {
            self.0.control("RS", []);
            for option in command.options {
                self.option(&options::argument(option));
            }
            self.0.control("RE", []);
        }
    }

    fn option(&mut self, option: &Arg) {
        let mut term = vec![bold(format!("--{}", option.get_id()))];
        let values = option.get_value_names().unwrap_or_default();
        term.extend(values.iter().map(|name| italic(format!(" {name}"))));
        self.entry(term, &option.get_help().unwrap_or_default().to_string());
    }
}
