//! Finds the line endings that no match can hold, so that a search across lines may be cut there.
//!
//! The automaton runs over the tail of a block, starting in all its states at once, since the text
//! before may have left it in any. Each state keeps the earliest start that reaches it. An ending is
//! safe if it lies in no match, and before the start of every match that is still open at the end.
//! Assertions count as true, so an ending may be missed but is never safe in error.
//!
//! A character takes time for each live state and allowed edit. It finds nothing if some part of the pattern
//! matches any text, as `(?s).*` does.

use std::sync::Arc;

use crate::engines::exact::{Engine, Exact};
use crate::engines::matcher::Matcher;
use crate::pattern::nfa::{Nfa, State, StateId};
use crate::pattern::simplify::share_prefixes;
use crate::pattern::{Alphabet, LineEnd, Node, Pattern};
use crate::sys::simd;

/// The tail has this many bytes at first, and then grows fourfold.
const FIRST_TAIL: usize = 256;

/// With more edits than this, nearly every ending lies in some match.
const MOST_EDITS: usize = 64;

/// Stands for the start of a state that nothing reaches.
const UNREACHED: usize = usize::MAX;

pub struct Cuts {
    /// For each pattern, if all have one: what its matches start with within one line, and the most
    /// bytes that one can take.
    openers: Option<Vec<(Exact, usize)>>,
    /// Of the patterns of each list that can hold a line ending.
    automata: Vec<(Nfa, Arc<Alphabet>)>,
    /// The most edits that a match can have, a swap counting as two.
    pub max_edits: usize,
    /// Whether some matches are chosen and not reported. They still crowd out others, so the reported
    /// ones cannot show where to cut.
    pub hides_matches: bool,
    line_end: LineEnd,
}

/// What the tail of some lines tells.
pub struct Outlook {
    /// The offset just past the last safe ending.
    pub cut: Option<usize>,
    /// No text that follows can change a match that starts before this offset.
    pub settled: usize,
}

impl Cuts {
    /// `None` if the patterns cannot be searched in parts.
    pub fn new(
        patterns: &[&Pattern],
        max_edits: usize,
        hides_matches: bool,
        line_end: LineEnd,
    ) -> Option<Self> {
        let automaton = |pattern: &&Pattern| {
            let alphabet = &pattern.alphabet;
            let ending = alphabet.read(&[line_end.byte], 0).0;
            let takes_ending =
                |node: &Node| matches!(node, Node::Set(set) if alphabet.contains(*set, ending));
            let crossing = pattern.trees().filter(|tree| max_edits > 0 || tree.any(&takes_ending));
            (Nfa::new([share_prefixes(&Node::alt(crossing))]), Arc::clone(alphabet))
        };
        (max_edits <= MOST_EDITS && !patterns.iter().any(|pattern| pattern.sees_start_of_text()))
            .then(|| Self {
                openers: patterns.iter().map(|it| opener(it).filter(|_| max_edits == 0)).collect(),
                automata: patterns.iter().map(automaton).collect(),
                max_edits,
                hides_matches,
                line_end,
            })
    }

    /// Whether no match that starts in `lines` can reach their end. It takes only a search for literals.
    pub fn is_end_clear(&self, lines: &[u8]) -> bool {
        let is_absent = |(opener, reach): &(Exact, usize)| {
            let mut hits = Vec::new();
            let start = self.line_end.start_of_line(lines, lines.len().saturating_sub(*reach));
            opener.scanner().select(&lines[start..], &mut hits);
            hits.is_empty()
        };
        self.openers.as_ref().is_some_and(|all| all.iter().all(is_absent))
    }

    /// No match may cross the start of `lines`.
    pub fn outlook(&self, lines: &[u8], longest_tail: usize) -> Outlook {
        let mut len = FIRST_TAIL;
        loop {
            let start = self.line_end.start_of_line(lines, lines.len().saturating_sub(len));
            // In a long line any character will do as the first, since all states are taken as live.
            let start = start.max(lines.len().saturating_sub(2 * len));
            let outlook = self.outlook_from(lines, start);
            if outlook.cut.is_some() || start == 0 || len >= longest_tail {
                return outlook;
            }
            len *= 4;
        }
    }

    fn outlook_from(&self, lines: &[u8], start: usize) -> Outlook {
        let endings = memchr::memchr_iter(self.line_end.byte, &lines[start..]).map(|at| start + at);
        let mut safe: Vec<usize> = endings.collect();
        let mut settled = lines.len();
        for (nfa, alphabet) in &self.automata {
            let mut walk = Walk::new(nfa, self.max_edits);
            match lines[..start].last() {
                None => {}
                // Few states outlive the end of a line, unless an edit may take its place.
                Some(&byte) if byte == self.line_end.byte && self.max_edits == 0 => {
                    let ending = alphabet.read(lines, start - 1).0;
                    walk.start_after(|set| alphabet.contains(set, ending));
                }
                Some(_) => walk.start_anywhere(),
            }
            let mut uncovered = Vec::new();
            let mut at = if start > 0 { alphabet.read_around(lines, start).1.start } else { 0 };
            while at < lines.len() {
                let is_dropped = self.line_end.crlf && lines[at..].starts_with(b"\r\n");
                let (symbol, len) = alphabet.read(lines, at + usize::from(is_dropped));
                let end = at + usize::from(is_dropped) + len;
                uncovered.extend((lines[end - 1] == self.line_end.byte).then_some(end - 1));
                let matched = walk.step(at, |set| alphabet.contains(set, symbol));
                uncovered.truncate(uncovered.partition_point(|&ending| ending < matched));
                at = end;
            }
            settled = settled.min(walk.earliest_start());
            safe.retain(|&ending| ending < settled && uncovered.binary_search(&ending).is_ok());
        }
        Outlook { cut: safe.last().map(|ending| ending + 1), settled }
    }
}

