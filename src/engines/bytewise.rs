//! Search by ripgrep's rules, in which a text is bytes and not characters.
//!
//! There a dot does not match a byte that is not valid UTF-8, and a pattern may name such a byte or
//! half a character. Our engines read characters, which gives the same matches in nearly every line.
//! The lines where it may not are judged by the regex-automata crate, also in linear time.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::nfa::thompson::WhichCaptures;
use regex_automata::{Input, meta};
use regex_syntax::hir::Hir;

use super::matcher::{
    Automaton, Extra, Locate, Matcher, PatternHit, Picking, PrepareSpans, Scanner, Select, Span,
    SpanSink, pick_by_finds, push_to,
};
use super::{Determinised, Plan};
use crate::pattern::{Node, Options, Pattern, Syntax, syntax_tree};

/// With a hit in every so many bytes, it is quicker to validate a whole block than each hit's line.
const DENSE_HITS: usize = 512;

/// The lines in which the matches of bytes may differ from those of characters.
#[derive(Clone, Copy)]
pub struct Doubts {
    /// Those that are not UTF-8. They can only lose matches.
    invalid: bool,
    non_ascii: bool,
    with_cr: bool,
    with_nul: bool,
    /// Whether an empty match may lie inside a character. That selects no other lines.
    splits_characters: bool,
}

impl Doubts {
    /// `None` if there are no such lines.
    pub fn about(pattern: &Pattern, options: Options) -> Option<Self> {
        if !options.is_bytewise() {
            return None;
        }
        let doubts = Self {
            invalid: options.syntax == Syntax::Rust
                && pattern.may_hold(char::REPLACEMENT_CHARACTER),
            non_ascii: pattern.has_bytes,
            with_cr: pattern.has_cr_anchors || options.sees_crs_of_endings(),
            with_nul: options.crosses_nuls(),
            splits_characters: pattern.may_be_empty(),
        };
        (doubts.invalid || doubts.splits_characters || doubts.may_add_matches()).then_some(doubts)
    }

    /// Whether a line may match that the pattern, read as characters, does not.
    pub fn may_add_matches(self) -> bool {
        self.non_ascii || self.with_cr || self.with_nul
    }

    fn apply_to(self, text: &[u8]) -> bool {
        let by_encoding = match self.non_ascii {
            true => !text.is_ascii(),
            false => self.invalid && simdutf8::basic::from_utf8(text).is_err(),
        };
        let has = |byte| memchr::memchr(byte, text).is_some();
        by_encoding || (self.with_cr && has(b'\r')) || (self.with_nul && has(0))
    }
}

pub struct Bytewise<M> {
    of_characters: M,
    doubts: Doubts,
    patterns: Vec<String>,
    options: Options,
    /// It is compiled for the first doubtful line, which most searches never meet.
    of_bytes: OnceLock<Option<meta::Regex>>,
    /// The same for each pattern by itself.
    each_of_bytes: OnceLock<Vec<OnceLock<Option<meta::Regex>>>>,
}

impl<M: Matcher> Bytewise<M> {
    pub fn new(of_characters: M, doubts: Doubts, patterns: &[&str], options: Options) -> Self {
        let as_regex = |&pattern: &&str| match options.syntax {
            Syntax::Fixed => regex_syntax::escape(pattern),
            _ => pattern.to_owned(),
        };
        Self {
            of_characters,
            doubts,
            patterns: patterns.iter().map(as_regex).collect(),
            options: Options { syntax: Syntax::Rust, ..options },
            of_bytes: OnceLock::new(),
            each_of_bytes: OnceLock::new(),
        }
    }

    fn compile(&self, patterns: &[String]) -> Option<meta::Regex> {
        let ignores_case = self.pattern().ignores_case;
        let tree = |it: &String| Some(syntax_tree(it, self.options, ignores_case).ok()?.0);
        let trees: Vec<Hir> = patterns.iter().map(tree).collect::<Option<_>>()?;
        let config = meta::Config::new().nfa_size_limit(None).utf8_empty(false);
        let config = config.which_captures(WhichCaptures::Implicit);
        meta::Builder::new().configure(config).build_many_from_hir(&trees).ok()
    }

    fn of_bytes(&self) -> Option<&meta::Regex> {
        self.of_bytes.get_or_init(|| self.compile(&self.patterns)).as_ref()
    }

    /// The first match of one pattern from offset `from` on.
    fn find(&self, pattern: usize, line: &[u8], from: usize) -> Option<Range<usize>> {
        let each = self.each_of_bytes.get_or_init(|| vec![OnceLock::new(); self.patterns.len()]);
        let regex = each[pattern].get_or_init(|| self.compile(&self.patterns[pattern..=pattern]));
        Some(regex.as_ref()?.find(Input::new(line).range(from..))?.range())
    }
}

impl<M: Matcher> Matcher for Bytewise<M> {
    fn pattern(&self) -> &Pattern {
        self.of_characters.pattern()
    }

    fn required_tree(&self) -> Node {
        if self.doubts.may_add_matches() { Node::Empty } else { self.of_characters.required_tree() }
    }

    fn plan(&self) -> Plan {
        self.of_characters.plan()
    }

