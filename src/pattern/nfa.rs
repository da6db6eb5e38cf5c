//! Thompson's automaton as a graph, with its choices in order of preference.

use std::borrow::Borrow;
use std::ops::Range;

use super::{Alphabet, Context, Look, Node, Repeat, SetId, Symbol};

pub type StateId = u32;

#[derive(Clone, Copy, Debug)]
pub enum State {
    Set(SetId, StateId),
    Look(Look, StateId),
    /// Two ε-transitions, the preferred one first.
    Split(StateId, StateId),
    /// The pattern with this index has matched.
    Match(u32),
    Fail,
}

/// Every transition leads to a lower number, but for those that go round a loop.
pub struct Nfa {
    pub states: Vec<State>,
    pub start: StateId,
    /// Each pattern's own states, of which the first is its match, and its start.
    pub patterns: Vec<(Range<StateId>, StateId)>,
    /// For each pattern the states at which an error may fall, unless that is all of them.
    editable: Vec<Range<StateId>>,
}

impl Nfa {
    /// The automaton of `patterns`, of which earlier ones are preferred.
    pub fn new(patterns: impl IntoIterator<Item = impl Borrow<Node>>) -> Self {
        Self::build(patterns, |nfa, pattern, matched| nfa.compile(pattern.borrow(), matched))
    }

    /// Each pattern comes in three parts, and errors may fall only in the middle one and beside it.
    pub fn with_exact_ends(patterns: impl IntoIterator<Item = [Node; 3]>) -> Self {
        Self::build(patterns, |nfa, [before, middle, after], matched| {
            // The last part may loop back to its first state, so the gap before it needs its own.
            let joint = match nfa.compile(&after, matched) {
                entry if entry == matched => matched,
                entry => nfa.add(State::Look(Look::ALWAYS, entry)),
            };
            let entry = nfa.compile(&middle, joint);
            nfa.editable.push(joint..nfa.states.len() as StateId);
            nfa.compile(&before, entry)
        })
    }

    /// `compile` takes a pattern and its match state, and gives its start.
    fn build<P>(
        patterns: impl IntoIterator<Item = P>,
        compile: impl Fn(&mut Self, P, StateId) -> StateId,
    ) -> Self {
        let mut nfa =
            Self { states: Vec::new(), start: 0, patterns: Vec::new(), editable: Vec::new() };
        for (pattern, index) in patterns.into_iter().zip(0..) {
            let matched = nfa.add(State::Match(index));
            let start = compile(&mut nfa, pattern, matched);
            nfa.patterns.push((matched..nfa.states.len() as StateId, start));
        }
        let starts = nfa.patterns.iter().map(|&(_, start)| start).collect();
        nfa.start = nfa.choose(starts);
        nfa
    }

    /// The states of a pattern that may take an extra character, and whose own may be edited.
    pub fn editable(&self, pattern: usize) -> Range<StateId> {
        self.editable.get(pattern).unwrap_or(&self.patterns[pattern].0).clone()
    }

    #[inline]
    pub fn state(&self, id: StateId) -> State {
        self.states[id as usize]
    }

    fn add(&mut self, state: State) -> StateId {
        self.states.push(state);
        self.states.len() as StateId - 1
    }

    fn choose(&mut self, starts: Vec<StateId>) -> StateId {
        let chain =
            starts.into_iter().rev().reduce(|rest, first| self.add(State::Split(first, rest)));
        chain.unwrap_or_else(|| self.add(State::Fail))
    }

    /// The state from which `node` is matched and `next` is reached.
    fn compile(&mut self, node: &Node, next: StateId) -> StateId {
        match node {
            Node::Empty => next,
            Node::Set(set) => self.add(State::Set(*set, next)),
            Node::Look(look) => self.add(State::Look(*look, next)),
            Node::Concat(parts) => parts.iter().rfold(next, |next, part| self.compile(part, next)),
            Node::Alt(branches) => {
                let starts = branches.iter().map(|branch| self.compile(branch, next)).collect();
                self.choose(starts)
            }
            Node::Repeat(repeat) => self.compile_repeat(repeat, next),
        }
    }

