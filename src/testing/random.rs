//! Seeded random patterns and texts, over few characters so that they often match.

use std::ops::Range;

use fastrand::Rng;
use regex_syntax::hir::{Hir, Look};

use super::naive::{ACCENTS, Line, Rules};
use crate::pattern::{Bounds, Case, Options, Pattern};

const PLAIN: &[&str] = &["a", "b", "c", "a", "b", " ", "A", "k", "q", "1", "-"];
const WIDE: &[&str] = &["é", "e", "д", "Д", "ж", "中", "😀", "ſ", "s", "\u{212A}", "É"];
const CLASSES: &[&str] = &[
    ".",
    "[ab]",
    "[^a]",
    "[a-c]",
    r"\w",
    r"\s",
    r"\W",
    r"\d",
    "[bд中]",
    "(?i:k)",
    r"\x{FFFD}",
    r"\r",
];
const LOOKS: &[&str] = &["^", "$", r"\b", r"\B", r"\<", r"\>", r"(?-u:\b)", "(?m:^)", "(?m:$)"];
const ODD_BYTES: &[&[u8]] = &[
    b"\xFF",
    b"\xD0",
    b"\x80",
    b"\xE4\xB8",
    b"\xED\xA0\x80",
    b"\xC0\x80",
    b"\xF0\x9F",
    b"\r",
    b"e\xCC\x81",
    b"E\xCC\x81",
    b"\xCC\x81",
    b"\xEF\xBF\xBD",
    b"\n",
    b"\0",
];

/// Patterns, options and a text for them.
pub struct Scenario {
    pub patterns: Vec<String>,
    pub options: Options,
    pub text: Vec<u8>,
}

impl std::fmt::Debug for Scenario {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        let text = &self.text[..self.text.len().min(400)];
        write!(out, "{:?} with {:?} in \"{}\"", self.patterns, self.options, text.escape_ascii())
    }
}

pub struct Generator {
    pub random: Rng,
    /// Whether characters beyond ASCII appear.
    wide: bool,
}

