//! The C libraries besides GMP. `bench/install-peers` installs them.

/// Declares a table of a library's functions, and `load`, which fills it in. Loading them on first
/// use lets the races that do not need a library run without it.
macro_rules! library {
    ($($name:ident($($Parameter:ty),*) $(-> $Output:ty)?;)*) => {
        #[allow(non_snake_case, reason = "the names are the library's")]
        struct Functions {
            $($name: unsafe extern "C" fn($($Parameter),*) $(-> $Output)?,)*
        }

        impl Functions {
            /// Panics if the library or a function is missing.
            fn load(file: &str) -> Self {
                // SAFETY: the signatures are those of the library's headers, and it is never unloaded.
                let load = || unsafe {
                    let library = Box::leak(Box::new(libloading::Library::new(file)?));
                    Ok::<_, libloading::Error>(Self {
                        $($name: *library.get(stringify!($name))?,)*
                    })
                };
                load().unwrap_or_else(|error| panic!("{file}: {error:?}; bench/run installs it"))
            }
        }
    };
}

pub mod flint;
pub mod openssl;
pub mod pari;

/// Each prime as often as it divides, ascending: the form in which factorisations are compared.
pub fn list_factors<T: Clone + Ord>(list: &mut Vec<T>, powers: impl IntoIterator<Item = (T, u64)>) {
    list.clear();
    for (prime, exponent) in powers {
        list.extend(std::iter::repeat_n(prime, exponent as usize));
    }
    list.sort_unstable();
}
