//! The command in file mode, from its start to its last line. The peer is a loop in this process
//! that reads the same file, and parses, solves and prints with GMP.

use std::ffi::CStr;
use std::process::Command;
use std::rc::Rc;
use std::{array, fs};

use super::modular::power_problems;
use crate::answer::Text;
use crate::gmp::{self, Mpz};
use crate::operands::Problems;
use crate::process;
use crate::race::Race;

/// A command with a file of problems for it.
pub struct FileJob {
    name: &'static str,
    file: process::Input,
    pub lines: usize,
}

impl FileJob {
    fn new<const N: usize>(name: &'static str, problems: &Problems<N>) -> Rc<Self> {
        let lines = problems.map(ToString::to_string).into_iter();
        let file = process::input(lines.map(|fields| fields.join(" ")));
        Rc::new(Self {
            name,
            file,
            lines: problems.len(),
        })
    }

    pub fn powers(bits: u64) -> Rc<Self> {
        let count = ((1 << 44) / bits.pow(3)).min(50_000);
        Self::new("pow", &power_problems(count as usize, bits))
    }

    pub fn gcds(bits: u64) -> Rc<Self> {
        Self::new("gcd", &Problems::counted(2_000_000, [bits, bits]))
    }

    pub fn factorizations(count: usize) -> Rc<Self> {
        Self::new("factor", &Problems::counted(count, [64]))
    }

    pub fn command(&self, threads: usize) -> Command {
        let mut command = process::kuttaka_on(threads, self.name);
        command.arg("--input").arg(self.file.path());
        command
    }

    fn against_gmp<const N: usize>(
        self: Rc<Self>,
        solve: fn(&mut Vec<u8>, &mut Mpz, &[Mpz; N]),
    ) -> Race<'static> {
        let with_gmp = move |job: &Rc<Self>| {
            let mut text = fs::read(job.file.path()).expect("the file of problems");
            text.iter_mut()
                .for_each(|byte| *byte *= u8::from(byte.is_ascii_digit()));
            let (mut result, mut operands) = (Mpz::default(), array::from_fn(|_| Mpz::default()));
            let (mut rest, mut out) = (&text[..], Vec::new());
            while !rest.is_empty() {
                for operand in &mut operands {
                    let field = CStr::from_bytes_until_nul(rest).expect("a separator");
                    Mpz::parse(operand, field);
                    rest = &rest[field.count_bytes() + 1..];
                }
                solve(&mut out, &mut result, &operands);
                out.push(b'\n');
            }
            Text(out)
        };
        Race::new(self.lines)
            .returning("kuttaka", vec![self.clone()], |job| {
                Text(process::output(&mut job.command(1)))
            })
            .returning("GMP", vec![self], with_gmp)
    }
}

pub fn power(bits: u64) -> Race<'static> {
    FileJob::powers(bits).against_gmp(|out, power, [b, e, m]| {
        gmp::powm(power, b, e, m);
        power.append_digits(out, 10);
    })
}

pub fn gcd(bits: u64) -> Race<'static> {
    FileJob::gcds(bits).against_gmp(|out, gcd, [a, b]| {
        gmp::gcd(gcd, a, b);
        gcd.append_digits(out, 10);
    })
}

pub fn inverse(bits: u64) -> Race<'static> {
    let mut problems = Problems::counted(1_000_000, [bits - 1, bits]);
    problems.0.retain(|[a, m]| kuttaka::gcd(a, m).is_one());
    FileJob::new("inv", &problems).against_gmp(|out, inverse, [a, m]| {
        gmp::invert(inverse, a, m);
        inverse.append_digits(out, 10);
    })
}

pub fn primality(bits: u64) -> Race<'static> {
    FileJob::new("isprime", &Problems::counted(2_000_000, [bits])).against_gmp(|out, _, [n]| {
        n.append_digits(out, 10);
        let is_prime = gmp::probab_prime_p(n, gmp::BPSW_ROUNDS) != 0;
        out.extend_from_slice(if is_prime { b": prime" } else { b": composite" });
    })
}
