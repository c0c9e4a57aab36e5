//! `prove`, `verify` and `--prove`.
