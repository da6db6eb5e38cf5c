//! Reads the patterns that need no parser, which is what most long lists are made of.

use super::accents;

/// Whether a character can be an operator in some syntax.
#[inline]
fn is_operator(byte: u8) -> bool {
    matches!(byte, b'$' | b'('..=b'+' | b'.' | b'?' | b'['..=b'^' | b'{'..=b'}')
}

/// A pattern of letters, escaped operators and dots.
#[derive(Clone, Copy)]
pub struct Plain<'a> {
    text: &'a str,
    /// Whether a backslash and a dot mean what they do in a regex.
    has_operators: bool,
}

impl<'a> Plain<'a> {
    /// Takes every character of `text` as itself.
    pub fn verbatim(text: &'a str) -> Self {
        Self { text, has_operators: false }
    }

    /// Takes a regex that has no operator.
    pub fn without_operators(regex: &'a str) -> Option<Self> {
        (!regex.bytes().fold(false, |any, byte| any | is_operator(byte)))
            .then(|| Self::verbatim(regex))
    }

    /// Takes a regex whose only operators are dots, and backslashes before one of `escapable`.
    pub fn with_dots(regex: &'a str, escapable: &[u8]) -> Option<Self> {
        let mut bytes = regex.bytes();
        while let Some(byte) = bytes.next() {
            let is_taken = match byte {
                b'\\' => bytes.next().is_some_and(|next| escapable.contains(&next)),
                b'.' => true,
                _ => !is_operator(byte),
            };
            if !is_taken {
                return None;
            }
        }
        Some(Self { text: regex, has_operators: true })
    }

    /// Visits each letter, and `None` for each dot. With `join`, marks become part of their letters.
    #[inline]
    pub fn for_each_letter(self, join: Option<accents::Join>, mut visit: impl FnMut(Option<char>)) {
        let mut is_escaped = false;
        let read = |c: char| match c {
            _ if !self.has_operators || std::mem::take(&mut is_escaped) => visit(Some(c)),
            '\\' => is_escaped = true,
            '.' => visit(None),
            _ => visit(Some(c)),
        };
        if let Some(join) = join.filter(|_| !self.text.is_ascii()) {
            accents::joined(self.text, join).for_each(read);
        } else {
            self.text.chars().for_each(read);
        }
    }
}
