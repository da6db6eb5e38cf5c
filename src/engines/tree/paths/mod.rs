//! Tree path subsequence: which queries are subsequences of the path to each leaf.
//!
//! All queries are followed at once in their trie. The state at a text node holds, for each query,
//! the first trie node that the path so far has not matched.

mod cached;
mod heavy_paths;
mod micro_trees;
mod simple;
mod state;
#[cfg(test)]
mod tests;
mod trie;
mod word_parallel;

use std::io;

use super::hits::Hits;
use super::required_words::required_words;
use super::syntax::{self, Label};
use super::{Events, Fault, Node, Spelling, Visitor, Window};
use crate::engines::Plan;
use crate::pattern::Error;
use crate::pattern::Requirement;
use heavy_paths::HeavyPaths;
use micro_trees::MicroTrees;
use state::LiveNodes;
use trie::{ANY, Trie};
use word_parallel::{BitVectors, TrieMasks};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Auto,
    Simple,
    WordParallel,
    Cached,
    MicroTrees,
}

impl Engine {
    pub const ALL: [Self; 5] =
        [Self::Auto, Self::Simple, Self::WordParallel, Self::Cached, Self::MicroTrees];

    pub fn name(self) -> &'static str {
        ["auto", "simple", "word-parallel", "cached", "micro-trees"][self as usize]
    }
}

/// The engine, and the reason for it.
fn choose(trie: &Trie, asked: Engine) -> (Engine, String) {
    // With 3 nodes the engines are level. With 1,000 queries `simple` is up to 9 times slower.
    const MAX_NODES: usize = 16;
    let nodes = trie.nodes.len() - 1;
    match asked {
        Engine::Auto if nodes > MAX_NODES => {
            (Engine::Cached, format!("the queries make a trie of {nodes} nodes"))
        }
        Engine::Auto => (Engine::Simple, "the queries have few labels".into()),
        _ => (asked, "it was asked for".into()),
    }
}

/// Compiled queries, shared by all threads.
pub struct Paths {
    trie: Trie,
    engine: Engine,
    /// Each of these is built only for the engines that use it.
    masks: Option<TrieMasks>,
    micro_trees: Option<MicroTrees>,
    has_any: bool,
    plan: Plan,
    /// The `cached` engine starts afresh when its steps and their queries come to this many.
    cache_capacity: usize,
    /// The labels that all the queries have.
    required: Vec<String>,
    spelling: Spelling,
}

impl Paths {
    pub fn new(queries: &[&str], spelling: Spelling, engine: Engine) -> Result<Self, Error> {
        let trie = Trie::new(queries, spelling)?;
        let (engine, reason) = choose(&trie, engine);
        let mut all = queries.iter().filter_map(|query| syntax::path(query).ok());
        let mut shared = all.next().unwrap_or_default();
        all.for_each(|labels| shared.retain(|label| labels.contains(label)));
        let plain = |label| if let Label::Plain(plain) = label { Some(plain) } else { None };
        Ok(Self {
            masks: matches!(engine, Engine::WordParallel | Engine::Cached)
                .then(|| TrieMasks::new(&trie)),
            micro_trees: (engine == Engine::MicroTrees).then(|| MicroTrees::new(&trie)),
            has_any: trie.nodes[1..].iter().any(|node| node.label == ANY),
            plan: Plan::new(engine.name(), reason),
            // This takes about 4 MB at most.
            cache_capacity: 1 << 16,
            required: shared.into_iter().filter_map(plain).collect(),
            trie,
            engine,
            spelling,
        })
    }

    /// Which engine was chosen and why.
    pub fn plan(&self) -> &Plan {
        &self.plan
    }

    pub fn requirement(&self) -> Requirement {
        required_words(self.required.iter().cloned(), self.spelling)
    }

