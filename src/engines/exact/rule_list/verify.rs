//! Runs one rule around one find of its key.

use std::ops::{ControlFlow, Range, RangeInclusive};

use fearless_simd::dispatch;

use super::rules::{Rule, RuleId, Rules};
use crate::engines::budget::{Budget, NANOSECOND, Picoseconds};
use crate::engines::exact::dfa::{Cache, DEAD, Goal, MATCHED, STATE};
use crate::pattern::nfa::{State, StateId};
use crate::pattern::{Context, Side};

/// What it costs to take up a rule, to start its DFA, and to make a step there.
const CALL_COST: Picoseconds = 40 * NANOSECOND;
const START_COST: Picoseconds = 40 * NANOSECOND;
const STEP_COST: Picoseconds = 3 * NANOSECOND;

/// What the search for a second literal costs for each byte.
const SEARCH_COST: Picoseconds = 100;

/// The most bytes that a rule reads between two looks at the budget.
const MAX_UNPAID_BYTES: usize = 4096;

/// Why the work on a line ended early.
pub enum Interruption {
    /// The sink wants no more ends.
    Satisfied,
    OutOfBudget,
}

/// The end of a match, with offsets in its line.
pub struct RuleEnd {
    /// `None` if the rule has not been run, and may have no match.
    pub at: Option<usize>,
    pub rule: RuleId,
    /// The match starts at one of these.
    pub starts: RangeInclusive<usize>,
}

pub type EndSink<'a> = &'a mut dyn FnMut(RuleEnd) -> ControlFlow<Interruption>;

/// A line of a text.
pub struct LineInText<'t> {
    pub text: &'t [u8],
    /// Where the line is in the text, without its ending.
    pub content: Range<usize>,
}

/// What has been done for one rule in one line. It keeps the work on a long line linear.
#[derive(Clone, Default)]
struct Effort {
    line_number: u64,
    /// The bytes of the line that the rule has read, some of them more than once.
    bytes_read: usize,
    has_read_whole_line: bool,
    /// Offsets in the text at which its second literal does not start.
    lacks_second: Range<usize>,
}

pub struct Verifier<'a> {
    rules: &'a Rules,
    dfa: Cache<'a>,
    efforts: Vec<Effort>,
    /// Counts the lines that have had a find, so that efforts need not be cleared.
    line_number: u64,
    wanted: Wanted,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Wanted {
    Ends,
    /// Only where matches may start. A rule with few possible starts is then not run.
    Starts,
}

impl<'a> Verifier<'a> {
    pub fn new(rules: &'a Rules, wanted: Wanted) -> Self {
        Self {
            rules,
            wanted,
            dfa: Cache::new(&rules.nfa, &rules.pattern.alphabet, Goal::Every, &rules.thresholds),
            efforts: vec![Effort::default(); rules.rules.len()],
            line_number: 0,
        }
    }

    pub fn start_line(&mut self) {
        self.line_number += 1;
    }

    /// Reports the ends of the matches of rule `id` whose key starts at offset `key_start` of the
    /// text, or of all its matches in the line if that is `None`. It may report others of the rule's too.
    pub fn verify(
        &mut self,
        id: RuleId,
        line: &LineInText,
        key_start: Option<usize>,
        budget: &mut Budget,
        sink: EndSink,
    ) -> ControlFlow<Interruption> {
        let rule = &self.rules.rules[id as usize];
        let effort = &mut self.efforts[id as usize];
        if effort.line_number != self.line_number {
            *effort = Effort { line_number: self.line_number, ..Effort::default() };
        }
        pay(budget, CALL_COST)?;
        if effort.has_read_whole_line {
            return ControlFlow::Continue(());
        }
        let content = &line.text[line.content.clone()];
        let starts = match key_start.filter(|_| effort.bytes_read <= content.len()) {
            None => {
                effort.has_read_whole_line = true;
                0..=content.len()
            }
            Some(key_start) => {
                let room = room_around(self.rules, rule, line, key_start);
                let (has_second, searched) =
                    find_second(self.rules, rule, line.text, &room, key_start, effort);
                pay(budget, searched as u64 * SEARCH_COST)?;
                if !has_second {
                    return ControlFlow::Continue(());
                }
                let key_start = key_start - line.content.start;
                let least = room.start - line.content.start;
                let starts = possible_starts(self.rules, rule, content, least, key_start);
                let few = self.rules.thresholds.max_unchecked_starts;
                // What was trimmed from the front of a rule lets its matches start anywhere before.
                let first =
                    |it: &RangeInclusive<_>| if rule.origin.is_trimmed { 0 } else { *it.start() };
                if self.wanted == Wanted::Starts
                    && let Some(starts) = starts.clone().filter(|it| it.end() - first(it) <= few)
                {
                    return sink(RuleEnd { at: None, rule: id, starts });
                }
                effort.bytes_read += key_start - starts.as_ref().map_or(0, |it| *it.start());
                let Some(starts) = starts else { return ControlFlow::Continue(()) };
                starts
            }
        };
        let first_start = *starts.start();
        let stop = self.run(id, content, starts, budget, sink)?;
        self.efforts[id as usize].bytes_read += stop - first_start;
        ControlFlow::Continue(())
    }

