//! What the machine and the operating system offer: vectors, threads, signals, streams and memory.

pub mod access;
pub mod aligned_buffer;
pub mod faults;
pub mod file_kind;
pub mod file_reader;
pub mod interrupt;
pub mod large_buffer;
pub mod mapped;
pub mod ordered;
pub mod paths;
pub mod simd;
pub mod stamp;
pub mod stdio;
pub mod threads;
#[cfg(windows)]
pub mod windows;
pub mod workers;
