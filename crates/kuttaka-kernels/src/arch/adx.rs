//! The ADX tier, and the primitives in x86-64 assembly.
//!
//! `mulx` leaves the flags alone, and `adcx` and `adox` each use only one of them, so a row of
//! products can feed two carry chains at once. LLVM does not keep two chains alive; hence `asm!`.

use std::arch::asm;

use super::scalar::{Primitives, Window};
use super::{Cpu, to_static};
use crate::ScalarRoutines;

#[derive(Clone, Copy)]
pub(crate) struct Adx(());

impl Cpu for Adx {
    x86_extensions!("adx" "bmi1" "bmi2" "lzcnt" "popcnt");

    fn scalar(self) -> &'static dyn ScalarRoutines {
        to_static(self)
    }
}

impl crate::prime_count::CountLoops for Adx {}
impl crate::wheel::WheelLoops for Adx {}

/// A tier that can use the assembly in this file.
///
/// # Safety
/// Its token proves ADX and BMI2.
pub(super) unsafe trait HasAdx: Cpu {}

// SAFETY: both are among its extensions.
unsafe impl HasAdx for Adx {}

/// One row. Each high half lands in the register that the window has just vacated, so the window
/// slides without a move. OF carries the old window in, and CF the low halves.
macro_rules! row {
    ($window:ident, $a:ident, $b:ident, $lowest:ident;
     $($below:ident <- $register:ident $index:literal),*; $top:ident) => {
        asm!(
            "xor {low:e}, {low:e}",
            $(
                concat!("adox {", stringify!($below), "}, {", stringify!($register), "}"),
                concat!("mulx {", stringify!($register), "}, {low}, [{a} + 8*", $index, "]"),
                concat!("adcx {", stringify!($below), "}, {low}"),
            )*
            "mov {low:e}, 0",
            concat!("adox {", stringify!($top), "}, {low}"),
            concat!("adcx {", stringify!($top), "}, {low}"),
            $($register = inout(reg) $window[$index],)*
            out = inout(reg) $lowest,
            low = out(reg) _,
            a = in(reg) $a,
            in("rdx") $b,
            options(pure, readonly, nostack),
        )
    };
}

/// Stores the sum, subtracts the modulus in its registers, and takes the sum back on a borrow that
/// the sum's own carry does not cover.
macro_rules! add_and_reduce {
    ($window:ident, $out:ident, $a:ident, $modulus:ident; $($register:ident $index:literal),*) => {
        asm!(
            "xor {carry:e}, {carry:e}",
            $(
                concat!("adc {", stringify!($register), "}, [{a} + 8*", $index, "]"),
                concat!("mov [{out} + 8*", $index, "], {", stringify!($register), "}"),
            )*
            "adc {carry:e}, 0",
            $(concat!("sbb {", stringify!($register), "}, [{modulus} + 8*", $index, "]"),)*
            "sbb {carry:e}, 0",
            $(concat!("cmovc {", stringify!($register), "}, [{out} + 8*", $index, "]"),)*
            $($register = inout(reg) $window[$index],)*
            carry = out(reg) _,
            out = in(reg) $out,
            a = in(reg) $a,
            modulus = in(reg) $modulus,
            options(nostack),
        )
    };
}

/// A carry chain over `$len` limbs: singly until the rest is a multiple of four, then by fours.
/// `lea`, `dec` and `jrcxz` keep the carry flag.
macro_rules! carry_chain {
    ($op:literal, $out:ident, $a:ident, $b:ident, $len:ident, $carry:ident) => {
        asm!(
            "test ecx, ecx",
            "jz 3f",
            "2:",
            "mov {limb}, [{a}]",
            concat!($op, " {limb}, [{b}]"),
            "mov [{out}], {limb}",
            "lea {a}, [{a} + 8]",
            "lea {b}, [{b} + 8]",
            "lea {out}, [{out} + 8]",
            "dec ecx",
            "jnz 2b",
            "3:",
            "mov rcx, {fours}",
            "jrcxz 5f",
            ".p2align 4",
            "4:",
            ".irp offset, 0, 8, 16, 24",
            "mov {limb}, [{a} + \\offset]",
            concat!($op, " {limb}, [{b} + \\offset]"),
            "mov [{out} + \\offset], {limb}",
            ".endr",
            "lea {a}, [{a} + 32]",
            "lea {b}, [{b} + 32]",
            "lea {out}, [{out} + 32]",
            "dec rcx",
            "jnz 4b",
            "5:",
            "setc {carry}",
            out = inout(reg) $out => _,
            a = inout(reg) $a => _,
            b = inout(reg) $b => _,
            fours = in(reg) $len / 4,
            limb = out(reg) _,
            carry = lateout(reg_byte) $carry,
            inout("rcx") $len % 4 => _,
            options(nostack),
        )
    };
}

