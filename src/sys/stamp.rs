//! What tells one state of a file from every other. Only Unix can say.

use std::fs::{File, Metadata};
use std::path::Path;

/// Any write, rename or change of mode sets the time of change, which no program can set back.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Stamp {
    pub device: u64,
    pub inode: u64,
    pub size: u64,
    /// Both times are in nanoseconds since 1970.
    pub modified: i64,
    pub changed: i64,
}

impl Stamp {
    /// `None` unless it is a regular file.
    pub fn of(metadata: &Metadata) -> Option<Self> {
        Self::of_any(metadata).filter(|_| metadata.is_file())
    }

    pub fn of_directory(metadata: &Metadata) -> Option<Self> {
        Self::of_any(metadata).filter(|_| metadata.is_dir())
    }

    #[cfg(unix)]
    fn of_any(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let time = |seconds: i64, nanos| seconds.wrapping_mul(1_000_000_000).wrapping_add(nanos);
        Some(Self {
            device: metadata.dev(),
            inode: metadata.ino(),
            size: metadata.len(),
            modified: time(metadata.mtime(), metadata.mtime_nsec()),
            changed: time(metadata.ctime(), metadata.ctime_nsec()),
        })
    }

    #[cfg(not(unix))]
    fn of_any(_: &Metadata) -> Option<Self> {
        None
    }
}

/// Makes the next write through a memory map change the file's stamp. Only a write to a clean page does
/// that, so the pages are written out. A file system that cannot do so is left as it is.
pub fn expose_mapped_writes(file: &File) {
    if may_have_writer(file) {
        let _ = file.sync_data();
    }
}

/// Linux grants a lease for reading only if nothing has the file open or mapped for writing. Asking
/// takes microseconds, where writing out a fresh file took 0.3 ms.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
fn may_have_writer(file: &File) -> bool {
    /// The libc crate lacks it.
    const F_SETSIG: libc::c_int = 10;
    let descriptor = std::os::fd::AsRawFd::as_raw_fd(file);
    // SAFETY: The descriptor is open, and these commands take a number and touch no memory.
    let set = |command, value: libc::c_int| unsafe { libc::fcntl(descriptor, command, value) == 0 };
    // A writer that comes during the lease causes a signal. SIGURG is ignored, where SIGIO would kill.
    !(set(F_SETSIG, libc::SIGURG)
        && set(libc::F_SETLEASE, libc::F_RDLCK)
        && set(libc::F_SETLEASE, libc::F_UNLCK))
}

/// Other systems cannot tell, and writing out every file of a tree would be too slow.
#[cfg(not(target_os = "linux"))]
fn may_have_writer(_: &File) -> bool {
    false
}

/// Whether the directory is on a file system that is known to give it new times whenever an entry comes
/// or goes. Some others, such as FAT and those over object stores, do not.
#[cfg(target_os = "linux")]
#[allow(unsafe_code)]
pub fn shows_changes_of_entries(directory: &Path) -> bool {
    const EXT4_XFS_BTRFS_TMPFS: [u32; 4] = [0xEF53, 0x5846_5342, 0x9123_683E, 0x0102_1994];
    let path = std::ffi::CString::new(directory.as_os_str().as_encoded_bytes());
    let mut found = std::mem::MaybeUninit::<libc::statfs>::uninit();
    // SAFETY: The string ends in NUL, and `found` is read only if the call has filled it in.
    path.is_ok_and(|path| unsafe {
        libc::statfs(path.as_ptr(), found.as_mut_ptr()) == 0
            && EXT4_XFS_BTRFS_TMPFS.contains(&(found.assume_init().f_type as u32))
    })
}

#[cfg(not(target_os = "linux"))]
pub fn shows_changes_of_entries(_: &Path) -> bool {
    false
}
