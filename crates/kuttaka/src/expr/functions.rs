//! Named functions, and how they are found.

use super::ErrorKind;
use super::machine::Operation;
use super::table::FUNCTIONS;

/// A function that expressions can call.
#[derive(Debug)]
pub struct Function {
    /// The commas give the number of arguments. Brackets mark optional ones, and `...` allows more.
    pub(super) signature: &'static str,
    pub(super) summary: &'static str,
    pub(super) operation: Operation,
}

/// Every function, in alphabetical order. Constant time.
///
/// # Examples
/// ```
/// assert!(kuttaka::expr::functions().iter().any(|function| function.name() == "gcd"));
/// ```
#[must_use]
pub fn functions() -> &'static [Function] {
    FUNCTIONS
}

pub(super) fn find(name: &[u8]) -> Result<&'static Function, ErrorKind> {
    match FUNCTIONS.binary_search_by_key(&name, |function| function.name().as_bytes()) {
        Ok(index) => Ok(&FUNCTIONS[index]),
        Err(_) => Err(ErrorKind::UnknownFunction),
    }
}

impl Function {
    /// The name that calls it. Constant time.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::expr::functions()[0].name(), "abs");
    /// ```
    #[must_use]
    pub fn name(&self) -> &'static str {
        self.signature
            .split_once('(')
            .map_or(self.signature, |(name, _)| name)
    }

    /// The name with its parameters, of which those in brackets are optional. Constant time.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::expr::functions()[0].signature(), "abs(n)");
    /// ```
    #[must_use]
    pub fn signature(&self) -> &'static str {
        self.signature
    }

    /// What it gives, in a few words. Constant time.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::expr::functions()[0].summary(), "the absolute value");
    /// ```
    #[must_use]
    pub fn summary(&self) -> &'static str {
        self.summary
    }

    pub(super) fn check_argument_count(&self, found: usize) -> Result<(), ErrorKind> {
        let signature = self.signature;
        let count = |mark| signature.bytes().filter(|&byte| byte == mark).count();
        let named = 1 + count(b',');
        if found + count(b'[') >= named && (found <= named || signature.ends_with("...)")) {
            Ok(())
        } else {
            Err(ErrorKind::ArgumentCount { signature, found })
        }
    }
}
