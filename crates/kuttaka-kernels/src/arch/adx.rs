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
/// Its token proves all that [`Adx`] does.
pub(super) unsafe trait HasAdx: Cpu {}

// SAFETY: it is that token.
unsafe impl HasAdx for Adx {}

/// Expands `$macro!` for a window of `$W` registers. It gets the lowest, then each other one with
/// the one below it and its index, and then the highest.
#[rustfmt::skip]
macro_rules! with_registers {
    ($W:ident, $macro:ident!($($argument:ident),*)) => {
        match $W {
            1 => $macro!($($argument),*; w0; ; w0),
            2 => $macro!($($argument),*; w0; w0 <- w1 1; w1),
            3 => $macro!($($argument),*; w0; w0 <- w1 1, w1 <- w2 2; w2),
            4 => $macro!($($argument),*; w0; w0 <- w1 1, w1 <- w2 2, w2 <- w3 3; w3),
            5 => $macro!($($argument),*; w0; w0 <- w1 1, w1 <- w2 2, w2 <- w3 3, w3 <- w4 4; w4),
            6 => $macro!($($argument),*; w0; w0 <- w1 1, w1 <- w2 2, w2 <- w3 3, w3 <- w4 4,
                         w4 <- w5 5; w5),
            7 => $macro!($($argument),*; w0; w0 <- w1 1, w1 <- w2 2, w2 <- w3 3, w3 <- w4 4,
                         w4 <- w5 5, w5 <- w6 6; w6),
            8 => $macro!($($argument),*; w0; w0 <- w1 1, w1 <- w2 2, w2 <- w3 3, w3 <- w4 4,
                         w4 <- w5 5, w5 <- w6 6, w6 <- w7 7; w7),
            _ => unreachable!("a window holds one to eight limbs"),
        }
    };
}

/// The operand of `asm!` that has this name.
macro_rules! operand {
    ($name:ident) => {
        concat!("{", stringify!($name), "}")
    };
}

/// One row. Each high half lands in the register that the window has just vacated, so the window
/// slides without a move. OF carries the old window in, and CF the low halves. `$lowest` starts as
/// the addend or, if there is none, as the window's lowest limb.
macro_rules! row {
    ($window:ident, $a:ident, $b:ident, $lowest:ident, $ADDS:ident;
     $first:ident; $($below:ident <- $register:ident $index:literal),*; $top:ident) => {
        if $ADDS {
            row!(@asm $window, $a, $b, $lowest, inout, concat!("adox {out}, ", operand!($first));
                 $first; $($below <- $register $index),*; $top)
        } else {
            row!(@asm $window, $a, $b, $lowest, out, "";
                 $first; $($below <- $register $index),*; $top)
        }
    };
    (@asm $window:ident, $a:ident, $b:ident, $lowest:ident, $direction:ident, $add:expr;
     $first:ident; $($below:ident <- $register:ident $index:literal),*; $top:ident) => {
        asm!(
            "xor {low:e}, {low:e}",
            $add,
            concat!("mulx ", operand!($first), ", {low}, [{a}]"),
            "adcx {out}, {low}",
            $(
                concat!("adox ", operand!($below), ", ", operand!($register)),
                concat!("mulx ", operand!($register), ", {low}, [{a} + 8*", $index, "]"),
                concat!("adcx ", operand!($below), ", {low}"),
            )*
            "mov {low:e}, 0",
            concat!("adox ", operand!($top), ", {low}"),
            concat!("adcx ", operand!($top), ", {low}"),
            $first = $direction(reg) $window[0],
            $($register = inout(reg) $window[$index],)*
            out = inout(reg) $lowest,
            low = out(reg) _,
            a = in(reg) $a,
            in("rdx") $b,
            options(pure, readonly, nostack),
        )
    };
}

