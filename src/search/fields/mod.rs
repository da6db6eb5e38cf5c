//! Units that are judged by their fields and times too.
//!
//! The candidates of a block are the units that the patterns select, or else those whose bytes hold what
//! a passing record must. Only those are parsed. Patterns for fields then search the values all at once.

mod census;
mod judge;
mod show;
mod sieve;
mod text_state;

use std::io;
use std::ops::Range;
use std::sync::Arc;

pub use census::Census;
use judge::Judge;
use show::RecordShower;
use sieve::Sieve;
pub use text_state::TextState;

use super::evaluator::{Evaluator, gather};
use super::presentation::Visit;
use super::text_search::Findings;
use super::units::{Records, Runs, Selected, SelectedUnit, Showing, UnitKind, Units};
use crate::engines::prefilter::{RequirementFilter, RequirementScanner};
use crate::index::{Shape, Shapes};
use crate::input::{Block, Blocks};
use crate::pattern::{LineEnd, Requirement};
use crate::records::csv::{self, Header, HeaderRules};
use crate::records::time::{TimeRules, Window};
use crate::records::{FieldForm, FieldId, FieldSet, FieldTest, RecordFormat};

/// What a query asks of the fields and times of its units.
pub struct RecordQuery {
    pub fields: FieldSet,
    /// The fields that the patterns match. With none, they match the lines.
    pub searched: Vec<FieldId>,
    pub tests: Vec<FieldTest>,
    /// The fields that the sink gets, and how.
    pub chosen: Vec<FieldId>,
    pub form: FieldForm,
    /// Present if the window or the sink needs the time of each unit.
    pub times: Option<Arc<TimeRules>>,
    pub window: Option<Window>,
    pub header: HeaderRules,
    /// Whether the name of a text may say that it is CSV.
    pub may_be_csv: bool,
    /// Whether each unit that is no CSV row is one line.
    pub has_single_lines: bool,
    /// If not, every unit matches.
    pub has_patterns: bool,
    /// What the bytes of a selected unit hold, in lines and in CSV.
    pub filters: [RequirementFilter; 2],
    /// The same, as far as the tests and the names tell.
    pub of_tests: [Requirement; 2],
    pub shows_header: bool,
    /// Whether each record is shown in one piece, and not line by line. It is if fields are searched or chosen.
    pub shows_whole: bool,
    /// Whether the sink asks where the matches are.
    pub finds_spans: bool,
}

impl RecordQuery {
    fn is_csv(&self, name: &[u8]) -> bool {
        match self.fields.format {
            None => {
                self.fields.parse.is_none() && self.may_be_csv && csv::kind_of_name(name).is_some()
            }
            format => format == Some(RecordFormat::Csv),
        }
    }

    /// As [`Header::find`], for the text of this `name`.
    fn find_header(
        &self,
        name: &[u8],
        lines: &[u8],
        is_whole: bool,
    ) -> Option<Result<Header, String>> {
        let needed: Vec<&str> = self.fields.names.iter().map(String::as_str).collect();
        Header::find(lines, is_whole, &needed, self.header, csv::kind_of_name(name) == Some(true))
    }
}

pub struct FieldUnits<'a> {
    query: &'a RecordQuery,
    line_end: LineEnd,
    records: Records<'a>,
    /// Present if they are the units of a text that is not CSV.
    runs: Option<Runs<'a>>,
    filters: [RequirementScanner<'a>; 2],
    sieve: Sieve<'a>,
    judge: Judge<'a>,
    shower: RecordShower<'a>,
    /// The header, if the last block has it.
    header: Range<usize>,
    gathered: Vec<u8>,
}

impl<'a> FieldUnits<'a> {
    pub fn new(
        query: &'a RecordQuery,
        kind: &'a UnitKind,
        line_end: LineEnd,
        max_len: usize,
    ) -> Self {
        let (rules, runs) = match kind {
            UnitKind::Record(rules) => (rules.clone(), None),
            UnitKind::Run(rules) => (rules.for_rows(), Some(Runs::new(rules, line_end, max_len))),
            _ => (Default::default(), None),
        };
        let mut records = Records::new(rules, kind.record_start(), line_end, max_len);
        records.shows_whole = query.shows_whole;
        Self {
            query,
            line_end,
            records,
            runs,
            filters: query.filters.each_ref().map(RequirementFilter::scanner),
            sieve: Sieve::new(query),
            judge: Judge::new(query, line_end),
            shower: RecordShower::new(query, line_end),
            header: 0..0,
            gathered: Vec::new(),
        }
    }

    fn inner(&mut self) -> &mut dyn Units {
        match &mut self.runs {
            Some(runs) if self.records.delimiter.is_none() => runs,
            _ => &mut self.records,
        }
    }

    /// Lists the units that may be selected, without searching them for the patterns.
    fn list_candidates(&mut self, block: &Block, found: &mut Selected) -> Findings {
        let findings = self.records.cut(block);
        let (bytes, bounds) = (self.records.whole_units(block), self.records.bounds());
        let is_csv = self.records.delimiter.is_some();
        let is_filtered = !self.records.rows.has_tails
            && !self.records.continues(block)
            && self.filters[usize::from(is_csv)].candidate_lines(bytes, !is_csv, &mut found.hits);
        let mut hits = found.hits.iter();
        let mut end = 0;
        found.units.clear();
        while let Some(at) = if is_filtered {
            hits.find(|&&hit| hit > end).map(|hit| hit - 1)
        } else {
            (end < bytes.len()).then_some(end)
        } {
            let unit =
                if at == end { bounds.starting_at(bytes, at) } else { bounds.around(bytes, at) };
            end = unit.end;
            found.units.push(SelectedUnit::of(unit));
        }
        findings
    }