impl<C: HasAdx> Primitives for C {
    #[inline(always)]
    fn row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64, addend: u64) -> u64 {
        let a = a[..W].as_ptr();
        let mut lowest = addend;
        // SAFETY: `self` proves ADX and BMI2, and the row reads only the `W` limbs just checked.
        #[rustfmt::skip]
        unsafe {
            match W {
                1 => row!(window, a, b, lowest; out <- w0 0; w0),
                2 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1; w1),
                3 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1, w1 <- w2 2; w2),
                4 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1, w1 <- w2 2, w2 <- w3 3; w3),
                5 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1, w1 <- w2 2, w2 <- w3 3,
                          w3 <- w4 4; w4),
                6 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1, w1 <- w2 2, w2 <- w3 3,
                          w3 <- w4 4, w4 <- w5 5; w5),
                7 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1, w1 <- w2 2, w2 <- w3 3,
                          w3 <- w4 4, w4 <- w5 5, w5 <- w6 6; w6),
                8 => row!(window, a, b, lowest; out <- w0 0, w0 <- w1 1, w1 <- w2 2, w2 <- w3 3,
                          w3 <- w4 4, w4 <- w5 5, w5 <- w6 6, w6 <- w7 7; w7),
                _ => unreachable!("a window holds one to eight limbs"),
            }
        };
        lowest
    }

    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        assert!(!a.is_empty() && out.len() == 2 * a.len());
        // SAFETY: `self` proves ADX and BMI2. The loop runs `a.len() >= 1` times, over one limb of
        // `a` and two of `out`.
        unsafe {
            asm!(
                "xor edx, edx",
                "2:",
                "mov rdx, [{a}]",
                "mulx {high}, {low}, rdx",
                "mov rdx, [{out}]",
                "adcx rdx, rdx",
                "adox {low}, rdx",
                "mov rdx, [{out} + 8]",
                "adcx rdx, rdx",
                "adox {high}, rdx",
                "mov [{out}], {low}",
                "mov [{out} + 8], {high}",
                "lea {a}, [{a} + 8]",
                "lea {out}, [{out} + 16]",
                "lea rcx, [rcx - 1]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                out = inout(reg) out.as_mut_ptr() => _,
                a = inout(reg) a.as_ptr() => _,
                low = out(reg) _,
                high = out(reg) _,
                inout("rcx") a.len() => _,
                out("rdx") _,
                options(nostack),
            );
        }
    }

    #[inline(always)]
    fn add_and_reduce<const W: usize>(
        self,
        out: &mut [u64],
        mut window: Window,
        a: &[u64],
        modulus: &[u64],
    ) {
        let sum = out[..W].as_mut_ptr();
        let (a, modulus) = (a[..W].as_ptr(), modulus[..W].as_ptr());
        // SAFETY: each pointer covers the `W` limbs just checked.
        #[rustfmt::skip]
        unsafe {
            match W {
                1 => add_and_reduce!(window, sum, a, modulus; w0 0),
                2 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1),
                3 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1, w2 2),
                4 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1, w2 2, w3 3),
                5 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1, w2 2, w3 3, w4 4),
                6 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1, w2 2, w3 3, w4 4, w5 5),
                7 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1, w2 2, w3 3, w4 4, w5 5, w6 6),
                8 => add_and_reduce!(window, sum, a, modulus; w0 0, w1 1, w2 2, w3 3, w4 4, w5 5, w6 6, w7 7),
                _ => unreachable!("a window holds one to eight limbs"),
            }
        };
        out[..W].copy_from_slice(&window[..W]);
    }

    #[inline(always)]
    fn add_or_sub<const SUB: bool>(self, out: &mut [u64], a: Option<&[u64]>, b: &[u64]) -> bool {
        let len = out.len();
        assert!(b.len() == len && a.is_none_or(|a| a.len() == len));
        let (out, b) = (out.as_mut_ptr(), b.as_ptr());
        let a = a.map_or(out.cast_const(), <[u64]>::as_ptr);
        let carry: u8;
        // SAFETY: each pointer covers `len` limbs, and a limb is read before it is overwritten.
        unsafe {
            if SUB {
                carry_chain!("sbb", out, a, b, len, carry);
            } else {
                carry_chain!("adc", out, a, b, len, carry);
            }
        }
        carry != 0
    }
}
