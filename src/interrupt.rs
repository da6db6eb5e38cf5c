//! Tidies up when a signal such as Ctrl-C ends the process, which then still dies of that signal.
#![allow(unsafe_code)]

use std::ffi::{CString, c_char};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicPtr, Ordering::SeqCst};

/// A path that is never freed, since a handler may be reading it.
static HALF_WRITTEN: AtomicPtr<c_char> = AtomicPtr::new(std::ptr::null_mut());
static BAR_SHOWS: AtomicBool = AtomicBool::new(false);

/// While it lives, a signal removes its file. There is one at a time.
pub struct RemoveOnSignal;

impl RemoveOnSignal {
    pub fn new(path: &Path) -> Self {
        if let Ok(path) = CString::new(path.as_os_str().as_encoded_bytes()) {
            HALF_WRITTEN.store(path.into_raw(), SeqCst);
            install();
        }
        Self
    }
}

impl Drop for RemoveOnSignal {
    fn drop(&mut self) {
        HALF_WRITTEN.store(std::ptr::null_mut(), SeqCst);
    }
}

/// Says whether the terminal's last line is a progress bar, which a signal should wipe.
pub fn set_bar_shows(shows: bool) {
    BAR_SHOWS.store(shows, SeqCst);
    install();
}

#[cfg(not(unix))]
fn install() {}

#[cfg(unix)]
fn install() {
    static INSTALLED: std::sync::Once = std::sync::Once::new();
    INSTALLED.call_once(|| {
        for signal in [libc::SIGINT, libc::SIGTERM, libc::SIGHUP, libc::SIGQUIT] {
            // SAFETY: the handler has the right signature, and makes only signal-safe calls.
            unsafe {
                // One that was ignored, as under nohup, stays so.
                if libc::signal(signal, libc::SIG_IGN) != libc::SIG_IGN {
                    libc::signal(signal, tidy_and_die as *const () as usize);
                }
            }
        }
    });
}

#[cfg(unix)]
extern "C" fn tidy_and_die(signal: libc::c_int) {
    const WIPE_LINE: &[u8] = b"\r\x1b[2K";
    let path = HALF_WRITTEN.load(SeqCst);
    // SAFETY: all four calls are signal-safe, and both pointers are to bytes that live for ever.
    unsafe {
        if !path.is_null() {
            libc::unlink(path);
        }
        if BAR_SHOWS.load(SeqCst) {
            libc::write(libc::STDERR_FILENO, WIPE_LINE.as_ptr().cast(), WIPE_LINE.len());
        }
        libc::signal(signal, libc::SIG_DFL);
        libc::raise(signal);
    }
}
