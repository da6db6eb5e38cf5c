//! Tree inclusion: finds the nodes below which a pattern is left after deleting nodes.
//!
//! If a node is a hit, so is each ancestor whose label passes the root's test. So the first hit
//! that is known settles all the open nodes before it, and hits need not wait to be put in order.
//! Only the `direct` engine, whose children must be children, has no such rule.

mod direct;
mod family;
mod held_hits;
mod judged;
mod lists;
mod one_pass;
mod ordered;
mod pattern;
mod plan;
mod regex;
mod settings;
#[cfg(test)]
mod tests;
mod unordered;

use std::io;

pub use family::MAX_CHILDREN;
pub use judged::Chosen;
pub use pattern::Tester;
pub use settings::{Engine, Settings};

use super::Events;
use super::hits::Hits;
use super::required_words::required_words;
use crate::engines::Plan;
use crate::pattern::{Error, Requirement};
use direct::Direct;
use lists::SubtreeSearch;
use one_pass::OnePass;
use pattern::Pattern;

/// A pattern node has more children than unordered search takes.
#[derive(Debug, thiserror::Error)]
#[error(
    "a pattern node has {children} children, and the limit in unordered search is {MAX_CHILDREN}"
)]
pub struct TooWide {
    children: usize,
}

/// A compiled search, shared by all threads.
pub struct Finder {
    pattern: Pattern,
    settings: Settings,
    engine: Engine,
    reason: String,
}

impl Finder {
    pub fn new(text: &str, settings: Settings) -> Result<Self, Error> {
        let pattern = Pattern::new(text, settings.spelling)?;
        let (engine, reason) = plan::choose(&pattern, settings.engine);
        let finder = Self { pattern, settings, engine, reason };
        let needs_lists = !matches!(settings.engine, Engine::Auto | Engine::Stream);
        let declined = |what| Err(Error::Declined { engine: engine.name(), what });
        match needs_lists {
            true if finder.is_direct() => declined("direct children"),
            true if finder.is_unordered(false) => declined("unordered search"),
            _ => Ok(finder),
        }
    }

    /// The rule for children makes no difference to a pattern with none.
    fn is_direct(&self) -> bool {
        self.settings.direct && self.pattern.nodes.len() > 1
    }

    /// Order makes no difference to a pattern with no siblings.
    fn is_unordered(&self, is_data: bool) -> bool {
        !self.settings.ordered.unwrap_or(!is_data) && self.pattern.max_children() > 1
    }

    /// Fails if the pattern is too wide to be searched for in such a text; see [`Events::is_data`].
    pub fn check(&self, is_data: bool) -> io::Result<()> {
        let children = self.pattern.max_children();
        match self.is_unordered(is_data) && children > MAX_CHILDREN {
            true => Err(io::Error::other(TooWide { children })),
            false => Ok(()),
        }
    }

    /// Which engine was chosen and why. `is_data` is `None` if the texts may be of any format.
    pub fn plan(&self, is_data: Option<bool>) -> Plan {
        if self.is_direct() {
            return Plan::new("direct", "a pattern's child must be a child");
        }
        let is_unordered = |default| self.is_unordered(is_data.unwrap_or(default));
        let mut ordered = Plan::new(self.engine.name(), &self.reason);
        if self.settings.engine == Engine::Auto && self.engine == Engine::Lists {
            ordered = ordered
                .with("in a subtree with few leaves", "first-label, if the pattern has many");
        }
        match (is_unordered(false), is_unordered(true)) {
            (true, _) => Plan::new("subsets", "siblings may come in any order"),
            (_, true) => ordered.with("in JSON", "subsets, since siblings may come in any order"),
            _ => ordered,
        }
    }

    pub fn requirement(&self) -> Requirement {
        required_words(self.pattern.required(), self.settings.spelling)
    }

    pub fn tester(&self) -> Tester<'_> {
        self.pattern.tester()
    }

    pub fn search(
        &self,
        document: impl Events,
        tester: &mut Tester,
        hits: &mut Hits,
    ) -> io::Result<()> {
        let pattern = &self.pattern;
        let settings = self.settings;
        self.check(document.is_data())?;
        let is_unordered = self.is_unordered(document.is_data());
        if self.is_direct() {
            document.visit_inlined(&mut Direct::new(pattern, settings, !is_unordered, tester, hits))
        } else if is_unordered {
            let rule = unordered::Subsets::new(pattern);
            document.visit_inlined(&mut OnePass::new(pattern, rule, settings, tester, hits))
        } else if self.engine == Engine::Stream {
            let rule = ordered::Greedy::new(pattern);
            document.visit_inlined(&mut OnePass::new(pattern, rule, settings, tester, hits))
        } else {
            document.visit(&mut SubtreeSearch::new(pattern, settings, tester, hits))
        }
    }
}
