//! Offers subsequence search to the driver.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::plan::Subseq;
use super::queries::Queries;
use super::score::Scorer;
use super::windows::Windows;
use crate::engines::exact::Exact;
use crate::engines::matcher::{
    Automaton, Extra, Locate, Matcher, PatternHit, Picking, Scanner, Score, Select, Span, SpanSink,
};
use crate::engines::{Determinised, Plan};
use crate::pattern::{Node, Pattern};

impl Matcher for Subseq {
    fn pattern(&self) -> &Pattern {
        &self.queries.pattern
    }

    fn required_tree(&self) -> Node {
        // No two letters need stand side by side.
        Node::Empty
    }

    fn plan(&self) -> Plan {
        let greedy = || Plan::new("greedy", "it was asked for, or a query is long");
        let plan = self.exact.as_ref().map_or_else(greedy, Exact::plan);
        match self.queries.window {
            Some(_) => plan.with("window", "measured in each line that passes"),
            None => plan,
        }
    }

    fn bytes_by_engine(&self) -> Vec<(&'static str, u64)> {
        let greedy = || vec![("greedy", self.greedy_bytes.load(Relaxed))];
        self.exact.as_ref().map_or_else(greedy, Exact::bytes_by_engine)
    }

    fn determinised(&self) -> Option<Box<dyn Determinised + '_>> {
        self.exact.as_ref().filter(|_| self.queries.window.is_none())?.determinised()
    }

    fn automaton(&self) -> Option<Automaton<'_>> {
        self.exact.as_ref().filter(|_| self.queries.window.is_none())?.automaton()
    }

    fn scanner(&self) -> Box<dyn Scanner + '_> {
        Box::new(SubseqScanner {
            queries: &self.queries,
            exact: self.exact.as_ref().map(Exact::scanner),
            windows: Windows::new(&self.queries),
            scorer: Scorer::new(&self.queries),
            candidates: Vec::new(),
            greedy_bytes: &self.greedy_bytes,
        })
    }
}

struct SubseqScanner<'a> {
    queries: &'a Queries,
    exact: Option<Box<dyn Scanner + 'a>>,
    windows: Windows<'a>,
    scorer: Scorer<'a>,
    candidates: Vec<usize>,
    greedy_bytes: &'a AtomicU64,
}

impl Scanner for SubseqScanner<'_> {
    fn extra(&mut self) -> Extra<'_> {
        Extra::Scores(self)
    }
}

impl Select for SubseqScanner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>) {
        let Self { queries, exact, windows, candidates, greedy_bytes, .. } = self;
        let line_end = queries.pattern.alphabet.line_end();
        let found = if queries.window.is_some() { &mut *candidates } else { &mut *hits };
        match exact {
            Some(exact) => exact.select(block, found),
            None => {
                greedy_bytes.fetch_add(block.len() as u64, Relaxed);
                let lines = line_end.lines(block);
                let held =
                    lines.filter(|line| queries.are_in(line_end.content(&block[line.clone()])));
                found.extend(held.map(|line| line.end));
            }
        }
        hits.extend(candidates.drain(..).filter(|&end| {
            let line = line_end.content(&block[line_end.line_before(block, end)]);
            windows.in_line(line, |_| ControlFlow::Break(())).is_break()
        }));
    }
}

impl Locate for SubseqScanner<'_> {
    fn spans(&mut self, line: &[u8], _: Option<usize>, sink: SpanSink) {
        let _ = self.windows.shortest(line).map(sink);
    }

    /// A query has one occurrence in a line, so none overlaps another of its own.
    fn pick(&mut self, line: &[u8], _: Option<usize>, picking: Picking, spans: &mut Vec<Span>) {
        match picking.each_pattern {
            true => spans.extend(self.windows.shortest_of_each(line)),
            false => spans.extend(self.windows.shortest(line)),
        }
    }

    fn patterns(&mut self, line: &[u8], _: Option<usize>, hits: &mut Vec<PatternHit>) {
        let spans = self.windows.shortest_of_each(line);
        hits.extend(spans.map(|span| PatternHit { pattern: span.pattern, cost: None }));
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(usize, u32)) {
        self.windows.ends(line).into_iter().for_each(|end| sink(end, 0));
    }
}

impl Score for SubseqScanner<'_> {
    fn score(&mut self, line: &[u8]) -> i32 {
        self.scorer.score(line)
    }
}
