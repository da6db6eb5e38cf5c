//! Who owns a file, and who may read it. Only Unix can say.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

pub const ROOT: u32 = 0;

/// The users who are sure to be able to read something.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Readers {
    OnlyOwner,
    #[cfg_attr(not(unix), allow(dead_code))]
    Group(u32),
    Everyone,
}

impl Readers {
    /// Those who are among both.
    pub fn and(self, other: Self) -> Self {
        match (self, other) {
            (Self::Everyone, fewer) | (fewer, Self::Everyone) => fewer,
            _ if self == other => self,
            _ => Self::OnlyOwner,
        }
    }
}

#[cfg(unix)]
pub use unix::*;

#[cfg(unix)]
#[allow(unsafe_code)]
mod unix {
    use std::fs::Permissions;
    use std::os::unix::fs::{MetadataExt, OpenOptionsExt, PermissionsExt};

    use super::{File, Metadata, Path, Readers, io};

    pub fn current_user() -> u32 {
        // SAFETY: `geteuid` takes nothing, touches no memory and cannot fail.
        unsafe { libc::geteuid() }
    }

    pub fn owner(metadata: &Metadata) -> Option<u32> {
        Some(metadata.uid())
    }

    pub fn is_writable_by_all(metadata: &Metadata) -> bool {
        metadata.mode() & 0o002 != 0
    }

    /// Whether it is this user's, and no one else can have opened it, by this name or another.
    pub fn is_private(metadata: &Metadata) -> bool {
        metadata.uid() == current_user() && metadata.mode() & 0o077 == 0 && metadata.nlink() == 1
    }

    /// Opens a file for writing, or makes one that only its owner may read. It follows no link.
    pub fn open_or_create_private(path: &Path) -> io::Result<File> {
        let mut options = File::options();
        options.read(true).write(true).create(true).mode(0o600).custom_flags(libc::O_NOFOLLOW);
        options.open(path)
    }

    /// Opens a file for reading. It follows no link, and does not wait if that is a pipe.
    pub fn open_directly(path: &Path) -> io::Result<File> {
        File::options().read(true).custom_flags(libc::O_NOFOLLOW | libc::O_NONBLOCK).open(path)
    }

    impl Readers {
        /// Of a file, or of the names and files in a directory.
        pub fn of(path: &Path, metadata: &Metadata) -> Self {
            let needed = if metadata.is_dir() { 0o5 } else { 0o4 };
            Self::by_mode(path, metadata, |rights| rights & needed == needed)
        }

        /// Of the names in a directory, among the users who can reach a file in it.
        pub fn of_names_in(path: &Path, metadata: &Metadata) -> Self {
            Self::by_mode(path, metadata, |rights| rights & 0o5 != 0o1)
        }

        fn by_mode(path: &Path, metadata: &Metadata, suffice: impl Fn(u32) -> bool) -> Self {
            match (suffice(metadata.mode() >> 3), suffice(metadata.mode())) {
                (false, _) => Self::OnlyOwner,
                // A list may deny to some what the mode grants.
                _ if access_lists::has_one(path) => Self::OnlyOwner,
                (true, false) => Self::Group(metadata.gid()),
                (true, true) => Self::Everyone,
            }
        }

        /// Lets them read a private file. Returns those who now may, who are fewer if this user is
        /// not in the group.
        pub fn admit_to(self, file: &File) -> io::Result<Self> {
            let give_to = |group| std::os::unix::fs::fchown(file, None, Some(group)).is_ok();
            let mode = match self {
                Self::Everyone => 0o644,
                Self::Group(group) if give_to(group) => 0o640,
                _ => return Ok(Self::OnlyOwner),
            };
            // The mode would put into force a list that the file has inherited.
            access_lists::remove(file)?;
            file.set_permissions(Permissions::from_mode(mode)).map(|()| self)
        }
    }

    #[cfg(target_os = "linux")]
    mod access_lists {
        use std::ffi::{CStr, CString};
        use std::os::fd::AsRawFd;

        use super::{File, Path, io};

        const NAME: &CStr = c"system.posix_acl_access";

        fn says_none(error: &io::Error) -> bool {
            matches!(error.raw_os_error(), Some(libc::ENODATA | libc::ENOTSUP))
        }

        pub fn has_one(path: &Path) -> bool {
            let Ok(path) = CString::new(path.as_os_str().as_encoded_bytes()) else { return true };
            // SAFETY: Both strings end in NUL, and with a size of 0 nothing is written.
            let len =
                unsafe { libc::getxattr(path.as_ptr(), NAME.as_ptr(), std::ptr::null_mut(), 0) };
            len >= 0 || !says_none(&io::Error::last_os_error())
        }

        pub fn remove(file: &File) -> io::Result<()> {
            // SAFETY: The descriptor is open, and the string ends in NUL.
            let failed = unsafe { libc::fremovexattr(file.as_raw_fd(), NAME.as_ptr()) } != 0;
            let error = io::Error::last_os_error();
            if failed && !says_none(&error) { Err(error) } else { Ok(()) }
        }
    }

    #[cfg(not(target_os = "linux"))]
    mod access_lists {
        use super::{File, Path, io};

        pub fn has_one(_: &Path) -> bool {
            false
        }

        pub fn remove(_: &File) -> io::Result<()> {
            Ok(())
        }
    }
}

#[cfg(not(unix))]
pub use other::*;

#[cfg(not(unix))]
mod other {
    use super::{File, Metadata, Path, ROOT, Readers, io};

    pub fn current_user() -> u32 {
        ROOT
    }

    pub fn owner(_: &Metadata) -> Option<u32> {
        None
    }

    pub fn is_writable_by_all(_: &Metadata) -> bool {
        true
    }

    pub fn is_private(_: &Metadata) -> bool {
        false
    }

    pub fn open_or_create_private(_: &Path) -> io::Result<File> {
        Err(io::Error::other("only on Unix can a directory be indexed"))
    }

    pub fn open_directly(path: &Path) -> io::Result<File> {
        File::open(path)
    }

    impl Readers {
        pub fn of(_: &Path, _: &Metadata) -> Self {
            Self::OnlyOwner
        }

        pub fn of_names_in(_: &Path, _: &Metadata) -> Self {
            Self::OnlyOwner
        }

        pub fn admit_to(self, _: &File) -> io::Result<Self> {
            Ok(Self::OnlyOwner)
        }
    }
}
