//! What the engines of one search with errors are built from.

use std::sync::{Arc, OnceLock};

use super::costs::{Bounds, Costs};
use super::whole_values::WholeValues;
use super::word_list::WordList;
use crate::engines::{Compiled, Thresholds};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Node, Pattern, simplify};
use crate::sys::simd::Level;

pub struct Compilation {
    pub pattern: Arc<Pattern>,
    /// The prices, and the greatest bound that any pattern has.
    pub costs: Costs,
    pub bounds: Bounds,
    pub level: Level,
    pub thresholds: Thresholds,
    word_list: OnceLock<Arc<WordList>>,
    whole_values: OnceLock<Option<Arc<WholeValues>>>,
}

impl Compilation {
    pub fn new(
        pattern: Arc<Pattern>,
        bounds: Bounds,
        level: Level,
        thresholds: Thresholds,
    ) -> Self {
        Self {
            pattern,
            costs: bounds.widest,
            bounds,
            level,
            thresholds,
            word_list: OnceLock::new(),
            whole_values: OnceLock::new(),
        }
    }

    pub fn tree(&self) -> Node {
        simplify::without_empty_sets(self.pattern.tree(), &self.pattern.alphabet)
    }

    /// A tree that matches exactly in every line that has a match.
    pub fn pieces(&self) -> Node {
        if !self.bounds.differ() {
            return super::pieces::pieces(&self.tree(), self.costs);
        }
        Node::alt(self.pattern.trees().enumerate().map(|(index, tree)| {
            let possible = simplify::without_empty_sets(tree, &self.pattern.alphabet);
            super::pieces::pieces(&possible, self.bounds.of(index))
        }))
    }

    /// Whether only the engines for lists find just the true ends. The others know one bound for
    /// all patterns and let errors fall anywhere, so they find more.
    pub fn needs_list_engine(&self) -> bool {
        self.bounds.differ() || self.pattern.has_affixes()
    }

    pub fn word_list(&self) -> &Arc<WordList> {
        let Self { pattern, bounds, level, thresholds, .. } = self;
        let build = || WordList::new(pattern, bounds, *level, thresholds.chunk_len).into();
        self.word_list.get_or_init(build)
    }

    pub fn whole_values(&self) -> Option<&Arc<WholeValues>> {
        let build = || WholeValues::new(&self.pattern, &self.bounds).map(Arc::new);
        self.whole_values.get_or_init(build).as_ref()
    }

    /// The engine that says which pattern each end is of.
    pub fn list_engine(&self) -> &dyn Compiled {
        self.whole_values().map_or_else(|| self.word_list() as _, |values| values as _)
    }
}

/// An automaton of these patterns, which knows where in each an error may fall.
pub fn automaton(pattern: &Pattern, indices: std::ops::Range<usize>) -> Nfa {
    let possible = |tree| simplify::without_empty_sets(tree, &pattern.alphabet);
    Nfa::with_exact_ends(indices.map(|index| pattern.around_errors(index).map(possible)))
}
