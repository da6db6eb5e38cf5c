//! Remakes units before a sink sees them, so that every sink works with all of this: a pattern is
//! named, matches are replaced, a run of lines is taken apart, and long lines are shortened, in that order.

mod excerpt;
mod template;

use std::ops::Range;
use std::sync::Arc;

pub use template::{Expander, Template};

use super::context::Unit;
use super::matches::{Matches, PlacedSpan};
use crate::engines::matcher::PatternHit;
use crate::pattern::LineEnd;
use crate::sys::simd;

/// What a sink gets in place of a unit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Parts {
    #[default]
    Whole,
    /// The unit with its own bytes. Replacements come beside the matches.
    Original,
    /// Each of its lines.
    Lines,
    /// For each match, the line where it starts.
    LineOfEachMatch,
    /// For each match, what it has of each line.
    Matches,
}

/// For which of its patterns a unit is shown.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Naming {
    #[default]
    None,
    Cheapest,
    /// Once for each, with only the matches of that.
    Each,
}

#[derive(Clone, Default)]
pub struct Presentation {
    pub naming: Naming,
    /// Whether neither the sink nor the steps here need to know where the matches are.
    pub needs_no_spans: bool,
    pub template: Option<Arc<Template>>,
    pub parts: Parts,
    /// How many characters of a line are kept on each side of a match.
    pub excerpt: Option<usize>,
    /// Whether an empty match at the very end of a text is passed over, as it is in ripgrep.
    pub skips_final_empty: bool,
}

/// Takes a unit and, if it has any, its matches.
pub type Visit<'v, 'a> = &'v mut dyn FnMut(&Unit, Option<Matches<'_, 'a>>);

impl Presentation {
    /// Whether units go to the sink as they are.
    pub fn is_plain(&self) -> bool {
        let is_whole = matches!(self.parts, Parts::Whole | Parts::Original);
        is_whole && self.naming == Naming::None && self.template.is_none() && self.excerpt.is_none()
    }

    pub fn presenter(&self, line_end: LineEnd) -> Presenter<'_> {
        Presenter {
            parts: self.parts,
            naming: self.naming,
            needs_no_spans: self.needs_no_spans,
            hits: Vec::new(),
            skips_final_empty: self.skips_final_empty,
            expander: self.template.as_deref().map(Template::expander),
            spans: Vec::new(),
            replaced: Vec::new(),
            part: PartWriter {
                excerpt: self.excerpt,
                line_end,
                spans: Vec::new(),
                shortened: Vec::new(),
            },
        }
    }
}

/// One thread's scratch space for a [`Presentation`].
pub struct Presenter<'p> {
    naming: Naming,
    needs_no_spans: bool,
    hits: Vec<PatternHit>,
    parts: Parts,
    skips_final_empty: bool,
    expander: Option<Expander<'p>>,
    spans: Vec<PlacedSpan>,
    replaced: Vec<u8>,
    part: PartWriter,
}

