//! Bytes that end where an unmapped page starts.
#![allow(unsafe_code)]

pub struct Guarded {
    map: *mut u8,
    room: usize,
    len: usize,
}

/// A multiple of every page size.
const GUARD: usize = 64 << 10;

impl Guarded {
    pub fn new(bytes: &[u8]) -> Self {
        let (room, len) = (bytes.len().next_multiple_of(GUARD), bytes.len());
        let (access, flags) =
            (libc::PROT_READ | libc::PROT_WRITE, libc::MAP_PRIVATE | libc::MAP_ANONYMOUS);
        // SAFETY: the map is fresh and checked, and the copy ends where its guard starts.
        unsafe {
            let map = libc::mmap(std::ptr::null_mut(), room + GUARD, access, flags, -1, 0);
            assert!(
                map != libc::MAP_FAILED
                    && libc::mprotect(map.add(room), GUARD, libc::PROT_NONE) == 0
            );
            map.cast::<u8>().add(room - len).copy_from(bytes.as_ptr(), len);
            Self { map: map.cast(), room, len }
        }
    }
}

impl std::ops::Deref for Guarded {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        // SAFETY: these are the bytes that were copied, and the map lives as long as `self`.
        unsafe { std::slice::from_raw_parts(self.map.add(self.room - self.len), self.len) }
    }
}

impl Drop for Guarded {
    fn drop(&mut self) {
        // SAFETY: it is the whole map, and no borrow of it is left.
        unsafe { libc::munmap(self.map.cast(), self.room + GUARD) };
    }
}