    /// Keeps the `units` of `block` that are records, and that pass the window and the tests.
    fn judge(&mut self, block: &Block, units: &mut Vec<SelectedUnit>) -> Option<io::Error> {
        let bytes = block.bytes();
        if let Some(delimiter) = self.records.delimiter {
            units.retain(|it| {
                it.bytes.start >= self.header.end
                    && !csv::is_empty_row(&bytes[it.bytes.clone()], delimiter)
            });
        }
        self.judge.keep_passing(bytes, block.offset, self.records.timed_bounds(), units)
    }
}

impl Shapes for FieldUnits<'_> {
    fn shape(&self, name: &[u8]) -> Shape {
        match &self.runs {
            _ if self.query.is_csv(name) => Shape::Rows,
            Some(runs) => runs.shape(name),
            None => self.records.shape(name),
        }
    }

    fn record_starts(&mut self, lines: &[u8]) -> Vec<usize> {
        self.records.record_starts(lines)
    }

    fn delimiter(&self, name: &[u8], top: &[u8]) -> Option<u8> {
        Some(self.query.find_header(name, top, false)?.ok()?.delimiter)
    }
}

impl Units for FieldUnits<'_> {
    fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        evaluator: &mut Evaluator,
        text: &mut TextState,
    ) -> io::Result<bool> {
        let query = self.query;
        self.header = 0..0;
        if text.census.is_all_that_matters
            && (text.sampled >= text_state::SAMPLED_LINES || !text.census.is_open())
        {
            return Ok(false);
        }
        let has_block = if query.is_csv(text.name) {
            text.next_rows(query, blocks, block, &mut self.header)?
        } else if let Some(runs) = &mut self.runs {
            runs.next_block(blocks, block, evaluator, text)?
        } else {
            self.judge.start_block(text);
            let mut is_found = vec![false; evaluator.terms.len()];
            let mut has_passed = false;
            let is_selected = &mut |lines: &[u8], seen: usize| {
                if seen == 0 {
                    has_passed = self.judge.passes_alone(lines, evaluator);
                }
                let searches_lines = query.has_patterns && query.searched.is_empty();
                has_passed
                    && (!searches_lines
                        || evaluator.is_sure_to_select(&lines[seen..], &mut is_found))
            };
            self.records.next_records(blocks, block, is_selected)?
        };
        if has_block {
            self.records.delimiter = text.columns.as_ref().map(|it| it[0].delimiter);
            if blocks.are_excerpts() {
                text.note_excerpt(block);
            }
            self.judge.start_block(text);
            self.judge.look_ahead(block, self.header.end, text);
        }
        Ok(has_block)
    }

    fn take_in<'s>(&'s mut self, block: &'s Block) -> &'s [u8] {
        let mut found = Selected::default();
        self.records.cut(block);
        let (bytes, bounds) = (self.records.whole_units(block), self.records.bounds());
        let next = |unit: &Range<usize>| {
            (unit.end < bytes.len()).then(|| bounds.starting_at(bytes, unit.end))
        };
        found.units.extend(std::iter::successors(next(&(0..0)), next).map(SelectedUnit::of));
        self.judge(block, &mut found.units);
        self.gathered.clear();
        for unit in &found.units {
            match self.query.searched.is_empty() {
                true => {
                    _ = gather(
                        &block.bytes()[unit.bytes.clone()],
                        self.line_end,
                        &mut self.gathered,
                    )
                }
                false => {
                    self.gathered.extend_from_slice(&self.judge.values.bytes[unit.text.clone()])
                }
            }
        }
        &self.gathered
    }

    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings {
        let RecordQuery { has_patterns, searched, .. } = self.query;
        let mut findings = match *has_patterns && searched.is_empty() {
            true => self.inner().select(block, evaluator, found),
            false => self.list_candidates(block, found),
        };
        // A record that goes on from the block before was judged and counted there.
        let open = (self.records.continues(block) && !found.units.is_empty())
            .then(|| found.units.remove(0));
        if self.query.has_single_lines
            && self.records.delimiter.is_none()
            && self.query.window.is_none()
        {
            self.sieve.apply(
                block.bytes(),
                self.line_end,
                &mut self.judge.reader,
                evaluator,
                &mut found.units,
            );
        }
        let mut fault = self.judge(block, &mut found.units);
        if !searched.is_empty() {
            fault = fault.or(self.judge.keep_matching(evaluator, found));
        } else if !has_patterns && evaluator.invert {
            found.units.clear();
        }
        findings.totals.selected_units = found.units.iter().map(SelectedUnit::count).sum();
        if findings.totals.selected_lines > 0 {
            findings.totals.selected_lines = found
                .units
                .iter()
                .map(|it| self.line_end.count_lines(&block.bytes()[it.bytes.clone()]))
                .sum();
        }
        found.units.splice(..0, open);
        Findings { fault: fault.or(findings.fault), ..findings }
    }

    fn header(&self) -> Range<usize> {
        if self.query.shows_header { self.header.clone() } else { 0..0 }
    }

    fn show<'a>(&mut self, mut showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        showing.numbered.first_unit = self.header.end;
        let Self { records, runs, judge, shower, .. } = self;
        let found = showing.found;
        let mut selected = found.units.iter();
        let mut own = None;
        let is_csv = records.delimiter.is_some();
        let inner: &mut dyn Units = match runs {
            Some(runs) if !is_csv => runs,
            _ => records,
        };
        inner.show(showing, &mut |unit, matches| {
            if !unit.is_selected {
                own = None;
            } else if !unit.continues || unit.at == Some(0) {
                own = selected.next();
            }
            shower.show(unit, own, matches, judge, &found.hits, visit)
        })
    }

    fn offset_in_block(&mut self, block: &Block, at: usize) -> usize {
        self.inner().offset_in_block(block, at)
    }
}
