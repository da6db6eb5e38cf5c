//! Tells the encoding of text from its first bytes.

use std::io;

use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};

use super::Reading;

/// How many bytes are looked at to tell the encoding, and to tell text from binary data.
pub const SAMPLE: usize = 8 << 10;

const XML_DECLARATION: &[u8] = b"<?xml";

/// The encoding, and the length of its byte-order mark. A mark overrules `--encoding`, which
/// overrules what the text says of itself.
pub fn detect(head: &[u8], reading: Reading) -> io::Result<(&'static Encoding, usize)> {
    if let Some(marked) = Encoding::for_bom(head) {
        return Ok(marked);
    }
    let sample = &head[..head.len().min(SAMPLE)];
    // Short NUL-terminated records look just like UTF-16.
    let guess = || (reading.terminator != 0).then(|| unmarked_utf16(sample)).flatten();
    let encoding = match (reading.encoding.or_else(guess), declared_name(sample)) {
        (None, Some(name)) if reading.declares_encoding => {
            let cause = format!(
                "line 1: the declared encoding {} is not known; --encoding names another",
                name.escape_ascii()
            );
            // A declaration that reads as ASCII is not in UTF-16, whatever it says.
            let declared = Encoding::for_label_no_replacement(name).map(Encoding::output_encoding);
            declared.ok_or(io::Error::other(cause))?
        }
        (known, _) => known.unwrap_or(UTF_8),
    };
    Ok((encoding, 0))
}

/// Whether more bytes could change the verdict of [`detect`] before a line is complete.
pub fn is_too_short(head: &[u8], reading: Reading) -> bool {
    let is_in_declaration = reading.declares_encoding
        && head.iter().zip(XML_DECLARATION).all(|(byte, expected)| byte == expected)
        && head.len() < SAMPLE
        && !head.contains(&b'>');
    is_in_declaration || (head.len() < 4 && !head.contains(&reading.terminator))
}

/// The value of `encoding` in an XML declaration.
fn declared_name(sample: &[u8]) -> Option<&[u8]> {
    let rest = sample.strip_prefix(XML_DECLARATION)?;
    rest.first().filter(|byte| byte.is_ascii_whitespace())?;
    let declaration = &rest[..memchr::memchr(b'>', rest)?];
    let from_key = &declaration[memchr::memmem::find(declaration, b"encoding")?..];
    from_key.split(|byte| b"\"'".contains(byte)).nth(1)
}

fn unmarked_utf16(sample: &[u8]) -> Option<&'static Encoding> {
    memchr::memchr(0, sample)?;
    let units = sample.as_chunks::<2>().0;
    let mostly_zero =
        |byte: usize| 2 * units.iter().filter(|unit| unit[byte] == 0).count() > units.len();
    let candidates =
        [(1, UTF_16LE), (0, UTF_16BE)].into_iter().filter(|_| !units.contains(&[0, 0]));
    candidates.into_iter().find(|&(high, _)| mostly_zero(high)).map(|(_, encoding)| encoding)
}
