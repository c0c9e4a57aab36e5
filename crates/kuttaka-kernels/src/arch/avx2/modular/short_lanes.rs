//! Four short moduli side by side, in integers. Vector i holds digit i of all four numbers.
//!
//! A digit has 29 bits, so a lane sums 64 products of digits without a carry. That needs more
//! products than doubles do, but far less work between them, and the sums stay in registers.
//!
//! R = β^N ≥ 8m. Numbers below 2m stay there, as 2·(2m)²/R + m ≤ 2m.

use std::arch::asm;
use std::arch::x86_64::*;

use bytemuck::{Zeroable, cast, cast_mut, cast_ref};

use super::super::Avx2;
use super::fold::LANES;
use crate::arch::lane_power::{self, Moduli};
use crate::word::inverse_mod_2_64;
use crate::{LanePower, PowerLanes, limbs};

const DIGIT_BITS: usize = 29;
const DIGIT_MASK: u64 = (1 << DIGIT_BITS) - 1;
pub(super) const SPARE_BITS: u64 = 3;

/// The digit counts that are compiled: one for each multiple of 64 bits, until doubles are faster.
/// A column of a doubled square weighs as much as 3N products, so N must stay below 21.
macro_rules! with_digit_counts {
    ($macro:ident) => {
        $macro!(3 5 7 9 12 14)
    };
}

/// Evaluates `$body` with the constant `$I` from 0 to below `$N`, in straight-line code.
macro_rules! unrolled {
    ($N:ident, $I:ident => $body:expr) => {
        unrolled!($N, $I => $body; 0 1 2 3 4 5 6 7 8 9 10 11 12 13)
    };
    ($N:ident, $I:ident => $body:expr; $($n:literal)*) => {{
        const { assert!($N <= 14) };
        $(if const { $n < $N } {
            const $I: usize = $n;
            $body;
        })*
    }};
}

type Digits<const N: usize> = [__m256i; N];

pub(super) fn lanes(bits: u64) -> Option<PowerLanes> {
    macro_rules! list {
        ($($digits:literal)*) => { [$($digits),*] };
    }
    let lanes = with_digit_counts!(list).map(|digits| PowerLanes {
        count: LANES,
        min_count: if digits > 5 { 3 } else { LANES },
        min_exponent_bits: 32,
        digits,
        radix_bits: (digits * DIGIT_BITS) as u64,
    });
    lanes
        .into_iter()
        .find(|it| it.radix_bits - SPARE_BITS >= bits)
}

pub(super) fn pow(cpu: Avx2, lanes: PowerLanes, powers: &mut [LanePower], poll: fn(u64)) {
    let moduli = lane_power::by_lane(powers, |it| it.modulus);
    macro_rules! dispatch {
        ($($digits:literal)*) => {
            match lanes.digits {
                $($digits => lane_power::pow(&mut ShortModuli::<$digits>::new(cpu, moduli), powers, poll),)*
                _ => panic!("not the lanes of this tier"),
            }
        };
    }
    with_digit_counts!(dispatch);
}

/// Exists only where the CPU has the extensions.
struct ShortModuli<const N: usize> {
    moduli: Digits<N>,
    /// −1/m mod β.
    inverse: __m256i,
}

impl<const N: usize> ShortModuli<N> {
    fn new(_: Avx2, moduli: [&[u64]; LANES]) -> Self {
        Self {
            moduli: spread(moduli),
            inverse: cast(moduli.map(|it| inverse_mod_2_64(it[0]).wrapping_neg())),
        }
    }

    /// Adds the multiple of the modulus that clears the lowest column, and drops that.
    #[inline]
    #[target_feature(enable = "avx2")]
    fn reduce(&self, window: &mut Digits<N>) {
        let quotient = low_digit(_mm256_mul_epu32(window[0], self.inverse));
        let cleared = add_product::<N, 0>(window[0], &self.moduli, quotient);
        unrolled!(N, J => if J != 0 {
            window[(J + N - 1) % N] = add_product::<N, J>(window[J % N], &self.moduli, quotient);
        });
        window[0] = _mm256_add_epi64(window[0], carry(cleared));
        window[N - 1] = _mm256_setzero_si256();
    }

    #[inline(never)]
    #[target_feature(enable = "avx2")]
    fn product(&self, a: &mut Digits<N>, factors: [&Digits<N>; LANES]) {
        let mut window = [_mm256_setzero_si256(); N];
        let [w, x, y, z] = factors;
        for i in 0..N {
            let low = _mm256_blend_epi32::<0x0c>(w[i], x[i]);
            let high = _mm256_blend_epi32::<0xc0>(y[i], z[i]);
            let digit = _mm256_blend_epi32::<0xf0>(low, high);
            unrolled!(N, J => window[J % N] = add_product::<N, J>(window[J % N], a, digit));
            self.reduce(&mut window);
        }
        write_carried(a, window);
    }

