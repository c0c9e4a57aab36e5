//! Properties of the whole reader, on random text.

use kuttaka::expr::Evaluator;
use kuttaka::table::Arity;

use super::chunk::LineCounter;
use super::chunker::Chunker;
use super::columns;
use super::cursor::Cursor;
use super::fault::{Fault, Refusal};
use super::layout::Dialect;

const WHOLE: usize = usize::MAX;

/// The line of a problem, and its fields.
type Problem = (u64, Result<Vec<Vec<u8>>, Fault>);

/// Reads and claims `step` bytes at a time.
fn read(
    text: &[u8],
    arity: Arity,
    dialect: &Dialect,
    step: usize,
) -> Result<Vec<Problem>, Refusal> {
    let mut chunker = Chunker::new(arity, dialect.clone());
    let (mut found, mut fields) = (Vec::new(), Vec::new());
    let evaluator = Evaluator::new().with_max_bits(64);
    for block in text.chunks(step).chain([&[][..]]) {
        let Some(chunk) = chunker.push(block)? else {
            continue;
        };
        let (mut rest, mut lines) = (Cursor::new(&chunk, arity), LineCounter::new(&chunk));
        while rest.remaining_bytes() > 0 {
            let mut cursor = rest.take_front(&chunk, step);
            while let Some(entry) = cursor.next(&chunk, &mut fields) {
                // Whatever the text, making its message or its value must not panic.
                if entry.check(&chunk.text).is_ok() {
                    for field in &fields {
                        let _ = entry.operand(&evaluator, &chunk.text, field);
                    }
                }
                let texts = fields.iter().map(|it| chunk.text[it.clone()].to_vec());
                let read = entry.flaw.map_or(Ok(texts.collect()), |it| Err(it.0));
                found.push((lines.line_at(entry.span.start), read));
            }
        }
    }
    Ok(found)
}

fn problems(text: &str, arity: Arity, step: usize) -> Vec<Problem> {
    read(text.as_bytes(), arity, &Dialect::default(), step).unwrap()
}

fn random_text(random: &mut fastrand::Rng, pieces: &str, count: usize) -> String {
    let pieces: Vec<_> = pieces.split('|').collect();
    (0..count)
        .map(|_| *random.choice(&pieces).unwrap())
        .collect()
}

fn random_dialect(random: &mut fastrand::Rng) -> Dialect {
    let columns = random.choice([None, None, None, Some("2,1"), Some("n,1")]);
    Dialect {
        delimiter: (random.choice(*b",; \t/")).filter(|_| random.u8(..4) == 0),
        columns: columns.flatten().map(|it| columns::parse(it).unwrap()),
        ..Dialect::default()
    }
}

const PIECES: &str = "1|23|007|456|1234567890|-| | |,|,|;|\t|\n|\n|\r|\r\n|#|(|)|\"|\"|\"\"|/|é|n|n,\
                      |[|[|]|]|{|}|\\|//|:|=|.|.0|\u{a0}|\u{2212}|\u{1f600}";
const ARITIES: [Arity; 5] = [
    Arity::Exactly(2),
    Arity::OneOrTwo,
    Arity::AtLeast(2),
    Arity::Each,
    Arity::WholeLine,
];

#[test]
fn problems_depend_neither_on_the_encoding_nor_on_where_the_input_is_cut() {
    let mut random = fastrand::Rng::with_seed(1);
    for round in 0..2000 {
        let (text, dialect) = (
            random_text(&mut random, PIECES, 40),
            random_dialect(&mut random),
        );
        let marked = format!("\u{feff}{text}");
        let saved = match round % 4 {
            0 => marked.encode_utf16().flat_map(u16::to_le_bytes).collect(),
            1 => marked.encode_utf16().flat_map(u16::to_be_bytes).collect(),
            2 => marked.into_bytes(),
            _ => text.clone().into_bytes(),
        };
        for arity in ARITIES {
            let whole = read(text.as_bytes(), arity, &dialect, WHOLE);
            let cut = read(&saved, arity, &dialect, random.usize(1..12));
            assert_eq!(whole, cut, "{text:?}");
        }
    }
}

