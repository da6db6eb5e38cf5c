//! Tells, without parsing it, that a text lacks a word that every hit needs.

use super::Spelling;
use crate::engines::exact::{Engine, Exact};
use crate::engines::matcher::{Matcher, Scanner};
use crate::pattern::{Options, Pattern, Syntax};
use crate::sys::simd;

/// Each word costs a pass over the files that lack it, and the longest are the likeliest to be missing.
const MAX_WORDS: usize = 4;
const MAX_CHARS: usize = 32;

/// Pieces of a text must overlap by this much, which holds a word in its longest spelling.
const OVERLAP: usize = 16 * MAX_CHARS;

/// A set of characters that a text may spell in some other way than as themselves.
#[derive(Clone, Copy, Default)]
pub struct EscapedChars {
    ascii: u128,
    /// Whether the set holds the characters beyond ASCII, which count as one.
    non_ascii: bool,
}

impl EscapedChars {
    pub const ALL: Self = Self { ascii: u128::MAX, non_ascii: true };

    /// Whether a character may be spelled otherwise in any text, or be in a label and not in the
    /// text. Sets need not list such a character.
    pub fn is_common(char: char) -> bool {
        char <= ' ' || "\"'&<>/\\{}[]@".contains(char)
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

pub struct RequiredWords {
    /// Each word comes with the characters whose escapes might hide it.
    words: Vec<(Exact, EscapedChars)>,
    /// A text is searched in pieces of this size, which stay in the cache. The search for a word
    /// ends with the first piece that has it.
    pub piece_len: usize,
}

impl RequiredWords {
    /// Every hit has each of `parts` in some label.
    pub fn new(parts: impl IntoIterator<Item = String>, spelling: Spelling) -> Self {
        let longest_word = |part: String| {
            let part = spelling.composed(&part);
            let word = part.split(EscapedChars::is_common).max_by_key(|word| word.len())?;
            (!word.is_empty()).then(|| word.chars().take(MAX_CHARS).collect::<String>())
        };
        let mut words: Vec<String> = parts.into_iter().filter_map(longest_word).collect();
        words.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
        words.dedup();
        let compile = |word: &String| {
            let options = Options { syntax: Syntax::Fixed, ..spelling.options() };
            let pattern = Pattern::new(&[word], options).ok()?;
            let cases = word.chars().flat_map(|char| spelling.cases(char));
            let chars = cases.map(u32::from).fold(EscapedChars::default(), EscapedChars::with);
            Some((Exact::new(pattern, Engine::Auto, simd::level()).ok()?, chars))
        };
        Self {
            words: words.iter().take(MAX_WORDS).filter_map(compile).collect(),
            piece_len: 32 << 10,
        }
    }

    pub fn checker(&self) -> WordChecker<'_> {
        let words = self.words.iter().map(|(word, chars)| (word.scanner(), *chars)).collect();
        WordChecker { words, piece_len: self.piece_len, lines: Vec::new() }
    }
}

/// One thread's handle on a [`RequiredWords`].
pub struct WordChecker<'a> {
    words: Vec<(Box<dyn Scanner + 'a>, EscapedChars)>,
    piece_len: usize,
    lines: Vec<usize>,
}

impl WordChecker<'_> {
    pub fn is_useful(&self) -> bool {
        !self.words.is_empty()
    }

    /// False if `text` has no hit. `escaped_in` gives the escaped characters of a piece of it, and
    /// `passed` is told now and then how far the search has come.
    pub fn may_hit(
        &mut self,
        text: &[u8],
        escaped_in: impl Fn(&[u8]) -> EscapedChars,
        mut passed: impl FnMut(usize),
    ) -> bool {
        let mut missing = (1u32 << self.words.len()) - 1;
        for start in (0..text.len()).step_by(self.piece_len - OVERLAP) {
            let piece = &text[start..text.len().min(start + self.piece_len)];
            let escapes = std::cell::LazyCell::new(|| escaped_in(piece));
            for index in simd::set_bits(missing.into()) {
                let (scanner, chars) = &mut self.words[index];
                self.lines.clear();
                scanner.select(piece, &mut self.lines);
                if !self.lines.is_empty() || escapes.meets(*chars) {
                    missing ^= 1 << index;
                }
            }
            if missing == 0 {
                return true;
            }
            passed(start);
        }
        missing == 0
    }
}
