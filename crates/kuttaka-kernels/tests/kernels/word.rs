use kuttaka_kernels::Kernels;
use kuttaka_kernels::word::{
    Montgomery64, Reciprocal, Reciprocal2, gcd_u64, gcd_u128, join, split,
};
use kuttaka_testkit::{Operands, big, for_each_directed_rounding};

const ROUNDS: usize = 100_000;

fn euclid(a: u128, b: u128) -> u128 {
    if b == 0 { a } else { euclid(b, a % b) }
}

#[test]
fn binary_gcd_agrees_with_euclid() {
    for (a, b) in (0..100).flat_map(|a| (0..100).map(move |b| (a, b))) {
        assert_eq!(u128::from(gcd_u64(a, b)), euclid(a.into(), b.into()));
    }
    let mut operands = Operands::new(2);
    for _ in 0..ROUNDS {
        let [a, b, c, d] = [(); 4].map(|()| operands.word());
        assert_eq!(u128::from(gcd_u64(a, b)), euclid(a.into(), b.into()));
        let shared = [a, b].map(|x| u128::from(x) * u128::from(c));
        let others = [join(c, d), join(a, d), join(c, 0), join(c, d) >> (a % 64)];
        for [x, y] in others.map(|y| [join(a, b), y]).into_iter().chain([shared]) {
            assert_eq!(gcd_u128(x, y), euclid(x, y));
        }
    }
}

#[test]
fn one_word_reciprocals_agree_with_the_hardware() {
    let mut operands = Operands::new(3);
    for _ in 0..ROUNDS {
        let d = operands.word().max(1);
        let (low, high) = (operands.word(), operands.word() % d);
        let (reciprocal, n, wide) = (Reciprocal::new(d), join(low, high), u128::from(d));
        assert_eq!(reciprocal.div_rem(low), (low / d, low % d));
        assert_eq!(
            reciprocal.div_rem_wide(low, high),
            ((n / wide) as u64, (n % wide) as u64)
        );
        let product = u128::from(high) * u128::from(low);
        assert_eq!(reciprocal.mul_mod(high, low), (product % wide) as u64);
    }
}

#[test]
fn long_numbers_divide_by_a_word() {
    let mut operands = Operands::new(4);
    for len in (0..70).cycle().take(7000) {
        let (mut limbs, d) = (operands.limbs(len), operands.word().max(1));
        let (n, reciprocal) = (big(&limbs), Reciprocal::new(d));
        assert_eq!(big(&[reciprocal.remainder(&limbs)]), &n % d);
        let remainder = reciprocal.divide(&mut limbs);
        assert_eq!((big(&limbs), big(&[remainder])), (&n / d, &n % d));
    }
}

#[test]
fn two_word_reciprocals_agree_with_the_oracle() {
    let mut operands = Operands::new(5);
    for _ in 0..ROUNDS {
        let [d0, d1, low, middle, top] = [(); 5].map(|()| operands.word());
        let d = join(d0, d1 | 1 << 63);
        let high = if operands.flip() {
            join(middle, top) % d
        } else {
            d - 1 - u128::from(top)
        };
        let (quotient, remainder) = Reciprocal2::new(d).div_rem(low, high);
        assert!(remainder < d);
        let [middle, top] = split(high);
        assert_eq!(
            big(&split(d)) * quotient + remainder,
            big(&[low, middle, top])
        );
    }
}

#[test]
fn montgomery_words_agree_with_plain_remainders() {
    let mut operands = Operands::new(6);
    for _ in 0..ROUNDS / 10 {
        let [m, a, b] = [operands.word() | 1, operands.word(), operands.word()];
        let (ring, wide) = (Montgomery64::new(m), u128::from(m));
        let (x, y) = (ring.encode(a), ring.encode(b));
        let (wide_a, wide_b) = (u128::from(a) % wide, u128::from(b) % wide);
        let expected = [wide_a * wide_b, wide_a + wide_b, wide_a + wide - wide_b];
        let found = [ring.mul(x, y), ring.add(x, y), ring.sub(x, y)];
        assert_eq!(
            found.map(|form| ring.decode(form)),
            expected.map(|n| (n % wide) as u64)
        );
        let power = big(&[a]).modpow(&big(&[b]), &big(&[m]));
        assert_eq!(big(&[ring.decode(ring.pow(x, b))]), power);
    }
}

/// A hundred pairs of primes of `bits` bits each.
fn prime_pairs(bits: u32) -> Vec<[u64; 2]> {
    let mut operands = Operands::new(bits.into());
    let candidates =
        std::iter::repeat_with(|| operands.uniform(1)[0] >> (64 - bits) | 1 << (bits - 1));
    let primes = candidates.filter(|&n| (2..=n.isqrt()).all(|d| n % d != 0));
    primes.take(200).collect::<Vec<_>>().as_chunks().0.to_vec()
}

#[test]
fn harts_method_splits_most_semiprimes_alike_on_every_tier() {
    for bits in [8, 12, 16, 20, 24, 26] {
        let mut split = 0;
        for [p, q] in prime_pairs(bits) {
            let mut found = Kernels::available().map(|it| it.hart_divisor(p * q, usize::MAX));
            let portable = found.next().unwrap();
            assert!([None, Some(p), Some(q)].contains(&portable), "{p} {q}");
            assert!(found.all(|it| it == portable), "{p} {q}");
            split += usize::from(portable.is_some());
        }
        assert!(split >= if bits <= 24 { 90 } else { 60 }, "{bits}: {split}");
    }
}

#[test]
fn harts_method_gives_only_proper_divisors_in_any_rounding_mode() {
    let check = || {
        for kernels in Kernels::available() {
            for n in (0..300).chain((1 << 52) - 100..1 << 52) {
                let divisor = kernels.hart_divisor(n, 1000);
                assert!(divisor.is_none_or(|d| 1 < d && d < n && n % d == 0), "{n}");
            }
        }
    };
    check();
    for_each_directed_rounding(check);
}
