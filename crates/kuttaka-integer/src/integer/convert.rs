//! Conversion to and from the primitive integers, and comparison with them.

use std::cmp::Ordering;

use super::Integer;

/// An [`Integer`] that does not fit the type asked for.
///
/// # Examples
/// ```
/// # use kuttaka::Integer;
/// let error = u8::try_from(Integer::from(256)).unwrap_err();
/// assert_eq!(error.to_string(), "the integer does not fit in u8");
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, thiserror::Error)]
#[error("the integer does not fit in {target}")]
pub struct OutOfRange {
    pub(crate) target: &'static str,
}

impl From<&Integer> for Integer {
    #[inline]
    fn from(value: &Integer) -> Self {
        value.clone()
    }
}

macro_rules! conversions {
    ($primitive:ty) => {
        impl From<$primitive> for Integer {
            #[inline]
            fn from(value: $primitive) -> Self {
                Self::from_u128(value.cmp(&0).is_lt(), value.abs_diff(0) as u128)
            }
        }

        impl TryFrom<&Integer> for $primitive {
            type Error = OutOfRange;

            #[inline]
            fn try_from(value: &Integer) -> Result<Self, OutOfRange> {
                let fitting = value
                    .small()
                    .and_then(|magnitude| match value.is_negative() {
                        false => Self::try_from(magnitude).ok(),
                        true => Self::try_from(0i128.checked_sub_unsigned(magnitude)?).ok(),
                    });
                fitting.ok_or(OutOfRange {
                    target: stringify!($primitive),
                })
            }
        }

        impl TryFrom<Integer> for $primitive {
            type Error = OutOfRange;

            #[inline]
            fn try_from(value: Integer) -> Result<Self, OutOfRange> {
                Self::try_from(&value)
            }
        }

        impl PartialEq<$primitive> for Integer {
            #[inline]
            fn eq(&self, other: &$primitive) -> bool {
                self.partial_cmp(other) == Some(Ordering::Equal)
            }
        }

        impl PartialOrd<$primitive> for Integer {
            #[inline]
            fn partial_cmp(&self, other: &$primitive) -> Option<Ordering> {
                Some(self.cmp(&Self::from(*other)))
            }
        }
    };
}
for_primitives!(conversions);
