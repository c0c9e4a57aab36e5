//! Every method gives the fast library's answer, within its bound, by equations that are true.

use kuttaka::{Integer, Modulus, Primality, ResidueClass};
use kuttaka_explain::trace::Outcome;
use kuttaka_explain::{Error, Options, Topic};
use kuttaka_testkit::Operands;

use crate::{equations, limited, number};

fn lines(items: impl Iterator<Item = impl ToString>) -> String {
    items
        .map(|item| item.to_string())
        .collect::<Vec<_>>()
        .join("\n")
}

fn or_none<E>(answer: Result<impl ToString, E>) -> String {
    answer.map_or("none".to_owned(), |answer| answer.to_string())
}

/// What the plain command prints, or `None` if it refuses the operands.
fn expected(topic: &str, n: &[Integer], options: &Options) -> Option<String> {
    let m = |index: usize| Modulus::new(&n[index]).ok();
    let given = options.modulus.as_ref().map(|m| Modulus::new(m).unwrap());
    let power = options.power.clone().unwrap_or(Integer::ONE);
    let class = |class: ResidueClass| format!("{} {}", class.residue(), class.period());
    Some(match topic {
        "digits" => n[0].digit_count(options.base.unwrap_or(10)).to_string(),
        "add" => (&n[0] + &n[1]).to_string(),
        "sub" => (&n[0] - &n[1]).to_string(),
        "mul" => (&n[0] * &n[1]).to_string(),
        "div" if n[1].is_zero() => return None,
        "div" => format!("{} {}", n[0].div_floor(&n[1]), n[0].rem_floor(&n[1])),
        "gcd" => kuttaka::gcd_all(n).to_string(),
        "lcm" => kuttaka::lcm_all(n).to_string(),
        "xgcd" => {
            let bezout = kuttaka::xgcd(&n[0], &n[1]);
            format!("{} {} {}", bezout.gcd, bezout.x, bezout.y)
        }
        "pow" => or_none(m(2)?.pow(&n[0], &n[1])),
        "inv" => or_none(m(1)?.inverse(&n[0])),
        "inverses" => lines(
            kuttaka::inverses(m(0)?.value().try_into().ok()?)
                .ok()?
                .map(|x| or_none(x.ok_or(()))),
        ),
        "congruence" => or_none(kuttaka::solve_congruence(&n[0], &n[1], &m(2)?).map(class)),
        "crt" => {
            let classes = n
                .chunks(2)
                .map(|pair| ResidueClass::new(&pair[0], &pair[1]).ok());
            or_none(kuttaka::crt(&classes.collect::<Option<Vec<_>>>()?).map(class))
        }
        "geosum" => kuttaka::geosum(&n[0], &n[1], &m(2)?).ok()?.to_string(),
        "sigma" => given
            .map_or_else(
                || kuttaka::sigma(&n[0], &power),
                |m| kuttaka::sigma_mod(&n[0], &power, &m),
            )
            .ok()?
            .to_string(),
        "binomial" => given
            .map_or_else(
                || kuttaka::binomial(&n[0], &n[1]),
                |m| kuttaka::binomial_mod(&n[0], &n[1], &m),
            )
            .ok()?
            .to_string(),
        "isprime" => match kuttaka::primality(&n[0]) {
            Primality::Prime => format!("{}: prime", n[0]),
            Primality::ProbablePrime => format!("{}: probable prime", n[0]),
            Primality::Composite => format!("{}: composite", n[0]),
            Primality::NotPrime => format!("{}: not prime", n[0]),
        },
        "sieve" => lines(kuttaka::primes_between(&Integer::ZERO, &n[0])),
        "factor" => {
            let found = kuttaka::factor(&n[0]);
            let primes = found
                .factors()
                .iter()
                .map(|p| format!(" {}", p.value()).repeat(p.exponent() as usize));
            format!(
                "{}:{}{}",
                n[0],
                if n[0].is_negative() { " -1" } else { "" },
                primes.collect::<String>()
            )
        }
        "fib" => kuttaka::fibonacci((&n[0]).try_into().ok()?).to_string(),
        _ => panic!("no oracle for {topic}"),
    })
}

