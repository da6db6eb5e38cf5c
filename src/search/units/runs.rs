//! Runs of lines as units, for patterns that may cross the ends of lines.
//!
//! A whole block is searched as one line. Blocks are cut only where that changes no match.

use std::io;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;

use super::{Cuts, JoinedLines, Selected, SelectedUnit, Showing, Units};
use crate::engines::matcher::Span;
use crate::index::{Shape, Shapes};
use crate::input::{Block, Blocks, Boundaries};
use crate::pattern::LineEnd;
use crate::search::evaluator::Evaluator;
use crate::search::fields::TextState;
use crate::search::matches::{Matches, Projection, Searched};
use crate::search::presentation::Visit;
use crate::search::text_search::Findings;

/// What a message calls one.
const NAME: &str = "run of lines that a match may cover";

/// Up to this length, lines that could not be cut are tried again as soon as they grow.
const ALWAYS_TRIED: usize = 16 << 10;

/// How much of the end of the lines is looked at for a cut. Reading it is slow, and with a pattern such
/// as `"[^"]*"` no length shows a safe ending, so all ways are tried on a short tail first.
const TAILS: [usize; 2] = [4 << 10, 64 << 10];

/// How many places are tried when the matches themselves must show where to cut.
const MOST_TRIES: usize = 3;

/// When a match is in one unit with a match in the next line.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Joining {
    #[default]
    Never,
    /// If it holds the end of its line, so that replacing it may join the lines.
    AfterEnding,
    /// A text cannot then be cut.
    Always,
}

#[derive(Clone)]
pub struct RunRules {
    /// Without it, a text is one block.
    pub cuts: Option<Arc<Cuts>>,
    pub joining: Joining,
    /// Whether a match that crosses CR LF sees both characters.
    pub keeps_crs: bool,
    /// Whether the matchers can find matches that cross NULs, if they are shown a whole block.
    pub crosses_nuls: bool,
}

impl RunRules {
    /// In CSV a match may cross the lines of a row.
    pub fn for_rows(&self) -> super::RecordRules {
        super::RecordRules { joins_lines: true, keeps_crs: self.keeps_crs, ..Default::default() }
    }
}

pub struct Runs<'a> {
    rules: &'a RunRules,
    line_end: LineEnd,
    max_len: usize,
    /// How long the lines must be before another cut is looked for.
    next_try: usize,
    joined: JoinedLines,
    /// The matches of the alternatives, in offsets of the searched text.
    spans: Vec<Span>,
}

impl Shapes for Runs<'_> {
    fn shape(&self, _: &[u8]) -> Shape {
        Shape::Whole
    }
}

impl Units for Runs<'_> {
    fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        evaluator: &mut Evaluator,
        _: &mut TextState,
    ) -> io::Result<bool> {
        let last_in = &mut |lines: &[u8], seen| self.last_cut(lines, seen, evaluator);
        blocks.next_units(block, Some(Boundaries { name: NAME, last_in, is_selected: None }))
    }

    fn take_in<'s>(&'s mut self, block: &'s Block) -> &'s [u8] {
        self.joined.take_in(block.bytes(), None);
        self.joined.text(block.bytes())
    }

    /// It counts matches, or if the condition is inverted, lines.
    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings {
        let bytes = block.bytes();
        self.find_runs(bytes, evaluator, found);
        let runs = &mut found.units;
        let too_long =
            runs.iter().find(|run| run.bytes.len() > self.max_len).map(|it| it.bytes.start);
        if evaluator.terms.len() > evaluator.alternatives {
            let text = self.joined.text(bytes);
            let without_ending = |run: &SelectedUnit| {
                run.text.start
                    ..run.text.end - usize::from(text[run.text.end - 1] == self.line_end.byte)
            };
            let mut kept: Vec<Range<usize>> = runs.iter().map(without_ending).collect();
            evaluator.keep_by_others(text, &mut kept);
            let mut kept = kept.iter().peekable();
            runs.retain(|run| kept.next_if(|it| it.start == run.text.start).is_some());
        }
        if evaluator.invert {
            let mut matched = std::mem::take(runs).into_iter().peekable();
            for bytes in self.line_end.lines(bytes) {
                matched.next_if(|run| run.bytes.end <= bytes.start);
                if matched.peek().is_none_or(|run| run.bytes.start > bytes.start) {
                    runs.push(SelectedUnit::of(bytes));
                }
            }
        }
        runs.retain(|run| too_long.is_none_or(|at| run.bytes.start < at));
        let mut findings = Findings::of_count(runs.iter().map(SelectedUnit::count).sum());
        findings.totals.selected_lines =
            runs.iter().map(|run| self.line_end.count_lines(&bytes[run.bytes.clone()])).sum();
        findings.fault =
            too_long.map(|at| Blocks::too_long(NAME, block.offset + at as u64, self.max_len));
        findings
    }

    fn show<'a>(&mut self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        let Showing { numbered, found, cursor, evaluator, .. } = showing;
        let searched = Searched { lines: self.joined.text(numbered.bytes), hits: &found.hits };
        let mut runs = found.units.iter();
        let selected = runs.clone().map(|run| (run.bytes.clone(), run.count()));
        cursor.show::<false>(numbered, selected, |unit| {
            let run = if unit.is_selected && !evaluator.invert { runs.next() } else { None };
            let matches = run.map(|run| {
                let known = run.spans.clone().map(|own| &self.spans[own]);
                let projection =
                    Projection::Lines { map: &self.joined, start: run.text.start, known };
                let text = &searched.lines[run.text.clone()];
                Matches { evaluator, searched, text, place: None, projection }
            });
            visit(unit, matches)
        })
    }

    fn offset_in_block(&mut self, _: &Block, at: usize) -> usize {
        self.joined.original(at)
    }
}

