//! A square root modulo an odd prime `p`, where `p − 1 = odd·2^twos`.

use crate::bits::split_twos;
use crate::control::Poller;
use crate::group::power::power;
use crate::prime::non_residue;
use crate::ring::sqrt::{cipolla, tonelli_shanks};
use crate::{Control, Residue, Stopped};

/// A root of `a`, which is a square and not zero.
pub(super) fn root<'m>(a: &Residue<'m>, control: &Control) -> Result<Residue<'m>, Stopped> {
    let (field, p) = (a.modulus(), a.modulus().value());
    let (odd, twos) = split_twos(p - 1u64);
    let mut poller = Poller::new(control).modulo(p);
    let root = match twos {
        1 => return power(a, &((p + 1u64) >> 2u32), control),
        2 => return atkin(a, control),
        // Tonelli and Shanks take two powers and twos²/4 products; Cipolla two products a bit,
        // which are slower than those within a power.
        _ if twos.saturating_pow(2) <= 4 * p.bit_length() => {
            let raise = |z| power(&field.residue(z), &odd, control);
            let root_of_unity = || non_residue(p).map(raise).transpose();
            let start = power(a, &(&odd >> 1u32), control)?;
            tonelli_shanks(&field, a, &start, twos, root_of_unity, &mut poller)?
        }
        _ => cipolla(a, &mut poller)?,
    };
    Ok(root.expect("the modulus is prime"))
}

/// For `p ≡ 5 (mod 8)`, where 2 is no square, so `i = (2a)^((p − 1)/4)` is a root of −1.
fn atkin<'m>(a: &Residue<'m>, control: &Control) -> Result<Residue<'m>, Stopped> {
    let (field, doubled) = (a.modulus(), a + a);
    let v = power(&doubled, &(field.value() >> 3u32), control)?;
    let i = doubled * v.square();
    Ok(a * v * (i - field.one()))
}
