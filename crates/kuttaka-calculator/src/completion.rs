//! What the word that is being typed can be completed to.

use kuttaka_explain::{Method, Topic};

use crate::command::Command;
use crate::explain;
use crate::order::COMMON_FLAGS;
use crate::words::is_in_name;

pub struct Completions {
    pub(crate) variables: Vec<String>,
    pub(crate) commands: Vec<Command>,
}

impl Completions {
    /// Where the last word of `typed` begins, and what may stand in its place.
    pub fn of(&self, typed: &str) -> (usize, Vec<String>) {
        let words = Vec::from_iter(typed.trim_start().split([' ', '(']));
        let command = self
            .commands
            .iter()
            .find(|it| it.is_named(words[0].as_bytes()));
        let last = words[words.len() - 1];
        let names = match (command, &words[..]) {
            (Some(command), _) if last.starts_with("--") => {
                let own = command.options.iter().map(|it| it.name);
                own.chain(COMMON_FLAGS)
                    .map(|name| format!("--{name} "))
                    .collect()
            }
            (Some(command), [_, _]) if explain::shows_work(command) => {
                spaced(kuttaka_explain::topics().iter().map(Topic::name))
            }
            (Some(_), [first, second, .., "--method", _]) => {
                let topic = Topic::find(first).or_else(|_| Topic::find(second));
                spaced(topic.into_iter().flat_map(Topic::methods).map(Method::name))
            }
            _ => return self.of_name(typed),
        };
        (typed.len() - last.len(), beginning_with(last, names))
    }

    fn of_name(&self, typed: &str) -> (usize, Vec<String>) {
        let start = typed.trim_end_matches(is_in_name).len();
        let is_first = typed[..start].trim().is_empty();
        let functions = kuttaka::table::rows().filter(|it| it.is_function());
        let others = self
            .commands
            .iter()
            .filter(|it| is_first && !it.is_function());
        let (mut names, mut aliases) = (self.variables.clone(), Vec::new());
        for row in functions.copied().chain(others.map(|it| it.row)) {
            let end = if row.is_function() { '(' } else { ' ' };
            names.push(format!("{}{end}", row.name));
            aliases.extend(row.aliases.iter().map(|alias| format!("{alias}{end}")));
        }
        // An alias would only make the name beside it ambiguous.
        match beginning_with(&typed[start..], names) {
            names if names.is_empty() => (start, beginning_with(&typed[start..], aliases)),
            names => (start, names),
        }
    }
}

fn spaced<'n>(names: impl Iterator<Item = &'n str>) -> Vec<String> {
    names.map(|name| format!("{name} ")).collect()
}

fn beginning_with(start: &str, mut names: Vec<String>) -> Vec<String> {
    names.retain(|name| name.starts_with(start));
    names.sort();
    names
}
