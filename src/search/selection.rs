//! The selected units of one block and their context, as a sink gets them.

use std::ops::Range;

use super::context::Unit;
use super::matches::Matches;
use super::presentation::Presentation;
use super::units::{Showing, Units, show_lines};
use crate::pattern::LineEnd;

pub enum Selection<'s, 'a> {
    /// What a condition selected.
    Block { units: &'s mut dyn Units, showing: Showing<'s, 'a>, presentation: &'a Presentation },
    /// What another kind of search found. They have no matches.
    Listed(&'s ListedUnits),
}

impl<'a> Selection<'_, 'a> {
    pub fn line_end(&self) -> LineEnd {
        match self {
            Self::Block { showing, .. } => showing.numbered.line_end,
            Self::Listed(_) => LineEnd { byte: b'\n', crlf: false },
        }
    }

    /// Shows `visit` each unit in order. Those that match come with their matches: the selected
    /// ones, or if the condition is inverted, the context.
    #[inline]
    pub fn for_each(self, visit: impl FnMut(&Unit, Option<Matches<'_, 'a>>)) {
        self.for_each_admitted(|_| true, visit)
    }

    /// Like [`Selection::for_each`], for the units that `admits` lets pass. That sees each as it was
    /// read, before it is replaced in or taken apart.
    #[inline]
    pub fn for_each_admitted(
        self,
        admits: impl Fn(&Unit) -> bool,
        mut visit: impl FnMut(&Unit, Option<Matches<'_, 'a>>),
    ) {
        let (units, showing, presentation) = match self {
            Self::Block { units, showing, presentation } => (units, showing, presentation),
            Self::Listed(listed) => return listed.show(&mut |unit| visit(unit, None)),
        };
        let is_plain = presentation.is_plain();
        if is_plain && units.are_lines() {
            // This is by far the commonest case, and the only one into which a sink is inlined.
            return show_lines(showing, |unit, matches| {
                if admits(unit) {
                    visit(unit, matches)
                }
            });
        }
        let mut presenter = presentation.presenter(showing.numbered.line_end);
        units.show(showing, &mut |unit, matches| match admits(unit) {
            true if is_plain => visit(unit, matches),
            true => presenter.show(unit, matches, &mut visit),
            false => {}
        })
    }
}

/// Copies of units that wait for a sink.
#[derive(Default)]
pub struct ListedUnits {
    bytes: Vec<u8>,
    /// Each with where its location ends in `bytes`, and the range of its own that follow.
    units: Vec<(Unit<'static>, Range<usize>)>,
}

impl ListedUnits {
    pub fn push(&mut self, unit: Unit) {
        self.bytes.extend_from_slice(unit.location);
        let start = self.bytes.len();
        self.bytes.extend_from_slice(unit.bytes);
        self.units.push((
            Unit { bytes: &[], location: &[], fields: &[], ..unit },
            start..self.bytes.len(),
        ));
    }

    /// The memory that they take, in bytes.
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&*self.units)
    }

    pub fn truncate(&mut self, count: usize) {
        self.units.truncate(count);
        self.bytes.truncate(self.units.last().map_or(0, |(_, bytes)| bytes.end));
    }

    fn show(&self, visit: &mut dyn FnMut(&Unit)) {
        let mut start = 0;
        for (unit, own) in &self.units {
            let location = &self.bytes[start..own.start];
            visit(&Unit { bytes: &self.bytes[own.clone()], location, ..*unit });
            start = own.end;
        }
    }
}
