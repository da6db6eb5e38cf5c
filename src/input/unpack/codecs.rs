//! The decoders, made to read every member of a stream and to give all they have before a fault.

use std::io::{self, BufRead, BufReader, Read};

use lzma_rust2::LzmaReader;

use super::archive::drain;
use super::faults::explained;
use super::format::{Compression, Format, SNIFF_LEN};
use super::lookahead::Lookahead;
use super::lz4::Lz4;
use super::native::ZstdStream;
use super::xz::{self, Xz};
use super::{bgzf, cpio, lzma};
use crate::engines::lz::{self, Phrases};
use crate::sys::faults::{cut_off, damaged, read_bytes};

const ZSTD_MAGIC: &[u8] = b"\x28\xB5\x2F\xFD";

/// Decodes one member of a stream.
trait Member<'a>: Read {
    /// What follows the member, once that has been read to its end. `None` if nothing can.
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>>;
}

/// Decodes members that are joined end to end, each in any format. It ends at bytes that begin none.
pub struct Joined<'a> {
    /// Present between two members.
    input: Option<Lookahead<'a>>,
    member: Option<Box<dyn Member<'a> + 'a>>,
    compression: Compression,
    is_first: bool,
    /// Whether the last bytes so far are of a BGZF member with text, which cannot end a whole file.
    awaits_bgzf_end: bool,
    /// Given for every read after it.
    fault: Option<String>,
}

impl<'a> Joined<'a> {
    pub fn new(compression: Compression, input: impl BufRead + 'a) -> Self {
        let input = Some(Lookahead::new(input));
        Self {
            input,
            member: None,
            compression,
            is_first: true,
            awaits_bgzf_end: false,
            fault: None,
        }
    }

    /// `input` follows a whole member, so it may also be padding or other bytes.
    pub fn after_member(compression: Compression, input: impl BufRead + 'a) -> Self {
        Self { is_first: false, ..Self::new(compression, input) }
    }

    /// Whether the stream is BGZF without its end. If it has not been read to there, its other
    /// members are passed over undecoded, but only if the caller `may_wait` for them.
    pub fn lacks_bgzf_end(mut self, may_wait: bool) -> io::Result<bool> {
        let Some(mut member) = self.member.take().filter(|_| self.awaits_bgzf_end) else {
            return Ok(self.awaits_bgzf_end);
        };
        if !may_wait {
            return Ok(false);
        }
        drain(&mut member)?;
        let Some(mut input) = member.into_rest() else { return Ok(false) };
        while let Some(len) = bgzf::member_len(input.peek(bgzf::HEADER_LEN)?) {
            input.skip(len as u64)?;
            self.awaits_bgzf_end = len > bgzf::EMPTY_LEN;
        }
        Ok(self.awaits_bgzf_end && input.peek(1)?.is_empty())
    }

    /// The format of the member that comes next, if one does.
    fn next_format(&mut self, input: &mut Lookahead) -> io::Result<Option<Compression>> {
        loop {
            if !self.is_first {
                input.skip_padding()?;
            }
            let [0x50..0x60, 0x2A, 0x4D, 0x18] = input.peek(4)? else { break };
            // zstd and lz4 have the same skippable frames.
            let [_, _, _, _, len @ ..] = read_bytes::<8>(input)?;
            input.skip(u32::from_le_bytes(len).into())?;
            self.is_first = false;
        }
        if std::mem::take(&mut self.is_first) {
            return Ok(Some(self.compression));
        }
        // These tell a member that is damaged or cut off too early to be known as any format.
        let magics: &[&[u8]] = match self.compression {
            Compression::Gzip => &[b"\x1F\x8B"],
            Compression::Bzip2 => &[b"BZh"],
            Compression::Zstd => &[ZSTD_MAGIC],
            Compression::Xz => &[xz::MAGIC],
            Compression::Lz4 => &[b"\x04\x22\x4D\x18", b"\x02\x21\x4C\x18"],
            Compression::Lzma => &[b"\x5D\0\0"],
            Compression::Phrases(_) => &[],
        };
        for magic in magics {
            if input.begins(magic)? {
                return Ok(Some(self.compression));
            }
        }
        Ok(match Format::of(input.peek(lzma::HEADER_LEN)?) {
            Some(Format::Compressed(compression)) => Some(compression),
            _ => None,
        })
    }