    fn bytes_by_engine(&self) -> Vec<(&'static str, u64)> {
        self.of_characters.bytes_by_engine()
    }

    fn determinised(&self) -> Option<Box<dyn Determinised + '_>> {
        None
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        None
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(BytewiseScanner {
            matcher: self,
            of_characters: self.of_characters.scanner(),
            own_hits: Vec::new(),
            has_doubts: false,
        })
    }
}

struct BytewiseScanner<'a, M> {
    matcher: &'a Bytewise<M>,
    of_characters: Box<dyn Scanner + 'a>,
    own_hits: Vec<usize>,
    /// Whether a doubtful line may have been selected in the last block.
    has_doubts: bool,
}

impl<M: Matcher> Select for BytewiseScanner<'_, M> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>) {
        let Self { matcher, of_characters, own_hits, has_doubts } = self;
        let doubts = matcher.doubts;
        if !(doubts.invalid || doubts.may_add_matches()) {
            return of_characters.select(block, hits);
        }
        let line_end = matcher.pattern().alphabet.line_end();
        own_hits.clear();
        of_characters.select(block, own_hits);
        let hit_lines = || own_hits.iter().map(|&end| line_end.line_before(block, end));
        *has_doubts = match doubts.may_add_matches() || own_hits.len() > block.len() / DENSE_HITS {
            true => doubts.apply_to(block),
            false => hit_lines().any(|line| doubts.apply_to(&block[line])),
        };
        let Some(regex) = has_doubts.then(|| matcher.of_bytes()).flatten() else {
            return hits.extend_from_slice(own_hits);
        };
        let mut later_hits = own_hits.iter().peekable();
        let judge = |line: Range<usize>| {
            let is_hit = later_hits.next_if_eq(&&line.end).is_some();
            let text = line_end.content(&block[line.clone()]);
            if doubts.apply_to(text) { regex.is_match(text) } else { is_hit }.then_some(line.end)
        };
        match doubts.may_add_matches() {
            true => hits.extend(line_end.lines(block).filter_map(judge)),
            false => hits.extend(hit_lines().filter_map(judge)),
        }
    }
}

impl<M: Matcher> BytewiseScanner<'_, M> {
    /// The patterns that may match in `line`, if it is doubtful.
    fn doubted_patterns(&mut self, line: &[u8]) -> Option<Vec<usize>> {
        let doubts = self.matcher.doubts;
        if !(doubts.apply_to(line) || (doubts.splits_characters && !line.is_ascii())) {
            return None;
        }
        if doubts.may_add_matches() {
            return Some((0..self.matcher.patterns.len()).collect());
        }
        let mut hits = Vec::new();
        self.of_characters.patterns(line, None, &mut hits);
        Some(hits.iter().map(|hit| hit.pattern).collect())
    }
}

impl<M: Matcher> Locate for BytewiseScanner<'_, M> {
    fn spans(&mut self, line: &[u8], offset: Option<usize>, sink: SpanSink) {
        let doubts = self.matcher.doubts;
        let offset = offset.filter(|_| !self.has_doubts);
        let is_doubtful = (offset.is_none() && doubts.apply_to(line))
            || (doubts.splits_characters && !line.is_ascii());
        let Some(regex) = is_doubtful.then(|| self.matcher.of_bytes()).flatten() else {
            return self.of_characters.spans(line, offset, sink);
        };
        let _ = regex.find_iter(line).try_for_each(|found| {
            sink(Span { bytes: found.range(), pattern: found.pattern().as_usize(), cost: None })
        });
    }

    fn pick(
        &mut self,
        line: &[u8],
        offset: Option<usize>,
        picking: Picking,
        spans: &mut Vec<Span>,
    ) {
        if picking == Picking::default() {
            return self.spans(line, offset, &mut push_to(spans));
        }
        let Some(patterns) = self.doubted_patterns(line) else {
            return self.of_characters.pick(
                line,
                offset.filter(|_| !self.has_doubts),
                picking,
                spans,
            );
        };
        let mut find = |pattern, from| self.matcher.find(pattern, line, from);
        pick_by_finds(line, patterns.into_iter(), picking, &mut find, spans);
    }

    fn patterns(&mut self, line: &[u8], _: Option<usize>, hits: &mut Vec<PatternHit>) {
        let Some(mut patterns) = self.doubted_patterns(line) else {
            return self.of_characters.patterns(line, None, hits);
        };
        patterns.retain(|&pattern| self.matcher.find(pattern, line, 0).is_some());
        hits.extend(patterns.into_iter().map(|pattern| PatternHit { pattern, cost: None }));
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize, u32)) {
        self.of_characters.ends(line, sink);
    }
}

impl<M: Matcher> PrepareSpans for BytewiseScanner<'_, M> {
    fn prepare_spans(&mut self, block: &[u8], hits: &[usize]) {
        if !self.has_doubts {
            self.of_characters.prepare_spans(block, hits);
        }
    }
}

impl<M: Matcher> Scanner for BytewiseScanner<'_, M> {
    fn extra(&mut self) -> Extra<'_> {
        Extra::Preparation(self)
    }
}