/// A row that fills the window. `$lowest` starts as the addend, if there is one.
macro_rules! first_row {
    ($window:ident, $a:ident, $b:ident, $lowest:ident, $adds:ident;
     $first:ident; $($below:ident <- $register:ident $index:literal),*; $top:ident) => {
        if $adds {
            first_row!(@asm $window, $a, $b, $lowest, inout, 0;
                       $first; $($below <- $register $index),*; $top)
        } else {
            first_row!(@asm $window, $a, $b, $lowest, out, 1;
                       $first; $($below <- $register $index),*; $top)
        }
    };
    // `$start` is the index of the first product whose low half is added to anything.
    (@asm $window:ident, $a:ident, $b:ident, $lowest:ident, $direction:ident, $start:literal;
     $first:ident; $($below:ident <- $register:ident $index:literal),*; $top:ident) => {
        asm!(
            concat!(".if ", $start),
            concat!("mulx ", operand!($first), ", {out}, [{a}]"),
            ".else",
            concat!("mulx ", operand!($first), ", {low}, [{a}]"),
            "add {out}, {low}",
            ".endif",
            $(
                concat!("mulx ", operand!($register), ", {low}, [{a} + 8*", $index, "]"),
                concat!(".if ", $index, " == ", $start),
                concat!("add ", operand!($below), ", {low}"),
                ".else",
                concat!("adc ", operand!($below), ", {low}"),
                ".endif",
            )*
            concat!(".if 1", $("+", $index,)* " > ", $start),
            concat!("adc ", operand!($top), ", 0"),
            ".endif",
            $first = out(reg) $window[0],
            $($register = out(reg) $window[$index],)*
            out = $direction(reg) $lowest,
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
    const PREFERS_COLUMNS: bool = false;

    #[inline(always)]
    fn base(self) -> impl Primitives {
        Adx(())
    }

    #[inline(always)]
    fn row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64, addend: u64) -> u64 {
        let (a, mut lowest) = (a[..W].as_ptr(), addend);
        // SAFETY: `self` proves ADX and BMI2, and the row reads only the `W` limbs just checked.
        unsafe { with_registers!(W, row!(window, a, b, lowest, true)) };
        lowest
    }

    #[inline(always)]
    fn plain_row<const W: usize>(self, window: &mut Window, a: &[u64], b: u64) -> u64 {
        let (a, mut lowest) = (a[..W].as_ptr(), window[0]);
        // SAFETY: as for `row`.
        unsafe { with_registers!(W, row!(window, a, b, lowest, false)) };
        lowest
    }

    #[inline(always)]
    fn first_row<const W: usize>(self, a: &[u64], b: u64, addend: Option<u64>) -> (u64, Window) {
        let (a, mut window) = (a[..W].as_ptr(), Window::default());
        let (adds, mut lowest) = (addend.is_some(), addend.unwrap_or(0));
        // SAFETY: as for `row`.
        unsafe { with_registers!(W, first_row!(window, a, b, lowest, adds)) };
        (lowest, window)
    }

    #[inline(always)]
    fn row_in_memory<const W: usize>(
        self,
        out: &mut [u64],
        start: Option<&[u64]>,
        a: &[u64],
        b: u64,
        addend: u64,
    ) -> u64 {
        const { assert!(W <= 8) };
        let out = out[..W].as_mut_ptr();
        let start = start.map_or(out.cast_const(), |start| start[..W].as_ptr());
        // The high halves take turns in two registers.
        let mut even = addend;
        let odd: u64;
        // SAFETY: `self` proves ADX and BMI2, and each pointer covers the `W` limbs just checked.
        unsafe {
            asm!(
                "xor {low:e}, {low:e}",
                ".irp i, 0, 2, 4, 6",
                ".if \\i < {width}",
                "mulx {odd}, {low}, [{a} + 8*\\i]",
                "adox {low}, [{start} + 8*\\i]",
                "adcx {low}, {even}",
                "mov [{out} + 8*\\i], {low}",
                ".endif",
                ".if \\i + 1 < {width}",
                "mulx {even}, {low}, [{a} + 8*\\i + 8]",
                "adox {low}, [{start} + 8*\\i + 8]",
                "adcx {low}, {odd}",
                "mov [{out} + 8*\\i + 8], {low}",
                ".endif",
                ".endr",
                "mov {low:e}, 0",
                ".if {width} & 1",
                "adox {odd}, {low}",
                "adcx {odd}, {low}",
                ".else",
                "adox {even}, {low}",
                "adcx {even}, {low}",
                ".endif",
                width = const W,
                even = inout(reg) even,
                odd = out(reg) odd,
                low = out(reg) _,
                out = in(reg) out,
                start = in(reg) start,
                a = in(reg) a[..W].as_ptr(),
                in("rdx") b,
                options(nostack),
            );
        }
        [even, odd][W % 2]
    }

    #[inline(always)]
    fn double_and_add_squares(self, out: &mut [u64], a: &[u64]) {
        assert!(!a.is_empty() && out.len() == 2 * a.len());
        macro_rules! limb {
            ($index:literal) => {
                concat!(
                    "mov rdx, [{a} + 8*",
                    $index,
                    "]\n",
                    "mulx {high}, {low}, rdx\n",
                    "adcx {low}, [{out} + 16*",
                    $index,
                    "]\n",
                    "adox {low}, [{out} + 16*",
                    $index,
                    "]\n",
                    "adcx {high}, [{out} + 16*",
                    $index,
                    " + 8]\n",
                    "adox {high}, [{out} + 16*",
                    $index,
                    " + 8]\n",
                    "mov [{out} + 16*",
                    $index,
                    "], {low}\n",
                    "mov [{out} + 16*",
                    $index,
                    " + 8], {high}",
                )
            };
        }
        // An odd length enters the loop half-way.
        let skipped = a.len() % 2;
        // SAFETY: `self` proves ADX and BMI2. The loop covers `a.len() >= 1` limbs of `a`, and
        // twice as many of `out`.
        unsafe {
            asm!(
                "test edx, edx",
                "jnz 3f",
                "2:",
                limb!(0),
                "3:",
                limb!(1),
                "lea {a}, [{a} + 16]",
                "lea {out}, [{out} + 32]",
                "lea rcx, [rcx - 1]",
                "jrcxz 4f",
                "jmp 2b",
                "4:",
                out = inout(reg) out.as_mut_ptr().wrapping_sub(2 * skipped) => _,
                a = inout(reg) a.as_ptr().wrapping_sub(skipped) => _,
                low = out(reg) _,
                high = out(reg) _,
                inout("rcx") a.len().div_ceil(2) => _,
                inout("rdx") skipped => _,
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

    /// A difference is a + b + !c + 1, with B^len too much. It goes singly until the rest is a
    /// multiple of four, and counts with `lea` and `jrcxz`, which keep both flags.
    #[inline(always)]
    fn add_three<const SUB: bool>(
        self,
        out: &mut [u64],
        a: Option<&[u64]>,
        b: &[u64],
        c: &[u64],
    ) -> i64 {
        let len = out.len();
        assert!(b.len() == len && c.len() == len && a.is_none_or(|a| a.len() == len));
        let out = out.as_mut_ptr();
        let a = a.map_or(out.cast_const(), <[u64]>::as_ptr);
        let (carry, overflow): (u8, u8);
        macro_rules! limb {
            ($offset:literal) => {
                concat!(
                    "mov {limb}, [{c} + 8*{index} + ",
                    $offset,
                    "]\n",
                    ".if {sub}\n not {limb}\n .endif\n",
                    "adcx {limb}, [{a} + 8*{index} + ",
                    $offset,
                    "]\n",
                    "adox {limb}, [{b} + 8*{index} + ",
                    $offset,
                    "]\n",
                    "mov [{out} + 8*{index} + ",
                    $offset,
                    "], {limb}",
                )
            };
        }
        // SAFETY: `self` proves ADX. Each pointer covers `len` limbs, and a limb is read before it
        // is overwritten.
        unsafe {
            asm!(
                "xor {index:e}, {index:e}",
                ".if {sub}\n stc\n .endif",
                "jrcxz 3f",
                "2:",
                limb!(0),
                "lea {index}, [{index} + 1]",
                "lea rcx, [rcx - 1]",
                "jrcxz 3f",
                "jmp 2b",
                "3:",
                "mov rcx, {fours}",
                "jmp 5f",
                ".p2align 4",
                "4:",
                limb!(0),
                limb!(8),
                limb!(16),
                limb!(24),
                "lea {index}, [{index} + 4]",
                "lea rcx, [rcx - 1]",
                "5:",
                "jrcxz 6f",
                "jmp 4b",
                "6:",
                "setc {carry}",
                "seto {overflow}",
                sub = const SUB as u8,
                out = in(reg) out,
                a = in(reg) a,
                b = in(reg) b.as_ptr(),
                c = in(reg) c.as_ptr(),
                fours = in(reg) len / 4,
                index = out(reg) _,
                limb = out(reg) _,
                carry = lateout(reg_byte) carry,
                overflow = lateout(reg_byte) overflow,
                inout("rcx") len % 4 => _,
                options(nostack),
            );
        }
        i64::from(carry + overflow) - i64::from(SUB)
    }
}
