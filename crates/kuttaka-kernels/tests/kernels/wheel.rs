//! The sieve's loops against crossing off one multiple at a time.

use kuttaka_kernels::Kernels;
use kuttaka_kernels::wheel::{self, Band, MAX_MARKED_BYTES, Patterns, Shape, Sieve};
use kuttaka_testkit::{Operands, big, for_each_directed_rounding};

const RESIDUES: [u64; 8] = [1, 7, 11, 13, 17, 19, 23, 29];

fn tiers() -> Vec<&'static Kernels> {
    (Kernels::available().map(|kernels| &*Box::leak(Box::new(kernels)))).collect()
}

fn primes_in(range: impl Iterator<Item = u32>) -> Vec<u32> {
    (range.filter(|&n| (2..=n.isqrt()).all(|d| n % d != 0))).collect()
}

/// Clears the multiples of `primes` in `bytes`, the first of which has the index `origin`.
fn cross_off_plainly(bytes: &mut [u8], origin: &[u64], primes: &[u32]) {
    let start = big(origin) * 30u32;
    for &prime in primes {
        let first = (prime - u32::try_from(&start % prime).unwrap()) % prime;
        for offset in (u64::from(first)..30 * bytes.len() as u64).step_by(prime as usize) {
            if let Some(bit) = RESIDUES.iter().position(|&it| it == offset % 30) {
                bytes[(offset / 30) as usize] &= !(1 << bit);
            }
        }
    }
}

/// Sieves with `primes[0]` from the start, and with each later list from one segment further on:
/// with buckets, and with a bitmap.
fn check(shape: Shape, origin: &[u64], len: usize, primes: &[&[u32]]) {
    let mut expected = vec![u8::MAX; len];
    let smallest = primes_in(7..=shape.patterns.greatest_prime());
    cross_off_plainly(&mut expected, origin, &smallest);
    for (segment, primes) in primes.iter().enumerate() {
        let skipped = len.min(segment << shape.segment_bits);
        let origin = (big(origin) + skipped).to_u64_digits();
        cross_off_plainly(&mut expected[skipped..], &origin, primes);
    }
    for (kernels, min_marked_origin) in tiers().into_iter().flat_map(|it| [(it, 0), (it, u64::MAX)])
    {
        let shape = Shape {
            min_marked_origin,
            ..shape
        };
        let mut sieve = Sieve::new(kernels, shape, origin, len as u64);
        for (index, segment) in expected.chunks(1 << shape.segment_bits).enumerate() {
            sieve.add_primes(primes.get(index).copied().unwrap_or_default());
            let tier = kernels.tier();
            assert!(sieve.advance() == segment, "{tier}: {origin:?}, {index}");
        }
        assert!(sieve.advance().is_empty());
    }
}

fn patterns(limit: u32, max_period: usize) -> &'static Patterns {
    Box::leak(Box::new(Patterns::new(primes_in(7..=limit), max_period)))
}

/// The pattern of 7, and no bands.
fn bare_shape(segment_bits: u32) -> Shape {
    let band = Band {
        max_prime: 0,
        block: 1 << segment_bits,
    };
    Shape {
        segment_bits,
        patterns: patterns(7, 7),
        long_band: band,
        bands: [band; 3],
        min_marked_origin: u64::MAX,
    }
}

#[test]
fn every_shape_crosses_off_exactly_the_multiples() {
    let mut operands = Operands::new(1);
    let all = primes_in(7..30_000);
    for round in 0..300 {
        let patterns = patterns(operands.length(400) as u32 + 6, operands.length(20_000));
        let shape = Shape {
            segment_bits: operands.pick(0..14) as u32,
            patterns,
            long_band: Band {
                max_prime: operands.pick(0..1000) as u32,
                block: operands.length(10_000) + 15,
            },
            min_marked_origin: 0,
            bands: [300, 3000, 30_000].map(|most| Band {
                max_prime: operands.pick(0..most) as u32,
                block: operands.length(most) + 15,
            }),
        };
        let origin = match round % 5 {
            0 => vec![],
            1 => vec![u64::MAX - operands.pick(0..100) as u64],
            2 => operands.number(3),
            _ => vec![operands.uniform(1)[0] >> operands.pick(0..64)],
        };
        let primes = &all[all.partition_point(|&p| p <= patterns.greatest_prime())..];
        let (early, late) = primes.split_at(operands.pick(0..primes.len()));
        let len = operands.length(20_000.min(200 << shape.segment_bits));
        check(shape, &origin, len, &[early, &[], late]);
    }
}

