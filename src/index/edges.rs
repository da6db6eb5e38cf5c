//! Widens the choice of blocks where a unit, or its time, reaches into the next block or the one before.

use std::sync::Arc;

use super::choice::{Demand, TOO_MANY, Unused};
use super::facts::Facts;
use super::grams::Grams;
use super::record::BlockRecord;
use super::request::{Request, Shapes};
use crate::documents::{self, Format};
use crate::sys::simd;

/// Blocks that follow each other are searched as one, so that no record is cut.
const LONGEST_RUN: u64 = 32 << 20;

pub fn check_runs(is_read: &[bool], blocks: &[BlockRecord]) -> Result<(), Unused> {
    let mut lens = is_read.iter().zip(blocks).scan(0, |len, (&is_read, block)| {
        *len = if is_read { *len + block.len } else { 0 };
        Some(*len)
    });
    if lens.any(|len| len > LONGEST_RUN) { Err(TOO_MANY) } else { Ok(()) }
}

/// Every selected record meets `demand`, or else the window, in one of the blocks that are read. This adds
/// the rest of each such record, and its context. What is left of other records at the ends of a run of
/// blocks does not meet it, and so is not selected.
pub fn complete_records(
    is_read: &mut [bool],
    demand: Option<&Demand>,
    request: &Request,
    peek: &dyn Fn(usize) -> Result<Arc<Vec<u8>>, Unused>,
    shapes: &mut dyn Shapes,
) -> Result<(), Unused> {
    let may_meet = |part: &[u8]| {
        let Some(demand) = demand else { return true };
        let Grams { bitmap, has_marks } = Grams::of(&mut part.to_vec(), simd::level());
        let escaped = documents::escaped_chars(part, Format::Json);
        demand.query.passes(&bitmap)
            || demand.may_hide_in(&Facts { has_marks, escaped, ..Facts::default() })
    };
    let chosen = is_read.to_vec();
    let count = chosen.len();
    for (is_forward, context) in [(false, request.before), (true, request.after)] {
        // How many more starts of records must be passed.
        let mut due = 0u64;
        for step in 0..count {
            let at = if is_forward { step } else { count - 1 - step };
            let next = if is_forward {
                chosen.get(at + 1)
            } else {
                at.checked_sub(1).map(|it| &chosen[it])
            };
            is_read[at] |= due > 0;
            if !(chosen[at] || due > 0) || next.is_none() {
                continue;
            }
            let text = peek(at)?;
            let starts = shapes.record_starts(&text);
            due = due.saturating_sub(starts.len() as u64);
            let open_part = match is_forward {
                true => &text[starts.last().copied().unwrap_or(0)..],
                false => &text[..starts.first().copied().unwrap_or(text.len())],
            };
            if chosen[at] && (context > 0 || (!open_part.is_empty() && may_meet(open_part))) {
                due = context.saturating_add(1);
            }
        }
    }
    Ok(())
}

/// A line with no time has that of the line before it, so this adds the blocks back to one with a time.
pub fn add_earlier_times(is_read: &mut [bool], blocks: &[BlockRecord]) {
    let first_timed = blocks.iter().position(|it| it.facts.times.is_none_or(|it| !it.is_empty()));
    let mut is_due = false;
    for (is_read, block) in
        is_read.iter_mut().zip(blocks).skip(first_timed.unwrap_or(blocks.len())).rev()
    {
        let times = block.facts.times.unwrap_or_default();
        let was_read = *is_read;
        *is_read |= is_due;
        is_due = (was_read && !times.starts_with_time) || (is_due && times.is_empty());
    }
}
