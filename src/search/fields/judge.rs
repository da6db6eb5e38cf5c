//! Applies the window, the tests and the patterns for fields to the candidates of a block.

use std::io;
use std::ops::Range;
use std::time::SystemTime;

use super::RecordQuery;
use super::text_state::{SAMPLED_LINES, TextState};
use crate::input::Block;
use crate::pattern::LineEnd;
use crate::records::csv::RowSplitter;
use crate::records::time::{Clock, Time, TimeReader, Written};
use crate::records::{FieldReader, MAX_DEPTH, Tester, ValueLines};
use crate::search::evaluator::Evaluator;
use crate::search::units::{Selected, SelectedUnit, UnitBounds, range_at};
use crate::sys::simd;

pub struct Judge<'a> {
    query: &'a RecordQuery,
    line_end: LineEnd,
    pub reader: FieldReader<'a>,
    tester: Tester<'a>,
    times: Option<TimeReader<'a>>,
    clock: Clock,
    /// The time of the line that ends at this offset in the block.
    known_time: (usize, Option<Written>),
    /// The values that the patterns search.
    pub values: ValueLines,
    passes: Vec<bool>,
}

impl<'a> Judge<'a> {
    pub fn new(query: &'a RecordQuery, line_end: LineEnd) -> Self {
        Self {
            query,
            line_end,
            reader: FieldReader::new(&query.fields, simd::level()),
            tester: Tester::new(&query.tests),
            times: query.times.as_deref().map(TimeReader::new),
            clock: Clock::default(),
            known_time: (0, None),
            values: ValueLines::default(),
            passes: Vec::new(),
        }
    }

    pub fn start_block(&mut self, text: &TextState) {
        let [columns, time_columns] =
            text.columns.clone().map_or([None, None], |both| both.map(Some));
        self.reader.columns = columns;
        if let Some(times) = &mut self.times {
            times.fields.columns = time_columns;
            self.clock.set_reference(Time::of(text.modified.unwrap_or_else(SystemTime::now)));
            self.known_time = (0, text.last_time);
        }
    }

    /// Notes in `text` what later blocks need of this one, whose records start at offset `start`.
    pub fn look_ahead(&mut self, block: &Block, start: usize, text: &mut TextState) {
        let (bytes, line_end) = (&block.bytes()[start..], self.line_end);
        let delimiter = self.reader.columns.as_ref().map(|it| it.delimiter);
        // A header has shown that the fields are there.
        if delimiter.is_some() || self.query.fields.names.is_empty() {
            text.census.close();
        } else if text.sampled < SAMPLED_LINES && text.census.is_open() {
            let lines = line_end.lines(bytes).take((SAMPLED_LINES - text.sampled) as usize);
            let lines =
                lines.inspect(|_| text.sampled += 1).map(|line| line_end.content(&bytes[line]));
            text.census.take(lines, block.is_first, &mut self.reader);
        }
        let Some(times) = &mut self.times else { return };
        self.known_time.0 = start;
        let mut row_ends = Vec::new();
        let bounds = delimiter.map_or(UnitBounds::Lines(line_end), |delimiter| {
            RowSplitter::split(simd::level(), bytes, delimiter, &mut row_ends);
            row_ends.push(bytes.len());
            UnitBounds::Ends(&row_ends)
        });
        let mut own_time =
            |line: &Range<usize>| times.own_time(line_end.content(&bytes[line.clone()]));
        let mut at = 0;
        while text.has_early_time.is_none() && at < bytes.len() {
            let line = bounds.starting_at(bytes, at);
            at = line.end;
            text.untimed_lines += 1;
            let has_time = own_time(&line).is_some();
            text.has_early_time =
                (has_time || text.untimed_lines == SAMPLED_LINES).then_some(has_time);
        }
        let earlier =
            |line: &Range<usize>| line.start.checked_sub(1).map(|at| bounds.around(bytes, at));
        let mut backwards = std::iter::successors(earlier(&(bytes.len()..0)), earlier);
        text.last_time = backwards.find_map(|line| own_time(&line)).or(text.last_time);
    }

