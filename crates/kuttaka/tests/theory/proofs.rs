#[path = "../../src/proof/gp.rs"]
mod gp;

use std::sync::{Arc, Mutex};

use kuttaka::{
    Certificate, Control, FactorStatus, Integer, Primality, Stage, Stopped, aks, factor,
    next_prime, primality, prove, prove_with, proven_primality, proven_primality_with,
};
use kuttaka_testkit::Operands;

use crate::{expired, int, near_boundaries, oracle_is_prime, plain_sieve, with_bits};

/// N, t, s, a, x and y.
type Row = [Integer; 6];

fn rows_of(certificate: &Certificate) -> Vec<Row> {
    let text = certificate.to_string().replace(['[', ']'], "");
    let numbers: Vec<_> = text.split(',').map(int).collect();
    numbers.as_chunks().0.to_vec()
}

fn certificate_of(rows: &[Row]) -> Certificate {
    let text = |[n, t, s, a, x, y]: &Row| format!("[{n},{t},{s},{a},[{x},{y}]]");
    let rows: Vec<_> = rows.iter().map(text).collect();
    format!("[{}]", rows.join(",")).parse().unwrap()
}

fn random_primes(lengths: impl IntoIterator<Item = usize>) -> Vec<Integer> {
    let mut operands = Operands::new(6);
    let prime = |bits| next_prime(with_bits(&mut operands, bits));
    lengths.into_iter().map(prime).collect()
}

/// Primes with many twos in N ± 1, or with every small number as a square.
fn special_primes() -> [Integer; 6] {
    [
        "2^521-1",
        "3*2^534+1",
        "2^255-19",
        "2^224-2^96+1",
        "77!+1",
        "94!-1",
    ]
    .map(int)
}

#[test]
fn primes_of_every_length_get_certificates_that_verify_and_read_back() {
    let lengths = (60..260).chain([65; 300]).chain([399, 401, 639, 641, 1000]);
    for n in random_primes(lengths).into_iter().chain(special_primes()) {
        let certificate = prove(&n).unwrap();
        assert_eq!((certificate.number(), certificate.verify()), (&n, Ok(())));
        assert_eq!(
            format!("{certificate:x}").parse().as_ref(),
            Ok(&certificate)
        );
        assert_eq!(certificate.to_string().parse(), Ok(certificate));
    }
}

#[test]
fn proofs_agree_with_miller_rabin() {
    let proth = (1..400).map(|k| (Integer::from(k) << 70u32) + 1);
    let mersenne = (60..300u32).map(|p| (Integer::ONE << p) - 1);
    let factorial = (20..120).map(|k| int(&format!("{k}!+1")));
    let small = (-3..100).map(Integer::from);
    let special = proth.chain(mersenne).chain(factorial).chain(small);
    for n in special
        .chain(near_boundaries(400))
        .chain([int("(2^40+1)^2"), int("1-2^127")])
    {
        let expected = match oracle_is_prime(&n) {
            true => Primality::Prime,
            false if n < 2 => Primality::NotPrime,
            false => Primality::Composite,
        };
        assert_eq!(proven_primality(&n), expected, "{n}");
        assert_eq!(prove(&n).is_some(), expected.is_prime(), "{n}");
    }
    for n in random_primes(65..200) {
        assert_eq!(proven_primality(&n), Primality::Prime, "{n}");
    }
}

#[test]
fn the_seed_decides_the_certificate_and_the_threads_do_not() {
    let n = &random_primes([800])[0];
    let with = |seed, threads: usize| {
        let control = Control::new()
            .with_seed(seed)
            .with_threads(threads.try_into().unwrap());
        prove_with(n, &control).unwrap().unwrap()
    };
    assert_eq!(with(1, 1), with(1, 5));
    let other = with(u64::MAX, 2);
    assert!(other != with(1, 2) && other.verify().is_ok());
}

#[test]
fn a_changed_or_dropped_step_is_named() {
    let rows = rows_of(&prove(&random_primes([260])[0]).unwrap());
    let failing_step = |rows: &[Row]| certificate_of(rows).verify().err().and_then(|it| it.step());
    assert!(rows.len() > 3 && failing_step(&rows).is_none());
    for index in 0..rows.len() {
        // With a = 0, a changed point is on one of six twists, which may be the right one.
        let fields = if rows[index][3].is_zero() { 4 } else { 6 };
        for field in 0..fields {
            let value = &rows[index][field];
            for changed in [
                value + 1,
                value - 1,
                value + 6,
                value * 7 + 6,
                int("-2^300"),
            ] {
                let mut rows = rows.clone();
                rows[index][field] = changed;
                // If s still divides the order, the fault shows in the link before.
                let step = failing_step(&rows);
                assert!(step == Some(index + 1) || (field == 0 && step == Some(index)));
            }
        }
        if index > 0 {
            assert_eq!(
                failing_step(&[&rows[..index], &rows[index + 1..]].concat()),
                Some(index)
            );
            assert_eq!(failing_step(&rows[..index]), Some(index));
        }
    }
}

