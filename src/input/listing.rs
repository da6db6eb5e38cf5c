//! The entries of a directory, from the file system or from an index that has kept them.

use std::ffi::OsString;
use std::fs::FileType;
use std::io;
use std::path::Path;

use super::IndexedDirectory;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum EntryKind {
    File,
    Directory,
    Link,
    /// A pipe, a socket or a device.
    Other,
}

impl From<FileType> for EntryKind {
    fn from(kind: FileType) -> Self {
        match kind {
            _ if kind.is_file() => Self::File,
            _ if kind.is_dir() => Self::Directory,
            _ if kind.is_symlink() => Self::Link,
            _ => Self::Other,
        }
    }
}

#[derive(Clone)]
pub struct Entry {
    pub name: OsString,
    pub kind: EntryKind,
    pub inode: u64,
}

/// Stands between a walk and the file system.
pub trait Listings: Send + Sync {
    /// By name. `None` leaves it to the walk to ask the file system.
    fn entries(&self, path: &Path, indexed: Option<&IndexedDirectory>) -> Option<Vec<Entry>>;

    /// Why an argument cannot be searched, given the index that covers it.
    fn refusal(&self, _indexed: Option<&IndexedDirectory>) -> Option<String> {
        None
    }
}

/// By name. After a fault, it gives the entries that came before.
pub fn list_directory(path: &Path) -> (Vec<Entry>, io::Result<()>) {
    let mut entries = Vec::new();
    let listed = add_entries(path, &mut entries);
    entries.sort_unstable_by(|a, b| a.name.cmp(&b.name));
    (entries, listed)
}

fn add_entries(path: &Path, entries: &mut Vec<Entry>) -> io::Result<()> {
    for entry in path.read_dir()? {
        let entry = entry?;
        #[cfg(unix)]
        let inode = std::os::unix::fs::DirEntryExt::ino(&entry);
        #[cfg(not(unix))]
        let inode = 0;
        match entry.file_type() {
            Ok(kind) => entries.push(Entry { name: entry.file_name(), kind: kind.into(), inode }),
            Err(error) if error.kind() == io::ErrorKind::NotFound => {}
            Err(error) => return Err(error),
        }
    }
    Ok(())
}
