//! Powers modulo an even number: one modulo its odd part, by Montgomery's method; one modulo its
//! power of two, where reducing is truncating; and the Chinese remainder theorem to join them.

use kuttaka_kernels::word::inverse_mod_2_64;
use kuttaka_kernels::{Buffer, Kernels, Multiplier};

use super::{Modulus, window};
use crate::control::{Poller, Stopped};
use crate::{Integer, mul};

/// `base` to the absolute value of a non-zero `exponent`, modulo a positive, even `modulus`.
pub(super) fn pow_by_parts(
    base: &Integer,
    exponent: &Integer,
    modulus: &Integer,
    poller: &mut Poller,
) -> Result<Integer, Stopped> {
    let twos = modulus.trailing_zeros().expect("a modulus is not zero");
    let odd = Modulus::positive(modulus >> twos);
    let mask = (Integer::ONE << twos) - 1u8;

    let odd_power = odd.pow_magnitude(base, exponent, poller)?;
    let even_power = pow_truncated(&(base & &mask), exponent, twos, poller)?;
    let gap = (even_power - &odd_power) & &mask;
    let steps = (gap * inverse_truncated(odd.value(), twos)).low_bits(twos);
    Ok(odd_power + steps * odd.value())
}

/// A number congruent to `base`^|`exponent`| modulo 2^`bits`, for a reduced `base`.
fn pow_truncated(
    base: &Integer,
    exponent: &Integer,
    bits: u64,
    poller: &mut Poller,
) -> Result<Integer, Stopped> {
    if base.is_even() && exponent.cmp_abs(&bits.into()).is_ge() {
        return Ok(Integer::ZERO);
    }
    // The order of an odd base divides 2^bits, and the exponent of an even one is below that.
    let exponent = exponent.low_bits(bits);
    if exponent.is_zero() {
        return Ok(Integer::ONE);
    }
    let ring = Truncating {
        kernels: Kernels::active(),
        len: bits.div_ceil(64) as usize,
    };
    let mut power = Buffer::padded(base.limbs(), ring.len);
    window::pow(&ring, &mut power, exponent.limbs(), poller)?;
    Ok(Integer::from_buffer(false, power))
}

/// A non-negative inverse of `odd` modulo 2^`bits`. Newton's step doubles the bits that are right.
fn inverse_truncated(odd: &Integer, bits: u64) -> Integer {
    if bits <= 64 {
        return inverse_mod_2_64(odd.low_limb()).into();
    }
    let half = inverse_truncated(odd, bits.div_ceil(2));
    let error = (odd.low_bits(bits) * &half).low_bits(bits);
    (half * ((Integer::ONE << bits) + 2u8 - error)).low_bits(bits)
}

/// Products modulo B^`len`.
struct Truncating {
    kernels: &'static Kernels,
    len: usize,
}

impl Multiplier for Truncating {
    fn width(&self) -> usize {
        self.len
    }

    fn scratch_len(&self) -> usize {
        2 * self.len
    }

    fn mul(&self, a: &mut [u64], b: &[u64], scratch: &mut [u64]) {
        mul::mul(self.kernels, &mut scratch[..2 * self.len], a, b);
        a.copy_from_slice(&scratch[..self.len]);
    }

    fn square(&self, a: &mut [u64], scratch: &mut [u64]) {
        mul::square(self.kernels, &mut scratch[..2 * self.len], a);
        a.copy_from_slice(&scratch[..self.len]);
    }
}
