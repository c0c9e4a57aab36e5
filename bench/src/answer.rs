//! Every library's results in one form, so that they can be compared.

use dashu_int::{IBig, UBig};
use kuttaka::{Bezout, Integer};
use malachite_nz::natural::Natural;
use num_bigint::BigUint;

use crate::gmp::Mpz;
use crate::peers::flint::Fmpz;
use crate::peers::openssl::Bignum;

/// A result as a list of integers. A missing value adds nothing to the list, and a text is one number.
pub trait Answer {
    fn append_to(&self, list: &mut Vec<Integer>);
}

macro_rules! answers {
    ($($Type:ty, |$value:ident| $integers:expr;)*) => {$(
        impl Answer for $Type {
            fn append_to(&self, list: &mut Vec<Integer>) {
                let $value = self;
                list.extend($integers);
            }
        }
    )*};
}

answers! {
    Integer, |n| [n.clone()];
    u64, |n| [Integer::from(*n)];
    bool, |truth| [Integer::from(u8::from(*truth))];
    Bezout, |bezout| [&bezout.gcd, &bezout.x, &bezout.y].map(Integer::clone);
    Mpz, |n| [n.to_integer()];
    Fmpz, |n| [n.to_integer()];
    Bignum, |n| [n.to_integer()];
    Natural, |n| [Integer::from_limbs(&n.to_limbs_asc())];
    malachite_nz::integer::Integer, |n| [signed(*n < 0, &n.unsigned_abs_ref().to_limbs_asc())];
    BigUint, |n| [Integer::from_limbs(&n.to_u64_digits())];
    UBig, |n| [Integer::from_limbs(n.as_words())];
    IBig, |n| [signed(*n < IBig::ZERO, n.as_sign_words().1)];
    Text, |text| [from_bytes(&text.0)];
    String, |text| [from_bytes(text.as_bytes())];
}

/// Bytes that a library has printed.
#[derive(Default)]
pub struct Text(pub Vec<u8>);

fn signed(negative: bool, limbs: &[u64]) -> Integer {
    Integer::from_limbs(limbs) * if negative { -1 } else { 1 }
}

fn from_bytes(bytes: &[u8]) -> Integer {
    let limb = |bytes: &[u8]| {
        bytes
            .iter()
            .fold(0, |limb, &byte| limb << 8 | u64::from(byte))
    };
    Integer::from_limbs(&bytes.chunks(8).map(limb).collect::<Vec<_>>())
}

impl<T: Answer> Answer for Option<T> {
    fn append_to(&self, list: &mut Vec<Integer>) {
        self.iter().for_each(|value| value.append_to(list));
    }
}

impl<T: Answer> Answer for Vec<T> {
    fn append_to(&self, list: &mut Vec<Integer>) {
        self.iter().for_each(|value| value.append_to(list));
    }
}

impl<A: Answer, B: Answer> Answer for (A, B) {
    fn append_to(&self, list: &mut Vec<Integer>) {
        self.0.append_to(list);
        self.1.append_to(list);
    }
}

impl<A: Answer, B: Answer, C: Answer> Answer for (A, B, C) {
    fn append_to(&self, list: &mut Vec<Integer>) {
        self.0.append_to(list);
        self.1.append_to(list);
        self.2.append_to(list);
    }
}
