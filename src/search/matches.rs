//! What a sink may ask about the matches in one unit. Nothing is worked out until it asks.

use std::ops::{ControlFlow, Range};

use super::evaluator::{Evaluator, Role};
use super::units::JoinedLines;
use crate::engines::matcher::{Edit, PatternHit, Picking, Span, SpanSink};
use crate::input::fastx;

/// The lines that an evaluator last selected from, and the ends of the units that met its condition.
#[derive(Clone, Copy)]
pub struct Searched<'m> {
    pub lines: &'m [u8],
    pub hits: &'m [usize],
}

/// How the searched text relates to the unit that a sink is shown.
#[derive(Clone, Copy)]
pub enum Projection<'m> {
    /// They have the same offsets.
    Same,
    /// The text is this sequence without its line wraps. It starts at `start` in the unit.
    Unwrapped { sequence: &'m [u8], start: usize },
    /// The text is several lines. It starts at `start` in the searched lines, in whose offsets the
    /// alternatives' matches are `known`, if they are.
    Lines { map: &'m JoinedLines, start: usize, known: Option<&'m [Span]> },
    /// The unit was made for the sink, and these are its matches.
    Placed(&'m [PlacedSpan]),
}

/// A match as it was found, and where it stands in the unit.
#[derive(Clone)]
pub struct PlacedSpan {
    /// In offsets of [`Matches::text`].
    pub found: Span,
    pub bytes: Range<usize>,
    /// What a template made of it, if the unit keeps its own bytes.
    pub replacement: Option<Vec<u8>>,
}

pub struct Matches<'m, 'a> {
    pub(super) evaluator: &'m mut Evaluator<'a>,
    pub(super) searched: Searched<'m>,
    /// The unit as the matchers see it, such as a line without its ending or a sequence without its
    /// wraps.
    pub text: &'m [u8],
    /// Where the text is with its ending, if it is one of the searched lines and was selected.
    pub(super) place: Option<Range<usize>>,
    pub(super) projection: Projection<'m>,
}

impl<'m, 'a> Matches<'m, 'a> {
    /// For one line of those that were searched. `place` is where, if it was selected.
    #[inline]
    pub(super) fn in_line(
        evaluator: &'m mut Evaluator<'a>,
        searched: Searched<'m>,
        text: &'m [u8],
        place: Option<Range<usize>>,
    ) -> Self {
        Self { evaluator, searched, text, place, projection: Projection::Same }
    }

    /// Reports the matches by their starts, as offsets in the unit. They overlap only if that was asked for.
    #[inline]
    pub fn spans(&mut self, sink: SpanSink) {
        if self.evaluator.terms.len() == 1 && matches!(self.projection, Projection::Same) {
            return self.spans_of_term(0, sink);
        }
        let mut placed = Vec::new();
        self.place_spans(&mut placed, |_| false);
        let _ = placed.into_iter().try_for_each(|it| sink(Span { bytes: it.bytes, ..it.found }));
    }

    pub fn all_spans(&mut self) -> Vec<Span> {
        let mut spans = Vec::new();
        self.spans(&mut |span| {
            spans.push(span);
            ControlFlow::Continue(())
        });
        spans
    }

    /// Sets `placed` to the [spans](Matches::spans), each with the occurrence that it stands for.
    /// Of two that overlap the first is kept, unless only the other one `is_replaced`.
    pub(super) fn place_spans(
        &mut self,
        placed: &mut Vec<PlacedSpan>,
        is_replaced: impl Fn(&Span) -> bool,
    ) {
        placed.clear();
        if let Projection::Placed(known) = self.projection {
            return placed.extend_from_slice(known);
        }
        self.for_each_occurrence(&mut |found| {
            placed.push(PlacedSpan { bytes: found.bytes.clone(), found, replacement: None });
        });
        if self.evaluator.terms.len() > 1 {
            placed.sort_by_key(|span| span.bytes.start);
        }
        if self.evaluator.terms.len() > 1 && !self.may_overlap() {
            // One that starts within a replaced match is dropped below, like any other.
            let mut next_replaced = usize::MAX;
            placed.reverse();
            placed.retain(|span| {
                if is_replaced(&span.found) {
                    next_replaced = span.bytes.start;
                }
                is_replaced(&span.found) || span.bytes.end <= next_replaced
            });
            placed.reverse();
            placed.dedup_by(|span, kept| {
                span.bytes.start < kept.bytes.end || span.bytes == kept.bytes
            });
        }
        match self.projection {
            Projection::Same | Projection::Placed(_) => {}
            Projection::Unwrapped { sequence, start } => {
                let pieces = fastx::pieces(sequence).map(|it| start + it.start..start + it.end);
                project(placed, pieces, start);
            }
            Projection::Lines { map, start, .. } => {
                let after_last_line = self.text.ends_with(b"\n").then_some(self.text.len());
                placed.pop_if(|last| Some(last.bytes.start) == after_last_line);
                let in_unit = |at: usize| map.original(start + at) - map.original(start);
                placed
                    .iter_mut()
                    .for_each(|it| it.bytes = in_unit(it.bytes.start)..in_unit(it.bytes.end));
            }
        }
    }

    /// The matches of every term by their starts, as offsets in [`Matches::text`]. Those of
    /// different terms may overlap.
    pub fn occurrences(&mut self) -> Vec<Span> {
        let mut spans = Vec::new();
        self.for_each_occurrence(&mut |span| spans.push(span));
        spans.sort_by_key(|span| span.bytes.start);
        spans
    }

    /// Gives the [occurrences](Matches::occurrences) term by term.
    pub fn for_each_occurrence(&mut self, visit: &mut dyn FnMut(Span)) {
        let first_unknown = match self.projection {
            Projection::Placed(known) => {
                return known.iter().for_each(|it| visit(it.found.clone()));
            }
            Projection::Lines { start, known: Some(known), .. } => {
                for span in known {
                    visit(Span {
                        bytes: span.bytes.start - start..span.bytes.end - start,
                        ..*span
                    });
                }
                self.evaluator.alternatives
            }
            _ => 0,
        };
        for index in first_unknown..self.evaluator.terms.len() {
            let term = &self.evaluator.terms[index];
            let first_pattern = term.first_pattern;
            if term.role != Role::None {
                self.spans_of_term(index, &mut |span| {
                    visit(Span { pattern: first_pattern + span.pattern, ..span });
                    ControlFlow::Continue(())
                });
            }
        }
    }

    /// Gives the offset of the text in the lines that the term is prepared for, if it is among them.
    /// Breaks if the term is known to have no match in it.
    #[inline]
    fn prepare_term(&mut self, index: usize) -> ControlFlow<(), Option<usize>> {
        let Evaluator { terms, is_simple, .. } = &mut *self.evaluator;
        let term = &mut terms[index];
        let Some(place) = self.place.as_ref().filter(|_| term.saw_all) else {
            return ControlFlow::Continue(None);
        };
        if !*is_simple && term.hits.binary_search(&place.end).is_err() {
            return ControlFlow::Break(());
        }
        if !term.is_prepared {
            term.is_prepared = true;
            let hits = if *is_simple { self.searched.hits } else { &term.hits };
            term.scanner.prepare_spans(self.searched.lines, hits);
        }
        ControlFlow::Continue(Some(place.start))
    }

    #[inline]
    fn spans_of_term(&mut self, index: usize, sink: SpanSink) {
        let ControlFlow::Continue(offset) = self.prepare_term(index) else { return };
        let Evaluator { terms, given_up, .. } = &mut *self.evaluator;
        let term = &mut terms[index];
        if term.picking == Picking::default() {
            term.scanner.spans(self.text, offset, sink);
        } else {
            let mut spans = Vec::new();
            term.scanner.pick(self.text, offset, term.picking, &mut spans);
            spans.sort_unstable_by_key(|span| (span.bytes.start, span.pattern));
            _ = spans.into_iter().try_for_each(sink);
        }
        if term.may_give_up && !term.take_given_up().is_empty() {
            given_up.push(self.place.as_ref().map_or(0, |place| place.start));
        }
    }

    pub fn may_overlap(&self) -> bool {
        self.evaluator.terms[0].picking != Picking::default()
    }

    /// Sets `hits` to the main patterns that match by themselves, the cheapest first and then in order.
    pub fn patterns(&mut self, hits: &mut Vec<PatternHit>) {
        hits.clear();
        let ControlFlow::Continue(offset) = self.prepare_term(0) else { return };
        let Evaluator { terms, line_end, .. } = &mut *self.evaluator;
        let term = &mut terms[0];
        match self.projection {
            Projection::Lines { known: Some(known), .. } => {
                hits.extend(
                    known.iter().map(|span| PatternHit { pattern: span.pattern, cost: span.cost }),
                );
            }
            // The text may be several values.
            Projection::Placed(_) if !self.text.is_empty() => {
                line_end.lines(self.text).for_each(|line| {
                    term.scanner.patterns(line_end.content(&self.text[line]), None, hits)
                });
            }
            _ => term.scanner.patterns(self.text, offset, hits),
        }
        hits.iter_mut().for_each(|hit| hit.pattern %= term.forward_patterns);
        if hits.len() > 1 {
            hits.sort_unstable_by_key(|hit| (hit.pattern, hit.cost));
            hits.dedup_by_key(|hit| hit.pattern);
            hits.sort_by_key(|hit| hit.cost);
        }
    }

    /// The main pattern that `span` is of, on either strand. `None` for that of another term.
    pub fn main_pattern(&self, span: &Span) -> Option<usize> {
        let terms = &self.evaluator.terms;
        terms
            .get(1)
            .is_none_or(|next| span.pattern < next.first_pattern)
            .then(|| span.pattern % terms[0].forward_patterns)
    }

    /// What a pattern may look at around the text, and where the text starts in that.
    pub fn surroundings(&self) -> (&'m [u8], usize) {
        match self.projection {
            Projection::Lines { start, known: Some(_), .. } => (self.searched.lines, start),
            _ => (self.text, 0),
        }
    }

    /// The same matches, for a unit that was made from this one.
    pub(super) fn placed_as<'p>(&'p mut self, placed: &'p [PlacedSpan]) -> Matches<'p, 'a> {
        Matches {
            evaluator: self.evaluator,
            searched: self.searched,
            text: self.text,
            place: None,
            projection: Projection::Placed(placed),
        }
    }

    /// Reports each offset at which some match of the first term ends, with its least cost.
    pub fn ends(&mut self, sink: &mut dyn FnMut(usize, u32)) {
        self.evaluator.terms[0].scanner.ends(self.text, sink);
    }

    /// The least cost of a match of one of the alternatives, if errors are allowed.
    pub fn least_cost(&mut self) -> Option<u32> {
        let (alternatives, others) = self.evaluator.terms.split_at_mut(self.evaluator.alternatives);
        if let Projection::Placed(placed @ [_, ..]) = self.projection {
            let first_other = others.first().map_or(usize::MAX, |term| term.first_pattern);
            let own = placed.iter().filter(|span| span.found.pattern < first_other);
            return own.filter_map(|span| span.found.cost).min();
        }
        if let Projection::Placed(_) = self.projection {
            // The text may be several values.
            let line_end = self.evaluator.line_end;
            let lines = || line_end.lines(self.text).map(|line| line_end.content(&self.text[line]));
            let lines = || lines().chain(self.text.is_empty().then_some(self.text));
            return alternatives
                .iter_mut()
                .filter_map(|term| {
                    lines().filter_map(|line| term.scanner.least_cost(line, None)).min()
                })
                .min();
        }
        let costs = alternatives.iter_mut().filter_map(|term| {
            let offset = self.place.as_ref().filter(|_| term.saw_all).map(|place| place.start);
            term.scanner.least_cost(self.text, offset)
        });
        costs.min()
    }

    /// How well the first term matches. More is better.
    #[inline]
    pub fn score(&mut self) -> i32 {
        self.evaluator.terms[0].scanner.score(self.text)
    }

    fn placed(&self, span: &Span) -> Option<&'m PlacedSpan> {
        let Projection::Placed(placed) = self.projection else { return None };
        let first = placed.partition_point(|it| it.bytes.start < span.bytes.start);
        placed[first..].iter().find(|it| it.bytes == span.bytes)
    }

    /// The text that one of the [spans](Matches::spans) matched, if the unit spells it otherwise.
    pub fn found_text(&self, span: &Span) -> Option<&'m [u8]> {
        self.placed(span).map(|placed| &self.text[placed.found.bytes.clone()])
    }

    /// Gives what stands for the [span](Matches::spans) of each index, if the unit was left as it is.
    pub fn replacements(&self) -> impl Fn(usize) -> Option<&'m [u8]> + use<'m> {
        let placed = if let Projection::Placed(placed) = self.projection { placed } else { &[] };
        move |index| placed.get(index)?.replacement.as_deref()
    }

    /// How a match lines up with its pattern. It is one of the [spans](Matches::spans), or in a
    /// sequence one of the [occurrences](Matches::occurrences).
    pub fn align(&mut self, span: &Span) -> Vec<Edit> {
        let span = self.placed(span).map_or(span, |placed| &placed.found);
        let terms = &mut self.evaluator.terms;
        let index = terms.partition_point(|term| term.first_pattern <= span.pattern) - 1;
        let own = Span { pattern: span.pattern - terms[index].first_pattern, ..span.clone() };
        terms[index].scanner.align(self.text, &own)
    }
}

/// Turns spans of a text into spans of the bytes that it was put together from. `pieces` are the
/// ranges of those bytes that it has, from `origin` on.
fn project(
    spans: &mut [PlacedSpan],
    mut pieces: impl Iterator<Item = Range<usize>>,
    origin: usize,
) {
    let mut piece = origin..origin;
    let mut passed = 0;
    // Between two pieces, a start belongs to the later one and an end to the earlier.
    let mut locate = |at: usize, is_start: bool| {
        while at + usize::from(is_start) > passed + piece.len()
            && let Some(next) = pieces.next()
        {
            passed += piece.len();
            piece = next;
        }
        piece.start + (at - passed)
    };
    let is_empty: Vec<bool> = spans.iter().map(|span| span.bytes.is_empty()).collect();
    let offsets = spans
        .iter_mut()
        .zip(is_empty)
        .flat_map(|(it, is_empty)| [(&mut it.bytes.start, true), (&mut it.bytes.end, is_empty)]);
    let mut offsets: Vec<(&mut usize, bool)> = offsets.collect();
    offsets.sort();
    offsets.into_iter().for_each(|(at, is_start)| *at = locate(*at, is_start));
}
