//! Tells whether two names are one regular file. Only Unix can say.

use std::fs::{File, Metadata};
use std::path::Path;

#[derive(Clone, Copy, PartialEq, Eq)]
pub struct FileId {
    device: u64,
    inode: u64,
}

impl FileId {
    pub fn of_stdout() -> Option<Self> {
        Self::of_open(&crate::sys::stdio::stdout().ok()?)
    }

    pub fn of_open(file: &File) -> Option<Self> {
        Self::of(&file.metadata().ok()?)
    }
}

#[cfg(unix)]
impl FileId {
    pub fn of(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        metadata.is_file().then(|| Self { device: metadata.dev(), inode: metadata.ino() })
    }

    /// The listing has the inode, so most entries cost no system call.
    pub fn is_entry(self, inode: u64, path: &Path) -> bool {
        inode == self.inode
            && path.symlink_metadata().is_ok_and(|found| Self::of(&found) == Some(self))
    }
}

#[cfg(not(unix))]
impl FileId {
    pub fn of(_: &Metadata) -> Option<Self> {
        None
    }

    pub fn is_entry(self, _: u64, _: &Path) -> bool {
        false
    }
}

/// The file system that a path is on, where that can be told.
#[cfg(unix)]
pub fn device_of(path: &Path) -> Option<u64> {
    path.metadata().ok().map(|found| std::os::unix::fs::MetadataExt::dev(&found))
}

#[cfg(not(unix))]
pub fn device_of(_: &Path) -> Option<u64> {
    None
}
