//! Textbook RSA, with decryption by the Chinese remainder theorem.
//!
//! A toy: it has no padding, its randomness is seeded, and nothing here runs in constant time.

use kuttaka::{Integer, Modulus, ResidueClass, crt, gcd, lcm, random_prime};

type Outcome<T> = Result<T, Box<dyn std::error::Error>>;

const PUBLIC_EXPONENT: u32 = 65_537;

/// A prime p of 1,024 bits for which the public exponent has an inverse modulo p - 1.
fn key_prime(generator: &mut fastrand::Rng) -> Outcome<Integer> {
    loop {
        let p = random_prime(1024, || generator.u64(..))?;
        if gcd(&(&p - 1), &PUBLIC_EXPONENT.into()) == 1 {
            return Ok(p);
        }
    }
}

fn round_trip(text: &str) -> Outcome<String> {
    let mut generator = fastrand::Rng::with_seed(1);
    let (p, q) = (key_prime(&mut generator)?, key_prime(&mut generator)?);
    let e = Integer::from(PUBLIC_EXPONENT);
    let d = Modulus::new(lcm(&(&p - 1), &(&q - 1)))?.inverse(&e)?;

    let message = Integer::from_bytes_le(text.as_bytes());
    let ciphertext = Modulus::new(&p * &q)?.pow(&message, &e)?;
    println!("ciphertext: {ciphertext:x}");

    // Two powers of half the length cost a quarter of the whole one.
    let decrypt_modulo = |prime: &Integer| -> Outcome<ResidueClass> {
        let residue = Modulus::new(prime)?.pow(&ciphertext, &(&d % (prime - 1)))?;
        Ok(ResidueClass::new(residue, prime)?)
    };
    let decrypted = crt(&[decrypt_modulo(&p)?, decrypt_modulo(&q)?])?;
    Ok(String::from_utf8(decrypted.residue().to_bytes_le())?)
}

fn main() -> Outcome<()> {
    println!("decrypted:  {}", round_trip("Pulverise it.")?);
    Ok(())
}

#[test]
fn the_message_comes_back() {
    assert_eq!(round_trip("ācārya").unwrap(), "ācārya");
}
