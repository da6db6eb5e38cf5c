//! Reads a stream once, to find its entry points and the places of its members.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, BufRead, BufReader, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::deflate::DeflateReader;
use super::point::{Coding, EntryPoint, PointSink};
use super::segments::SegmentSurvey;
use crate::input::unpack::archive::{Flow, Members};
use crate::input::unpack::format::{Compression, Format, Package, SNIFF_LEN};
use crate::input::unpack::lookahead::Lookahead;
use crate::input::unpack::{cpio, tar, zip};
use crate::sys::file_reader::FileReader;

/// The bytes of a member, or all those of a stream that is no archive.
pub struct Place {
    /// `!member`, or nothing.
    pub member: Vec<u8>,
    pub offset: u64,
    pub len: u64,
    /// Their CRC-32.
    pub checksum: u32,
}

/// Gives `sink` entry points in order: in deflate, the last at or before each multiple of `spacing`.
/// It ends quietly at whatever it cannot read, and returns the places before that.
pub fn survey(file: &Arc<File>, format: Format, spacing: u64, sink: PointSink) -> Vec<Place> {
    let places = RefCell::default();
    let _ = match format {
        Format::Tar | Format::Package(Package::Cpio) => {
            sink(EntryPoint::OF_PLAIN_FILE, &[]);
            find_places(FileReader::new(file, 0), &places)
        }
        Format::Zip => survey_zip(file, spacing, sink, &places),
        Format::Compressed(Compression::Gzip) => DeflateReader::at_gzip_header(file)
            .and_then(|reader| find_places(DeflateSurvey::new(reader, 0, spacing, sink), &places)),
        Format::Compressed(compression) => SegmentSurvey::new(file, compression, spacing, sink)
            .and_then(|stream| find_places(stream, &places)),
        Format::SevenZip | Format::Package(_) | Format::Unsupported(_) => Ok(()),
    };
    places.into_inner()
}

fn survey_zip(
    file: &Arc<File>,
    spacing: u64,
    sink: PointSink,
    places: &RefCell<Vec<Place>>,
) -> io::Result<()> {
    let mut offset = 0;
    for (header, start) in zip::Seekable::open(FileReader::new(file, 0))?.data_offsets()? {
        let member = [b"!", header.name.as_slice()].concat();
        let place = match header.method {
            zip::STORED => {
                sink(EntryPoint { offset, bit: 8 * start, coding: Coding::Stored }, &[]);
                Place { member, offset, len: header.len, checksum: header.checksum }
            }
            zip::DEFLATED => {
                let reader = DeflateReader::at_block(file, 8 * start, &[])?;
                let mut text = DeflateSurvey::new(reader, offset, spacing, sink);
                text.has_one_member = true;
                measure(member, offset, &mut BufReader::with_capacity(64 << 10, text))?
            }
            _ => continue,
        };
        // A byte stands between two members, so that no cursor seems to lead from one to the next.
        offset += place.len + 1;
        places.borrow_mut().push(place);
    }
    Ok(())
}

fn find_places(stream: impl Read, places: &RefCell<Vec<Place>>) -> io::Result<()> {
    let taken = Cell::new(0);
    let input = BufReader::with_capacity(256 << 10, stream);
    let mut input = Lookahead::new(CountedStream { input, taken: &taken });
    let members = MemberSurvey { taken: &taken, places };
    match Format::of(input.peek(SNIFF_LEN)?) {
        None => places.borrow_mut().push(measure(Vec::new(), 0, &mut input)?),
        Some(Format::Tar) => _ = tar::read(&mut input, &members),
        Some(Format::Package(Package::Cpio)) => _ = cpio::read(&mut input, &|_| None, &members),
        Some(_) => {}
    }
    Ok(())
}