#[test]
fn tokens_are_what_lies_between_spaces_tabs_and_newlines() {
    let mut random = fastrand::Rng::with_seed(3);
    for round in 0..1500 {
        let text = "\u{feff}".repeat(round % 2) + &random_text(&mut random, PIECES, 40);
        let tokens = text.split([' ', '\t', '\n']).filter(|it| !it.is_empty());
        let expected: Vec<_> = tokens.map(|it| Ok(vec![it.as_bytes().to_vec()])).collect();
        for step in [random.usize(1..12), WHOLE] {
            let found = problems(&text, Arity::Tokens, step);
            let found: Vec<_> = found.into_iter().map(|(_, token)| token).collect();
            assert_eq!(found, expected, "{text:?}");
        }
    }
}

#[test]
fn the_fast_way_splits_a_line_as_the_general_way_does() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..6000 {
        let count = random.usize(1..7);
        let line = random_text(&mut random, "1|00|23|007|456|12345678|-5| |,|,|;|\t", count);
        let top = random.choice(["0\n", "a,b\n1,2\n", "a;b\n1;2\n"]).unwrap();
        let dialect = Dialect {
            columns: None,
            ..random_dialect(&mut random)
        };
        for arity in ARITIES {
            // A form feed is a blank, and keeps a line from being plain.
            let [fast, general] = ["\n", "\x0c\n"].map(|end| {
                read(
                    format!("{top}{line}{end}").as_bytes(),
                    arity,
                    &dialect,
                    WHOLE,
                )
            });
            assert_eq!(fast, general, "{top:?} {line:?}");
        }
    }
}

#[test]
fn a_line_of_many_blocks_gives_each_of_its_fields_once() {
    for (separator, quote) in [(" ", ""), (",", ""), (", ", ""), (";", "\""), ("\t", "")] {
        let numbers: Vec<_> = (1000..60_000)
            .map(|n| format!("{quote}{n}{quote}"))
            .collect();
        let expected: Vec<Problem> = (numbers.iter())
            .map(|number| (2, Ok(vec![number.clone().into_bytes()])))
            .collect();
        let text = format!("\n{}", numbers.join(separator));
        assert!(problems(&text, Arity::Each, 50_001) == expected);
    }
}

#[test]
fn cutting_a_long_line_splits_no_digit_groups() {
    let text = "1 234 000 ".repeat(15_000);
    for step in 1 << 17..(1 << 17) + 10 {
        let found = problems(&text, Arity::Each, step);
        assert_eq!(found.len(), 15_000);
        assert!(found.iter().all(|it| it.1 == Err(Fault::AmbiguousSpaces)));
    }
}

#[test]
fn an_endless_array_gives_its_problems_as_it_comes() {
    for (arity, item) in [
        (Arity::Each, "12,"),
        (Arity::Each, "12,\n"),
        (Arity::Exactly(2), "[1, 2], "),
    ] {
        let mut chunker = Chunker::new(arity, Dialect::default());
        chunker.push(b"[").unwrap();
        for _ in 0..3 {
            let chunk = chunker.push(item.repeat(5000).as_bytes()).unwrap().unwrap();
            let mut cursor = Cursor::new(&chunk, arity);
            let entries = std::iter::from_fn(|| cursor.next(&chunk, &mut Vec::new()));
            assert!(entries.filter(|it| !it.is_flawed()).count() >= 4999);
        }
    }
}

#[test]
fn a_stray_quote_costs_only_its_own_line() {
    let text = format!("1\n\"2\n{}\"4\"\n", "3\n".repeat(40_000));
    let found = problems(&text, Arity::WholeLine, 1000);
    assert!(found.iter().map(|it| it.0).eq(1..=40_003));
}

#[test]
fn a_typed_quote_holds_nothing_up() {
    let dialect = Dialect {
        is_typed: true,
        ..Dialect::default()
    };
    let chunk = Chunker::new(Arity::Each, dialect).push(b"\"1\n2\n");
    assert_eq!(chunk.unwrap().unwrap().text, b"\"1\n2\n");
}
