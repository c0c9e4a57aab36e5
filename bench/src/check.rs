//! A long comparison with GMP on carry-heavy operands of every size.

use std::collections::BTreeMap;
use std::time::{Duration, Instant};

use anyhow::{Result, ensure};
use kuttaka::{Integer, Modulus, Tier, batch};
use kuttaka_testkit::Operands;
use rayon::ThreadPoolBuilder;

use crate::gmp::{self, Mpz};

/// An operation's name, its longest operand in limbs, and a trial that says whether both agree.
type Operation = (&'static str, usize, fn(&mut Operands, usize) -> bool);

const OPERATIONS: &[Operation] = &[
    ("multiply", 1 << 19, multiply),
    ("divide", 1 << 17, divide),
    ("root", 1 << 16, root),
    ("text", 1 << 16, text),
    ("euclid", 1 << 14, euclid),
    ("pow", 1 << 11, power),
    ("batch pow", 40, power_batch),
    ("next prime", 24, next_prime),
    ("batch words", 1 << 12, word_batch),
];

pub fn run(duration: Duration, seed: u64) -> Result<()> {
    let (start, mut counts) = (Instant::now(), BTreeMap::new());
    let two_threads = ThreadPoolBuilder::new().num_threads(2).build()?;
    for seed in (seed..).take_while(|_| start.elapsed() < duration) {
        let mut source = Operands::new(seed);
        let (name, max_len, trial) = OPERATIONS[source.pick(..OPERATIONS.len())];
        // Short operands are cheap, so they come far more often.
        let cap = source.length(max_len).max(source.length(max_len));
        let len = source.length(cap);
        let agree = if len > 1 << 13 && source.flip() {
            two_threads.install(|| trial(&mut source, len))
        } else {
            trial(&mut source, len)
        };
        ensure!(
            agree,
            "{name} differs from GMP at {len} limbs; repeat with --seed {seed}"
        );
        *counts.entry(name).or_insert(0u64) += 1;
    }
    println!(
        "tier {}: no difference from GMP in {duration:?}: {counts:?}",
        Tier::active()
    );
    Ok(())
}

fn natural(source: &mut Operands, len: usize) -> Integer {
    Integer::from_limbs(&source.number(len))
}

/// Of either sign, and of `len` limbs, or nearly, or far fewer.
fn partner(source: &mut Operands, len: usize) -> Integer {
    let len = [len, source.pick(1..=len), source.length(len)][source.pick(..3)];
    natural(source, len) * if source.flip() { 1 } else { -1 }
}

/// What `compute` writes to its N destinations.
fn from_gmp<const N: usize>(compute: impl FnOnce([&mut Mpz; N])) -> [Integer; N] {
    let mut results = std::array::from_fn(|_| Mpz::default());
    compute(results.each_mut());
    results.map(|result| result.to_integer())
}

fn gmp_product(a: &Integer, b: &Integer) -> [Integer; 1] {
    from_gmp(|[product]| gmp::mul(product, &a.into(), &b.into()))
}

fn gmp_power(base: &Integer, exponent: &Integer, m: &Integer) -> Integer {
    let [power] = from_gmp(|[power]| gmp::powm(power, &base.into(), &exponent.into(), &m.into()));
    power
}

fn multiply(source: &mut Operands, len: usize) -> bool {
    let (a, b) = (natural(source, len), partner(source, len));
    let mut in_place = a.clone();
    in_place *= &b;
    let expected = gmp_product(&a, &b);
    [&a * &b] == expected && [in_place] == expected && [b.square()] == gmp_product(&b, &b)
}

fn divide(source: &mut Operands, len: usize) -> bool {
    let b = partner(source, len);
    let a = if source.flip() {
        natural(source, 2 * len)
    } else {
        partner(source, len) * &b + source.pick(..3) - 1u8
    };
    let expected = from_gmp(|[q, r]| gmp::tdiv_qr(q, r, &(&a).into(), &(&b).into()));
    &a / &b == expected[0] && <[Integer; 2]>::from(a.div_rem(&b)) == expected
}

fn root(source: &mut Operands, len: usize) -> bool {
    let k = source.length(40) + 1;
    let n = if source.flip() {
        natural(source, len)
    } else {
        natural(source, len.div_ceil(k)).pow(k as u64) - source.pick(..2)
    };
    [n.iroot(k as u64)] == from_gmp(|[root]| _ = gmp::root(root, &(&n).into(), k as u64))
}

fn text(source: &mut Operands, len: usize) -> bool {
    let radix = if source.flip() {
        10
    } else {
        source.pick(2..=36) as u32
    };
    let n = if source.flip() {
        partner(source, len)
    } else {
        Integer::from(radix).pow(source.pick(..16 * len) as u64) * partner(source, 2)
            + partner(source, len / 4 + 1)
    };
    let mut expected = Vec::new();
    Mpz::from(&n).append_digits(&mut expected, radix as i32);
    n.to_string_radix(radix).as_bytes() == expected
        && Integer::from_ascii_radix(&expected, radix) == Ok(n)
}

fn euclid(source: &mut Operands, len: usize) -> bool {
    let common = if source.flip() {
        Integer::ONE
    } else {
        partner(source, len)
    };
    let (a, b) = (
        natural(source, len) * &common,
        partner(source, len) * &common,
    );
    let (ours, x, y) = (kuttaka::xgcd(&a, &b), (&a).into(), (&b).into());
    kuttaka::gcd(&a, &b) == ours.gcd
        && [ours.gcd, ours.x, ours.y] == from_gmp(|[g, s, t]| gmp::gcdext(g, s, t, &x, &y))
        && i32::from(kuttaka::kronecker(&a, &b)) == gmp::jacobi(&x, &y)
}

fn power(source: &mut Operands, len: usize) -> bool {
    let (base, m) = (partner(source, len + 1), natural(source, len));
    let exponent = partner(source, (64 / len).max(1)).abs();
    Modulus::new(&m)
        .is_ok_and(|modulus| modulus.pow(&base, &exponent) == Ok(gmp_power(&base, &exponent, &m)))
}

fn power_batch(source: &mut Operands, len: usize) -> bool {
    let problem = |_| {
        (
            partner(source, len),
            natural(source, 2),
            Modulus::new(natural(source, len) | 1u8).expect("positive"),
        )
    };
    let problems: Vec<_> = (0..20).map(problem).collect();
    let powers = batch::pow(
        &problems
            .iter()
            .map(|(b, e, m)| (b, e, m))
            .collect::<Vec<_>>(),
    );
    powers.into_iter().eq(problems
        .iter()
        .map(|(b, e, m)| Ok(gmp_power(b, e, m.value()))))
}

/// Going back from the prime above must reach a prime that is not above the start.
fn next_prime(source: &mut Operands, len: usize) -> bool {
    let n = natural(source, len) + 2u8;
    let above = |n: &Integer| from_gmp(|[prime]| gmp::nextprime(prime, &n.into()));
    let prime = kuttaka::next_prime(&n);
    let is_previous = |below: Integer| below <= n && above(&(&below - 1u8)) == [below];
    kuttaka::prev_prime(&prime).is_some_and(is_previous) && [prime] == above(&n)
}

fn word_batch(source: &mut Operands, len: usize) -> bool {
    let pairs: Vec<_> = (0..len)
        .map(|_| (source.word().max(1), source.word().max(2)))
        .collect();
    let numbers: Vec<_> = pairs.iter().map(|pair| pair.0).collect();
    let word = |n: u64| Mpz::from(&Integer::from(n));
    let inverse = |&(a, m): &(u64, u64)| {
        let mut inverse = Mpz::default();
        (gmp::invert(&mut inverse, &word(a), &word(m)) != 0)
            .then(|| inverse.to_integer().limbs()[0])
    };
    batch::gcd_u64(&pairs)
        .into_iter()
        .eq(pairs.iter().map(|&(a, b)| gmp::gcd_of_words(a, b)))
        && batch::inverse_u64(&pairs)
            .into_iter()
            .eq(pairs.iter().map(inverse))
        && batch::is_prime_u64(&numbers).into_iter().eq(numbers
            .iter()
            .map(|&n| gmp::probab_prime_p(&word(n), gmp::BPSW_ROUNDS) != 0))
}
