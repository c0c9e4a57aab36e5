//! Whole commands that take seconds on two threads. They have no peers.

use std::fmt::Display;
use std::io;
use std::sync::OnceLock;

use kuttaka::{Integer, next_prime};
use kuttaka_testkit::Operands;

use super::factoring::semiprimes_of_digits;
use crate::operands::{Problems, with_digits};
use crate::peers::pari;
use crate::process::{self, Reader, Run, kuttaka_on};
use crate::race::Race;
use crate::table::Cell;

const MERSENNE_EXPONENT: u64 = 136_279_841;
const PROVE: &str = "prove 10^999+7";

/// What `PROVE` printed, so that it need not run again for `verify`.
static CERTIFICATE: OnceLock<String> = OnceLock::new();

pub const CELLS: &[Cell] = &[
    ("eval", "`eval 2^136279841-1`", || {
        command(&format!("eval 2^{MERSENNE_EXPONENT}-1"))
    }),
    ("digits", "`digits @FILE --base 2` of that number", || {
        let number = (Integer::ONE << MERSENNE_EXPONENT) - 1u8;
        reading("digits @/dev/stdin --base 2", [number])
    }),
    ("semiprime 80", "`factor` of an 80-digit semiprime", || {
        reading("factor", semiprimes_of_digits(1, 80))
    }),
    (
        "ecm 300",
        "`factor` of 300 digits with a prime of 25",
        || {
            let mut source = Operands::new(300);
            let [p, q] = [25, 275].map(|digits| next_prime(with_digits(&mut source, digits)));
            reading("factor", [p * q])
        },
    ),
    ("prove", "`prove 10^999+7`", || {
        race(Run::new(kuttaka_on(2, PROVE)), |printed| {
            let text = io::read_to_string(printed)?;
            Ok(vec![pari::certified_by(CERTIFICATE.get_or_init(|| text))])
        })
    }),
    ("verify", "`verify` of that certificate", || {
        let prove = || String::from_utf8(process::output(&mut kuttaka_on(2, PROVE))).expect("text");
        reading("verify -", [CERTIFICATE.get_or_init(prove)])
    }),
    ("gcd", "`gcd` of 1.6·10^7 bits", || {
        reading("gcd", lines(Problems::counted(1, [16_000_000; 2])))
    }),
    ("gcd file", "`gcd` of 10^7 lines", || {
        reading("gcd", lines(Problems::counted(10_000_000, [64; 2])))
    }),
    (
        "batchgcd",
        "`batchgcd` of 10^5 numbers of 2,048 bits",
        || {
            // Random numbers all share small factors, as keys do not. These share few.
            let mut numbers = Problems::counted(100_000, [2048]).0.into_flattened();
            let small = kuttaka::primes(..1000).map(Integer::from).product();
            for n in &mut numbers {
                while !kuttaka::gcd(&*n, &small).is_one() {
                    *n += 1u8;
                }
            }
            reading("batchgcd", numbers.iter().chain(&numbers[..10]))
        },
    ),
    ("crt", "`crt` of 10^5 moduli of 40 bits", || {
        let moduli = kuttaka::primes(1 << 39..).take(100_000);
        let system = moduli.enumerate().map(|(r, m)| format!("{r} {m} "));
        reading("crt", [system.collect::<String>()])
    }),
    ("inverses", "`inverses 10^8`", || command("inverses 10^8")),
    ("binomial", "`binomial 10^8 10^8/2`", || {
        command("binomial 10^8 10^8/2")
    }),
    ("count", "`count 10^17`", || command("count 10^17")),
    ("explain", "`explain sieve 10^7`", || {
        command("explain sieve 10^7 --budget 10^8")
    }),
];

fn lines(pairs: Problems<2>) -> impl Iterator<Item = String> {
    pairs.0.into_iter().map(|[a, b]| format!("{a} {b}"))
}

fn command(arguments: &str) -> Race<'static> {
    race(Run::new(kuttaka_on(2, arguments)), process::digest)
}

fn reading(arguments: &str, lines: impl IntoIterator<Item: Display>) -> Race<'static> {
    let run = Run::new(kuttaka_on(2, arguments)).reading(&process::input(lines));
    race(run, process::digest)
}

fn race(run: Run, read: Reader) -> Race<'static> {
    Race::new(1).running("kuttaka", vec![run], read).slow()
}
