//! Running a test as a host written in C might: with another rounding mode.

#![allow(unsafe_code)]

use std::ffi::c_int;
use std::hint::black_box;

unsafe extern "C" {
    fn fesetround(mode: c_int) -> c_int;
}

/// C's names for the three modes other than the default, 0, are 1, 2 and 3 times this.
const MODE_UNIT: c_int = if cfg!(windows) {
    0x100
} else if cfg!(target_arch = "aarch64") {
    0x40_0000
} else {
    0x400
};

/// Sums that tell the four modes apart.
#[inline(never)]
fn rounded_sums() -> [f64; 2] {
    black_box([1.0, -1.0]).map(|one| one + one * (0.75 * f64::EPSILON))
}

/// Runs `test` with rounding down, up and toward zero, and checks that it leaves the mode alone.
/// On Linux the threads that it starts inherit the mode.
pub fn for_each_directed_rounding(mut test: impl FnMut()) {
    let nearest = rounded_sums();
    for mode in [1, 2, 3].map(|index| index * MODE_UNIT) {
        println!("rounding mode {mode:#x}");
        // SAFETY: the call touches no memory. Rust assumes the default mode, and that the code under
        // test does not is the point.
        assert_eq!(unsafe { fesetround(mode) }, 0);
        let before = rounded_sums();
        black_box(&mut test as &mut dyn FnMut())();
        let after = rounded_sums();
        // SAFETY: likewise.
        unsafe { fesetround(0) };
        assert!(before != nearest && after == before);
    }
}
