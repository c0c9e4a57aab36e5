//! Numbers and lists as other programs print them, and as people paste them.
//!
//! The files in `tests/pasted` are the unedited output of bc 1.07.1, gp 2.17.3, OpenSSL 3.0.19,
//! Python 3.11's `json`, NumPy 2.4.6 and pandas 3.1.2. A comment says what wrote each.

use std::fs;
use std::path::Path;

use num_bigint::BigUint;

use crate::support::{Finished, feed, kuttaka};

fn among_files(arguments: &str) -> Finished {
    let directory = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/pasted");
    feed(kuttaka(arguments).current_dir(directory), "")
}

fn piped(arguments: &str, input: impl AsRef<[u8]>) -> Finished {
    feed(&mut kuttaka(arguments), input)
}

/// What `eval` makes of `text` as an argument, and as `@FILE`.
fn as_one_number(text: &str) -> [Finished; 2] {
    let directory = tempfile::tempdir().unwrap();
    fs::write(directory.path().join("n"), text).unwrap();
    [text, "@n"].map(|it| feed(kuttaka("eval --").arg(it).current_dir(&directory), ""))
}

#[test]
fn the_rows_that_other_tools_print_are_a_problem_each() {
    for file in [
        "json-line.json",     // json.dump(rows, file)
        "json-indented.json", // json.dump(rows, file, indent=2)
        "pandas-values.json", // frame.to_json(file, orient="values")
        "numpy-savetxt.txt",  // numpy.savetxt(file, rows)
        "numpy-print.txt",    // print(numpy.array(rows))
        "gp-matrix.txt",      // print([574, 252; 162, 60])
        "gp-display.txt",     // [574, 252; 162, 60]
    ] {
        let read = |command| among_files(&format!("{command} --input {file}")).answers();
        assert_eq!(read("gcd"), "14\n6\n", "{file}");
        assert_eq!(read("gcd --join"), "2\n", "{file}");
        assert_eq!(read("batchgcd"), "14\n252\n54\n12\n", "{file}");
    }
    for file in [
        "gp-vector.txt",     // print([574, 252, 42])
        "numpy-wrapped.txt", // print(numpy.arange(1, 41) * 14)
    ] {
        assert_eq!(
            among_files(&format!("gcd --input {file}")).answers(),
            "14\n"
        );
    }
}

#[test]
fn what_bc_wraps_is_one_number() {
    let mersenne = |p: u32| format!("{}: probable prime\n", (BigUint::from(1u8) << p) - 1u8);
    // echo '2^521 - 1' | bc, and the same with '2^607 - 1' after it
    assert_eq!(among_files("isprime @bc-one.txt").answers(), mersenne(521));
    let both = mersenne(521) + &mersenne(607);
    assert_eq!(among_files("isprime --input bc-two.txt").answers(), both);
    among_files("isprime @bc-two.txt").expect(2, "", "more than one number");
}

#[test]
fn what_openssl_prints_is_hexadecimal() {
    let printed = include_str!("../pasted/openssl-modulus.txt");
    let digits = printed.trim().strip_prefix("Modulus=").unwrap();
    let modulus = format!("{}\n", BigUint::parse_bytes(digits.as_bytes(), 16).unwrap());
    for source in [
        "@openssl-modulus.txt", // openssl rsa -pubin -noout -modulus
        "--input openssl-modulus.txt",
        "@openssl-text.txt", // openssl rsa -pubin -noout -text
        "@openssl-text.txt --input-base 16",
    ] {
        assert_eq!(among_files(&format!("eval {source}")).answers(), modulus);
    }
}

#[test]
fn files_that_would_be_misread_are_refused_with_the_way_out() {
    let command = "openssl rsa -pubin -in FILE -noout -modulus";
    // openssl rsa -pubout
    among_files("factor @openssl-key.pem").expect(2, "", command);
    among_files("factor --input openssl-key.pem").expect(2, "", command);
    among_files("factor gp-vector.txt").expect(2, "", "--input FILE");
    // numpy.savetxt(file, [2**53 - 1, 2**53 + 1])
    among_files("eval --input numpy-rounded.txt").expect(2, "9007199254740991\nerror\n", "lost");
    // json.dump([{"a": 574, "b": 252}], file, indent=2)
    among_files("factor --input json-objects.json").expect(2, "error\nerror\n", "JSON object");
    for (file, stdout) in [
        ("pandas-twice.csv", ""), // to_csv, read_csv, to_csv(index=False)
        ("pandas-unlabelled.csv", "error\nerror\n"), // to_csv(index_label=False)
        ("pandas-print.txt", "error\nerror\n"), // print(frame)
    ] {
        for command in ["gcd", "factor"] {
            among_files(&format!("{command} --input {file}")).expect(2, stdout, "--columns");
        }
        let mark = if file.ends_with("csv") {
            "comma"
        } else {
            "space"
        };
        among_files(&format!(
            "gcd --columns 2,3 --delimiter {mark} --input {file}"
        ))
        .expect(0, "14\n6\n", "");
    }
}

