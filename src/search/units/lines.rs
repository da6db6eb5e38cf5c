//! Lines as units.

use std::ops::Range;

use super::{Selected, Showing, Units};
use crate::index::{Shape, Shapes};
use crate::input::Block;
use crate::pattern::LineEnd;
use crate::search::context::{NumberedBlock, Unit};
use crate::search::evaluator::Evaluator;
use crate::search::matches::{Matches, Searched};
use crate::search::presentation::Visit;
use crate::search::text_search::Findings;

pub struct Lines(pub LineEnd);

impl Shapes for Lines {
    fn shape(&self, _: &[u8]) -> Shape {
        Shape::Lines
    }
}

impl Units for Lines {
    fn select(
        &mut self,
        block: &Block,
        evaluator: &mut Evaluator,
        found: &mut Selected,
    ) -> Findings {
        evaluator.select(block.bytes(), None, &mut found.hits);
        let hits = found.hits.len() as u64;
        Findings::of_count(match evaluator.invert {
            true => self.0.count_lines(block.bytes()).saturating_sub(hits),
            false => hits,
        })
    }

    fn show<'a>(&mut self, showing: Showing<'_, 'a>, visit: Visit<'_, 'a>) {
        show_lines(showing, visit)
    }

    fn are_lines(&self) -> bool {
        true
    }
}

#[inline]
pub fn show_lines<'a>(
    Showing { numbered, found, cursor, evaluator, .. }: Showing<'_, 'a>,
    mut visit: impl FnMut(&Unit, Option<Matches<'_, 'a>>),
) {
    let NumberedBlock { bytes: lines, line_end, .. } = numbered;
    let invert = evaluator.invert;
    let searched = Searched { lines, hits: &found.hits };
    let selected = selected_lines(lines, line_end, &found.hits, invert);
    cursor.show::<true>(numbered, selected.map(|line| (line, 1)), |unit| {
        // Few of the hits are shown if they are context, so preparing all would be a waste.
        let place = unit.at.filter(|_| !invert).map(|at| at..at + unit.bytes.len());
        let matches = (unit.is_selected != invert)
            .then(|| Matches::in_line(evaluator, searched, line_end.content(unit.bytes), place));
        visit(unit, matches)
    })
}

/// The `lines` that end at `hits`, or with `invert` the others.
#[inline(always)]
pub fn selected_lines(
    lines: &[u8],
    line_end: LineEnd,
    mut hits: &[usize],
    invert: bool,
) -> impl Iterator<Item = Range<usize>> {
    let mut at = 0;
    std::iter::from_fn(move || {
        if !invert {
            return Some(line_end.line_before(lines, *hits.split_off_first()?));
        }
        while at < lines.len() {
            let line = at..line_end.end_of_line(lines, at);
            at = line.end;
            if hits.first() != Some(&line.end) {
                return Some(line);
            }
            hits = &hits[1..];
        }
        None
    })
}
