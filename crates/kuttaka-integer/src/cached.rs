//! Values that are computed on first use.

use once_cell::race::OnceBox;

/// A `OnceLock` that never waits: threads that race each do the work. So the work may use the
/// pool or be stopped, and the child of a `fork` cannot wait for a thread that it does not have.
#[derive(Clone, Debug)]
pub struct Cached<T>(OnceBox<T>);

impl<T> Cached<T> {
    /// An empty cell.
    #[must_use]
    pub const fn new() -> Self {
        Self(OnceBox::new())
    }

    /// The value, which `compute` makes if there is none yet.
    #[inline]
    pub fn get_or_compute(&self, compute: impl FnOnce() -> T) -> &T {
        self.0.get_or_init(|| Box::new(compute()))
    }

    /// The same, if computing can fail.
    ///
    /// # Errors
    /// That of `compute`, which leaves the cell empty.
    #[inline]
    pub fn get_or_try<E>(&self, compute: impl FnOnce() -> Result<T, E>) -> Result<&T, E> {
        self.0.get_or_try_init(|| compute().map(Box::new))
    }
}

impl<T> Default for Cached<T> {
    fn default() -> Self {
        Self::new()
    }
}
