//! `count` and `nth` on files, and when they are stopped.

use crate::support::{feed, kuttaka, run};

#[test]
fn a_file_may_mix_bounds_and_ranges() {
    let found = feed(&mut kuttaka("count"), "100\n90 110\n1e30\n1e10\n7 2\n");
    found.expect(2, "25\n5\nerror\n455052511\n0\n", "line 3");
    let sieved = feed(&mut kuttaka("count --sieve"), "100\n90 110\n");
    assert_eq!(sieved.answers(), "25\n5\n");
}

#[test]
fn a_bad_index_costs_no_other_line_its_answer() {
    let found = feed(&mut kuttaka("nth"), "1\n0\n1e6\n");
    found.expect(2, "2\nerror\n15485863\n", "at least 1");
}

#[test]
fn a_timeout_says_what_was_being_counted() {
    for (arguments, left) in [
        ("count 1e19", "primes from 0 to 10000000000000000000"),
        ("count 5 1e14 --sieve", "primes from 5 to 100000000000000"),
        ("nth 1e17", "prime number 100000000000000000"),
    ] {
        run(&format!("{arguments} --timeout 0.3")).expect(3, "", left);
    }
}
