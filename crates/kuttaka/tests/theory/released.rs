//! What a release stored opens whole, and is written the same way again.

use kuttaka::{Certificate, Integer, Modulus, ResidueClass};
use num_bigint::BigInt;

use crate::oracle;

const DECIMAL: &str = include_str!("../../../../released/certificate.txt");
const HEXADECIMAL: &str = include_str!("../../../../released/certificate-hex.txt");
const JSON: &str = include_str!("../../../../released/values.json");
const MESSAGE_PACK: &[u8] = include_bytes!("../../../../released/values.msgpack");

type Values = (Integer, Integer, Modulus, ResidueClass, Certificate);

/// The steps are private, so each of their numbers is compared as the certificate prints it.
fn assert_is_the_stored_proof(certificate: &Certificate) {
    assert_eq!(oracle(certificate.number()), BigInt::from(10).pow(50) + 151);
    assert_eq!(certificate.to_string(), DECIMAL.trim_end());
    assert_eq!(format!("{certificate:#x}"), HEXADECIMAL.trim_end());
    certificate.verify().unwrap();
}

fn assert_are_the_stored_values((negative, zero, modulus, class, certificate): &Values) {
    let power = BigInt::from(3).pow(200);
    assert_eq!(oracle(negative), -&power);
    assert_eq!(oracle(zero), BigInt::ZERO);
    assert_eq!(oracle(modulus.value()), power);
    // What a modulus prepares is not stored, and must be there all the same.
    let reduced = modulus.pow(&2.into(), &1000.into()).unwrap();
    assert_eq!(oracle(&reduced), BigInt::from(2).pow(1000) % power);
    assert_eq!(class.to_string(), "5 (mod 12)");
    assert_is_the_stored_proof(certificate);
}

#[test]
fn a_certificate_opens_in_either_radix() {
    for text in [DECIMAL, HEXADECIMAL] {
        assert_is_the_stored_proof(&text.parse().unwrap());
    }
}

#[test]
fn values_open_from_json() {
    let values = serde_json::from_str(JSON).unwrap();
    assert_are_the_stored_values(&values);
    assert_eq!(serde_json::to_string(&values).unwrap(), JSON.trim_end());
}

#[test]
fn values_open_from_message_pack() {
    let values = rmp_serde::from_slice(MESSAGE_PACK).unwrap();
    assert_are_the_stored_values(&values);
    assert_eq!(rmp_serde::to_vec(&values).unwrap(), MESSAGE_PACK);
}

/// The users of an `impl Trait` see these traits, but rustdoc and its list of the API do not.
#[test]
fn opaque_results_still_cross_threads() {
    fn shared<T: Send + Sync + Unpin>(value: T) -> T {
        value
    }
    let (class, limit) = (ResidueClass::new(5, 12).unwrap(), Integer::from(20));
    assert!(shared(class.members_below(&limit)).eq([5, 17]));
    assert_eq!(shared(limit.abbreviated()).to_string(), "20");
    let _ = |batch: &kuttaka::PrimeBatch| shared(batch.iter()).len();
}