impl Generator {
    pub fn new(seed: u64) -> Self {
        let mut random = Rng::with_seed(seed);
        Self { wide: random.bool(), random }
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.random.usize(..choices.len())]
    }

    fn letter(&mut self) -> &'static str {
        let letters = if self.wide && self.random.u8(..3) == 0 { WIDE } else { PLAIN };
        self.pick(letters)
    }

    pub fn string(&mut self, len: Range<usize>) -> String {
        (0..self.random.usize(len)).map(|_| self.letter()).collect()
    }

    /// A regex of about `size` leaves, with counts of up to `most_copies`.
    pub fn regex(&mut self, size: usize, most_copies: u32) -> String {
        if size <= 1 {
            return match self.random.u8(..20) {
                ..9 => self.letter().into(),
                9..12 => self.string(0..6),
                12..18 => self.pick(CLASSES).into(),
                _ => self.pick(LOOKS).into(),
            };
        }
        let left = self.random.usize(1..size);
        match self.random.u8(..10) {
            ..5 => self.regex(left, most_copies) + &self.regex(size - left, most_copies),
            5..7 => format!(
                "(?:{}|{})",
                self.regex(left, most_copies),
                self.regex(size - left, most_copies)
            ),
            _ => {
                let min = self.random.u32(..=most_copies);
                let more = self.random.u32(..=most_copies);
                let operators = [
                    "*",
                    "+",
                    "?",
                    &format!("{{{min}}}"),
                    &format!("{{{min},}}"),
                    &format!("{{{min},{}}}", min + more),
                ];
                let operator = self.pick(&operators);
                let lazy = self.pick(&["", "", "?"]);
                format!("(?:{}){operator}{lazy}", self.regex(size - 1, most_copies.min(2)))
            }
        }
    }

    /// A regex of about `size` positions with large groups under every operator, and a string of
    /// ASCII that it matches unless an assertion fails. Random text would never get far into it.
    pub fn large_regex(&mut self, size: usize) -> (String, String) {
        if size <= 3 {
            let letters: String = (0..size.max(1)).map(|_| self.pick(&['a', 'b', 'c'])).collect();
            let look = if self.random.u8(..12) == 0 { r"(?:\B|^|$)" } else { "" };
            return (format!("{letters}{look}"), letters);
        }
        let left = self.random.usize(1..size);
        match self.random.u8(..12) {
            ..6 => {
                let (first, first_sample) = self.large_regex(left);
                let (second, second_sample) = self.large_regex(size - left);
                (first + &second, first_sample + &second_sample)
            }
            6..8 => {
                let branches = [self.large_regex(left), self.large_regex(size - left)];
                let sample = branches[self.random.usize(..2)].1.clone();
                (format!("(?:{}|{})", branches[0].0, branches[1].0), sample)
            }
            8..10 => {
                let (body, sample) = self.large_regex(size - 1);
                let turns = if size < 300 { 2 } else { 1 };
                let (operator, turns) =
                    self.pick(&[("*", turns), ("+", turns), ("?", 1), ("*", 0)]);
                (format!("q(?:{body}){operator}"), format!("q{}", sample.repeat(turns)))
            }
            _ => {
                let max = self.random.usize(2..=size / 2);
                let min = self.random.usize(..=max);
                let (body, sample) = self.large_regex(size / max);
                let sample = sample.repeat(self.random.usize(min..=max));
                (format!("k(?:{body}){{{min},{max}}}"), format!("k{sample}"))
            }
        }
    }

    /// Lines of about `line_len` characters, with pieces of `hints` among them.
    pub fn text(
        &mut self,
        len: usize,
        line_len: usize,
        hints: &[String],
        terminator: u8,
    ) -> Vec<u8> {
        let crlf = self.random.u8(..4) == 0;
        let odd = self.wide && self.random.bool();
        // Odd bytes in a few places only, so that plain and rewritten segments alternate.
        let wide = self.wide;
        let patchy = self.random.bool();
        let mut text = Vec::new();
        while text.len() < len {
            self.wide = wide && !(patchy && text.len() / 5000 % 2 == 1);
            match self.random.u8(..40) {
                _ if self.random.usize(..line_len) == 0 => {
                    text.extend((crlf && self.random.bool()).then_some(b'\r'));
                    text.push(terminator);
                }
                0 | 1 if odd && self.wide => text.extend(self.pick(ODD_BYTES)),
                2 if !hints.is_empty() => {
                    text.extend(hints[self.random.usize(..hints.len())].bytes())
                }
                3 => text.extend(
                    self.string(1..3).repeat(self.random.usize(..=line_len.min(70))).bytes(),
                ),
                _ => text.extend(self.letter().bytes()),
            }
        }
        self.wide = wide;
        text
    }

    pub fn scenario(&mut self, patterns: Vec<String>, len: usize, line_len: usize) -> Scenario {
        let options = Options {
            case: self.pick(&[Case::Sensitive, Case::Sensitive, Case::Insensitive]),
            bounds: self.pick(&[
                Bounds::Anywhere,
                Bounds::Anywhere,
                Bounds::Anywhere,
                Bounds::Word,
                Bounds::Line,
            ]),
            null_data: self.random.u8(..12) == 0,
            verbatim: self.random.u8(..12) == 0,
            ..Options::default()
        };
        let hints: Vec<String> = patterns
            .iter()
            .map(|pattern| pattern.replace(|c| r"(?:)|*+{}[]\.".contains(c), ""))
            .collect();
        let text = self.text(len, line_len, &hints, if options.null_data { 0 } else { b'\n' });
        let scenario = Scenario { patterns, options, text };
        // A word boundary of ASCII tells é from e even where accents are ignored.
        let sees_ascii = scenario.patterns.iter().any(|pattern| pattern.contains("(?-u"));
        if self.random.u8(..6) == 0 && !sees_ascii { self.with_accents(scenario) } else { scenario }
    }

    /// Strews the text with accents, some in long runs, and has them ignored.
    fn with_accents(&mut self, Scenario { patterns, options, text: plain }: Scenario) -> Scenario {
        let spacing = self.pick(&[3, 20, 300]);
        let mut text = Vec::new();
        for byte in plain {
            if !(0x80..0xC0).contains(&byte) && self.random.u32(..spacing) == 0 {
                let count = if self.random.u8(..30) == 0 { 70 } else { self.random.u8(1..3) };
                (0..count).for_each(|_| text.extend(self.pick(&ACCENTS).bytes()));
            }
            text.push(byte);
        }
        let patterns = patterns.iter().map(|it| it.replace('é', "e").replace('É', "E")).collect();
        Scenario { patterns, options: Options { ignore_accents: true, ..options }, text }
    }
}

impl Scenario {
    pub fn pattern(&self) -> Pattern {
        Pattern::new(&self.patterns, self.options).unwrap()
    }

    /// A line of the text without its ending.
    pub fn content(&self, line: &Line) -> &[u8] {
        &self.text[line.range.start..][..*line.offsets.last().unwrap()]
    }

    pub fn rules(&self) -> Rules {
        let Options { null_data, verbatim, case, .. } = self.options;
        let holds = |text: &str| self.patterns.iter().any(|pattern| pattern.contains(text));
        let any_case = case == Case::Insensitive || holds("(?i");
        let composed = [('é', "é", "É"), ('É', "É", "é")].into_iter();
        Rules {
            terminator: if null_data { 0 } else { b'\n' },
            crlf: !(null_data || verbatim || holds(r"\r")),
            composed: composed
                .filter(|(_, own, other)| !verbatim && (holds(own) || any_case && holds(other)))
                .map(|it| it.0)
                .collect(),
            ignores_accents: self.options.ignore_accents,
        }
    }

    /// Each pattern as regex-syntax reads it, with the bounds around it.
    pub fn hirs(&self) -> Vec<Hir> {
        let mut parser = regex_syntax::ParserBuilder::new();
        parser
            .utf8(false)
            .dot_matches_new_line(true)
            .case_insensitive(self.options.case == Case::Insensitive);
        let [before, after] = match self.options.bounds {
            Bounds::Anywhere => [Hir::empty(), Hir::empty()],
            Bounds::Word => [Look::WordStartHalfUnicode, Look::WordEndHalfUnicode].map(Hir::look),
            Bounds::Line => [Look::Start, Look::End].map(Hir::look),
        };
        let parse = |pattern: &String| {
            Hir::concat(vec![before.clone(), parser.build().parse(pattern).unwrap(), after.clone()])
        };
        self.patterns.iter().map(parse).collect()
    }
}