    fn compile_repeat(&mut self, repeat: &Repeat, next: StateId) -> StateId {
        let Repeat { node, min, max, greedy } = repeat;
        let enter_or_leave =
            |body| if *greedy { State::Split(body, next) } else { State::Split(next, body) };
        let (tail, required) = match *max {
            Some(max) => {
                let optional = (*min..max).fold(next, |rest, _| {
                    let body = self.compile(node, rest);
                    self.add(enter_or_leave(body))
                });
                (optional, *min)
            }
            None => {
                let again = self.add(State::Fail);
                let body = self.compile(node, again);
                self.states[again as usize] = enter_or_leave(body);
                match *min {
                    // As `(x+)?`, so that an empty turn of the loop keeps its place in the order.
                    0 => (self.add(enter_or_leave(body)), 0),
                    min => (body, min - 1),
                }
            }
        };
        (0..required).fold(tail, |next, _| self.compile(node, next))
    }
}

/// The automaton's transitions, by target.
pub struct Reversed {
    pub sources: Vec<Vec<StateId>>,
    pub matches: Vec<StateId>,
}

impl Reversed {
    pub fn new(nfa: &Nfa) -> Self {
        let mut reversed =
            Self { sources: vec![Vec::new(); nfa.states.len()], matches: Vec::new() };
        for (&state, id) in nfa.states.iter().zip(0..) {
            match state {
                State::Set(_, next) | State::Look(_, next) => {
                    reversed.sources[next as usize].push(id)
                }
                State::Split(first, second) => {
                    reversed.sources[first as usize].push(id);
                    reversed.sources[second as usize].push(id);
                }
                State::Match(_) => reversed.matches.push(id),
                State::Fail => {}
            }
        }
        reversed
    }
}

/// A set of states that is emptied in constant time.
pub struct StateSet {
    stamps: Vec<u32>,
    stamp: u32,
}

impl StateSet {
    pub fn new(nfa: &Nfa) -> Self {
        Self { stamps: vec![0; nfa.states.len()], stamp: 1 }
    }

    #[inline]
    pub fn clear(&mut self) {
        if self.stamp == u32::MAX {
            self.stamps.fill(0);
            self.stamp = 0;
        }
        self.stamp += 1;
    }

    /// Whether `id` was new.
    #[inline]
    pub fn insert(&mut self, id: StateId) -> bool {
        std::mem::replace(&mut self.stamps[id as usize], self.stamp) != self.stamp
    }
}

/// What to do on reaching a match while less preferred states are left.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum OnMatch {
    DropTheRest,
    GoOn,
}

/// The scratch space of a state-set transition.
pub struct Stepper<'a> {
    nfa: &'a Nfa,
    alphabet: &'a Alphabet,
    seen: StateSet,
    stack: Vec<StateId>,
    /// How many states the last step went through.
    pub visited: u64,
    /// The patterns that matched in the last step, if it went on after a match.
    pub matched: Vec<u32>,
}

impl<'a> Stepper<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet) -> Self {
        Self {
            nfa,
            alphabet,
            seen: StateSet::new(nfa),
            stack: Vec::new(),
            visited: 0,
            matched: Vec::new(),
        }
    }

    /// Closes `states` under the ε-transitions that `context` allows, and moves over `symbol`.
    /// Each move is passed on as its source and target, in order of preference. Returns the first
    /// pattern that matches before the move.
    #[inline]
    pub fn step(
        &mut self,
        states: &[StateId],
        context: Context,
        symbol: Symbol,
        on_match: OnMatch,
        mut moved: impl FnMut(StateId, StateId),
    ) -> Option<u32> {
        self.matched.clear();
        let mut visited = 0;
        self.seen.clear();
        self.stack.clear();
        self.stack.extend(states.iter().rev());
        while let Some(mut id) = self.stack.pop() {
            while self.seen.insert(id) {
                visited += 1;
                match self.nfa.state(id) {
                    State::Set(set, next) if self.alphabet.contains(set, symbol) => moved(id, next),
                    State::Look(look, next) if look.holds(context) => id = next,
                    State::Split(first, second) => {
                        self.stack.push(second);
                        id = first;
                    }
                    State::Match(pattern) if on_match == OnMatch::DropTheRest => {
                        self.visited = visited;
                        return Some(pattern);
                    }
                    State::Match(pattern) => self.matched.push(pattern),
                    State::Set(..) | State::Look(..) | State::Fail => {}
                }
            }
        }
        self.visited = visited;
        self.matched.iter().copied().min()
    }
}
