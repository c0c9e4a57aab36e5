//! Runs every row of every `.tsv` file in `tests/cases`, on every CPU tier.
//!
//! To add cases, add rows or a `.tsv` file. After a header, a row has these fields:
//!
//! 1. The arguments, split at spaces.
//! 2. Standard output, with ` | ` between lines. Or `NONE` (status 1) or `ERROR` (status 2),
//!    perhaps followed by `: ` and words that standard error must hold.
//! 3. Optionally, what the row shows.

use std::path::Path;
use std::{env, fs};

use crate::support::{Finished, feed, kuttaka, run};

const TIERS: [&str; 4] = ["portable", "adx", "avx2", "avx512"];

fn meets(found: &Finished, expected: &str) -> bool {
    let (status, stdout, note) = match expected.split_once(": ").unwrap_or((expected, "")) {
        ("NONE", note) => (1, "none\n".to_owned(), note),
        ("ERROR", note) => (2, String::new(), note),
        ("", _) => (0, String::new(), ""),
        _ => (0, expected.replace(" | ", "\n") + "\n", ""),
    };
    (found.status, &found.stdout) == (status, &stdout)
        && found.stderr.contains(note)
        && found.stderr.is_empty() == (status == 0)
}

fn check_rows(tier: &str) {
    let on_tier = |arguments: &str| feed(kuttaka(arguments).env("KUTTAKA_CPU", tier), "");
    let active = on_tier("cpu").answers();
    if active.trim() != tier {
        let rank = |name: &str| TIERS.iter().position(|&it| it == name).unwrap();
        assert!(rank(active.trim()) < rank(tier), "the cap was ignored");
        return eprintln!("skipped: this CPU lacks {tier}");
    }
    let (mut rows, mut failures) = (0, Vec::new());
    for file in fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/cases")).unwrap() {
        let path = file.unwrap().path();
        if path.extension().is_none_or(|it| it != "tsv") {
            continue;
        }
        // An emulator takes minutes over these, since it computes vectors of doubles in software.
        if path.ends_with("factoring.tsv") && env::var_os("KUTTAKA_TEST_RUNNER").is_some() {
            continue;
        }
        for row in fs::read_to_string(&path).unwrap().lines().skip(1) {
            let [arguments, expected, ..] = row.split('\t').collect::<Vec<_>>()[..] else {
                panic!("{}: no tab in {row:?}", path.display());
            };
            let found = on_tier(arguments);
            if !meets(&found, expected) {
                failures.push(format!("{arguments}: expected {expected}, got {found:?}"));
            }
            rows += 1;
        }
    }
    assert!(rows > 0);
    assert!(failures.is_empty(), "{}", failures.join("\n"));
}

#[test]
fn rows_pass_on_portable() {
    check_rows("portable");
}

#[test]
fn rows_pass_on_adx() {
    check_rows("adx");
}

#[test]
fn rows_pass_on_avx2() {
    check_rows("avx2");
}

#[test]
fn rows_pass_on_avx512() {
    check_rows("avx512");
}

#[test]
fn an_unknown_tier_is_refused() {
    feed(kuttaka("gcd 4 6").env("KUTTAKA_CPU", "sse"), "").expect(2, "", "not a CPU tier");
    assert!(TIERS.contains(&run("cpu").answers().trim()));
}
