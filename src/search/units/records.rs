//! Records of a log as units. One begins at each line that a pattern matches, and at the top of a text.

use std::io;
use std::sync::Arc;

use super::{
    JoinedLines, Selected, SelectedUnit, Showing, UnitBounds, Units, range_at, selected_among,
};
use crate::engines::matcher::{Matcher, Scanner};
use crate::input::{Block, Blocks, Boundaries};
use crate::pattern::LineEnd;
use crate::search::context::Unit;
use crate::search::evaluator::Evaluator;
use crate::search::matches::{Matches, Projection, Searched};
use crate::search::presentation::Visit;
use crate::search::text_search::Findings;

/// What a message calls one.
const NAME: &str = "record";

/// The last start in a block is looked for in this many bytes at first, and then in ever more.
const FIRST_TAIL: usize = 2 << 10;

#[derive(Clone)]
pub struct RecordRules {
    pub start: Arc<dyn Matcher>,
    /// Whether a pattern may cross the lines of a record.
    pub joins_lines: bool,
    /// Whether a match that crosses CR LF sees both characters.
    pub keeps_crs: bool,
    /// Whether the sink takes the lines of a record from a pipe before the record has ended.
    pub shows_open_records: bool,
}

pub struct Records<'a> {
    rules: &'a RecordRules,
    start: Box<dyn Scanner + 'a>,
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
    pub fn new(rules: &'a RecordRules, line_end: LineEnd, max_len: usize) -> Self {
        let joined = rules.joins_lines.then(|| JoinedLines::new(line_end.crlf && !rules.keeps_crs));
        let start = rules.start.scanner();
        Self { rules, start, line_end, max_len, ends: Vec::new(), first_start: None, joined }
    }

    /// The start of the last record in `lines`, looking only from offset `seen` on.
    fn last_start(&mut self, lines: &[u8], seen: usize) -> Option<usize> {
        let mut hits = Vec::new();
        let mut end = lines.len();
        let mut len = FIRST_TAIL;
        while end > seen {
            let start = seen
                + self.line_end.start_of_line(&lines[seen..], (end - seen).saturating_sub(len));
            self.start.select(&lines[start..end], &mut hits);
            self.start.take_given_up();
            if let Some(&hit) = hits.last() {
                return Some(self.line_end.line_before(lines, start + hit).start);
            }
            end = start;
            len *= 4;
        }
        None
    }

    /// Finds the records of a block, up to the first that is past the limit. Gives the fault of that.
    fn cut(&mut self, block: &Block) -> Option<io::Error> {
        let bytes = block.bytes();
        self.ends.clear();
        self.start.select(bytes, &mut self.ends);
        self.ends.iter_mut().for_each(|end| *end = self.line_end.line_before(bytes, *end).start);
        self.first_start = self.ends.first().copied();
        self.ends.push(bytes.len());
        self.ends.retain(|&end| end > 0);

        let earlier = if self.continues(block) { block.open_unit_len } else { 0 };
        let earlier = |index: usize| if index == 0 { earlier } else { 0 };
        let is_too_long = |&at: &usize| earlier(at) + range_at(&self.ends, at).len() > self.max_len;
        let fault = (0..self.ends.len()).find(is_too_long).map(|index| {
            let start = block.offset + range_at(&self.ends, index).start as u64;
            self.ends.truncate(index);
            Blocks::too_long(NAME, start - earlier(index) as u64, self.max_len)
        });
        if let Some(joined) = &mut self.joined {
            joined.take_in(bytes, Some(&self.ends));
        }
        fault
    }

    /// Whether the first record of `block`, which was cut last, began in an earlier block.
    fn continues(&self, block: &Block) -> bool {
        block.open_unit_len > 0 && self.first_start != Some(0) && !self.ends.is_empty()
    }

    /// The lines that matchers search, and where the records end in those.
    fn searched<'s>(&'s self, block: &'s Block) -> (&'s [u8], &'s [usize]) {
        let whole = &block.bytes()[..self.ends.last().copied().unwrap_or(0)];
        self.joined.as_ref().map_or((whole, &self.ends), |it| (it.text(whole), &it.record_ends))
    }
}

impl Units for Records<'_> {
    fn next_block(
        &mut self,
        blocks: &mut Blocks,
        block: &mut Block,
        evaluator: &mut Evaluator,
    ) -> io::Result<bool> {
        let may_be_open = self.rules.shows_open_records && self.joined.is_none();
        let mut is_found = vec![false; evaluator.terms.len()];
        let is_selected = &mut |lines: &[u8], seen: usize| {
            evaluator.note_matches(&lines[seen..], &mut is_found)
                && evaluator.final_verdict(&is_found) == Some(!evaluator.invert)
        };
        let is_selected = may_be_open.then_some(is_selected as _);
        let last_in = &mut |lines: &[u8], seen| self.last_start(lines, seen);
        blocks.next_units(block, Some(Boundaries { name: NAME, last_in, is_selected }))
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
        let fault = self.cut(block);
        let given_up = self.start.take_given_up();
        let (lines, ends) = self.searched(block);
        let Selected { hits, units } = found;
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
        units.clear();
        units.extend(selected_among(ends, hits, evaluator.invert).map(|index| SelectedUnit {
            bytes: range_at(&self.ends, index),
            text: range_at(ends, index),
            spans: None,
        }));
        let mut findings = Findings::of_count(units.len() as u64 - u64::from(continues));
        if self.joined.is_some() {
            let lines =
                units.iter().map(|it| self.line_end.count_lines(&block.bytes()[it.bytes.clone()]));
            findings.totals.selected_lines = lines.sum();
        }
        // A block that is neither the last nor open ends just before a line that starts a record.
        let has_record_start =
            self.first_start.is_some() || !(block.is_last || block.ends_within_unit);
        Findings { fault, has_record_start, ..findings }
    }

    /// A record is selected and counted as one. It is shown line by line, unless a match may cross them.
    fn show<'a>(&self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        let Showing { block, mut numbered, found, cursor, evaluator } = showing;
        let searched = Searched { lines: self.searched(block).0, hits: &found.hits };
        let (line_end, invert) = (self.line_end, evaluator.invert);
        numbered.bytes = &block.bytes()[..self.ends.last().copied().unwrap_or(0)];
        numbered.bounds = UnitBounds::Ends(&self.ends);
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
            for (line, index) in line_end.lines(record.bytes).zip(0..) {
                let unit = Unit {
                    bytes: &record.bytes[line.clone()],
                    number: record.number + index,
                    offset: record.offset + line.start as u64,
                    starts_group: record.starts_group && index == 0,
                    continues: record.continues || index > 0,
                    ..*record
                };
                let place = record.at.filter(|_| !invert).map(|at| at + line.start..at + line.end);
                let text = line_end.content(unit.bytes);
                let matches = (record.is_selected != invert)
                    .then(|| Matches::in_line(evaluator, searched, text, place));
                visit(&unit, matches);
            }
        })
    }

    fn offset_in_block(&self, _: &Block, at: usize) -> usize {
        self.joined.as_ref().map_or(at, |joined| joined.original(at))
    }
}
