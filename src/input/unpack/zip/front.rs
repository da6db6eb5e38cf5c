//! A script or a program that has a zip archive after it, in a stream that cannot seek.
//!
//! A member's header that follows a plain script begins an archive. One that follows other data may
//! also be a mere part of that data, and only the end of the stream can tell. So the rest of such a
//! stream is copied to a temporary file, and judged as a file would be.

use std::fs::File;
use std::io::{self, Read, Seek, SeekFrom};

use super::directory::{ends_in_zip, is_script};
use super::header::{LOCAL, number};
use super::seekable::Seekable;
use super::stream::read_stream;
use crate::input::unpack::archive::{Halt, Members, temporary_file};
use crate::input::unpack::format::SNIFF_LEN;
use crate::input::unpack::lookahead::{Boundary, Lookahead, Until};

/// Enough to tell a script from a program.
const HEAD_LEN: usize = 8;

/// A local header with a known version and method, and a name of a likely length.
const FIRST_MEMBER: Boundary = Boundary {
    magic: LOCAL,
    len: 30,
    is_real: |header, _| {
        let is_known_method = matches!(number(&header[8..10]), 0 | 8 | 9 | 12 | 14 | 93 | 95 | 99);
        header[4] < 64 && is_known_method && (1..1024).contains(&number(&header[26..28]))
    },
};

/// Whether it starts a script, a program for Linux, Windows or macOS, a Java module or a browser's
/// extension, or is anything else so short that the archive can be seen after it.
pub fn may_precede_zip(head: &[u8]) -> bool {
    const MAGICS: [&[u8]; 6] =
        [b"\x7FELF", b"MZ", b"\xCF\xFA\xED\xFE", b"\xCA\xFE\xBA\xBE\0\0\0", b"JM\x01\0", b"Cr24"];
    let head = &head[..head.len().min(SNIFF_LEN)];
    is_script(head)
        || MAGICS.iter().any(|magic| head.starts_with(magic))
        || has_member_before(head, head.len())
}

/// Whether an archive begins in `head`, after a script. This finds one whose end is lost.
pub fn script_holds_zip(head: &[u8]) -> bool {
    is_script(head) && has_member_before(head, memchr::memchr(0, head).unwrap_or(head.len()))
}

fn has_member_before(head: &[u8], end: usize) -> bool {
    // Text seldom has this byte of the magic, and one byte is quicker to look for than four.
    memchr::memchr_iter(LOCAL[2], &head[..end]).any(|third| {
        let header = third.checked_sub(2).and_then(|at| head[at..].get(..FIRST_MEMBER.len));
        header.is_some_and(|it| it.starts_with(LOCAL) && (FIRST_MEMBER.is_real)(it, 0))
    })
}

/// Reads up to the archive, or to the end if there is none.
pub struct Front<'i, 'a> {
    input: Until<'i, 'a>,
    /// The first bytes, which tell what may follow an archive.
    head: Vec<u8>,
    is_binary: bool,
    copy: Option<Copied>,
}

/// The stream from the first header on, at its own offsets.
struct Copied {
    file: io::Take<File>,
    has_archive: bool,
    /// What ended the stream, if that was a fault.
    fault: Option<io::Error>,
}

impl<'i, 'a> Front<'i, 'a> {
    pub fn new(input: &'i mut Lookahead<'a>) -> Self {
        let head = Vec::new();
        Self { input: Until::new(input, &FIRST_MEMBER), head, is_binary: false, copy: None }
    }

    fn copy_rest(&mut self) -> io::Result<Copied> {
        let start = self.input.taken;
        let mut file = temporary_file()?;
        file.seek(SeekFrom::Start(start))?;
        let fault = io::copy(self.input.rest(), &mut file).err();
        file.seek(SeekFrom::Start(self.head.len() as u64))?;
        let has_archive = fault.is_none() && ends_in_zip(&mut file, &self.head, false)?;
        file.rewind()?;
        let end = if has_archive { Seekable::open(&mut file)?.front_len() } else { u64::MAX };
        file.seek(SeekFrom::Start(start))?;
        Ok(Copied { file: file.take(end.saturating_sub(start)), has_archive, fault })
    }

    /// Reads the archive, if there is one. The front must have been read to its end.
    pub fn read_archive(mut self, members: &dyn Members) -> Result<(), Halt> {
        match self.copy {
            Some(Copied { file, has_archive: true, .. }) => {
                let mut file = file.into_inner();
                file.rewind()?;
                Seekable::open(file)?.read(members, None)
            }
            None if self.input.is_found => read_stream(self.input.rest(), members),
            _ => Ok(()),
        }
    }
}

impl Read for Front<'_, '_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if let Some(copy) = &mut self.copy {
            return match copy.file.read(into)? {
                0 => copy.fault.take().map_or(Ok(0), Err),
                read => Ok(read),
            };
        }
        let read = self.input.read(into)?;
        self.head.extend_from_slice(&into[..read.min(HEAD_LEN - self.head.len())]);
        self.is_binary = self.is_binary || into[..read].contains(&0);
        if self.input.is_found && (self.is_binary || !is_script(&self.head)) {
            self.copy = Some(self.copy_rest()?);
            return self.read(into);
        }
        Ok(read)
    }
}
