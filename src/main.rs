//! The `pmgrep` command.

#[global_allocator]
static ALLOCATOR: pmgrep::Allocator = pmgrep::Allocator;

fn main() -> std::process::ExitCode {
    pmgrep::run(std::env::args_os())
}

/// Spares every start the loading of two shared libraries, which is an eighth of the time that a
/// search of a small file takes.
#[cfg(all(target_os = "linux", target_env = "gnu", not(target_feature = "crt-static")))]
#[allow(unsafe_code)]
mod fewer_libraries {
    // SAFETY: nothing is declared. It only puts the static unwinder before `libgcc_s`.
    #[link(name = "gcc_eh", kind = "static", modifiers = "-bundle")]
    unsafe extern "C" {}

    /// The progress bar's estimate is all that would need the system's `libm`.
    // SAFETY: it has the signature and the meaning of the C function that it stands in for.
    #[unsafe(no_mangle)]
    extern "C" fn pow(base: f64, exponent: f64) -> f64 {
        libm::pow(base, exponent)
    }
}
