//! Testing, proving, finding and counting primes.

use super::prelude::*;
use crate::{Certificate, InvalidArgument, Primality, batch};

pub(super) static ROWS: &[Row] = &[
    Row::new("isprime", &[N])
        .about("Whether each N is prime")
        .summary("1 for a prime or probable prime, and otherwise 0")
        .arity(Arity::Each)
        .options(&[PROVE])
        .example("561 2^61-1", "561: composite\n2305843009213693951: prime")
        .cost(Cubic)
        .size(Size::unit)
        .compute(Compute::Primality(primality))
        .batch(Batch::Primality(word_primalities))
        .unfinished(|x| format!("still to be tested: {}", x[0].abbreviated())),
    Row::new("prove", &[N])
        .about("A certificate that N is prime, in PARI's ECPP format")
        .example(
            "2^89-1 | kuttaka verify -",
            "618970019642690137449562111: prime",
        )
        .cost(Factoring)
        .compute(Compute::Certificate(prove))
        .unfinished(|x| format!("still to be proved: {}", x[0].abbreviated())),
    Row::new("nextprime", &[N])
        .about("The least prime above N")
        .example("2^64", "18446744073709551629")
        .cost(Cubic)
        .size(|x| x[0].nearby_prime())
        .integer(next_prime)
        .unfinished(not_found),
    Row::new("prevprime", &[N])
        .about("The greatest prime below N")
        .example("1e9", "999999937")
        .cost(Cubic)
        .size(|x| x[0].nearby_prime())
        .integer(previous_prime)
        .unfinished(not_found),
    Row::new("randomprime", BITS_AND_SEED)
        .about("A prime of that many bits, chosen by the seed")
        .size(|x| x[0].of_length())
        .integer(random_prime),
    Row::new("primes", RANGE)
        .about("The primes from LO to HI, a line each")
        .arity(Arity::OneOrTwo)
        .example("90 110", "97\n101\n103\n107\n109")
        .compute(Compute::List(|x| {
            let (low, high) = x.range();
            Ok(List::PrimesBetween(low.clone(), high.clone()))
        })),
    Row::new("count", RANGE)
        .about("The number of primes from LO to HI")
        .aliases(&["primepi"])
        .arity(Arity::OneOrTwo)
        .options(&[SIEVE])
        .example("1e12", "37607912018")
        .size(Size::word)
        .integer(count)
        .unfinished(|x| {
            let (low, high) = (x.range().0.abbreviated(), x.range().1.abbreviated());
            format!("no count yet of the primes from {low} to {high}")
        }),
    Row::new("nth", &[N.at_least(1)])
        .about("The Nth prime; the first is 2")
        .example("1e9", "22801763489")
        .size(Size::word)
        .integer(|x| match crate::nth_prime_with(&x[0], x.control) {
            Err(crate::Error::Invalid(invalid)) => Err(Error::from(invalid).of_operand(0)),
            prime => Ok(prime?.into()),
        })
        .unfinished(|x| format!("prime number {} is not found yet", x[0])),
];

const RANGE: &[Operand] = &[Operand::any("LO"), Operand::any("HI")];

const BITS_AND_SEED: &[Operand] = &[
    Operand::any("BITS").at_least(2),
    Operand::any("SEED").at_least(0),
];

const SIEVE: CommandOption =
    CommandOption::new("sieve").help("Sieve the range, even where another way is faster");

fn primality(x: &Problem) -> Outcome<Primality> {
    Ok(if x[0].bit_length() <= 64 {
        crate::primality(&x[0])
    } else if x.options.has(&PROVE) {
        crate::proven_primality_with(&x[0], x.control)?
    } else {
        crate::primality_with(&x[0], x.control)?
    })
}

fn word_primalities(group: Group) -> Vec<Primality> {
    let or_zero = |n: &Integer| if n.is_negative() { 0 } else { low_word(n) };
    let words = Vec::from_iter(group.map(|operands| or_zero(&operands[0])));
    let verdict = |(&word, is_prime)| match is_prime {
        _ if word < 2 => Primality::NotPrime,
        true => Primality::Prime,
        false => Primality::Composite,
    };
    Vec::from_iter(words.iter().zip(batch::is_prime_u64(&words)).map(verdict))
}

fn prove(x: &Problem) -> Outcome<Certificate> {
    crate::prove_with(&x[0], x.control)?.ok_or_else(|| {
        let wording = format!("{} is not prime", x[0].abbreviated());
        Error::no_solution("the number is not prime").worded(wording)
    })
}

fn next_prime(x: &Problem) -> Outcome<Integer> {
    let prime = crate::next_prime_with(&x[0], x.control)?;
    x.limit().check(prime).map_err(|kind| {
        let limit = x.max_bits;
        Error::from(kind).worded(InvalidArgument::ResultTooLarge { limit }.to_string())
    })
}

fn previous_prime(x: &Problem) -> Outcome<Integer> {
    crate::prev_prime_with(&x[0], x.control)?.ok_or_else(|| {
        let wording = format!("there is no prime below {}", x[0].abbreviated());
        Error::no_solution("there is no prime below 2").worded(wording)
    })
}

fn not_found(_: &Problem) -> String {
    "the search for a prime did not finish".to_owned()
}

fn random_prime(x: &Problem) -> Outcome<Integer> {
    InvalidArgument::require_at_least("number of bits", &x[0], 2)?;
    let seed = u64::try_from(&x[1])
        .map_err(|_| Error::undefined("the seed must be from 0 to 2^64 - 1"))?;
    let (bits, mut generator) = (x.limit().word(&x[0])?, fastrand::Rng::with_seed(seed));
    Ok(crate::random_prime_with(
        bits,
        || generator.u64(..),
        x.control,
    )?)
}

fn count(x: &Problem) -> Outcome<Integer> {
    let (low, high) = x.range();
    let count = if x.options.has(&SIEVE) {
        crate::count_primes_by_sieve_with(low, high, x.control)
    } else {
        crate::count_primes_between_with(low, high, x.control)
    };
    Ok(count?.into())
}