/// Whether the method's condition fails, and so it must refuse.
fn must_refuse(topic: &str, method: &str, n: &[Integer]) -> bool {
    let moduli = || n.iter().skip(1).step_by(2);
    match (topic, method) {
        ("inv", "fermat") | ("inverses", "recurrence") => {
            kuttaka::primality(&n[n.len() - 1]) == Primality::Composite
        }
        ("crt", "sum") => kuttaka::lcm_all(moduli()) != moduli().product::<Integer>(),
        _ => false,
    }
}

/// Runs every method. Only those named in `slow` may run out of budget.
fn agree(topic: &str, n: &[Integer], options: &Options, slow: &[&str]) {
    let expected = expected(topic, n, options);
    for method in Topic::find(topic)
        .unwrap()
        .methods()
        .iter()
        .map(|method| method.name())
    {
        let problem = || format!("{topic} {n:?} by {method}, mod {:?}", options.modulus);
        match (
            kuttaka_explain::explain(topic, Some(method), n, options),
            &expected,
        ) {
            (Err(Error::Invalid(_)), None) => {}
            (Err(Error::Condition { .. }), Some(_)) if must_refuse(topic, method, n) => {}
            (Ok(trace), Some(expected)) if !must_refuse(topic, method, n) => {
                if trace.outcome != Outcome::OverBudget || !slow.contains(&method) {
                    assert_eq!(trace.result(), Some(expected.as_str()), "{}", problem());
                }
                let bound = trace
                    .bound
                    .as_ref()
                    .map_or(Integer::ZERO, |bound| bound.steps.clone());
                assert!(trace.step_count <= bound, "{}: {}", problem(), trace.cost);
                equations::assert_true(&trace);
            }
            (found, _) => panic!("{}: expected {expected:?}, found {found:?}", problem()),
        }
    }
}

/// Every choice of one operand from each range.
fn agree_on_all(topic: &str, ranges: &[(i64, i64)], options: &Options) {
    let mut problems = vec![Vec::new()];
    for &(low, high) in ranges {
        let extend = |start: &Vec<Integer>| {
            (low..=high)
                .map(|n| [&start[..], &[n.into()]].concat())
                .collect::<Vec<_>>()
        };
        problems = problems.iter().flat_map(extend).collect();
    }
    problems.iter().for_each(|n| agree(topic, n, options, &[]));
}

#[test]
fn arithmetic_on_all_small_operands() {
    for topic in ["add", "sub", "mul", "div"] {
        agree_on_all(topic, &[(-21, 120), (-21, 30)], &Options::default());
    }
    for base in [2, 3, 10, 36] {
        let mut options = Options::default();
        options.base = Some(base);
        agree_on_all("digits", &[(-40, 1300)], &options);
    }
}

#[test]
fn euclid_on_all_small_operands() {
    for topic in ["gcd", "lcm", "xgcd"] {
        agree_on_all(topic, &[(-8, 56), (-8, 56)], &Options::default());
    }
    for topic in ["gcd", "lcm"] {
        agree_on_all(topic, &[(-1, 12); 3], &Options::default());
    }
}

#[test]
fn congruences_on_all_small_operands() {
    let options = Options::default();
    for topic in ["pow", "congruence", "geosum"] {
        agree_on_all(topic, &[(-3, 12), (-3, 12), (-1, 16)], &options);
    }
    agree_on_all("inv", &[(-5, 50), (-1, 50)], &options);
    agree_on_all("inverses", &[(-1, 150)], &options);
    agree_on_all("crt", &[(-3, 9), (-1, 9)], &options);
    agree_on_all("crt", &[(-1, 5), (0, 9), (0, 5), (1, 12)], &options);
    agree_on_all(
        "crt",
        &[(0, 1), (2, 6), (1, 2), (2, 6), (2, 4), (1, 6)],
        &options,
    );
}

