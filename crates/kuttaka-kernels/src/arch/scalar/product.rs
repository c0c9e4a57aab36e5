//! Schoolbook products and squares, in strips.
//!
//! A *strip* multiplies up to eight limbs by a whole operand. Its partial sums stay in the window,
//! so each row of eight products loads and stores only one limb of the result.

use super::linear::for_blocks;
use super::{LimbPrimitives, Window};
use crate::REGISTER_LIMBS;

#[inline(always)]
pub(super) fn mul<P: LimbPrimitives>(cpu: P, product: &mut [u64], longer: &[u64], shorter: &[u64]) {
    assert!(!shorter.is_empty() && product.len() == longer.len() + shorter.len());
    let first = (shorter.len() - 1) % REGISTER_LIMBS + 1;
    with_width!(first, W => outlined_strip::<P, W, false>(cpu, product, shorter, longer));
    let mut start = first;
    while start < shorter.len() {
        outlined_strip::<P, REGISTER_LIMBS, true>(
            cpu,
            &mut product[start..],
            &shorter[start..],
            longer,
        );
        start += REGISTER_LIMBS;
    }
}

/// Apart, so that a narrow product saves only the registers that it uses.
#[inline(never)]
pub(super) fn outlined_mul_short<P: LimbPrimitives, const W: usize>(
    cpu: P,
    product: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    mul_short::<P, W>(cpu, product, a, b);
}

#[inline(always)]
pub(super) fn mul_short<P: LimbPrimitives, const W: usize>(
    cpu: P,
    product: &mut [u64],
    a: &[u64],
    b: &[u64],
) {
    assert!(a.len() == W && b.len() == W && product.len() == 2 * W);
    let mut window = Window::default();
    macro_rules! rows {
        ($($i:literal)*) => {$(
            if $i < W {
                product[$i] = cpu.row::<W>(&mut window, a, b[$i], 0);
            }
        )*};
    }
    rows!(0 1 2 3 4 5 6 7);
    product[W..].copy_from_slice(&window[..W]);
}

/// A row takes nearly every register, so its loop must not share a function with other state.
#[inline(never)]
fn outlined_strip<P: LimbPrimitives, const W: usize, const ADD: bool>(
    cpu: P,
    out: &mut [u64],
    narrow: &[u64],
    long: &[u64],
) {
    strip::<P, W, ADD>(cpu, Window::default(), out, narrow, long);
}

/// `out[..long.len() + W] = window + narrow[..W]·long`, plus `out[..long.len()]` if `ADD`.
#[inline(always)]
pub(super) fn strip<P: LimbPrimitives, const W: usize, const ADD: bool>(
    cpu: P,
    window: Window,
    out: &mut [u64],
    narrow: &[u64],
    long: &[u64],
) {
    let (low, high) = out[..long.len() + W].split_at_mut(long.len());
    high.copy_from_slice(&rows::<P, W, ADD>(cpu, window, low, narrow, long)[..W]);
}

/// A strip but for its top W limbs, which are returned.
#[inline(always)]
pub(super) fn rows<P: LimbPrimitives, const W: usize, const ADD: bool>(
    cpu: P,
    mut window: Window,
    out: &mut [u64],
    narrow: &[u64],
    long: &[u64],
) -> Window {
    let narrow = &narrow[..W];
    for (out, &limb) in out.iter_mut().zip(long) {
        *out = cpu.row::<W>(&mut window, narrow, limb, if ADD { *out } else { 0 });
    }
    window
}

/// a² = 2·Σ(i < j) aᵢaⱼB^(i+j) + Σ aᵢ²B^(2i): half the products of a multiplication.
#[inline(always)]
pub(super) fn square<P: LimbPrimitives>(cpu: P, square: &mut [u64], a: &[u64]) {
    assert!(!a.is_empty() && square.len() == 2 * a.len());
    for_blocks!(a.len(), start, W => if start == 0 {
        outlined_upper_strip::<P, W, false>(cpu, square, a);
    } else {
        outlined_upper_strip::<P, W, true>(cpu, &mut square[2 * start..], &a[start..]);
    });
    cpu.double_and_add_squares(square, a);
}

#[inline(never)]
fn outlined_upper_strip<P: LimbPrimitives, const W: usize, const ADD: bool>(
    cpu: P,
    out: &mut [u64],
    a: &[u64],
) {
    upper_strip::<P, W, ADD>(cpu, out, a);
}

/// The products aᵢaⱼ with i < W and i < j: a strip whose window grows from one limb to W.
#[inline(always)]
pub(super) fn upper_strip<P: LimbPrimitives, const W: usize, const ADD: bool>(
    cpu: P,
    out: &mut [u64],
    a: &[u64],
) {
    let (head, tail) = out.split_at_mut(W);
    let (block, rest) = a.split_at(W);
    let mut window = Window::default();
    if !ADD {
        head[0] = 0;
    }
    macro_rules! growing_rows {
        ($($j:literal)*) => {$(
            if $j < W {
                let addend = if ADD { head[$j] } else { 0 };
                head[$j] = cpu.row::<$j>(&mut window, block, block[$j], addend);
            }
        )*};
    }
    growing_rows!(1 2 3 4 5 6 7);
    strip::<P, W, ADD>(cpu, window, tail, block, rest);
}
