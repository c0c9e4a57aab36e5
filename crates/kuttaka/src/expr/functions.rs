//! Named functions, and how they are found.

use super::ErrorKind;
use crate::Cached;
use crate::table::{self, Arity, Row};

/// A function that expressions can call.
///
/// ```
/// assert_eq!(kuttaka::expr::functions()[0].name(), "abs");
/// assert_eq!(kuttaka::expr::functions()[0].signature(), "abs(n)");
/// assert_eq!(kuttaka::expr::functions()[0].summary(), "the absolute value");
/// ```
#[derive(Debug)]
pub struct Function {
    name: &'static str,
    signature: &'static str,
    summary: &'static str,
}

/// Every function, in alphabetical order.
///
/// # Examples
/// ```
/// assert!(kuttaka::expr::functions().iter().any(|function| function.name() == "gcd"));
/// ```
#[must_use]
pub fn functions() -> &'static [Function] {
    // Only help and errors need it, so no evaluation waits for it to be made.
    static FUNCTIONS: Cached<Vec<Function>> = Cached::new();
    FUNCTIONS.get_or_compute(|| {
        let rows = table::rows().filter(|row| row.is_function());
        let mut functions = Vec::from_iter(rows.map(Function::of));
        functions.sort_by_key(Function::name);
        functions
    })
}

pub(super) fn find(name: &[u8]) -> Result<&'static Row, ErrorKind> {
    (table::find(name).filter(|row| row.is_function())).ok_or(ErrorKind::UnknownFunction)
}

pub(super) fn check_argument_count(row: &Row, found: usize) -> Result<(), ErrorKind> {
    if row.accepts_arguments(found) {
        return Ok(());
    }
    let function = functions().iter().find(|it| it.name == row.listing.0);
    let signature = function.expect("the row is a function").signature;
    Err(ErrorKind::ArgumentCount { signature, found })
}

impl Function {
    fn of(row: &Row) -> Self {
        let (name, summary) = row.listing;
        let names = Vec::from_iter(row.operands.iter().map(|it| it.name.to_lowercase()));
        let operands = match row.arity {
            Arity::OneOrTwo => format!("[{}, ]{}", names[0], names[1]),
            Arity::AtLeast(_) | Arity::Pairs => names.join(", ") + "...",
            _ => names.join(", "),
        };
        let optional = (row.options.iter().rev().filter_map(|it| it.parameter))
            .fold(String::new(), |later, name| format!("[, {name}{later}]"));
        Self {
            name,
            signature: format!("{name}({operands}{optional})").leak(),
            summary: summary.unwrap_or_else(|| row.about.to_lowercase().leak()),
        }
    }

    /// The name that calls it.
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.name
    }

    /// The name with its parameters, of which those in brackets are optional.
    #[must_use]
    pub fn signature(&self) -> &'static str {
        self.signature
    }

    /// What it gives, in a few words.
    #[must_use]
    pub fn summary(&self) -> &'static str {
        self.summary
    }
}
