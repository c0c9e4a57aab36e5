//! Square roots and k-th roots, in integers throughout.

use super::{Integer, higher_root, square_root};

/// Moduli with few squares, small enough for a bit mask. A random non-square passes all of them
/// about once in 1,600 times.
const SQUARE_FILTERS: [u64; 8] = [64, 63, 65, 11, 17, 19, 23, 29];

const SQUARE_MASKS: [u128; SQUARE_FILTERS.len()] = {
    let mut masks = [0; _];
    let mut index = 0;
    while index < masks.len() {
        let mut root = 0;
        while root < SQUARE_FILTERS[index] {
            masks[index] |= 1 << (root * root % SQUARE_FILTERS[index]);
            root += 1;
        }
        index += 1;
    }
    masks
};

impl Integer {
    /// The square root, rounded down. Costs about as much as one division.
    ///
    /// # Panics
    /// If `self` is negative; see [`checked_isqrt`](Self::checked_isqrt).
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(99).isqrt(), 9);
    /// ```
    #[must_use]
    pub fn isqrt(&self) -> Self {
        self.checked_isqrt()
            .expect("square root of a negative number")
    }

    /// [`isqrt`](Self::isqrt), or `None` for a negative number. Costs the same.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-4).checked_isqrt(), None);
    /// ```
    #[must_use]
    pub fn checked_isqrt(&self) -> Option<Self> {
        (!self.is_negative()).then(|| square_root::floor(self).0)
    }

    /// The `k`-th root, rounded toward zero.
    ///
    /// Costs O(M(n/k) log k), and at or very near a perfect `k`-th power, that power as well.
    ///
    /// # Panics
    /// If `k` is 0, or `k` is even and `self` negative; see [`checked_iroot`](Self::checked_iroot).
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-999).iroot(3), -9);
    /// ```
    #[must_use]
    pub fn iroot(&self, k: u64) -> Self {
        self.checked_iroot(k)
            .expect("a zeroth root, or an even root of a negative number")
    }

    /// [`iroot`](Self::iroot), or `None` where it would panic. Costs the same.
    ///
    /// # Examples
    /// ```
    /// assert_eq!(kuttaka::Integer::from(-16).checked_iroot(4), None);
    /// ```
    #[must_use]
    pub fn checked_iroot(&self, k: u64) -> Option<Self> {
        match k {
            0 => None,
            1 => Some(self.clone()),
            2 => self.checked_isqrt(),
            _ if self.is_negative() && k.is_multiple_of(2) => None,
            _ => Some(higher_root::floor(self, k).with_sign(self.is_negative())),
        }
    }

    /// The `k`-th root, if this is a perfect `k`-th power; for even `k`, the non-negative one.
    /// Costs one root, and O(n) for nearly all non-squares.
    ///
    /// # Examples
    /// ```
    /// # use kuttaka::Integer;
    /// assert_eq!(Integer::from(-343).exact_root(3), Some(Integer::from(-7)));
    /// assert_eq!(Integer::from(50).exact_root(2), None);
    /// ```
    #[must_use]
    pub fn exact_root(&self, k: u64) -> Option<Self> {
        if !self.trailing_zeros().unwrap_or(0).is_multiple_of(k) {
            return None;
        }
        match k {
            0 => None,
            1 => Some(self.clone()),
            _ if self.is_negative() && k.is_multiple_of(2) => None,
            2 => {
                let (root, is_exact) = self.may_be_square().then(|| square_root::floor(self))?;
                is_exact.then_some(root)
            }
            _ => Some(higher_root::exact(self, k)?.with_sign(self.is_negative())),
        }
    }

    fn may_be_square(&self) -> bool {
        let residue = self.magnitude_mod(SQUARE_FILTERS.iter().product());
        SQUARE_FILTERS
            .iter()
            .zip(SQUARE_MASKS)
            .all(|(m, mask)| mask >> (residue % m) & 1 == 1)
    }
}
