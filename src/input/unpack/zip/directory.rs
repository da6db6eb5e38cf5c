//! Finds and reads the directory at the end of a zip archive.

use std::io::{self, BufRead, Read, Seek, SeekFrom};

use super::header::{CENTRAL, END, Header, number};
use crate::sys::faults::{damaged, read_bytes};

const END_LEN: usize = 22;
const ZIP64_END: &[u8] = b"PK\x06\x06";
const ZIP64_END_LEN: usize = 56;
const ZIP64_LOCATOR: &[u8] = b"PK\x06\x07";
const ZIP64_LOCATOR_LEN: usize = 20;

/// The end records lie within so many bytes of an archive's end, since only a comment follows them.
const TAIL_LEN: u64 = (ZIP64_END_LEN + ZIP64_LOCATOR_LEN + END_LEN + 0xFFFF) as u64;

/// The last bytes of a file.
pub struct Tail {
    bytes: Vec<u8>,
    offset: u64,
}

impl Tail {
    /// The file starts at `start`.
    pub fn read(file: &mut (impl Read + Seek), start: u64) -> io::Result<Self> {
        let len = file.seek(SeekFrom::End(0))?;
        let offset = file.seek(SeekFrom::Start(len.saturating_sub(TAIL_LEN).max(start)))?;
        let mut bytes = Vec::with_capacity(len.saturating_sub(offset) as usize);
        file.take(TAIL_LEN).read_to_end(&mut bytes)?;
        Ok(Self { bytes, offset })
    }

    /// The bytes from an offset in the file on.
    pub fn from(&self, offset: u64) -> Option<&[u8]> {
        self.bytes.get(offset.checked_sub(self.offset)? as usize..)
    }

    /// What may be an end record, the last first.
    pub fn end_records(&self) -> impl Iterator<Item = usize> {
        let mut found: Vec<usize> = memchr::memmem::find_iter(&self.bytes, END).collect();
        found.retain(|at| at + END_LEN <= self.bytes.len());
        found.into_iter().rev()
    }
}

/// Offsets count from the start of the file.
pub struct Directory {
    pub start: u64,
    len: u64,
    /// What must be added to the offsets that it states, since something was put in front.
    pub shift: u64,
    /// From 0, which part of a split archive this file is.
    pub part: u64,
    /// The end of the archive.
    pub end: u64,
}

impl Directory {
    /// By the last end record that stands right after a directory.
    pub fn find(file: &mut (impl Read + Seek), tail: &Tail) -> Option<Self> {
        tail.end_records().find_map(|at| {
            let directory = Self::stated(file, tail, at)?;
            let first = bytes_at(file, directory.start);
            (directory.len == 0 || first.as_ref() == Some(CENTRAL)).then_some(directory)
        })
    }

    fn stated(file: &mut (impl Read + Seek), tail: &Tail, at: usize) -> Option<Self> {
        let record = &tail.bytes[at..];
        let (records_start, [part, len, offset]) = match zip64_end(file, tail, at) {
            Some((start, wide)) => (start, [16..20, 40..48, 48..56].map(|it| number(&wide[it]))),
            None => (tail.offset + at as u64, [4..6, 12..16, 16..20].map(|it| number(&record[it]))),
        };
        let start = records_start.checked_sub(len)?;
        let end = tail.offset + (at + END_LEN) as u64 + number(&record[20..22]);
        Some(Self { start, len, shift: start.checked_sub(offset)?, part, end })
    }

    pub fn members(&self, file: &mut (impl BufRead + Seek)) -> io::Result<Vec<Header>> {
        file.seek(SeekFrom::Start(self.start))?;
        let mut records = file.take(self.len);
        let mut members = Vec::new();
        while records.limit() > 0 {
            match &read_bytes(&mut records)? {
                CENTRAL => members.push(Header::read_central(&mut records)?),
                b"PK\x05\x05" => break,
                _ => return Err(damaged_directory()),
            }
        }
        Ok(members)
    }
}

fn bytes_at<const N: usize>(file: &mut (impl Read + Seek), offset: u64) -> Option<[u8; N]> {
    file.seek(SeekFrom::Start(offset)).and_then(|_| read_bytes(file)).ok()
}

/// The offset and the fixed part of the Zip64 record for the end record at `at` in the tail. It may
/// go on with data of any length, up to its locator.
fn zip64_end(
    file: &mut (impl Read + Seek),
    tail: &Tail,
    at: usize,
) -> Option<(u64, [u8; ZIP64_END_LEN])> {
    let (before, locator) = tail.bytes[..at].split_last_chunk::<ZIP64_LOCATOR_LEN>()?;
    locator.starts_with(ZIP64_LOCATOR).then_some(())?;
    let end = tail.offset + before.len() as u64;
    // The offset that the locator states is wrong if something was put in front of the archive.
    let found = memchr::memmem::rfind_iter(before, ZIP64_END).map(|at| tail.offset + at as u64);
    found.take(4).chain([number(&locator[8..16])]).find_map(|start| {
        let record: [u8; ZIP64_END_LEN] = bytes_at(file, start)?;
        let len = end.checked_sub(start + 12)?;
        (record.starts_with(ZIP64_END) && number(&record[4..12]) == len).then_some((start, record))
    })
}

pub fn damaged_directory() -> io::Error {
    damaged("its directory is damaged")
}

/// Whether it starts a script for a Unix shell or for Windows.
pub fn is_script(head: &[u8]) -> bool {
    head.starts_with(b"#!") || head.get(..5).is_some_and(|it| it.eq_ignore_ascii_case(b"@echo"))
}

/// Whether a file of no known format is a zip archive with something in front, or the last part of
/// a split one. `head` has just been read from it, and `is_whole` if that is all.
///
/// A file that merely holds an archive somewhere is none, since what follows it would go
/// unsearched. Only a script or a Windows program may go on after it, as for a signature.
pub fn ends_in_zip(file: &mut (impl Read + Seek), head: &[u8], is_whole: bool) -> io::Result<bool> {
    if is_whole && memchr::memmem::find(head, END).is_none() {
        return Ok(false);
    }
    let position = file.stream_position()?;
    let Some(start) = position.checked_sub(head.len() as u64) else { return Ok(false) };
    // Some special files cannot seek to their end.
    let found = Tail::read(file, start).ok().and_then(|tail| {
        let directory =
            Directory::find(file, &tail).filter(|it| it.len > 0 && it.start >= start)?;
        let after = tail.from(directory.end)?;
        let is_last = after.iter().all(|byte| b"\0 \t\r\n".contains(byte));
        Some(is_last || is_script(head) || head.starts_with(b"MZ"))
    });
    file.seek(SeekFrom::Start(position))?;
    Ok(found == Some(true))
}