    /// `a = 2^shift·a²/R`. Row i is aᵢ times aᵢ + 2·(the digits above it).
    #[inline(never)]
    #[target_feature(enable = "avx2")]
    fn shifted_square(&self, a: &mut Digits<N>, shifts: &[u64; LANES]) {
        let mut window = [_mm256_setzero_si256(); N];
        unrolled!(N, I => {
            let once = _mm256_sllv_epi64(a[I % N], cast(*shifts));
            let twice = _mm256_add_epi64(once, once);
            unrolled!(N, J => if const { J.checked_sub(I).is_some() } {
                window[J % N] = add_product::<N, J>(window[J % N], a, if J == I { once } else { twice });
            });
            self.reduce(&mut window);
        });
        write_carried(a, window);
    }
}

/// `sum + digits[J]·factor`. The compiler would reorder the sums, and run out of registers.
#[inline]
#[target_feature(enable = "avx2")]
fn add_product<const N: usize, const J: usize>(
    sum: __m256i,
    digits: &Digits<N>,
    factor: __m256i,
) -> __m256i {
    assert!(J < N);
    let total;
    // SAFETY: it reads only the digit just checked.
    unsafe {
        asm!(
            "vpmuludq {product}, {factor}, [{digits} + {offset}]",
            "vpaddq {total}, {sum}, {product}",
            total = lateout(ymm_reg) total,
            product = out(ymm_reg) _,
            sum = in(ymm_reg) sum,
            factor = in(ymm_reg) factor,
            digits = in(reg) digits,
            offset = const 32 * J,
            options(readonly, nostack, preserves_flags),
        );
    }
    total
}

#[inline]
#[target_feature(enable = "avx2")]
fn low_digit(column: __m256i) -> __m256i {
    _mm256_and_si256(column, cast([DIGIT_MASK; LANES]))
}

#[inline]
#[target_feature(enable = "avx2")]
fn carry(column: __m256i) -> __m256i {
    _mm256_srli_epi64::<{ DIGIT_BITS as i32 }>(column)
}

#[inline]
#[target_feature(enable = "avx2")]
fn write_carried<const N: usize>(out: &mut Digits<N>, columns: Digits<N>) {
    let mut pending = _mm256_setzero_si256();
    for (digit, column) in out.iter_mut().zip(columns) {
        let column = _mm256_add_epi64(column, pending);
        (*digit, pending) = (low_digit(column), carry(column));
    }
}

fn spread<const N: usize>(numbers: [&[u64]; LANES]) -> Digits<N> {
    let mut digits = [__m256i::zeroed(); N];
    for (lane, limbs) in numbers.into_iter().enumerate() {
        let bits = limbs::bit_length(limbs) as usize;
        assert!(bits + SPARE_BITS as usize <= N * DIGIT_BITS);
        for (j, digit) in digits[..bits.div_ceil(DIGIT_BITS)].iter_mut().enumerate() {
            cast_mut::<_, [u64; LANES]>(digit)[lane] =
                limbs::bits_at(limbs, (DIGIT_BITS * j) as u64) & DIGIT_MASK;
        }
    }
    digits
}

impl<const N: usize> Moduli<LANES> for ShortModuli<N> {
    type Element = Digits<N>;

    fn spread(&self, numbers: [&[u64]; LANES]) -> Digits<N> {
        spread(numbers)
    }

    fn gather(&self, out: &mut [u64], a: &Digits<N>, lane: usize, _: &[u64]) {
        let digits = a.iter().map(|it| cast_ref::<_, [u64; LANES]>(it)[lane]);
        lane_power::join(out, digits, DIGIT_BITS);
    }

    fn square(&mut self, a: &mut Digits<N>) {
        self.square_and_double(a, 0);
    }

    fn can_double(&self, _: u64) -> bool {
        true
    }

    intrinsic_methods! {
        fn mul(&mut self, a: &mut Digits<N>, factors: [&Digits<N>; LANES]) -> () {
            self.product(a, factors)
        }

        fn square_and_double(&mut self, a: &mut Digits<N>, mask: u8) -> () {
            static SHIFTS: [[u64; LANES]; 16] = const_table!(16, |mask| const_table!(LANES, |lane| mask as u64 >> lane & 1));
            self.shifted_square(a, &SHIFTS[usize::from(mask) % 16])
        }
    }
}
