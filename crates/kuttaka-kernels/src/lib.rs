//! Loops over limb slices and vector lanes.
