//! `primes` and its neighbours.

use kuttaka::{Integer, expr, primes_between};
use serde_json::{Value, json};

use crate::support::{feed, kuttaka, run, shell};

#[test]
fn every_format_is_right_where_the_numbers_grow_a_digit() {
    let ranges = [
        ("0", "3e6"),
        ("9973", "10007"),
        ("1e9-3e4", "1e9+3e4"),
        ("2^32-2e5", "2^32+2e5"),
        ("1e19-3e4", "1e19+3e4"),
        ("2^64-2e5", "2^64+2e4"),
    ];
    for (low, high) in ranges {
        let [first, last] = [low, high].map(|bound| expr::evaluate(bound).unwrap());
        let words = primes_between(&first, &last).map(|prime| u128::try_from(prime).unwrap());
        let expected: Vec<_> = words.collect();
        let each = |format: fn(&u128) -> String| expected.iter().map(format);
        let listed = |options| run(&format!("primes {low} {high} {options}")).answers();

        assert!(listed("--threads 1") == each(|p| format!("{p}\n")).collect::<String>());
        assert!(listed("--hex --threads 3") == each(|p| format!("{p:#x}\n")).collect::<String>());
        let result: Vec<_> = each(u128::to_string).collect();
        let found: Value = serde_json::from_str(&listed("--json")).unwrap();
        assert!(
            found == json!({"result": result, "complete": true}),
            "{low}"
        );
    }
}

#[test]
fn threads_change_nothing_in_a_long_list() {
    let [alone, together] = [1, 4].map(|it| run(&format!("primes 1e8 --threads {it}")).answers());
    assert_eq!(alone.lines().count(), 5_761_455);
    assert!(alone == together);
}

#[test]
fn an_endless_list_starts_at_once_and_ends_with_its_pipe() {
    let found = feed(&mut shell("kuttaka primes 1e19 1e100 | head -n 1"), "");
    assert_eq!(found.answers(), "10000000000000000051\n");
}

#[test]
fn a_stopped_list_is_the_start_of_the_whole() {
    let found = run("primes 2^1000 2^1001 --json --timeout 0.3");
    let list: Value = serde_json::from_str(&found.stdout).unwrap();
    assert_eq!(found.status, 3);
    let mut prime = Integer::ONE << 1000u32;
    for entry in list["result"].as_array().into_iter().flatten() {
        prime = kuttaka::next_prime(&prime);
        assert_eq!(*entry, prime.to_string());
    }
    assert_ne!(list["complete"], true);
}

#[test]
fn neighbours_are_found_for_each_line_of_a_file() {
    let input = "10\n2\n2^64\nx\n-5\n";
    let above = "11\n3\n18446744073709551629\nerror\n2\n";
    feed(&mut kuttaka("nextprime"), input).expect(2, above, "line 4");
    let below = "7\nnone\n18446744073709551557\nerror\nnone\n";
    feed(&mut kuttaka("prevprime"), input).expect(2, below, "no prime below -5");
}

#[test]
fn a_search_obeys_its_timeout() {
    for command in ["nextprime", "prevprime"] {
        run(&format!("{command} 10^30000 --timeout 0.1")).expect(3, "", "timed out");
    }
}
