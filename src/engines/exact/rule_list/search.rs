//! Finds the keys in a text, and runs the rules that each calls for.

use std::ops::{ControlFlow, Range};

use super::rules::Rules;
use super::verify::{Interruption, LineInText, RuleEnd, Verifier, Wanted};
use crate::engines::budget::Budget;
use crate::engines::prefilter::scan::Find;

/// Takes an end, and the range of its line in the text, with the line's ending.
type LineSink<'a> = &'a mut dyn FnMut(RuleEnd, &Range<usize>) -> ControlFlow<Interruption>;

pub struct KeySearch<'a> {
    rules: &'a Rules,
    verifier: Verifier<'a>,
    finds: Vec<Find>,
}

impl<'a> KeySearch<'a> {
    pub fn new(rules: &'a Rules, wanted: Wanted) -> Self {
        Self { rules, verifier: Verifier::new(rules, wanted), finds: Vec::new() }
    }

    /// Reports the ends of the keyed rules in `text`, line by line. If the budget runs out, returns
    /// the start of the first line that is not finished.
    pub fn scan(&mut self, text: &[u8], budget: &mut Budget, sink: LineSink) -> Option<usize> {
        let Rules { keys, rules_by_key, respelled, thresholds, pattern, .. } = self.rules;
        let line_end = pattern.alphabet.line_end();
        let mut line = 0..0;
        let mut current = LineInText { text, content: 0..0 };
        // Finds before this offset are of no use.
        let mut wanted_from = 0;
        let mut at = 0;
        while at < text.len() {
            let chunk = at..text.len().min(at + thresholds.chunk_len);
            budget.earn_beyond(chunk.len(), keys.cost_per_byte());
            self.finds.clear();
            let cost = keys.scan(text, chunk.clone(), budget.credit(), &mut |find| {
                self.finds.push(find);
                0
            });
            if !cost.is_some_and(|cost| budget.spend(cost)) {
                budget.give_up();
                return Some(line_end.start_of_line(text, at));
            }
            self.finds.sort_by_key(|find| find.start);
            for &Find { start, needle } in &self.finds {
                if start >= line.end {
                    line = line_end.start_of_line(text, start)..line_end.end_of_line(text, start);
                    current.content =
                        line.start..line.start + line_end.content(&text[line.clone()]).len();
                    wanted_from = line.start;
                    self.verifier.start_line();
                }
                if start < wanted_from || start >= current.content.end {
                    continue;
                }
                let (called, key_start) = match rules_by_key.get(needle as usize) {
                    Some(called) => (called, Some(start)),
                    None => (respelled, None),
                };
                let mut report = |end: RuleEnd| sink(end, &line);
                let verify =
                    |&id| self.verifier.verify(id, &current, key_start, budget, &mut report);
                match called.iter().try_for_each(verify) {
                    ControlFlow::Continue(()) => {}
                    ControlFlow::Break(Interruption::Satisfied) => wanted_from = line.end,
                    ControlFlow::Break(Interruption::OutOfBudget) => return Some(line.start),
                }
            }
            at = chunk.end.max(wanted_from);
            budget.earn(at - chunk.end);
        }
        None
    }
}
