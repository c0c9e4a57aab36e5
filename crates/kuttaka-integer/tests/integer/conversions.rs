//! Bytes against num-bigint, and floating point against the standard library's parser.

use super::*;

fn samples() -> impl Iterator<Item = Integer> {
    let mut operands = Operands::new(3);
    let powers = (0..300u32).chain(1015..1030).map(|k| Integer::ONE << k);
    let near = powers.flat_map(|power| [&power - 1, &power + 1, power]);
    let random = (0..2000).map(move |_| integer(&mut operands, 18));
    near.flat_map(|n| [-&n, n]).chain(random)
}

#[test]
fn bytes_agree_with_num_bigint() {
    for n in samples().filter(|n| !n.is_zero()) {
        let expected = oracle(&n);
        assert_eq!(n.to_bytes_le(), expected.to_bytes_le().1);
        assert_eq!(n.to_bytes_be(), expected.to_bytes_be().1);
        assert_eq!(n.to_signed_bytes_le(), expected.to_signed_bytes_le());
        assert_eq!(n.to_signed_bytes_be(), expected.to_signed_bytes_be());
    }
    assert!(Integer::ZERO.to_bytes_le().is_empty());
    assert!(Integer::ZERO.to_signed_bytes_be().is_empty());
}

#[test]
fn any_bytes_are_read_as_num_bigint_reads_them() {
    let mut operands = Operands::new(4);
    for len in (0..70).cycle().take(3000) {
        let limbs = operands.limbs(9).into_iter();
        let bytes: Vec<u8> = limbs.flat_map(u64::to_le_bytes).take(len).collect();
        let (bytes, plus) = (&bytes[..], num_bigint::Sign::Plus);
        for (ours, theirs) in [
            (
                Integer::from_bytes_le(bytes),
                BigInt::from_bytes_le(plus, bytes),
            ),
            (
                Integer::from_bytes_be(bytes),
                BigInt::from_bytes_be(plus, bytes),
            ),
            (
                Integer::from_signed_bytes_le(bytes),
                BigInt::from_signed_bytes_le(bytes),
            ),
            (
                Integer::from_signed_bytes_be(bytes),
                BigInt::from_signed_bytes_be(bytes),
            ),
        ] {
            assert_eq!(oracle(&ours), theirs);
        }
    }
}

#[test]
fn floats_are_rounded_as_their_digits_would_be() {
    // Halfway between two floats and beside it, with an even and an odd one below.
    let ties = (0..1000u32)
        .flat_map(|k| [1, 3, (1 << 53) - 1].map(|odd: u64| Integer::from((1 << 53) + odd) << k));
    let near_ties = ties.flat_map(|tie| [&tie - 1, &tie + 1, tie]);
    for n in samples().chain(near_ties) {
        let expected: f64 = n.to_string().parse().unwrap();
        assert_eq!(n.to_f64().to_bits(), expected.to_bits(), "{n}");
        let exact = format!("{expected:.0}").parse().ok();
        assert_eq!(Integer::from_f64(expected), exact);
    }
}

#[test]
fn fractions_are_dropped() {
    for (value, expected) in [(0.9, 0), (-0.9, 0), (-0.0, 0), (5e-324, 0), (-7.5, -7)] {
        assert_eq!(oracle(&Integer::from_f64(value).unwrap()), expected.into());
    }
}
