//! The libraries that factor, prove and take logarithms.

pub mod flint;
pub mod pari;

/// Each prime as often as it divides, ascending: the form in which factorisations are compared.
pub fn list_factors<T: Clone + Ord>(list: &mut Vec<T>, powers: impl IntoIterator<Item = (T, u64)>) {
    list.clear();
    for (prime, exponent) in powers {
        list.extend(std::iter::repeat_n(prime, exponent as usize));
    }
    list.sort_unstable();
}
