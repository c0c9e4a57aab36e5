//! Why text is not read. Each message gives the cause and the way out.

use kuttaka_calculator::spelling;

/// The most text that one problem may have.
pub const MAX_LINE_BYTES: usize = 48 << 20;

/// The most operands on one line. Each takes more memory than its text may.
pub const MAX_FIELDS: usize = 1 << 20;

/// Why one problem has no operands. The problems after it are read.
#[derive(Clone, Copy, Debug, PartialEq, thiserror::Error)]
pub enum Fault {
    #[error("an empty field stands between two numbers: fill it, or pick fields with --columns")]
    EmptyField,
    #[error("column {0} is empty in this row")]
    EmptyColumn(usize),
    #[error(
        "this row has {found} fields and the header has {expected}, so its columns are uncertain: \
         put a field that holds the separator in quotes, or pick fields by position"
    )]
    RaggedRow { found: usize, expected: usize },
    #[error(
        "this row is wider than its header of {0}, so its first field may only name the row: \
         pick fields by position with --columns, or put # before a title"
    )]
    WideRow(usize),
    #[error(
        "these commas make the row wider than its header: put a number that has commas in quotes, \
         or give --delimiter comma and pick fields by position with --columns"
    )]
    WideByCommas,
    #[error(
        "an operator stands alone among the operands: \
         put commas between them, or write each without spaces"
    )]
    LoneOperator,
    #[error("this could be a minus or a bullet: remove it, or the space after it")]
    Bullet,
    #[error("this list is not closed here, or lacks an item")]
    BrokenList,
    #[error("this is part of a JSON object, not a number: save the numbers alone, as an array")]
    Key,
    #[error("{}", spelling::Fault::CutShort("a backslash"))]
    CutShort,
    #[error("{}", spelling::Fault::Named)]
    Named,
    #[error("{}", spelling::Fault::Congruence)]
    Congruence,
    #[error(
        "bytes with colons may wrap over many lines: give the number as an argument, or as @FILE"
    )]
    Bytes,
    #[error("this quote is not closed at the end of its field")]
    OpenQuote,
    #[error("{}", spelling::Fault::AmbiguousCommas)]
    AmbiguousCommas,
    #[error("{}", spelling::Fault::AmbiguousSpaces)]
    AmbiguousSpaces,
    #[error("this looks like a date: put it in parentheses if it is a calculation")]
    Date,
    #[error("in accounts, parentheses mean a negative number: write a minus, or remove them")]
    Bracketed,
    #[error("a spreadsheet's formula failed in this cell")]
    ErrorCell,
    #[error(
        "this could be two numbers or one calculation: \
         put a separator before the sign, or a space after it"
    )]
    SignedRow,
    #[error(
        "the line is longer than the limit of {} MiB: give a number this long as @FILE",
        MAX_LINE_BYTES >> 20
    )]
    TooLong,
    #[error("the line has more than the limit of {MAX_FIELDS} operands: --join takes any number")]
    TooManyFields,
}

/// Why a file is read no further.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
pub enum Refusal {
    #[error("{0}")]
    Format(&'static str),
    #[error("{0}")]
    Pasted(spelling::Fault),
    #[error(
        "line {0} has a NUL byte, so this is not text, or is UTF-16 without a byte-order mark: \
         save it as UTF-8"
    )]
    NotText(u64),
    #[error("line {line} has not ended after {mebibytes} MiB")]
    EndlessLine { line: u64, mebibytes: usize },
    #[error("no row of numbers follows the title and header lines, which reach line {0}")]
    NoData(u64),
    #[error("there is no header in which to find the column '{0}': pick columns by position")]
    NoHeader(String),
    #[error("no column is named '{name}' in the header on line {line}: {header}")]
    UnknownColumn {
        name: String,
        line: u64,
        header: String,
    },
    #[error("several columns are named '{name}' on line {line}: pick one by its position")]
    RepeatedColumn { name: String, line: u64 },
    #[error(
        "column 1 has no name in the header on line {0}, so it may only number the rows: \
         pick the columns to read with --columns"
    )]
    UnnamedColumn(u64),
}
