//! Running out of memory, which is reported as a limit instead of aborting the program.

use std::io::{self, Write};

use kuttaka_calculator::failure::Status;
use kuttaka_kernels::memory::SystemOrElse;

use crate::{pipe, signals};

#[global_allocator]
static ALLOCATOR: SystemOrElse = SystemOrElse(run_out);

extern "C" fn run_out(bytes: usize) {
    // On the stack, since nothing can be allocated, and in one write, so that it is not torn.
    let mut message = io::Cursor::new([0; 160]);
    let _ = writeln!(
        message,
        "kuttaka: out of memory, with {bytes} more bytes needed: \
         --max-bits refuses large values before the work begins"
    );
    pipe::write_stderr(&message.get_ref()[..message.position() as usize]);
    signals::exit(Status::Invalid)
}
