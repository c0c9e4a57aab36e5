//! The command's file reader.
//!
//! What it reads depends neither on the encoding nor on where the input is cut, its messages are
//! safe on a terminal, and a table, an array or a wrapped number is read as it was written.
//!
//! The first three bytes choose the options, and the rest is the file.

#![no_main]
#![allow(
    dead_code,
    reason = "the command uses more of its modules than this does"
)]

#[path = "../../crates/kuttaka-cli/src/input/mod.rs"]
mod input;

use std::io::{self, Read};

use kuttaka::Integer;
use kuttaka::expr::Evaluator;
use kuttaka::table::Arity;
use kuttaka_calculator::failure::Failure;
use kuttaka_calculator::operand::of_pasted;
use kuttaka_calculator::paste::Notation;

use input::chunk::LineCounter;
use input::cursor::Cursor;
use input::layout::Dialect;
use input::source::ChunkReader;
use input::{columns, number_file, operand};

const WHOLE: usize = usize::MAX;
const EVALUATOR: Evaluator = Evaluator::new().with_max_bits(64);
const ARITIES: [Arity; 7] = [
    Arity::Exactly(2),
    Arity::OneOrTwo,
    Arity::AtLeast(2),
    Arity::Pairs,
    Arity::Each,
    Arity::WholeLine,
    Arity::Tokens,
];

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let Some((&[arity, style, step], file)) = bytes.split_first_chunk() else {
        return;
    };
    let arity = ARITIES[usize::from(arity) % ARITIES.len()];
    let (style, step) = (usize::from(style), usize::from(step % 16) + 1);
    let columns = [None, None, Some("2,1"), Some("n,1")][style / 8 % 4];
    let dialect = Dialect {
        delimiter: b",; \t".get(style % 8).copied(),
        columns: (columns.filter(|_| arity != Arity::Tokens)).map(|it| columns::parse(it).unwrap()),
        is_typed: false,
        base: [None, None, Some(16), Some(7)][style / 64],
    };

    let whole = problems(file, arity, &dialect, WHOLE);
    assert_eq!(whole, problems(file, arity, &dialect, step));
    let number = number_in(file, dialect.base, WHOLE);
    assert_eq!(number, number_in(file, dialect.base, step));

    // A signature or a NUL at the start would mean something else once it is re-encoded.
    if let Ok(text) = str::from_utf8(file)
        && !text.starts_with(['\u{feff}', '\0', 'P', '\x1f'])
        && arity != Arity::Tokens
    {
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        let utf16: Vec<_> = units.flat_map(u16::to_le_bytes).collect();
        assert_eq!(whole, problems(&utf16, arity, &dialect, step));
        assert_eq!(number, number_in(&utf16, dialect.base, step));
    }
    check_table(&file[..file.len().min(24)], style, step);
    check_array(&file[..file.len().min(24)], style, step);
    check_wrapped(&file[..file.len().min(8)], style, step);
    let notation = Notation {
        base: dialect.base,
        may_be_named: true,
    };
    let _ = of_pasted(&EVALUATOR, file, notation).map_err(message);
});

/// Writes pairs of `bytes` as an array of arrays in a `style`, and reads them back.
fn check_array(bytes: &[u8], style: usize, step: usize) {
    let [open, close] = [["[", "]"], ["{", "}"], ["[\n  ", "\n]"], ["[\r\n", "\r\n]"]][style % 4];
    let comma = [",", ", ", ",\n "][style % 3];
    let pairs = bytes.as_chunks::<2>().0;
    let rows = Vec::from_iter(
        pairs
            .iter()
            .map(|[a, b]| format!("{open}{a}{comma}{b}{close}")),
    );
    let text = format!("[{}]", rows.join(comma));
    let operands = |arity| {
        let found = problems(text.as_bytes(), arity, &Dialect::default(), step).unwrap();
        Vec::from_iter(found.into_iter().map(|(_, operands)| operands.unwrap()))
    };
    let expected = Vec::from_iter(pairs.iter().map(|pair| pair.map(Integer::from).to_vec()));
    assert_eq!(operands(Arity::Exactly(2)), expected, "{text:?}");
    assert_eq!(
        operands(Arity::Each).concat(),
        expected.concat(),
        "{text:?}"
    );
}