fn measure(member: Vec<u8>, offset: u64, text: &mut dyn BufRead) -> io::Result<Place> {
    let mut sum = crc32fast::Hasher::new();
    let mut len = 0;
    while let bytes @ [_, ..] = text.fill_buf()? {
        sum.update(bytes);
        let count = bytes.len();
        len += count as u64;
        text.consume(count);
    }
    Ok(Place { member, offset, len, checksum: sum.finalize() })
}

struct CountedStream<'a, R> {
    input: BufReader<R>,
    taken: &'a Cell<u64>,
}

impl<R: Read> Read for CountedStream<'_, R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(into).inspect(|&read| self.consume(read))
    }
}

impl<R: Read> BufRead for CountedStream<'_, R> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.input.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.taken.update(|taken| taken + count as u64);
        self.input.consume(count);
    }
}

struct MemberSurvey<'a> {
    taken: &'a Cell<u64>,
    places: &'a RefCell<Vec<Place>>,
}

impl Members for MemberSurvey<'_> {
    fn wants(&self, _: &[u8]) -> bool {
        true
    }

    fn take(&self, name: &[u8], data: &mut dyn Read) -> Flow {
        let place = measure([b"!", name].concat(), self.taken.get(), &mut BufReader::new(data));
        // The text of a sparse member is not the bytes that the archive has.
        let is_stored = |place: &Place| place.offset + place.len == self.taken.get();
        self.places.borrow_mut().extend(place.ok().filter(is_stored));
        Ok(())
    }

    /// A member that has a fault gets no place.
    fn report(&self, _: &[u8], _: io::Error) -> Flow {
        Ok(())
    }
}

/// Gives the stream of a gzip file, and its entry points in the same pass.
pub struct GzipSurvey<'a> {
    survey: DeflateSurvey<'a>,
    bytes_read: &'a AtomicU64,
}

impl<'a> GzipSurvey<'a> {
    pub fn new(
        file: &Arc<File>,
        spacing: u64,
        sink: PointSink<'a>,
        bytes_read: &'a AtomicU64,
    ) -> io::Result<Self> {
        let survey = DeflateSurvey::new(DeflateReader::at_gzip_header(file)?, 0, spacing, sink);
        Ok(Self { survey, bytes_read })
    }

    /// How many bytes of the file it has taken.
    pub fn taken(&self) -> u64 {
        self.survey.reader.at
    }
}

impl Read for GzipSurvey<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let before = self.taken();
        let read = self.survey.read(into);
        self.bytes_read.fetch_add(self.taken() - before, Relaxed);
        read
    }
}

/// Decodes deflate, and passes on entry points as it goes.
struct DeflateSurvey<'a> {
    reader: DeflateReader,
    has_one_member: bool,
    /// Where it started in the stream, and how much it has given since.
    start: u64,
    given: u64,
    spacing: u64,
    sink: PointSink<'a>,
    /// The latest block, unless it has been passed on. A later one may yet take its place.
    latest: Option<EntryPoint>,
    window: Vec<u8>,
}

impl<'a> DeflateSurvey<'a> {
    fn new(reader: DeflateReader, start: u64, spacing: u64, sink: PointSink<'a>) -> Self {
        Self {
            reader,
            has_one_member: false,
            start,
            given: 0,
            spacing,
            sink,
            latest: None,
            window: Vec::new(),
        }
    }
}

impl Read for DeflateSurvey<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while !into.is_empty() {
            if self.reader.has_ended && (self.has_one_member || !self.reader.start_next_member()?) {
                break;
            }
            if let Some(bit) = self.reader.next_block {
                let offset = self.start + self.given;
                self.latest = Some(EntryPoint { offset, bit, coding: Coding::Deflate });
                self.reader.inflater.copy_window(&mut self.window)?;
            }
            let given = self.reader.step(into)?;
            let next_multiple = self.given.next_multiple_of(self.spacing);
            self.given += given as u64;
            if let Some(point) = self.latest.take_if(|_| self.given > next_multiple) {
                (self.sink)(point, &self.window);
            }
            if given > 0 {
                return Ok(given);
            }
        }
        Ok(0)
    }
}
