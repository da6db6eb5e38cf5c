//! A lazy DFA: Thompson's simulation with its steps remembered.
//!
//! A state is a list of automaton states and what stood before the position. Assertions need the
//! next symbol too, so a match shows one step late, as a flag on the transition. A known step is
//! one table look-up, whatever the pattern's size. A new one costs O(m) and takes room in a bounded
//! cache, which is emptied when full. It loses when most steps are new, and then hands over.

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::engines::budget::{Budget, NANOSECOND, Picoseconds};
use crate::engines::{Compiled, Determinised, End, Next, Runner, Thresholds};
use crate::pattern::nfa::{Nfa, OnMatch, StateId, StateSet, Stepper};
use crate::pattern::{Alphabet, Context, LINE_END, Node, Side, Symbol};

/// What a step costs that the table holds.
pub const KNOWN_STEP_COST: Picoseconds = 2 * NANOSECOND;

/// What a new step costs by itself, and for each automaton state that it visits or keeps.
const NEW_STEP_COST: Picoseconds = 200 * NANOSECOND;
const STATE_COST: Picoseconds = 6 * NANOSECOND;

/// A state's offset in the table, with flags.
pub type Transition = u32;

/// A match ended before the symbol.
pub const MATCHED: Transition = 1 << 31;
/// No match can follow.
pub const DEAD: Transition = 1 << 30;
pub const STATE: Transition = DEAD - 1;
const UNKNOWN: Transition = Transition::MAX;

/// Which matches a DFA follows.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Goal {
    /// All, from every position.
    Every,
    /// The preferred one from one position.
    First,
    /// The longest from one position.
    Longest,
    /// All, from every position, with all the patterns that they are of.
    Which,
}

impl Goal {
    fn restarts(self) -> bool {
        matches!(self, Self::Every | Self::Which)
    }
}

/// A state's key starts with its side and its matched pattern, and goes on with automaton states.
/// For [`Goal::Every`] the second item is the automaton state that each step adds, or [`NO_RESTART`].
const KEY_HEADER: usize = 2;
const NO_RESTART: StateId = StateId::MAX;

/// For [`Goal::Which`] a key ends with the patterns that have just matched, each with this bit.
const PATTERN_MARK: u32 = 1 << 31;

pub struct Cache<'a> {
    alphabet: &'a Alphabet,
    nfa: &'a Nfa,
    goal: Goal,
    pub stepper: Stepper<'a>,
    /// A row for each state. The last column stays unknown, for bytes that are not whole symbols.
    table: Vec<Transition>,
    stride: usize,
    keys: Vec<Arc<[u32]>>,
    states: FxHashMap<Arc<[u32]>, Transition>,
    starts: [Transition; Side::ALL.len()],
    /// For each pattern, its own `starts`. Empty until one is asked for.
    pattern_starts: Vec<[Transition; Side::ALL.len()]>,
    /// The bytes that the states take, and how many they may take.
    size: usize,
    max_size: usize,
    key: Vec<u32>,
    in_key: StateSet,
    /// How often the cache was emptied, which renames every state.
    pub generation: u64,
    /// The estimated cost of the steps that were new.
    pub spent: Picoseconds,
}

impl<'a> Cache<'a> {
    pub fn new(nfa: &'a Nfa, alphabet: &'a Alphabet, goal: Goal, thresholds: &Thresholds) -> Self {
        Self {
            alphabet,
            nfa,
            goal,
            stepper: Stepper::new(nfa, alphabet),
            table: Vec::new(),
            stride: alphabet.len() + 1,
            keys: Vec::new(),
            states: FxHashMap::default(),
            starts: [UNKNOWN; Side::ALL.len()],
            pattern_starts: Vec::new(),
            size: 0,
            max_size: thresholds.dfa_cache_bytes,
            key: Vec::new(),
            in_key: StateSet::new(nfa),
            generation: 0,
            spent: 0,
        }
    }

    /// The state in which nothing has been read, after a character of kind `before`.
    #[inline]
    pub fn start(&mut self, before: Side) -> Transition {
        if self.starts[before as usize] == UNKNOWN {
            let restart = if self.goal.restarts() { self.nfa.start } else { 0 };
            self.key.clear();
            self.key.extend([before as u32, restart, self.nfa.start]);
            self.starts[before as usize] = self.intern();
        }
        self.starts[before as usize]
    }

    /// For [`Goal::Every`], the state in which just `from` is alive. If it `restarts`, `from` is
    /// alive at every later position too.
    pub fn start_from(&mut self, from: StateId, before: Side, restarts: bool) -> Transition {
        self.key.clear();
        self.key.extend([before as u32, if restarts { from } else { NO_RESTART }, from]);
        self.intern()
    }

