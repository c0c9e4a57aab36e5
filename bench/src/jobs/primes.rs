//! Sieving, counting and proving, by the command from its start to its last line.

use std::io;
use std::process::Command;

use kuttaka::next_prime;
use kuttaka_testkit::Operands;

use crate::operands::with_digits;
use crate::peers::pari::{self, Object};
use crate::process::{self, Run, kuttaka_on};
use crate::race::Race;

/// The arguments of kuttaka, and a peer with the arguments that make it print the same.
pub struct Pair {
    ours: String,
    pub peer: &'static str,
    theirs: String,
}

impl Pair {
    /// Counts the primes among `10^length` numbers from `low`.
    pub fn sieve(low: u64, length: u32) -> Self {
        let high = low + 10u64.pow(length);
        Self {
            ours: format!("count {low} {high} --sieve"),
            peer: "primesieve",
            theirs: format!("{low} {high} --quiet"),
        }
    }

    /// Prints the primes to `10^exponent`.
    pub fn print(exponent: u32) -> Self {
        Self {
            ours: format!("primes 1e{exponent}"),
            peer: "primesieve",
            theirs: format!("1e{exponent} --print"),
        }
    }

    /// Counts the primes to `10^exponent`.
    pub fn count(exponent: u32) -> Self {
        Self {
            ours: format!("count 1e{exponent}"),
            peer: "primecount",
            theirs: format!("1e{exponent}"),
        }
    }

    pub fn kuttaka(&self, threads: usize) -> Command {
        kuttaka_on(threads, &self.ours)
    }

    pub fn peer_on_one_thread(&self) -> Command {
        let mut command = Command::new(self.peer);
        command.args(self.theirs.split(' ')).arg("--threads=1");
        command
    }

    pub fn race(&self) -> Race<'static> {
        let [ours, theirs] = [self.kuttaka(1), self.peer_on_one_thread()].map(Run::new);
        Race::new(1)
            .running("kuttaka", vec![ours], process::digest)
            .running(self.peer, vec![theirs], process::digest)
    }
}

/// The answer is the number proved. PARI checks kuttaka's certificates, outside the timing.
pub fn proofs(count: usize, digits: u64) -> Race<'static> {
    let mut source = Operands::new(digits);
    let primes = (0..count).map(|_| next_prime(with_digits(&mut source, digits)));
    let primes: Vec<_> = primes.collect();
    let runs = (primes.iter()).map(|p| Run::new(kuttaka_on(1, &format!("prove {p}"))));
    Race::new(count)
        .running("kuttaka", runs.collect(), |printed| {
            Ok(vec![pari::certified_by(&io::read_to_string(printed)?)])
        })
        .returning("PARI", primes.iter().map(Object::of).collect(), pari::prove)
        .slow()
}
