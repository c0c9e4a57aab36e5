//! The signals that ask the program to stop, and ending the process as a shell expects.

use std::process;

use kuttaka_calculator::failure::Status;

#[cfg(unix)]
pub use unix::{watch, watch_at_prompt};
#[cfg(not(unix))]
pub use windows::{watch, watch_at_prompt};

/// Each has its POSIX number.
#[derive(Clone, Copy, PartialEq)]
pub enum Signal {
    Hangup = 1,
    Interrupt = 2,
    Terminate = 15,
}

impl From<Signal> for Status {
    fn from(signal: Signal) -> Self {
        match signal {
            Signal::Hangup => Self::HungUp,
            Signal::Interrupt => Self::Interrupted,
            Signal::Terminate => Self::Terminated,
        }
    }
}

/// Ends the process with `status`, or by SIGINT if [`watch`] has caught a typed Ctrl-C.
pub fn exit(status: Status) -> ! {
    #[cfg(unix)]
    unix::pass_on_typed_interrupt();
    process::exit(status as i32)
}

#[cfg(unix)]
mod unix {
    use std::io::{self, Write};
    use std::sync::atomic::{AtomicBool, Ordering};
    use std::{process, thread};

    use kuttaka_kernels::signal::{is_ignored, is_typed};
    use nix::sys::termios::{self, SetArg};
    use signal_hook::iterator::SignalsInfo;
    use signal_hook::iterator::exfiltrator::WithRawSiginfo;

    use super::Signal;

    const SIGNALS: [Signal; 3] = [Signal::Hangup, Signal::Interrupt, Signal::Terminate];

    /// Turns off the bracketed paste of the line editor, and leaves its line.
    const LEAVE_EDITOR: &[u8] = b"\x1b[?2004l\n";

    static WAS_CTRL_C_TYPED: AtomicBool = AtomicBool::new(false);

    /// Calls `stop`, on a thread of its own, with each signal that was not ignored at the start.
    pub fn watch(stop: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
        listen(move |signal, is_typed| {
            WAS_CTRL_C_TYPED.fetch_or(is_typed, Ordering::Relaxed);
            stop(signal);
        })
    }

    /// Calls `interrupt` on SIGINT. The others end the process, with the terminal as it is now.
    pub fn watch_at_prompt(interrupt: impl Fn() + Send + 'static) -> io::Result<()> {
        let settings = termios::tcgetattr(io::stdin())?;
        listen(move |signal, _| {
            if signal == Signal::Interrupt {
                return interrupt();
            }
            // The terminal may be gone, or too full to take more: neither must delay the end.
            let _ = termios::tcsetattr(io::stdin(), SetArg::TCSANOW, &settings);
            let _ = thread::Builder::new().spawn(|| io::stdout().write_all(LEAVE_EDITOR));
            thread::sleep(std::time::Duration::from_millis(50));
            process::exit(128 + signal as i32);
        })
    }

    fn listen(handle: impl Fn(Signal, bool) + Send + 'static) -> io::Result<()> {
        let numbers = SIGNALS.map(|signal| signal as i32);
        let heeded = numbers.into_iter().filter(|&number| !is_ignored(number));
        let mut arrivals = SignalsInfo::<WithRawSiginfo>::new(heeded)?;
        thread::Builder::new().spawn(move || {
            for info in &mut arrivals {
                if let Some(signal) = SIGNALS.into_iter().find(|&it| it as i32 == info.si_signo) {
                    handle(signal, signal == Signal::Interrupt && is_typed(&info));
                }
            }
        })?;
        Ok(())
    }

    /// A shell carries on with its script after a Ctrl-C, unless the command died of it.
    pub fn pass_on_typed_interrupt() {
        if WAS_CTRL_C_TYPED.load(Ordering::Relaxed) {
            let _ = signal_hook::low_level::emulate_default_handler(Signal::Interrupt as i32);
        }
    }
}

#[cfg(not(unix))]
mod windows {
    use std::io;

    use super::Signal;

    pub fn watch(stop: impl Fn(Signal) + Send + 'static) -> io::Result<()> {
        watch_at_prompt(move || stop(Signal::Interrupt))
    }

    pub fn watch_at_prompt(interrupt: impl Fn() + Send + 'static) -> io::Result<()> {
        ctrlc::set_handler(interrupt).map_err(io::Error::other)
    }
}
