//! Applies a [`Condition`] to the units of a block, on one thread.

use std::ops::{ControlFlow, Range};
use std::time::Instant;

use super::condition::{Condition, Term};
use super::units::UnitBounds;
use crate::engines::matcher::{Extra, Picking, Scanner};
use crate::pattern::LineEnd;

/// What it costs to copy a byte for the next term to search, in nanoseconds.
const GATHER_COST: f64 = 0.3;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    Any,
    All,
    None,
}

pub struct TermScanner<'a> {
    pub scanner: Box<dyn Scanner + 'a>,
    pub role: Role,
    pub first_pattern: usize,
    pub picking: Picking,
    /// How many patterns it has on one strand.
    pub forward_patterns: usize,
    /// The ends of the lines that it last matched. Unused if the evaluator is simple.
    pub hits: Vec<usize>,
    /// Whether it searched all of the last text, so that its hits are offsets in that.
    pub saw_all: bool,
    /// Whether the scanner has been told that the spans of its hits are wanted.
    pub is_prepared: bool,
    pub may_give_up: bool,
    pub may_match_empty: bool,
    /// Present if a line of the matchers is a record with all its endings: what ends such a line.
    record_end: Option<LineEnd>,
    given_up: Vec<usize>,
    /// How it has fared: the bytes that it searched, those that it let pass, and the nanoseconds.
    bytes_seen: f64,
    bytes_passed: f64,
    time: f64,
}

impl<'a> TermScanner<'a> {
    fn new(term: &'a Term, role: Role) -> Self {
        let mut scanner = term.matcher.scanner();
        let allows_errors = matches!(scanner.extra(), Extra::Errors(_));
        Self {
            may_match_empty: allows_errors || term.matcher.pattern().may_be_empty(),
            record_end: None,
            may_give_up: matches!(scanner.extra(), Extra::Backtracking(_)),
            scanner,
            role,
            first_pattern: term.first_pattern,
            picking: term.picking,
            forward_patterns: term.matcher.forward_patterns().max(1),
            hits: Vec::new(),
            saw_all: false,
            is_prepared: false,
            given_up: Vec::new(),
            bytes_seen: 0.0,
            bytes_passed: 0.0,
            time: 0.0,
        }
    }

    /// The starts of the lines that it gave up on since it was last asked.
    pub fn take_given_up(&mut self) -> Vec<usize> {
        let mut all = std::mem::take(&mut self.given_up);
        all.extend(self.scanner.take_given_up());
        all
    }

    /// Sets its hits to the lines of `text` that it matches.
    pub fn search(&mut self, text: &[u8]) {
        let started = Instant::now();
        self.hits.clear();
        self.scanner.select(text, &mut self.hits);
        if let Some(record_end) = self.record_end.filter(|_| self.may_match_empty) {
            self.drop_hits_after_last_line(text, record_end);
        }
        self.time += started.elapsed().as_nanos() as f64;
        self.bytes_seen += text.len() as f64;
    }

    /// No line follows the last ending of a record, so an empty match there selects nothing.
    fn drop_hits_after_last_line(&mut self, text: &[u8], record_end: LineEnd) {
        let Self { scanner, hits, given_up: lines_given_up, .. } = self;
        lines_given_up.extend(scanner.take_given_up());
        let mut shortened = Vec::new();
        let mut own_hits = Vec::new();
        hits.retain(|&end| {
            let range = record_end.line_before(text, end);
            let record = record_end.content(&text[range.clone()]);
            let Some(without_ending) = record.strip_suffix(b"\n") else { return true };
            shortened.clear();
            own_hits.clear();
            gather(without_ending, record_end, &mut shortened);
            scanner.select(&shortened, &mut own_hits);
            let mut has_match = !own_hits.is_empty();
            if !has_match {
                scanner.spans(record, None, &mut |first| {
                    has_match = first.bytes.start < record.len();
                    ControlFlow::Break(())
                });
            }
            lines_given_up.extend(scanner.take_given_up().first().map(|_| range.start));
            has_match
        });
    }

    /// What it costs to rule out a byte. Terms are cheapest to apply in the order of this.
    fn rank(&self) -> f64 {
        let ruled_out = (self.bytes_seen - self.bytes_passed).max(1.0);
        (self.time + GATHER_COST * self.bytes_passed) / ruled_out
    }
}

