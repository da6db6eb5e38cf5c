//! Records as units: those of a log, which begin at the top and at each line that starts one; the rows
//! of CSV; or else single lines.

use std::io;
use std::ops::Range;
use std::sync::Arc;

use super::{
    JoinedLines, Selected, SelectedUnit, Showing, UnitBounds, Units, range_at, selected_among,
    selected_lines,
};
use crate::engines::matcher::{Matcher, Scanner};
use crate::index::{Shape, Shapes};
use crate::input::{Block, Blocks, Boundaries};
use crate::pattern::LineEnd;
use crate::records::csv::RowSplitter;
use crate::records::time::{TimeReader, TimeRules};
use crate::search::context::Unit;
use crate::search::evaluator::Evaluator;
use crate::search::fields::TextState;
use crate::search::matches::{Matches, Projection, Searched};
use crate::search::presentation::Visit;
use crate::search::text_search::Findings;
use crate::sys::simd;

/// What a message calls one.
const NAME: &str = "record";

/// The last start in a block is looked for in this many bytes at first, and then in ever more.
const FIRST_TAIL: usize = 2 << 10;

/// Which lines start a record.
#[derive(Clone)]
pub enum RecordStart {
    Pattern(Arc<dyn Matcher>),
    OwnTime(Arc<TimeRules>),
}

enum StartFinder<'a> {
    Pattern(Box<dyn Scanner + 'a>),
    OwnTime(Box<TimeReader<'a>>),
}

#[derive(Clone, Default)]
pub struct RecordRules {
    /// With `None`, every line is a record.
    pub start: Option<RecordStart>,
    /// Whether a pattern may cross the lines of a record.
    pub joins_lines: bool,
    /// Whether a match that crosses CR LF sees both characters.
    pub keeps_crs: bool,
    /// Whether the sink takes the lines of a record from a pipe before the record has ended.
    pub shows_open_records: bool,
}

pub struct Records<'a> {
    shows_open_records: bool,
    start: Option<StartFinder<'a>>,
    /// Present while the text is CSV.
    pub delimiter: Option<u8>,
    pub rows: RowSplitter,
    /// Whether a record is shown in one piece.
    pub shows_whole: bool,
    given_up: Vec<usize>,
    line_end: LineEnd,
    max_len: usize,
    /// Where each record of the last block ends.
    ends: Vec<usize>,
    /// Where the first line that starts a record is in the last block.
    first_start: Option<usize>,
    /// Present if a pattern may cross lines.
    joined: Option<JoinedLines>,
}

impl<'a> Records<'a> {
    pub fn new(
        rules: RecordRules,
        start: Option<&'a RecordStart>,
        line_end: LineEnd,
        max_len: usize,
    ) -> Self {
        Self {
            joined: rules.joins_lines.then(|| JoinedLines::new(line_end.crlf && !rules.keeps_crs)),
            shows_open_records: rules.shows_open_records && !rules.joins_lines,
            start: start.map(|start| match start {
                RecordStart::Pattern(matcher) => StartFinder::Pattern(matcher.scanner()),
                RecordStart::OwnTime(rules) => StartFinder::OwnTime(TimeReader::new(rules).into()),
            }),
            delimiter: None,
            rows: RowSplitter::default(),
            shows_whole: false,
            given_up: Vec::new(),
            line_end,
            max_len,
            ends: Vec::new(),
            first_start: None,
        }
    }

    /// Appends where each of the `lines` is that starts a record.
    fn find_starts(&mut self, lines: &[u8], starts: &mut Vec<usize>) {
        let line_end = self.line_end;
        match &mut self.start {
            Some(StartFinder::Pattern(scanner)) => {
                scanner.select(lines, starts);
                starts.iter_mut().for_each(|end| *end = line_end.line_before(lines, *end).start);
                self.given_up = scanner.take_given_up();
            }
            Some(StartFinder::OwnTime(times)) => {
                let has_time = |line: &Range<usize>| {
                    times.own_time(line_end.content(&lines[line.clone()])).is_some()
                };
                starts.extend(line_end.lines(lines).filter(has_time).map(|line| line.start));
            }
            None => {}
        }
    }

    /// Takes the next whole records. From a pipe, it takes the first lines of one that `is_selected`.
    pub fn next_records(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        is_selected: &mut dyn FnMut(&[u8], usize) -> bool,
    ) -> io::Result<bool> {
        if self.start.is_none() {
            return blocks.next(block);
        }
        let is_selected = self.shows_open_records.then_some(is_selected as _);
        let last_in = &mut |lines: &[u8], seen| self.last_start(lines, seen);
        blocks.next_units(block, Some(Boundaries { name: NAME, last_in, is_selected }))
    }