    /// For the goals of one position, the state from which just one pattern is followed.
    #[inline]
    pub fn start_of(&mut self, pattern: u32, before: Side) -> Transition {
        match self.pattern_starts.get(pattern as usize).map(|starts| starts[before as usize]) {
            None | Some(UNKNOWN) => self.learn_start_of(pattern as usize, before),
            Some(known) => known,
        }
    }

    #[cold]
    fn learn_start_of(&mut self, pattern: usize, before: Side) -> Transition {
        self.key.clear();
        self.key.extend([before as u32, 0, self.nfa.patterns[pattern].1]);
        let state = self.intern();
        self.pattern_starts.resize(self.nfa.patterns.len(), [UNKNOWN; Side::ALL.len()]);
        self.pattern_starts[pattern][before as usize] = state;
        state
    }

    /// For [`Goal::Every`], the state that goes on as `state` does but starts no further match.
    pub fn without_restarts(&mut self, state: Transition) -> Transition {
        self.key.clear();
        self.key.extend_from_slice(&self.keys[state as usize / self.stride]);
        self.key[1] = NO_RESTART;
        self.intern()
    }

    #[inline(always)]
    pub fn next(&mut self, state: Transition, symbol: Symbol) -> Transition {
        match self.table[(state + symbol) as usize] {
            UNKNOWN => self.learn(state, symbol),
            known => known,
        }
    }

    /// How many bytes at the start of `text` take the `transition` of a state to itself. Their look-ups
    /// do not wait for each other, as those of steps do.
    #[inline(always)]
    pub fn count_repeats(&self, transition: Transition, text: &[u8]) -> usize {
        let (row, by_byte) =
            (&self.table[(transition & STATE) as usize..], self.alphabet.by_byte());
        text.iter()
            .take_while(|&&byte| row[by_byte[usize::from(byte)] as usize] == transition)
            .count()
    }

    /// The pattern that matched on the way into `state`. Not kept for [`Goal::Every`].
    pub fn matched_pattern(&self, state: Transition) -> usize {
        self.keys[state as usize / self.stride][1] as usize
    }

    /// For [`Goal::Which`], all the patterns that matched on the way into `state`.
    pub fn matched_patterns(&self, state: Transition) -> impl Iterator<Item = u32> {
        let items = self.keys[state as usize / self.stride][KEY_HEADER..].iter().rev();
        items.map_while(|item| item.checked_sub(PATTERN_MARK))
    }

    #[cold]
    fn learn(&mut self, state: Transition, symbol: Symbol) -> Transition {
        let source = &self.keys[state as usize / self.stride];
        let after = self.alphabet.side(symbol);
        let context = Context::new(Side::ALL[source[0] as usize], after);
        let on_match = if self.goal == Goal::First { OnMatch::DropTheRest } else { OnMatch::GoOn };
        self.key.clear();
        self.key.extend([after as u32, source[1]]);
        self.in_key.clear();
        let mut add = |_, target| {
            if self.in_key.insert(target) {
                self.key.push(target);
            }
        };
        if self.goal.restarts() && source[1] != NO_RESTART {
            add(0, source[1]);
        }
        let alive = &source[KEY_HEADER..];
        let marks = alive.iter().rev().take_while(|&&item| item >= PATTERN_MARK).count();
        let matched =
            self.stepper.step(&alive[..alive.len() - marks], context, symbol, on_match, add);
        if self.goal == Goal::Which {
            self.key.extend(self.stepper.matched.iter().map(|pattern| pattern | PATTERN_MARK));
        }
        if self.goal != Goal::First {
            self.key[KEY_HEADER..].sort_unstable();
        }
        if !self.goal.restarts() {
            self.key[1] = matched.unwrap_or(0);
        }
        self.spent += NEW_STEP_COST + STATE_COST * (self.stepper.visited + self.key.len() as u64);

        let generation = self.generation;
        let dead = if self.key.len() == KEY_HEADER { DEAD } else { 0 };
        let transition = self.intern() | dead | matched.map_or(0, |_| MATCHED);
        if generation == self.generation {
            self.table[(state + symbol) as usize] = transition;
        }
        transition
    }