#[test]
fn one_number_is_read_alike_from_an_argument_and_a_file() {
    let (ten, twenty) = ("1234567891", "12345678912345678912");
    for (text, value) in [
        ("n = 8051", "8051"),
        ("N: 8051 # 83 * 97", "8051"),
        ("// key\np := 2^5 - 1; // 5 bits\n", "31"),
        ("%1 = -7", "-7"),
        ("n =\n  8051\n", "8051"),
        ("12\\\n34", "1234"),
        ("15226 05027 922", "1522605027922"),
        ("1 000 003", "1000003"),
        ("0xC263 6B00", "3261295360"),
        (
            &format!("{ten} {ten}\n{ten} 12\n"),
            &format!("{ten}{ten}{ten}12"),
        ),
        (
            &format!("{twenty}\n{twenty}\n7\n"),
            &format!("{twenty}{twenty}7"),
        ),
        ("00:c2:\n   63:6b", "12739435"),
        ("Modulus:\n  10:00\n", "4096"),
        ("Modulus=1E5", "485"),
        ("Modulus: 100", "100"),
        ("1.000003E+06", "1000003"),
        ("-1.200000000000000000e+01", "-12"),
        ("0.000000000000000000e+00", "0"),
    ] {
        for found in as_one_number(text) {
            assert_eq!(found.answers(), format!("{value}\n"), "{text:?}");
        }
    }
    for (text, cause) in [
        ("1000003\n1000033\n", "more than one number"),
        (&format!("{twenty}\n{twenty}\n"), "more than one number"),
        ("p = 3\nq = 5\n", "more than one number"),
        ("Modulus:\n  00:c2:\n", "cut short"),
        ("Modulus:\n  00:c2:\n  6?:6b\n", "more than one number"),
        ("Modulus=1000003", "could be decimal"),
        ("13 # + 1", "unexpected character"),
        ("12:30", "a time"),
        ("[12, 18]", "a list"),
        ("n = 100 // 7", "expected a number"),
        ("1.00E+06", "digits are lost"),
        ("1.25e+01", "not an integer"),
        ("C2636B", "--input-base 16"),
    ] {
        for found in as_one_number(text) {
            found.expect(2, "", cause);
        }
    }
}

#[test]
fn an_argument_may_spread_an_expression_over_lines() {
    for text in ["5\n!", "127\n\u{2212}7", "100 +\n20"] {
        assert_eq!(feed(kuttaka("eval").arg(text), "").answers(), "120\n");
    }
}

#[test]
fn lines_are_read_as_they_were_pasted() {
    for (command, input, answers) in [
        ("eval", "n=7\nN: 8;\np := 2 + 7; // 9\n// 5\n", "7 8 9"),
        ("eval", "  12\\\r\n  34\\ \r\n\r\n  56\r\n7\r\n", "123456 7"),
        ("eval", "# in C:\\2024\\\n7\n", "7"),
        ("eval", "[gcd(4, 6), (1 + 2) * 3]\n", "2 9"),
        ("batchgcd", "5# + 5\n7 # 8\nn = 3#;", "7 7 1"),
        ("phi", "2^5 - 1\n[9, 10]\n", "30 6 4"),
        ("gcd", "(12, 18)\n{4, 6};\nv = [9, 6] # v\n", "6 2 3"),
        ("gcd", "[(12, 18), (4, 6)]\n(9, 6), (5, 10)\n", "6 2 3 5"),
        ("gcd", "[120,180,240]\n[\"12\", \"18\",]\n[]\n", "60 6"),
        ("gcd", "[\n 12, # a\n 18 // b\n]", "6"),
        ("gcd", "(1 + 2)*4, 18\n", "6"),
        ("phi --columns 2", "[[1, 9], [2, 10]]", "6 4"),
        ("batchgcd", "2^4 - 1, 5 * 7\npowmod(2, 5, 29)\n", "15 5 3"),
        (
            "gcd --input-base 16",
            "x,y\nff,-F\n1e2,0x2\n10 18\n",
            "15 2 8",
        ),
        ("eval --input-base 36", "z\n10\n", "35 36"),
        ("lcm --join", "4, 6\n[10]\n", "60"),
        ("crt --join", "2\n3\n3 5\n", "8 15"),
        ("gcd", "(12,180)\n[4, 6]~\n", "12 2"),
        ("gcd --join", "p = 12, q = 18\nRSA-2\u{a0}=\u{a0}15\n", "3"),
        ("gcd", "0012 0018 0030\n", "6"),
        ("gcd", "```json\n[4, 6]\n```\n", "2"),
        // These are titles.
        (
            "gcd",
            "n=3\n[Data]\nYear: 2024,,\nMy numbers\n12 18 30\n",
            "6",
        ),
        ("gcd", "Results, final\n12,18,30\n", "6"),
        ("gcd", "[Data]\n1,18\n", "1"),
        ("eval", "Author: Bea\nhttp://example.org/n\n7\n", "7"),
        ("gcd", "a1,a2\n12,18\n", "6"),
    ] {
        let found = piped(&format!("{command} --quiet"), input).answers();
        assert_eq!(found.trim().replace('\n', " "), answers, "{input:?}");
    }
}

