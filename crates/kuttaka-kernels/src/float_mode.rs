//! Guards against the floating-point mode of the host process.
//!
//! Rust assumes rounding to nearest and masked exceptions, but a host written in another language
//! may have changed both, and a new thread inherits that. Kernels that need a certain rounding
//! ask for it here; the others state bounds that hold in any.

/// Runs `work` with rounding to nearest, exceptions masked and subnormals kept, and then puts this
/// thread's own mode back, even after a panic. Costs a few nanoseconds. Acts only on x86-64.
#[inline(never)]
pub fn with_default_float_mode<R, F: FnOnce() -> R>(work: F) -> R {
    #[cfg(target_arch = "x86_64")]
    let (_restore, work) = (x86::HostMode::leave(), || x86::opaque_call(work));
    work()
}

#[cfg(target_arch = "x86_64")]
pub(crate) use x86::with_nearest_rounding;

#[cfg(target_arch = "x86_64")]
mod x86 {
    use std::arch::asm;
    use std::arch::x86_64::__m128i;

    use bytemuck::cast;

    const DEFAULT_MXCSR: u32 = 0x1f80;

    /// The bits of MXCSR that record past exceptions, and control nothing.
    const STATUS_FLAGS: u32 = 0x3f;

    /// The host's MXCSR, to be put back on drop.
    pub(super) struct HostMode(u32);

    impl HostMode {
        /// Sets the default mode, unless the thread is in it.
        #[inline]
        pub(super) fn leave() -> Option<Self> {
            let mut host = 0;
            // SAFETY: the instruction writes these four bytes only.
            unsafe { asm!("stmxcsr [{}]", in(reg) &mut host, options(nostack, preserves_flags)) };
            (host & !STATUS_FLAGS != DEFAULT_MXCSR).then(|| {
                set_mxcsr(DEFAULT_MXCSR);
                Self(host)
            })
        }
    }

    impl Drop for HostMode {
        fn drop(&mut self) {
            set_mxcsr(self.0);
        }
    }

    fn set_mxcsr(value: u32) {
        // SAFETY: the value is the one that the compiler assumes, or the one that was found.
        unsafe { asm!("ldmxcsr [{}]", in(reg) &value, options(nostack)) };
    }

    /// Calls `work` through a pointer that the compiler cannot follow. It takes arithmetic to be
    /// pure, and would otherwise be free to move some across a write to MXCSR.
    #[inline(always)]
    pub(super) fn opaque_call<R, F: FnOnce() -> R>(work: F) -> R {
        let mut call: fn(F) -> R = |work| work();
        // SAFETY: there is no instruction.
        unsafe { asm!("/* {} */", inout(reg) call, options(nostack, preserves_flags)) };
        call(work)
    }

    /// Runs `work` with rounding to nearest, at next to no cost if the thread has that already.
    /// Reading MXCSR takes 6 ns on Zen 5, so this rounds ±¾ and looks at the result.
    #[inline(always)]
    pub(crate) fn with_nearest_rounding<R>(work: impl FnOnce() -> R) -> R {
        let mut lanes: __m128i = cast([0.75f32, -0.75, 0.0, 0.0]);
        // SAFETY: every x86-64 CPU has the instruction.
        unsafe { asm!("cvtps2dq {0}, {0}", inout(xmm_reg) lanes, options(nomem, nostack)) };
        if cast::<_, [u64; 2]>(lanes)[0] == cast([1, -1i32]) {
            work()
        } else {
            crate::word::cold_path();
            super::with_default_float_mode(work)
        }
    }
}
