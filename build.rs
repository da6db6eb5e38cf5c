//! Links the binary at a fixed address on Linux with glibc.
//!
//! A position-independent binary has its 10,000 pointers (mostly Unicode tables) patched at every
//! start, which is a sixth of the time that a search of a small file takes.

fn main() {
    let setting = |name: &str| std::env::var(name).unwrap_or_default();
    let is_static = setting("CARGO_CFG_TARGET_FEATURE").contains("crt-static");
    if setting("CARGO_CFG_TARGET_OS") == "linux"
        && setting("CARGO_CFG_TARGET_ENV") == "gnu"
        && !is_static
    {
        println!("cargo::rustc-link-arg-bins=-no-pie");
    }
    println!("cargo::rerun-if-changed=build.rs");
}
