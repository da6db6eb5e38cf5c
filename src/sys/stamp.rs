//! What tells one state of a file from every other, and whose file it is. Only Unix can say.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

/// Any write, rename or change of mode sets the time of change, which no program can set back.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Stamp {
    pub device: u64,
    pub inode: u64,
    pub size: u64,
    /// Both times are in nanoseconds since 1970.
    pub modified: i64,
    pub changed: i64,
}

#[cfg(unix)]
impl Stamp {
    /// `None` unless it is a regular file.
    pub fn of(metadata: &Metadata) -> Option<Self> {
        use std::os::unix::fs::MetadataExt;
        let time = |seconds: i64, nanos| seconds.wrapping_mul(1_000_000_000).wrapping_add(nanos);
        metadata.is_file().then(|| Self {
            device: metadata.dev(),
            inode: metadata.ino(),
            size: metadata.len(),
            modified: time(metadata.mtime(), metadata.mtime_nsec()),
            changed: time(metadata.ctime(), metadata.ctime_nsec()),
        })
    }
}

#[cfg(not(unix))]
impl Stamp {
    pub fn of(_: &Metadata) -> Option<Self> {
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

/// Whether it is a regular file of the user who runs this process.
#[cfg(unix)]
#[allow(unsafe_code)]
pub fn is_own_file(metadata: &Metadata) -> bool {
    // SAFETY: `geteuid` takes nothing, touches no memory and cannot fail.
    let user = unsafe { libc::geteuid() };
    metadata.is_file() && std::os::unix::fs::MetadataExt::uid(metadata) == user
}

#[cfg(not(unix))]
pub fn is_own_file(_: &Metadata) -> bool {
    false
}

/// Opens a file for writing, or makes it, and lets only its owner read it. It follows no link.
#[cfg(unix)]
pub fn open_private(path: &Path) -> io::Result<File> {
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};
    let mut options = File::options();
    options.read(true).write(true).create(true).mode(0o600).custom_flags(libc::O_NOFOLLOW);
    let file = options.open(path)?;
    let metadata = file.metadata()?;
    if !is_own_file(&metadata) || metadata.nlink() > 1 {
        return Err(io::Error::other("it is not this user's own file"));
    }
    file.set_permissions(std::fs::Permissions::from_mode(0o600))?;
    Ok(file)
}

#[cfg(not(unix))]
pub fn open_private(_: &Path) -> io::Result<File> {
    Err(io::Error::other("only on Unix can a directory be indexed"))
}