    pub fn walker(&self) -> PathWalker<'_> {
        let state: Box<dyn LiveNodes> = match &self.masks {
            Some(masks) if self.engine == Engine::Cached => Box::new(cached::Cached::new(
                BitVectors::new(&self.trie, masks),
                self.cache_capacity,
            )),
            Some(masks) => Box::new(BitVectors::new(&self.trie, masks)),
            None => Box::new(simple::Dictionary::new(&self.trie)),
        };
        PathWalker {
            paths: self,
            state,
            steps: Vec::new(),
            complete: Vec::new(),
            sorted: Vec::new(),
            key: Vec::new(),
        }
    }
}

/// What one thread needs to follow the queries.
pub struct PathWalker<'a> {
    paths: &'a Paths,
    state: Box<dyn LiveNodes + 'a>,
    /// A step for each open node that changed the state.
    steps: Vec<StateChange>,
    /// The queries that the open path holds.
    complete: Vec<u32>,
    sorted: Vec<u32>,
    key: Vec<u8>,
}

struct StateChange {
    depth: usize,
    mark: usize,
    complete: usize,
}

impl PathWalker<'_> {
    pub fn search(&mut self, document: impl Events, hits: &mut Hits) -> io::Result<()> {
        if let Some(micro_trees) = &self.paths.micro_trees {
            return document.visit(&mut HeavyPaths::new(&self.paths.trie, micro_trees, hits));
        }
        self.leave(0);
        document.visit_inlined(&mut PathVisitor { walker: self, hits, depth: 0, is_at_leaf: false })
    }

    #[inline(always)]
    fn enter(&mut self, label: &[u8], depth: usize) {
        let label = self.paths.trie.number_of(label, &mut self.key);
        if label.is_some() || self.paths.has_any {
            let step =
                StateChange { depth, mark: self.state.mark(), complete: self.complete.len() };
            self.state.down(label, &mut self.complete);
            if self.state.mark() > step.mark {
                self.steps.push(step);
            }
        }
    }

    /// Leaves the nodes from `depth` down.
    #[inline(always)]
    fn leave(&mut self, depth: usize) {
        while let Some(step) = self.steps.last().filter(|step| step.depth >= depth) {
            self.state.up(step.mark);
            self.complete.truncate(step.complete);
            self.steps.pop();
        }
    }
}

struct PathVisitor<'a, 'w, 'h> {
    walker: &'a mut PathWalker<'w>,
    hits: &'a mut Hits<'h>,
    depth: usize,
    /// Whether the innermost open node has had no child.
    is_at_leaf: bool,
}

impl PathVisitor<'_, '_, '_> {
    fn report(&mut self, window: &Window) {
        let PathWalker { complete, sorted, .. } = self.walker;
        if !self.hits.has_locations() {
            return self.hits.add(complete.len());
        }
        sorted.clone_from(complete);
        sorted.sort_unstable();
        sorted.iter().for_each(|&query| self.hits.report_open(self.depth, query as usize, window));
    }
}

impl Visitor for PathVisitor<'_, '_, '_> {
    #[inline(always)]
    fn open(&mut self, node: Node, _: &Window) {
        self.hits.open(&node);
        self.walker.enter(node.label, self.depth);
        self.depth += 1;
        self.is_at_leaf = true;
    }

    #[inline(always)]
    fn close(&mut self, end: u64, window: &Window) {
        self.depth -= 1;
        if std::mem::take(&mut self.is_at_leaf) && !self.walker.complete.is_empty() {
            self.report(window);
        }
        self.walker.leave(self.depth);
        self.hits.close(end, window);
    }

    #[inline(always)]
    fn leaf(&mut self, node: Node, end: u64, window: &Window) {
        self.is_at_leaf = false;
        self.walker.enter(node.label, self.depth);
        if !self.walker.complete.is_empty() {
            self.hits.open(&node);
            self.report(window);
            self.hits.close(end, window);
        }
        self.walker.leave(self.depth);
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        self.walker.leave(0);
        self.depth = 0;
        self.is_at_leaf = false;
        self.hits.fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        self.hits.pause(self.is_at_leaf.then(|| self.depth - 1), window)
    }

    #[inline(always)]
    fn is_done(&self) -> bool {
        self.hits.is_done()
    }
}
