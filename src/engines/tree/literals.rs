//! Tells which of a query's plain labels a node has.

use rustc_hash::FxHashMap;

use super::owned_text;
use crate::pattern::{Case, Options, accents, sets};

/// Which spellings of a label count as the same.
#[derive(Clone, Copy, Debug, Default)]
pub struct Spelling {
    pub ignore_case: bool,
    /// A letter differs from its decomposed spelling.
    pub verbatim: bool,
}

impl Spelling {
    /// The options of a search within a label, where a line end is an ordinary character.
    pub(super) fn options(self) -> Options {
        let case = if self.ignore_case { Case::Insensitive } else { Case::Sensitive };
        Options { case, verbatim: self.verbatim, null_data: true, ..Options::default() }
    }

    pub(super) fn composed(self, text: &str) -> String {
        if self.verbatim { text.to_owned() } else { accents::composed(text).collect() }
    }

    /// The characters that `char` matches, ascending.
    pub(super) fn cases(self, char: char) -> Vec<char> {
        let class = sets::class_of(char, self.ignore_case);
        class.iter().flat_map(|range| range.start()..=range.end()).collect()
    }
}

pub struct Literals {
    spelling: Spelling,
    /// The key is a label's composed spelling, with each letter in the first of its cases.
    numbers: FxHashMap<Box<[u8]>, u32>,
    /// The first case of each letter that the labels have in any case.
    first_cases: FxHashMap<char, char>,
    /// A bit for the length of each label, at its [`slot`]. Most nodes are told apart by this.
    lengths: Box<[u64; 256]>,
    /// A label that is longer than this in bytes is in no spelling one of ours. 0 if there is
    /// only one spelling of each.
    longest_respelled: usize,
}

/// A hash of a label's first and last bytes, which is the same in any ASCII case.
#[inline(always)]
fn slot(label: &[u8]) -> usize {
    let (Some(first), Some(last)) = (label.first(), label.last()) else { return 0 };
    usize::from((first | 0x20).wrapping_mul(9) ^ (last | 0x20))
}

impl Literals {
    pub fn new(spelling: Spelling) -> Self {
        Self {
            spelling,
            numbers: FxHashMap::default(),
            first_cases: FxHashMap::default(),
            lengths: Box::new([0; 256]),
            longest_respelled: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.numbers.len()
    }

    /// Returns the label's number. Numbers count from 0, and spellings of one label share theirs.
    pub fn add(&mut self, label: &str) -> u32 {
        let Spelling { ignore_case, verbatim } = self.spelling;
        for char in self.spelling.composed(label).chars().filter(|_| ignore_case) {
            if !self.first_cases.contains_key(&char) {
                let cases = self.spelling.cases(char);
                self.first_cases.extend(cases.iter().map(|&case| (case, cases[0])));
            }
        }
        if ignore_case || !(verbatim || label.is_ascii()) {
            // A character takes up to four bytes, and a letter up to four characters.
            self.longest_respelled = self.longest_respelled.max(16 * label.len());
        }
        let mut key = Vec::new();
        self.respell(label, &mut key);
        self.lengths[slot(&key)] |= 1 << (key.len() % 64);
        let next = self.numbers.len() as u32;
        *self.numbers.entry(key.into()).or_insert(next)
    }

    fn respell(&self, label: &str, key: &mut Vec<u8>) {
        let push = |char| {
            let char = self.first_cases.get(&char).copied().unwrap_or(char);
            key.extend_from_slice(char.encode_utf8(&mut [0; 4]).as_bytes());
        };
        match self.spelling.verbatim {
            true => label.chars().for_each(push),
            false => accents::composed(label).for_each(push),
        }
    }

    /// The number of the plain label that `label` is a spelling of. `key` is scratch space.
    #[inline(always)]
    pub fn find(&self, label: &[u8], key: &mut Vec<u8>) -> Option<u32> {
        if label.len() < self.longest_respelled && !label.is_ascii() {
            return self.find_non_ascii(label, key);
        }
        let may_be_ours = self.lengths[slot(label)] >> (label.len() % 64) & 1 != 0;
        if may_be_ours { self.find_plain(label, key) } else { None }
    }

    #[inline(never)]
    fn find_plain(&self, label: &[u8], key: &mut Vec<u8>) -> Option<u32> {
        if !self.spelling.ignore_case {
            return self.numbers.get(label).copied();
        }
        key.clear();
        key.extend(label.iter().map(u8::to_ascii_uppercase));
        self.numbers.get(key.as_slice()).copied()
    }

    #[inline(never)]
    fn find_non_ascii(&self, label: &[u8], key: &mut Vec<u8>) -> Option<u32> {
        key.clear();
        self.respell(&owned_text(label), key);
        self.numbers.get(key.as_slice()).copied()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn matches(literal: &str, label: &str, ignore_case: bool, verbatim: bool) -> bool {
        let mut literals = Literals::new(Spelling { ignore_case, verbatim });
        literals.add(literal);
        literals.find(label.as_bytes(), &mut Vec::new()).is_some()
    }

    #[test]
    fn case_is_ignored_as_in_a_regex() {
        for (literal, label) in
            [("Key", "kEY"), ("k", "\u{212A}"), ("\u{17F}", "s"), ("ΟΔΟΣ", "οδος")]
        {
            assert!(matches(literal, label, true, false), "{literal}");
            assert!(!matches(literal, label, false, false), "{literal}");
        }
        assert!(!matches("i", "ı", true, false) && !matches("[", "{", true, false));
    }

    #[test]
    fn a_letter_is_its_decomposed_spelling_unless_verbatim() {
        for (literal, label) in [("café", "cafe\u{301}"), ("e\u{301}", "é")] {
            assert!(matches(literal, label, false, false) && !matches(literal, label, false, true));
        }
        assert!(matches("É", "e\u{301}", true, false) && !matches("e", "e\u{301}", true, false));
        assert!(matches("", "", false, false) && matches("", "", true, false));
    }
}
