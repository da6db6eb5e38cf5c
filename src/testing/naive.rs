//! The text rules and regex matching, written to be plainly right. It shares no code with engines.

use std::collections::BTreeSet;
use std::ops::Range;

use regex_syntax::hir::{Class, Hir, HirKind, Look};

/// The decomposed letters that the random inputs use.
pub const DECOMPOSED: [(&str, char); 2] = [("e\u{301}", 'é'), ("E\u{301}", 'É')];

/// The accents that the random inputs use. Most have no composed form with any of their letters.
pub const ACCENTS: [&str; 5] = ["\u{301}", "\u{35C}", "\u{5B8}", "\u{64E}", "\u{1DC4}"];

/// A line as characters.
pub struct Line {
    /// With its ending.
    pub range: Range<usize>,
    pub chars: Vec<char>,
    /// Where each character starts in the line, and where the last one ends.
    pub offsets: Vec<usize>,
}

#[derive(Clone, Debug)]
pub struct Rules {
    pub terminator: u8,
    pub crlf: bool,
    /// The letters whose decomposed spelling reads as one character.
    pub composed: Vec<char>,
    pub ignores_accents: bool,
}

impl Rules {
    pub fn lines(&self, text: &[u8]) -> Vec<Line> {
        let mut start = 0;
        let read = |line: &[u8]| {
            start += line.len();
            let mut content = line.strip_suffix(&[self.terminator]).unwrap_or(line);
            if self.crlf {
                content = line.strip_suffix(b"\r\n").unwrap_or(content);
            }
            let mut chars = Vec::new();
            let mut offsets = vec![0];
            while let Some(&at) = offsets.last().filter(|&&at| at < content.len()) {
                let (c, len) = self.first_char(&content[at..]);
                chars.push(c);
                offsets.push(at + len);
            }
            Line { range: start - line.len()..start, chars, offsets }
        };
        text.split_inclusive(|&byte| byte == self.terminator).map(read).collect()
    }

    fn first_char(&self, bytes: &[u8]) -> (char, usize) {
        for (spelling, letter) in DECOMPOSED {
            if self.composed.contains(&letter) && bytes.starts_with(spelling.as_bytes()) {
                return (letter, spelling.len());
            }
        }
        let valid = bytes[..bytes.len().min(4)].utf8_chunks().next().unwrap().valid();
        let (c, mut len) = valid.chars().next().map_or(('\u{FFFD}', 1), |c| (c, c.len_utf8()));
        let accent_at =
            |at: usize| ACCENTS.into_iter().find(|it| bytes[at..].starts_with(it.as_bytes()));
        let is_letter = c.is_alphabetic() && !('一'..='鿿').contains(&c);
        if !self.ignores_accents || !(is_letter || accent_at(0).is_some()) {
            return (c, len);
        }
        while let Some(accent) = accent_at(len) {
            len += accent.len();
        }
        (DECOMPOSED.iter().find(|it| it.1 == c).map_or(c, |it| it.0.as_bytes()[0].into()), len)
    }
}

pub fn holds(look: Look, chars: &[char], at: usize) -> bool {
    let before = at.checked_sub(1).map(|at| chars[at]);
    let after = chars.get(at).copied();
    let unicode = |c: Option<char>| c.is_some_and(regex_syntax::is_word_character);
    let ascii = |c: Option<char>| unicode(c.filter(char::is_ascii));
    match look {
        Look::Start => before.is_none(),
        Look::End => after.is_none(),
        Look::StartLF => before.is_none_or(|c| c == '\n'),
        Look::EndLF => after.is_none_or(|c| c == '\n'),
        Look::WordAscii => ascii(before) != ascii(after),
        Look::WordUnicode => unicode(before) != unicode(after),
        Look::WordUnicodeNegate => unicode(before) == unicode(after),
        Look::WordStartUnicode => !unicode(before) && unicode(after),
        Look::WordEndUnicode => unicode(before) && !unicode(after),
        Look::WordStartHalfUnicode => !unicode(before),
        Look::WordEndHalfUnicode => !unicode(after),
        other => panic!("the tests do not use {other:?}"),
    }
}

pub fn contains(class: &Class, c: char) -> bool {
    match class {
        Class::Unicode(class) => {
            class.iter().any(|range| (range.start()..=range.end()).contains(&c))
        }
        Class::Bytes(class) => {
            class.iter().any(|range| (range.start().into()..=range.end().into()).contains(&c))
        }
    }
}

/// Where the matches of `hir` that start at one of `starts` end, in characters.
pub fn ends(hir: &Hir, chars: &[char], starts: BTreeSet<usize>) -> BTreeSet<usize> {
    match hir.kind() {
        HirKind::Empty => starts,
        HirKind::Look(look) => starts.into_iter().filter(|&at| holds(*look, chars, at)).collect(),
        HirKind::Literal(literal) => {
            let literal: Vec<char> = str::from_utf8(&literal.0).unwrap().chars().collect();
            starts
                .into_iter()
                .filter(|&at| chars[at..].starts_with(&literal))
                .map(|at| at + literal.len())
                .collect()
        }
        HirKind::Class(class) => {
            let fits = |&at: &usize| chars.get(at).is_some_and(|&c| contains(class, c));
            starts.into_iter().filter(fits).map(|at| at + 1).collect()
        }
        HirKind::Capture(capture) => ends(&capture.sub, chars, starts),
        HirKind::Concat(parts) => {
            parts.iter().fold(starts, |starts, part| ends(part, chars, starts))
        }
        HirKind::Alternation(branches) => {
            branches.iter().flat_map(|branch| ends(branch, chars, starts.clone())).collect()
        }
        HirKind::Repetition(repeat) => {
            let mut all =
                (0..repeat.min).fold(starts, |starts, _| ends(&repeat.sub, chars, starts));
            let mut newest = all.clone();
            let mut count = repeat.min;
            while !newest.is_empty() && repeat.max.is_none_or(|max| count < max) {
                newest = ends(&repeat.sub, chars, newest)
                    .into_iter()
                    .filter(|&at| all.insert(at))
                    .collect();
                count += 1;
            }
            all
        }
    }
}

/// The leftmost-longest matches, in characters, each with the first pattern that gives it.
pub fn longest_spans(patterns: &[Hir], chars: &[char]) -> Vec<(Range<usize>, usize)> {
    let mut spans: Vec<(Range<usize>, usize)> = Vec::new();
    let mut at = 0;
    while at <= chars.len() {
        let last_ends = patterns.iter().map(|hir| ends(hir, chars, [at].into()).pop_last());
        match last_ends.enumerate().rev().max_by_key(|&(_, end)| end) {
            Some((pattern, Some(end))) if spans.last().is_none_or(|(last, _)| last.end != end) => {
                spans.push((at..end, pattern));
                at = end.max(at + 1);
            }
            _ => at += 1,
        }
    }
    spans
}
