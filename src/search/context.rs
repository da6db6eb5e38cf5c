//! Decides what a sink is shown of a block: the selected units, up to a count, and their context.

use std::collections::VecDeque;
use std::ops::Range;

use super::settings::{ContextLines, ContextRules};
use super::units::UnitBounds;
use crate::engines::Gap;
use crate::input::Block;
use crate::pattern::LineEnd;
use crate::records::time::Time;
use crate::sys::simd;

/// One or more whole lines with their endings, a node of a tree, or a query that a whole text holds.
#[derive(Clone, Copy, Default)]
pub struct Unit<'a> {
    pub bytes: &'a [u8],
    /// The number of its first line, if lines are numbered.
    pub number: u64,
    /// Where it starts in the text.
    pub offset: u64,
    /// False for a line of context.
    pub is_selected: bool,
    /// Whether context is shown, and lines were left out before this unit.
    pub starts_group: bool,
    /// Whether it is a later line of the record that the unit before it is from.
    pub continues: bool,
    /// Whether its first match started in the unit before it, and was counted there.
    pub continues_match: bool,
    /// The offset of its first match in the line as that was read, if its own matches do not tell.
    pub column: Option<usize>,
    /// Where a node is in its tree.
    pub location: &'a [u8],
    /// The index of the pattern that it is shown for, and the least cost of that, if they were asked for.
    pub pattern: Option<usize>,
    pub cost: Option<u32>,
    /// The fields that were chosen, in the form that the sink asked for.
    pub fields: &'a [u8],
    /// Known for a selected unit, if the sink needs it.
    pub time: Option<Time>,
    /// Where it starts in the block, unless it was kept from an earlier one.
    pub(super) at: Option<usize>,
}

impl Unit<'_> {
    #[inline]
    pub fn shown_for(&self, pattern: usize) -> Self {
        Self { pattern: Some(pattern), ..*self }
    }
}

/// A block, with the means to give its units their numbers and offsets as they come.
pub struct NumberedBlock<'a> {
    pub bytes: &'a [u8],
    pub line_end: LineEnd,
    /// The units that context is counted in.
    pub bounds: UnitBounds<'a>,
    /// Where its units start. What comes before is never shown as context.
    pub first_unit: usize,
    /// Whether its first unit goes on from the block before.
    pub continues: bool,
    /// Whether the next block may go on with its last unit.
    ends_within_unit: bool,
    /// The offset of the block in the text, plus the bytes of the gaps that have been passed.
    offset: u64,
    /// The gaps that have not been passed.
    gaps: &'a [Gap],
    /// An offset in the block and the number of the line there, if lines are numbered.
    known: Option<(usize, u64)>,
}

impl<'a> NumberedBlock<'a> {
    pub fn new(block: &'a Block, line_end: LineEnd, first_line: Option<u64>) -> Self {
        Self {
            bytes: block.bytes(),
            line_end,
            bounds: UnitBounds::Lines(line_end),
            first_unit: 0,
            continues: false,
            ends_within_unit: block.ends_within_unit,
            offset: block.offset,
            gaps: &block.excerpt.gaps,
            known: first_line.map(|number| (0, number)),
        }
    }

    /// Units must be asked for in order.
    #[inline]
    pub fn unit(&mut self, range: Range<usize>, is_selected: bool) -> Unit<'a> {
        while let Some((gap, later)) = self.gaps.split_first()
            && gap.at <= range.start
        {
            self.offset += gap.bytes;
            self.gaps = later;
            self.known.iter_mut().for_each(|(_, number)| *number += gap.lines);
        }
        let number = self.known.as_mut().map_or(0, |(at, number)| {
            if *at < range.start {
                *number += simd::count(self.line_end.byte, &self.bytes[*at..range.start]);
            }
            *at = range.start;
            *number
        });
        Unit {
            number,
            offset: self.offset + range.start as u64,
            is_selected,
            at: Some(range.start),
            bytes: &self.bytes[range],
            ..Unit::default()
        }
    }

    /// Like [`NumberedBlock::unit`] for one line, whose ending then need not be counted.
    #[inline]
    fn line(&mut self, range: Range<usize>, is_selected: bool) -> Unit<'a> {
        let end = range.end;
        let line = self.unit(range, is_selected);
        self.known = self.known.map(|_| (end, line.number + 1));
        line
    }
}

/// A unit that was not shown, and will be if a selected one follows soon.
struct HeldUnit {
    bytes: Vec<u8>,
    number: u64,
    offset: u64,
}

/// What one block of a text leaves for the next.
pub struct TextCursor {
    context: Option<ContextLines>,
    rules: ContextRules,
    /// How many selected units have been shown. It is counted only where there is context.
    pub selected_count: u64,
    selections_left: u64,
    /// How many units of context are still due after the last selected unit.
    after_left: usize,
    /// The offset in the text where the last shown unit ends.
    shown_until: Option<u64>,
    held: VecDeque<HeldUnit>,
    /// Whether the last shown unit was a selected one.
    showed_selected: bool,
    /// Whether the next block may go on with the last shown unit.
    awaits_rest: bool,
    /// The offset in the text where the last selected unit ends, once no more may be selected.
    pub stopped_at: Option<u64>,
}

impl TextCursor {
    pub fn new(context: Option<ContextLines>, max_count: Option<u64>) -> Self {
        let selections_left = max_count.unwrap_or(u64::MAX);
        Self {
            context,
            rules: ContextRules::default(),
            selected_count: 0,
            selections_left,
            after_left: 0,
            shown_until: None,
            held: VecDeque::new(),
            showed_selected: true,
            awaits_rest: false,
            stopped_at: None,
        }
    }