    /// The line or row that has the fields of `unit`, without its ending.
    #[inline]
    pub fn head<'u>(&self, unit: &'u [u8]) -> &'u [u8] {
        let is_whole = self.reader.columns.is_some() || self.query.has_single_lines;
        self.line_end.content(if is_whole {
            unit
        } else {
            &unit[..self.line_end.end_of_line(unit, 0)]
        })
    }

    /// A line with no time has that of the line before it. Units must be asked for in order.
    #[inline]
    fn time_of(&mut self, bytes: &[u8], lines: UnitBounds, unit: &Range<usize>) -> Option<Time> {
        let head = self.head(&bytes[unit.clone()]);
        let times = self.times.as_mut()?;
        let (known_until, known) = self.known_time;
        let written = times.own_time(head).or_else(|| {
            let earlier = |line: &Range<usize>| {
                (line.start > known_until).then(|| lines.around(bytes, line.start - 1))
            };
            let mut backwards = std::iter::successors(earlier(unit), earlier);
            backwards.find_map(|line| times.own_time(self.line_end.content(&bytes[line]))).or(known)
        });
        let head_end = if self.query.has_single_lines {
            unit.end
        } else {
            lines.starting_at(bytes, unit.start).end
        };
        self.known_time = (head_end, written);
        self.clock.instant(written?)
    }

    /// Keeps the `units` that pass, and notes their times and the values that the patterns must search.
    /// `bytes` start at `offset` in their text. A record that cannot be judged ends the search.
    pub fn keep_passing(
        &mut self,
        bytes: &[u8],
        offset: u64,
        lines: UnitBounds,
        units: &mut Vec<SelectedUnit>,
    ) -> Option<io::Error> {
        let RecordQuery { searched, tests, window, times, .. } = self.query;
        if times.is_some() {
            units.retain_mut(|unit| {
                unit.time = self.time_of(bytes, lines, &unit.bytes);
                window.is_none_or(|window| unit.time.is_some_and(|time| window.holds(time)))
            });
        }
        // A line that is only printed is parsed when that is done, unless it could be nested too deeply.
        let is_only_printed = searched.is_empty() && tests.is_empty();
        if is_only_printed && self.query.chosen.is_empty() {
            return None;
        }
        let mut too_deep = None;
        self.values.clear();
        units.retain_mut(|unit| {
            if is_only_printed && unit.bytes.len() < MAX_DEPTH {
                return too_deep.is_none();
            }
            let record = self.head(&bytes[unit.bytes.clone()]);
            self.reader.read(record);
            too_deep =
                too_deep.or(self.reader.is_too_deep.then_some(offset + unit.bytes.start as u64));
            let is_admitted = too_deep.is_none() && self.tester.admit(record, &self.reader.values);
            if is_admitted && !searched.is_empty() {
                for value in searched.iter().flat_map(|&field| self.reader.values.of(field)) {
                    self.values.push_value(value, record, self.line_end.byte);
                }
                self.values.end_record();
                unit.text = range_at(&self.values.ends, self.values.ends.len() - 1);
            }
            is_admitted
        });
        self.passes.clear();
        self.passes.resize(units.len(), true);
        let is_sure = self.tester.finish(&mut self.passes) && !self.reader.has_given_up();
        let mut passes = self.passes.iter();
        units.retain(|_| passes.next() == Some(&true));
        let cause = too_deep.map(|at| {
            format!("the record at offset {at} is nested more than {MAX_DEPTH} levels deep")
        });
        cause.map(io::Error::other).or_else(|| (!is_sure).then(given_up))
    }

    /// Keeps the units whose values meet the condition.
    pub fn keep_matching(
        &mut self,
        evaluator: &mut Evaluator,
        Selected { hits, units }: &mut Selected,
    ) -> Option<io::Error> {
        evaluator.select(&self.values.bytes, Some(&self.values.ends), hits);
        let mut rest = hits.iter().peekable();
        units.retain(|unit| {
            while rest.next_if(|&&hit| hit <= unit.text.start).is_some() {}
            rest.peek().is_some_and(|&&hit| hit <= unit.text.end) != evaluator.invert
        });
        (!std::mem::take(&mut evaluator.given_up).is_empty()).then(given_up)
    }

    /// Whether the one record that starts a block of `lines` passes all that its first line decides.
    pub fn passes_alone(&mut self, lines: &[u8], evaluator: &mut Evaluator) -> bool {
        let mut found =
            Selected { hits: Vec::new(), units: vec![SelectedUnit::of(0..lines.len())] };
        self.keep_passing(lines, 0, UnitBounds::Lines(self.line_end), &mut found.units);
        if !self.query.searched.is_empty() {
            self.keep_matching(evaluator, &mut found);
        }
        !found.units.is_empty() && (self.query.has_patterns || !evaluator.invert)
    }
}

fn given_up() -> io::Error {
    io::Error::other("PCRE2 gave up on a field, since the pattern backtracks too much")
}