    /// The state that `self.key` describes.
    fn intern(&mut self) -> Transition {
        if let Some(&state) = self.states.get(self.key.as_slice()) {
            return state;
        }
        if self.size > self.max_size {
            self.table.clear();
            self.keys.clear();
            self.states.clear();
            self.starts.fill(UNKNOWN);
            self.pattern_starts.clear();
            self.size = 0;
            self.generation += 1;
        }
        const BOOKKEEPING: usize = 80;
        self.size += 4 * (self.stride + self.key.len()) + BOOKKEEPING;
        let state = self.table.len() as Transition;
        self.table.resize(self.table.len() + self.stride, UNKNOWN);
        let key: Arc<[u32]> = self.key.as_slice().into();
        self.keys.push(Arc::clone(&key));
        self.states.insert(key, state);
        state
    }

    /// Follows known transitions without flags. Returns the offset and state where they end.
    #[inline(always)]
    fn skim(&self, text: &[u8], mut at: usize, mut state: Transition) -> (usize, Transition) {
        let by_byte = self.alphabet.by_byte();
        let table = self.table.as_slice();
        while let Some(&byte) = text.get(at) {
            // With the column added first, a step depends on the one before by a single load.
            let next = table[by_byte[usize::from(byte)] as usize..][state as usize];
            if next > STATE {
                break;
            }
            at += 1;
            state = next;
        }
        (at, state)
    }
}

/// Where the cache would be emptied, it gives up instead.
impl Determinised for Cache<'_> {
    fn start(&mut self) -> u32 {
        Cache::start(self, Side::Edge)
    }

    fn next(&mut self, state: u32, symbol: Symbol) -> Next {
        if self.size > self.max_size && self.table[(state + symbol) as usize] == UNKNOWN {
            return Next::Unknown;
        }
        let next = Cache::next(self, state, symbol);
        if next & MATCHED != 0 { Next::Matched } else { Next::State(next) }
    }
}

pub struct Dfa {
    alphabet: Arc<Alphabet>,
    nfa: Nfa,
    thresholds: Thresholds,
}

impl Dfa {
    pub fn new(alphabet: &Arc<Alphabet>, node: &Node, thresholds: Thresholds) -> Self {
        Self {
            alphabet: Arc::clone(alphabet),
            nfa: Nfa::new(std::slice::from_ref(node)),
            thresholds,
        }
    }
}

impl Compiled for Dfa {
    fn runner(&self) -> Box<dyn Runner + '_> {
        Box::new(Cache::new(&self.nfa, &self.alphabet, Goal::Every, &self.thresholds))
    }
}

impl Cache<'_> {
    /// Pays for the new steps, and for `bytes` known ones. Returns whether the DFA may go on.
    #[inline]
    fn pay(&mut self, bytes: usize, budget: &mut Budget) -> bool {
        budget.earn_beyond(bytes, KNOWN_STEP_COST);
        budget.spend(std::mem::take(&mut self.spent))
    }
}

impl Runner for Cache<'_> {
    fn select(&mut self, block: &[u8], hits: &mut Vec<usize>, budget: &mut Budget) -> usize {
        let line_end = self.alphabet.line_end();
        let mut at = 0;
        let mut paid_for = 0;
        let mut state = self.start(Side::Edge);
        while at < block.len() {
            (at, state) = self.skim(block, at, state);
            if at == block.len() {
                break;
            }
            let (symbol, len) = self.alphabet.read(block, at);
            let next = self.next(state, symbol);
            if next & MATCHED != 0 {
                at = line_end.end_of_line(block, at);
                hits.push(at);
                state = self.start(Side::Edge);
            } else {
                at += len;
                state = next;
            }
            if self.spent > 0 && at < block.len() {
                if !self.pay(at - paid_for, budget) {
                    return line_end.start_of_line(block, at);
                }
                paid_for = at;
            }
        }
        self.pay(at - paid_for, budget);
        let unfinished = block.last().is_some_and(|&last| last != line_end.byte);
        if unfinished && hits.last() != Some(&at) && self.next(state, LINE_END) & MATCHED != 0 {
            hits.push(at);
        }
        at
    }

    fn ends(&mut self, line: &[u8], sink: &mut dyn FnMut(End), budget: &mut Budget) -> bool {
        let mut at = 0;
        let mut paid_for = 0;
        let mut state = self.start(Side::Edge);
        while at <= line.len() {
            (at, state) = self.skim(line, at, state);
            let (symbol, len) = self.alphabet.read_or_end(line, at);
            let next = self.next(state, symbol);
            if next & MATCHED != 0 {
                sink(End::new(at, 0));
            }
            at += len;
            state = next & STATE;
            if self.spent > 0 {
                if !self.pay(at - paid_for, budget) {
                    return at > line.len();
                }
                paid_for = at;
            }
        }
        self.pay(at - paid_for, budget);
        true
    }
}
