//! Euclid's algorithm and its relatives.

use super::prelude::*;
use crate::batch;

pub(super) static ROWS: &[Row] = &[
    Row::new("gcd", &[A, B])
        .about("The greatest common divisor")
        .aliases(&["euclid", "stein"])
        .arity(Arity::AtLeast(2))
        .example("574 252", "14")
        .cost(Quasilinear)
        .size(Size::gcd)
        .integer(|x| Ok(crate::gcd_all(x.operands)))
        .batch(Batch::Words(word_gcds)),
    Row::new("lcm", &[A, B])
        .about("The least common multiple")
        .arity(Arity::AtLeast(2))
        .example("4 6 10", "60")
        .cost(Quasilinear)
        .size(Size::lcm)
        .integer(|x| limits::lcm(x.operands, x.limit())),
    Row::new("xgcd", &[A, B])
        .about("The gcd g, and the smallest x and y with Ax + By = g")
        .aliases(&["egcd", "bezout"])
        .example("162 60", "6 3 -8")
        .cost(Quasilinear)
        .compute(Compute::Record(&["gcd", "x", "y"], |x, fields| {
            let bezout = crate::xgcd(&x[0], &x[1]);
            fields(&[&bezout.gcd, &bezout.x, &bezout.y]);
            Ok(())
        })),
    Row::new("diophantine", &[A, B, Operand::any("C")])
        .about("The solutions of Ax + By = C: x and y, and the step in each")
        .example("162 60 6", "3 -8 10 -27")
        .cost(Quasilinear)
        .compute(Compute::Record(&["x", "y", "dx", "dy"], diophantine)),
    Row::new("batchgcd", &[N.at_least(1)])
        .about("The gcd of each N with the product of all the others")
        .arity(Arity::Each)
        .example("15 77 221 35", "5\n7\n1\n35")
        .compute(Compute::Joint(|x| {
            limits::check_batch_gcd(x.operands, x.max_bits)?;
            Ok(crate::batch_gcd_with(x.operands, x.control)?)
        })),
];

fn diophantine(x: &Problem, fields: Fields) -> Outcome {
    let line = crate::solve_diophantine(&x[0], &x[1], &x[2]).map_err(|error| match error {
        crate::Error::Invalid(zero) => Error::from(zero).of_operand(usize::from(!x[0].is_zero())),
        other => other.into(),
    })?;
    fields(&[&line.x, &x.limit().check(line.y)?, &line.dx, &line.dy]);
    Ok(())
}

fn word_gcds(group: Group) -> Vec<Option<u64>> {
    let column = |index| group.clone().map(move |it| low_word(&it[index]));
    let mut gcds: Vec<u64> = column(0).collect();
    for index in 1..group.clone().next().map_or(0, <[_]>::len) {
        gcds = batch::gcd_u64(&Vec::from_iter(gcds.into_iter().zip(column(index))));
    }
    gcds.into_iter().map(Some).collect()
}