    fn decode(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while !into.is_empty() {
            if let Some(member) = &mut self.member
                && let read @ 1.. = member.read(into)?
            {
                return Ok(read);
            }
            let rest = self.member.take().and_then(Member::into_rest);
            let Some(mut input) = rest.or(self.input.take()) else { break };
            self.awaits_bgzf_end &= input.peek(1)?.is_empty();
            let Some(compression) = self.next_format(&mut input)? else {
                // In an initramfs, an archive that is not compressed may follow one that is.
                if input.begins(cpio::MAGIC)? && cpio::begins(input.peek(SNIFF_LEN)?) {
                    self.member = Some(Box::new(input));
                }
                continue;
            };
            self.awaits_bgzf_end = compression == Compression::Gzip
                && input.begins(b"\x1F\x8B\x08\x04")?
                && bgzf::member_len(input.peek(bgzf::HEADER_LEN)?) > Some(bgzf::EMPTY_LEN);
            self.compression = compression;
            self.member = Some(member(compression, input)?);
        }
        Ok(0)
    }
}

impl Read for Joined<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        if let Some(fault) = &self.fault {
            return Err(damaged(fault));
        }
        self.decode(into).inspect_err(|error| {
            self.fault = Some(error.to_string());
            self.awaits_bgzf_end = false;
        })
    }
}

fn member<'a>(
    compression: Compression,
    input: Lookahead<'a>,
) -> io::Result<Box<dyn Member<'a> + 'a>> {
    Ok(match compression {
        Compression::Phrases(scheme) => Box::new(lz::Decoder::new(Phrases::new(scheme, input))),
        Compression::Gzip => Box::new(Fed::new(input, flate2::Decompress::new_gzip(15))),
        Compression::Bzip2 => {
            Box::new(ShortReads::new(Fed::new(input, bzip2::Decompress::new(false))))
        }
        Compression::Zstd => {
            Box::new(Fed { goes_on_at: Some(ZSTD_MAGIC), ..Fed::new(input, ZstdStream::new()?) })
        }
        Compression::Xz => Box::new(Xz::new(input)?),
        Compression::Lzma => Box::new(Lzma::new(LzmaReader::new_mem_limit(input, u32::MAX, None))?),
        Compression::Lz4 => Box::new(Lz4::new(input)?),
    })
}

impl<'a> Member<'a> for lz::Decoder<Lookahead<'a>> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        None
    }
}

impl<'a> Member<'a> for Lz4<'a> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        Some(self.into_input())
    }
}

/// One deflate stream. It takes no byte of `input` past its end.
pub fn inflater<'a>(input: impl BufRead + 'a) -> impl Read + 'a {
    Fed::new(Lookahead::new(input), flate2::Decompress::new(false))
}

pub fn inflater64<'a>(input: impl BufRead + 'a) -> impl Read + 'a {
    Fed::new(Lookahead::new(input), Box::new(deflate64::InflaterManaged::new()))
}

/// LZMA as a zip member has it. Without `text_len` it must have an end mark.
pub fn zip_lzma<'a>(input: impl BufRead + 'a, text_len: Option<u64>) -> io::Result<impl Read + 'a> {
    let mut input = Lookahead::new(input);
    let [_, _, 5, 0, settings @ ..] = read_bytes::<9>(&mut input)? else {
        return Err(damaged("the lzma header is damaged"));
    };
    bare_lzma(input, settings, text_len)
}

/// LZMA whose header was elsewhere.
pub fn bare_lzma<'a>(
    input: impl BufRead + 'a,
    [settings, dictionary @ ..]: [u8; 5],
    text_len: Option<u64>,
) -> io::Result<impl Read + 'a> {
    let input = Lookahead::new(input);
    let len = text_len.unwrap_or(u64::MAX);
    Lzma::new(LzmaReader::new_with_props(
        input,
        len,
        settings,
        u32::from_le_bytes(dictionary),
        None,
    ))
}

/// A decoder that is handed its input.
trait Codec {
    /// Returns the bytes taken and given, and whether the member has ended.
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, io::Result<bool>);
}

impl Codec for Box<deflate64::InflaterManaged> {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, io::Result<bool>) {
        let step = self.inflate(input, output);
        let ended = match step.data_error {
            true => Err(damaged("the Deflate64 data is damaged")),
            false => Ok(self.finished()),
        };
        // When it runs out of input it keeps back what it has just decoded.
        let room = &mut output[step.bytes_written..];
        let more =
            if self.available_output() > 0 { self.inflate(&[], room).bytes_written } else { 0 };
        (step.bytes_consumed, step.bytes_written + more, ended)
    }
}

