//! How every command words the faults of its files and of its output.

use std::borrow::Cow;
use std::io;
use std::path::Path;

use anyhow::anyhow;

use crate::output::describe;
use crate::pattern::{self, error};

pub const STDIN_NAME: &str = "(standard input)";

/// `-` is standard input.
pub fn name_of(path: &Path) -> Cow<'_, str> {
    if path == Path::new("-") { STDIN_NAME.into() } else { path.to_string_lossy() }
}

pub fn fault_of(path: &Path, error: &io::Error) -> anyhow::Error {
    anyhow!("{}: {}", name_of(path), describe(error))
}

pub fn write_fault(error: &io::Error) -> anyhow::Error {
    anyhow!("write error: {}", describe(error))
}

/// The option that would help with a pattern that was refused. The library's errors name none.
pub fn tip_for(error: &anyhow::Error) -> Option<&'static str> {
    let mut error = error.downcast_ref()?;
    while let pattern::Error::In { cause, .. } = error {
        error = cause;
    }
    match error {
        pattern::Error::Declined { .. } => Some("try --engine auto"),
        pattern::Error::Syntax { cause, .. } => match cause.as_str() {
            error::NO_LINE_END => Some("--multiline searches across lines"),
            error::NO_LOOK_AROUND | error::NO_BACK_REFERENCES => {
                Some("-P takes PCRE2's syntax, which has them")
            }
            error::NO_BYTES => Some("--encoding latin1 reads each byte as a character"),
            _ => None,
        },
        _ => None,
    }
}

/// Whether anyone still reads the output. A closed pipe is no error.
pub fn is_open(written: io::Result<()>) -> anyhow::Result<bool> {
    match written {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => Ok(false),
        written => written.map(|()| true).map_err(|error| write_fault(&error)),
    }
}
