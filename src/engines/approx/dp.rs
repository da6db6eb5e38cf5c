//! The two-pass recurrence over Thompson's automaton (Myers and Miller; the thesis, "Approximate
//! Regular Expression Matching").
//!
//! Each state has the least cost of reaching it with the text so far. A character is matched,
//! substituted or inserted from the column before. Within a column, one pass in topological order
//! takes ε-transitions and deletions, and a second carries on what came round a loop. Time is O(m) a
//! character for any k and any prices, so it is the refuge for what no other engine takes.

use std::ops::Range;
use std::sync::Arc;

use super::costs::{Costs, NEVER, SWAP};
use crate::engines::{Compiled, Runner, Simulation, Simulator};
use crate::pattern::nfa::{Nfa, State};
use crate::pattern::{Alphabet, Context, LINE_END, Node, Symbol};

pub struct Dp {
    alphabet: Arc<Alphabet>,
    nfa: Nfa,
    costs: Costs,
}

impl Dp {
    pub fn new(alphabet: &Arc<Alphabet>, node: &Node, costs: Costs) -> Self {
        Self { alphabet: Arc::clone(alphabet), nfa: Nfa::new([node]), costs }
    }
}

impl Compiled for Dp {
    fn runner(&self) -> Box<dyn Runner + '_> {
        let mut simulation = Columns::new(&self.alphabet, self.costs);
        simulation.load(&self.nfa, 0);
        Box::new(Simulator { alphabet: &self.alphabet, simulation })
    }
}

/// The recurrence for one pattern of an automaton. Columns start at its match state.
pub struct Columns<'a> {
    alphabet: &'a Alphabet,
    costs: Costs,
    states: &'a [State],
    first: u32,
    start: usize,
    /// The states at which an error may fall.
    editable: Range<usize>,
    current: Vec<u32>,
    next: Vec<u32>,
    /// For swaps: the column and the symbol before, and the states that are halfway through one.
    previous: Vec<u32>,
    previous_symbol: Symbol,
    halfway: Vec<u32>,
}

impl<'a> Columns<'a> {
    pub fn new(alphabet: &'a Alphabet, costs: Costs) -> Self {
        let (current, next, previous, halfway) = Default::default();
        Self {
            alphabet,
            costs,
            states: &[],
            first: 0,
            start: 0,
            editable: 0..0,
            current,
            next,
            previous,
            previous_symbol: LINE_END,
            halfway,
        }
    }

    pub fn set_costs(&mut self, costs: Costs) {
        self.costs = costs;
    }

    pub fn load(&mut self, nfa: &'a Nfa, pattern: usize) {
        let (own, start) = &nfa.patterns[pattern];
        self.states = &nfa.states[own.start as usize..own.end as usize];
        self.first = own.start;
        self.start = (start - own.start) as usize;
        let editable = nfa.editable(pattern);
        self.editable = (editable.start - own.start) as usize..(editable.end - own.start) as usize;
        for column in [&mut self.current, &mut self.next, &mut self.previous, &mut self.halfway] {
            column.resize(self.states.len(), NEVER);
        }
        self.reset();
    }

    /// All that a step depends on: the symbol before, then an index and a cost for each state that
    /// is within the bound, in this column and for swaps in the one before.
    pub fn save(&self) -> Vec<u32> {
        let has_previous = self.costs.swaps && self.previous_symbol != LINE_END;
        let costs = self.current.iter().chain(self.previous.iter().take_while(|_| has_previous));
        let within = (0..)
            .zip(costs)
            .filter(|&(_, &cost)| cost <= self.costs.most)
            .flat_map(|(index, &cost)| [index, cost]);
        std::iter::once(if has_previous { self.previous_symbol } else { LINE_END })
            .chain(within)
            .collect()
    }

    pub fn restore(&mut self, saved: &[u32]) {
        self.current.fill(NEVER);
        self.previous.fill(NEVER);
        self.previous_symbol = saved[0];
        for &[index, cost] in saved[1..].as_chunks().0 {
            match (index as usize).checked_sub(self.states.len()) {
                Some(index) => self.previous[index] = cost,
                None => self.current[index as usize] = cost,
            }
        }
    }

    /// Takes the transitions that read no text.
    fn close(&self, column: &mut [u32], context: Context, delete: u32) {
        let Self { states, first, editable, .. } = self;
        for _pass in 0..2 {
            let mut came_round = false;
            for (id, state) in states.iter().enumerate().rev() {
                let cost = column[id];
                let mut lower = |target: u32, cost: u32| {
                    let target = (target - first) as usize;
                    came_round |= target > id && cost < column[target];
                    column[target] = column[target].min(cost);
                };
                match *state {
                    State::Set(_, next) if editable.contains(&id) => {
                        lower(next, cost.saturating_add(delete))
                    }
                    State::Look(look, next) if look.holds(context) => lower(next, cost),
                    State::Split(one, other) => {
                        [one, other].into_iter().for_each(|next| lower(next, cost))
                    }
                    State::Set(..) | State::Look(..) | State::Match(_) | State::Fail => {}
                }
            }
            if !came_round {
                break;
            }
        }
    }

    /// Lowers `to` by each move from `from` that reads `symbol`, at one price if it fits and another if not.
    fn read(
        &self,
        states: Range<usize>,
        from: &[u32],
        to: &mut [u32],
        symbol: Symbol,
        prices: [u32; 2],
    ) {
        for (state, &cost) in self.states[states.clone()].iter().zip(&from[states]) {
            if let State::Set(set, next) = *state {
                let price = prices[usize::from(!self.alphabet.contains(set, symbol))];
                let target = &mut to[(next - self.first) as usize];
                *target = (*target).min(cost.saturating_add(price));
            }
        }
    }
}

impl Simulation for Columns<'_> {
    fn step(&mut self, context: Context, symbol: Symbol) -> Option<u32> {
        let costs = self.costs;
        self.current[self.start] = 0;
        let mut current = std::mem::take(&mut self.current);
        self.close(&mut current, context, costs.delete);
        self.current = current;
        let matched = costs.add(self.current[0], 0);
        if symbol == LINE_END {
            self.reset();
            return matched;
        }
        let mut next = std::mem::take(&mut self.next);
        next.iter_mut()
            .zip(&self.current)
            .for_each(|(next, cost)| *next = cost.saturating_add(costs.insert));
        let editable = self.editable.clone();
        let exact = [0..editable.start, editable.end..self.states.len()];
        exact.iter().for_each(|states| next[states.clone()].fill(NEVER));
        for states in exact {
            self.read(states, &self.current, &mut next, symbol, [0, NEVER]);
        }
        self.read(editable.clone(), &self.current, &mut next, symbol, [0, costs.substitute]);
        if costs.swaps && self.previous_symbol != LINE_END {
            let mut halfway = std::mem::take(&mut self.halfway);
            halfway.fill(NEVER);
            self.read(editable.clone(), &self.previous, &mut halfway, symbol, [SWAP, NEVER]);
            self.close(&mut halfway, context, NEVER);
            self.read(editable, &halfway, &mut next, self.previous_symbol, [0, NEVER]);
            self.halfway = halfway;
        }
        self.previous_symbol = symbol;
        self.next =
            std::mem::replace(&mut self.previous, std::mem::replace(&mut self.current, next));
        matched
    }

    fn reset(&mut self) {
        self.current.fill(NEVER);
        self.previous_symbol = LINE_END;
    }
}
