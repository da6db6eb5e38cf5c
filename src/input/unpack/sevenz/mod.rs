//! 7z archives. The versions of `sevenz-rust2` that build on our Rust allocate whatever a header
//! states, and bring a second LZMA decoder. So the headers are read here, and libraries decode.

mod coders;
mod header;

use std::cell::RefCell;
use std::io::{self, BufReader, Read, Seek, SeekFrom};

use coders::{Exactly, Text};
use header::{Block, Fields, File, MOST_ITEMS, PACKED_HEADER, Part};

use super::archive::{Flow, Halt, Members, drain, hand_over};
use super::lzma2::Lzma2;
use crate::sys::faults::{damaged, read_bytes, read_vec};

pub const MAGIC: &[u8] = b"7z\xBC\xAF\x27\x1C";

const LONGEST_HEADER: u64 = 256 << 20;

/// `file` stands at the start of the archive.
pub fn read(mut file: impl Read + Seek, members: &dyn Members) -> Result<(), Halt> {
    let first_header = read_bytes::<32>(&mut file)?;
    let archive = Archive { start: file.stream_position()?, file: RefCell::new(file) };
    let header = match archive.last_header(first_header) {
        Ok(header) if header.is_empty() => return Ok(()),
        Ok(header) => header,
        Err(fault) => return archive.read_without_header(members).and(Err(fault.into())),
    };
    let header = archive.unpacked(header)?;
    let mut fields = Fields::new(&header);
    let (blocks, files) = fields.archive().ok_or_else(|| fault_in(&fields))?;
    Ok(archive.read_files(&blocks, &files, members)?)
}

fn bad_header() -> io::Error {
    damaged("the 7z header is damaged")
}

fn fault_in(fields: &Fields) -> io::Error {
    match fields.has_too_many {
        true => damaged(&format!("it lists more than {MOST_ITEMS} members, which is the limit")),
        false => bad_header(),
    }
}

fn read_header(mut input: impl Read, len: u64, checksum: Option<u32>) -> io::Result<Vec<u8>> {
    if len > LONGEST_HEADER {
        return Err(damaged("the 7z header is longer than 256 MiB, which is the limit"));
    }
    let header = read_vec(&mut input, len as usize)?;
    let is_whole = checksum.is_none_or(|stated| stated == crc32fast::hash(&header));
    if is_whole { Ok(header) } else { Err(bad_header()) }
}

struct Archive<F> {
    /// One block may read from several places by turns.
    file: RefCell<F>,
    /// The end of the first header, from which offsets count.
    start: u64,
}

/// A solid block that is being decoded.
struct OpenBlock<'a> {
    number: usize,
    /// How much of its text has been taken.
    taken: u64,
    /// Or why none of the rest can be had.
    text: Result<Text<'a>, String>,
}

impl<F: Read + Seek> Archive<F> {
    fn bytes(&self, offset: u64, len: u64) -> Text<'_> {
        let at = self.start.saturating_add(offset);
        Box::new(ReaderAt { file: &self.file, at }.take(len))
    }

    fn decoder(&self, block: &Block) -> io::Result<Text<'_>> {
        coders::decoder(block, &|offset, len| self.bytes(offset, len))
    }

    fn last_header(&self, first: [u8; 32]) -> io::Result<Vec<u8>> {
        let mut fields = &first[8..];
        if u32::from_le_bytes(read_bytes(&mut fields)?) != crc32fast::hash(fields) {
            return Err(bad_header());
        }
        let offset = u64::from_le_bytes(read_bytes(&mut fields)?);
        let len = u64::from_le_bytes(read_bytes(&mut fields)?);
        let checksum = u32::from_le_bytes(read_bytes(&mut fields)?);
        read_header(self.bytes(offset, len), len, Some(checksum))
    }

    /// The header is usually compressed, and may be encrypted.
    fn unpacked(&self, header: Vec<u8>) -> io::Result<Vec<u8>> {
        let mut fields = Fields::new(&header);
        if !fields.has(PACKED_HEADER) {
            return Ok(header);
        }
        let streams = fields.streams().ok_or_else(|| fault_in(&fields))?;
        let part = streams.parts.first().ok_or_else(bad_header)?;
        read_header(self.decoder(&streams.blocks[part.block])?, part.len, part.checksum)
    }

    /// A cut takes the names and the methods with it. If the first block has the usual method, its
    /// text can still be had.
    fn read_without_header(&self, members: &dyn Members) -> Result<(), Halt> {
        const LARGEST_DICTIONARY: u8 = 36;
        let mut text = BufReader::new(Lzma2::new(self.bytes(0, u64::MAX), LARGEST_DICTIONARY)?);
        if io::BufRead::fill_buf(&mut text).is_ok_and(|start| !start.is_empty()) {
            members.take_unnamed(&mut UpToFault(text))?;
        }
        Ok(())
    }

    fn read_files(&self, blocks: &[Block], files: &[File], members: &dyn Members) -> Flow {
        let mut open: Option<OpenBlock> = None;
        for File { name, kind, part } in files {
            if !members.admits(name, *kind)? {
                continue;
            }
            let Some(Part { block: number, offset, len, checksum }) = *part else {
                members.take(name, &mut io::empty())?;
                continue;
            };
            let start = || {
                let text = self.decoder(&blocks[number]).map_err(|error| error.to_string());
                OpenBlock { number, taken: 0, text }
            };
            open.take_if(|block| block.number != number);
            let block = open.get_or_insert_with(start);
            let unwanted = offset - std::mem::replace(&mut block.taken, offset + len);
            let was_readable = block.text.is_ok();
            let text = block.text.as_mut().map_err(|cause| damaged(cause)).and_then(|text| {
                drain(&mut text.by_ref().take(unwanted))?;
                Ok(Exactly(text.take(len)))
            });
            let found = hand_over(name, text, members)?;
            if found.is_none() && was_readable {
                block.text = Err("it follows damage in a solid block, so it was skipped".into());
            }
            checksum.map_or(Ok(()), |stated| members.check_sum(name, found, stated))?;
        }
        Ok(())
    }
}

struct ReaderAt<'a, F> {
    file: &'a RefCell<F>,
    at: u64,
}

impl<F: Read + Seek> Read for ReaderAt<'_, F> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let mut file = self.file.borrow_mut();
        // Only a forged offset is too large to seek to.
        file.seek(SeekFrom::Start(self.at)).map_err(|_| bad_header())?;
        file.read(into).inspect(|&read| self.at += read as u64)
    }
}

/// Ends quietly at a fault, which the caller reports in its own words.
struct UpToFault<R>(R);

impl<R: Read> Read for UpToFault<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        Ok(self.0.read(into).unwrap_or(0))
    }
}
