//! The least common multiple.

mod factorization;
mod gcd;

use crate::algorithms::prelude::*;

methods! { gcd, factorization }

pub(super) const TOPIC: Topic = Topic::new("lcm", "A B...", METHODS, problem)
    .with_fast_path(|n, options| printed(options, kuttaka::lcm_all(n)))
    .with_growth(12, |draw| vec![draw(), draw()]);

fn problem(n: &[Integer]) -> String {
    text!("$lcm({})$", join(n, ", "))
}

/// Finds the lcm with `find`, unless a number is 0, and concludes.
fn solve(
    board: &mut Board,
    numbers: &[Integer],
    find: impl Fn(&mut Board) -> Working<Integer>,
) -> Working {
    let has_zero = numbers.iter().any(Integer::is_zero);
    let l = if has_zero {
        Integer::ZERO
    } else {
        find(board)?
    };
    answer!(board, l, "$lcm({}) = {}$", join(numbers, ", "), l);
    if has_zero {
        say!(
            board,
            "The only multiple of 0 is 0, which is a multiple of every number."
        );
        return Ok(());
    }
    let cofactors = || numbers.iter().map(|n| &l / n);
    check!(
        board,
        numbers.iter().all(|n| l.is_multiple_of(n)) && kuttaka::gcd_all(cofactors()) <= 1,
        "${} = {}$, and the cofactors have no common factor.",
        l,
        join(
            numbers
                .iter()
                .zip(cofactors())
                .map(|(n, k)| text!("{:#}·{:#}", n, k)),
            " = "
        ),
    );
    if numbers.len() > 2 {
        note!(
            board,
            "The rule that $lcm·gcd$ is the product holds for two numbers, and can fail \
             for more. Here $lcm·gcd = {}$ and the product is ${}$.",
            &l * kuttaka::gcd_all(numbers),
            numbers.iter().product::<Integer>().abs()
        );
    }
    Ok(())
}