    fn are_single_lines(&self) -> bool {
        self.start.is_none() && self.delimiter.is_none()
    }

    /// Of the records in the block that was cut last.
    pub fn bounds(&self) -> UnitBounds<'_> {
        if self.are_single_lines() {
            UnitBounds::Lines(self.line_end)
        } else {
            UnitBounds::Ends(&self.ends)
        }
    }

    /// Of what may have a time of its own in that block.
    pub fn timed_bounds(&self) -> UnitBounds<'_> {
        if self.delimiter.is_some() { self.bounds() } else { UnitBounds::Lines(self.line_end) }
    }

    /// That block, up to the first record that is past the limit.
    pub fn whole_units<'b>(&self, block: &'b Block) -> &'b [u8] {
        if self.are_single_lines() {
            block.bytes()
        } else {
            &block.bytes()[..self.ends.last().copied().unwrap_or(0)]
        }
    }

    /// The start of the last record in `lines`, looking only from offset `seen` on.
    fn last_start(&mut self, lines: &[u8], seen: usize) -> Option<usize> {
        let mut hits = Vec::new();
        let mut end = lines.len();
        let mut len = FIRST_TAIL;
        while end > seen {
            let start = seen
                + self.line_end.start_of_line(&lines[seen..], (end - seen).saturating_sub(len));
            self.find_starts(&lines[start..end], &mut hits);
            if let Some(&hit) = hits.last() {
                return Some(start + hit);
            }
            end = start;
            len *= 4;
        }
        None
    }

    /// Finds the records of a block, up to the first that is past the limit.
    pub fn cut(&mut self, block: &Block) -> Findings {
        let bytes = block.bytes();
        let mut ends = std::mem::take(&mut self.ends);
        ends.clear();
        self.rows = RowSplitter::default();
        match self.delimiter {
            Some(delimiter) => {
                self.rows = RowSplitter::split(simd::level(), bytes, delimiter, &mut ends)
            }
            None => self.find_starts(bytes, &mut ends),
        }
        self.first_start = ends.first().copied();
        ends.extend(
            (ends.last() != Some(&bytes.len()) && !self.are_single_lines()).then_some(bytes.len()),
        );
        ends.drain(..usize::from(ends.first() == Some(&0)));
        self.ends = ends;
        let unclosed = (self.rows.is_unclosed && block.is_last).then(|| {
            let start = block.offset + range_at(&self.ends, self.ends.len() - 1).start as u64;
            io::Error::other(format!("a quote in the row at offset {start} never closes, so the rest was read as one value"))
        });

        let earlier = if self.continues(block) { block.open_unit_len } else { 0 };
        let earlier = |index: usize| if index == 0 { earlier } else { 0 };
        let is_too_long = |&at: &usize| earlier(at) + range_at(&self.ends, at).len() > self.max_len;
        let may_be_too_long = block.open_unit_len + bytes.len() > self.max_len;
        let fault =
            (0..if may_be_too_long { self.ends.len() } else { 0 }).find(is_too_long).map(|index| {
                let start = block.offset + range_at(&self.ends, index).start as u64;
                self.ends.truncate(index);
                Blocks::too_long(NAME, start - earlier(index) as u64, self.max_len)
            });
        if let Some(joined) = &mut self.joined {
            joined.take_in(bytes, Some(&self.ends));
        }
        // A block that is neither the last nor open ends just before a line that starts a record.
        let has_record_start = self.first_start.is_some()
            || self.delimiter.is_some()
            || !(block.is_last || block.ends_within_unit);
        Findings { fault: fault.or(unclosed), has_record_start, ..Findings::default() }
    }

    /// Whether the first record of `block`, which was cut last, began in an earlier block.
    pub fn continues(&self, block: &Block) -> bool {
        block.open_unit_len > 0 && self.first_start != Some(0) && !self.ends.is_empty()
    }

    /// The lines that matchers search, and where the records end in those.
    fn searched<'s>(&'s self, block: &'s Block) -> (&'s [u8], &'s [usize]) {
        let whole = self.whole_units(block);
        self.joined.as_ref().map_or((whole, &self.ends), |it| (it.text(whole), &it.record_ends))
    }
}

impl Shapes for Records<'_> {
    fn shape(&self, _: &[u8]) -> Shape {
        if self.start.is_some() { Shape::Records } else { Shape::Lines }
    }

    fn record_starts(&mut self, lines: &[u8]) -> Vec<usize> {
        let mut starts = Vec::new();
        self.find_starts(lines, &mut starts);
        starts
    }
}

