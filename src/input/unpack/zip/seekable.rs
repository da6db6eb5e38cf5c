//! Reads a zip archive that can seek, by its directory.

use std::io::{self, BufRead, BufReader, Read, Seek, SeekFrom};

use super::ahead::Ahead;
use super::directory::{Directory, Tail, damaged_directory};
use super::header::{Header, LOCAL};
use super::member::decoder;
use super::stream::{begins_archive, read_stream};
use crate::input::unpack::archive::{Halt, Kind, Members, hand_over};
use crate::input::unpack::decoder_threads::ThreadShare;
use crate::input::unpack::format::Format;
use crate::input::unpack::lookahead::Lookahead;
use crate::sys::faults::{cut_off, damaged, read_bytes};

/// An archive that was to be split, and fitted in one piece, starts with a mark of this length.
const SPLIT_MARK_LEN: u64 = 4;

pub struct Seekable<F> {
    file: BufReader<F>,
    /// Where the file stood when it was opened.
    start: u64,
    starts_as_zip: bool,
    tail: Tail,
    /// Absent if the directory is lost or damaged.
    listing: Option<(Directory, Vec<Header>)>,
}

impl<F: Read + Seek> Seekable<F> {
    pub fn open(file: F) -> io::Result<Self> {
        let mut file = BufReader::with_capacity(64 << 10, file);
        let start = file.stream_position()?;
        let starts_as_zip = Format::of(file.fill_buf()?) == Some(Format::Zip);
        let tail = Tail::read(&mut file, start)?;
        let listing = Directory::find(&mut file, &tail).and_then(|directory| {
            let headers = directory.members(&mut file).ok()?;
            Some((directory, headers))
        });
        Ok(Self { file, start, starts_as_zip, tail, listing })
    }

    /// The bytes before the first member that the directory lists.
    pub fn front_len(&self) -> u64 {
        let listing = self.listing.as_ref().filter(|(directory, _)| directory.part == 0);
        listing.map_or(0, |(directory, headers)| {
            let offsets =
                headers.iter().map(|header| header.offset.saturating_add(directory.shift));
            offsets.fold(directory.start, u64::min).saturating_sub(self.start)
        })
    }

    /// The script or program in front of the archive, if there is one.
    pub fn front(&mut self) -> io::Result<Option<impl Read>> {
        let len = self.front_len();
        if self.starts_as_zip || len == 0 {
            return Ok(None);
        }
        self.file.seek(SeekFrom::Start(self.start))?;
        Ok(Some((&mut self.file).take(len)))
    }

    /// Each file that the directory lists, with the offset of its data.
    pub fn data_offsets(mut self) -> io::Result<Vec<(Header, u64)>> {
        let (directory, headers) = self.listing.ok_or_else(damaged_directory)?;
        let with_offset = |header: Header| {
            seek_to_data(&mut self.file, &directory, &header)?;
            Ok((header, self.file.stream_position()?))
        };
        headers.into_iter().filter(|header| header.kind == Kind::File).map(with_offset).collect()
    }

    pub fn read(mut self, members: &dyn Members, threads: Option<ThreadShare>) -> Result<(), Halt> {
        // Such a directory is only that of the last of joined archives, or of one inside a member.
        let hides_members = self.starts_as_zip && self.front_len() > SPLIT_MARK_LEN;
        let Some((directory, headers)) = self.listing.filter(|_| !hides_members) else {
            if self.starts_as_zip {
                self.file.seek(SeekFrom::Start(self.start))?;
                read_stream(&mut Lookahead::new(self.file), members)?;
            }
            let is_damaged = !hides_members && self.tail.end_records().next().is_some();
            return if is_damaged { Err(damaged_directory().into()) } else { Ok(()) };
        };
        let wanted: Vec<&Header> = headers
            .iter()
            .filter(|header| header.kind == Kind::File && members.wants(&header.name))
            .collect();
        let mut ahead = threads.and_then(|threads| Ahead::new(&wanted, threads));
        for header in &headers {
            if !members.admits(&header.name, header.kind)? {
                continue;
            }
            let file = &mut self.file;
            let read_data = |header: &Header| {
                let mut data = vec![0; header.len as usize];
                seek_to_data(file, &directory, header)?;
                file.read_exact(&mut data).map(|()| data)
            };
            let decoded = ahead.as_mut().map_or(Ok(None), |ahead| ahead.next(read_data))?;
            let text: io::Result<Box<dyn Read>> = match decoded {
                Some(text) => Ok(Box::new(io::Cursor::new(text))),
                None => seek_to_data(file, &directory, header)
                    .and_then(|()| decoder(header, file.take(header.len))),
            };
            let found = hand_over(&header.name, text, members)?;
            members.check_sum(&header.name, found, header.checksum)?;
        }
        let mut after = Lookahead::new(self.tail.from(directory.end).ok_or_else(cut_off)?);
        if begins_archive(&mut after)? { read_stream(&mut after, members) } else { Ok(()) }
    }
}

fn seek_to_data(
    file: &mut BufReader<impl Read + Seek>,
    directory: &Directory,
    header: &Header,
) -> io::Result<()> {
    if header.part != directory.part && directory.part > 0 {
        return Err(damaged("it starts in another part of a split archive, so it was skipped"));
    }
    let no_header = || damaged("it is damaged: no header where one should be");
    let offset = header.offset.saturating_add(directory.shift);
    if offset >= directory.start {
        return Err(no_header());
    }
    // Members mostly follow each other, and a relative seek keeps the buffer.
    let position = file.stream_position()?;
    file.seek_relative(offset as i64 - position as i64)?;
    if &read_bytes(file)? != LOCAL {
        return Err(no_header());
    }
    Header::read_local(file).map(drop)
}
