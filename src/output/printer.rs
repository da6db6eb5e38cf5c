//! The sink that prints lines as grep does, or as JSON.

use std::ops::ControlFlow;

use super::alignment::push_alignment;
use super::layout::{Format, Layout, Report};
use super::line_text::LineText;
use super::links::{FileLink, LINK_END};
use super::palette::Paint;
use super::{json, push_number};
use crate::api::driver::{Matches, OutputBuffer, Selection, Sink, TextInfo, Unit};
use crate::engines::matcher::Span;
use crate::pattern::LineEnd;
use crate::sys::stdio;

pub struct Printer<'a> {
    pub layout: &'a Layout,
    /// What each pattern is called, if that is shown.
    pub labels: &'a [(&'a str, bool)],
}

impl Sink for Printer<'_> {
    fn take(&self, text: &TextInfo, selection: Selection, out: OutputBuffer) -> u64 {
        let layout = self.layout;
        if layout.report != Report::Lines {
            return count_matches(selection, layout);
        }
        let links = layout.style.links.as_ref().filter(|links| {
            layout.shows_path(text) && !layout.bare_units && (links.name_lines() || !layout.heading)
        });
        let mut writer = UnitWriter {
            layout,
            labels: self.labels,
            line_end: selection.line_end(),
            paths: [false, true].map(|is_selected| layout.path_prefix(text, is_selected)),
            separators: [false, true].map(|is_selected| layout.field_separator(is_selected)),
            link: links.and_then(|links| links.to_file(text.name)),
            is_plain: !(layout.color || layout.trims)
                && layout.max_columns.is_none()
                && layout.style.ending.is_none(),
            out,
            match_count: 0,
        };
        let may_print = |unit: &Unit| match text.nuls {
            Some(nuls) if nuls.is_binary(unit.offset, unit.bytes) => {
                let is_printed = layout.format == Format::Json && !nuls.rule.ends_text();
                if unit.is_selected && !is_printed {
                    nuls.withhold(unit.offset);
                }
                is_printed
            }
            _ => true,
        };
        selection.for_each_admitted(may_print, |unit, mut matches| {
            if writer.out.open_item(unit, matches.as_mut()) {
                writer.write(unit, matches);
                writer.out.close_item();
            }
        });
        writer.match_count
    }
}

/// A selected unit with no match of its own, as under `-v`, counts as one.
fn count_matches(selection: Selection, layout: &Layout) -> u64 {
    let mut total = 0;
    // A record comes line by line, so what it lacks is known only when the next one starts.
    let mut owed = 0u64;
    selection.for_each(|unit, matches| {
        let mut count = 0;
        if let Some(mut matches) = matches.filter(|_| unit.is_selected && !layout.counts_pairs) {
            matches.spans(&mut |span| {
                count += u64::from(layout.takes_span(unit, &span));
                ControlFlow::Continue(())
            });
        }
        if !unit.continues {
            total += std::mem::replace(&mut owed, unit.is_selected.into());
        }
        total += count.saturating_sub(unit.continues_match.into());
        owed = owed.saturating_sub(count);
    });
    total + owed
}

impl Layout {
    /// Whether a match is printed or counted by itself. In grep no empty one is. In ripgrep all are,
    /// but for one at the very end of a text.
    #[inline]
    fn takes_span(&self, unit: &Unit, span: &Span) -> bool {
        let is_inside = || self.replaces || span.bytes.start < unit.bytes.len();
        !span.bytes.is_empty() || (self.rules.takes_empty_matches && is_inside())
    }
}

struct UnitWriter<'a, 'o> {
    layout: &'a Layout,
    labels: &'a [(&'a str, bool)],
    line_end: LineEnd,
    /// The path as it starts a line of context and a selected line.
    paths: [Vec<u8>; 2],
    /// What follows a number on each of those.
    separators: [Vec<u8>; 2],
    /// Present if the fields of each line are a link.
    link: Option<FileLink<'a>>,
    /// Whether the text of a line prints just as it was read.
    is_plain: bool,
    out: OutputBuffer<'o>,
    /// Counted only for JSON, and if the layout asks for it.
    match_count: u64,
}

