//! Remembers the steps of another engine: the `cached` engine.
//!
//! A document has few distinct paths, so the same steps come over and over. A state is named by the
//! steps that led to it, and a known step is one look-up. The other engine is left behind, and
//! catches up only when a step is new.
//!
//! Invariant: the other engine has taken the first `marks.len()` of the open steps. It takes each at
//! most once, so this adds O(1) a step to its time. It loses when paths seldom repeat.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::state::LiveNodes;

pub struct Cached<S> {
    engine: S,
    /// The cache is emptied when its steps and their queries come to this many.
    capacity: usize,
    /// The label of each open step that changed the state, and the state that it led to.
    steps: Vec<(Option<u32>, u64)>,
    marks: Vec<usize>,
    /// Maps a state and a label to the next state, and to the part of `queries` that the step completes.
    known: FxHashMap<(u64, Option<u32>), (u64, Range<usize>)>,
    queries: Vec<u32>,
    /// Numbers are never used again, so open steps keep theirs when the cache is emptied.
    last_state: u64,
}

impl<S: LiveNodes> Cached<S> {
    pub fn new(engine: S, capacity: usize) -> Self {
        Self {
            engine,
            capacity,
            steps: Vec::new(),
            marks: Vec::new(),
            known: FxHashMap::default(),
            queries: Vec::new(),
            last_state: 0,
        }
    }

    #[cold]
    fn learn(&mut self, state: u64, label: Option<u32>) -> (u64, Range<usize>) {
        if self.known.len() + self.queries.len() > self.capacity {
            self.known.clear();
            self.queries.clear();
        }
        let first = self.queries.len();
        for &(label, _) in &self.steps[self.marks.len()..] {
            self.marks.push(self.engine.mark());
            self.engine.down(label, &mut self.queries);
        }
        self.queries.truncate(first);
        let mark = self.engine.mark();
        let mut next = state;
        self.engine.down(label, &mut self.queries);
        if self.engine.mark() > mark {
            self.marks.push(mark);
            self.last_state += 1;
            next = self.last_state;
        }
        self.known.insert((state, label), (next, first..self.queries.len()));
        (next, first..self.queries.len())
    }
}

impl<S: LiveNodes> LiveNodes for Cached<S> {
    fn mark(&self) -> usize {
        self.steps.len()
    }

    fn down(&mut self, label: Option<u32>, complete: &mut Vec<u32>) {
        let state = self.steps.last().map_or(0, |&(_, state)| state);
        let known = self.known.get(&(state, label)).cloned();
        let (next, queries) = known.unwrap_or_else(|| self.learn(state, label));
        if next != state {
            self.steps.push((label, next));
            complete.extend_from_slice(&self.queries[queries]);
        }
    }

    fn up(&mut self, mark: usize) {
        self.steps.truncate(mark);
        if let Some(&own) = self.marks.get(mark) {
            self.engine.up(own);
            self.marks.truncate(mark);
        }
    }
}
