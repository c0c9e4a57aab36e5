//! Factoring, and the logarithms that rest on it.

use std::num::NonZeroUsize;
use std::process::Command;

use kuttaka::methods::Ecm;
use kuttaka::{Control, Integer, Modulus, is_prime, next_prime};
use kuttaka_testkit::Operands;

use crate::operands::{Problems, semiprime_of_bits, semiprime_of_digits, uniform};
use crate::peers::pari::{self, Object};
use crate::peers::{flint, list_factors};
use crate::process::{self, Run};
use crate::race::Race;

/// Stage 1 of the elliptic curve method is timed with this bound, on a semiprime of this length.
const ECM_B1: u64 = 250_000;
const ECM_DIGITS: u64 = 200;

fn on_threads(count: usize) -> Control {
    Control::new().with_threads(NonZeroUsize::new(count).expect("at least one thread"))
}

/// The numbers from 1 to `last`, through a pipe.
pub fn range(last: usize) -> Race<'static> {
    let numbers = process::input(1..=last);
    let commands = [process::kuttaka_on(1, "factor"), Command::new("factor")];
    let [ours, gnu] = commands.map(|command| Run::new(command).reading(&numbers));
    Race::new(1)
        .running("kuttaka", vec![ours], process::digest)
        .running("GNU factor", vec![gnu], process::digest)
}

pub fn random_words(count: usize) -> Race<'static> {
    words(Problems::counted(count, [64]).words().into_flattened())
}

pub fn semiprimes_of_bits(count: usize, bits: u64) -> Vec<Integer> {
    let mut source = Operands::new(bits);
    (0..count)
        .map(|_| semiprime_of_bits(&mut source, bits))
        .collect()
}

pub fn semiprimes_of_digits(count: usize, digits: u64) -> Vec<Integer> {
    let mut source = Operands::new(digits);
    (0..count)
        .map(|_| semiprime_of_digits(&mut source, digits))
        .collect()
}

pub fn word_semiprimes(count: usize, bits: u64) -> Race<'static> {
    words(
        semiprimes_of_bits(count, bits)
            .iter()
            .map(|n| n.limbs()[0])
            .collect(),
    )
}

/// There are enough of them that GNU factor's start-up does not count.
fn words(numbers: Vec<u64>) -> Race<'static> {
    flint::start();
    pari::start();
    let gnu = Run::new(Command::new("factor")).reading(&process::input(&numbers));
    Race::new(numbers.len())
        .writing("kuttaka", numbers.clone(), |list, &n| {
            list_factors(list, kuttaka::factor_u64(n).map(|(p, e)| (p, e.into())))
        })
        .writing("FLINT", numbers.clone(), flint::factor_word)
        .writing("PARI", numbers, pari::factor_word)
        // The numbers before the colons are not read.
        .running("GNU factor", vec![gnu], process::numbers)
}

/// What factors a number on that many threads.
pub fn factor_on(threads: usize) -> impl Fn(&mut Vec<Integer>, &Integer) {
    let control = on_threads(threads);
    move |list, n| {
        let factorization = kuttaka::factor_with(n, &control);
        let factors = factorization.factors().iter();
        list_factors(list, factors.map(|it| (it.value().clone(), it.exponent())));
    }
}

pub fn integers(numbers: Vec<Integer>) -> Race<'static> {
    flint::start();
    Race::new(numbers.len())
        .writing("kuttaka", numbers.clone(), factor_on(1))
        .writing("FLINT", numbers.clone(), flint::factor)
        .writing(
            "PARI",
            numbers.iter().map(Object::of).collect(),
            pari::factor,
        )
        .slow()
}

pub fn ecm_number() -> Vec<Integer> {
    semiprimes_of_digits(1, ECM_DIGITS)
}

/// What runs stage 1 on that many curves and threads. It returns a divisor, or else the number.
pub fn stage_one_on(curves: u32, threads: usize) -> impl Fn(&Integer) -> Integer {
    let control = on_threads(threads);
    move |n| {
        let ecm = Ecm::new(ECM_B1)
            .with_b2(ECM_B1)
            .with_curves(0..curves.into());
        let divisor = ecm.find_divisor(n, &control).expect("nothing stops it");
        divisor.unwrap_or_else(|| n.clone())
    }
}

/// The time is for one curve. Each picks its own curves, so all that can be compared is that
/// neither splits the number.
pub fn stage_one(curves: u32) -> Race<'static> {
    let mut peer = Command::new("ecm");
    // A second bound below the first skips stage 2.
    peer.args(["-q", "-c", &curves.to_string(), &ECM_B1.to_string(), "1"]);
    let peer = Run::new(peer).reading(&process::input(ecm_number()));
    Race::new(curves as usize)
        .returning("kuttaka", ecm_number(), stage_one_on(curves, 1))
        .running("GMP-ECM", vec![peer], process::numbers)
        .slow()
}

/// Logarithms in subgroups of prime order, of `order_bits` bits, modulo primes of `bits` bits. One
/// bit more makes them safe primes. PARI is told the order, and kuttaka has to find it.
pub fn logarithms(count: usize, order_bits: u64, bits: u64) -> Race<'static> {
    let mut source = Operands::new(bits);
    let mut problem = || loop {
        let q = next_prime(uniform(&mut source, order_bits));
        let cofactor = uniform(&mut source, bits - order_bits) * 2u64;
        let p = &q * &cofactor + 1u64;
        if p.bit_length() == bits && is_prime(&p) {
            let m = Modulus::new(&p).expect("a prime is positive");
            let mut member = || m.pow(&uniform(&mut source, bits - 1), &cofactor);
            let [g, h] = [member(), member()].map(|it| it.expect("the exponent is positive"));
            return [g, h, p, q];
        }
    };
    let problems: Vec<_> = (0..count).map(|_| problem()).collect();
    let for_pari = |[g, h, p, q]: &[Integer; 4]| {
        [format!("Mod({g}, {p})"), h.to_string(), q.to_string()].map(Object::of)
    };
    let control = on_threads(1);
    Race::new(count)
        .returning("kuttaka", problems.clone(), move |[g, h, p, _]| {
            kuttaka::discrete_log_with(g, h, &Modulus::new(p).ok()?, &control).ok()
        })
        .returning(
            "PARI",
            problems.iter().map(for_pari).collect(),
            pari::logarithm,
        )
        .slow()
}
