use kuttaka_testkit::big;

use crate::{base_to, for_each_case, unwritten};

#[test]
fn sums_and_differences_match_the_oracle() {
    for_each_case(0..40, 20, |kernels, operands, len| {
        let (a, b) = (operands.limbs(len), operands.limbs(len));
        let (mut out, mut in_place) = (unwritten(len), a.clone());
        let carry = kernels.scalar.add(&mut out, &a, &b);
        assert_eq!(
            big(&out) + base_to(len) * u8::from(carry),
            big(&a) + big(&b)
        );
        assert_eq!(
            (kernels.scalar.add_assign(&mut in_place, &b), &in_place),
            (carry, &out)
        );

        in_place.clone_from(&a);
        let borrow = kernels.scalar.sub(&mut out, &a, &b);
        assert_eq!(
            big(&out) + big(&b),
            big(&a) + base_to(len) * u8::from(borrow)
        );
        assert_eq!(
            (kernels.scalar.sub_assign(&mut in_place, &b), &in_place),
            (borrow, &out)
        );
    });
}

#[test]
fn shifts_match_the_oracle() {
    for_each_case(0..40, 20, |kernels, operands, len| {
        let (a, bits) = (operands.limbs(len), operands.pick(..64) as u32);
        let mut out = unwritten(len);
        kernels.scalar.shift_right(&mut out, &a, bits);
        assert_eq!(big(&out), big(&a) >> bits);
        let spill = kernels.scalar.shift_left(&mut out, &a, bits);
        out.push(spill);
        assert_eq!(big(&out), big(&a) << bits);
    });
}

#[test]
fn scaling_matches_the_oracle() {
    for_each_case(0..40, 20, |kernels, operands, len| {
        let (mut a, factor, addend) = (operands.limbs(len), operands.word(), operands.word());
        let expected = big(&a) * factor + addend;
        let carry = kernels.scalar.scale(&mut a, factor, addend);
        a.push(carry);
        assert_eq!(big(&a), expected);
    });
}

#[test]
fn matrices_match_the_oracle() {
    for_each_case(
        (1..70).chain([255, 256, 257]),
        20,
        |kernels, operands, len| {
            let m = [(); 2].map(|()| [(); 2].map(|()| operands.word() >> 1));
            let (a, b) = (operands.limbs(len), operands.limbs(len));
            let terms = [(&a, &b, m[0][0], m[0][1]), (&b, &a, m[1][1], m[1][0])]
                .map(|(own, other, u, v)| (big(own) * u, big(other) * v));

            let (mut x, mut y) = (a.clone(), b.clone());
            let carries = kernels.scalar.cross_add(&mut x, &mut y, &m);
            for ((low, carry), (own, other)) in [x, y].iter().zip(carries).zip(&terms) {
                assert_eq!(big(low) + base_to(len) * carry, own + other);
            }

            let (mut x, mut y) = (a, b);
            kernels.scalar.cross_subtract(&mut x, &mut y, &m);
            for (difference, (own, other)) in [x, y].iter().zip(&terms) {
                assert_eq!((big(difference) + other) % base_to(len), own % base_to(len));
            }
        },
    );
}

#[test]
fn the_middle_term_matches_the_oracle() {
    for_each_case(1..24, 100, |kernels, operands, half| {
        let (len, subtract) = (operands.pick(3 * half..=4 * half), operands.flip());
        let (mut product, cross) = (operands.limbs(len), operands.limbs(2 * half));
        let (low, high) = product.split_at(2 * half);
        let signed = if subtract {
            base_to(len) - big(&cross)
        } else {
            big(&cross)
        };
        let expected = big(&product) + (big(low) + big(high) + signed) * base_to(half);
        kernels
            .scalar
            .add_middle_term(&mut product, &cross, subtract);
        assert_eq!(big(&product), expected % base_to(len));
    });
}
