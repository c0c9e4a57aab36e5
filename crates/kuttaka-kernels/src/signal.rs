//! What the command must know about Unix signals, and no crate tells without `unsafe`.

use std::{mem, ptr};

use libc::{c_int, siginfo_t};

/// Whether `signal` is set to be ignored, as `nohup` does for SIGHUP.
pub fn is_ignored(signal: c_int) -> bool {
    // SAFETY: all zeros is a valid `sigaction`. Given no new action, the call only writes the
    // current one there.
    unsafe {
        let mut current: libc::sigaction = mem::zeroed();
        libc::sigaction(signal, ptr::null(), &mut current) == 0
            && current.sa_sigaction == libc::SIG_IGN
    }
}

/// Whether a SIGINT was typed at a terminal, and not sent by a process.
#[cfg(any(target_os = "linux", target_os = "android"))]
pub fn is_typed(interrupt: &siginfo_t) -> bool {
    // The sender's id would not do: it is also 0 for a process outside our container.
    interrupt.si_code == libc::SI_KERNEL
}

/// Whether a SIGINT was typed at a terminal, and not sent by a process.
#[cfg(not(any(target_os = "linux", target_os = "android")))]
pub fn is_typed(interrupt: &siginfo_t) -> bool {
    // SAFETY: the field is a plain integer, and the system fills the whole structure.
    unsafe { interrupt.si_pid() == 0 }
}