/// Small numbers make degenerate points common, so every way for the formulas to fail is met.
#[test]
fn no_step_proves_a_small_composite_and_some_step_proves_each_prime() {
    let is_prime = plain_sieve(0, 200);
    for n in (11..150i64).filter(|n| n % 2 != 0 && n % 3 != 0) {
        let mut is_proved = false;
        for t in (-25..25).filter(|t| t * t < 4 * n) {
            let order = n + 1 - t;
            for q in (2..=order).filter(|&q| order % q == 0 && is_prime[q as usize]) {
                for k in 0..343 {
                    let row = [n, t, order / q, k % 7, k / 7 % 7, k / 49].map(Integer::from);
                    is_proved |= certificate_of(&[row]).verify().is_ok();
                }
            }
        }
        assert_eq!(is_proved, is_prime[n as usize], "{n}");
    }
}

#[test]
fn a_bare_number_is_valid_exactly_if_it_is_a_prime_word() {
    let pseudoprimes = [3_215_031_751u64, 3_825_123_056_546_413_051].map(Integer::from);
    for n in (-5..3000)
        .map(Integer::from)
        .chain(near_boundaries(100))
        .chain(pseudoprimes)
    {
        let certificate: Certificate = n.to_string().parse().unwrap();
        assert_eq!(
            certificate.verify().is_ok(),
            primality(&n) == Primality::Prime,
            "{n}"
        );
    }
}

#[test]
fn wrapped_text_reads_the_same_and_text_cut_anywhere_is_refused() {
    let certificate = prove(int("10^50+151")).unwrap();
    let text = certificate.to_string();
    for wrap in ["\n", "\r\n", "\r", "\\\n", " \\\r\n  "] {
        for width in [1, 7, 70] {
            let lines: Vec<_> = (text.as_bytes().chunks(width))
                .map(String::from_utf8_lossy)
                .collect();
            let wrapped = format!("\u{feff} {};\n", lines.join(wrap));
            assert_eq!(wrapped.parse().as_ref(), Ok(&certificate));
        }
    }
    for end in 1..text.len() {
        let error = text[..end].parse::<Certificate>().unwrap_err();
        let step = 1 + text[..end].matches("]],").count();
        assert!(
            error.is_cut_short() && error.step() == Some(step),
            "{error}"
        );
    }
    let message = |text: &str| text.parse::<Certificate>().unwrap_err().to_string();
    assert_eq!(
        message("[\r\n[1 2"),
        "step 1, line 2, column 4: expected ',', but found '2'"
    );
    assert!(message("7\n11").contains("expected the end"));
    assert!(message(&format!("{text}{text}")).contains("expected the end"));
}

#[test]
fn proofs_report_progress_and_can_be_stopped() {
    let n = &random_primes([500])[0];
    let reports = Arc::new(Mutex::new(Vec::new()));
    let sink = Arc::clone(&reports);
    let control = Control::new().with_progress(move |it| sink.lock().unwrap().push(*it));
    let certificate = prove_with(n, &control).unwrap().unwrap();
    assert_eq!(certificate.verify_with(&control), Ok(Ok(())));
    for stage in [Stage::Proof, Stage::Verification] {
        let reports = reports.lock().unwrap();
        assert!(
            reports
                .iter()
                .any(|it| it.stage == stage && it.total >= Some(it.steps))
        );
    }
    assert_eq!(prove_with(n, &expired()), Err(Stopped::TimedOut));
    assert_eq!(certificate.verify_with(&expired()), Err(Stopped::TimedOut));
    for n in special_primes() {
        assert_eq!(
            proven_primality_with(&n, &expired()),
            Err(Stopped::TimedOut)
        );
    }
}

#[test]
fn a_factorization_is_proved_unless_it_is_stopped() {
    let mut factorization = factor(int("12*(10^50+151)^2"));
    assert_eq!(factorization.prove_with(&expired()), Err(Stopped::TimedOut));
    assert_eq!(
        factorization.factors()[2].status(),
        FactorStatus::ProbablePrime
    );
    assert_eq!(factorization.prove_with(&Control::new()), Ok(()));
    assert_eq!(factorization.factors()[2].status(), FactorStatus::Prime);
}

#[test]
fn aks_agrees_with_miller_rabin() {
    // These have no factor within reach of its trial division.
    let large = [
        "10^9+7",
        "2^32-5",
        "1000003^2",
        "1000003*1000033",
        "3825123056546413051",
    ];
    for n in (-2..600).map(Integer::from).chain(large.map(int)) {
        assert_eq!(aks(&n), Ok(oracle_is_prime(&n)), "{n}");
    }
    assert!(aks(int("2^1024+1")).is_err());
}

fn primes_for_pari() -> Vec<Integer> {
    let mut primes = random_primes((2..330).step_by(7).chain([64, 65, 700]));
    primes.extend(special_primes());
    primes
}

#[test]
#[ignore = "needs gp"]
fn pari_accepts_our_certificates() {
    let primes = primes_for_pari();
    let check = |n| format!("print(primecertisvalid({}))\n", prove(n).unwrap());
    assert_eq!(
        gp::run(&primes.iter().map(check).collect::<String>()),
        "1\n".repeat(primes.len())
    );
}

#[test]
#[ignore = "needs gp"]
fn we_accept_paris_certificates() {
    let primes = primes_for_pari();
    let script: String = primes
        .iter()
        .map(|n| format!("print(primecert({n}))\n"))
        .collect();
    let verified = |line: &str| {
        let certificate: Certificate = line.parse().unwrap();
        assert_eq!(certificate.verify(), Ok(()), "{line}");
        certificate.number().clone()
    };
    assert_eq!(
        gp::run(&script).lines().map(verified).collect::<Vec<_>>(),
        primes
    );
}
