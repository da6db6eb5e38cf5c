//! Tells the encoding of text from its first bytes.

use std::io;

use super::decode::Encoding;
use super::html;
use super::names::encoding_by_name;

/// How many bytes are looked at to tell the encoding, and to tell text from binary data.
pub const SAMPLE: usize = 8 << 10;

const XML_DECLARATION: &[u8] = b"<?xml";

/// How much a text may say of its own encoding.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Detection {
    #[default]
    Full,
    /// As in ripgrep: only the marks of UTF-8 and UTF-16 count, and offsets start after them.
    MarkOnly,
    None,
}

/// What is known of a text before it is read.
#[derive(Clone, Copy)]
pub struct Hints {
    pub named: Option<Encoding>,
    pub detection: Detection,
    /// Whether it is XML, JSON or the like, which starts in ASCII and may declare its encoding.
    pub is_markup: bool,
    pub terminator: u8,
}

/// The encoding, and the length of its byte-order mark. A mark overrules a name that was given,
/// which overrules what the text says of itself.
pub fn detect(head: &[u8], hints: Hints) -> io::Result<(Encoding, usize)> {
    let sample = &head[..head.len().min(SAMPLE)];
    if hints.detection != Detection::Full {
        let marked = by_web_mark(sample).filter(|_| hints.detection == Detection::MarkOnly);
        return Ok(marked.unwrap_or((hints.named.unwrap_or(Encoding::UTF_8), 0)));
    }
    if let Some(marked) = by_mark(sample, hints.named) {
        return Ok(marked);
    }
    // Short NUL-terminated records look just like UTF-16.
    let may_be_wide = hints.terminator != 0 && memchr::memchr(0, sample).is_some();
    let guess = || wide_markup(sample, hints.is_markup).or_else(|| unmarked_utf16(sample));
    let encoding = match hints.named.or_else(|| may_be_wide.then(guess).flatten()) {
        Some(known) => known,
        None if hints.is_markup => declared(sample)?,
        None => Encoding::UTF_8,
    };
    Ok((encoding, 0))
}

/// Whether more bytes could change the verdict of [`detect`] before a line is complete.
pub fn is_too_short(head: &[u8], hints: Hints) -> bool {
    let awaits_first_tag = hints.is_markup
        && head.len() < SAMPLE
        && head.trim_ascii_start().starts_with(b"<")
        && !head.contains(&0)
        && html::starts_as_page(head).is_none();
    awaits_first_tag || (head.len() < 4 && !head.contains(&hints.terminator))
}

fn by_mark(sample: &[u8], named: Option<Encoding>) -> Option<(Encoding, usize)> {
    // The mark of UTF-32LE is also that of UTF-16LE and a NUL. Few pairs of UTF-16 units are
    // valid UTF-32.
    let is_utf32 = || {
        let units = sample.as_chunks::<4>().0;
        let invalid = units.iter().filter(|&&unit| u32::from_le_bytes(unit) > 0x10_FFFF).count();
        named != Some(Encoding::UTF_16LE) && 2 * invalid < units.len()
    };
    match sample {
        [0, 0, 0xFE, 0xFF, ..] => Some((Encoding::Utf32Be, 4)),
        [0xFF, 0xFE, 0, 0, ..] if is_utf32() => Some((Encoding::Utf32Le, 4)),
        _ => by_web_mark(sample),
    }
}

fn by_web_mark(sample: &[u8]) -> Option<(Encoding, usize)> {
    encoding_rs::Encoding::for_bom(sample).map(|(it, len)| (Encoding::Web(it), len))
}

/// Markup tells the width and the byte order by its first character, whatever script follows. A
/// text that is not known to be markup must start with an XML declaration.
fn wide_markup(sample: &[u8], is_markup: bool) -> Option<Encoding> {
    let (encoding, low_byte) = match sample {
        [0, 0, 0, 1..=0x7F, ..] => (Encoding::Utf32Be, 3),
        [1..=0x7F, 0, 0, 0, ..] => (Encoding::Utf32Le, 0),
        [0, 1..=0x7F, ..] => (Encoding::UTF_16BE, 1),
        [1..=0x7F, 0, ..] => (Encoding::UTF_16LE, 0),
        _ => return None,
    };
    let start = sample[low_byte..].iter().step_by(encoding.unit_len());
    let starts_markup = is_markup && b"<{[\" \t\r\n".contains(&sample[low_byte]);
    (starts_markup || start.take(XML_DECLARATION.len()).eq(XML_DECLARATION)).then_some(encoding)
}

fn unmarked_utf16(sample: &[u8]) -> Option<Encoding> {
    let units = sample.as_chunks::<2>().0;
    let is_mostly_zero =
        |byte: usize| 2 * units.iter().filter(|unit| unit[byte] == 0).count() > units.len();
    if units.contains(&[0, 0]) {
        None
    } else if is_mostly_zero(1) {
        Some(Encoding::UTF_16LE)
    } else {
        is_mostly_zero(0).then_some(Encoding::UTF_16BE)
    }
}

/// The encoding that an XML declaration or an HTML page names, or else UTF-8.
fn declared(sample: &[u8]) -> io::Result<Encoding> {
    let Some(name) = declared_name(sample) else {
        return Ok(if may_be_page(sample) { Encoding::OfPage } else { Encoding::UTF_8 });
    };
    match str::from_utf8(name).ok().and_then(encoding_by_name) {
        // A declaration that reads as ASCII is not in UTF-16, whatever it says.
        Some(encoding) if encoding.unit_len() > 1 => Ok(Encoding::UTF_8),
        Some(encoding) => Ok(encoding),
        None => Err(io::Error::other(format!(
            "line 1: the declared encoding {} is not known; --encoding names another",
            name.escape_ascii()
        ))),
    }
}

/// Whether a text starts as a page does, or else is not UTF-8 and has a `<meta>` that says why.
fn may_be_page(sample: &[u8]) -> bool {
    match sample.trim_ascii_start() {
        [b'{' | b'[', ..] => false,
        // A sample that has no tag may hold only the start of a long comment.
        [b'<', ..] if html::starts_as_page(sample).unwrap_or(sample.len() == SAMPLE) => true,
        _ => {
            let has_fault = str::from_utf8(sample).is_err_and(|error| error.error_len().is_some());
            has_fault && html::page_encoding(sample) != Encoding::UTF_8
        }
    }
}

fn declared_name(sample: &[u8]) -> Option<&[u8]> {
    let rest = sample.strip_prefix(XML_DECLARATION)?;
    rest.first().filter(|byte| byte.is_ascii_whitespace())?;
    let declaration = &rest[..memchr::memchr(b'>', rest)?];
    let from_key = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    from_key.split(|byte| b"\"'".contains(byte)).nth(1)
}
