//! The stored forms of [`Integer`] and [`Modulus`]. They must never change.

use std::fmt;

use serde_core::de::{self, SeqAccess, Visitor};
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Integer, Modulus};

/// In a readable format, a decimal string. In any other, bytes: 1 if the integer is negative and
/// otherwise 0, and then the magnitude, least significant byte first and with no zero at the end.
impl Serialize for Integer {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        if serializer.is_human_readable() {
            return serializer.serialize_str(&self.to_string_radix(10));
        }
        let mut bytes = self.to_bytes_le();
        bytes.insert(0, self.is_negative().into());
        serializer.serialize_bytes(&bytes)
    }
}

impl<'de> Deserialize<'de> for Integer {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        if deserializer.is_human_readable() {
            deserializer.deserialize_str(EitherForm)
        } else {
            deserializer.deserialize_byte_buf(EitherForm)
        }
    }
}

/// Under `flatten` and `untagged`, serde calls every format readable. No decimal string begins with
/// a sign byte, so neither form can be taken for the other.
struct EitherForm;

impl<'de> Visitor<'de> for EitherForm {
    type Value = Integer;

    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an integer, as a decimal string or as a sign byte and a magnitude")
    }

    fn visit_str<E: de::Error>(self, text: &str) -> Result<Integer, E> {
        Integer::from_str_radix(text, 10).map_err(E::custom)
    }

    fn visit_bytes<E: de::Error>(self, bytes: &[u8]) -> Result<Integer, E> {
        match bytes {
            [sign @ (0 | 1), magnitude @ ..] => {
                Ok(Integer::from_bytes_le(magnitude).with_sign(*sign == 1))
            }
            _ => Err(E::custom("an integer must begin with a sign byte, 0 or 1")),
        }
    }

    /// For formats that store bytes as a list.
    fn visit_seq<A: SeqAccess<'de>>(self, mut list: A) -> Result<Integer, A::Error> {
        let mut bytes = Vec::new();
        while let Some(byte) = list.next_element()? {
            bytes.push(byte);
        }
        self.visit_bytes(&bytes)
    }
}

/// As its [`value`](Modulus::value).
impl Serialize for Modulus {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        self.value().serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for Modulus {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(Integer::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