impl Codec for flate2::Decompress {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, io::Result<bool>) {
        let taken = self.total_in();
        let given = self.total_out();
        let status = self.decompress(input, output, flate2::FlushDecompress::None);
        let status = status.map_err(|error| {
            damaged(&format!(
                "the deflate data is damaged: {}",
                error.message().unwrap_or("bad data")
            ))
        });
        (
            (self.total_in() - taken) as usize,
            (self.total_out() - given) as usize,
            status.map(|it| it == flate2::Status::StreamEnd),
        )
    }
}

impl Codec for bzip2::Decompress {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, io::Result<bool>) {
        let taken = self.total_in();
        let given = self.total_out();
        let ended = self.decompress(input, output).map(|status| status == bzip2::Status::StreamEnd);
        (
            (self.total_in() - taken) as usize,
            (self.total_out() - given) as usize,
            ended.map_err(|_| damaged("the bzip2 data is damaged")),
        )
    }
}

impl Codec for ZstdStream {
    fn step(&mut self, input: &[u8], output: &mut [u8]) -> (usize, usize, io::Result<bool>) {
        self.decode(input, output)
    }
}

/// Feeds a codec its input.
struct Fed<'a, C> {
    input: Lookahead<'a>,
    codec: C,
    /// The magic of a member that the same codec can go on with, which spares making another.
    goes_on_at: Option<&'static [u8]>,
    has_ended: bool,
    /// Whether the codec may have output without more input, for which a pipe could keep it waiting.
    may_hold_output: bool,
    fault: Option<io::Error>,
}

impl<'a, C> Fed<'a, C> {
    fn new(input: Lookahead<'a>, codec: C) -> Self {
        Self {
            input,
            codec,
            goes_on_at: None,
            has_ended: false,
            may_hold_output: false,
            fault: None,
        }
    }
}

impl<C: Codec> Read for Fed<'_, C> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.fault.is_none() && !into.is_empty() {
            if self.has_ended
                && !self.goes_on_at.map_or(Ok(false), |magic| self.input.begins(magic))?
            {
                return Ok(0);
            }
            let is_flushing = self.may_hold_output && !self.has_ended;
            let input = if is_flushing { &[] } else { self.input.fill_buf()? };
            let is_starved = input.is_empty() && !is_flushing;
            let (taken, given, ended) = self.codec.step(input, into);
            self.input.consume(taken);
            self.has_ended = matches!(ended, Ok(true));
            self.may_hold_output = given == into.len();
            self.fault =
                ended.err().or_else(|| (is_starved && given == 0 && !self.has_ended).then(cut_off));
            if given > 0 {
                return Ok(given);
            }
        }
        self.fault.as_ref().map_or(Ok(0), |fault| Err(damaged(&fault.to_string())))
    }
}

impl<'a, C: Codec> Member<'a> for Fed<'a, C> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        Some(self.input)
    }
}

/// For a decoder whose read, if it fails, loses what it had decoded. Reads are kept short, and all of
/// one length, which makes the loss the same for every caller.
struct ShortReads<M>(BufReader<M>);

impl<M: Read> ShortReads<M> {
    fn new(member: M) -> Self {
        Self(BufReader::with_capacity(4096, member))
    }
}

impl<M: Read> Read for ShortReads<M> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.fill_buf()?.read(into).inspect(|&read| self.0.consume(read))
    }
}

impl<'a, M: Member<'a>> Member<'a> for ShortReads<M> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        Box::new(self.0.into_inner()).into_rest()
    }
}

impl<'a> Member<'a> for Xz<'a> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        self.rest
    }
}

/// The rest of the input, as it is.
impl<'a> Member<'a> for Lookahead<'a> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        None
    }
}

struct Lzma<'a>(LzmaReader<Lookahead<'a>>);

impl<'a> Lzma<'a> {
    fn new(opened: io::Result<LzmaReader<Lookahead<'a>>>) -> io::Result<Self> {
        let mut reader = opened.map_err(|error| explained("lzma", error))?;
        reader.set_defer_errors(true);
        Ok(Self(reader))
    }
}

impl Read for Lzma<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.0.read(into).map_err(|error| explained("lzma", error))
    }
}

impl<'a> Member<'a> for Lzma<'a> {
    fn into_rest(self: Box<Self>) -> Option<Lookahead<'a>> {
        let (mut input, unused) = self.0.into_parts();
        input.unread(unused);
        Some(input)
    }
}
