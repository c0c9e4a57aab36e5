//! The CPU tiers, and the environment variable that caps them.

use std::{env, error, fmt, str::FromStr};

const CAP_VARIABLE: &str = "KUTTAKA_CPU";

/// A set of CPU extensions that kuttaka has kernels for. Each tier includes those before it.
///
/// Every tier gives the same answers. `KUTTAKA_CPU=portable|adx|avx2|avx512` caps the one in use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Tier {
    /// Plain Rust, for any CPU.
    Portable,
    /// x86-64 with ADX, BMI1, BMI2 and LZCNT.
    Adx,
    /// Also AVX2 and FMA.
    Avx2,
    /// Also AVX-512 with IFMA, VBMI, VBMI2 and VPOPCNTDQ.
    Avx512,
}

impl Tier {
    pub(crate) const ALL: [Self; 4] = [Self::Portable, Self::Adx, Self::Avx2, Self::Avx512];

    /// The tier in use: the best that the CPU has, capped by `KUTTAKA_CPU`. Probed once.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka_kernels::Tier;
    /// assert!(Tier::active() >= Tier::Portable);
    /// ```
    pub fn active() -> Self {
        crate::Kernels::active().tier()
    }

    /// The cap that `KUTTAKA_CPU` sets, or `None` if it is unset or empty. Costs one look-up.
    ///
    /// # Errors
    /// [`UnknownTier`] if the value names no tier. The arithmetic ignores such a value, so a
    /// program that wants to report it calls this.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka_kernels::Tier;
    /// if let Ok(Some(cap)) = Tier::cap_from_env() {
    ///     assert!(Tier::active() <= cap);
    /// }
    /// ```
    pub fn cap_from_env() -> Result<Option<Self>, UnknownTier> {
        env::var_os(CAP_VARIABLE)
            .filter(|value| !value.is_empty())
            .map(|value| value.to_string_lossy().parse())
            .transpose()
    }

    fn name(self) -> &'static str {
        match self {
            Self::Portable => "portable",
            Self::Adx => "adx",
            Self::Avx2 => "avx2",
            Self::Avx512 => "avx512",
        }
    }
}

impl fmt::Display for Tier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Tier {
    type Err = UnknownTier;

    fn from_str(name: &str) -> Result<Self, UnknownTier> {
        Self::ALL
            .into_iter()
            .find(|tier| tier.name().eq_ignore_ascii_case(name))
            .ok_or_else(|| UnknownTier(name.to_owned()))
    }
}

/// A name that is none of `portable`, `adx`, `avx2` and `avx512`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownTier(String);

impl fmt::Display for UnknownTier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            f,
            "{:?} is not a CPU tier: {CAP_VARIABLE} takes portable, adx, avx2 or avx512",
            self.0
        )
    }
}

impl error::Error for UnknownTier {}
