//! Finds the ends of short runs of bytes, where a call to `memchr` would cost too much.
//!
//! These use only what every CPU of the target has, so they are inlined with no dispatch.

use chunk::Chunk;

#[inline(always)]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\n' | b'\t' | b'\r')
}

/// The first index from `at` on that is not white space, or the length.
#[inline(always)]
pub fn skip_blanks(bytes: &[u8], mut at: usize) -> usize {
    while bytes.get(at).is_some_and(|&byte| is_blank(byte)) {
        at += 1;
    }
    at
}

/// The first index from `at` on that holds one of `stops` or a byte below a space, or the length.
#[inline(always)]
pub fn find_or_control<const N: usize>(bytes: &[u8], at: usize, stops: [u8; N]) -> usize {
    let mask =
        |chunk: Chunk| stops.iter().fold(chunk.within(0, 0x1F), |all, &it| all.or(chunk.equal(it)));
    find(bytes, at, |chunk| mask(chunk).bits(), |byte| byte < b' ' || stops.contains(&byte))
}

/// The first index from `at` on that is not white space, or the length. It suits indentation.
#[inline(always)]
pub fn skip_indent(bytes: &[u8], at: usize) -> usize {
    if bytes.get(at).is_none_or(|&byte| byte > b' ') {
        return at;
    }
    let blanks = |it: Chunk| it.within(b'\t', b'\n').or(it.equal(b' ')).or(it.equal(b'\r'));
    find(bytes, at, |chunk| !blanks(chunk).bits(), |byte| !is_blank(byte))
}

/// The first index from `at` on that is a colon or cannot be in an XML name, or the length.
#[inline(always)]
pub fn name_end(bytes: &[u8], at: usize) -> usize {
    let in_name = |it: Chunk| {
        let letters = it.within(b'a', b'z').or(it.within(b'A', b'Z')).or(it.equal(b'_'));
        // Only the high bit of a lane counts, so the chunk itself marks the bytes past ASCII.
        letters.or(it.within(b'0', b'9')).or(it.within(b'-', b'.')).or(it)
    };
    let is_stop =
        |byte: u8| !(byte.is_ascii_alphanumeric() || matches!(byte, b'_' | b'-' | b'.' | 0x80..));
    find(bytes, at, |chunk| !in_name(chunk).bits(), is_stop)
}

/// `stops` has a bit for each byte of a chunk that `is_stop`.
#[inline(always)]
fn find(
    bytes: &[u8],
    mut at: usize,
    stops: impl Fn(Chunk) -> u16,
    is_stop: impl Fn(u8) -> bool,
) -> usize {
    while let Some(chunk) = bytes[at..].first_chunk() {
        match stops(Chunk::new(chunk)) {
            0 => at += 16,
            found => return at + found.trailing_zeros() as usize,
        }
    }
    bytes[at..].iter().position(|&byte| is_stop(byte)).map_or(bytes.len(), |found| at + found)
}

#[cfg(target_arch = "x86_64")]
#[allow(unsafe_code)]
mod chunk {
    use std::arch::x86_64::*;

    /// Sixteen bytes, or a test's answer for each.
    #[derive(Clone, Copy)]
    pub struct Chunk(__m128i);

    impl Chunk {
        #[inline(always)]
        pub fn new(bytes: &[u8; 16]) -> Self {
            // SAFETY: every x86-64 CPU has SSE2, and the load reads just these 16 bytes.
            Self(unsafe { _mm_loadu_si128(bytes.as_ptr().cast()) })
        }

        #[inline(always)]
        pub fn equal(self, byte: u8) -> Self {
            // SAFETY: every x86-64 CPU has SSE2.
            Self(unsafe { _mm_cmpeq_epi8(self.0, _mm_set1_epi8(byte as i8)) })
        }

        #[inline(always)]
        pub fn within(self, low: u8, high: u8) -> Self {
            // SAFETY: every x86-64 CPU has SSE2.
            Self(unsafe {
                let above = _mm_sub_epi8(self.0, _mm_set1_epi8(low as i8));
                _mm_cmpeq_epi8(_mm_min_epu8(above, _mm_set1_epi8((high - low) as i8)), above)
            })
        }

        #[inline(always)]
        pub fn or(self, other: Self) -> Self {
            // SAFETY: every x86-64 CPU has SSE2.
            Self(unsafe { _mm_or_si128(self.0, other.0) })
        }

        /// The high bit of each byte.
        #[inline(always)]
        pub fn bits(self) -> u16 {
            // SAFETY: every x86-64 CPU has SSE2.
            unsafe { _mm_movemask_epi8(self.0) as u16 }
        }
    }
}

#[cfg(not(target_arch = "x86_64"))]
mod chunk {
    /// Sixteen bytes, or a test's answer for each. The compiler makes vector code of the loops.
    #[derive(Clone, Copy)]
    pub struct Chunk([u8; 16]);

    impl Chunk {
        #[inline(always)]
        pub fn new(bytes: &[u8; 16]) -> Self {
            Self(*bytes)
        }

        #[inline(always)]
        pub fn equal(self, byte: u8) -> Self {
            self.within(byte, byte)
        }

        #[inline(always)]
        pub fn within(mut self, low: u8, high: u8) -> Self {
            self.0.iter_mut().for_each(|byte| *byte = u8::from((low..=high).contains(byte)) << 7);
            self
        }

        #[inline(always)]
        pub fn or(mut self, other: Self) -> Self {
            self.0.iter_mut().zip(other.0).for_each(|(byte, other)| *byte |= other);
            self
        }

        /// The high bit of each byte.
        #[inline(always)]
        pub fn bits(self) -> u16 {
            let gather = |half: u64| {
                (half & 0x8080_8080_8080_8080).wrapping_mul(0x0002_0408_1020_4081) >> 56
            };
            let all = u128::from_le_bytes(self.0);
            (gather(all as u64) | gather((all >> 64) as u64) << 8) as u16
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_byte_is_judged_alike_in_a_chunk_and_in_the_tail() {
        type Scan = fn(&[u8]) -> usize;
        let scans: [(Scan, u8); 3] = [
            (|bytes| find_or_control(bytes, 0, *b"\"<"), b'a'),
            (|bytes| skip_indent(bytes, 0), b' '),
            (|bytes| name_end(bytes, 0), b'a'),
        ];
        for (scan, filler) in scans {
            for (byte, at) in (0..=255).flat_map(|byte| (0..40).map(move |at| (byte, at))) {
                let mut bytes = [filler; 40];
                bytes[at] = byte;
                assert_eq!(scan(&bytes), if scan(&[byte]) == 0 { at } else { 40 }, "{byte}");
            }
        }
    }
}
