//! The choice of vector instructions, and the kernels that several engines share.
//!
//! A kernel is generic over [`Simd`] and always inlined, so that `dispatch!` compiles it once for
//! each instruction set.

mod byte_class;
pub mod stream;

use std::sync::LazyLock;

pub use byte_class::{ByteClass, ByteSet};
pub use fearless_simd::Level;
use fearless_simd::{dispatch, prelude::*, u8x64};

pub const LEVEL_VARIABLE: &str = "PMGREP_SIMD";

/// The names of the levels, best first.
pub const LEVEL_NAMES: [&str; 5] = ["avx512", "avx2", "sse4", "neon", "portable"];

/// The levels that this CPU runs, best first.
pub fn levels() -> Vec<(&'static str, Level)> {
    let best = Level::new();
    let mut levels = Vec::new();
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    {
        levels.extend(best.as_avx512().map(|token| ("avx512", token.level())));
        levels.extend(best.as_avx2().map(|token| ("avx2", token.level())));
        levels.extend(best.as_sse4_2().map(|token| ("sse4", token.level())));
    }
    #[cfg(target_arch = "aarch64")]
    levels.extend(best.as_neon().map(|token| ("neon", token.level())));
    levels.push(("portable", Level::baseline()));
    levels
}

/// The best level that the environment allows. The error is a cap that has no such name.
pub fn allowed_level() -> Result<Level, String> {
    let cap = std::env::var(LEVEL_VARIABLE).unwrap_or_default();
    let first = LEVEL_NAMES.iter().position(|&name| cap.is_empty() || name == cap).ok_or(cap)?;
    let mut allowed = levels().into_iter().filter(|(name, _)| LEVEL_NAMES[first..].contains(name));
    Ok(allowed.next().map_or(Level::baseline(), |(_, level)| level))
}

/// The level of this process.
#[inline]
pub fn level() -> Level {
    static LEVEL: LazyLock<Level> =
        LazyLock::new(|| allowed_level().unwrap_or_else(|_| Level::new()));
    *LEVEL
}

pub fn level_name(level: Level) -> &'static str {
    let same = |other: &Level| std::mem::discriminant(other) == std::mem::discriminant(&level);
    levels().into_iter().find(|(_, other)| same(other)).map_or("portable", |(name, _)| name)
}

/// How many instructions it takes to handle 64 bytes, where AVX-512 takes one.
pub fn slowdown(level: Level) -> u64 {
    match level_name(level) {
        "avx512" => 1,
        "avx2" => 2,
        "portable" => 8,
        _ => 4,
    }
}

/// Whether a look-up in a table of 64 bytes is one instruction. Constant within a kernel.
#[inline(always)]
pub fn has_wide_shuffle<S: Simd>(simd: S) -> bool {
    #[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
    return simd.level().as_avx512().is_some();
    #[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
    return {
        let _ = simd;
        false
    };
}

/// The 64 bytes at offset `at`.
#[inline(always)]
pub fn load<S: Simd>(simd: S, bytes: &[u8], at: usize) -> u8x64<S> {
    u8x64::from_slice(simd, &bytes[at..at + 64])
}

/// Asks for the cache line of item `at`, which may lie past the end of `items`.
#[inline(always)]
#[allow(unsafe_code, unused_variables)]
pub fn prefetch<T>(items: &[T], at: usize) {
    #[cfg(target_arch = "x86_64")]
    // SAFETY: every x86-64 CPU has SSE, and a prefetch never faults, whatever its address.
    unsafe {
        use std::arch::x86_64::{_MM_HINT_T0, _mm_prefetch};
        _mm_prefetch::<_MM_HINT_T0>(items.as_ptr().wrapping_add(at).cast());
    }
}

/// How often `byte` occurs in `text`.
#[inline]
pub fn count(byte: u8, text: &[u8]) -> u64 {
    #[inline(always)]
    fn count_with<S: Simd>(simd: S, byte: u8, text: &[u8]) -> u64 {
        let (chunks, rest) = text.as_chunks::<64>();
        let mut count = 0;
        for chunk in chunks {
            prefetch(chunk, 2048);
            count += u64::from(load(simd, chunk, 0).simd_eq(byte).to_bitmask().count_ones());
        }
        let last = load(simd, text, text.len() - 64).simd_eq(byte).to_bitmask();
        count + u64::from((last & !(u64::MAX >> rest.len())).count_ones())
    }
    match text.len() {
        ..64 => memchr::memchr_iter(byte, text).count() as u64,
        _ => dispatch!(level(), simd => count_with(simd, byte, text)),
    }
}

/// Where `text` first has these two bytes side by side. It is quick even if each is common.
pub fn find_pair(pair: [u8; 2], text: &[u8]) -> Option<usize> {
    #[inline(always)]
    fn find_with<S: Simd>(simd: S, [first, second]: [u8; 2], text: &[u8]) -> Option<usize> {
        let Some(last) = text.len().checked_sub(65) else {
            return text.windows(2).position(|it| it == [first, second]);
        };
        let mut at = 0;
        loop {
            let found = (load(simd, text, at).simd_eq(first)
                & load(simd, text, at + 1).simd_eq(second))
            .to_bitmask();
            if found != 0 || at == last {
                return (found != 0).then(|| at + found.trailing_zeros() as usize);
            }
            at = last.min(at + 64);
        }
    }
    dispatch!(level(), simd => find_with(simd, pair, text))
}

/// The indices of the set bits of `word`, ascending.
#[inline(always)]
pub fn set_bits(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}