/// One thread's handle on a [`Condition`].
///
/// One term searches the whole text. Each of the others searches a copy of only the units that are
/// still in the running. The order follows what each has cost and ruled out, and changes no answer.
pub struct Evaluator<'a> {
    /// In the order of their roles.
    pub terms: Vec<TermScanner<'a>>,
    /// How many of the terms have the role `Any`.
    pub alternatives: usize,
    pub invert: bool,
    /// Whether the last hits are just those of the only term.
    pub is_simple: bool,
    /// The offsets in the last text of the lines that a matcher gave up on.
    pub given_up: Vec<usize>,
    /// What ends a line as the matchers see it.
    pub line_end: LineEnd,
    /// The indices of the terms that each decide for themselves.
    order: Vec<usize>,
    gathered: Vec<u8>,
}

impl<'a> Evaluator<'a> {
    pub fn new(condition: &'a Condition) -> Self {
        let Condition { any_of, all_of, none_of, invert } = condition;
        let roles = [(any_of, Role::Any), (all_of, Role::All), (none_of, Role::None)];
        let scanners = |(terms, role): (&'a Vec<Term>, _)| {
            terms.iter().map(move |term| TermScanner::new(term, role))
        };
        let terms: Vec<_> = roles.into_iter().flat_map(scanners).collect();
        // Alternatives are searched together and first, so only a lone one takes part in the order.
        let alternatives = any_of.len();
        Self {
            order: (if alternatives == 1 { 0 } else { alternatives }..terms.len()).collect(),
            terms,
            alternatives,
            invert: *invert,
            line_end: any_of[0].matcher.pattern().alphabet.line_end(),
            is_simple: false,
            gathered: Vec::new(),
            given_up: Vec::new(),
        }
    }

    /// Sets `hits` to the ends of the units of `text` that meet the condition, before it is inverted.
    /// The units are its lines, or else runs of lines that end at `unit_ends`.
    pub fn select(&mut self, text: &[u8], unit_ends: Option<&[usize]>, hits: &mut Vec<usize>) {
        hits.clear();
        self.start_text();
        if let ([only], None) = (self.terms.as_mut_slice(), unit_ends) {
            self.is_simple = true;
            only.saw_all = true;
            only.scanner.select(text, hits);
            return self.given_up.extend(only.take_given_up());
        }
        let terms = &self.terms;
        self.order.sort_by(|&a, &b| terms[a].rank().total_cmp(&terms[b].rank()));
        let first = self.order.iter().copied().find(|&index| terms[index].role != Role::None);
        let first = first.filter(|_| self.alternatives == 1);
        self.select_by(first.map_or(0..self.alternatives, |index| index..index + 1), text, hits);

        let bounds = unit_ends.map_or(UnitBounds::Lines(self.line_end), UnitBounds::Ends);
        let mut units: Vec<Range<usize>> =
            hits.drain(..).map(|end| bounds.around(text, end - 1)).collect();
        units.dedup();
        if let Some(first) = first {
            self.terms[first].bytes_passed += total_len(&units);
        }
        for index in self.order.clone().into_iter().filter(|&index| Some(index) != first) {
            self.keep_by(index, text, &mut units);
        }
        hits.extend(units.iter().map(|unit| unit.end));
    }

    /// Sets `hits` to the ends of the lines of `text` that match one of the alternatives. The other
    /// terms are left to [`Evaluator::keep_by_others`].
    pub fn select_alternatives(&mut self, text: &[u8], hits: &mut Vec<usize>) {
        hits.clear();
        self.start_text();
        self.select_by(0..self.alternatives, text, hits);
    }

    /// Keeps those ranges of `text` that the terms after the alternatives let pass.
    pub fn keep_by_others(&mut self, text: &[u8], units: &mut Vec<Range<usize>>) {
        for index in self.alternatives..self.terms.len() {
            self.keep_by(index, text, units);
        }
    }

    /// Says that each line of the matchers is from now on a record with all its endings.
    pub fn expect_whole_records(&mut self) {
        self.terms.iter_mut().for_each(|term| term.record_end = Some(self.line_end));
    }