impl Units for Records<'_> {
    fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        evaluator: &mut Evaluator,
        _: &mut TextState,
    ) -> io::Result<bool> {
        let mut is_found = vec![false; evaluator.terms.len()];
        self.next_records(blocks, block, &mut |lines, seen| {
            evaluator.is_sure_to_select(&lines[seen..], &mut is_found)
        })
    }

    fn take_in<'s>(&'s mut self, block: &'s Block) -> &'s [u8] {
        self.cut(block);
        self.searched(block).0
    }

    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings {
        let mut findings = self.cut(block);
        let given_up = std::mem::take(&mut self.given_up);
        let (lines, ends) = self.searched(block);
        let Selected { hits, units } = found;
        units.clear();
        if self.are_single_lines() {
            evaluator.select(lines, None, hits);
            units.extend(
                selected_lines(lines, self.line_end, hits, evaluator.invert).map(SelectedUnit::of),
            );
            return Findings::of_count(units.len() as u64);
        }
        evaluator.select(lines, Some(ends), hits);
        evaluator.given_up.extend(given_up.into_iter().filter_map(|line| {
            let record = self.ends.partition_point(|&end| end <= line);
            let is_whole = self.joined.is_some();
            (record < ends.len())
                .then(|| if is_whole { range_at(ends, record).start } else { line })
        }));
        let continues = self.continues(block);
        if continues {
            // It was selected and counted for its earlier lines.
            hits.retain(|&end| end != ends[0]);
            hits.splice(..0, (!evaluator.invert).then_some(ends[0]));
        }
        units.extend(selected_among(ends, hits, evaluator.invert).map(|index| SelectedUnit {
            bytes: range_at(&self.ends, index),
            text: range_at(ends, index),
            spans: None,
            time: None,
        }));
        findings.totals.selected_units = units.len() as u64 - u64::from(continues);
        if self.joined.is_some() {
            let lines =
                units.iter().map(|it| self.line_end.count_lines(&block.bytes()[it.bytes.clone()]));
            findings.totals.selected_lines = lines.sum();
        }
        findings
    }

    /// A record is selected and counted as one. It is shown line by line, unless a match may cross them.
    fn show<'a>(&mut self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        let Showing { block, mut numbered, found, cursor, evaluator } = showing;
        let searched = Searched { lines: self.searched(block).0, hits: &found.hits };
        let (line_end, invert) = (self.line_end, evaluator.invert);
        numbered.bytes = self.whole_units(block);
        numbered.bounds = self.bounds();
        numbered.continues = self.continues(block);
        let mut units = found.units.iter();
        let selected = units.clone().map(|unit| (unit.bytes.clone(), 1));
        cursor.show::<false>(numbered, selected, |record| {
            if let Some(map) = &self.joined {
                let own = if record.is_selected && !invert { units.next() } else { None };
                let matches = own.map(|own| Matches {
                    text: evaluator.line_end.content(&searched.lines[own.text.clone()]),
                    projection: Projection::Lines { map, start: own.text.start, known: None },
                    place: None,
                    evaluator,
                    searched,
                });
                return visit(record, matches);
            }
            let mut show = |unit: Unit, text, own: Range<usize>| {
                let place = record.at.filter(|_| !invert).map(|at| at + own.start..at + own.end);
                let matches = (record.is_selected != invert)
                    .then(|| Matches::in_line(evaluator, searched, text, place));
                visit(&unit, matches);
            };
            match self.shows_whole {
                true => show(*record, record.bytes, 0..record.bytes.len()),
                false => for_each_line(record, line_end, |line, own| {
                    show(line, line_end.content(line.bytes), own)
                }),
            }
        })
    }

    fn offset_in_block(&mut self, _: &Block, at: usize) -> usize {
        self.joined.as_ref().map_or(at, |joined| joined.original(at))
    }
}

/// Gives each line of `record` as a unit, and its range in that.
#[inline]
pub fn for_each_line<'r>(
    record: &Unit<'r>,
    line_end: LineEnd,
    mut take: impl FnMut(Unit<'r>, Range<usize>),
) {
    for (line, index) in line_end.lines(record.bytes).zip(0..) {
        let unit = Unit {
            bytes: &record.bytes[line.clone()],
            number: record.number + if record.number == 0 { 0 } else { index },
            offset: record.offset + line.start as u64,
            at: record.at.map(|at| at + line.start),
            starts_group: record.starts_group && index == 0,
            continues: record.continues || index > 0,
            ..*record
        };
        take(unit, line);
    }
}