impl<'a> UnitWriter<'a, '_> {
    #[inline]
    fn write(&mut self, unit: &Unit, matches: Option<Matches>) {
        let layout = self.layout;
        if unit.starts_group && layout.format != Format::Json {
            self.out.bytes.extend(layout.group_separator());
        }
        match (layout.format, matches) {
            (Format::Lines, Some(matches)) if layout.line_for_each_match => {
                self.write_for_each_match(unit, matches);
            }
            (Format::Lines, Some(matches)) if layout.needs_spans() || layout.cost => {
                self.write_marked(unit, matches);
            }
            (Format::Lines, _) => self.write_unmarked(unit),
            (Format::OnlyMatching, None) if layout.rules.prints_unmatched_units => {
                self.write_unmarked(unit)
            }
            (Format::OnlyMatching, Some(matches)) => self.write_matches(unit, matches),
            (Format::Ends, Some(matches)) => self.write_ends(unit, matches),
            (Format::OnlyMatching | Format::Ends, None) => {}
            (Format::Json, matches) => self.write_json(unit, matches),
        }
    }

    #[inline(always)]
    fn write_unmarked(&mut self, unit: &Unit) {
        self.push_prefix(unit, None, 0, None);
        if self.is_plain {
            return self.out.push_line(unit.bytes, self.line_end.byte);
        }
        self.text_of(unit, unit.bytes).finish(&mut self.out);
    }

    fn text_of<'t>(&self, unit: &Unit, line: &'t [u8]) -> LineText<'t>
    where
        'a: 't,
    {
        LineText::new(self.layout, self.line_end, line, unit.is_selected)
    }

    fn write_matches(&mut self, unit: &Unit, mut matches: Matches) {
        let mut count = 0;
        if self.layout.align || self.layout.prints_values {
            for span in matches.all_spans() {
                let value = matches.found_text(&span).filter(|_| self.layout.prints_values);
                let printable =
                    value.filter(|_| self.layout.draws_tables).map(|it| stdio::printable(it, "\t"));
                let value = printable.as_ref().map(String::as_bytes).or(value);
                count += u64::from(value != Some(b"") && self.write_match(unit, &span, value));
                if self.layout.align {
                    push_alignment(&mut self.out, &matches.align(&span));
                }
            }
        } else {
            matches.spans(&mut |span| {
                count += u64::from(self.write_match(unit, &span, None));
                ControlFlow::Continue(())
            });
        }
        if count == 0 && self.layout.rules.prints_unmatched_units {
            self.write_unmarked(unit);
        }
        self.add_matches(unit, count);
    }

    fn add_matches(&mut self, unit: &Unit, count: u64) {
        if unit.is_selected {
            self.match_count += count.saturating_sub(unit.continues_match.into());
        }
    }

    /// Returns whether it printed anything.
    #[inline(always)]
    fn write_match(&mut self, unit: &Unit, span: &Span, value: Option<&[u8]>) -> bool {
        if !self.layout.takes_span(unit, span) {
            return false;
        }
        self.push_prefix(
            &unit.shown_for(span.pattern),
            Some(span.bytes.start),
            span.bytes.start,
            span.cost,
        );
        let text = value.unwrap_or(&unit.bytes[span.bytes.clone()]);
        if self.is_plain {
            self.out.push_line(text, self.line_end.byte);
        } else {
            self.text_of(unit, text).write_as_match(&mut self.out);
        }
        true
    }

    fn write_ends(&mut self, unit: &Unit, mut matches: Matches) {
        matches.ends(&mut |end, cost| {
            self.push_prefix(unit, None, 0, None);
            push_number(self.out.bytes, unit.offset + end as u64);
            if self.layout.cost {
                self.out.bytes.push(b':');
                push_number(self.out.bytes, cost.into());
            }
            self.out.push_text(b"\n");
        });
    }

    /// A whole unit, with its cost, the column of its first match, or what all its matches look like.
    fn write_marked(&mut self, unit: &Unit, mut matches: Matches) {
        let layout = self.layout;
        let cost = unit
            .cost
            .filter(|_| layout.cost)
            .or_else(|| layout.cost.then(|| matches.least_cost())?);
        let mut line = self.text_of(unit, unit.bytes);
        let has_color = !layout.style.palette.matches[usize::from(unit.is_selected)].is_plain();
        let needs_all = has_color || layout.counts_matches || line.is_too_long();
        let mut has_prefix = false;
        let mut count = 0;
        if has_color || layout.column || layout.counts_matches || layout.replaces {
            matches.spans(&mut |span| {
                if layout.rules.takes_empty_matches && !layout.takes_span(unit, &span) {
                    return ControlFlow::Break(());
                }
                if !std::mem::replace(&mut has_prefix, true) {
                    self.push_prefix(unit, Some(span.bytes.start), 0, cost);
                }
                count += 1;
                line.mark(span.bytes, &mut self.out);
                if needs_all { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
            });
        }
        if !has_prefix {
            self.push_prefix(unit, (!layout.rules.places_follow_matches).then_some(0), 0, cost);
        }
        line.finish(&mut self.out);
        self.add_matches(unit, count);
        if layout.align {
            for span in matches.all_spans() {
                push_alignment(&mut self.out, &matches.align(&span));
            }
        }
    }

    fn write_for_each_match(&mut self, unit: &Unit, mut matches: Matches) {
        let mut spans = matches.all_spans();
        spans.retain(|span| self.layout.takes_span(unit, span));
        if spans.is_empty() {
            return self.write_marked(unit, matches);
        }
        self.add_matches(unit, spans.len() as u64);
        for span in &spans {
            let start = if self.layout.rules.places_follow_matches { span.bytes.start } else { 0 };
            self.push_prefix(
                &unit.shown_for(span.pattern),
                Some(span.bytes.start),
                start,
                span.cost,
            );
            let mut line = self.text_of(unit, unit.bytes);
            if line.is_too_long() {
                let others = spans.iter().filter(|other| other.bytes != span.bytes);
                others.for_each(|other| line.count(&other.bytes));
            }
            line.mark(span.bytes.clone(), &mut self.out);
            line.finish(&mut self.out);
            if self.layout.align {
                push_alignment(&mut self.out, &matches.align(span));
            }
        }
    }

    fn write_json(&mut self, unit: &Unit, matches: Option<Matches>) {
        json::open_unit(self.out.bytes, &self.paths[0], unit);
        let mut count = 0;
        if let Some(mut matches) = matches {
            let replacements = matches.replacements();
            matches.spans(&mut |span| {
                if self.layout.rules.takes_empty_matches && !self.layout.takes_span(unit, &span) {
                    return ControlFlow::Break(());
                }
                json::submatch(
                    self.out.bytes,
                    count == 0,
                    unit.bytes,
                    &span,
                    replacements(count as usize),
                    self.layout,
                );
                self.out.spill_if_full();
                count += 1;
                ControlFlow::Continue(())
            });
        }
        json::close_unit(self.out.bytes);
        self.out.spill_if_full();
        self.add_matches(unit, count);
    }

    /// `column` and `start` are offsets in the unit.
    #[inline(always)]
    fn push_prefix(&mut self, unit: &Unit, column: Option<usize>, start: usize, cost: Option<u32>) {
        let layout = self.layout;
        let out = &mut *self.out.bytes;
        let column =
            unit.column.or(column).filter(|_| layout.column).map(|column| column as u64 + 1);
        if let Some(link) = &self.link {
            link.open(unit.number.max(1), column.unwrap_or(1), out);
        }
        let fields_start = out.len();
        let path = &self.paths[usize::from(unit.is_selected)];
        if !path.is_empty() {
            out.extend_from_slice(path);
        }
        let path_end = out.len();
        let separator = self.separators[usize::from(unit.is_selected)].as_slice();
        let palette = &layout.style.palette;
        let mut push_field = |paint: &Paint, number: u64| {
            paint.push(itoa::Buffer::new().format(number).as_bytes(), out);
            match separator {
                &[byte] => out.push(byte),
                _ => out.extend_from_slice(separator),
            }
        };
        if layout.line_number {
            push_field(&palette.line_number, unit.number);
        }
        if let Some(column) = column {
            push_field(&palette.column, column);
        }
        if layout.offset {
            push_field(&palette.offset, unit.offset + start as u64);
        }
        if let Some(cost) = cost.filter(|_| layout.cost) {
            push_field(&palette.line_number, cost.into());
        }
        let has_fields = out.len() > fields_start;
        if self.link.is_some() {
            // The link ends before the last separator.
            let last_len = if layout.null && out.len() == path_end { 1 } else { separator.len() };
            let at = out.len() - if has_fields { last_len } else { 0 };
            out.splice(at..at, LINK_END.iter().copied());
        }
        if layout.initial_tab && has_fields {
            out.push(b'\t');
        }
        if !self.labels.is_empty()
            && let Some(pattern) = unit.pattern
        {
            let name = self.labels[pattern].0;
            match layout.draws_tables || name.contains(['\t', '\n']) {
                true => palette.path.push(stdio::printable(name.as_bytes(), "").as_bytes(), out),
                false => palette.path.push(name.as_bytes(), out),
            }
            out.push(b'\t');
        }
    }
}
