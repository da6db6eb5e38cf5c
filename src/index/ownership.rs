//! Whose index may be used, and whose may be replaced.

use std::fs::{File, Metadata};
use std::io;
use std::path::Path;

use crate::sys::access::{ROOT, current_user, is_writable_by_all, open_directly, owner};

/// Opens an index, unless a stranger may have written it, who could hide matches by claiming that a
/// file has none. The owner of the directory could as well change the files.
pub fn open_trusted(path: &Path) -> io::Result<File> {
    let file = open_directly(path)?;
    let metadata = file.metadata()?;
    let owner_of_directory = || owner(&path.with_file_name(".").metadata().ok()?);
    let is_trusted =
        |user| [current_user(), ROOT].contains(&user) || owner_of_directory() == Some(user);
    let refusal = match owner(&metadata) {
        _ if !metadata.is_file() => "it is not a regular file",
        Some(_) if is_writable_by_all(&metadata) => "every user may write to it",
        Some(user) if is_trusted(user) => return Ok(file),
        _ => "it belongs neither to this user, to root nor to the owner of its directory",
    };
    Err(io::Error::other(refusal))
}

pub fn check_may_replace(metadata: &Metadata) -> io::Result<()> {
    if current_user() == ROOT || owner(metadata) == Some(current_user()) {
        return Ok(());
    }
    let cause = "it belongs to another user, so only that user or root may replace it";
    Err(io::Error::new(io::ErrorKind::PermissionDenied, cause))
}
