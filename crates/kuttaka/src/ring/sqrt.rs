//! Square roots modulo an odd number `p = odd·2^twos + 1` that is thought to be prime.
//!
//! For a prime and a non-zero square, each method gives a root. For anything else it still ends,
//! with `None` or with a number that the caller can square to find out.

use super::Ring;
use crate::control::Poller;
use crate::{Integer, Residue, Stopped, bits, kronecker};

/// For a prime, each try succeeds half of the time.
const MAX_LUCAS_TRIES: u64 = 1 << 16;

/// Tonelli and Shanks's method, in about `twos²/4` products, given `start = a^((odd − 1)/2)`.
/// `root_of_unity` is asked at most once for an element of order `2^twos`.
#[inline]
pub(crate) fn tonelli_shanks<R: Ring>(
    ring: &R,
    a: &R::Element,
    start: &R::Element,
    mut twos: u64,
    root_of_unity: impl FnOnce() -> Result<Option<R::Element>, Stopped>,
    poller: &mut Poller,
) -> Result<Option<R::Element>, Stopped> {
    // Throughout, root² = a·error, and the error's order is below that of `unity`, 2^twos.
    let (one, mut root) = (ring.one(), ring.mul(a, start));
    let mut error = ring.mul(&root, start);
    if error == one {
        return Ok(Some(root));
    }
    let Some(mut unity) = root_of_unity()? else {
        return Ok(None);
    };
    while error != one {
        let (mut order, mut square) = (0, error.clone());
        while square != one && order < twos {
            poller.step()?;
            (order, square) = (order + 1, ring.square(&square));
        }
        if order == twos {
            return Ok(None);
        }
        let correction = (order + 1..twos).fold(unity, |it, _| ring.square(&it));
        (unity, twos) = (ring.square(&correction), order);
        (root, error) = (ring.mul(&root, &correction), ring.mul(&error, &unity));
    }
    Ok(Some(root))
}

/// Cipolla's method in Müller's form, for `p ≡ 1 (mod 4)`, in two products a bit. If `a·t² − 4` is
/// no square, then `V((p − 1)/4) = t·√a` in the Lucas sequence of `x² − (a·t² − 2)·x + 1`.
pub(crate) fn cipolla<'m>(
    a: &Residue<'m>,
    poller: &mut Poller,
) -> Result<Option<Residue<'m>>, Stopped> {
    let (field, value) = (a.modulus(), a.to_integer());
    let p: &Integer = field.value();
    let is_suitable = |t: &u64| kronecker(&(&value * (t * t) - 4u64), p) == -1;
    let Some(t) = (1..MAX_LUCAS_TRIES).find(is_suitable) else {
        return Ok(None);
    };
    let (t, two) = (field.residue(t), field.residue(2));
    let trace = a * t.square() - &two;
    let mut pair = [two.clone(), trace.clone()];
    for bit in bits::from_top(&(p >> 2u32)).map(usize::from) {
        poller.step()?;
        pair[1 - bit] = &pair[0] * &pair[1] - &trace;
        pair[bit] = pair[bit].square() - &two;
    }
    Ok(t.inverse().ok().map(|inverse| inverse * &pair[0]))
}