impl Presenter<'_> {
    pub fn show<'a>(
        &mut self,
        unit: &Unit,
        mut matches: Option<Matches<'_, 'a>>,
        visit: Visit<'_, 'a>,
    ) {
        self.spans.clear();
        self.hits.clear();
        if let Some(matches) = &mut matches {
            if !self.needs_no_spans {
                let is_replaced =
                    |span: &_| self.expander.as_ref().is_some_and(|it| it.replaces(span));
                matches.place_spans(&mut self.spans, is_replaced);
            }
            if self.naming != Naming::None {
                matches.patterns(&mut self.hits);
            }
        }
        let named = |hit: &PatternHit| Unit { pattern: Some(hit.pattern), cost: hit.cost, ..*unit };
        let Some(own) =
            matches.as_mut().filter(|_| self.naming == Naming::Each && !self.hits.is_empty())
        else {
            return self.show_placed(
                self.hits.first().map_or(*unit, named),
                matches.as_mut(),
                visit,
            );
        };
        let mut all = std::mem::take(&mut self.spans);
        all.sort_by_key(|span| own.main_pattern(&span.found));
        for index in 0..self.hits.len() {
            let hit = self.hits[index];
            let before = |pattern: usize| {
                all.partition_point(|span| own.main_pattern(&span.found) < Some(pattern))
            };
            self.spans.clear();
            self.spans.extend_from_slice(&all[before(hit.pattern)..before(hit.pattern + 1)]);
            self.show_placed(named(&hit), Some(own), visit);
        }
    }

    /// Shows a unit whose matches are in `self.spans`.
    fn show_placed<'a>(
        &mut self,
        unit: Unit,
        mut matches: Option<&mut Matches<'_, 'a>>,
        visit: Visit<'_, 'a>,
    ) {
        let mut unit = unit;
        if let Some(matches) = &matches {
            self.spans
                .pop_if(|last| self.skips_final_empty && last.bytes.start == unit.bytes.len());
            if let Some(expander) = &mut self.expander {
                if self.parts == Parts::Original {
                    attach_replacements(expander, matches, &mut self.spans);
                } else {
                    replace(expander, matches, unit.bytes, &mut self.spans, &mut self.replaced);
                    unit.bytes = &self.replaced;
                }
            }
        }
        let whole = Whole { unit, spans: &self.spans };
        let line_end = self.part.line_end;
        // Only a whole unit keeps the line endings that its matches have.
        let is_whole = matches!(self.parts, Parts::Whole | Parts::Original);
        let column = whole.first_column().filter(|_| self.part.excerpt.is_some());
        let mut show = |part: Unit, spans: &[PlacedSpan], bytes: Range<usize>| {
            self.part.show(
                Unit { bytes: &part.bytes[bytes.clone()], ..part },
                spans,
                bytes.start,
                is_whole,
                matches.as_deref_mut(),
                visit,
            )
        };
        match self.parts {
            _ if is_whole => show(Unit { column, ..unit }, whole.spans, 0..unit.bytes.len()),
            Parts::LineOfEachMatch if !whole.spans.is_empty() => {
                whole.show_line_of_each_match(line_end, &mut show)
            }
            Parts::Matches if !whole.spans.is_empty() => whole.show_matches(line_end, &mut show),
            _ => whole.show_lines(line_end, &mut show),
        }
    }
}

fn attach_replacements(expander: &mut Expander, matches: &Matches, spans: &mut [PlacedSpan]) {
    for span in spans {
        if expander.replaces(&span.found) {
            expander.expand(matches, &span.found, span.replacement.insert(Vec::new()));
        }
    }
}

/// Sets `out` to `unit` with its matches replaced, and moves `spans` to there.
fn replace(
    expander: &mut Expander,
    matches: &Matches,
    unit: &[u8],
    spans: &mut [PlacedSpan],
    out: &mut Vec<u8>,
) {
    out.clear();
    let mut copied = 0;
    for span in spans {
        out.extend_from_slice(&unit[copied.min(span.bytes.start)..span.bytes.start]);
        copied = copied.max(span.bytes.end);
        let start = out.len();
        if expander.replaces(&span.found) {
            expander.expand(matches, &span.found, out);
        } else {
            out.extend_from_slice(&unit[span.bytes.clone()]);
        }
        span.bytes = start..out.len();
    }
    out.extend_from_slice(&unit[copied..]);
}

/// Takes a part: what to say of it, the matches that touch it, and its range in the unit.
type ShowPart<'s> = &'s mut dyn FnMut(Unit, &[PlacedSpan], Range<usize>);

/// A unit that is about to be taken apart. Columns and offsets follow ripgrep, in which all the lines
/// of a match have those of its start.
struct Whole<'w> {
    unit: Unit<'w>,
    spans: &'w [PlacedSpan],
}

