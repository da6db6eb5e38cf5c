//! What the readers of archives have in common: they hand their members to a [`Members`].

use std::io::{self, Read};

use crate::sys::faults::damaged;

/// Nobody wants any more.
pub struct Stopped;

pub type Flow<T = ()> = Result<T, Stopped>;

/// Why an archive was not read to its end.
pub enum Halt {
    Stopped,
    /// A fault of the archive as a whole.
    Fault(io::Error),
}

impl From<Stopped> for Halt {
    fn from(_: Stopped) -> Self {
        Self::Stopped
    }
}

impl From<io::Error> for Halt {
    fn from(error: io::Error) -> Self {
        Self::Fault(error)
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Kind {
    File,
    Directory,
    Link,
    /// Another name of a member that has the text.
    HardLink,
    Device,
    /// Something that an archive says of itself, such as a label.
    Note,
}

impl Kind {
    /// By a Unix mode. One that states no known type is a file's.
    pub fn of_mode(mode: u64) -> Self {
        match mode >> 12 & 15 {
            4 => Self::Directory,
            10 => Self::Link,
            1 | 2 | 6 | 12 => Self::Device,
            _ => Self::File,
        }
    }
}

/// Takes the members of one archive, in order.
pub trait Members {
    /// Whether a member of this name is worth decoding.
    fn wants(&self, name: &[u8]) -> bool;

    /// Whether it is wanted for its own text, and not only for members that it may have.
    fn asks_for(&self, name: &[u8]) -> bool {
        self.wants(name)
    }

    /// Whether a member is a file that is wanted. It is asked once of each, in its turn.
    fn admits(&self, name: &[u8], kind: Kind) -> Flow<bool> {
        Ok(kind == Kind::File && self.wants(name))
    }

    /// Reads as much of a member as it needs, and reports any fault that it meets there.
    fn take(&self, name: &[u8], data: &mut dyn Read) -> Flow;

    /// Likewise for the text of members whose names and bounds are lost.
    fn take_unnamed(&self, _: &mut dyn Read) -> Flow {
        Ok(())
    }

    /// Reports a fault of one member, after which the archive may go on.
    fn report(&self, name: &[u8], error: io::Error) -> Flow;

    /// `found` is absent if a fault has been reported.
    fn check_sum(&self, name: &[u8], found: Option<u32>, stated: u32) -> Flow {
        if found.is_some_and(|found| found != stated) {
            return self.report(name, damaged("it is damaged: its checksum is wrong"));
        }
        Ok(())
    }
}

/// Reads to the end, which makes a decoder check its checksum.
pub fn drain(input: &mut (impl Read + ?Sized)) -> io::Result<()> {
    io::copy(input, &mut io::sink()).map(drop)
}

/// Keeps the checksum of what is read through it.
struct Summed<R> {
    input: R,
    sum: crc32fast::Hasher,
    has_failed: bool,
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.input
            .read(into)
            .inspect(|&read| self.sum.update(&into[..read]))
            .inspect_err(|_| self.has_failed = true)
    }
}

/// Hands a member's text to `members`. Returns its CRC-32, unless a fault has been reported.
pub fn hand_over(
    name: &[u8],
    text: io::Result<impl Read>,
    members: &dyn Members,
) -> Flow<Option<u32>> {
    let mut summed = match text {
        Ok(input) => Summed { input, sum: crc32fast::Hasher::new(), has_failed: false },
        Err(error) => return members.report(name, error).map(|()| None),
    };
    members.take(name, &mut summed)?;
    if !summed.has_failed {
        drain(&mut summed).or_else(|error| members.report(name, error))?;
    }
    Ok((!summed.has_failed).then(|| summed.sum.finalize()))
}

/// For the copy of an archive that must seek, and came in a stream.
pub fn temporary_file() -> io::Result<std::fs::File> {
    tempfile::tempfile()
        .map_err(|error| io::Error::other(format!("cannot keep a temporary copy: {error}")))
}
