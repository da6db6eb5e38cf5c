//! Searches for a list of regexes by their literals, as Hyperscan does.
//!
//! One automaton for a thousand rules has too many states to cache, and too many positions to
//! simulate. Here each rule has a key, which is its rarest required literal, and one pass finds all
//! keys. A find calls only for the rules with that key. If the rule's second literal is near too,
//! the rule runs from where a match could start until it dies. Every match holds a key, so none is
//! missed. The rules without a rare literal go together to the other engines.
//!
//! The time is that of the pass and the finds, and a rule reads no line more than a few times. The
//! space is linear in the list, and a DFA's cache for each thread. It loses when keys are everywhere.

mod keys;
mod openings;
mod rules;
mod search;
mod verify;

use std::ops::ControlFlow;
use std::sync::Arc;

pub use openings::RuleOpenings;
pub use rules::SortedList;

use crate::engines::budget::{Budget, Picoseconds};
use crate::engines::{Compiled, End, Relay, RelayRunner, Runner};
use crate::pattern::Node;
use rules::Rules;
use search::KeySearch;
use verify::{Interruption, Wanted};

/// Its clones share their tables.
#[derive(Clone)]
pub struct RuleList {
    keyed: Arc<Rules>,
    /// The engines for the rules that have no key.
    others: Option<Arc<Relay>>,
}

impl RuleList {
    pub const NAME: &str = "rule-list";

    pub fn new(keyed: Rules, others: Option<Relay>) -> Self {
        Self { keyed: Arc::new(keyed), others: others.map(Arc::new) }
    }

    pub fn openings(&self) -> RuleOpenings<'_> {
        RuleOpenings::new(&self.keyed)
    }

    /// The engines for the rules that have no key, and those rules with the indices of their patterns.
    pub fn others(&self) -> Option<(&Relay, &[(u32, Node)])> {
        Some((self.others.as_deref()?, &self.keyed.other_branches))
    }

    pub fn cost_per_byte(&self) -> Picoseconds {
        self.keyed.cost_per_byte() + self.others.as_deref().map_or(0, Relay::cost_per_byte)
    }

    pub fn describe(&self) -> String {
        let keyed =
            format!("{} rules behind {}", self.keyed.rules.len(), self.keyed.keys.describe());
        match &self.others {
            Some(others) => format!("{keyed}, and the others by {}", others.first_name()),
            None => keyed,
        }
    }
}

impl Compiled for RuleList {
    fn runner(&self) -> Box<dyn Runner + '_> {
        Box::new(RuleRunner {
            search: KeySearch::new(&self.keyed, Wanted::Ends),
            others: self.others.as_deref().map(Relay::runner),
            ends: Vec::new(),
        })
    }
}

struct RuleRunner<'a> {
    search: KeySearch<'a>,
    others: Option<RelayRunner<'a>>,
    ends: Vec<usize>,
}

impl Runner for RuleRunner<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, budget: &mut Budget) -> usize {
        let first_hit = hits.len();
        let stop = self.search.scan(block, budget, &mut |_, line| {
            hits.push(line.end);
            ControlFlow::Break(Interruption::Satisfied)
        });
        let judged = stop.unwrap_or(block.len());
        if let Some(others) = &mut self.others {
            let mut all = hits.split_off(first_hit);
            others.select(&block[..judged], 0, &mut all);
            all.sort();
            all.dedup();
            hits.append(&mut all);
        }
        judged
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), budget: &mut Budget) -> bool {
        let mut ends = std::mem::take(&mut self.ends);
        ends.clear();
        let stop = self.search.scan(line, budget, &mut |end, _| {
            // Many rules may end at one offset, and the list must stay linear in the line.
            if ends.len() > 2 * line.len() {
                ends.sort();
                ends.dedup();
            }
            ends.extend(end.at);
            ControlFlow::Continue(())
        });
        if stop.is_none() {
            if let Some(others) = &mut self.others {
                others.ends(line, &mut |end| ends.push(end.at));
            }
            ends.sort();
            ends.dedup();
            ends.iter().for_each(|&at| sink(End::new(at, 0)));
        }
        self.ends = ends;
        stop.is_none()
    }
}