    pub fn following(self, rules: ContextRules) -> Self {
        let at_top = self.context.filter(|_| rules.starts_at_top);
        Self { rules, after_left: at_top.map_or(0, |context| context.after), ..self }
    }

    /// Takes note of a selected unit that counts so many times, if it may be shown.
    #[inline]
    pub fn take_selection(&mut self, count: u64) -> bool {
        let may_show = self.selections_left > 0;
        self.selections_left = self.selections_left.saturating_sub(count);
        may_show
    }

    /// Whether nothing more of the text can be shown.
    pub fn is_finished(&self) -> bool {
        self.selections_left == 0 && self.after_left == 0 && !self.awaits_rest
    }

    /// Shows the `selected` units of a block with their context. Each comes with how many times it
    /// counts. It is faster if they `ARE_LINES`.
    #[inline]
    pub fn show<'b, const ARE_LINES: bool>(
        &mut self,
        mut block: NumberedBlock<'b>,
        mut selected: impl Iterator<Item = (Range<usize>, u64)>,
        mut show: impl FnMut(&Unit),
    ) {
        let selected_unit = |block: &mut NumberedBlock<'b>, range| {
            if ARE_LINES { block.line(range, true) } else { block.unit(range, true) }
        };
        let mut at = block.first_unit;
        if block.continues
            && let Some((range, _)) = selected.next()
        {
            at = range.end;
            let rest = block.unit(range, self.showed_selected);
            show(&Unit { continues: true, ..self.grouped(rest) });
        }
        // An open unit is a whole block, and a selected one.
        self.awaits_rest = block.ends_within_unit;
        for (range, count) in selected {
            if self.ends_run(at..range.start) {
                break;
            }
            if !self.take_selection(count) {
                if !self.rules.selects_in_last_context {
                    break;
                }
                self.pass_over(&mut block, at..range.start, &mut show);
                at = range.end;
                let Some(left) = self.after_left.checked_sub(1) else { break };
                self.after_left = left;
                show(&self.grouped(block.unit(range, true)));
                continue;
            }
            let Some(context) = self.context else {
                show(&self.noted(selected_unit(&mut block, range)));
                continue;
            };
            self.pass_over(&mut block, at..range.start, &mut show);
            self.show_held(&mut show);
            at = range.end;
            self.after_left = context.after;
            self.selected_count += count;
            let unit = self.noted(selected_unit(&mut block, range));
            show(&self.grouped(unit));
        }
        let rest = at..block.bytes.len();
        self.ends_run(rest.clone());
        self.pass_over(&mut block, rest, &mut show)
    }

    /// Whether the search ends at the first of these unselected `lines`, which may still be shown.
    #[inline]
    fn ends_run(&mut self, lines: Range<usize>) -> bool {
        let ends = self.rules.stops_after_run && self.selected_count > 0 && !lines.is_empty();
        if ends {
            self.selections_left = 0;
            self.after_left = self.after_left.min(1);
        }
        ends
    }

    /// Takes note of a selected unit, in case it is the last.
    #[inline]
    pub fn noted<'a>(&mut self, unit: Unit<'a>) -> Unit<'a> {
        if self.selections_left == 0 {
            self.stopped_at = Some(unit.offset + unit.bytes.len() as u64);
        }
        unit
    }

    fn show_held(&mut self, show: &mut dyn FnMut(&Unit)) {
        while let Some(HeldUnit { bytes, number, offset }) = self.held.pop_front() {
            show(&self.grouped(Unit { bytes: &bytes, number, offset, ..Unit::default() }));
        }
    }

    fn grouped<'a>(&mut self, unit: Unit<'a>) -> Unit<'a> {
        self.showed_selected = unit.is_selected;
        let shown_until = self.shown_until.replace(unit.offset + unit.bytes.len() as u64);
        Unit { starts_group: shown_until.is_some_and(|until| until != unit.offset), ..unit }
    }

    /// Shows the start of the unselected `lines` as context, and holds their end in case a selected
    /// unit follows.
    fn pass_over(
        &mut self,
        block: &mut NumberedBlock,
        mut lines: Range<usize>,
        show: &mut dyn FnMut(&Unit),
    ) {
        let Some(ContextLines { before, .. }) = self.context else {
            return;
        };
        let NumberedBlock { bytes, bounds, .. } = *block;
        while self.after_left > 0 && lines.start < lines.end {
            let unit = bounds.around(bytes, lines.start);
            lines.start = unit.end;
            show(&self.grouped(block.unit(unit, false)));
            self.after_left -= 1;
        }
        let earlier =
            |&end: &usize| (end > lines.start).then(|| bounds.around(bytes, end - 1).start);
        let starts = std::iter::successors(Some(lines.end), earlier).take(before.saturating_add(1));
        let mut start = starts.last().unwrap_or(lines.end);
        while start < lines.end {
            let unit = block.unit(bounds.around(bytes, start), false);
            start += unit.bytes.len();
            let recycled = (self.held.len() >= before).then(|| self.held.pop_front()).flatten();
            let mut bytes = recycled.map_or(Vec::new(), |held| held.bytes);
            unit.bytes.clone_into(&mut bytes);
            self.held.push_back(HeldUnit { bytes, number: unit.number, offset: unit.offset });
        }
    }
}
