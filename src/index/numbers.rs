//! How the index stores numbers and checks its chunks.

use std::io;

use super::key::Key;
use crate::sys::stamp::Stamp;

pub const MAGIC: &[u8; 8] = b"\x89PMDX\r\n\x1A";
pub const VERSION: u32 = 2;

/// The magic and the version.
pub const HEADER_LEN: u64 = 12;

/// The extent of the root, and the checksum of the whole file.
pub const TRAILER_LEN: u64 = 20;

pub const CHECKSUM_LEN: u64 = 4;

/// No offset or length reaches this, so that sums of a few cannot overflow.
pub const SIZE_LIMIT: u64 = 1 << 56;

/// Where a chunk is in the index. Its checksum follows it.
#[derive(Clone, Copy, Default)]
pub struct Extent {
    pub offset: u64,
    pub len: u64,
}

/// The offset goes into it, so that a chunk in the wrong place shows.
pub fn chunk_checksum(offset: u64, bytes: &[u8]) -> [u8; 4] {
    let mut sum = crc32fast::Hasher::new_with_initial(offset as u32);
    sum.update(bytes);
    sum.finalize().to_le_bytes()
}

pub fn damaged() -> io::Error {
    io::Error::other("the index is damaged")
}

/// Seven bits to a byte, lowest first. Every byte but the last has its high bit set.
pub fn push_number(out: &mut Vec<u8>, mut number: u64) {
    while number >= 0x80 {
        out.push(number as u8 | 0x80);
        number >>= 7;
    }
    out.push(number as u8);
}

pub fn push_bytes(out: &mut Vec<u8>, bytes: &[u8]) {
    push_number(out, bytes.len() as u64);
    out.extend_from_slice(bytes);
}

pub fn push_extent(out: &mut Vec<u8>, extent: Extent) {
    push_number(out, extent.offset);
    push_number(out, extent.len);
}

pub fn push_stamp(out: &mut Vec<u8>, Stamp { device, inode, size, modified, changed }: Stamp) {
    [device, inode, size].into_iter().for_each(|number| push_number(out, number));
    out.extend(modified.to_le_bytes());
    out.extend(changed.to_le_bytes());
}

/// What is left to be read of a chunk. Each method gives `None` for what no writer makes.
pub struct Fields<'a>(pub &'a [u8]);

impl<'a> Fields<'a> {
    #[inline]
    pub fn number(&mut self) -> Option<u64> {
        let mut number = 0;
        for shift in (0..64).step_by(7) {
            let byte = *self.0.split_off_first()?;
            number |= u64::from(byte & 0x7F) << shift;
            if byte < 0x80 {
                return Some(number);
            }
        }
        None
    }

    #[inline]
    pub fn size(&mut self) -> Option<u64> {
        self.number().filter(|&size| size < SIZE_LIMIT)
    }

    #[inline]
    pub fn count(&mut self) -> Option<usize> {
        self.size()?.try_into().ok()
    }

    #[inline]
    pub fn array<const N: usize>(&mut self) -> Option<[u8; N]> {
        self.0.split_off(..N)?.try_into().ok()
    }

    pub fn bytes(&mut self) -> Option<&'a [u8]> {
        let len = self.count()?;
        self.0.split_off(..len)
    }

    pub fn extent(&mut self) -> Option<Extent> {
        Some(Extent { offset: self.size()?, len: self.size()? })
    }

    pub fn key(&mut self) -> Option<Key> {
        self.array().map(|bytes| Key(u64::from_le_bytes(bytes)))
    }

    pub fn stamp(&mut self) -> Option<Stamp> {
        Some(Stamp {
            device: self.number()?,
            inode: self.number()?,
            size: self.number()?,
            modified: i64::from_le_bytes(self.array()?),
            changed: i64::from_le_bytes(self.array()?),
        })
    }

    /// A count, and so many items.
    pub fn list<T>(&mut self, mut item: impl FnMut(&mut Self) -> Option<T>) -> Option<Vec<T>> {
        let count = self.count().filter(|&count| count <= self.0.len())?;
        let mut items = Vec::with_capacity(count);
        for _ in 0..count {
            items.push(item(self)?);
        }
        Some(items)
    }
}
