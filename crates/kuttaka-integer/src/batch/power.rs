//! Batches of modular powers. Problems of a similar size are sorted together, and share the lanes.

use kuttaka_kernels::{Buffer, Kernels, LanePower, ModularVectors, PowerLanes};

use crate::control::{Poller, checkpoint};
use crate::{Integer, Modulus, NotInvertible};

/// A power that is yet to be computed. Its exponent is not zero, and its sign has been dealt with.
struct Pending<'a> {
    place: usize,
    lanes: PowerLanes,
    base: Integer,
    exponent: &'a Integer,
    modulus: &'a Modulus,
}

/// [`Modulus::pow`] for each (base, exponent, modulus), which need have nothing in common.
///
/// Odd moduli of up to some thousands of bits share the vector lanes, where the CPU has them. Each
/// power costs at most what it does alone.
///
/// # Examples
/// ```
/// # use kuttaka::{Integer, Modulus, batch};
/// let (two, exponent) = (Integer::from(2), Integer::from(-10));
/// let moduli = [Modulus::new(1001)?, Modulus::new(1000)?];
/// let powers = batch::pow(&moduli.each_ref().map(|modulus| (&two, &exponent, modulus)));
/// assert_eq!(powers[0], Ok(914.into()));
/// assert!(powers[1].is_err());
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[must_use]
pub fn pow(problems: &[(&Integer, &Integer, &Modulus)]) -> Vec<Result<Integer, NotInvertible>> {
    let vectors = Kernels::active().modular;
    let mut pending = Vec::new();
    let start = |place: usize| {
        let (base, exponent, modulus) = problems[place];
        let m = modulus.value();
        let lanes = vectors.and_then(|it| it.power_lanes(m.bit_length()));
        let Some(lanes) = lanes.filter(|it| {
            m.is_odd() && !m.is_one() && exponent.bit_length() >= it.min_exponent_bits
        }) else {
            return modulus.pow(base, exponent);
        };
        let base = if exponent.is_negative() {
            modulus.inverse(base)?
        } else {
            modulus.reduce(base)
        };
        pending.push(Pending {
            place,
            lanes,
            base,
            exponent,
            modulus,
        });
        Ok(Integer::ZERO)
    };
    let mut powers: Vec<_> = (0..problems.len()).map(start).collect();

    pending.sort_unstable_by_key(|power| (power.lanes, power.exponent.bit_length()));
    let classes = pending.chunk_by(|a, b| a.lanes == b.lanes);
    for group in classes.flat_map(|class| class.rchunks(class[0].lanes.count)) {
        let mut answer = |power: &Pending, value| powers[power.place] = Ok(value);
        match vectors {
            Some(vectors) if fills_the_lanes(group) => in_lanes(vectors, group, answer),
            _ => {
                for power in group {
                    let Pending {
                        base,
                        exponent,
                        modulus,
                        ..
                    } = power;
                    answer(
                        power,
                        Poller::to_the_end(|it| modulus.pow_magnitude(base, exponent, it)),
                    );
                }
            }
        }
    }
    powers
}

/// All lanes work as long as the longest exponent, so a shorter one counts as part of a power. A
/// quarter of a power may be lacking.
fn fills_the_lanes(group: &[Pending]) -> bool {
    let bits = || group.iter().map(|power| power.exponent.bit_length());
    let quarters = 4 * group[0].lanes.min_count as u64 - 1;
    4 * bits().sum::<u64>() >= quarters * bits().max().unwrap_or(0)
}

fn in_lanes(
    vectors: &dyn ModularVectors,
    group: &[Pending],
    mut answer: impl FnMut(&Pending, Integer),
) {
    let lanes = group[0].lanes;
    let radix_squared = Integer::ONE << (2 * lanes.radix_bits);
    let prepare = |power: &Pending| {
        let room = Buffer::dirty(power.modulus.value().limbs().len() + 1);
        (room, power.modulus.reduce(&radix_squared))
    };
    let mut prepared: Vec<_> = group.iter().map(prepare).collect();
    let mut problems: Vec<_> = (group.iter().zip(&mut prepared))
        .map(|(power, (room, radix_squared))| LanePower {
            modulus: power.modulus.value().limbs(),
            exponent: power.exponent.limbs(),
            base: power.base.limbs(),
            radix_squared: radix_squared.limbs(),
            power: room,
        })
        .collect();
    vectors.pow(lanes, &mut problems, checkpoint);
    for (power, (value, _)) in group.iter().zip(prepared) {
        let value = Integer::from_buffer(false, value);
        let is_reduced = value < *power.modulus.value();
        answer(
            power,
            if is_reduced {
                value
            } else {
                power.modulus.reduce(&value)
            },
        );
    }
}
