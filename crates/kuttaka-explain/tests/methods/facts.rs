//! What the textbooks say, and what the traces must show.

use kuttaka::{Integer, fibonacci};
use kuttaka_explain::figure::Figure;
use kuttaka_explain::{Options, gcd, render};

use crate::{attempt, explain, number};

fn divisions(a: u64, b: u64) -> u64 {
    if b == 0 { 0 } else { 1 + divisions(b, a % b) }
}

#[test]
fn results_and_step_counts_known_by_hand() {
    for (problem, result, steps) in [
        ("gcd remainder 574 252", "14", "5"),
        ("gcd remainder 252 574", "14", "5"),
        ("gcd subtraction 574 252", "14", "8"),
        ("gcd subtraction 10^30 1", "1", "10^30-1"),
        ("xgcd subtraction 10^30 1", "1 0 1", "10^30-1"),
        ("gcd binary 48 36", "12", "6"),
        ("gcd brute-force 18 12", "6", "7"),
        ("xgcd recursive 162 60", "6 3 -8", "4"),
        ("worst-case lame 99", "89 55", "9"),
        ("add school 999 1", "1000", "3"),
        ("div school 12574 12", "1047 10", "4"),
        ("mul school 1000 100", "100000", "12"),
        ("pow squaring 3 13 7", "3", "5"),
        ("pow naive 3 13 7", "3", "12"),
        ("inverses recurrence 5", "1\n3\n2\n4", "4"),
        ("crt merge 1 2 3 4", "3 4", "2"),
        ("crt merge 0 2 1 4", "none", "2"),
        ("isprime trial 97", "97: prime", "95"),
        ("isprime sqrt 97", "97: prime", "8"),
        ("isprime odd 97", "97: prime", "5"),
        ("isprime sqrt 49", "49: composite", "6"),
        ("isprime aks 31", "31: prime", "26"),
        ("factor rho 8051", "8051: 83 97", "3"),
        ("fib binet 100", "354224848179261915075", "8"),
    ] {
        let trace = explain(problem);
        assert_eq!(
            (trace.result(), &trace.step_count),
            (Some(result), &number(steps)),
            "{problem}"
        );
    }
}

#[test]
fn consecutive_fibonacci_numbers_meet_lames_bound() {
    for n in 1..300 {
        let trace =
            gcd::remainder(&[fibonacci(n + 2), fibonacci(n + 1)], &Options::default()).unwrap();
        assert_eq!(trace.step_count, n);
        assert_eq!(trace.bound.unwrap().steps, n);
    }
    assert_eq!(explain("worst-case lame 10^30-1").step_count, 143);
}

#[test]
fn worst_case_and_average_match_a_search_of_all_pairs() {
    let (mut worst, mut total) = ((0, 0, 0), 1);
    for a in 2..=150 {
        for b in 1..a {
            let count = divisions(a, b);
            assert!(count as f64 <= (a as f64).log2() + (b as f64).log2() + 1.0);
            worst = if count > worst.0 {
                (count, a, b)
            } else {
                worst
            };
            total += 2 * count;
        }
        total += 1;
        let trace = explain(&format!("worst-case lame {a}"));
        assert_eq!(trace.result().unwrap(), format!("{} {}", worst.1, worst.2));
        assert_eq!(trace.step_count, worst.0);
        let mean = format!("{:.4}", total as f64 / (a * a) as f64);
        assert_eq!(
            explain(&format!("average remainder {a}")).result().unwrap(),
            mean
        );
    }
}

#[test]
fn the_sampled_average_grows_as_the_theorem_says_and_follows_the_seed() {
    let mean = |limit: &str, seed| -> f64 {
        let mut options = Options::default();
        options.control = options.control.with_seed(seed);
        let trace = attempt(&format!("average remainder {limit}"), options).unwrap();
        trace.result().unwrap().parse().unwrap()
    };
    let slope = (mean("10^30", 0) - mean("10^6", 0)) / (24.0 * 10f64.ln());
    assert!((slope - 0.8428).abs() < 0.005, "{slope}");
    assert_eq!(mean("5000", 1), mean("5000", 1));
    assert_ne!(mean("5000", 1), mean("5000", 2));
}

#[test]
fn karatsuba_takes_three_to_the_k_against_four_to_the_k() {
    for k in 0..8 {
        let operands = format!("10^2^{k}-1 10^(2^{k}-1)");
        assert_eq!(
            explain(&format!("mul karatsuba {operands}")).step_count,
            3u64.pow(k)
        );
        assert_eq!(
            explain(&format!("mul school {operands}")).step_count,
            4u64.pow(k)
        );
    }
}

#[test]
fn carmichael_numbers_fool_fermat_and_not_miller_rabin() {
    for n in [561, 1105, 1729, 41041] {
        let fermat = render::text(&explain(&format!("isprime fermat {n}")));
        assert!(
            fermat.contains("fooled.") && fermat.contains("Carmichael"),
            "{fermat}"
        );
        assert!(
            explain(&format!("isprime miller-rabin {n}"))
                .conclusion
                .to_string()
                .contains("witness")
        );
    }
    assert_eq!(explain("isprime fermat 341").step_count, 2);
}

