//! Gives a sink each record with its time, its chosen fields, and the matches in its values.

use super::RecordQuery;
use super::judge::Judge;
use crate::pattern::LineEnd;
use crate::records::{RowWriter, Value};
use crate::search::context::Unit;
use crate::search::matches::{Matches, PlacedSpan, Projection, Searched};
use crate::search::presentation::Visit;
use crate::search::units::SelectedUnit;

pub struct RecordShower<'a> {
    query: &'a RecordQuery,
    line_end: LineEnd,
    row: RowWriter<'a>,
    /// The matches of a record, and of one line or value of it.
    spans: Vec<PlacedSpan>,
    own_spans: Vec<PlacedSpan>,
}

impl<'q> RecordShower<'q> {
    pub fn new(query: &'q RecordQuery, line_end: LineEnd) -> Self {
        let row = RowWriter::new(&query.chosen, &query.fields.names, query.form);
        Self { query, line_end, row, spans: Vec::new(), own_spans: Vec::new() }
    }

    /// `own` is what was found of a selected one.
    #[inline]
    pub fn show<'a>(
        &mut self,
        unit: &Unit,
        own: Option<&SelectedUnit>,
        matches: Option<Matches<'_, 'a>>,
        judge: &mut Judge,
        hits: &[usize],
        visit: Visit<'_, 'a>,
    ) {
        let RecordQuery { searched, chosen, form, has_patterns, finds_spans, .. } = self.query;
        let mut unit = Unit { time: own.and_then(|it| it.time), ..*unit };
        let mut matches = matches.filter(|_| *has_patterns);
        if !self.query.shows_whole {
            return visit(&unit, matches);
        }
        if unit.continues && !chosen.is_empty() {
            return;
        }
        let head = judge.head(unit.bytes);
        if !chosen.is_empty() || (*finds_spans && matches.is_some() && !searched.is_empty()) {
            judge.reader.read(head);
        }
        let Judge { reader, values: lines, .. } = &*judge;
        if !chosen.is_empty() {
            self.row.write(head, &reader.values);
        }
        if !searched.is_empty() {
            matches = matches.zip(own).map(|(matches, own)| Matches {
                evaluator: matches.evaluator,
                searched: Searched { lines: &lines.bytes, hits },
                text: &lines.bytes[own.text.clone()],
                place: Some(own.text.clone()),
                projection: Projection::Same,
            });
        }
        self.spans.clear();
        if let Some(matches) = matches.as_mut().filter(|_| *finds_spans) {
            self.place_spans(
                matches,
                head,
                searched.iter().flat_map(|&field| reader.values.of(field)),
            );
        }
        if form.replaces_record() && !chosen.is_empty() {
            self.row.bytes.push(self.line_end.byte);
            unit.bytes = &self.row.bytes;
        } else {
            unit.fields = &self.row.bytes;
        }
        visit(&unit, matches.as_mut().map(|it| it.placed_as(&self.spans)))
    }

    /// Finds the matches in each line of the searched text. Those are the `values` of `record`, if it has any.
    fn place_spans<'v>(
        &mut self,
        matches: &mut Matches,
        record: &[u8],
        mut values: impl Iterator<Item = &'v Value>,
    ) {
        let is_row = self.query.form.replaces_record() && !self.query.chosen.is_empty();
        let line_end = matches.evaluator.line_end;
        let is_one_line = !matches!(matches.projection, Projection::Same);
        if is_one_line {
            matches.place_spans(&mut self.spans, |_| false);
            return self.spans.iter_mut().filter(|_| is_row).for_each(|span| span.bytes = 0..0);
        }
        for line in line_end.lines(matches.text) {
            let text = line_end.content(&matches.text[line.clone()]);
            let place =
                matches.place.as_ref().map(|all| all.start + line.start..all.start + line.end);
            Matches::in_line(matches.evaluator, matches.searched, text, place)
                .place_spans(&mut self.own_spans, |_| false);
            let offsets =
                self.own_spans.iter_mut().flat_map(|it| [&mut it.bytes.start, &mut it.bytes.end]);
            let mut offsets: Vec<&mut usize> = offsets.collect();
            offsets.sort();
            let offsets = offsets.into_iter();
            match values.next() {
                Some(value) if !is_row => value.locate(record, offsets),
                None if !is_row => offsets.for_each(|at| *at += line.start),
                value => self.row.locate(value, record, offsets),
            }
            for mut span in self.own_spans.drain(..) {
                span.found.bytes =
                    line.start + span.found.bytes.start..line.start + span.found.bytes.end;
                self.spans.push(span);
            }
        }
        // One field may lie within another.
        self.spans.sort_by_key(|span| span.bytes.start);
        self.spans
            .dedup_by(|span, kept| span.bytes.start < kept.bytes.end && !matches.may_overlap());
    }
}
