//! Testing and proving primes.

use std::ffi::OsString;
use std::io::{self, Read};

use kuttaka::{Certificate, Integer, ParseCertificateError, Primality, batch};

use super::{Action, Arity, Command, Cost, Example, Outcome, low_word};
use crate::answer::Answer;
use crate::failure::{Failure, Status};
use crate::input::source::{self, TextReader};
use crate::solver::{Problem, Solver};
use crate::stream::{Group, Grouping};
use crate::{excerpt, options};

/// A file whose start is no certificate is refused without reading the rest.
const START_BYTES: u64 = 1 << 16;

/// Room for the certificate of a prime of 50,000 digits.
const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;

pub static COMMANDS: &[&Command] = &[&ISPRIME, &PROVE, &VERIFY];

static ISPRIME: Command = Command {
    name: "isprime",
    operands: "N...",
    arity: Arity::Each,
    about: "Whether each N is prime",
    example: Example {
        arguments: "561 2^61-1",
        output: "561: composite\n2305843009213693951: prime",
    },
    options: &[prove_option],
    cost: Cost::InstantOnWords,
    action: Action::Grouped(
        isprime,
        Grouping {
            max_bits: 64,
            solve: word_primalities,
        },
    ),
};

static PROVE: Command = Command {
    name: "prove",
    operands: "N",
    arity: Arity::Exactly(1),
    about: "A certificate that N is prime, in PARI's ECPP format",
    example: Example {
        arguments: "2^89-1 | kuttaka verify -",
        output: "618970019642690137449562111: prime",
    },
    options: &[],
    cost: Cost::InstantOnWords,
    action: Action::Answer(prove),
};

static VERIFY: Command = Command {
    name: "verify",
    operands: "FILE",
    arity: Arity::Exactly(1),
    about: "Check the certificate in FILE, or with - on standard input",
    example: Example {
        arguments: "$(kuttaka prove 2^89-1 > m89.cert; echo m89.cert)",
        output: "618970019642690137449562111: prime",
    },
    options: &[],
    cost: Cost::Unbounded,
    action: Action::Report(verify),
};

pub fn prove_option() -> clap::Arg {
    options::flag("prove", "Prove the primes above 2^64 too")
}

fn isprime(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    let primality = if n.bit_length() <= 64 {
        Ok(kuttaka::primality(n))
    } else if problem.options().get("prove") == Some(&true) {
        kuttaka::proven_primality_with(n, problem.control())
    } else {
        kuttaka::primality_with(n, problem.control())
    };
    let primality = primality.map_err(|_| still_to_be("tested", n, problem))?;
    answer.verdict(n, describe(primality));
    Ok(())
}

fn prove(problem: &Problem, answer: &mut Answer) -> Outcome {
    let n = &problem.operands[0];
    let certificate = kuttaka::prove_with(n, problem.control())
        .map_err(|_| still_to_be("proved", n, problem))?
        .ok_or_else(|| {
            Failure::new(
                Status::NoSolution,
                format!("{} is not prime", n.abbreviated()),
            )
        })?;
    if answer.is_json() {
        answer
            .begin_result_about(n)
            .text(&format!("\"{certificate}\""));
    } else if problem.options().hex {
        answer.text(&format!("{certificate:x}"));
    } else {
        answer.text(&certificate.to_string());
    }
    answer.end();
    Ok(())
}

fn verify(solver: &Solver, operands: &[OsString], answer: &mut Answer) -> Outcome {
    let (path, problem) = (operands[0].as_os_str(), solver.problem(&[]));
    let certificate = if path == "-" {
        read_certificate(io::stdin())
    } else {
        (source::open(path.as_ref()).and_then(read_certificate))
            .map_err(|failure| failure.concerning(excerpt::printable(path.as_encoded_bytes())))
    }?;
    let (n, max_bits) = (certificate.number(), problem.options().max_bits());
    if n.bit_length() > max_bits {
        let cause = format!("the number is too large: the limit is {max_bits} bits");
        return Err(Failure::invalid(cause));
    }
    (certificate.verify_with(problem.control()))
        .map_err(|_| still_to_be("verified", n, &problem))?
        .map_err(|flaw| Failure::new(Status::NoSolution, flaw))?;
    answer.verdict(n, describe(Primality::Prime));
    Ok(())
}

fn read_certificate(source: impl Read) -> Result<Certificate, Failure> {
    let refuse = |error: ParseCertificateError| {
        // After one whole step it is plainly a certificate, though a damaged one.
        if error.is_cut_short() && error.step() > Some(1) {
            Failure::new(Status::NoSolution, error)
        } else {
            Failure::invalid(error).concerning("not a certificate")
        }
    };
    let mut reader = TextReader::new(source);
    // What has been read is parsed at growing lengths, so that a fault ends an endless file early.
    let mut length = START_BYTES;
    while reader.read_past(length)? {
        if length >= MAX_CERTIFICATE_BYTES {
            return Err(Failure::invalid("the file is too long: the limit is 1 GiB"));
        }
        // The last character may have been cut in two.
        let start = String::from_utf8_lossy(&reader.text);
        if let Err(error) =
            (start.trim_end_matches(char::REPLACEMENT_CHARACTER)).parse::<Certificate>()
            && !error.is_cut_short()
        {
            return Err(refuse(error));
        }
        length = (8 * length).min(MAX_CERTIFICATE_BYTES);
    }
    String::from_utf8_lossy(&reader.text)
        .parse()
        .map_err(refuse)
}

fn still_to_be(done: &str, n: &Integer, problem: &Problem) -> Failure {
    problem.stopped(format!("still to be {done}: {}", n.abbreviated()))
}

fn word_primalities(group: Group) {
    let words: Vec<_> = group
        .problems()
        .map(|operands| low_word(&operands[0]))
        .collect();
    let is_prime = batch::is_prime_u64(&words);
    group.answer_each(|index, problem, answer| {
        let n = &problem.operands[0];
        let primality = match is_prime[index] {
            _ if n.is_negative() || words[index] < 2 => Primality::NotPrime,
            true => Primality::Prime,
            false => Primality::Composite,
        };
        answer.verdict(n, describe(primality));
        Ok(())
    });
}

fn describe(primality: Primality) -> &'static str {
    match primality {
        Primality::Prime => "prime",
        Primality::ProbablePrime => "probable prime",
        Primality::Composite => "composite",
        Primality::NotPrime => "not prime",
    }
}