impl<'a> Runs<'a> {
    pub fn new(rules: &'a RunRules, line_end: LineEnd, max_len: usize) -> Self {
        let line_end = LineEnd { crlf: line_end.crlf && !rules.keeps_crs, ..line_end };
        let joined = JoinedLines::new(line_end.crlf);
        Self { rules, line_end, max_len, next_try: 0, joined, spans: Vec::new() }
    }

    /// The last offset in `lines` at which a block may end. There was none in the first `seen` bytes.
    fn last_cut(&mut self, lines: &[u8], seen: usize, evaluator: &mut Evaluator) -> Option<usize> {
        let len = lines.len();
        let cuts = self.rules.cuts.as_ref().filter(|_| seen == 0 || len >= self.next_try)?;
        // The lines must grow by a share between tries, or a text with no cut would take quadratic time.
        self.next_try =
            if len < ALWAYS_TRIED { 0 } else { (len + len / 2).min(len.midpoint(self.max_len)) };
        if cuts.is_end_clear(lines) {
            return Some(len);
        }
        // The automaton is so slow that it may read only a small share of lines that are long.
        let is_worth = |&tail: &usize| {
            tail == TAILS[0] || len < ALWAYS_TRIED || len >= (64 * tail).min(self.max_len / 2)
        };
        let tails: Vec<usize> = TAILS.into_iter().filter(is_worth).collect();
        tails.into_iter().find_map(|tail| {
            let outlook = cuts.outlook(lines, tail);
            outlook.cut.or_else(|| {
                (!cuts.hides_matches).then_some(())?;
                // An occurrence may give way to a cheaper one that overlaps it, once for each cost.
                let settled = (0..cuts.max_edits)
                    .fold(outlook.settled, |at, _| cuts.outlook(&lines[..at], tail).settled);
                self.cut_between_matches(
                    lines,
                    self.line_end.start_of_line(lines, settled),
                    evaluator,
                )
            })
        })
    }

    /// Where every ending could lie in a match, a block may still end between the matches that are
    /// chosen. Those in the lines before `settled` are final.
    fn cut_between_matches(
        &mut self,
        lines: &[u8],
        settled: usize,
        evaluator: &mut Evaluator,
    ) -> Option<usize> {
        if settled == 0 {
            return None;
        }
        let mut found = Selected::default();
        self.find_runs(lines, evaluator, &mut found);
        let spans = std::mem::take(&mut self.spans);
        let runs = std::mem::take(&mut found.units);
        let mut cut = settled;
        for _ in 0..MOST_TRIES {
            cut = self.line_end.start_of_line(lines, cut.checked_sub(1)?);
            let before = &runs[..runs.partition_point(|run| run.bytes.start < cut)];
            let before = match before.split_last() {
                Some((last, earlier)) if last.bytes.end > cut => {
                    cut = last.bytes.start;
                    earlier
                }
                _ => before,
            };
            // An assertion at the end of a block does not see the next line, so the cut is tried out.
            self.find_runs(&lines[..cut], evaluator, &mut found);
            let count = before.last().and_then(|run| run.spans.as_ref()).map_or(0, |own| own.end);
            // At the start of a block, an empty match would not be seen to touch the one before.
            let touches = spans[..count].last().is_some_and(|last| last.bytes.end == cut);
            let may_split = touches && evaluator.terms.iter().any(|term| term.may_match_empty);
            if cut > 0 && self.spans == spans[..count] && !may_split {
                return Some(cut);
            }
        }
        None
    }