    /// Notes the terms that match in some more `lines` of a unit. Returns false if one gave up.
    pub fn note_matches(&mut self, lines: &[u8], is_found: &mut [bool]) -> bool {
        let unfound = self.terms.iter_mut().zip(is_found).filter(|(_, is_found)| !**is_found);
        unfound.fold(true, |is_sure, (term, is_found)| {
            term.search(lines);
            *is_found = !term.hits.is_empty();
            (term.take_given_up().is_empty() || *is_found) && is_sure
        })
    }

    /// Whether a unit that has these `lines` too is selected, however it goes on.
    pub fn is_sure_to_select(&mut self, lines: &[u8], is_found: &mut [bool]) -> bool {
        self.note_matches(lines, is_found) && self.final_verdict(is_found) == Some(!self.invert)
    }

    /// Whether a unit in which just these terms match meets the condition, before it is inverted.
    pub fn verdict(&self, is_found: &[bool]) -> bool {
        self.found_as(Role::Any, is_found).any(|it| it)
            && self.found_as(Role::All, is_found).all(|it| it)
            && !self.found_as(Role::None, is_found).any(|it| it)
    }

    /// The [verdict](Evaluator::verdict), if no further lines of the unit could change it.
    pub fn final_verdict(&self, is_found: &[bool]) -> Option<bool> {
        let mut forbidden = self.found_as(Role::None, is_found).peekable();
        match forbidden.peek() {
            Some(_) => forbidden.any(|it| it).then_some(false),
            None => self.verdict(is_found).then_some(true),
        }
    }

    fn found_as(&self, role: Role, is_found: &[bool]) -> impl Iterator<Item = bool> {
        let terms = self.terms.iter().zip(is_found);
        terms.filter(move |(term, _)| term.role == role).map(|(_, &is_found)| is_found)
    }

    /// Forgets what was found in the last text.
    pub fn start_text(&mut self) {
        self.is_simple = false;
        self.given_up.clear();
        for term in &mut self.terms {
            term.saw_all = false;
            term.is_prepared = false;
        }
    }

    fn select_by(&mut self, terms: Range<usize>, text: &[u8], hits: &mut Vec<usize>) {
        for term in &mut self.terms[terms] {
            term.saw_all = true;
            term.search(text);
            hits.extend_from_slice(&term.hits);
            self.given_up.extend(term.take_given_up());
        }
        hits.sort();
        hits.dedup();
    }

    /// Keeps the `units` of `text` that one term lets pass.
    fn keep_by(&mut self, index: usize, text: &[u8], units: &mut Vec<Range<usize>>) {
        if units.is_empty() {
            return;
        }
        let Self { terms, gathered, line_end, given_up, .. } = self;
        let term = &mut terms[index];
        gathered.clear();
        let ends: Vec<usize> =
            units.iter().map(|unit| gather(&text[unit.clone()], *line_end, gathered)).collect();
        term.search(gathered);
        given_up.extend(term.take_given_up().into_iter().map(|at| {
            let unit = ends.partition_point(|&end| end <= at);
            units[unit].start + at - unit.checked_sub(1).map_or(0, |before| ends[before])
        }));
        let mut hits = term.hits.iter().peekable();
        let mut ends = ends.iter();
        units.retain(|_| {
            let end = ends.next();
            let hit_count = std::iter::from_fn(|| hits.next_if(|&hit| Some(hit) <= end)).count();
            (hit_count > 0) != (term.role == Role::None)
        });
        term.bytes_passed += total_len(units);
    }
}

/// Appends a unit to `lines` with an ending, and gives their new length.
pub fn gather(unit: &[u8], line_end: LineEnd, lines: &mut Vec<u8>) -> usize {
    lines.extend_from_slice(unit);
    match unit.last() {
        Some(&last) if last == line_end.byte => {}
        // A last line may end in a CR, which must not become part of its ending.
        Some(b'\r') if line_end.crlf => lines.extend_from_slice(b"\r\n"),
        _ => lines.push(line_end.byte),
    }
    lines.len()
}

fn total_len(units: &[Range<usize>]) -> f64 {
    units.iter().map(Range::len).sum::<usize>() as f64
}
