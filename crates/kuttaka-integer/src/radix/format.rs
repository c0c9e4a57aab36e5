//! The `fmt` traits, and the short form for messages.

use std::fmt;

use crate::Integer;

/// A message shows numbers of up to this many bits, which is 78 digits, in full.
const FULL_BITS: u64 = 256;
/// Up to here it shows both ends. The leading digits of longer numbers cost too much.
const BOTH_ENDS_BITS: u64 = 1 << 16;
const END_DIGITS: usize = 12;

impl Integer {
    /// A form fit for messages: the number itself up to 256 bits, and beyond that a few digits
    /// and the length. Costs O(n) for large numbers.
    ///
    /// # Examples
    /// ```
    /// let power = kuttaka::Integer::from(2).pow(1000);
    /// assert_eq!(power.abbreviated().to_string(), "107150860718...205668069376 (302 digits)");
    /// ```
    #[must_use]
    pub fn abbreviated(&self) -> impl fmt::Display + '_ {
        Abbreviated(self)
    }

    fn pad(&self, f: &mut fmt::Formatter<'_>, prefix: &str, text: &str) -> fmt::Result {
        f.pad_integral(!self.is_negative(), prefix, text.trim_start_matches('-'))
    }
}

struct Abbreviated<'a>(&'a Integer);

impl fmt::Display for Abbreviated<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(n) = self;
        let bits = n.bit_length();
        if bits <= FULL_BITS {
            return n.fmt(f);
        }
        let sign = if n.is_negative() { "-" } else { "" };
        let last = n.magnitude_mod(10u64.pow(END_DIGITS as u32));
        if bits > BOTH_ENDS_BITS {
            return write!(f, "{sign}...{last:0END_DIGITS$} ({bits} bits)");
        }
        let digits = n.abs().to_string();
        write!(
            f,
            "{sign}{}...{last:0END_DIGITS$} ({} digits)",
            &digits[..END_DIGITS],
            digits.len()
        )
    }
}

/// Unlike a primitive, a negative number prints in every radix as a sign and a magnitude.
macro_rules! format_in_radix {
    ($($Trait:ident: $radix:literal, $prefix:literal;)*) => {$(
        impl fmt::$Trait for Integer {
            fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
                self.pad(f, $prefix, &self.to_string_radix($radix))
            }
        }
    )*};
}

format_in_radix! {
    Display: 10, "";
    Debug: 10, "";
    Binary: 2, "0b";
    Octal: 8, "0o";
    LowerHex: 16, "0x";
}

impl fmt::UpperHex for Integer {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.pad(f, "0x", &self.to_string_radix(16).to_ascii_uppercase())
    }
}