#[test]
fn primes_and_sequences_on_all_small_operands() {
    for (topic, limit) in [
        ("isprime", 400),
        ("factor", 3000),
        ("sieve", 400),
        ("fib", 200),
    ] {
        agree_on_all(topic, &[(-13, limit)], &limited(20, 10_000_000));
    }
}

#[test]
fn sigma_and_binomial_on_all_small_operands() {
    let mut options = Options::default();
    for m in [0, 1, 2, 4, 7, 8, 9, 12, 16, 27, 100, 360] {
        options.modulus = (m > 0).then(|| m.into());
        agree_on_all("binomial", &[(-1, 34), (-1, 18)], &options);
        for power in -1..=2 {
            let mut options = options.clone();
            options.power = Some(power.into());
            agree_on_all("sigma", &[(-1, 130)], &options);
        }
    }
}

#[test]
fn seeded_large_operands() {
    let mut source = Operands::new(3);
    for round in 0..60 {
        let mut draw = || {
            let length = source.pick(1..=1 + round / 3);
            Integer::from_limbs(&source.number(length))
        };
        let (a, b, c, shared) = (draw(), draw(), draw(), draw());
        let a = if round % 3 == 0 { -a } else { a };
        let (ample, tight) = (limited(20, 10_000_000), limited(20, 50_000));
        for topic in ["add", "sub", "mul", "div", "xgcd"] {
            agree(topic, &[a.clone(), b.clone()], &ample, &[]);
        }
        agree("digits", std::slice::from_ref(&a), &ample, &[]);
        for topic in ["gcd", "lcm"] {
            agree(
                topic,
                &[&a * &shared, &b * &shared, shared.clone() * 6],
                &tight,
                &["brute-force", "factorization"],
            );
        }
        for topic in ["pow", "congruence", "geosum"] {
            agree(
                topic,
                &[a.clone(), b.clone(), c.clone()],
                &limited(20, 400_000),
                &["naive"],
            );
        }
        let p = kuttaka::next_prime(&(&c % (Integer::ONE << 200)));
        agree("inv", &[a.clone(), p.clone()], &tight, &["trial"]);
        agree(
            "inv",
            &[a.clone(), &c % (Integer::ONE << 200) + 1],
            &tight,
            &["trial"],
        );
        agree(
            "crt",
            &[a.clone(), &b * &shared, &a + &shared * 5, &c * &shared],
            &ample,
            &[],
        );
        agree(
            "crt",
            &[a.clone(), b.clone(), c.clone(), &b * &c + 1],
            &ample,
            &[],
        );
        for n in [p.clone(), &p * 1_000_003] {
            agree("isprime", &[n], &tight, &["sqrt", "trial", "odd", "aks"]);
        }

        let word = Integer::from(source.uniform(1)[0] >> 28) + 1u8;
        for topic in ["factor", "sigma"] {
            agree(topic, std::slice::from_ref(&word), &ample, &[]);
        }
        agree("fib", &[&word % 5000], &ample, &[]);
        let mut modular = ample.clone();
        modular.modulus = Some(&word % 20_000 + 1);
        agree("binomial", &[word.square(), &word % 1000], &modular, &[]);
    }
}

#[test]
fn operands_that_reach_the_rarer_branches() {
    let options = limited(20, 10_000_000);
    // Products of primes above AKS's r, a prime power, and a prime.
    for n in ["1009*1013", "503*1009", "1009^2", "10007"] {
        agree("isprime", &[number(n)], &options, &[]);
    }
    for n in ["3^40", "1009^3*1013^2", "2^64+1"] {
        agree("factor", &[number(n)], &options, &[]);
    }
    agree("sieve", &[100_003.into()], &options, &[]);
}
