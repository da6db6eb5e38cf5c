//! A lazy DFA over bytes that judges lines, made from one over symbols.
//!
//! A phrase may end within a character, a CR LF or a decomposed letter, so a state also holds the
//! bytes that are not a whole symbol yet. States are never dropped, since descriptions refer to
//! them: when there is no more room, a line that needs a new one is left in doubt.

use rustc_hash::FxHashMap;

use crate::engines::{Determinised, Next};
use crate::pattern::alphabet::decode;
use crate::pattern::{Alphabet, LINE_END};

pub type State = u16;

/// The state at the start of a line. Reached by a terminator, it says that the line did not match.
pub const START: State = 0;
/// These two last until the line ends, and are its verdict.
pub const MATCHED: State = 1;
pub const IN_DOUBT: State = 2;
const UNKNOWN: State = State::MAX;

pub struct ByteDfa<'a> {
    symbols: Box<dyn Determinised + 'a>,
    alphabet: &'a Alphabet,
    /// Whether a byte that is not valid UTF-8 puts its line in doubt, so that it is seen.
    doubts_invalid: bool,
    pub terminator: u8,
    max_states: usize,
    rows: Vec<[State; 256]>,
    keys: Vec<(u32, Vec<u8>)>,
    states: FxHashMap<(u32, Vec<u8>), State>,
}

impl<'a> ByteDfa<'a> {
    pub fn new(
        mut symbols: Box<dyn Determinised + 'a>,
        alphabet: &'a Alphabet,
        doubts_invalid: bool,
        max_states: usize,
    ) -> Self {
        let start = (symbols.start(), Vec::new());
        let rows = vec![[UNKNOWN; 256], [MATCHED; 256], [IN_DOUBT; 256]];
        Self {
            symbols,
            alphabet,
            doubts_invalid,
            terminator: alphabet.line_end().byte,
            max_states,
            rows,
            keys: vec![start.clone(); 3],
            states: [(start, START)].into_iter().collect(),
        }
    }

    #[inline(always)]
    pub fn next(&mut self, state: State, byte: u8) -> State {
        match self.rows[usize::from(state)][usize::from(byte)] {
            UNKNOWN => {
                let next = self.learn(state, byte);
                self.rows[usize::from(state)][usize::from(byte)] = next;
                next
            }
            known => known,
        }
    }

    /// Like [`ByteDfa::next`], if it has been asked before.
    #[inline(always)]
    pub fn recall(&self, state: State, byte: u8) -> Option<State> {
        Some(self.rows[usize::from(state)][usize::from(byte)]).filter(|&next| next != UNKNOWN)
    }

    /// The verdict on a line that stops without an ending.
    pub fn verdict_at_end(&mut self, state: State) -> State {
        // A CR that is pending would be taken for part of the ending.
        let is_plain = !self.keys[usize::from(state)].1.contains(&b'\r');
        if is_plain { self.next(state, self.terminator) } else { IN_DOUBT }
    }

    #[cold]
    fn learn(&mut self, state: State, byte: u8) -> State {
        let (mut inner, mut pending) = self.keys[usize::from(state)].clone();
        pending.push(byte);
        while !pending.is_empty() && !self.alphabet.may_go_on(&pending) {
            if self.doubts_invalid && decode(&pending, 0) == (char::REPLACEMENT_CHARACTER, 1) {
                return IN_DOUBT;
            }
            let (symbol, len) = self.alphabet.read(&pending, 0);
            inner = match self.symbols.next(inner, symbol) {
                Next::Matched => return MATCHED,
                Next::Unknown => return IN_DOUBT,
                Next::State(_) if symbol == LINE_END => return START,
                Next::State(next) => next,
            };
            pending.drain(..len);
        }
        pending.truncate(self.alphabet.len_to_remember(&pending));
        let key = (inner, pending);
        match self.states.get(&key) {
            Some(&known) => known,
            None if self.rows.len() == self.max_states => IN_DOUBT,
            None => {
                self.states.insert(key.clone(), self.rows.len() as State);
                self.keys.push(key);
                self.rows.push([UNKNOWN; 256]);
                self.rows.len() as State - 1
            }
        }
    }
}
