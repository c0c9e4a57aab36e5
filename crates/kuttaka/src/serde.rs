//! The stored forms of [`ResidueClass`] and [`Certificate`]. They must never change.

use serde_core::de::Error;
use serde_core::{Deserialize, Deserializer, Serialize, Serializer};

use crate::{Certificate, Integer, ResidueClass};

/// As the pair of its residue and its period.
impl Serialize for ResidueClass {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (self.residue(), self.period()).serialize(serializer)
    }
}

impl<'de> Deserialize<'de> for ResidueClass {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let (residue, period) = <(Integer, Integer)>::deserialize(deserializer)?;
        Self::new(residue, period).map_err(Error::custom)
    }
}

/// As the string that it displays, in every format.
impl Serialize for Certificate {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

/// Like parsing, this proves nothing until [`verify`](Certificate::verify) has passed.
impl<'de> Deserialize<'de> for Certificate {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        String::deserialize(deserializer)?
            .parse()
            .map_err(Error::custom)
    }
}