#[test]
fn each_least_strong_pseudoprime_falls_to_the_next_base() {
    for (n, bases) in [
        (2047u64, 2),
        (1_373_653, 3),
        (25_326_001, 4),
        (3_215_031_751, 5),
        (2_152_302_898_747, 6),
        (3_474_749_660_383, 7),
        (341_550_071_728_321, 9),
        (3_825_123_056_546_413_051, 12),
    ] {
        let trace = explain(&format!("isprime miller-rabin {n}"));
        assert_eq!(trace.result().unwrap(), format!("{n}: composite"));
        assert_eq!(trace.step_count, bases);
    }
}

#[test]
fn aks_shows_real_polynomials() {
    // The coefficients were computed with PARI.
    let working = render::text(&explain("isprime aks 1009*1013"));
    assert!(
        working.contains("252250X^408 + 647778X^407 + … + 330953  X^26 + 1"),
        "{working}"
    );
}

#[test]
fn the_sieves_cross_out_less_and_less() {
    for (method, crossings) in [("plain", 146), ("square", 104), ("odd", 28)] {
        let trace = explain(&format!("sieve {method} 100"));
        assert_eq!(trace.step_count, crossings);
        assert!(render::text(&trace).contains("100    25      21.7"));
        let [Figure::Sieve(grid)] = &trace.figures[..] else {
            panic!("no grid")
        };
        assert_eq!(grid.crossings.len(), crossings);
    }
}

#[test]
fn a_quadratic_has_an_exact_root() {
    for (operands, root) in [
        ("10 39", "3"),
        ("1 1", "(√5 − 1)/2"),
        ("2 1", "√2 − 1"),
        ("2 7", "2√2 − 1"),
        ("3 9", "(3√5 − 3)/2"),
        ("2 2*10^40-1", "100000000000000000000√2 − 1"),
    ] {
        assert_eq!(
            explain(&format!("quadratic complete-square {operands}")).result(),
            Some(root)
        );
    }
    for (b, x) in (1..30).flat_map(|b| (1..30).map(move |x| (b, x))) {
        let trace = explain(&format!("quadratic complete-square {b} {x}*({x}+{b})"));
        assert_eq!(trace.result().unwrap(), x.to_string());
    }
}

#[test]
fn the_squares_fill_the_rectangle_of_the_first_pair() {
    for problem in [
        "gcd remainder 574 252 21",
        "gcd subtraction 574 252",
        "gcd subtraction 100 3",
        "lcm gcd 4 6 10",
        "xgcd recursive 60 162",
        "inv euclid 5 12",
    ] {
        let trace = explain(problem);
        let [Figure::Rectangle(picture)] = &trace.figures[..] else {
            panic!("{problem}")
        };
        let area: Integer = picture
            .cuts
            .iter()
            .map(|cut| cut.side.square() * &cut.count)
            .sum();
        assert_eq!(area, &picture.width * &picture.height, "{problem}");
    }
}

#[test]
fn the_other_figures_hold_their_problems() {
    let figure = |problem| explain(problem).figures.pop().unwrap();
    assert!(
        matches!(figure("mul karatsuba 1234 5678"), Figure::Tree(tree) if tree.root.value == 7_006_652 && tree.root.parts[0].value == 672)
    );
    assert!(
        matches!(figure("crt merge 0 2 5 4"), Figure::Residues(grid) if grid.column.residue == 1)
    );
    assert!(
        matches!(figure("quadratic complete-square 10 39"), Figure::Square(square) if square.side == "8")
    );
    assert!(
        matches!(figure("worst-case lame 99"), Figure::HeatMap(map) if map.divisions[54 * 99 + 88] == 9 && map.marks.contains(&(89, 55, 1)))
    );
}

#[test]
fn a_small_k_takes_k_steps_whatever_n_and_the_modulus() {
    // 10^18 ≡ 49 (mod 10^9 + 7), and C(49, 3) = 18424.
    let trace = explain("binomial prime-powers 10^18 3 mod=10^9+7");
    assert_eq!(
        (trace.result(), &trace.step_count),
        (Some("18424"), &3.into())
    );
    let whole = crate::number("10^30*(10^30-1)*(10^30-2)/6");
    for k in ["3", "10^30-3"] {
        let trace = explain(&format!("binomial prime-powers 10^30 {k}"));
        assert_eq!(trace.result(), Some(whole.to_string().as_str()));
    }
    let m = "(2^89-1)*(2^107-1)";
    let trace = explain(&format!("binomial prime-powers 10^30 3 mod={m}"));
    assert_eq!(
        trace.result(),
        Some((whole % crate::number(m)).to_string().as_str())
    );
    for (n, k) in (250..290).flat_map(|n| (0..32).map(move |k| (n, k))) {
        let whole = kuttaka::binomial(n, k).unwrap();
        let trace = explain(&format!("binomial prime-powers {n} {k} mod=720"));
        assert_eq!(trace.result(), Some((whole % 720u32).to_string().as_str()));
    }
}

#[test]
fn the_library_is_not_offered_as_a_check_on_its_own_verdict() {
    assert_eq!(explain("isprime fermat 31").check, None);
    assert!(explain("isprime fermat 35").check.is_some());
}
