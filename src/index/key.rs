//! The numbers by which an index knows paths.

use std::path::Path;

use twox_hash::XxHash3_64;

/// The bits that a directory shares with its files, so that they are stored together.
const DIRECTORY_BITS: u64 = u64::MAX << 44;

/// Stands for a path from the directory of the index.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Key(pub u64);

impl Key {
    pub fn of_directory(relative: &Path) -> Self {
        Self(XxHash3_64::oneshot(relative.as_os_str().as_encoded_bytes()))
    }

    /// That of a file in this directory.
    pub fn of_file(self, name: &[u8]) -> Self {
        let own = XxHash3_64::oneshot_with_seed(self.0, name);
        Self(self.0 & DIRECTORY_BITS | own & !DIRECTORY_BITS)
    }

    /// Two paths may well share one of these. Their stamps tell the files apart.
    pub fn in_version_1(directory: &Path, name: &[u8]) -> Self {
        let high = crc32fast::hash(directory.as_os_str().as_encoded_bytes());
        Self(u64::from(high) << 32 | u64::from(crc32fast::hash(name)))
    }
}
