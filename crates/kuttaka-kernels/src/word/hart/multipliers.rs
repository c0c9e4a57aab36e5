//! The multipliers of Hart's method, the most promising first.
//!
//! A multiplier k tries every fraction u/v with uv = k at once, each within a distance that shrinks
//! as k^(1/4). A new prime factor doubles the fractions, so it pays even if it makes k some ten
//! times greater. Each multiplier is 30 times a product of distinct odd primes, and its *cost* is
//! that product with each prime divided by its [`worth`]. In order of cost they take 0.6 of the
//! steps that the best arithmetic progression does.

/// The multipliers that take each pass together. In one loop, the chain of dependent operations
/// would be too long for the processor to overlap.
pub(super) const BLOCK: usize = 128;

const COUNT: usize = 1 << 14;

/// Each multiplier is below this.
const LIMIT: u64 = 1 << 27;

/// A few more than [`COUNT`] multipliers cost no more than this.
const MAX_COST: f64 = 100.0;

/// No multiplier of that cost has a greater prime.
const MAX_PRIME: usize = 2000;

#[derive(Clone, Copy)]
#[repr(align(64))]
pub(super) struct Block {
    pub(super) values: [i32; BLOCK],
    /// Their square roots.
    pub(super) roots: [f64; BLOCK],
}

pub(super) static BLOCKS: [Block; COUNT / BLOCK] = {
    let mut found = Found {
        values: [0; _],
        costs: [0.0; _],
        len: 0,
    };
    found.add_multiples(30, 1.0, 3, &next_primes());

    let mut blocks = [Block {
        values: [0; _],
        roots: [0.0; _],
    }; _];
    // A pass for each band of costs sorts them well enough.
    let (mut count, mut low, mut high) = (0, 0.0, 1.0);
    while count < COUNT {
        assert!(low < MAX_COST);
        let mut i = 0;
        while i < found.len && count < COUNT {
            if low < found.costs[i] && found.costs[i] <= high {
                let block = &mut blocks[count / BLOCK];
                block.values[count % BLOCK] = found.values[i] as i32;
                block.roots[count % BLOCK] = square_root(found.values[i] as f64);
                count += 1;
            }
            i += 1;
        }
        (low, high) = (high, 1.6 * high);
    }
    blocks
};

/// Found by trial on semiprimes of 40 and 48 bits. A second 3 or 5 adds fewer fractions.
const fn worth(prime: usize) -> f64 {
    match prime {
        3 => 4.0,
        5 => 3.0,
        _ => 10.0,
    }
}

struct Found {
    values: [u32; 2 * COUNT],
    costs: [f64; 2 * COUNT],
    len: usize,
}

impl Found {
    /// Adds `k`, and its multiples by distinct primes from `prime` on.
    const fn add_multiples(&mut self, k: u64, cost: f64, mut prime: usize, next: &NextPrimes) {
        (self.values[self.len], self.costs[self.len]) = (k as u32, cost);
        self.len += 1;
        loop {
            let (multiple, cost) = (k * prime as u64, cost * prime as f64 / worth(prime));
            if multiple >= LIMIT || cost > MAX_COST {
                return;
            }
            prime = next[prime];
            self.add_multiples(multiple, cost, prime, next);
        }
    }
}

/// At each odd prime, the prime after it.
type NextPrimes = [usize; MAX_PRIME];

const fn next_primes() -> NextPrimes {
    let (mut next, mut last, mut n) = ([MAX_PRIME; _], 3, 5);
    while n < MAX_PRIME {
        let mut divisor = 3;
        while divisor * divisor <= n && n % divisor != 0 {
            divisor += 2;
        }
        if divisor * divisor > n {
            (next[last], last) = (n, n);
        }
        n += 2;
    }
    next
}

/// Halving the exponent gives four good bits, and each of Newton's steps doubles them.
const fn square_root(x: f64) -> f64 {
    let (mut root, mut bits) = (f64::from_bits((x.to_bits() + (1023 << 52)) / 2), 4);
    while bits < 64 {
        (root, bits) = ((root + x / root) / 2.0, 2 * bits);
    }
    root
}

#[test]
fn the_multipliers_are_distinct_and_even_and_have_their_roots() {
    let mut seen = std::collections::HashSet::new();
    for (&k, root) in BLOCKS.iter().flat_map(|it| it.values.iter().zip(it.roots)) {
        assert!(seen.insert(k) && k % 2 == 0 && (1..LIMIT as i32).contains(&k));
        assert!(root.to_bits().abs_diff(f64::from(k).sqrt().to_bits()) <= 1);
    }
}
