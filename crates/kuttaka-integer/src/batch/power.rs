//! Batches of modular powers. Problems of a similar size are sorted together, and share the lanes.

use kuttaka_kernels::{Buffer, Kernels, LanePower, POWER_LANES, VectorRoutines, limbs};

use crate::control::Poller;
use crate::{Integer, Modulus, NotInvertible};

/// All lanes work as long as the longest exponent, so a group pays only if it has this many times
/// that exponent's bits.
const MIN_LANES_USED: u64 = 4;

/// A power that is yet to be computed. Its exponent is not zero, and its sign has been dealt with.
struct Pending<'a> {
    place: usize,
    radix_bits: u64,
    base: Integer,
    exponent: &'a Integer,
    modulus: &'a Modulus,
}

/// [`Modulus::pow`] for each (base, exponent, modulus), which need have nothing in common.
///
/// Odd moduli of up to 2,078 bits share the lanes. Each power costs at most what it does alone.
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
    let lanes = Kernels::active().vector;
    let mut pending = Vec::new();
    let start = |place: usize| {
        let (base, exponent, modulus) = problems[place];
        let m = modulus.value();
        let radix_bits = lanes.and_then(|lanes| lanes.radix_bits(m.bit_length()));
        let Some(radix_bits) =
            radix_bits.filter(|_| m.is_odd() && !m.is_one() && !exponent.is_zero())
        else {
            return modulus.pow(base, exponent);
        };
        let base = if exponent.is_negative() {
            modulus.inverse(base)?
        } else {
            modulus.reduce(base)
        };
        pending.push(Pending {
            place,
            radix_bits,
            base,
            exponent,
            modulus,
        });
        Ok(Integer::ZERO)
    };
    let mut powers: Vec<_> = (0..problems.len()).map(start).collect();

    pending.sort_unstable_by_key(|power| (power.radix_bits, power.exponent.bit_length()));
    let classes = pending.chunk_by(|a, b| a.radix_bits == b.radix_bits);
    for group in classes.flat_map(|class| class.rchunks(POWER_LANES)) {
        let bits = || group.iter().map(|power| power.exponent.bit_length());
        let mut answer = |power: &Pending, value| powers[power.place] = Ok(value);
        match lanes {
            Some(lanes) if bits().sum::<u64>() >= MIN_LANES_USED * bits().max().unwrap_or(0) => {
                in_lanes(lanes, group, answer)
            }
            _ => group.iter().for_each(|power| {
                let Pending {
                    base,
                    exponent,
                    modulus,
                    ..
                } = power;
                answer(
                    power,
                    Poller::to_the_end(|it| modulus.pow_magnitude(base, exponent, it)),
                )
            }),
        }
    }
    powers
}

fn in_lanes(
    lanes: &dyn VectorRoutines,
    group: &[Pending],
    mut answer: impl FnMut(&Pending, Integer),
) {
    let radix_bits = group[0].radix_bits;
    let radix_squared = Integer::ONE << (2 * radix_bits);
    let prepare = |power: &Pending| {
        let value = Buffer::padded(power.base.limbs(), power.modulus.value().limbs().len());
        (value, power.modulus.reduce(&radix_squared))
    };
    let mut prepared: Vec<_> = group.iter().map(prepare).collect();
    let mut problems: Vec<_> = (group.iter().zip(&mut prepared))
        .map(|(power, (value, radix_squared))| LanePower {
            modulus: power.modulus.value().limbs(),
            exponent: power.exponent.limbs(),
            radix_squared: radix_squared.limbs(),
            value,
        })
        .collect();
    lanes.pow(&mut problems, radix_bits);
    for (power, (value, _)) in group.iter().zip(prepared) {
        let is_zero = limbs::compare(&value, power.modulus.value().limbs()).is_eq();
        answer(
            power,
            if is_zero {
                Integer::ZERO
            } else {
                Integer::from_buffer(false, value)
            },
        );
    }
}
