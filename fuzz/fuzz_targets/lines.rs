//! The command's file reader.
//!
//! What it reads depends neither on the encoding nor on where the input is cut, its messages are
//! safe on a terminal, and a table of integers is read as it was written or else refused.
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
    };

    let whole = problems(file, arity, &dialect, WHOLE);
    assert_eq!(whole, problems(file, arity, &dialect, step));
    let number = number_in(file, WHOLE);
    assert_eq!(number, number_in(file, step));

    // A signature or a NUL at the start would mean something else once it is re-encoded.
    if let Ok(text) = str::from_utf8(file)
        && !text.starts_with(['\u{feff}', '\0', 'P', '\x1f'])
        && arity != Arity::Tokens
    {
        let units = "\u{feff}".encode_utf16().chain(text.encode_utf16());
        let utf16: Vec<_> = units.flat_map(u16::to_le_bytes).collect();
        assert_eq!(whole, problems(&utf16, arity, &dialect, step));
        assert_eq!(number, number_in(&utf16, step));
    }
    check_table(&file[..file.len().min(24)], style, step);
});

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
fn number_in(file: &[u8], step: usize) -> Result<Integer, String> {
    let text = number_file::read(Trickle { file, step }, 64).map_err(message)?;
    operand::of_file(&EVALUATOR, &text).map_err(message)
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
