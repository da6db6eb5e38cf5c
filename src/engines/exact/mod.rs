//! Exact regex search: a literal filter, a relay of engines behind it, and a finder of spans.

mod aho_corasick;
pub mod bit_streams;
mod dfa;
mod four_russians;
mod plan;
mod rule_list;
mod scanner;
mod shift_and;
mod skipper;
mod spans;
pub mod state_sets;
mod string_set;
#[cfg(test)]
mod tests;
mod thompson;
pub mod word_parallel;

use std::cell::LazyCell;
use std::sync::{Arc, OnceLock};

pub use plan::Engine;

use crate::engines::prefilter::FilterBuilder;
use crate::engines::{Relay, Relays, Thresholds};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Error, Node, Pattern, simplify};
use crate::sys::simd::Level;
use aho_corasick::AhoCorasick;
use rule_list::{RuleList, SortedList};
use spans::{ReversedPatterns, Spans};
use string_set::StringSet;

pub struct Exact {
    pattern: Arc<Pattern>,
    engine: Engine,
    level: Level,
    thresholds: Thresholds,
    /// Present if the patterns are searched rule by rule. It is also the first stage of the relays.
    rules: Option<RuleList>,
    /// Present if the patterns are searched as a hash set.
    set: Option<Arc<StringSet>>,
    relays: Relays,
    spans: OnceLock<Spans>,
    list_spans: OnceLock<AhoCorasick>,
    /// The patterns, but for the rules that have a key.
    reversed: OnceLock<ReversedPatterns>,
    lines_nfa: OnceLock<Nfa>,
}

impl Exact {
    pub fn new(pattern: Pattern, engine: Engine, level: Level) -> Result<Self, Error> {
        Self::with_thresholds(pattern, engine, level, Thresholds::SHIPPED)
    }

    pub fn with_thresholds(
        pattern: Pattern,
        engine: Engine,
        level: Level,
        thresholds: Thresholds,
    ) -> Result<Self, Error> {
        let pattern = Arc::new(pattern);
        let is_auto = engine == Engine::Auto;
        let filters = LazyCell::new(|| FilterBuilder::new(&pattern, level, thresholds));
        let set = is_auto.then(|| plan::string_set(&pattern, level, thresholds));
        let set = set.flatten().map(Arc::new);
        let list = (is_auto && set.is_none() && pattern.plain_strings().is_none())
            .then(|| SortedList::new(&pattern, level, thresholds));
        let mut rules = None;
        let (prefilter, lines) = match (&set, list.flatten()) {
            (Some(set), _) => {
                let strings =
                    pattern.plain_strings().filter(|_| !plan::is_huge_list(&pattern, thresholds));
                (
                    strings.and_then(|it| filters.for_strings(it)),
                    plan::by_string_set(set, thresholds),
                )
            }
            (_, Some(SortedList { keyed, others, shared })) => {
                let others = (!others.is_empty()).then(|| {
                    plan::relay(&pattern, engine, level, thresholds, || Node::alt(others))
                });
                let list = rules.insert(RuleList::new(keyed, others.transpose()?)).clone();
                let filter = shared.and_then(|literals| filters.for_literals(&literals));
                (filter, plan::after_rule_list(list, &pattern, level, thresholds)?)
            }
            (None, None) => {
                let tree = LazyCell::new(|| simplify::for_lines(&pattern.tree()));
                let filter = match pattern.plain_strings() {
                    _ if !is_auto => None,
                    Some(strings) => filters.for_strings(strings),
                    None => filters.for_tree(&tree),
                };
                (filter, plan::relay(&pattern, engine, level, thresholds, || tree.clone())?)
            }
        };
        drop(filters);
        Ok(Self {
            pattern,
            engine,
            level,
            thresholds,
            rules,
            set,
            relays: Relays::new(prefilter, lines),
            spans: OnceLock::new(),
            list_spans: OnceLock::new(),
            reversed: OnceLock::new(),
            lines_nfa: OnceLock::new(),
        })
    }

    fn ends_relay(&self) -> &Relay {
        self.relays.ends(|| {
            let serves_ends = self.engine != Engine::Auto
                || plan::is_long_list(&self.pattern)
                || self.rules.is_some()
                || self.set.is_some();
            let tree = || simplify::for_ends(&self.pattern.tree());
            let relay =
                || plan::relay(&self.pattern, self.engine, self.level, self.thresholds, tree);
            (!serves_ends).then(relay).and_then(Result::ok)
        })
    }
}
