//! Hopeless problems, under a cap of 1 GB on memory.

use crate::support::{Finished, feed, shell};

fn capped(line: &str) -> Finished {
    feed(&mut shell(&format!("ulimit -v 1000000; {line}")), "")
}

#[test]
fn what_is_past_a_limit_is_refused_before_it_is_allocated() {
    for (line, cause) in [
        ("kuttaka eval 9^9^9^9", "too large"),
        ("kuttaka eval '3^(10^9) * 3^(2*10^9) % 7'", "too large"),
        ("kuttaka binomial 1e12 5e11", "too large"),
        ("kuttaka sigma 6 --power 1e12", "too large"),
        ("kuttaka count 1e30", "at most"),
        ("kuttaka divisors 200!", "at most"),
        ("kuttaka sqrtmod 1 300! --all", "at most"),
        ("kuttaka explain sieve 1e12", "budget"),
        ("kuttaka gcd --input /dev/zero", "not text"),
        ("yes [ | kuttaka verify -", "not a certificate"),
        ("(echo [[; yes 9) | kuttaka verify -", "300000 digits"),
        ("kuttaka eval $(yes '(' | head -5000 | tr -d '\n')1", "nest"),
        ("kuttaka eval 1 --seed 'count(1e19)'", "--seed"),
    ] {
        capped(line).expect(2, "", cause);
    }
}

#[test]
fn astronomical_lists_stream() {
    capped("kuttaka divisors 60! | head -3").expect(0, "1\n2\n3\n", "");
    let roots = "0\n1267650600228229401496703205376\n";
    capped("kuttaka sqrtmod 0 2^200 --all | head -2").expect(0, roots, "");
}

#[test]
fn running_out_of_memory_is_an_error_that_keeps_earlier_answers() {
    let found = capped("kuttaka isprime 7 2^2^34 --max-bits 2^35");
    found.expect(2, "7: prime\n", "out of memory");
}

#[test]
fn no_command_holds_out_against_its_timeout() {
    for arguments in [
        "digits 3^3e8",
        "gcd 3^3e7 5^2e7+2",
        "geosum 3 10^1e6 10^1e5+1",
        "pow 3 7^1e6 5^1e6+2",
        "dlog 2 3 2^1277-1",
        "sqrtmod 2 2^1277-1",
        "order 3 2^1277-1",
        "phi 2^1277-1",
        "binomial 1e9 5e8",
        "nth 1e17",
        "compare isprime 2^521-1 --budget 1e10",
    ] {
        capped(&format!("kuttaka {arguments} --timeout 0.05")).expect(3, "", "timed out");
    }
}
