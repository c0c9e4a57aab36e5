//! How a value is written into a line of working.

use std::fmt::{self, Display, Formatter};

use kuttaka::Integer;

/// Longer numbers are abbreviated, so that a trace stays small whatever the operands.
pub(crate) const FULL_BITS: u64 = 1024;

/// A value that can stand in a template.
///
/// For a number, `{}` writes a true minus sign, `{:#}` puts a negative in parentheses as a factor
/// needs, and `{:+}` writes a further term of a sum: `+ 5` or `− 5`.
pub(crate) trait Show {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result;
}

/// Lets `format!` call [`Show`].
pub(crate) struct Shown<'a, T: ?Sized>(pub &'a T);

impl<T: Show + ?Sized> Display for Shown<'_, T> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        self.0.show(f)
    }
}

impl Show for Integer {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let digits = match self.bit_length() {
            0..=FULL_BITS => self.to_string(),
            _ => self.abbreviated().to_string().replace("...", "…"),
        };
        match digits.strip_prefix('-') {
            Some(magnitude) if f.sign_plus() => write!(f, "− {magnitude}"),
            Some(magnitude) if f.alternate() => write!(f, "(−{magnitude})"),
            Some(magnitude) => write!(f, "−{magnitude}"),
            None if f.sign_plus() => write!(f, "+ {digits}"),
            None => f.write_str(&digits),
        }
    }
}

macro_rules! show_as_integer {
    ($($primitive:ty),*) => {$(
        impl Show for $primitive {
            fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
                Integer::from(*self).show(f)
            }
        }
    )*};
}
show_as_integer!(u8, u32, u64, usize, i32, i64);

macro_rules! show_as_is {
    ($($type:ty),*) => {$(
        impl Show for $type {
            fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
                self.fmt(f)
            }
        }
    )*};
}
show_as_is!(str, String, char);

impl Show for f64 {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
        f.write_str(if *self < 0.0 { "−" } else { "" })?;
        self.abs().fmt(f)
    }
}

impl<T: Show + ?Sized> Show for &T {
    fn show(&self, f: &mut Formatter<'_>) -> fmt::Result {
        T::show(self, f)
    }
}

/// The items with a separator between them. The middle of a long list is left out.
pub(crate) fn join<T: Show>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    let items: Vec<T> = items.into_iter().collect();
    join_shown(&items, separator, |item| Shown(item).to_string())
}

/// As [`join`], calling `write` only on the items that are shown.
pub(crate) fn join_shown<T>(items: &[T], separator: &str, write: impl Fn(&T) -> String) -> String {
    const END: usize = 15;
    let written = |items: &[T]| items.iter().map(&write).collect::<Vec<_>>().join(separator);
    if items.len() <= 2 * END {
        return written(items);
    }
    let (first, last) = (&items[..END], &items[items.len() - END..]);
    [written(first), "…".to_owned(), written(last)].join(separator)
}

/// A count and its noun: `1 division`, `5 divisions`. A bar in `noun` parts an irregular singular
/// from its plural.
pub(crate) fn counted(count: impl Into<Integer>, noun: &str) -> String {
    let count = count.into();
    match (noun.split_once('|'), count.is_one()) {
        (Some((one, _)), true) => format!("1 {one}"),
        (Some((_, many)), false) => format!("{} {many}", Shown(&count)),
        (None, true) => format!("1 {noun}"),
        (None, false) => format!("{} {noun}s", Shown(&count)),
    }
}
