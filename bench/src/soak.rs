//! A long run of factorisations on all cores, each checked with GMP and given a time limit.

use std::collections::BTreeMap;
use std::sync::Mutex;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use anyhow::{Result, ensure};
use kuttaka::{Control, Factorization, Integer, Tier};
use kuttaka_testkit::Operands;

use crate::gmp::{self, Mpz};
use crate::operands::{semiprime_of_digits, with_digits};
use crate::shapes::SHAPES;
use crate::table::seconds;

/// Past the limit, a stop has this long to take effect.
const GRACE: Duration = Duration::from_secs(5);

/// Dozens of times what a semiprime of that length should take.
fn time_limit(n: &Integer) -> Duration {
    Duration::from_secs(match n.digit_count(10) {
        ..=40 => 2,
        41..=50 => 10,
        _ => 120,
    })
}

/// Makes the number with the given index in its family.
type Maker = Box<dyn Fn(&mut Operands, usize) -> Integer>;

/// Numbers of one kind.
struct Family {
    name: String,
    count: usize,
    make: Maker,
}

fn families(count: usize) -> Vec<Family> {
    let random = (2..=50).map(|digits| Family {
        name: format!("random, {digits} digits"),
        count,
        make: Box::new(move |source, _| with_digits(source, digits)),
    });
    let awkward = SHAPES.iter().map(|&(name, make)| Family {
        name: name.to_owned(),
        count: count.div_ceil(10),
        make: Box::new(move |source, _| make(source)),
    });
    let hard = Family {
        name: "semiprimes, 50 to 65 digits".to_owned(),
        count: count.div_ceil(100),
        make: Box::new(|source, index| semiprime_of_digits(source, 50 + index as u64 % 16)),
    };
    random.chain(awkward).chain([hard]).collect()
}

/// How one number fared.
struct Trial {
    time: Duration,
    n: Integer,
    fault: Option<&'static str>,
}

/// What a thread is factoring, and since when.
type Desk = Mutex<Option<(Integer, Instant)>>;

pub fn run(count: usize, seed: u64) -> Result<()> {
    let control = Control::new().with_seed(seed);
    let desks: &[Desk] =
        Vec::from_iter((0..control.threads().get()).map(|_| Desk::default())).leak();
    thread::spawn(move || watch_for_hangs(desks, seed));

    println!(
        "Tier {}; {} threads; seed {seed}.",
        Tier::active(),
        desks.len()
    );
    println!("\n| Numbers | Count | Mean | Slowest | Which was |\n|---|---|---|---|---|");
    let (mut source, mut faults) = (Operands::new(seed), 0);
    let mut slowest_by_length = BTreeMap::new();
    for Family { name, count, make } in families(count) {
        let numbers: Vec<_> = (0..count).map(|index| make(&mut source, index)).collect();
        let trials = try_all(&numbers, desks, &control);
        for Trial { time, n, fault } in &trials {
            if let Some(fault) = fault {
                eprintln!("{fault}: kuttaka factor {n} --seed {seed}");
                faults += 1;
            }
            let slowest = slowest_by_length.entry(n.digit_count(10)).or_default();
            *slowest = (*time, n.clone()).max(std::mem::take(slowest));
        }
        if let Some(Trial { time, n, .. }) = trials.iter().max_by_key(|trial| trial.time) {
            let total: f64 = trials.iter().map(|trial| trial.time.as_secs_f64()).sum();
            let [mean, time] = [total / count as f64, time.as_secs_f64()].map(seconds);
            println!(
                "| {name} | {count} | {mean} | {time} | {} |",
                n.abbreviated()
            );
        }
    }
    println!("\n| Digits | Slowest of any kind | Which was |\n|---|---|---|");
    for (digits, (time, n)) in slowest_by_length.range(..=65) {
        println!("| {digits} | {} | {n} |", seconds(time.as_secs_f64()));
    }
    ensure!(faults == 0, "{faults} numbers failed");
    println!("\nNo failure and no stall.");
    Ok(())
}

fn try_all(numbers: &[Integer], desks: &[Desk], control: &Control) -> Vec<Trial> {
    let next = AtomicUsize::new(0);
    let work = |desk| {
        let taken = std::iter::from_fn(|| numbers.get(next.fetch_add(1, Relaxed)));
        Vec::from_iter(taken.map(|n| try_one(n, desk, control)))
    };
    thread::scope(|scope| {
        let threads: Vec<_> = desks.iter().map(|it| scope.spawn(|| work(it))).collect();
        let trials = threads.into_iter().map(|thread| thread.join());
        trials
            .flat_map(|it| it.expect("panics are caught"))
            .collect()
    })
}

fn try_one(n: &Integer, desk: &Desk, control: &Control) -> Trial {
    let (limit, start) = (time_limit(n), Instant::now());
    let control = control.clone().with_timeout(limit);
    *desk.lock().expect("no holder panics") = Some((n.clone(), start));
    let outcome = panic::catch_unwind(panic::AssertUnwindSafe(|| {
        kuttaka::factor_with(n, &control)
    }));
    let time = start.elapsed();
    *desk.lock().expect("no holder panics") = None;
    let fault = match outcome {
        Err(_) => Some("panic"),
        Ok(_) if time >= limit => Some("stall"),
        Ok(factorization) => (!is_right(n, &factorization)).then_some("wrong answer"),
    };
    let n = n.clone();
    Trial { time, n, fault }
}

/// Whether the factors are ascending primes whose product is `n`.
fn is_right(n: &Integer, factorization: &Factorization) -> bool {
    let factors = factorization.factors();
    let (mut product, mut next) = (Mpz::from(&Integer::ONE), Mpz::default());
    for factor in factors {
        let prime = Mpz::from(factor.value());
        if !factor.is_prime() || gmp::probab_prime_p(&prime, gmp::BPSW_ROUNDS + 1) == 0 {
            return false;
        }
        for _ in 0..factor.exponent() {
            gmp::mul(&mut next, &product, &prime);
            std::mem::swap(&mut next, &mut product);
        }
    }
    factors.is_sorted_by(|a, b| a.value() < b.value()) && product.to_integer() == *n
}

/// Ends the process if a factorisation ignores its deadline, as one of a word always would.
fn watch_for_hangs(desks: &[Desk], seed: u64) {
    loop {
        thread::sleep(Duration::from_secs(1));
        for desk in desks {
            if let Some((n, start)) = &*desk.lock().expect("no holder panics")
                && start.elapsed() > time_limit(n) + GRACE
            {
                eprintln!("hang: kuttaka factor {n} --seed {seed}");
                process::exit(1);
            }
        }
    }
}
