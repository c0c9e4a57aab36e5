//! Each stage of the lanes' primality test alone, since together one hides a fault of the other;
//! and the rings and the trial division that factoring uses.

use std::array;

use kuttaka_kernels::word::{TrialBlock, gcd_u64, join};
use kuttaka_kernels::{Kernels, LaneRing, LaneRoutines, LaneTask, Tier, WORD_LANES, limbs};
use kuttaka_testkit::{Operands, big, for_each_directed_rounding};
use num_bigint::BigUint;

/// Odd numbers in groups: the small ones, which include pseudoprimes of each kind; the largest;
/// and those with any number of twos in n ∓ 1, with all lengths side by side.
fn for_each_group(mut check: impl FnMut(&dyn LaneRoutines, &[u64; WORD_LANES])) {
    let mut operands = Operands::new(1);
    let beside_multiples = (0..40_000).map(|_| {
        let multiple = operands.word() << operands.pick(1..64);
        multiple.wrapping_add_signed(if operands.flip() { 1 } else { -1 })
    });
    let pseudoprimes = [3_215_031_751, 3_825_123_056_546_413_051];
    let numbers: Vec<u64> = (pseudoprimes.into_iter().chain(0..80_000))
        .chain(u64::MAX - 4000..u64::MAX)
        .chain(beside_multiples)
        .filter(|n| n % 2 == 1 && (5..u64::MAX).contains(n))
        .collect();
    for lanes in Kernels::available().filter_map(|kernels| kernels.vector) {
        numbers
            .as_chunks()
            .0
            .iter()
            .for_each(|group| check(lanes, group));
    }
}

fn mask(passes: impl Fn(usize) -> bool) -> u32 {
    (0..WORD_LANES)
        .map(|lane| u32::from(passes(lane)) << lane)
        .sum()
}

fn power<T: Copy>(base: T, exponent: u64, mul: impl Fn(T, T) -> T) -> T {
    (0..exponent.ilog2()).rev().fold(base, |power, bit| {
        let square = mul(power, power);
        if exponent >> bit & 1 == 1 {
            mul(square, base)
        } else {
            square
        }
    })
}

fn is_strong_probable_prime(n: u64) -> bool {
    let (twos, m) = ((n - 1).trailing_zeros(), u128::from(n));
    let at = |halvings| power(2, (n - 1) >> halvings, |a, b| a * b % m);
    at(twos) == 1 || (1..=twos).any(|halvings| at(halvings) == m - 1)
}

/// By the definition, with x^k = U(k)·x − U(k − 1) modulo x² − Px + 1.
fn is_extra_strong_lucas_probable_prime(n: u64, p: u64) -> bool {
    let (twos, m, p) = ((n + 1).trailing_zeros(), u128::from(n), u128::from(p));
    let mul = |[a, b]: [u128; 2], [c, d]: [u128; 2]| {
        let top = a * c % m;
        [
            (top * p + a * d % m + b * c % m) % m,
            (b * d % m + m - top) % m,
        ]
    };
    let u_and_v = |halvings| {
        let [u, constant] = power([1, 0], (n + 1) >> halvings, mul);
        (u, (u * p + 2 * constant) % m)
    };
    [(0, 2), (0, m - 2)].contains(&u_and_v(twos))
        || (2..=twos).any(|halvings| u_and_v(halvings).1 == 0)
}

#[test]
fn the_strong_test_follows_its_definition() {
    for_each_group(|lanes, n| {
        let expected = mask(|lane| is_strong_probable_prime(n[lane]));
        assert_eq!(lanes.strong_test(n), expected, "{n:?}");
    });
}

#[test]
fn the_lucas_test_follows_its_definition_for_the_least_and_the_greatest_parameters() {
    for_each_group(|lanes, n| {
        for is_greatest in [false, true] {
            let p = array::from_fn(|lane| {
                let mut units = (0..n[lane].min(1 << 16))
                    .filter(|p| gcd_u64((p * p).abs_diff(4), n[lane]) == 1);
                let unit = if is_greatest {
                    units.next_back()
                } else {
                    units.find(|&p| p > 2)
                };
                unit.unwrap()
            });
            let expected = mask(|lane| is_extra_strong_lucas_probable_prime(n[lane], p[lane]));
            assert_eq!(lanes.lucas_test(n, &p), expected, "{n:?} {p:?}");
        }
    });
}

