//! Checking the certificate in a file.

use std::io::{self, Read};

use kuttaka::table::{Operand, Row};
use kuttaka::{Certificate, ParseCertificateError, Primality};
use kuttaka_calculator::answer::Answer;
use kuttaka_calculator::command::{Command, Request};
use kuttaka_calculator::excerpt;
use kuttaka_calculator::failure::{Failure, Outcome, Status};

use crate::input::source::{self, TextReader};

/// A file whose start is no certificate is refused without reading the rest.
const START_BYTES: u64 = 1 << 16;

/// Room for the certificate of a prime of 50,000 digits.
const MAX_CERTIFICATE_BYTES: u64 = 1 << 30;

pub const VERIFY: Command = Command::reporting(verify, ROW);

const ROW: Row = Row::new("verify", &[Operand::any("FILE")])
    .about("Check the certificate in FILE, or with - on standard input")
    .example(
        "$(kuttaka prove 2^89-1 > m89.cert; echo m89.cert)",
        "618970019642690137449562111: prime",
    );

fn verify(request: &Request, answer: &mut Answer) -> Outcome {
    let (path, problem) = (&request.words[0], request.problem);
    let certificate = if path == "-" {
        read_certificate(io::stdin())
    } else {
        (source::open(path.as_ref()).and_then(read_certificate))
            .map_err(|failure| failure.concerning(excerpt::printable(path.as_encoded_bytes())))
    }?;
    let (n, max_bits) = (certificate.number(), problem.max_bits);
    if n.bit_length() > max_bits {
        let cause = format!("the number is too large: the limit is {max_bits} bits");
        return Err(Failure::invalid(cause));
    }
    let left = || format!("still to be verified: {}", n.abbreviated());
    (certificate.verify_with(problem.control))
        .map_err(|stopped| Failure::stopped(stopped, left()))?
        .map_err(|flaw| Failure::new(Status::NoSolution, flaw))?;
    answer.primality(n, Primality::Prime);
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
