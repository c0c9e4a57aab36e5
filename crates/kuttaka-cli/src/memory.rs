//! Running out of memory, which is reported as a limit instead of aborting the program.

use std::io::{self, Write};

use kuttaka_kernels::SystemOrElse;

use crate::failure::Status;

#[global_allocator]
static ALLOCATOR: SystemOrElse = SystemOrElse(run_out);

extern "C" fn run_out(bytes: usize) -> ! {
    let _ = writeln!(
        io::stderr(),
        "kuttaka: out of memory, with {bytes} more bytes needed: \
         --max-bits refuses large values before the work begins"
    );
    Status::Invalid.exit()
}
