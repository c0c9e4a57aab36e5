//! A contest problem: count the paths from (0, 0) to a goal, by steps right and up, that avoid some
//! blocked points. The answer is wanted modulo 10^9, which is not prime.

use kuttaka::{Integer, Modulus, Residue, binomial_mod};

type Point = (u64, u64);

fn free_paths(from: Point, to: Point, m: &Modulus) -> Result<Residue<'_>, kuttaka::Error> {
    let (Some(right), Some(up)) = (to.0.checked_sub(from.0), to.1.checked_sub(from.1)) else {
        return Ok(m.zero());
    };
    Ok(m.residue(binomial_mod(right + up, up, m)?))
}

/// Each bad path is counted once, at the first blocked point that it meets.
fn count_paths(goal: Point, blocked: &[Point], m: &Modulus) -> Result<Integer, kuttaka::Error> {
    let mut points = blocked.to_vec();
    points.sort_unstable();
    points.push(goal);

    let mut first_arrivals: Vec<Residue> = Vec::new();
    for &point in &points {
        let mut paths = free_paths((0, 0), point, m)?;
        for (&earlier, arrivals) in points.iter().zip(&first_arrivals) {
            paths -= arrivals * free_paths(earlier, point, m)?;
        }
        first_arrivals.push(paths);
    }
    Ok(first_arrivals[blocked.len()].to_integer())
}

fn main() -> Result<(), kuttaka::Error> {
    let m = Modulus::new(1_000_000_000)?;
    let goal = (10u64.pow(12), 999);
    println!("{}", count_paths(goal, &[(5, 7), (1_000_000, 20)], &m)?);
    Ok(())
}

#[test]
fn the_count_is_that_of_a_table() {
    let (blocked, m) = ([(9, 2), (3, 4), (3, 11), (20, 20)], 1_000_000);
    let mut column = [0u64; 31];
    column[0] = 1;
    for x in 0..=40 {
        for y in 0..=30 {
            let below = if y > 0 { column[y - 1] } else { 0 };
            let is_open = !blocked.contains(&(x, y as u64));
            column[y] = (column[y] + below) % m * u64::from(is_open);
        }
    }
    let count = count_paths((40, 30), &blocked, &Modulus::new(m).unwrap());
    assert_eq!(count.unwrap(), column[30]);
}