/// Checks products whose weights multiply to the limit, on extreme and on random numbers.
struct HeaviestProducts(BigUint);

impl LaneTask for HeaviestProducts {
    type Output = ();

    fn run<R: LaneRing>(&mut self, ring: &R) {
        let (m, mut operands) = (&self.0, Operands::new(2));
        let values = |a: &R::Element| -> Vec<_> {
            (0..R::LANES).map(|lane| ring.read(a, lane, big)).collect()
        };
        let mut element = |value: &dyn Fn(usize, BigUint) -> BigUint| {
            let mut a = ring.zero();
            for lane in 0..R::LANES {
                let random = big(&operands.limbs(m.iter_u64_digits().len())) % m;
                ring.write(&mut a, lane, &value(lane, random).to_u64_digits());
            }
            a
        };
        let one = element(&|_, _| 1u8.into());
        let mut a = element(&|lane, random| match lane {
            0 | 1 => m - 1u8,
            7 => random,
            _ => halves(44 + lane + m.bits() as usize % 2) % (BigUint::from(1u8) << (m.bits() - 1)),
        });
        let mut b = element(&|lane, random| if lane % 4 == 0 { BigUint::ZERO } else { random });
        let [mut sum, mut heavy, mut unit, mut product, mut square] =
            array::from_fn(|_| ring.zero());
        ring.mul(&mut unit, &one, &one);
        let unit = ring.read(&unit, 0, big);

        for distance in (0..R::LANES).cycle().take(24) {
            ring.add(&mut sum, &a, &a);
            ring.sub(&mut product, &sum, &b);
            ring.sub(&mut heavy, &product, &b);
            ring.mul(&mut product, &heavy, &heavy);
            ring.square(&mut square, &heavy);
            for (lane, (a, b)) in values(&a).into_iter().zip(values(&b)).enumerate() {
                let expected = ((a + m * 2u8 - b) * 2u8).pow(2) * &unit % m;
                for result in [&product, &square].map(|it| ring.read(it, lane, big)) {
                    assert!(result < m * 2u8 && result % m == expected, "{m}");
                }
            }
            b.clone_from(&a);
            ring.exchange_lanes(&mut a, &square, distance);
            assert_eq!(values(&a)[distance], values(&square)[0]);
        }
    }
}

/// The top bit of each digit of `width` bits, for more digits than any ring has.
fn halves(width: usize) -> BigUint {
    (1..=130)
        .map(|digit| BigUint::from(1u8) << (digit * width - 1))
        .sum()
}

#[test]
fn lane_rings_are_right_at_the_greatest_weights() {
    let mut operands = Operands::new(3);
    let full_digits = (3..=40).map(|digits| 52 * digits).chain(
        [
            (5, 50),
            (10, 49),
            (14, 48),
            (21, 48),
            (42, 47),
            (85, 46),
            (128, 45),
        ]
        .map(|(digits, bits)| digits * bits),
    );
    for bits in (2..=130).chain(full_digits.flat_map(|bits| [bits - 6, bits - 5])) {
        let greatest: BigUint = (BigUint::from(1u8) << bits) - 1u8;
        let random = (big(&operands.uniform(91)) % &greatest) | BigUint::from(3u8);
        // Signed digits are greatest when only their top bits are set.
        let halves = (45..=51)
            .filter(|_| bits % 8 < 3)
            .map(|width| halves(width) & &greatest | BigUint::from(3u8));
        for m in halves.chain([greatest.clone(), random]) {
            let (modulus, task) = (m.to_u64_digits(), &mut HeaviestProducts(m));
            for kernels in Kernels::available() {
                let has_lanes = kernels.tier() >= Tier::Avx2;
                let max_bits = if kernels.vector.is_some() { 2074 } else { 5754 };
                assert_eq!(
                    kernels.in_long_lanes(&modulus, task).is_some(),
                    has_lanes && task.0.bits() <= max_bits
                );
                if bits <= 128 {
                    let modulus = join(modulus[0], limbs::bits_at(&modulus, 64));
                    assert_eq!(kernels.in_short_lanes(modulus, task).is_some(), has_lanes);
                }
            }
        }
    }
}

