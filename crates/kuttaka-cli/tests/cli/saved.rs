//! Files in the forms that Excel, LibreOffice, Notepad and PowerShell save.

use std::fs;

use crate::support::{Finished, feed, kuttaka, run};

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    let marked = format!("\u{feff}{text}");
    marked.encode_utf16().flat_map(bytes).collect()
}

fn utf16le(text: &str) -> Vec<u8> {
    utf16(text, u16::to_le_bytes)
}

/// Runs the command in a folder in which the file `f` has these contents.
fn on_file(arguments: &str, contents: &[u8]) -> Finished {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("f"), contents).unwrap();
    feed(kuttaka(arguments).current_dir(&directory), "")
}

/// The rows (1234567, 127) and (-35, 49), each under some header.
fn saved_tables() -> Vec<(&'static str, Vec<u8>)> {
    vec![
        (
            "Excel, CSV UTF-8",
            "\u{feff}Pairs for 2024,\r\n,\r\na,b\r\n\"1,234,567\",127\r\n-35,49\r\n,\r\n".into(),
        ),
        (
            "Excel, CSV in German",
            b"Gr\xf6\xdfen;\r\na;b\r\n1.234.567,00;127,00\r\n-35,00;49,00\r\n".into(),
        ),
        (
            "Excel, CSV in French",
            b"Donn\xe9es;\r\na;b\r\n1\xa0234\xa0567;127\r\n-35;49\r\n".into(),
        ),
        (
            "Excel, CSV in Swiss German",
            b"a;b\r\n1\x92234\x92567.00;127.00\r\n-35.00;49.00\r\n".into(),
        ),
        (
            "Excel, CSV in Japanese",
            b"\x95\x5c 1,\r\na,b\r\n1234567,127\r\n-35,49\r\n".into(),
        ),
        (
            "Excel, with a line break in a cell",
            "\"Pairs\n2024\",\r\na,b\r\n1234567,127\r\n-35,49\r\n".into(),
        ),
        (
            "Excel, Unicode Text",
            utf16le("a\tb\r\n\"1,234,567\"\t127\r\n\t\r\n-35\t49\r\n"),
        ),
        ("Excel, Macintosh CSV", "a,b\r1234567,127\r-35,49".into()),
        (
            "an export for Excel",
            "sep=|\r\na|b\r\n=\"1234567\"|127\r\n-35|49\r\n".into(),
        ),
        (
            "LibreOffice, in French",
            "\"a\",\"b\"\n\"1\u{202f}234\u{202f}567,00\",\"127,00\"\n\u{2212}35,49\n".into(),
        ),
        (
            "Notepad, UTF-16 BE",
            utf16("a b\r\n1234567 127\r\n-35 49", u16::to_be_bytes),
        ),
        (
            "PowerShell, Export-Csv",
            "#TYPE System.Management.Automation.PSCustomObject\r\n\"a\",\"b\"\r\n\
             \"1234567\",\"127\"\r\n\"\",\"\"\r\n\"-35\",\"49\"\r\n"
                .into(),
        ),
        (
            "PowerShell, a table redirected",
            utf16le("\r\n      a   b\r\n      -   -\r\n1234567 127\r\n    -35  49\r\n\r\n\r\n"),
        ),
    ]
}

#[test]
fn a_saved_table_gives_the_answers_of_a_clean_one() {
    for (command, clean) in [
        ("gcd", "1234567 127\n-35 49\n"),
        ("factor", "1234567 127 -35 49"),
        ("xgcd --columns b,a", "127 1234567\n49 -35\n"),
        ("isprime --columns 2", "127 49"),
        ("batchgcd --columns B", "127 49"),
        ("eval --columns a", "1234567\n-35"),
    ] {
        let name = command.split(' ').next().unwrap();
        let expected = feed(&mut kuttaka(name), clean).answers();
        for (program, contents) in saved_tables() {
            let found = on_file(&format!("{command} --input f"), &contents);
            assert!(
                (found.status, &found.stdout) == (0, &expected)
                    && found.stderr.contains("skipped as a title or header"),
                "{command} on {program}: {found:?}"
            );
        }
    }
}

#[test]
fn a_column_is_found_by_name_in_a_legacy_code_page() {
    for (name, header) in [
        ("größe", &b"Gr\xf6\xdfe"[..]),
        ("Число", b"\xd7\xe8\xf1\xeb\xee"),
        ("表", b"\x95\x5c"),
    ] {
        let file = [b"x;", header, b"\r\n\xe9;6\r\n"].concat();
        on_file(&format!("phi --input f --columns {name}"), &file).expect(0, "2\n", "line 1");
    }
}

#[test]
fn a_number_or_a_certificate_may_have_any_encoding_and_line_end() {
    let certificate = run("prove 2^89-1").answers();
    let wrapped = format!("{}\\\n{}", &certificate[..9], &certificate[9..]).replace(',', ",\n");
    for (command, text, answer) in [
        ("eval @f", "# é\n12\\\n34\n", "1234\n"),
        ("verify f", &wrapped, "618970019642690137449562111: prime\n"),
    ] {
        for end in ["\n", "\r\n", "\r"] {
            let text = text.replace('\n', end);
            for contents in [
                format!("\u{feff}{text}").into(),
                text.chars().map(|latin_1| latin_1 as u8).collect(),
                utf16le(&text),
                utf16(&text, u16::to_be_bytes),
            ] {
                assert_eq!(on_file(command, &contents).answers(), answer);
            }
        }
    }
}

#[test]
fn what_is_not_text_is_named() {
    for (contents, cause) in [
        (&b"PK\x03\x04\x14\0\n12\n"[..], "save the sheet as CSV"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1", "save the sheet as CSV"),
        (b"\x1f\x8b\x08\0", "compressed"),
        (b"\xff\xfe\0\x006\0\0\0", "UTF-32"),
        (b"1\x002\0\n\0", "without a byte-order mark"),
        (b"\x001\x002\0\n", "without a byte-order mark"),
    ] {
        on_file("factor --input f", contents).expect(2, "", cause);
        on_file("factor @f", contents).expect(2, "", cause);
    }
    // The file is cut in the middle of the digit after the 1.
    on_file("factor --input f", b"\xff\xfe6\0\n\x001\x002").expect(2, "6: 2 3\nerror\n", "line 2");
}