/// Writes the number that `bytes` are with a name and backslashes, and reads it back in both ways.
fn check_wrapped(bytes: &[u8], style: usize, step: usize) {
    let number = bytes.iter().fold(0u64, |n, &byte| n << 8 | u64::from(byte));
    let digits = number.to_string();
    let lines = Vec::from_iter(digits.as_bytes().chunks(style % 7 + 1));
    let wrap = ["\\\n", "\\\r\n", "\\ \r"][style % 3].as_bytes();
    let [name, end] = [
        ["", ""],
        ["n = ", " # n\n"],
        ["p := ", "; // 7"],
        ["N: ", "\n"],
    ][style % 4];
    let text = [name.as_bytes(), &lines.join(wrap), end.as_bytes()].concat();
    assert_eq!(number_in(&text, None, step), Ok(number.into()));
    let found = problems(&text, Arity::Each, &Dialect::default(), step);
    assert_eq!(found, Ok(vec![(1, Ok(vec![number.into()]))]));
}

/// Makes pairs of integers from `bytes`, writes them in a `style`, and reads them back.
fn check_table(bytes: &[u8], style: usize, step: usize) {
    let separator = [",", ";", "\t", " ", ", "][style % 5];
    let line_end = ["\n", "\r\n", "\r"][style % 3];
    let quote = ["", "\""][style % 2];
    let numbers: Vec<_> = (bytes.as_chunks().0.iter())
        .map(|&[low, high, shift]| i16::from_le_bytes([low, high]) >> (shift % 16))
        .collect();
    let pairs = numbers.as_chunks::<2>().0;
    let row = |[a, b]: &[i16; 2]| format!("{quote}{a}{quote}{separator}{quote}{b}{quote}");
    let text = pairs.iter().map(row).collect::<Vec<_>>().join(line_end);
    let found = problems(
        text.as_bytes(),
        Arity::Exactly(2),
        &Dialect::default(),
        step,
    );
    let expected = (1..).zip(
        pairs
            .iter()
            .map(|pair| Ok(pair.map(Integer::from).to_vec())),
    );
    assert_eq!(found, Ok(expected.collect()), "{text:?}");
}

/// The line of a problem, and its operands or the reason that it has none.
type Problem = (u64, Result<Vec<Integer>, String>);

/// Reads and claims `step` bytes at a time.
fn problems(
    file: &[u8],
    arity: Arity,
    dialect: &Dialect,
    step: usize,
) -> Result<Vec<Problem>, String> {
    let mut reader = ChunkReader::new(Trickle { file, step }, arity, dialect.clone());
    let (mut found, mut fields) = (Vec::new(), Vec::new());
    while let Some(chunk) = reader.next_chunk(assert_printable).map_err(message)? {
        let (mut rest, mut lines) = (Cursor::new(&chunk, arity), LineCounter::new(&chunk));
        while rest.remaining_bytes() > 0 {
            let mut cursor = rest.take_front(&chunk, step);
            while let Some(entry) = cursor.next(&chunk, &mut fields) {
                let operands = entry.check(&chunk.text).and_then(|()| {
                    let operand = |field| entry.operand(&EVALUATOR, &chunk.text, field);
                    fields.iter().map(operand).collect()
                });
                found.push((lines.line_at(entry.span.start), operands.map_err(message)));
            }
        }
    }
    Ok(found)
}

/// The value of the file as `@FILE`.
fn number_in(file: &[u8], base: Option<u32>, step: usize) -> Result<Integer, String> {
    let text = number_file::read(Trickle { file, step }, 64, base).map_err(message)?;
    operand::of_file(&EVALUATOR, &text, base).map_err(message)
}

fn message(failure: Failure) -> String {
    assert_printable(&failure.message);
    (failure.excerpt.iter().flat_map(|it| it.split('\n'))).for_each(assert_printable);
    failure.message
}

fn assert_printable(text: &str) {
    assert!(!text.contains(char::is_control), "{text:?}");
}

struct Trickle<'a> {
    file: &'a [u8],
    step: usize,
}

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = buffer.len().min(self.step);
        self.file.read(&mut buffer[..length])
    }
}
