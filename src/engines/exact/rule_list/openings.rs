//! Tells which of the rules that have a key may match in a line, and where their matches can start.

use std::ops::ControlFlow;

use super::rules::{Origin, Rules};
use super::search::KeySearch;
use super::verify::Wanted;
use crate::engines::budget::{Budget, NANOSECOND, Picoseconds};
use crate::engines::exact::spans::Opening;

pub struct RuleOpenings<'a> {
    rules: &'a Rules,
    search: KeySearch<'a>,
    /// Compares the search with one finder of spans for the whole list.
    budget: Budget,
    general_cost: Picoseconds,
}

impl<'a> RuleOpenings<'a> {
    pub(super) fn new(rules: &'a Rules) -> Self {
        // That finder costs at least this for each byte, and more for a longer list.
        const LEAST_GENERAL_COST: Picoseconds = 100 * NANOSECOND;
        let general_cost = LEAST_GENERAL_COST + 4 * rules.pattern.positions();
        let budget = Budget::new(general_cost, 100 * rules.thresholds.filter_slack);
        Self {
            rules,
            general_cost,
            search: KeySearch::new(rules, Wanted::Starts),
            budget: budget.capped(rules.thresholds.max_credit),
        }
    }

    /// Appends the openings in `line`. Returns false if it `may_give_up` and did, since keys are everywhere.
    pub fn find(&mut self, line: &[u8], may_give_up: bool, openings: &mut Vec<Opening>) -> bool {
        // In a long line that finder mostly passes over text with no match, in states that it knows.
        const LONG_LINE_COST: Picoseconds = 12 * NANOSECOND;
        let is_long = line.len() > self.rules.thresholds.chunk_len;
        self.budget.compare_with(if is_long { LONG_LINE_COST } else { self.general_cost });
        let budget = if may_give_up { &mut self.budget } else { &mut Budget::unlimited() };
        if budget.rests_for(line.len()) {
            return false;
        }
        let stop = self.search.scan(line, budget, &mut |end, _| {
            let Origin { pattern, is_trimmed } = self.rules.rules[end.rule as usize].origin;
            // What was trimmed from the front of a rule lets its matches start earlier.
            let first = if is_trimmed { 0 } else { *end.starts.start() };
            let (starts, is_sure) = (first..=*end.starts.end(), end.at.is_some());
            let opening = Opening { pattern, starts, is_sure };
            if openings.last() != Some(&opening) {
                openings.push(opening);
            }
            ControlFlow::Continue(())
        });
        stop.is_none()
    }
}
