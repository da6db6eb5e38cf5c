//! The ways in which a label can be in a text without its bytes being there.

use memchr::memmem;

use super::format::Format;
use super::json::scalars::escaped_unit;
use super::xml::entities::{character, html_entity, reference_len};
use crate::engines::tree::scan::is_blank;
use crate::pattern::EscapedChars;
use crate::sys::simd::find_pair;

/// The characters that `text` may spell with escapes, apart from the common ones.
pub fn escaped_chars(text: &[u8], format: Format) -> EscapedChars {
    match format {
        Format::Bracket => EscapedChars::default(),
        Format::Json => std::iter::successors(find_pair(*b"\\u", text), |&at| {
            find_pair(*b"\\u", &text[at + 1..]).map(|next| at + 1 + next)
        })
        .filter_map(|at| escaped_unit(&text[at..]))
        .fold(EscapedChars::default(), EscapedChars::with),
        // A word may be folded over lines, or stand for another spelling, in too many ways.
        Format::Yaml | Format::Html => EscapedChars::ALL,
        Format::Xml if joins_pieces(text) => EscapedChars::ALL,
        Format::Xml => memchr::memchr_iter(b'&', text)
            .filter_map(|at| Some(&text[at..at + reference_len(&text[at..]).ok()?]))
            .fold(EscapedChars::default(), |set, reference| match character(reference) {
                Some(char) => set.with(char.into()),
                None if reference[1] == b'#' => EscapedChars::ALL,
                None => {
                    let text = html_entity(reference).unwrap_or_default();
                    text.chars().map(u32::from).fold(set, EscapedChars::with)
                }
            }),
    }
}

/// Whether a word may be made of pieces: by an entity, by CDATA, or around a comment.
fn joins_pieces(xml: &[u8]) -> bool {
    let mut starts = memmem::find_iter(xml, b"<!").chain(memmem::find_iter(xml, b"<?"));
    starts.any(|at| {
        matches!(xml[at..], [_, b'!', b'[', ..])
            || xml[at..].starts_with(b"<!ENTITY")
            || xml[..at].last().is_some_and(|&before| !is_blank(before) && before != b'>')
    })
}
