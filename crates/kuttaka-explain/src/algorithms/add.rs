//! Addition, a column at a time.

use super::columns::signed_sum;
use crate::algorithms::prelude::*;

pub(super) const TOPIC: Topic = Topic::new("add", "A B", &[METHOD], problem)
    .with_fast_path(|n, options| printed(options, &n[0] + &n[1]));

fn problem(n: &[Integer]) -> String {
    text!("${} + {:#}$", n[0], n[1])
}

const METHOD: Method = Method {
    name: "school",
    step: "column",
    idea: "Add the digits of each column, from the right. Ten in one column is one in the next, \
           so write the last digit of the total and carry the rest.",
    invariant: "The digits written so far, with the carry in front, are the sum of the columns \
                done. The carry is at most 1, because $9 + 9 + 1 < 20$.",
    run: |n, options| school(&n[0], &n[1], options),
};

/// Explains `a + b` in columns, with one step for each digit.
///
/// # Examples
/// ```
/// let trace = kuttaka_explain::add::school(&574.into(), &252.into(), &Default::default())?;
/// assert_eq!(trace.result(), Some("826"));
/// # Ok::<(), kuttaka_explain::Error>(())
/// ```
pub fn school(a: &Integer, b: &Integer, options: &Options) -> Result<Trace, Error> {
    record(&TOPIC, &METHOD, options, |board| {
        title!(board, "${} + {:#}$ in columns", a, b);
        let sum = signed_sum(board, a, b)?;
        answer!(board, sum, "${} + {:#} = {}$", a, b, sum);
        check!(board, &sum - b == *a, "${} − {:#} = {}$", sum, b, a);
        Ok(())
    })
}
