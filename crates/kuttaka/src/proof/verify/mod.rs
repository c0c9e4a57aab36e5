//! The verifier. It uses nothing of the prover's, so this directory and the integer arithmetic are
//! all that a reader has to trust. The prover can make a certificate only through it.
//!
//! **Theorem** (Goldwasser and Kilian). Let N be coprime to 6, and E an elliptic curve modulo N.
//! If a point of E has the prime order q > (N^¼ + 1)² modulo every prime factor of N, then N is
//! prime: by Hasse's bound, a curve modulo a prime up to √N has fewer than q points.
//!
//! N may be composite, and the formulas for adding points fail modulo any factor at which the
//! points meet, are opposite or are at infinity. In each such case they make Z a multiple of that
//! factor, and every later Z is a multiple of this one. So a result whose Z is coprime to N is
//! right modulo every factor, and no other result is believed. That rules out reaching infinity,
//! so qQ = ∞ is checked as (q − 1)Q = −Q.

mod point;

use self::point::Point;
use super::certificate::{Certificate, InvalidCertificate, Step};
use crate::control::{Poller, Threads};
use crate::{Control, Integer, Modulus, Stage, Stopped, gcd};

type Verdict = Result<(), InvalidCertificate>;

fn fails(index: usize, flaw: &'static str) -> Verdict {
    let step = Some(index + 1);
    Err(InvalidCertificate { step, flaw })
}

/// A step whose point has passed. Only this file makes one.
pub(super) struct CheckedStep(Step);

impl CheckedStep {
    /// `None` unless s times the point has order q, modulo the step's N, for s ≥ 1 and q ≥ 2.
    pub(super) fn new(
        step: Step,
        n: &Modulus,
        poller: &mut Poller,
    ) -> Result<Option<Self>, Stopped> {
        assert!(*n.value() == step.n);
        Ok(flaw_in_point(&step, n, poller)?
            .is_none()
            .then_some(Self(step)))
    }
}

/// The certificate of at least one step, if it passes the checks that the steps have not had.
pub(super) fn assemble(
    steps: impl Iterator<Item = CheckedStep>,
    control: &Control,
) -> Result<Result<Certificate, InvalidCertificate>, Stopped> {
    let certificate = Certificate::of_steps(steps.map(|checked| checked.0).collect());
    Ok(check_numbers(&certificate, control)?.map(|()| certificate))
}

/// Checks every condition but the orders of the points.
pub(super) fn check_numbers(
    certificate: &Certificate,
    control: &Control,
) -> Result<Verdict, Stopped> {
    let steps = &certificate.steps;
    let Some(last) = steps.last() else {
        let (step, flaw) = (None, "a bare number must be a prime below 2^64");
        let is_valid = is_word_prime(&certificate.number);
        return Ok(is_valid
            .then_some(())
            .ok_or(InvalidCertificate { step, flaw }));
    };
    // Each step comes before the links, so that a changed N is blamed on its own step.
    for (index, step) in steps.iter().enumerate() {
        control.check()?;
        if let Some(flaw) = flaw_in_numbers(step) {
            return Ok(fails(index, flaw));
        }
    }
    let gap = (steps.windows(2)).position(|pair| q(&pair[0]) != pair[1].n);
    let (end, q) = (steps.len() - 1, q(last));
    Ok(match gap {
        Some(index) => fails(index, "q = (N + 1 - t)/s is not the N of the next step"),
        None if q.bit_length() > 64 => {
            fails(end, "q is above 2^64, and no step follows to prove it")
        }
        None if !is_word_prime(&q) => fails(end, "q = (N + 1 - t)/s is not prime"),
        None => Ok(()),
    })
}

fn q(Step { n, t, s, .. }: &Step) -> Integer {
    (n + 1u64 - t) / s
}

fn flaw_in_numbers(step: &Step) -> Option<&'static str> {
    let Step { n, t, s, a, x, y } = step;
    if *n < 5u64 || !gcd(n, &6.into()).is_one() {
        return Some("N is below 5, or a multiple of 2 or 3");
    }
    if t.square() >= n * 4u64 {
        return Some("t^2 is not below 4N");
    }
    if !s.is_positive() || !(n + 1u64 - t).is_multiple_of(s) {
        return Some("s is not a positive divisor of N + 1 - t");
    }
    // (√q − 1)⁴ > N is q² + 6q + 1 − N > 4(q + 1)√q.
    let q = q(step);
    let excess = q.square() + &q * 6u64 + 1u64 - n;
    if !excess.is_positive() || excess.square() <= (&q + 1u64).square() * q * 16u64 {
        return Some("q = (N + 1 - t)/s is not above (N^(1/4) + 1)^2");
    }
    let b = (y.square() - (x.square() + a) * x) % n;
    let discriminant = (a % n).pow(3) * 4u64 + b.square() * 27u64;
    (!gcd(&discriminant, n).is_one()).then_some("the curve is singular modulo a factor of N")
}

/// Checks the orders of the points, in a certificate that has passed [`check_numbers`].
pub(super) fn check_points(
    certificate: &Certificate,
    control: &Control,
) -> Result<Verdict, Stopped> {
    let steps = &certificate.steps;
    // A step's time is its bits times the square of its limbs.
    let total = (steps.iter()).map(|step| step.n.bit_length() * point::weight(&step.n));
    let total = Some(total.fold(0, u64::saturating_add));
    let progress = Poller::of_stage(
        control,
        Stage::Verification,
        certificate.number.bit_length(),
        total,
    );
    let relay = |steps| progress.advance(steps);
    let flaws = Threads::new(control).for_each(steps.len() as u64, Vec::new, |flaws, index| {
        // A thread's steps ascend, so only its first flaw can be the first of all.
        if flaws.is_empty() {
            let index = index as usize;
            let modulus = Modulus::new(&steps[index].n).expect("N is at least 5");
            let mut poller = Poller::relaying(&relay);
            let flaw = flaw_in_point(&steps[index], &modulus, &mut poller)?;
            flaws.extend(flaw.map(|flaw| (index, flaw)));
            poller.flush()?;
        }
        Ok(())
    })?;
    let first = flaws.into_iter().flatten().min();
    Ok(first.map_or(Ok(()), |(index, flaw)| fails(index, flaw)))
}

fn flaw_in_point(
    step: &Step,
    n: &Modulus,
    poller: &mut Poller,
) -> Result<Option<&'static str>, Stopped> {
    let [a, x, y] = [&step.a, &step.x, &step.y].map(|value| n.residue(value));
    let Some(point) = Point::new(&x, &y).times(&step.s, &a, poller)? else {
        return Ok(Some(
            "s times the point is not finite modulo every factor of N",
        ));
    };
    let has_order_q = point.times(&(q(step) - 1u64), &a, poller)? == Some(point.negated());
    Ok((!has_order_q).then_some("s times the point does not have order q"))
}

/// Miller and Rabin's test, which the first twelve primes as bases make exact below 2^64.
fn is_word_prime(n: &Integer) -> bool {
    const BASES: [u64; 12] = [2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37];
    let Ok(n @ 2..) = u64::try_from(n) else {
        return false;
    };
    let (modulus, twos) = (
        Modulus::new(n).expect("it is positive"),
        (n - 1).trailing_zeros(),
    );
    let passes = |&base: &u64| {
        let power = |shift: u32| modulus.pow(&base.into(), &((n - 1) >> shift).into());
        power(twos) == Ok(Integer::ONE) || (1..=twos).any(|it| power(it) == Ok((n - 1).into()))
    };
    BASES.contains(&n) || BASES.iter().all(passes)
}
