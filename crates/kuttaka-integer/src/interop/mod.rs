//! The traits of other crates, a file for each optional feature.

#[cfg(feature = "num-bigint")]
mod bigint;
#[cfg(feature = "num-integer")]
mod euclidean;
#[cfg(feature = "num-traits")]
mod numeric;
#[cfg(feature = "rand")]
pub(crate) mod random;
#[cfg(feature = "serde")]
mod serde;
