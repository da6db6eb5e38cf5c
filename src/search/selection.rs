//! The selected units of one block and their context, as a sink gets them.

use std::ops::{ControlFlow, Range};

use super::condition::Evaluator;
use super::context::{NumberedBlock, TextCursor, Unit};
use super::matches::{Matches, Projection, Searched};
use super::presentation::{Presentation, Visit};
use super::units::{Multiline, Records, Sequences, UnitBounds, Units};
use crate::input::Block;
use crate::pattern::LineEnd;

pub struct Selection<'s, 'a> {
    pub(super) block: &'s Block,
    pub(super) numbered: NumberedBlock<'s>,
    pub(super) units: &'s Units<'a>,
    pub(super) presentation: Presentation<'a>,
    pub(super) hits: &'s [usize],
    pub(super) invert: bool,
    pub(super) cursor: &'s mut TextCursor,
    pub(super) evaluator: &'s mut Evaluator<'a>,
}

impl<'s, 'a> Selection<'s, 'a> {
    pub fn line_end(&self) -> LineEnd {
        self.numbered.line_end
    }

    /// Shows `visit` each unit in order. Those that match come with their matches: the selected
    /// ones, or if the condition is inverted, the context.
    #[inline]
    pub fn try_for_each(
        self,
        visit: impl FnMut(&Unit, Option<Matches<'_, 'a>>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        self.try_for_each_admitted(|_| true, visit)
    }

    /// Like [`Selection::try_for_each`], for the units that `admits` lets pass. That sees each as it
    /// was read, before it is replaced in or taken apart.
    #[inline]
    pub fn try_for_each_admitted(
        self,
        admits: impl Fn(&Unit) -> bool,
        mut visit: impl FnMut(&Unit, Option<Matches<'_, 'a>>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let go_on = ControlFlow::Continue(());
        let is_plain = self.presentation.is_plain();
        if is_plain && matches!(self.units, Units::Lines(_)) {
            // This is by far the commonest case, and the only one into which a sink is inlined.
            return self.for_each_line(
                |unit, matches| if admits(unit) { visit(unit, matches) } else { go_on },
            );
        }
        let mut presenter = self.presentation.presenter(self.line_end());
        self.for_each_unit(&mut |unit, matches| match admits(unit) {
            true if is_plain => visit(unit, matches),
            true => presenter.show(unit, matches, &mut visit),
            false => go_on,
        })
    }

    fn for_each_unit(self, visit: Visit<'_, 'a>) -> ControlFlow<()> {
        match self.units {
            Units::Lines(_) => self.for_each_line(visit),
            Units::Sequences(sequences) => self.for_each_sequence(sequences, visit),
            Units::Records(records) => self.for_each_line_of_records(records, visit),
            Units::Multiline(multiline) => self.for_each_run(multiline, visit),
        }
    }

    #[inline]
    fn for_each_line(
        self,
        mut visit: impl FnMut(&Unit, Option<Matches<'_, 'a>>) -> ControlFlow<()>,
    ) -> ControlFlow<()> {
        let Self { numbered, hits, invert, cursor, evaluator, .. } = self;
        let NumberedBlock { bytes: lines, line_end, .. } = numbered;
        let selected = SelectedLines { lines, line_end, hits, invert, at: 0 };
        cursor.show::<true>(numbered, selected.map(|line| (line, 1)), |unit| {
            let matches = (unit.is_selected != invert).then(|| Matches {
                evaluator: &mut *evaluator,
                searched: Searched { lines, hits },
                text: line_end.content(unit.bytes),
                // Few of the hits are shown if they are context, so preparing all would be a waste.
                place: unit.at.filter(|_| !invert).map(|at| at..at + unit.bytes.len()),
                projection: Projection::Same,
            });
            visit(unit, matches)
        })
    }

    fn for_each_sequence(self, sequences: &Sequences, visit: Visit<'_, 'a>) -> ControlFlow<()> {
        let Self { block, mut numbered, hits, invert, cursor, evaluator, .. } = self;
        let lines = sequences.lines();
        for index in sequences.selected(hits, invert) {
            if !cursor.take_selection(1) {
                break;
            }
            let record = &block.records[index];
            let line = sequences.line_of(index);
            let matches = (!invert).then(|| Matches {
                evaluator: &mut *evaluator,
                searched: Searched { lines, hits },
                text: &lines[line.start..line.end - 1],
                place: Some(line),
                projection: Projection::Unwrapped {
                    sequence: &block.bytes()[record.sequence.clone()],
                    start: record.sequence.start - record.whole.start,
                },
            });
            visit(&cursor.noted(numbered.unit(record.whole.clone(), true)), matches)?;
        }
        ControlFlow::Continue(())
    }

    /// A record is selected and counted as one, but shown line by line.
    fn for_each_line_of_records(
        self,
        records: &'s Records,
        visit: Visit<'_, 'a>,
    ) -> ControlFlow<()> {
        let Self { block, mut numbered, hits, invert, cursor, evaluator, .. } = self;
        let line_end = numbered.line_end;
        let lines = &block.bytes()[..records.ends.last().copied().unwrap_or(0)];
        numbered.bytes = lines;
        numbered.bounds = UnitBounds::Ends(&records.ends);
        numbered.continues = records.continues(block);
        let selected = records.selected(hits, invert).map(|record| (record, 1));
        cursor.show::<false>(numbered, selected, |record| {
            for (line, index) in line_end.lines(record.bytes).zip(0..) {
                let unit = Unit {
                    bytes: &record.bytes[line.clone()],
                    number: record.number + index,
                    offset: record.offset + line.start as u64,
                    starts_group: record.starts_group && index == 0,
                    continues: record.continues || index > 0,
                    ..*record
                };
                let matches = (record.is_selected != invert).then(|| Matches {
                    evaluator: &mut *evaluator,
                    searched: Searched { lines, hits },
                    text: line_end.content(unit.bytes),
                    place: record.at.filter(|_| !invert).map(|at| at + line.start..at + line.end),
                    projection: Projection::Same,
                });
                visit(&unit, matches)?;
            }
            ControlFlow::Continue(())
        })
    }

    fn for_each_run(self, multiline: &'s Multiline, visit: Visit<'_, 'a>) -> ControlFlow<()> {
        let Self { mut numbered, hits, invert, cursor, evaluator, .. } = self;
        let lines = multiline.text(numbered.bytes);
        if let Some(records) = &multiline.records {
            numbered.bounds = UnitBounds::Ends(&records.ends);
        }
        let mut runs = multiline.selected.iter();
        let selected = runs.clone().map(|run| (run.bytes.clone(), run.count()));
        cursor.show::<false>(numbered, selected, |unit| {
            let run = if unit.is_selected && !invert { runs.next() } else { None };
            let matches = run.map(|run| {
                let known = run.spans.clone().map(|own| &multiline.spans[own]);
                let text = &lines[run.text.clone()];
                Matches {
                    // A record ends in the NUL that parts it from the next.
                    text: if known.is_some() { text } else { evaluator.line_end.content(text) },
                    evaluator: &mut *evaluator,
                    searched: Searched { lines, hits },
                    place: None,
                    projection: Projection::Lines {
                        map: &multiline.map,
                        start: run.text.start,
                        known,
                    },
                }
            });
            visit(unit, matches)
        })
    }
}

/// The lines that end at `hits`, or with `invert` the others.
struct SelectedLines<'s> {
    lines: &'s [u8],
    line_end: LineEnd,
    hits: &'s [usize],
    invert: bool,
    /// The end of the last line that was looked at.
    at: usize,
}

impl Iterator for SelectedLines<'_> {
    type Item = Range<usize>;

    #[inline]
    fn next(&mut self) -> Option<Range<usize>> {
        if !self.invert {
            let &end = self.hits.split_off_first()?;
            return Some(self.line_end.line_before(self.lines, end));
        }
        while self.at < self.lines.len() {
            let line = self.at..self.line_end.end_of_line(self.lines, self.at);
            self.at = line.end;
            if self.hits.first() != Some(&line.end) {
                return Some(line);
            }
            self.hits = &self.hits[1..];
        }
        None
    }
}
