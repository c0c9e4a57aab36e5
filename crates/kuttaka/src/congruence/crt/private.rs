//! The parts of a system that cannot conflict, solved all at once.
//!
//! Each modulus `m` is a *private* part `q`, whose primes divide no other modulus, times a *shared*
//! part. Let `P` be the product of the moduli. Then `P/m` is a unit modulo `q` and 0 modulo every
//! other private part, so `Σ t·P/m`, with `t ≡ r·(P/m)⁻¹ (mod q)`, is each residue `r` modulo its `q`.

use std::collections::HashMap;

use crate::congruence::linear;
use crate::control::to_the_end;
use crate::tree::ProductTree;
use crate::{Integer, ResidueClass, gcd};

/// The solution of a non-empty system modulo its private parts, and each class modulo its shared one.
pub(super) fn solve(classes: &[ResidueClass]) -> (ResidueClass, Vec<ResidueClass>) {
    // A repeated modulus is wholly shared, and one copy in the tree shows what it shares.
    let mut copies = HashMap::<&Integer, usize>::new();
    let mut positions = Vec::new();
    for (position, class) in classes.iter().enumerate() {
        let count = copies.entry(class.period()).or_default();
        if *count == 0 {
            positions.push(position);
        }
        *count += 1;
    }
    let moduli: Vec<_> = positions.iter().map(|&at| classes[at].period()).collect();
    let tree = to_the_end(|control| ProductTree::new(&moduli, control));
    let cofactors = to_the_end(|control| tree.map_cofactors(&|_, cofactor| cofactor, control));

    let (mut shared, mut weights) = (classes.to_vec(), Vec::new());
    for (position, cofactor) in positions.into_iter().zip(cofactors) {
        let (residue, modulus) = (classes[position].residue(), classes[position].period());
        let private = match copies[modulus] {
            1 => part_coprime_to(&cofactor, modulus),
            _ => Integer::ONE,
        };
        weights.push(linear::solve(&cofactor, residue, &private).expect("the cofactor is a unit"));
        let rest = modulus / private;
        shared[position] = ResidueClass::from_reduced(residue % &rest, rest);
    }

    let sum = to_the_end(|control| {
        tree.weighted_cofactors(&|leaf| weights[leaf].residue().clone(), control)
    });
    let period: Integer = weights.iter().map(ResidueClass::period).product();
    (ResidueClass::from_reduced(sum % &period, period), shared)
}

/// The greatest divisor of `n > 0` that is coprime to `other`.
fn part_coprime_to(other: &Integer, n: &Integer) -> Integer {
    let (mut part, mut common) = (n.clone(), gcd(n, other));
    while !common.is_one() {
        part /= &common;
        // Squaring removes a high power in a logarithmic number of rounds.
        common = gcd(&part, &common.square());
    }
    part
}
