//! The list of CPU tiers, the dispatch over it, and the environment variable that caps them.

use std::{env, error, fmt, str::FromStr};

use crate::arch::{self, Cpu};

const CAP_VARIABLE: &str = "KUTTAKA_CPU";

/// Defines all that goes through the tiers one by one. `$d` is a `$` for the inner macro.
macro_rules! tiers {
    ($d:tt $($(#[$doc:meta])* $Tier:ident = $name:literal $(where $target:meta)?,)*) => {
        /// A set of CPU extensions that kuttaka has kernels for. Each is faster than those before it.
        ///
        /// Every tier gives the same answers. `KUTTAKA_CPU=portable|adx|avx2|avx512` caps the one in use.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        #[non_exhaustive]
        pub enum Tier {
            $($(#[$doc])* $Tier,)*
        }

        /// The [`Cpu`] token of any tier.
        #[derive(Clone, Copy)]
        pub(crate) enum AnyCpu {
            $($(#[cfg($target)])? $Tier(arch::$Tier),)*
        }

        impl Tier {
            pub(crate) const ALL: &[Self] = &[$(Self::$Tier),*];
            const NAMES: &[&str] = &[$($name),*];

            /// The tier's token, if this CPU has its extensions.
            pub(crate) fn detect(self) -> Option<AnyCpu> {
                match self {
                    $($(#[cfg($target)])? Self::$Tier => arch::$Tier::detect().map(AnyCpu::$Tier),)*
                    #[allow(unreachable_patterns)]
                    _ => None,
                }
            }
        }

        /// Evaluates the body, which is compiled once for each tier, with the token in an `AnyCpu`.
        macro_rules! match_cpu {
            ($d any:expr, |$d cpu:ident| $d body:expr) => {
                match $d any {
                    $($(#[cfg($target)])? crate::tier::AnyCpu::$Tier($d cpu) => $d body,)*
                }
            };
        }
    };
}

// From the slowest up. Each has a token of the same name in `arch`.
tiers! {$
    /// Plain Rust, for any CPU.
    Portable = "portable",
    /// x86-64 with ADX, BMI1, BMI2 and LZCNT.
    Adx = "adx" where target_arch = "x86_64",
    /// Also AVX2 and FMA. ADX is used if it is there, which on Haswell it is not.
    Avx2 = "avx2" where target_arch = "x86_64",
    /// All of those, and AVX-512 with IFMA, VBMI, VBMI2 and VPOPCNTDQ.
    Avx512 = "avx512" where target_arch = "x86_64",
}

/// Evaluates `$body`, compiled for the extensions of the token `$cpu`.
macro_rules! with_features {
    ($cpu:expr, $body:expr) => {
        $cpu.with_features(
            #[inline(always)]
            move || $body,
        )
    };
}

/// Both at once, for the token of some kernels. The body borrows what it uses.
macro_rules! with_cpu {
    ($kernels:expr, |$cpu:ident| $body:expr) => {
        match_cpu!($kernels.cpu, |$cpu| crate::arch::Cpu::with_features(
            $cpu,
            #[inline(always)]
            || $body
        ))
    };
}

impl Tier {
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
}

impl fmt::Display for Tier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(Self::NAMES[*self as usize])
    }
}

impl FromStr for Tier {
    type Err = UnknownTier;

    fn from_str(name: &str) -> Result<Self, UnknownTier> {
        (Self::NAMES.iter())
            .position(|known| known.eq_ignore_ascii_case(name))
            .map(|index| Self::ALL[index])
            .ok_or_else(|| UnknownTier(name.to_owned()))
    }
}

/// A name that is none of `portable`, `adx`, `avx2` and `avx512`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct UnknownTier(String);

impl fmt::Display for UnknownTier {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (last, others) = Tier::NAMES.split_last().expect("there are tiers");
        let (name, others) = (&self.0, others.join(", "));
        write!(
            f,
            "{name:?} is not a CPU tier: {CAP_VARIABLE} takes {others} or {last}"
        )
    }
}

impl error::Error for UnknownTier {}
