//! Takes off one layer of packing after another, on a thread beside the search.
//!
//! The thread is not joined: a search that has found enough must not wait for a pipe. It ends when
//! it next finds that nobody is listening.

use std::io::{self, BufRead, BufReader, Read, Seek};
use std::sync::Arc;
use std::sync::mpsc::{self, Receiver, SyncSender};

use super::archive::{Flow, Halt, Kind, Members, Stopped, drain, temporary_file};
use super::chunks::{CHUNK, ChunkSink, Chunks, Pool, read_chunk, send_all};
use super::codecs::Joined;
use super::decoder_threads::ThreadShare;
use super::format::{Compression, Format, Package, SNIFF_LEN};
use super::lookahead::Lookahead;
use super::{cpio, deb, rpm, sevenz, tar, zip};
use crate::input::filters::{Filters, Selection, Verdict};
use crate::input::readers::MapReader;
use crate::input::remarks::{Remark, Skip};
use crate::sys::faults::damaged;

const MAX_ARCHIVES: usize = 4;
/// Bounds a file that unpacks to itself.
const MAX_LAYERS: usize = 8;

/// One text, fault or remark in an input.
pub struct Part {
    /// `!member` for each archive that it is in.
    pub member: Vec<u8>,
    /// Whether it is known to be what stands in front of a zip archive.
    pub is_front: bool,
    pub content: Content,
}

pub enum Content {
    Text(io::Result<Chunks>),
    Remark(Remark),
}

/// What is to be unpacked.
pub enum Packed<F> {
    Stream(Box<dyn Read + Send>),
    /// What came out of one layer of compression.
    Decoded(Box<dyn Read + Send>),
    Mapped(Compression, MapReader),
    /// A zip archive in a file that is at its start.
    SeekableZip(F, ThreadShare),
    /// Likewise for 7z.
    SevenZip(F),
}

pub struct Rules {
    pub filters: Option<Arc<Filters>>,
    /// Whether text is passed on as it comes.
    pub live: bool,
    pub opens_packages: bool,
    pub shows_skipped: bool,
}

pub fn spawn<F: Read + Seek + Send + 'static>(
    packed: Packed<F>,
    selection: Selection,
    rules: Rules,
) -> io::Result<Receiver<Part>> {
    let (parts, receiver) = mpsc::sync_channel(32);
    let shared = Shared { parts, pool: Pool::default(), rules };
    std::thread::Builder::new().spawn(move || {
        let top = Unpacker {
            shared: &shared,
            member: Vec::new(),
            archives: 0,
            layers: 0,
            is_front: false,
            selection,
        };
        match packed {
            Packed::Stream(mut stream) => top.unpack(&mut stream),
            Packed::Decoded(mut stream) => Unpacker { layers: 1, ..top }.unpack(&mut stream),
            Packed::Mapped(compression, map) => top.decompress(compression, map),
            Packed::SeekableZip(file, threads) => top.finish(top.seekable_zip(file, threads)),
            Packed::SevenZip(file) => top.finish(sevenz::read(file, &top)),
        }
    })?;
    Ok(receiver)
}

/// What is the same for all the streams of one input.
struct Shared {
    parts: SyncSender<Part>,
    pool: Pool,
    rules: Rules,
}

/// Unpacks one stream, and knows where in the input that is.
#[derive(Clone)]
struct Unpacker<'a> {
    shared: &'a Shared,
    member: Vec<u8>,
    archives: usize,
    /// Layers of compression since the last archive.
    layers: usize,
    is_front: bool,
    selection: Selection,
}

impl Members for Unpacker<'_> {
    fn wants(&self, name: &[u8]) -> bool {
        self.select(name).verdict != Verdict::Excluded
    }

    fn asks_for(&self, name: &[u8]) -> bool {
        self.select(name).takes_text(true)
    }

    fn admits(&self, name: &[u8], kind: Kind) -> Flow<bool> {
        let skip = match kind {
            Kind::File if self.wants(name) => return Ok(true),
            Kind::Directory | Kind::Note => return Ok(false),
            _ if !self.shared.rules.shows_skipped => return Ok(false),
            Kind::File => Skip::Filter(self.select(name).strictest),
            Kind::Link => Skip::LinkInArchive,
            Kind::HardLink => Skip::HardLink,
            Kind::Device => Skip::Device,
        };
        self.within(name).remark(Remark::Skipped(skip)).map(|()| false)
    }

    fn take_unnamed(&self, data: &mut dyn Read) -> Flow {
        Self { archives: self.archives + 1, ..self.clone() }.unpack(data)
    }

    fn take(&self, name: &[u8], data: &mut dyn Read) -> Flow {
        self.within(name).unpack(data)
    }

    fn report(&self, name: &[u8], error: io::Error) -> Flow {
        self.within(name).send(Err(error))
    }
}

