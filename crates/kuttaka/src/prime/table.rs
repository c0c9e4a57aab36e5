//! The primes below 2^12, also as divisors of words.

pub(crate) use kuttaka_kernels::word::ExactDivisor;

/// The table holds the primes below this.
pub(crate) const LIMIT: u64 = 1 << 12;

const COUNT: usize = 564;

pub(crate) static PRIMES: [u16; COUNT] = {
    let mut is_composite = [false; LIMIT as usize];
    let mut primes = [0; COUNT];
    let (mut n, mut count) = (2, 0);
    while n < is_composite.len() {
        if !is_composite[n] {
            primes[count] = n as u16;
            count += 1;
            let mut multiple = n * n;
            while multiple < is_composite.len() {
                is_composite[multiple] = true;
                multiple += n;
            }
        }
        n += 1;
    }
    assert!(count == COUNT);
    primes
};

/// The divisors for `PRIMES[1..]`, in the same order.
pub(crate) static ODD_DIVISORS: [ExactDivisor; COUNT - 1] = {
    let mut divisors = [ExactDivisor::new(1); COUNT - 1];
    let mut index = 0;
    while index < divisors.len() {
        divisors[index] = ExactDivisor::new(PRIMES[index + 1] as u64);
        index += 1;
    }
    divisors
};