#[test]
fn trial_division_suspects_the_divisors_in_the_first_block_that_has_any() {
    let odd = |block: usize| array::from_fn(|i| (1001 + 2 * (TrialBlock::LEN * block + i)) as u16);
    let blocks: [_; 5] = array::from_fn(|block| TrialBlock::new(odd(block)));
    let mut operands = Operands::new(4);
    for _ in 0..20_000 {
        let n = operands.uniform(1)[0] >> operands.pick(..44);
        let n = n - n % operands.pick(1..2000) as u64;
        let divisors = |block: &TrialBlock| -> u64 {
            (0..TrialBlock::LEN)
                .map(|i| u64::from(n.is_multiple_of(block.prime(i))) << i)
                .sum()
        };
        // By definition, and with no inverse: the k for which p divides n + k·2^64 is 0, or else 1
        // with a quotient that shares its high half with 2^64/p.
        let suspects = |block: &TrialBlock| -> u64 {
            let is_false_suspect = |p: u128| {
                let lifted = join(n, 1);
                n >> 32 > 0 && lifted.is_multiple_of(p) && (lifted / p) >> 32 == (1 << 32) / p
            };
            let lanes = 0..TrialBlock::LEN;
            let others: u64 =
                (lanes.map(|i| u64::from(is_false_suspect(block.prime(i).into())) << i)).sum();
            divisors(block) | others
        };
        let searched = blocks.iter().take_while(|block| block.prime(0).pow(2) <= n);
        let expected = searched
            .map(suspects)
            .enumerate()
            .find(|&(_, mask)| mask != 0);
        for kernels in Kernels::available() {
            let found = kernels.first_suspects(n, &blocks);
            assert_eq!((found.block, found.mask), expected.unwrap_or((0, 0)), "{n}");
        }
    }
}

/// Does a task within [`LaneRing::run`], on a thread that did not make the ring.
struct OnAnotherThread(HeaviestProducts);

impl LaneTask for OnAnotherThread {
    type Output = ();

    fn run<R: LaneRing>(&mut self, ring: &R) {
        let mut work = || ring.run(&mut array::from_fn(|_| ring.zero()), |_| self.0.run(ring));
        std::thread::scope(|scope| _ = scope.spawn(|| for_each_directed_rounding(&mut work)));
    }
}

#[test]
fn lane_rings_are_right_in_any_rounding_mode() {
    for bits in [20, 45, 46, 64, 65, 90, 91, 128, 244, 484, 1002, 1968] {
        let top = BigUint::from(1u8) << (bits - 1);
        let m: BigUint = (halves(47) % &top) | top | BigUint::from(3u8);
        let (modulus, task) = (m.to_u64_digits(), &mut OnAnotherThread(HeaviestProducts(m)));
        for kernels in Kernels::available() {
            kernels.in_long_lanes(&modulus, task);
            if let Ok(modulus) = u128::try_from(&task.0.0) {
                kernels.in_short_lanes(modulus, task);
            }
        }
    }
}

struct LaneCount;

impl LaneTask for LaneCount {
    type Output = usize;

    fn run<R: LaneRing>(&mut self, _: &R) -> usize {
        R::LANES
    }
}

#[test]
fn avx2_takes_a_word_that_needs_two_digits_on_its_own() {
    for kernels in Kernels::available().filter(|kernels| kernels.tier() == Tier::Avx2) {
        let lanes = |bits: u32| kernels.in_short_lanes((1 << bits) - 1, &mut LaneCount);
        assert_eq!([45, 46, 64, 65].map(lanes), [8, 1, 1, 8].map(Some));
    }
}
