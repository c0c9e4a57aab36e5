//! How operands make up problems.

#[derive(Clone, Copy, PartialEq)]
pub enum Arity {
    Exactly(usize),
    OneOrTwo,
    AtLeast(usize),
    Pairs,
    /// Every operand or field is a problem of its own.
    Each,
    /// The same, but a file has no syntax beyond the white space between its problems.
    Tokens,
    /// One operand, which in a file is the whole line.
    WholeLine,
}

impl Arity {
    #[inline]
    pub fn accepts(self, count: usize) -> bool {
        match self {
            Self::Exactly(wanted) => count == wanted,
            Self::OneOrTwo => count == 1 || count == 2,
            Self::AtLeast(least) => count >= least,
            Self::Pairs => count > 0 && count.is_multiple_of(2),
            Self::Each | Self::Tokens | Self::WholeLine => count == 1,
        }
    }
}
