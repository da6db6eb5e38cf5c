//! Memory for megabytes at a time.
#![allow(unsafe_code)]

use std::ops::{Deref, DerefMut};

use memmap2::MmapMut;

const HUGE_PAGE: usize = 2 << 20;

/// An empty vector that has room for `len` bytes if the system grants it, in huge pages where they fit.
pub fn with_room(len: usize) -> Vec<u8> {
    let mut bytes = Vec::<u8>::new();
    let _ = bytes.try_reserve_exact(len);
    #[cfg(target_os = "linux")]
    if let room = bytes.spare_capacity_mut()
        && room.len() >= 2 * HUGE_PAGE
    {
        let skipped = room.as_ptr().addr().wrapping_neg() % HUGE_PAGE;
        let pages = room[skipped..].as_chunks_mut::<HUGE_PAGE>().0;
        // SAFETY: the range lies in the vector's allocation, and this advice changes no bytes.
        unsafe {
            libc::madvise(pages.as_mut_ptr().cast(), size_of_val(pages), libc::MADV_HUGEPAGE)
        };
    }
    bytes
}

/// Zeroed scratch space. It asks for huge pages, since faulting in small ones takes longer than filling them.
pub enum LargeBuffer {
    Mapped(MmapMut),
    Small(Vec<u8>),
}

impl LargeBuffer {
    pub fn new(len: usize) -> Self {
        match (len >= HUGE_PAGE)
            .then(|| MmapMut::map_anon(len.next_multiple_of(HUGE_PAGE)).ok())
            .flatten()
        {
            Some(map) => {
                #[cfg(target_os = "linux")]
                let _ = map.advise(memmap2::Advice::HugePage);
                Self::Mapped(map)
            }
            None => Self::Small(vec![0; len]),
        }
    }
}

impl Default for LargeBuffer {
    fn default() -> Self {
        Self::new(0)
    }
}

impl Deref for LargeBuffer {
    type Target = [u8];

    #[inline]
    fn deref(&self) -> &[u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Small(bytes) => bytes,
        }
    }
}

impl DerefMut for LargeBuffer {
    #[inline]
    fn deref_mut(&mut self) -> &mut [u8] {
        match self {
            Self::Mapped(map) => map,
            Self::Small(bytes) => bytes,
        }
    }
}