#[test]
fn the_greatest_primes_find_their_multiples_at_any_height() {
    let mut primes = primes_in(40_000_000..40_002_000);
    primes.extend(primes_in(u32::MAX - 6000..=u32::MAX));
    let shape = bare_shape(16);
    check(shape, &[u64::MAX / 30 - (1 << 22)], 1 << 22, &[&primes]);
    // Runs that start just before, at and just after a hit, or the start of a period.
    let shape = Shape {
        segment_bits: 2,
        ..shape
    };
    for &prime in primes.iter().step_by(17) {
        let prime = u64::from(prime);
        let top = u64::MAX / prime / 210 * 210;
        for q in [209, 210, 211, top - 11, top - 1, top] {
            for before in 0..3 {
                check(shape, &[prime * q / 30 + 1 - before], 9, &[&primes]);
            }
        }
    }
}

/// The primes lie on both sides of those whose steps are as long as the run.
#[test]
fn a_bitmap_of_the_longest_run_agrees_with_buckets() {
    let around = [1 << 16, 1 << 26, 30 << 25, 30 << 26, u32::MAX - 500];
    let primes = primes_in(around.into_iter().flat_map(|it| it - 500..it + 500));
    let sieve = |kernels, min_marked_origin| {
        let shape = Shape {
            min_marked_origin,
            ..bare_shape(20)
        };
        let mut sieve = Sieve::new(kernels, shape, &[1 << 55], MAX_MARKED_BYTES);
        sieve.add_primes(&primes);
        sieve
    };
    let tiers = tiers();
    let mut buckets = sieve(tiers[0], u64::MAX);
    let mut bitmaps: Vec<_> = tiers.iter().map(|kernels| sieve(kernels, 0)).collect();
    for segment in 0..MAX_MARKED_BYTES >> 20 {
        let expected = buckets.advance();
        assert!(
            bitmaps.iter_mut().all(|it| it.advance() == expected),
            "{segment}"
        );
    }
}

#[test]
fn counting_and_extraction_see_each_set_bit() {
    let mut operands = Operands::new(2);
    let mut numbers = vec![7];
    for len in 0..200 {
        let words = operands.limbs(25);
        let bytes: Vec<_> = (words.iter().flat_map(|word| word.to_le_bytes()).take(len)).collect();
        let expected: Vec<_> = (0..8 * len)
            .filter(|bit| bytes[bit / 8] >> (bit % 8) & 1 == 1)
            .map(|bit| 600 + 30 * (bit as u32 / 8) + RESIDUES[bit % 8] as u32)
            .collect();
        for kernels in Kernels::available() {
            assert_eq!(wheel::count(&kernels, &bytes), expected.len() as u64);
            wheel::extract(&kernels, &bytes, 600, &mut numbers);
            assert_eq!(numbers, expected);
        }
    }
}

#[test]
fn first_multiples_are_found_in_any_rounding_mode() {
    for_each_directed_rounding(the_greatest_primes_find_their_multiples_at_any_height);
}

/// The first guess at the turns is the length itself, and 115,890 · 37,061 is 2^32 + 31,994.
#[test]
fn a_block_times_a_prime_may_pass_32_bits() {
    let shape = Shape {
        bands: [Band {
            max_prime: 40_000,
            block: 1 << 17,
        }; 3],
        ..bare_shape(17)
    };
    check(shape, &[], 115_890, &[&[37_061]]);
}
