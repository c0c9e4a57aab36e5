//! Subtraction, a column at a time.

use super::columns::signed_sum;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic = Topic::new("sub", "A B", &[METHOD], problem)
    .with_fast_path(|n, options| printed(options, &n[0] - &n[1]));

fn problem(n: &[Integer]) -> String {
    text!("${} − {:#}$", n[0], n[1])
}

const METHOD: Method = Method {
    name: "school",
    step: "column",
    idea: "Subtract the digits of each column, from the right. Where the upper digit is too \
           small, borrow one from the next column, which is ten in this one.",
    invariant: "The digits written so far, less the borrow in front of them, are the difference \
                of the columns done. The borrow is at most 1.",
    run: |n, options| school(&n[0], &n[1], options),
};

/// Explains `a − b` in columns, with one step for each digit.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::sub::school(&252.into(), &574.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("-322"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn school(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${} − {:#}$ in columns", a, b);
        let difference = signed_sum(board, a, &-b)?;
        answer!(board, difference, "${} − {:#} = {}$", a, b, difference);
        check!(
            board,
            &difference + b == *a,
            "${} + {:#} = {}$",
            difference,
            b,
            a
        );
        Ok(())
    })
}
