//! Runs of lines as units, for patterns that may cross the ends of lines.
//!
//! To such a pattern a NUL ends a line and an LF is a character, so a whole block is searched as one
//! line. Blocks are cut only where that changes no match.

use std::ops::{ControlFlow, Range};

use super::cuts::Cuts;
use super::records::{self, Records};
use super::{Joining, UnitRules};
use crate::engines::matcher::Span;
use crate::pattern::LineEnd;
use crate::search::condition::Evaluator;
use crate::search::offset_map::OffsetMap;

/// Up to this length, lines that could not be cut are tried again as soon as they grow.
const ALWAYS_TRIED: usize = 16 << 10;

/// How much of the end of the lines is looked at for a cut. Reading it is slow, and with a pattern such
/// as `"[^"]*"` no length shows a safe ending, so all ways are tried on a short tail first.
const TAILS: [usize; 2] = [4 << 10, 64 << 10];

/// How many places are tried when the matches themselves must show where to cut.
const MOST_TRIES: usize = 3;

/// One selected unit.
pub struct Run {
    /// Its lines in the block.
    pub bytes: Range<usize>,
    /// The same in the searched text.
    pub text: Range<usize>,
    /// The indices of its matches in [`Multiline::spans`], unless it is a record.
    pub spans: Option<Range<usize>>,
}

impl Run {
    /// It counts once for each match, unless it is a record or has none.
    pub fn count(&self) -> u64 {
        self.spans.as_ref().map_or(1, Range::len) as u64
    }
}

pub struct Multiline<'a> {
    pub records: Option<Records<'a>>,
    cuts: Option<&'a Cuts<'a>>,
    joining: Joining,
    crosses_nuls: bool,
    line_end: LineEnd,
    /// How long the lines must be before another cut is looked for.
    next_try: usize,
    /// The last block with LF for CR LF, and NUL after each record. Empty if that is the block.
    copy: Vec<u8>,
    pub map: OffsetMap,
    /// The matches of the alternatives, in offsets of the searched text.
    pub spans: Vec<Span>,
    pub selected: Vec<Run>,
}

impl<'a> Multiline<'a> {
    pub fn new(records: Option<Records<'a>>, rules: UnitRules<'a>, line_end: LineEnd) -> Self {
        Self {
            records,
            cuts: rules.cuts,
            joining: rules.joining,
            crosses_nuls: rules.crosses_nuls,
            line_end: LineEnd { crlf: line_end.crlf && !rules.keeps_crs, ..line_end },
            next_try: 0,
            copy: Vec::new(),
            map: OffsetMap::default(),
            spans: Vec::new(),
            selected: Vec::new(),
        }
    }

