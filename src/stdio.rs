//! The standard streams as plain files, without the standard library's locks and line buffers.

use std::fs::File;
use std::io::{self, Write};

#[cfg(unix)]
fn duplicate(stream: impl std::os::fd::AsFd) -> io::Result<File> {
    stream.as_fd().try_clone_to_owned().map(File::from)
}

#[cfg(windows)]
fn duplicate(stream: impl std::os::windows::io::AsHandle) -> io::Result<File> {
    stream.as_handle().try_clone_to_owned().map(File::from)
}

pub fn stdin() -> io::Result<File> {
    duplicate(io::stdin())
}

pub fn stdout() -> io::Result<File> {
    duplicate(io::stdout())
}

/// Writes to standard error. If that fails, there is nowhere left to say so.
pub fn say(text: &str) {
    let _ = io::stderr().write_all(text.as_bytes());
}

/// Lets a pipe hold more, so that its two ends take turns less often. Does nothing to other files.
#[allow(unsafe_code, unused_variables)]
pub fn widen_pipe(file: &File) {
    #[cfg(target_os = "linux")]
    // SAFETY: the descriptor is open, and this command takes an integer and touches no memory.
    unsafe {
        libc::fcntl(std::os::fd::AsRawFd::as_raw_fd(file), libc::F_SETPIPE_SZ, 1 << 20);
    }
}