impl Unpacker<'_> {
    fn select(&self, name: &[u8]) -> Selection {
        let filters = self.shared.rules.filters.as_ref();
        filters.map_or(self.selection, |filters| filters.select_member(self.selection, name))
    }

    fn within(&self, name: &[u8]) -> Self {
        Self {
            shared: self.shared,
            member: [&self.member, b"!".as_slice(), name].concat(),
            archives: self.archives + 1,
            layers: 0,
            is_front: false,
            selection: self.select(name),
        }
    }

    fn takes_text(&self) -> bool {
        self.selection.takes_text(self.layers > 0)
    }

    fn send(&self, text: io::Result<Chunks>) -> Flow {
        self.send_part(Content::Text(text))
    }

    fn remark(&self, remark: Remark) -> Flow {
        self.send_part(Content::Remark(remark))
    }

    /// Passes over a text that the filters do not take.
    fn leave_out(&self) -> Flow {
        match self.shared.rules.shows_skipped {
            true => self.remark(Remark::Skipped(Skip::Filter(self.selection.strictest))),
            false => Ok(()),
        }
    }

    fn send_part(&self, content: Content) -> Flow {
        let part = Part { member: self.member.clone(), is_front: self.is_front, content };
        self.shared.parts.send(part).map_err(|_| Stopped)
    }

    /// Reports the fault that ended a stream, if one did.
    fn finish(&self, outcome: Result<(), Halt>) -> Flow {
        match outcome {
            Ok(()) => Ok(()),
            Err(Halt::Stopped) => Err(Stopped),
            Err(Halt::Fault(error)) => self.send(Err(error)),
        }
    }

    fn unpack(&self, input: &mut dyn Read) -> Flow {
        if self.selection.is_one_layer && self.layers > 0 {
            return self.send_text(input);
        }
        let mut input = Sniffed::new(input, self.shared.rules.live);
        let buffered = |input| {
            BufReader::with_capacity(if self.archives == 0 { CHUNK } else { CHUNK / 4 }, input)
        };
        let refuse = |cause: String| Err(Halt::Fault(damaged(&cause)));
        let may_nest = self.archives < MAX_ARCHIVES && !self.is_front;
        let is_opened =
            |it: &Format| self.shared.rules.opens_packages || !matches!(it, Format::Package(_));
        let outcome = match Format::of(input.head.get_ref()).filter(is_opened) {
            None if may_nest && zip::may_precede_zip(input.head.get_ref()) => {
                self.front_and_zip(Lookahead::new(buffered(input)))
            }
            None | Some(Format::Unsupported(_)) if !self.takes_text() => return self.leave_out(),
            None => return self.send_text(&mut input),
            Some(Format::Unsupported(name)) => {
                let cause = format!("the {name} format is not supported");
                Err(Halt::Fault(io::Error::new(io::ErrorKind::Unsupported, cause)))
            }
            Some(Format::Compressed(_)) if self.layers == MAX_LAYERS => refuse(format!(
                "it is compressed more than {MAX_LAYERS} times over, which is the limit"
            )),
            Some(Format::Compressed(compression)) => {
                return self.decompress(compression, buffered(input));
            }
            Some(_) if self.archives == MAX_ARCHIVES => refuse(format!(
                "archives are nested more than {MAX_ARCHIVES} deep, which is the limit"
            )),
            Some(Format::Tar) => tar::read(&mut Lookahead::new(buffered(input)), self),
            Some(Format::Zip) => zip::read_stream(&mut Lookahead::new(buffered(input)), self),
            Some(Format::SevenZip) => self.copied_seven_zip(input),
            Some(Format::Package(format)) => self.package(format, Lookahead::new(buffered(input))),
        };
        self.finish(outcome)
    }

    /// The header is at the end, so a stream must be kept until then.
    fn copied_seven_zip(&self, mut input: impl Read) -> Result<(), Halt> {
        let mut file = temporary_file()?;
        let copied = io::copy(&mut input, &mut file);
        file.rewind()?;
        match (sevenz::read(file, self), copied) {
            (Ok(()) | Err(Halt::Fault(_)), Err(fault)) => Err(fault.into()),
            (outcome, _) => outcome,
        }
    }

    fn package(&self, format: Package, mut input: Lookahead) -> Result<(), Halt> {
        self.remark(Remark::Package)?;
        match format {
            Package::Deb => deb::read(&mut input, self),
            Package::Rpm => rpm::read(&mut input, self),
            Package::Cpio => {
                cpio::read(&mut input, &|_| None, self)?;
                // An initramfs goes on with compressed archives.
                match Format::of(input.peek(SNIFF_LEN)?) {
                    Some(Format::Compressed(_)) => Ok(self.unpack(&mut input)?),
                    _ => Ok(drain(&mut input)?),
                }
            }
        }
    }

    fn decompress(&self, compression: Compression, input: impl BufRead) -> Flow {
        let inner = Self { layers: self.layers + 1, ..self.clone() };
        let mut text = Joined::new(compression, input);
        inner.unpack(&mut text)?;
        if inner.takes_text() && text.lacks_bgzf_end(!self.shared.rules.live).unwrap_or(false) {
            self.remark(Remark::UnfinishedBgzf)?;
        }
        Ok(())
    }

    fn seekable_zip(&self, file: impl Read + Seek, threads: ThreadShare) -> Result<(), Halt> {
        let mut archive = zip::Seekable::open(file)?;
        if let Some(mut front) = archive.front()? {
            Self { is_front: true, ..self.clone() }.unpack(&mut front)?;
        }
        archive.read(self, Some(threads))
    }

    /// Passes on a script or a program as text, and then the members of an archive that follows it.
    fn front_and_zip(&self, mut input: Lookahead) -> Result<(), Halt> {
        let mut front = zip::Front::new(&mut input);
        if self.takes_text() {
            self.send_text(&mut front)?;
        } else {
            self.leave_out()?;
        }
        match drain(&mut front) {
            Ok(()) => front.read_archive(self),
            // The fault has gone with the text, or lies in a part that the search did not want.
            Err(_) if self.takes_text() => Ok(()),
            Err(error) => Err(error.into()),
        }
    }

    fn send_text(&self, input: &mut dyn Read) -> Flow {
        let live = self.shared.rules.live;
        let (mut sender, chunks) = self.shared.pool.channel(8);
        let (len, end) = read_chunk(input, sender.room(CHUNK), live);
        sender.send(len);
        // The text is announced only now, so that the search wakes once for a small member.
        self.send(Ok(chunks))?;
        if let Err(fault) = end.unwrap_or_else(|| send_all(input, &mut sender, live)) {
            sender.fail(fault);
        }
        Ok(())
    }
}

/// A reader whose first bytes have been looked at.
struct Sniffed<'a> {
    head: io::Cursor<Vec<u8>>,
    /// What came after them, if that was the end or a fault.
    end: Option<io::Result<usize>>,
    rest: &'a mut dyn Read,
}

impl<'a> Sniffed<'a> {
    fn new(rest: &'a mut dyn Read, live: bool) -> Self {
        let mut head = vec![0; SNIFF_LEN];
        let mut len = 0;
        let mut end = None;
        while end.is_none()
            && if live { Format::may_follow(&head[..len]) } else { len < head.len() }
        {
            match rest.read(&mut head[len..]) {
                Ok(read @ 1..) => len += read,
                other => end = Some(other),
            }
        }
        head.truncate(len);
        Self { head: io::Cursor::new(head), end, rest }
    }
}

impl Read for Sniffed<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        match (self.head.read(into)?, &mut self.end) {
            (0, None) => self.rest.read(into),
            (0, Some(end)) => std::mem::replace(end, Ok(0)),
            (read, _) => Ok(read),
        }
    }
}
