//! The ways in which a label can be in a text without its bytes being there.

use memchr::memmem;

use super::format::Format;
use super::json::scalars::escaped_unit;
use super::tokens::is_blank;
use super::xml::entities::{character, html_entity, reference_len};

/// A set of characters that a text may spell in some other way than as themselves.
#[derive(Clone, Copy, Default)]
pub struct EscapedChars {
    ascii: u128,
    /// Whether the set holds the characters beyond ASCII, which count as one.
    pub non_ascii: bool,
}

impl EscapedChars {
    const ALL: Self = Self { ascii: u128::MAX, non_ascii: true };

    /// Whether a character may be spelled otherwise in any text, or be in a label and not in the
    /// text. [`EscapedChars::in_text`] speaks only of the others.
    pub fn is_common(char: char) -> bool {
        char <= ' ' || "\"'&<>/\\{}[]@".contains(char)
    }

    pub fn in_text(text: &[u8], format: Format) -> Self {
        match format {
            Format::Bracket => Self::default(),
            Format::Json => memmem::find_iter(text, b"\\u")
                .filter_map(|at| escaped_unit(&text[at..]))
                .fold(Self::default(), Self::with),
            // A word may be folded over lines, or stand for another spelling, in too many ways.
            Format::Yaml | Format::Html => Self::ALL,
            Format::Xml if joins_pieces(text) => Self::ALL,
            Format::Xml => memchr::memchr_iter(b'&', text)
                .filter_map(|at| Some(&text[at..at + reference_len(&text[at..]).ok()?]))
                .fold(Self::default(), |set, reference| match character(reference) {
                    Some(char) => set.with(char.into()),
                    None if reference[1] == b'#' => Self::ALL,
                    None => {
                        let text = html_entity(reference).unwrap_or_default();
                        text.chars().map(u32::from).fold(set, Self::with)
                    }
                }),
        }
    }

    pub fn with(self, char: u32) -> Self {
        match char {
            ..128 => Self { ascii: self.ascii | 1 << char, ..self },
            _ => Self { non_ascii: true, ..self },
        }
    }

    pub fn meets(self, other: Self) -> bool {
        self.ascii & other.ascii != 0 || (self.non_ascii && other.non_ascii)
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
