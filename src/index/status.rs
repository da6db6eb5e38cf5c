//! Tells whether an index is up to date, and changes nothing.

use std::io;
use std::path::Path;

use super::inventory::{Inventory, open_old};
use super::numbers::VERSION;
use crate::input::Problem;

/// How the files of a directory stand to its index.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct IndexStatus {
    /// Files that are as they were when they were indexed.
    pub files_current: u64,
    /// Files whose size, times or identity differ from those in the index.
    pub files_changed: u64,
    /// Files whose path the index does not have.
    pub files_new: u64,
    /// Paths in the index that the directory no longer has.
    pub files_gone: u64,
    /// Files that could not be indexed, and have not changed since.
    pub files_left_out: u64,
    /// The size on disk of the changed and the new files.
    pub bytes_to_read: u64,
    /// The size of the index.
    pub index_bytes: u64,
    /// The version of its format, or 0 if there is no index that can be used.
    pub version: u32,
}

impl IndexStatus {
    /// Whether an update has nothing to do.
    pub fn is_current(&self) -> bool {
        self.version == VERSION && self.files_changed + self.files_new + self.files_gone == 0
    }
}

pub fn status_of(directory: &Path, problems: &mut Vec<Problem>) -> io::Result<IndexStatus> {
    let old = open_old(directory, problems);
    let mut status = IndexStatus::default();
    if let Some(old) = &old {
        (status.version, status.index_bytes) = (old.version, old.len);
        old.for_each_file(|_, _| status.files_gone += 1)?;
    }
    for file in Inventory::take(directory, old.as_ref(), None, false, problems)?.files {
        let count = match &file.record {
            None => &mut status.files_new,
            Some(_) if !file.is_unchanged() => &mut status.files_changed,
            Some(record) if record.traits.is_left_out => &mut status.files_left_out,
            Some(_) => &mut status.files_current,
        };
        *count += 1;
        status.files_gone = status.files_gone.saturating_sub(file.record.is_some().into());
        status.bytes_to_read += if file.is_unchanged() { 0 } else { file.stamp.size };
    }
    Ok(status)
}
