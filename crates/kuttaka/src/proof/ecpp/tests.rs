use std::fmt::Write as _;

use super::cornacchia::{self, Frobenius};
use super::discriminant::{self, Discriminant};
use super::field::Field;
use super::*;
use crate::proof::gp;
use crate::{bits, is_prime, kronecker, next_prime};

fn with_work(test: impl FnOnce(Work)) {
    let control = &Control::new();
    let progress = &Poller::of_stage(control, Stage::Proof, 0, None);
    test(Work { control, progress });
}

/// The whole of the first tier, and a thinner sample of each of the next two.
fn sample(work: Work) -> impl Iterator<Item = &'static Discriminant> {
    let tier = |(index, stride)| {
        discriminant::tier(index, work)
            .unwrap()
            .iter()
            .step_by(stride)
    };
    [(0, 1), (1, 11), (2, 101)].map(tier).into_iter().flatten()
}

/// Primes of about 2·`half_bits` bits that are norms from D, with the elements of those norms.
fn norms(d: i64, half_bits: u64) -> impl Iterator<Item = (Integer, Frobenius)> {
    let start = Integer::from(3).pow(half_bits * 12 / 19);
    (0..u64::MAX).filter_map(move |k| {
        let (t, v) = (&start + k / 7, (&start >> 8u32) + k % 7 + k / 50);
        let n = (t.square() - v.square() * d).div_exact(&4.into())?;
        is_prime(&n).then_some((n, Frobenius { t, v }))
    })
}

/// A search that has the roots for D, and a link that takes the odd part of the order as its q.
fn link_of(
    discriminant: &'static Discriminant,
    n: &Integer,
    frobenius: Frobenius,
    work: Work,
) -> (Search, Link) {
    let mut search = Search::new(n);
    assert_eq!(search.find_roots(&[discriminant], work), Ok(true));
    let (q, _) = bits::split_twos(n + 1u64 - &frobenius.t);
    (
        search,
        Link {
            discriminant,
            frobenius,
            q,
        },
    )
}

#[test]
fn the_discriminants_of_small_class_number_are_as_many_as_published() {
    with_work(|work| {
        let tier = discriminant::tier(0, work).unwrap();
        let class_number = |it: &Discriminant| it.degree << (it.factors.len() - 1);
        let count = |h| tier.iter().filter(|it| class_number(it) == h).count();
        // OEIS A046125, and the 65 with one class in each genus, A003644.
        assert_eq!([1, 2, 3, 4].map(count), [9, 18, 16, 54]);
        assert_eq!(tier.iter().filter(|it| it.degree == 1).count(), 65);
    });
}

#[test]
fn square_roots_are_found_however_many_twos_divide_the_group_order() {
    with_work(|work| {
        for twos in (1..50).chain([64, 127, 300]) {
            let mut candidates = (1u64 << 62..).map(|k| (Integer::from(2 * k + 1) << twos) + 1u64);
            let n = candidates.find(|n| is_prime(n)).unwrap();
            let values = (-20..20).map(Integer::from);
            let squares: Vec<_> = values.filter(|a| kronecker(a, &n) == 1).collect();
            let roots = Field::new(&n)
                .square_roots(&squares, work)
                .unwrap()
                .unwrap();
            assert_eq!(roots.len(), squares.len());
            assert!((roots.iter().zip(squares)).all(|(r, a)| (r.square() - a).is_multiple_of(&n)));
        }
    });
}

#[test]
fn cornacchia_recovers_the_solution_that_made_the_prime() {
    for half_bits in (33..140).chain([255, 256, 500]) {
        for d in [-7, -8, -20, -163, -5460] {
            let (n, Frobenius { t, v }) = norms(d, half_bits).next().unwrap();
            let modulus = Field::new(&n).modulus;
            let root = modulus.reduce(&(&t * modulus.inverse(&v).unwrap()));
            for root in [&n - &root, root] {
                let found = cornacchia::solve(&n, d, root, &(&n * 4u64).isqrt()).unwrap();
                assert_eq!((&found.t, &found.v), (&t, &v));
            }
        }
    }
}

#[test]
fn every_curve_has_its_order_and_on_the_twist_that_was_foretold() {
    with_work(|work| {
        for discriminant in sample(work) {
            let d = discriminant.value;
            for (n, solution) in norms(d, 40).take(if d > -100 { 12 } else { 1 }) {
                for frobenius in solution.associates(d) {
                    let (search, link) = link_of(discriminant, &n, frobenius, work);
                    let model = curve::model(&search, &link, work).unwrap().unwrap();
                    let holds = [model.twist, -model.twist].map(|twist| {
                        let step = model.try_twist(twist, &mut curve::tries(work), &link, work);
                        step.unwrap().is_some()
                    });
                    assert_ne!(holds[0], holds[1], "D = {d}, N = {n}");
                    assert!(holds[0] || (d % 2 == 0 && d != -4), "D = {d}, N = {n}");
                }
            }
        }
    });
}

#[test]
fn a_composite_that_reaches_the_prover_gets_no_certificate() {
    let (p, q) = (next_prime(1u64 << 40), next_prime(1u64 << 50));
    // The first two are strong pseudoprimes to every prime base up to 37.
    let pseudoprimes = [
        318_665_857_834_031_151_167_461u128,
        3_317_044_064_679_887_385_961_981,
    ];
    let fermat = (Integer::ONE << 128u32) + 1u64;
    for n in (pseudoprimes.map(Integer::from).into_iter()).chain([p.square(), p * q, fermat]) {
        assert_eq!(certify(&n, &Control::new()), Ok(None), "{n}");
    }
}

#[test]
fn the_descent_backs_out_of_a_composite() {
    with_work(|work| {
        let mut head = Search::new(&next_prime(Integer::from(10).pow(60)));
        let Ok(Outcome::Found(mut link)) = head.next_link(usize::MAX, work) else {
            panic!("a prime has links");
        };
        link.q = (Integer::ONE << 128u32) + 1u64;
        let (composite, mut chain) = (Search::new(&link.q), vec![(head, link)]);
        assert_eq!(descend(&mut chain, composite, work), Ok(true));
        assert!(chain.iter().all(|(_, link)| is_prime(&link.q)));
    });
}

#[test]
#[ignore = "needs gp"]
fn the_curves_have_roots_of_paris_class_polynomials_as_invariants() {
    let (mut script, mut expected) = (String::new(), String::new());
    with_work(|work| {
        for discriminant in sample(work).step_by(3) {
            let d = discriminant.value;
            let (n, frobenius) = norms(d, 40).next().unwrap();
            let (search, link) = link_of(discriminant, &n, frobenius, work);
            let curve::Model { a, b, .. } = curve::model(&search, &link, work).unwrap().unwrap();
            let j = format!("ellinit([{a}, {b}], {n}).j");
            writeln!(script, "print([{d}, lift(subst(polclass({d}), x, {j}))])").unwrap();
            writeln!(expected, "[{d}, 0]").unwrap();
        }
    });
    assert_eq!(gp::run(&script), expected);
}
