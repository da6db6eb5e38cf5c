//! The selected units of one block and their context, as a sink gets them.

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
    /// Each with where its location, its fields and its own bytes end in `bytes`.
    units: Vec<(Unit<'static>, [usize; 3])>,
}

impl ListedUnits {
    pub fn push(&mut self, unit: Unit) {
        let ends = [unit.location, unit.fields, unit.bytes].map(|part| {
            self.bytes.extend_from_slice(part);
            self.bytes.len()
        });
        self.units.push((Unit { bytes: &[], location: &[], fields: &[], ..unit }, ends));
    }

    /// The memory that they take, in bytes.
    pub fn size(&self) -> usize {
        self.bytes.len() + size_of_val(&*self.units)
    }

    pub fn truncate(&mut self, count: usize) {
        self.units.truncate(count);
        self.bytes.truncate(self.units.last().map_or(0, |(_, ends)| ends[2]));
    }

    fn show(&self, visit: &mut dyn FnMut(&Unit)) {
        let mut start = 0;
        for (unit, ends) in &self.units {
            let [location, fields, bytes] =
                ends.map(|end| &self.bytes[std::mem::replace(&mut start, end)..end]);
            visit(&Unit { bytes, location, fields, ..*unit });
        }
    }
}
