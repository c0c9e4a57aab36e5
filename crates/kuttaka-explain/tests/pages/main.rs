//! The web pages and their figures. The tests that need Chromium run with `-- --ignored`.

#[cfg(unix)]
mod chromium;
mod figures;
#[cfg(unix)]
mod layout;
mod markup;
#[cfg(unix)]
mod stepping;

use kuttaka::Integer;
use kuttaka_explain::{Comparison, Options, Trace, render};

fn operands<'a>(words: impl Iterator<Item = &'a str>) -> Vec<Integer> {
    words
        .map(|word| kuttaka::expr::evaluate(word).unwrap())
        .collect()
}

/// Explains `topic method operands...`.
fn trace(problem: &str) -> Trace {
    let mut words = problem.split(' ');
    let (topic, method) = (words.next().unwrap(), words.next());
    kuttaka_explain::explain(topic, method, &operands(words), &Options::default()).expect(problem)
}

/// Compares `topic operands...`.
fn comparison(problem: &str) -> Comparison {
    let mut words = problem.split(' ');
    let topic = words.next().unwrap();
    kuttaka_explain::compare(topic, &operands(words), &Options::default()).expect(problem)
}

fn page(problem: &str) -> String {
    render::html(&trace(problem))
}

/// A line for each element, without the styles and the script, which are the same everywhere.
fn outline(markup: &str) -> String {
    let mut markup = markup.to_owned();
    for (open, close) in [("<style>", "</style>"), ("<script>", "</script>")] {
        while let (Some(start), Some(end)) = (markup.find(open), markup.find(close)) {
            markup.replace_range(start..end + close.len(), "");
        }
    }
    markup.replace("><", ">\n<").replace(">\n</", "></")
}