    /// Takes in a block, and finds the matches of the alternatives in it and the runs that they make.
    fn find_runs(&mut self, block: &[u8], evaluator: &mut Evaluator, found: &mut Selected) {
        let Self { joined, spans, rules, .. } = self;
        let Selected { hits, units: runs } = found;
        joined.take_in(block, None);
        let text = joined.text(block);
        let lines = LineEnd { crlf: false, ..self.line_end };
        spans.clear();
        match rules.crosses_nuls && memchr::memchr(0, text).is_some() {
            true => find_spans_across_nuls(text, evaluator, spans),
            false => find_spans(text, evaluator, hits, spans),
        }
        spans.sort_by_key(|span| span.bytes.start);
        // What follows the last ending is the next block's, or no line at all.
        spans.retain(|span| span.bytes.start < text.len() || text.last() != Some(&lines.byte));
        runs.clear();
        for (index, span) in spans.iter().enumerate() {
            let is_followed =
                spans.get(index + 1).is_some_and(|it| it.bytes.start == span.bytes.end);
            let touches_next_line = span.bytes.is_empty()
                || (!is_followed && hides_empty_match(text, span.bytes.end, evaluator));
            let last_byte = span.bytes.end - usize::from(!touches_next_line);
            // A long line may have many matches, so only bytes that no run has are looked through.
            let covered = runs.last().map_or(0, |run| run.text.end);
            let end =
                if last_byte < covered { covered } else { lines.end_of_line(text, last_byte) };
            let start = span.bytes.start.min(text.len() - 1).checked_sub(covered);
            let start = start.map(|at| covered + lines.start_of_line(&text[covered..], at));
            let is_joined = start == Some(covered)
                && index > 0
                && match rules.joining {
                    Joining::Never => false,
                    Joining::AfterEnding => spans[index - 1].bytes.end == covered,
                    Joining::Always => true,
                };
            let extended = runs.pop_if(|_| start.is_none() || is_joined);
            let first =
                extended.as_ref().and_then(|run| run.spans.as_ref()).map_or(index, |own| own.start);
            let start = extended.map_or(start.unwrap_or(0), |run| run.text.start);
            let bytes = joined.original(start)..joined.original(end);
            runs.push(SelectedUnit {
                time: None,
                bytes,
                text: start..end,
                spans: Some(first..index + 1),
            });
        }
    }
}

/// Whether a line starts at `end`, where a match ends, and has an empty match there. No engine
/// reports one that touches the match before it, and yet it selects its line.
fn hides_empty_match(text: &[u8], end: usize, evaluator: &mut Evaluator) -> bool {
    if end == text.len() || text[end - 1] != b'\n' {
        return false;
    }
    let alternatives = evaluator.terms[..evaluator.alternatives].iter_mut();
    alternatives.filter(|term| term.may_match_empty).any(|term| {
        let line_len = memchr::memchr2(b'\n', 0, &text[end..]).unwrap_or(text.len() - end);
        let mut first_span = |start: usize| {
            let mut first = None;
            term.scanner.spans(&text[start..end + line_len], None, &mut |span| {
                let bytes = start + span.bytes.start..start + span.bytes.end;
                first = Some(bytes).filter(|bytes| bytes.end >= end);
                if first.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
            });
            term.take_given_up();
            first
        };
        // Assertions should see the LF before the line, unless a match of that hides the empty one again.
        match first_span(end - 1) {
            Some(span) if span.start < end => first_span(end) == Some(end..end),
            span => span == Some(end..end),
        }
    })
}

fn find_spans_across_nuls(text: &[u8], evaluator: &mut Evaluator, spans: &mut Vec<Span>) {
    evaluator.start_text();
    for term in &mut evaluator.terms[..evaluator.alternatives] {
        let first_pattern = term.first_pattern;
        term.scanner.spans(text, None, &mut |span| {
            spans.push(Span { pattern: first_pattern + span.pattern, ..span });
            ControlFlow::Continue(())
        });
        evaluator.given_up.extend(term.take_given_up());
    }
}

/// Adds the matches of the alternatives in `text`.
fn find_spans(
    text: &[u8],
    evaluator: &mut Evaluator,
    hits: &mut Vec<usize>,
    spans: &mut Vec<Span>,
) {
    evaluator.select_alternatives(text, hits);
    let line_end = evaluator.line_end;
    for term in
        evaluator.terms[..evaluator.alternatives].iter_mut().filter(|term| !term.hits.is_empty())
    {
        term.scanner.prepare_spans(text, &term.hits);
        for line in term.hits.clone().into_iter().map(|end| line_end.line_before(text, end)) {
            let first_pattern = term.first_pattern;
            term.scanner.spans(
                line_end.content(&text[line.clone()]),
                Some(line.start),
                &mut |span| {
                    let bytes = line.start + span.bytes.start..line.start + span.bytes.end;
                    spans.push(Span {
                        bytes,
                        pattern: first_pattern + span.pattern,
                        cost: span.cost,
                    });
                    ControlFlow::Continue(())
                },
            );
            evaluator.given_up.extend(term.take_given_up().first().map(|_| line.start));
        }
    }
}