    /// What a message calls the lines that must be searched together.
    pub fn name(&self) -> &'static str {
        if self.records.is_some() { records::NAME } else { "run of lines that a match may cover" }
    }

    /// The last offset in `lines` at which a block may end. There was none in the first `seen` bytes.
    pub fn last_cut(
        &mut self,
        lines: &[u8],
        seen: usize,
        max_len: usize,
        evaluator: Option<&mut Evaluator>,
    ) -> Option<usize> {
        if let Some(records) = &mut self.records {
            return records.last_start(lines, seen);
        }
        let len = lines.len();
        let cuts = self.cuts.filter(|_| seen == 0 || len >= self.next_try)?;
        // The lines must grow by a share between tries, or a text with no cut would take quadratic time.
        self.next_try =
            if len < ALWAYS_TRIED { 0 } else { (len + len / 2).min(len.midpoint(max_len)) };
        let mut evaluator = evaluator.filter(|_| !cuts.hides_matches);
        TAILS.into_iter().find_map(|tail| {
            let outlook = cuts.outlook(lines, tail);
            outlook.cut.or_else(|| {
                let evaluator = evaluator.as_deref_mut()?;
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
        let mut hits = Vec::new();
        self.take_in(lines);
        self.find_runs(lines, evaluator, &mut hits);
        let spans = std::mem::take(&mut self.spans);
        let runs = std::mem::take(&mut self.selected);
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
            self.take_in(&lines[..cut]);
            self.find_runs(&lines[..cut], evaluator, &mut hits);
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

    /// Takes in a block, and gives the [text](Multiline::text) to search.
    pub fn take_in<'s>(&'s mut self, block: &'s [u8]) -> &'s [u8] {
        let Self { copy, map, records, .. } = self;
        copy.clear();
        map.dropped_crs.clear();
        map.added_nuls.clear();
        let drops_crs = self.line_end.crlf && memchr::memchr(b'\r', block).is_some();
        let mut append = |lines: &[u8], copy: &mut Vec<u8>| {
            let mut copied = 0;
            for at in
                drops_crs.then(|| memchr::memmem::find_iter(lines, b"\r\n")).into_iter().flatten()
            {
                copy.extend_from_slice(&lines[copied..at]);
                map.dropped_crs.push(copy.len());
                copied = at + 1;
            }
            copy.extend_from_slice(&lines[copied..]);
        };
        if let Some(records) = records {
            records.cut(block);
            for record in records.ranges() {
                append(&block[record], copy);
                copy.push(0);
                map.added_nuls.push(copy.len());
            }
        } else if drops_crs {
            append(block, copy);
        }
        self.text(block)
    }

    pub fn text<'s>(&'s self, block: &'s [u8]) -> &'s [u8] {
        if self.copy.is_empty() { block } else { &self.copy }
    }

    /// Gives the number of selected records or matches, or with `invert` lines, and the start of the
    /// first unit that has more than `max_len` bytes.
    pub fn select(
        &mut self,
        block: &[u8],
        evaluator: &mut Evaluator,
        invert: bool,
        max_len: usize,
        hits: &mut Vec<usize>,
    ) -> (u64, Option<usize>) {
        self.take_in(block);
        let too_long = match self.records {
            Some(_) => self.select_records(evaluator, invert, max_len, hits),
            None => self.select_runs(block, evaluator, invert, max_len, hits),
        };
        self.selected.retain(|run| too_long.is_none_or(|at| run.bytes.start < at));
        (self.selected.iter().map(Run::count).sum(), too_long)
    }

    /// The number of lines in the selected units.
    pub fn count_lines(&self, block: &[u8]) -> u64 {
        self.selected.iter().map(|run| self.line_end.count_lines(&block[run.bytes.clone()])).sum()
    }

    fn run(&self, text: Range<usize>, spans: Option<Range<usize>>) -> Run {
        Run { bytes: self.map.original(text.start)..self.map.original(text.end), text, spans }
    }

    fn select_records(
        &mut self,
        evaluator: &mut Evaluator,
        invert: bool,
        max_len: usize,
        hits: &mut Vec<usize>,
    ) -> Option<usize> {
        let records = self.records.as_mut()?;
        let ends = &self.map.added_nuls;
        evaluator.select(&self.copy, Some(ends), hits);
        for line in records.take_given_up() {
            let record = records.ends.partition_point(|&end| end <= line);
            evaluator.given_up.push(record.checked_sub(1).map_or(0, |before| ends[before]));
        }
        let mut hits = hits.iter().peekable();
        let texts = std::iter::once(&0).chain(ends).zip(ends).map(|(&start, &end)| start..end);
        let all = records.ranges().zip(texts).map(|(bytes, text)| Run { bytes, text, spans: None });
        self.selected =
            all.filter(|run| hits.next_if_eq(&&run.text.end).is_some() != invert).collect();
        records.ranges().find(|record| record.len() > max_len).map(|record| record.start)
    }

    fn select_runs(
        &mut self,
        block: &[u8],
        evaluator: &mut Evaluator,
        invert: bool,
        max_len: usize,
        hits: &mut Vec<usize>,
    ) -> Option<usize> {
        self.find_runs(block, evaluator, hits);
        let too_long =
            self.selected.iter().find(|run| run.bytes.len() > max_len).map(|run| run.bytes.start);
        if evaluator.terms.len() > evaluator.alternatives {
            let text = self.text(block);
            let without_ending = |run: &Run| {
                run.text.start
                    ..run.text.end - usize::from(text[run.text.end - 1] == self.line_end.byte)
            };
            let mut kept: Vec<Range<usize>> = self.selected.iter().map(without_ending).collect();
            evaluator.keep_by_others(text, &mut kept);
            let mut kept = kept.iter().peekable();
            self.selected.retain(|run| kept.next_if(|it| it.start == run.text.start).is_some());
        }
        if invert {
            let mut runs = std::mem::take(&mut self.selected).into_iter().peekable();
            for bytes in self.line_end.lines(block) {
                runs.next_if(|run| run.bytes.end <= bytes.start);
                if runs.peek().is_none_or(|run| run.bytes.start > bytes.start) {
                    self.selected.push(Run { bytes, text: 0..0, spans: None });
                }
            }
        }
        too_long
    }

    /// Finds the matches of the alternatives in the block that was taken in, and the runs they make.
    fn find_runs(&mut self, block: &[u8], evaluator: &mut Evaluator, hits: &mut Vec<usize>) {
        let mut spans = std::mem::take(&mut self.spans);
        let mut runs = std::mem::take(&mut self.selected);
        let text = self.text(block);
        let lines = LineEnd { crlf: false, ..self.line_end };
        spans.clear();
        match self.crosses_nuls && memchr::memchr(0, text).is_some() {
            true => find_spans_across_nuls(text, evaluator, &mut spans),
            false => find_spans(text, evaluator, hits, &mut spans),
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
                && match self.joining {
                    Joining::Never => false,
                    Joining::AfterEnding => spans[index - 1].bytes.end == covered,
                    Joining::Always => true,
                };
            let extended = runs.pop_if(|_| start.is_none() || is_joined);
            let first =
                extended.as_ref().and_then(|run| run.spans.as_ref()).map_or(index, |own| own.start);
            let start = extended.map_or(start.unwrap_or(0), |run| run.text.start);
            runs.push(self.run(start..end, Some(first..index + 1)));
        }
        self.spans = spans;
        self.selected = runs;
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
