//! The command, run as its users run it. One test binary, so that it is linked once.

mod additions;
mod arguments;
mod batchgcd;
mod cases;
mod counting;
mod explain;
mod factoring;
mod files;
#[cfg(unix)]
mod gnu;
#[cfg(target_os = "linux")]
mod help;
mod limits;
mod manual;
mod modules;
mod pasted;
#[cfg(target_os = "linux")]
mod pipes;
mod primes;
mod proofs;
mod released;
mod saved;
#[cfg(unix)]
mod shell;
#[cfg(target_os = "linux")]
mod signals;
mod stopping;
mod streaming;
mod support;
mod tables;
