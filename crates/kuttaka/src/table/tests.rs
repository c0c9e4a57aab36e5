//! What the rows declare, against what they compute.

use super::options::OptionValues;
use super::{Compute, Problem, find, rows};
use crate::{Control, Integer};

#[test]
fn every_name_finds_its_own_row() {
    for row in rows() {
        for name in [row.name, row.listing.0].iter().chain(row.aliases) {
            assert_eq!(find(name.as_bytes()).unwrap().name, row.name);
        }
        assert!(!row.about.is_empty(), "{}", row.name);
        assert!(row.example.is_some() || row.is_function(), "{}", row.name);
    }
}

#[test]
fn a_domain_begins_where_its_row_says_and_its_operand_is_blamed() {
    for row in rows() {
        for (index, operand) in row.operands.iter().enumerate() {
            let Some(least) = operand.least else { continue };
            let blamed = |value: Integer| {
                let mut operands = vec![Integer::from(3); row.operands.len()];
                operands[index] = value;
                let problem = &Problem {
                    operands: &operands,
                    options: &OptionValues::default(),
                    control: &Control::new(),
                    max_bits: 64,
                };
                let error = match row.compute {
                    Compute::List(list) => list(problem).err(),
                    Compute::Joint(solve) => solve(problem).err(),
                    _ => row.value(problem).err(),
                };
                error.map(|error| row.describe(error, problem).operand())
            };
            assert_eq!(blamed(least.into()), None, "{}", row.name);
            let below = Integer::from(least) - 1;
            assert_eq!(blamed(below), Some(Some(index)), "{}", row.name);
        }
    }
}
