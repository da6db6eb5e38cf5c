//! JSON's strings, numbers and words. Each function gives the label and the index of the end.

use jiter::{Jiter, JiterError, JiterErrorType, JsonErrorType, Peek};

use crate::documents::tokens::Halt;
use crate::engines::tree::scan::{self, is_blank};
use crate::engines::tree::{Window, owned_text};

/// The last string that had an escape.
#[derive(Default)]
pub struct StringBuffers {
    /// `jiter` makes a `&str` of its input, so it gets this copy and never a mapped file.
    token: Vec<u8>,
    decoded: Vec<u8>,
}

/// The string whose opening quote is at `at`.
#[inline(always)]
pub fn string<'a>(
    window: &Window<'a>,
    at: usize,
    buffers: &'a mut StringBuffers,
) -> Result<(&'a [u8], usize), Halt> {
    let stop = scan::find_or_control(window.bytes, at + 1, [b'"', b'\\']);
    if window.bytes.get(stop) == Some(&b'"') {
        window.check_len(window.offset_of(at), stop + 1 - at)?;
        return Ok((&window.bytes[at + 1..stop], stop + 1));
    }
    let end = decode(window, at, stop, buffers)?;
    Ok((&buffers.decoded, end))
}

/// Decodes a string that has an escape or a fault at `stop`.
#[inline(never)]
fn decode(
    window: &Window,
    at: usize,
    mut stop: usize,
    buffers: &mut StringBuffers,
) -> Result<usize, Halt> {
    let bytes = window.bytes;
    while bytes.get(stop) == Some(&b'\\') && bytes.get(stop + 1) != Some(&b'\n') {
        stop = scan::find_or_control(bytes, bytes.len().min(stop + 2), [b'"', b'\\']);
    }
    if stop == bytes.len() && !window.is_last {
        return Err(window.more(at));
    }
    let end = bytes.len().min(stop + 1);
    window.check_len(window.offset_of(at), end - at)?;
    let StringBuffers { token, decoded } = buffers;
    bytes[at..end].clone_into(token);
    let mut try_decode = |token: &[u8]| {
        let mut jiter = Jiter::new(token);
        jiter.known_str().map(|text| text.as_bytes().clone_into(decoded))
    };
    match try_decode(token).or_else(|_| try_decode(&repaired(token))) {
        Ok(()) => Ok(end),
        Err(error) => {
            Err(Halt::fault(window.offset_of(at + error.index.min(stop - at)), cause(&error)))
        }
    }
}

/// Puts U+FFFD for each byte that is not UTF-8, and for each lone half of a surrogate pair.
fn repaired(token: &[u8]) -> Vec<u8> {
    let mut text = owned_text(token).into_bytes();
    let mut at = 0;
    while at < text.len() {
        at += match (escaped_unit(&text[at..]), text.get(at + 6..).and_then(escaped_unit)) {
            (Some(0xD800..0xDC00), Some(0xDC00..0xE000)) => 12,
            (Some(0xD800..0xE000), _) => {
                text[at + 2..at + 6].copy_from_slice(b"FFFD");
                6
            }
            _ => 1 + usize::from(text[at] == b'\\'),
        };
    }
    text
}

/// The UTF-16 code unit of the `\u` escape that `bytes` start with.
pub fn escaped_unit(bytes: &[u8]) -> Option<u32> {
    let digits = bytes.strip_prefix(b"\\u")?.get(..4)?;
    digits.iter().try_fold(0, |unit, &digit| Some(unit * 16 + char::from(digit).to_digit(16)?))
}

fn cause(error: &JiterError) -> &'static str {
    match error.error_type {
        JiterErrorType::JsonError(JsonErrorType::EofWhileParsingString) => "the string is cut off",
        JiterErrorType::JsonError(JsonErrorType::ControlCharacterWhileParsingString) => {
            "the string has a line end or a control character before its closing quote"
        }
        _ => "the string has a bad escape",
    }
}

/// The number or the word, such as `true`, at `at`. Anything else is a fault with this `cause`.
#[inline]
pub fn literal<'a>(
    window: &Window<'a>,
    at: usize,
    cause: &'static str,
) -> Result<(&'a [u8], usize), Halt> {
    let rest = &window.bytes[at..];
    let ends_word = |&byte: &u8| is_blank(byte) || b",]}\"[{:/".contains(&byte);
    let word = match rest.iter().position(ends_word) {
        Some(len) => &rest[..len],
        None if window.is_last => rest,
        None => return Err(window.more(at)),
    };
    window.check_len(window.offset_of(at), word.len())?;
    match is_literal(word) {
        true => Ok((word, at + word.len())),
        false => Err(Halt::fault(window.offset_of(at), cause)),
    }
}

/// Whether all of `word` is a number, or a word such as `true`.
#[inline]
pub fn is_literal(word: &[u8]) -> bool {
    let is_number = |&first| {
        Jiter::new(word).known_number_bytes(Peek::new(first)).is_ok_and(|it| it.len() == word.len())
    };
    matches!(word, b"true" | b"false" | b"null" | b"NaN" | b"Infinity" | b"-Infinity")
        || word.first().is_some_and(is_number)
}
