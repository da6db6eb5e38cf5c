//! Finds the end of a short run of ordinary bytes, where a call to `memchr` would cost too much.

/// The first index from `at` on that holds one of `stops` or a byte below a space, or the length.
#[inline(always)]
pub fn find_or_control<const N: usize>(bytes: &[u8], mut at: usize, stops: [u8; N]) -> usize {
    while let Some(chunk) = bytes[at..].first_chunk() {
        match stops_in(chunk, stops) {
            16 => at += 16,
            found => return at + found,
        }
    }
    let is_stop = |byte: &u8| *byte < b' ' || stops.contains(byte);
    bytes[at..].iter().position(is_stop).map_or(bytes.len(), |found| at + found)
}

/// The index of the first stop, or 16.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
#[allow(unsafe_code)]
fn stops_in<const N: usize>(chunk: &[u8; 16], stops: [u8; N]) -> usize {
    use std::arch::x86_64::*;
    // SAFETY: every x86-64 CPU has SSE2, and the load reads just the 16 bytes of `chunk`.
    let mask = unsafe {
        let bytes = _mm_loadu_si128(chunk.as_ptr().cast());
        let mut found = _mm_cmpeq_epi8(_mm_min_epu8(bytes, _mm_set1_epi8(0x1F)), bytes);
        for stop in stops {
            found = _mm_or_si128(found, _mm_cmpeq_epi8(bytes, _mm_set1_epi8(stop as i8)));
        }
        _mm_movemask_epi8(found)
    };
    (mask | 1 << 16).trailing_zeros() as usize
}

#[cfg(not(target_arch = "x86_64"))]
use stops_in_words as stops_in;

/// A borrow may mark bytes after the first stop, but none before it.
#[cfg(any(test, not(target_arch = "x86_64")))]
#[inline(always)]
fn stops_in_words<const N: usize>(chunk: &[u8; 16], stops: [u8; N]) -> usize {
    const ONES: u128 = u128::MAX / 255;
    let below = |word: u128, bound: u8| word.wrapping_sub(ONES * u128::from(bound)) & !word;
    let word = u128::from_le_bytes(*chunk);
    let mark = |found, stop| found | below(word ^ (ONES * u128::from(stop)), 1);
    (stops.into_iter().fold(below(word, b' '), mark) & (ONES << 7)).trailing_zeros() as usize / 8
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn both_kernels_find_the_first_stop() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..20_000 {
            let chunk: [u8; 16] = std::array::from_fn(|_| random.u8(28..));
            let first = chunk.iter().position(|byte| *byte < b' ' || b"\"<".contains(byte));
            let found = [stops_in(&chunk, *b"\"<"), stops_in_words(&chunk, *b"\"<")];
            assert_eq!(found, [first.unwrap_or(16); 2]);
        }
    }
}