fn opener(pattern: &Pattern) -> Option<(Exact, usize)> {
    fn front(node: &Node, alphabet: &Alphabet) -> Node {
        let is_in_line = |part: &&Node| matches!(part, Node::Set(set) if !alphabet.contains(*set, alphabet.search_symbol('\n')));
        let mut parts =
            node.parts().iter().filter(|part| !matches!(part, Node::Look(_))).peekable();
        match parts.peek() {
            Some(Node::Alt(branches)) => {
                Node::alt(branches.iter().map(|branch| front(branch, alphabet)))
            }
            _ => Node::concat(parts.take_while(is_in_line).take(16).cloned()),
        }
    }
    let alphabet = &pattern.alphabet;
    let tree = Some(front(&pattern.tree(), alphabet)).filter(|tree| tree.min_len() >= 2)?;
    let longest = pattern.max_len().filter(|_| !alphabet.passes_over_accents());
    let reach = longest
        .map_or(usize::MAX, |len| (len + 1).saturating_mul(alphabet.max_symbol_len().max(2)));
    Some((Exact::new(pattern.with_tree(tree), Engine::Auto, simd::level()).ok()?, reach))
}

/// For each state, the earliest start that reaches it.
#[derive(Clone)]
struct Row {
    starts: Vec<usize>,
    /// The states that have one.
    live: Vec<StateId>,
}

impl Row {
    /// Returns whether the start is earlier than the state's was.
    #[inline]
    fn offer(&mut self, state: StateId, start: usize) -> bool {
        let known = &mut self.starts[state as usize];
        if *known == UNREACHED {
            self.live.push(state);
        }
        start < std::mem::replace(known, start.min(*known))
    }

    fn entries(&self) -> impl Iterator<Item = (StateId, usize)> {
        self.live.iter().map(|&state| (state, self.starts[state as usize]))
    }

    fn clear(&mut self) {
        self.live.drain(..).for_each(|state| self.starts[state as usize] = UNREACHED);
    }
}

/// It has a row for each number of edits, with the starts that need no more.
struct Walk<'n> {
    nfa: &'n Nfa,
    rows: Vec<Row>,
    before: Vec<Row>,
    pending: Vec<StateId>,
}

impl<'n> Walk<'n> {
    fn new(nfa: &'n Nfa, max_edits: usize) -> Self {
        let empty = Row { starts: vec![UNREACHED; nfa.states.len()], live: Vec::new() };
        let rows = vec![empty; max_edits + 1];
        Self { nfa, before: rows.clone(), rows, pending: Vec::new() }
    }

    fn start_anywhere(&mut self) {
        (0..self.nfa.states.len() as StateId).for_each(|state| _ = self.rows[0].offer(state, 0));
    }

    /// Starts in each state that the character before can lead to.
    fn start_after(&mut self, is_in: impl Fn(u32) -> bool) {
        for &state in &self.nfa.states {
            if let State::Set(set, next) = state
                && is_in(set)
            {
                self.rows[0].offer(next, 0);
            }
        }
    }

    /// Moves over the character at offset `at`. Gives the earliest start of a match that ends with it.
    fn step(&mut self, at: usize, is_in: impl Fn(u32) -> bool) -> usize {
        self.rows[0].offer(self.nfa.start, at);
        self.close();
        std::mem::swap(&mut self.rows, &mut self.before);
        for (edits, row) in self.rows.iter_mut().enumerate() {
            row.clear();
            for (state, start) in self.before[edits].entries() {
                if let State::Set(set, next) = self.nfa.state(state)
                    && is_in(set)
                {
                    row.offer(next, start);
                }
            }
            // The character may be an extra one, or stand for another.
            if let Some(fewer) = edits.checked_sub(1) {
                offer_edited(self.nfa, &self.before[fewer], row);
            }
        }
        self.close();
        let most_edited = &self.rows[self.rows.len() - 1];
        most_edited.starts[self.nfa.patterns[0].0.start as usize]
    }

    /// Takes the ε-transitions, and the characters of the pattern that the text may lack.
    fn close(&mut self) {
        for edits in 0..self.rows.len() {
            let (fewer, rest) = self.rows.split_at_mut(edits);
            let row = &mut rest[0];
            fewer.last().into_iter().for_each(|fewer| offer_edited(self.nfa, fewer, row));
            // The earliest starts spread first, so that no state is bettered twice.
            self.pending.clone_from(&row.live);
            self.pending.sort_by_key(|&state| std::cmp::Reverse(row.starts[state as usize]));
            while let Some(state) = self.pending.pop() {
                let targets = match self.nfa.state(state) {
                    State::Look(_, next) => [next, next],
                    State::Split(first, second) => [first, second],
                    _ => continue,
                };
                let start = row.starts[state as usize];
                self.pending.extend(targets.into_iter().filter(|&it| row.offer(it, start)));
            }
        }
    }

    /// The earliest start of a match that may go on.
    fn earliest_start(&self) -> usize {
        self.rows.iter().flat_map(Row::entries).map(|(_, start)| start).min().unwrap_or(UNREACHED)
    }
}

/// Lets each state of `fewer` stay as it is in `row`, or pass over its character.
fn offer_edited(nfa: &Nfa, fewer: &Row, row: &mut Row) {
    for (state, start) in fewer.entries() {
        row.offer(state, start);
        if let State::Set(_, next) = nfa.state(state) {
            row.offer(next, start);
        }
    }
}
