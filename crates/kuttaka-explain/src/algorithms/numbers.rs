//! Small services that several topics share.

use std::fmt::{self, Display};

use super::prelude::*;

/// The most entries that a sieve or a table of inverses may hold, whatever the budget.
const MAX_TABLE: usize = 1 << 30;

/// The longest list that a comparison asks of the fast path.
pub(super) const MAX_FAST_LIST: u64 = 100_000_000;

/// The longest number, in bits, that a comparison asks of the fast path, which cannot be stopped.
pub(super) const MAX_FAST_BITS: u64 = 1 << 24;

/// Whether a modular power takes too long for a comparison to ask it of the fast path.
pub(super) fn is_slow_power(exponent: &Integer, m: &Integer) -> bool {
    modular_product_work(m).saturating_mul(exponent.bit_length()) > 1 << 33
}

/// ⌊log₂ |n|⌋, and 0 for 0.
pub(crate) fn floor_log2(n: &Integer) -> u64 {
    n.bit_length().saturating_sub(1)
}

/// log₂ n for n ≥ 1, from its leading 64 bits.
pub(super) fn log2(n: &Integer) -> f64 {
    let shift = n.bit_length().saturating_sub(64);
    let leading = (n >> shift).limbs().first().copied().unwrap_or(1);
    (leading as f64).log2() + shift as f64
}

/// ln n for n ≥ 1.
pub(super) fn ln(n: &Integer) -> f64 {
    log2(n) * std::f64::consts::LN_2
}

/// At least ⌊√n⌋, and equal to it wherever a method could take that many steps.
pub(super) fn root_bound(n: &Integer) -> Integer {
    match n.bit_length() {
        0..=0xffff => n.abs().isqrt(),
        bits => Integer::ONE << bits.div_ceil(2),
    }
}

/// Whether `d ≤ √n`.
pub(super) fn is_within_root(d: u64, n: &Integer) -> bool {
    *n >= u128::from(d).pow(2)
}

/// A number in `0..bound`. The spare limb makes the bias less than 2^−64.
pub(crate) fn random_below(random: &mut fastrand::Rng, bound: &Integer) -> Integer {
    let limbs: Vec<u64> = (0..=linear_work(bound)).map(|_| random.u64(..)).collect();
    Integer::from_limbs(&limbs) % bound
}

/// Charges for a table of `entries` entries before it is allocated, at a step for eight. There must
/// be memory for `bytes_each`, which covers their text in the result.
pub(super) fn table_size(
    board: &mut Board,
    entries: &Integer,
    bytes_each: usize,
) -> Working<usize> {
    board.reserve(u64::try_from(entries).map_or(u64::MAX, |entries| entries / 8))?;
    let Ok(size @ ..=MAX_TABLE) = usize::try_from(entries) else {
        let cause = format!("a table of {entries} entries is past the limit of 2^30");
        return Err(invalid(cause).into());
    };
    let mut room = Vec::<u8>::new();
    room.try_reserve_exact(size.saturating_mul(bytes_each))
        .map_err(|_| Error::from(kuttaka::Stopped::OutOfMemory))?;
    std::hint::black_box(room);
    Ok(size)
}

/// The library's verdict on `n`, charged as a modular power that takes its short cuts.
pub(super) fn primality(board: &mut Board, n: &Integer) -> Working<kuttaka::Primality> {
    board.spend(product_work(n, n).saturating_mul(n.bit_length()))?;
    Ok(kuttaka::primality_with(n, board.control()).map_err(Error::from)?)
}

/// Refuses a composite modulus. `needs` says why, and `instead` names the method to use.
pub(super) fn require_prime(
    board: &mut Board,
    m: &Integer,
    needs: &str,
    instead: &'static str,
) -> Working {
    if m.is_one() || primality(board, m)?.is_prime() {
        return Ok(());
    }
    let condition = format!("{needs}, but {} is composite", m.abbreviated());
    Err(Error::Condition { condition, instead }.into())
}

/// The residue of `n`, with a word of explanation if that is another number.
pub(super) fn reduce(board: &mut Board, n: &Integer, m: &Modulus) -> Working<Integer> {
    board.spend(division_work(n, m.value()))?;
    let residue = m.reduce(n);
    if residue != *n {
        say!(
            board,
            "First reduce: ${} ≡ {} (mod {})$.",
            n,
            residue,
            m.value()
        );
    }
    Ok(residue)
}

/// The answer of a fast path. A timed run computes it and does not print it.
pub(crate) fn printed(options: &Options, answer: impl Display) -> Result<Outcome, Error> {
    let answer = std::hint::black_box(answer);
    Ok(Outcome::Solved(if options.count_only {
        String::new()
    } else {
        answer.to_string()
    }))
}

/// The same for a problem that may have no solution.
pub(crate) fn printed_if_any<E>(
    options: &Options,
    answer: Result<impl Display, E>,
) -> Result<Outcome, Error> {
    answer.map_or(Ok(Outcome::NoSolution), |answer| printed(options, answer))
}

/// Prints its items with a separator between them.
pub(super) struct Listed<I>(pub I, pub &'static str);

impl<I: Clone + IntoIterator<Item: Display>> Display for Listed<I> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut items = self.0.clone().into_iter().enumerate();
        items.try_for_each(|(index, item)| {
            write!(f, "{}{item}", if index == 0 { "" } else { self.1 })
        })
    }
}

/// A residue class as the commands print it: `x period`.
pub(super) fn class_line(class: kuttaka::ResidueClass) -> impl Display {
    Listed([class.residue().clone(), class.period().clone()], " ")
}

/// Gives a residue class as the answer.
pub(super) fn answer_class(board: &mut Board, x: &Integer, period: &Integer) {
    let line = Listed([x, period], " ");
    answer!(board, line, "$x ≡ {} (mod {})$", x, period);
}

/// The arithmetic progression from `first` to `last`, with its middle left out if it is long.
pub(super) fn progression(first: u64, stride: u64, last: u64) -> String {
    if (last - first) / stride < 6 {
        return join((first..=last).step_by(stride as usize), ", ");
    }
    text!(
        "{}, {}, {}, …, {}",
        first,
        first + stride,
        first + 2 * stride,
        last
    )
}