    /// Follows the matches that start at one of `starts` until none is alive, and returns that offset.
    fn run(
        &mut self,
        id: RuleId,
        line: &[u8],
        starts: RangeInclusive<usize>,
        budget: &mut Budget,
        sink: EndSink,
    ) -> ControlFlow<Interruption, usize> {
        let alphabet = &*self.rules.pattern.alphabet;
        let mut at = *starts.start();
        let mut before = alphabet.side_before(line, at);
        let mut from = self.rules.nfa.patterns[id as usize].1;
        let mut restarts = at < *starts.end();
        let mut paid_until = at;
        let mut report = |at| sink(RuleEnd { at: Some(at), rule: id, starts: starts.clone() });
        if !restarts {
            from = self.follow_chain(line, from, &mut at, &mut before);
            let state = self.rules.nfa.state(from);
            if !matches!(state, State::Split(..)) {
                pay(budget, (at - paid_until) as u64 * STEP_COST)?;
                if let State::Match(_) = state {
                    report(at)?;
                }
                return ControlFlow::Continue(at);
            }
        }
        pay(budget, START_COST)?;
        let mut state = self.dfa.start_from(from, before, restarts);
        loop {
            if restarts && at >= *starts.end() {
                state = self.dfa.without_restarts(state);
                restarts = false;
            }
            let (symbol, len) = alphabet.read_or_end(line, at);
            let next = self.dfa.next(state, symbol);
            let is_over = next & DEAD != 0 || at == line.len();
            if next > STATE || is_over || self.dfa.spent > 0 || at - paid_until > MAX_UNPAID_BYTES {
                let steps = (at - paid_until) as u64 * STEP_COST;
                pay(budget, steps + std::mem::take(&mut self.dfa.spent))?;
                paid_until = at;
                if next & MATCHED != 0 {
                    report(at)?;
                }
                if is_over || (next & MATCHED != 0 && self.wanted == Wanted::Starts) {
                    return ControlFlow::Continue(at);
                }
            }
            at += len;
            state = next & STATE;
        }
    }

    /// Follows the automaton from `state` until it forks, matches or fails, and returns the state
    /// where it stops. This spares the DFA a state for each letter of each rule.
    #[inline]
    fn follow_chain(
        &self,
        line: &[u8],
        mut state: StateId,
        at: &mut usize,
        before: &mut Side,
    ) -> StateId {
        let alphabet = &*self.rules.pattern.alphabet;
        loop {
            let (symbol, len) = alphabet.read_or_end(line, *at);
            let side = alphabet.side(symbol);
            state = match self.rules.nfa.state(state) {
                State::Set(set, next) if alphabet.contains(set, symbol) => {
                    *at += len;
                    *before = side;
                    next
                }
                State::Look(look, next) if look.holds(Context::new(*before, side)) => next,
                _ => return state,
            };
        }
    }
}

#[inline]
fn pay(budget: &mut Budget, cost: Picoseconds) -> ControlFlow<Interruption> {
    match budget.spend(cost) {
        true => ControlFlow::Continue(()),
        false => ControlFlow::Break(Interruption::OutOfBudget),
    }
}

/// The part of the line that a match with its key at `key_start` must lie in, as far as the bytes
/// nearby tell. Across lines the "line" is a whole block, and most rules cannot leave a real one.
fn room_around(rules: &Rules, rule: &Rule, line: &LineInText, key_start: usize) -> Range<usize> {
    let near = rules.thresholds.short_line_len;
    let LineInText { text, content } = line;
    if rule.foreign_bytes == 0 || content.len() <= 2 * near {
        return content.clone();
    }
    let is_foreign = |&at: &usize| text[at] < 128 && rule.foreign_bytes >> text[at] & 1 != 0;
    let before = (content.start.max(key_start.saturating_sub(near))..key_start).rfind(is_foreign);
    let after = (key_start..content.end.min(key_start + near)).find(is_foreign);
    before.map_or(content.start, |at| at + 1)..after.unwrap_or(content.end)
}

/// Whether the rule's second literal is where a match would have it, and how many bytes were searched.
fn find_second(
    rules: &Rules,
    rule: &Rule,
    text: &[u8],
    room: &Range<usize>,
    key_start: usize,
    effort: &mut Effort,
) -> (bool, usize) {
    // Several literals are sought a part at a time, so that an absent one is not sought to the end.
    const PART_LEN: usize = 256;
    if rule.seconds.is_empty() {
        return (true, 0);
    }
    let first = key_start.saturating_add_signed(rule.second_distance.start).max(room.start);
    let end = key_start.saturating_add_signed(rule.second_distance.end).min(room.end);
    let absent = &mut effort.lacks_second;
    if !(absent.start..=absent.end).contains(&first) {
        *absent = first..first;
    }
    let known_until = absent.end;
    while absent.end < end {
        let part = absent.end..end.min(absent.end + PART_LEN);
        for needle in rule.seconds.clone().map(|id| rules.second_needles.get(id)) {
            let found = dispatch!(rules.level, simd => needle.find_in(simd, text, part.clone()));
            if let Some(found) = found {
                return (true, found - known_until);
            }
        }
        absent.end = part.end;
    }
    (false, absent.end - known_until)
}

/// Where a match can start whose key starts at offset `key_start` of `line`, if not before `least`.
fn possible_starts(
    rules: &Rules,
    rule: &Rule,
    line: &[u8],
    least: usize,
    key_start: usize,
) -> Option<RangeInclusive<usize>> {
    let alphabet = &rules.pattern.alphabet;
    let step_back = |at: usize| (at > 0).then(|| at - alphabet.read_before(line, at).1);
    // A needle may have been found within a decomposed letter.
    let key_start = alphabet.read_around(line, key_start).1.start;
    let last = (0..rule.key_offset.min).try_fold(key_start, |at, _| step_back(at))?;
    let spread = rule.key_offset.max.map(|max| max - rule.key_offset.min);
    let first = spread.and_then(|spread| (0..spread).try_fold(last, |at, _| step_back(at)));
    (least <= last).then(|| first.unwrap_or(0).max(least)..=last)
}