#[test]
fn a_line_in_doubt_is_refused_and_the_next_is_answered() {
    for (line, cause) in [
        ("15226 05027 92253", "group digits"),
        ("05226 15027", "group digits"),
        ("C5A3F1L", ""),
        ("15226 15027 022", "group digits"),
        ("n = 12 345 678", "group digits"),
        ("n = 2^61 -1", "two numbers"),
        ("n = 100 // 7", "expected a number"),
        ("8051 = 83 * 97", ""),
        ("- 12", "bullet"),
        ("[1,000,003]", "commas"),
        ("(1,234)", ""),
        ("[12", "not closed"),
        ("[12)", "not closed"),
        ("c2:63:6b:", "@FILE"),
        ("AF", "--input-base 16"),
        ("deadbeef", "--input-base 16"),
    ] {
        let found = piped("factor", format!("{line}\n6\n"));
        found.expect(2, "error\n6: 2 3\n", cause);
    }
    piped("factor", "6\n12\\\n").expect(2, "6: 2 3\nerror\n", "cut short");
    piped("factor", "[6, 1").expect(2, "6: 2 3\nerror\n", "not closed");
    piped("gcd", "[12,,18]\n4 6\n").expect(2, "error\n2\n", "lacks an item");
    piped("gcd", "2^61 - 1 7\n4 6\n").expect(2, "error\n2\n", "stands alone");
    piped("gcd", "4 6\n15226 05027 92253\n").expect(2, "2\nerror\n", "group digits");
    piped("gcd", "a,b\n4,6\n1,12,18\n9,6\n").expect(2, "2\nerror\n3\n", "wider than");
    piped("eval --input-base 8", "19\n2^3\n17\n").expect(2, "error\nerror\n15\n", "base 8");
    piped("factor 2^61 - 1", "").expect(2, "", "in quotes");
    piped("inv", "m = 7, a = 3\n3 7\n").expect(2, "error\n5\n", "in their order");
    piped("factor --columns 2", "k,ABCDEF\nk,6").expect(2, "error\n6: 2 3\n", "--input-base");
    piped("inv m=7 a=3", "").expect(2, "", "in their order");
}

#[test]
fn lines_keep_their_numbers_after_wrapping_and_lists() {
    for end in ["\n", "\r\n", "\r"] {
        let input = "1\\\n2 4\n[\n[4,\n6], [1, 1],\n[1, 1/0]]\n1/0 1\n".replace('\n', end);
        let found = piped("gcd", input);
        found.expect(2, "4\n2\n1\nerror\nerror\n", "line 6: division");
        assert!(found.stderr.contains("line 7: division"), "{found:?}");
    }
}

#[test]
fn a_list_past_the_limit_of_a_row_costs_only_itself() {
    let list = |items: usize| format!("[{}6]\n", "6,".repeat(items - 1));
    let input = list(1 << 20) + &list((1 << 20) + 1) + &list((1 << 20) + 9) + "[4, 6]";
    piped("gcd", input).expect(2, "6\nerror\nerror\n2\n", "--join");
}

#[test]
fn a_joined_problem_is_answered_whole_or_not_at_all() {
    let multiples: String = (1..10_000).map(|n| format!("{}\n", 6 * n)).collect();
    assert_eq!(
        piped("gcd --join", format!("4\n{multiples}")).answers(),
        "2\n"
    );
    piped("gcd --join", "4\n6\n1/0\n").expect(2, "", "line 3: division by zero");
    piped("gcd --join", "").expect(2, "", "found 0");
    piped("gcd --join 4 6", "").expect(2, "", "not both");
    piped("crt --join", "2 3\n1 0\n").expect(2, "", "line 2");
    piped("crt --join", "2 3 2\n3 5 7\n").expect(2, "", "splits a pair");
    piped("crt --join", "1 4\n2 6\n").expect(1, "none\n", "");
    let found = piped("crt", "2 3\n3 5\n");
    found.expect(0, "2 3\n3 5\n", "--join");
    assert_eq!(found.stderr.lines().count(), 1);
}
