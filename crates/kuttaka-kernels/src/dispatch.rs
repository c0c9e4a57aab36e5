//! Choosing the kernels, once per process.

use std::ptr;
use std::sync::atomic::{AtomicPtr, Ordering};
use std::sync::{Mutex, PoisonError};

use crate::arch::Cpu;
use crate::fft::FftRoutines;
use crate::ntt::TransformRoutines;
use crate::tier::AnyCpu;
use crate::{ModularVectors, ScalarRoutines, ShortProducts, Thresholds, Tier, VectorRoutines};

/// Null until the first use; after that, always a leaked `Kernels`.
static ACTIVE: AtomicPtr<Kernels> = AtomicPtr::new(ptr::null_mut());

/// The routines of one tier, and the sizes at which the algorithms above them change.
#[derive(Clone, Copy)]
pub struct Kernels {
    tier: Tier,
    pub(crate) cpu: AnyCpu,
    /// The routines on 64-bit limbs.
    pub scalar: &'static dyn ScalarRoutines,
    /// The table of [`scalar`](Self::scalar), which saves the shortest products a call.
    pub short: &'static ShortProducts,
    /// The routines on 52-bit digits in vector lanes, where the tier has them.
    pub vector: Option<&'static dyn VectorRoutines>,
    /// The loops of the fast Fourier transform.
    pub fft: &'static dyn FftRoutines,
    /// Modular products and powers in vector lanes, where the tier has them.
    pub modular: Option<&'static dyn ModularVectors>,
    /// The loops of the number-theoretic transform.
    pub transform: &'static dyn TransformRoutines,
    /// Where the algorithms change. Any values give right answers.
    pub thresholds: Thresholds,
}

impl Kernels {
    /// The kernels in use. An operation fetches them once and hands them down.
    #[inline]
    pub fn active() -> &'static Self {
        // SAFETY: the pointer is null or comes from `leak`, and that value is never written again.
        unsafe { ACTIVE.load(Ordering::Acquire).as_ref() }.unwrap_or_else(Self::probe)
    }

    /// The kernels of every tier that this CPU has, from the portable one up.
    pub fn available() -> impl Iterator<Item = Self> {
        Tier::ALL.iter().filter_map(|&tier| {
            let cpu = tier.detect()?;
            let (scalar, vector, transform) =
                match_cpu!(cpu, |cpu| (cpu.scalar(), cpu.vector(), cpu.transform()));
            Some(Self {
                tier,
                cpu,
                scalar,
                short: scalar.short_products(),
                vector,
                fft: match_cpu!(cpu, |cpu| cpu.fft()),
                modular: match_cpu!(cpu, |cpu| cpu.modular()),
                transform,
                thresholds: crate::cpu_model::thresholds(tier),
            })
        })
    }

    /// The tier that these routines belong to.
    pub fn tier(&self) -> Tier {
        self.tier
    }

    /// Runs `work`, letting the compiler use this tier's extensions for all that is inlined into
    /// it. Mark the closure and what it calls `#[inline(always)]`.
    #[inline(always)]
    pub fn with_features<R>(&self, work: impl FnOnce() -> R) -> R {
        match_cpu!(self.cpu, |cpu| cpu.with_features(work))
    }

    /// Runs `work` with these kernels active in the whole process. For tests and calibration.
    ///
    /// Calls take turns, and must not nest. Each leaks one small value.
    pub fn while_active<R>(self, work: impl FnOnce() -> R) -> R {
        static TURN: Mutex<()> = Mutex::new(());
        struct Restore(&'static Kernels);
        impl Drop for Restore {
            fn drop(&mut self) {
                ACTIVE.store(ptr::from_ref(self.0).cast_mut(), Ordering::Release);
            }
        }

        let _turn = TURN.lock().unwrap_or_else(PoisonError::into_inner);
        let _restore = Restore(Self::active());
        ACTIVE.store(self.leak(), Ordering::Release);
        work()
    }

    #[cold]
    fn probe() -> &'static Self {
        let cap = Tier::cap_from_env().ok().flatten();
        let best = Self::available()
            .take_while(|kernels| cap.is_none_or(|cap| kernels.tier <= cap))
            .last()
            .expect("the portable tier is always available");
        // A thread that loses this race uses the winner's choice.
        let (success, failure) = (Ordering::Release, Ordering::Relaxed);
        let _ = ACTIVE.compare_exchange(ptr::null_mut(), best.leak(), success, failure);
        Self::active()
    }

    fn leak(self) -> *mut Self {
        Box::into_raw(Box::new(self))
    }
}

/// Runs `test` once with each tier of this CPU active, whatever `KUTTAKA_CPU` says.
pub fn for_each_tier(mut test: impl FnMut(Tier)) {
    for kernels in Kernels::available() {
        kernels.while_active(|| test(kernels.tier));
    }
}