impl Whole<'_> {
    fn first_column(&self) -> Option<usize> {
        self.spans.first().map(|span| span.bytes.start)
    }

    /// The part that starts at offset `start`, after so many `lines` of the unit.
    fn part(&self, start: usize, lines: u64, column: Option<usize>, is_first: bool) -> Unit<'_> {
        Unit {
            number: self.unit.number + lines,
            offset: self.unit.offset + start as u64,
            starts_group: self.unit.starts_group && is_first,
            column,
            ..self.unit
        }
    }

    fn show_lines(&self, line_end: LineEnd, show: ShowPart) {
        let mut rest = self.spans;
        for (line, index) in line_end.lines(self.unit.bytes).zip(0..) {
            let is_last = line.end == self.unit.bytes.len();
            let touching =
                rest.iter().take_while(|span| is_last || span.bytes.start < line.end).count();
            let ended =
                rest[..touching].iter().take_while(|span| span.bytes.end <= line.end).count();
            let continues_match = rest.first().is_some_and(|span| span.bytes.start < line.start);
            let part = self.part(line.start, index, self.first_column(), index == 0);
            show(Unit { continues_match, ..part }, &rest[..touching], line);
            rest = &rest[ended..];
        }
    }

    fn show_line_of_each_match(&self, line_end: LineEnd, show: ShowPart) {
        let mut spans = self.spans.iter().enumerate().peekable();
        for (line, number) in line_end.lines(self.unit.bytes).zip(0..) {
            let is_last = line.end == self.unit.bytes.len();
            while let Some((index, span)) =
                spans.next_if(|(_, span)| is_last || span.bytes.start < line.end)
            {
                let part =
                    self.part(line.start, number, Some(span.bytes.start - line.start), index == 0);
                show(part, std::slice::from_ref(span), line.clone());
            }
        }
    }

    fn show_matches(&self, line_end: LineEnd, show: ShowPart) {
        let bytes = self.unit.bytes;
        let mut counted = 0;
        let mut lines_before = 0;
        let mut is_first = true;
        for span in self.spans {
            let start = span.bytes.start;
            lines_before += simd::count(line_end.byte, &bytes[counted..start]);
            counted = start;
            let own = &bytes[span.bytes.clone()];
            let pieces = line_end.lines(own).zip(lines_before..);
            let pieces =
                pieces.filter(|(piece, _)| !line_end.content(&own[piece.clone()]).is_empty());
            for (index, (piece, lines)) in pieces.enumerate() {
                let part = self.part(start, lines, Some(start), std::mem::take(&mut is_first));
                let part = Unit { continues_match: index > 0, ..part };
                show(part, std::slice::from_ref(span), start + piece.start..start + piece.end);
            }
        }
    }
}

/// Makes a unit of each part.
struct PartWriter {
    excerpt: Option<usize>,
    line_end: LineEnd,
    spans: Vec<PlacedSpan>,
    shortened: Vec<u8>,
}

impl PartWriter {
    /// `spans` are offsets in the whole unit, in which `part` starts at `start`.
    fn show<'a>(
        &mut self,
        part: Unit,
        spans: &[PlacedSpan],
        start: usize,
        is_whole: bool,
        matches: Option<&mut Matches<'_, 'a>>,
        visit: Visit<'_, 'a>,
    ) {
        let own = part.bytes;
        let content = self.line_end.content(own);
        let len = if is_whole { own.len() } else { content.len() };
        let clip = |at: usize| at.saturating_sub(start).min(len);
        self.spans.clear();
        self.spans.extend(spans.iter().map(|span| PlacedSpan {
            bytes: clip(span.bytes.start)..clip(span.bytes.end),
            ..span.clone()
        }));
        let Some(reach) = self.excerpt else {
            return visit(&part, matches.map(|matches| matches.placed_as(&self.spans)));
        };
        self.shortened.clear();
        excerpt::shorten(content, &mut self.spans, reach, &mut self.shortened);
        self.shortened.extend_from_slice(&own[content.len()..]);
        let part = Unit { bytes: &self.shortened, ..part };
        visit(&part, matches.map(|matches| matches.placed_as(&self.spans)))
    }
}
