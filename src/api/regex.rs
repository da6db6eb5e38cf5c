//! Exact search.

use std::ops::{ControlFlow, Range};

use crate::exact::{Engine, Exact};
use crate::line_end::LineEnd;
use crate::matcher::{Matcher, Scanner};
use crate::pattern::{Bounds, Case, Error, Options, Pattern, Syntax};
use crate::simd;

/// The options of a [`Regex`].
#[derive(Clone, Debug, Default)]
pub struct RegexBuilder {
    options: Options,
    engine: Engine,
}

impl RegexBuilder {
    /// The options that `pmgrep regex` has when it is given none.
    pub fn new() -> Self {
        Self::default()
    }

    /// Sets the language in which the patterns are written.
    pub fn syntax(mut self, syntax: Syntax) -> Self {
        self.options.syntax = syntax;
        self
    }

    /// Sets whether letters match in their other cases.
    pub fn case(mut self, case: Case) -> Self {
        self.options.case = case;
        self
    }

    /// Sets where a match may start and end.
    pub fn bounds(mut self, bounds: Bounds) -> Self {
        self.options.bounds = bounds;
        self
    }

    /// Sets the algorithm.
    pub fn engine(mut self, engine: Engine) -> Self {
        self.engine = engine;
        self
    }

    /// Compiles a search for any of `patterns`.
    pub fn build(&self, patterns: &[impl AsRef<str>]) -> Result<Regex, Error> {
        Exact::new(Pattern::new(patterns, self.options)?, self.engine, simd::level()).map(Regex)
    }
}

/// Compiled patterns, which threads may share. A match never crosses the end of a line.
pub struct Regex(Exact);

impl Regex {
    /// Compiles one pattern in the default syntax.
    pub fn new(pattern: &str) -> Result<Self, Error> {
        RegexBuilder::new().build(&[pattern])
    }

    /// The scratch state for one thread. Keep it between texts, since it learns as it goes.
    pub fn searcher(&self) -> Searcher<'_> {
        Searcher { scanner: self.0.scanner(), line_end: self.0.pattern().alphabet.line_end() }
    }
}

/// Runs a search over UTF-8 text. A byte that is not valid reads as U+FFFD.
pub struct Searcher<'a> {
    scanner: Box<dyn Scanner + 'a>,
    line_end: LineEnd,
}

impl Searcher<'_> {
    /// The lines that match, each with its ending.
    pub fn lines(&mut self, text: &[u8]) -> Vec<Range<usize>> {
        let mut ends = Vec::new();
        self.scanner.select(text, &mut ends);
        ends.into_iter().map(|end| self.line_end.line_before(text, end)).collect()
    }

    /// The matches, from left to right and without overlaps.
    pub fn matches(&mut self, text: &[u8]) -> Vec<Match> {
        let mut matches = Vec::new();
        let lines = self.lines(text);
        self.scanner.prepare_spans(text, &lines.iter().map(|line| line.end).collect::<Vec<_>>());
        for line in lines {
            self.scanner.spans(
                self.line_end.content(&text[line.clone()]),
                Some(line.start),
                &mut |span| {
                    let range = line.start + span.bytes.start..line.start + span.bytes.end;
                    matches.push(Match { range, pattern: span.pattern });
                    ControlFlow::Continue(())
                },
            );
        }
        matches
    }
}

/// One match.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Match {
    range: Range<usize>,
    pattern: usize,
}

impl Match {
    /// Its bytes in the text.
    pub fn range(&self) -> Range<usize> {
        self.range.clone()
    }

    /// The index of the pattern that matched.
    pub fn pattern(&self) -> usize {
        self.pattern
    }
}
