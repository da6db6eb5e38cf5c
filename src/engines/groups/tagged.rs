//! Finds the groups of a known match with a lazy DFA, after Dubé and Feeley.
//!
//! A state lists the threads of the NFA in their order of preference. A transition keeps, for each thread
//! after it, which thread it came from and which groups opened or closed on the way. One pass reads the
//! match and notes its transitions, and a second follows the winning thread back. The first takes one
//! look-up a byte, and the second only sees the transitions that change a thread. It knows no assertions, and gives up on a match that needs too many new states.

use std::ops::Range;

use regex_automata::nfa::thompson::{self, NFA, State};
use regex_automata::util::primitives::StateID;
use regex_syntax::hir::{Hir, HirKind};
use rustc_hash::{FxHashMap, FxHashSet};

const UNKNOWN: u32 = u32::MAX;

/// Stands for the links of a transition in which each thread keeps its place and passes no group.
const NO_CHANGE: u32 = u32::MAX;

/// The cache is emptied once it has so many transitions and links.
const MAX_ENTRIES: usize = 1 << 18;

/// `None` if the pattern has more than 31 groups, or an assertion that is not at one of its ends.
pub fn automaton(tree: &Hir) -> Option<NFA> {
    let is_look = |part: &Hir| matches!(part.kind(), HirKind::Look(_));
    let mut parts = if let HirKind::Concat(parts) = tree.kind() {
        &parts[..]
    } else {
        std::slice::from_ref(tree)
    };
    // Those hold, since the match is known.
    parts = &parts[parts.iter().take_while(|it| is_look(it)).count()..];
    parts = &parts[..parts.len() - parts.iter().rev().take_while(|it| is_look(it)).count()];
    let tree = Hir::concat(parts.to_vec());
    let config = thompson::Config::new().utf8(false).nfa_size_limit(None);
    let nfa = tree
        .properties()
        .look_set()
        .is_empty()
        .then(|| NFA::compiler().configure(config).build_from_hir(&tree).ok())??;
    (nfa.group_info().slot_len() <= 64).then_some(nfa)
}

/// How a thread came about.
#[derive(Clone, Copy)]
struct Link {
    parent: u32,
    /// A bit for each start and end of a group that it passed before its byte.
    slots: u64,
}

#[derive(Default)]
pub struct TaggedDfa {
    /// A row for each state, and a column for each class of bytes and for the end. An entry has the row
    /// of the next state, and where the links of its threads start.
    table: Vec<(u32, u32)>,
    threads: Vec<Vec<StateID>>,
    rows: FxHashMap<Vec<StateID>, u32>,
    links: Vec<Link>,
    /// The offsets in the text of the transitions that have links, and those.
    trail: Vec<(usize, u32)>,
}

impl TaggedDfa {
    /// Appends the groups of the preferred match that covers all of `span`. False if it found none.
    pub fn find(
        &mut self,
        nfa: &NFA,
        text: &[u8],
        span: Range<usize>,
        groups: &mut Vec<Option<Range<usize>>>,
    ) -> bool {
        let classes = nfa.byte_classes();
        if self.table.is_empty() || self.table.len() + self.links.len() > MAX_ENTRIES {
            *self = Self::default();
            self.row_of(nfa, vec![nfa.start_anchored()]);
        }
        let mut trail = std::mem::take(&mut self.trail);
        trail.clear();
        let (mut row, mut at) = (0, span.start);
        while let Some(&byte) = text[..span.end].get(at) {
            let entry = row as usize + usize::from(classes.get(byte));
            if self.table[entry].0 == UNKNOWN && !self.learn(nfa, entry, Some(byte)) {
                return false;
            }
            let (next, links) = self.table[entry];
            if links != NO_CHANGE {
                trail.push((at, links));
            } else if next == row {
                // In a loop the look-ups need not wait for each other.
                let own = &self.table[row as usize..];
                let stays = |&&byte: &&u8| own[usize::from(classes.get(byte))] == (row, NO_CHANGE);
                at += text[at + 1..span.end].iter().take_while(stays).count();
            }
            (row, at) = (next, at + 1);
        }
        let entry = row as usize + classes.alphabet_len() - 1;
        if self.table[entry].0 == UNKNOWN && !self.learn(nfa, entry, None) {
            return false;
        }
        trail.extend(Some((span.end, self.table[entry].1)).filter(|it| it.1 != NO_CHANGE));
        let (mut offsets, mut known, mut thread) = ([0; 64], 0, 0);
        for &(at, links) in trail.iter().rev() {
            let link = self.links[(links + thread) as usize];
            thread = link.parent;
            if link.slots != 0 {
                crate::sys::simd::set_bits(link.slots & !known).for_each(|slot| offsets[slot] = at);
                known |= link.slots;
            }
        }
        self.trail = trail;
        let slots = (2..nfa.group_info().slot_len()).step_by(2);
        groups.extend(
            slots.map(|slot| (known >> slot & 3 == 3).then(|| offsets[slot]..offsets[slot + 1])),
        );
        true
    }

    fn row_of(&mut self, nfa: &NFA, threads: Vec<StateID>) -> u32 {
        *self.rows.entry(threads).or_insert_with_key(|threads| {
            let row = self.table.len();
            self.table.resize(row + nfa.byte_classes().alphabet_len(), (UNKNOWN, 0));
            self.threads.push(threads.clone());
            row as u32
        })
    }

    /// Fills in the `entry` for `byte`, or for the end. False if no thread is left, or the cache is full.
    #[cold]
    fn learn(&mut self, nfa: &NFA, entry: usize, byte: Option<u8>) -> bool {
        let first_link = self.links.len() as u32;
        let (mut next, mut seen) = (Vec::new(), FxHashSet::default());
        for (&thread, parent) in
            self.threads[entry / nfa.byte_classes().alphabet_len()].iter().zip(0..)
        {
            let mut pending = vec![(thread, 0u64)];
            while let Some((id, slots)) = pending.pop() {
                let target = match nfa.state(id) {
                    _ if !seen.insert(id) => None,
                    State::ByteRange { trans } => {
                        byte.filter(|&it| trans.matches_byte(it)).map(|_| trans.next)
                    }
                    State::Sparse(all) => byte.and_then(|it| all.matches_byte(it)),
                    State::Dense(all) => byte.and_then(|it| all.matches_byte(it)),
                    State::Match { .. } => byte.is_none().then_some(id),
                    other => {
                        match other {
                            State::Union { alternates } => {
                                pending.extend(alternates.iter().rev().map(|&it| (it, slots)))
                            }
                            State::BinaryUnion { alt1, alt2 } => {
                                pending.extend([(*alt2, slots), (*alt1, slots)])
                            }
                            State::Capture { next, slot, .. } => {
                                pending.push((*next, slots | 1 << slot.as_usize()))
                            }
                            _ => {}
                        }
                        None
                    }
                };
                if let Some(target) = target {
                    next.push(target);
                    self.links.push(Link { parent, slots });
                }
            }
        }
        let is_known = !next.is_empty() && self.table.len() + self.links.len() <= 2 * MAX_ENTRIES;
        if is_known {
            let mut own = self.links[first_link as usize..].iter().zip(0..);
            let changes = own.any(|(link, place)| link.parent != place || link.slots != 0);
            let links = if changes { first_link } else { NO_CHANGE };
            self.table[entry] = (self.row_of(nfa, next), links);
        }
        is_known
    }
}

#[cfg(test)]
mod tests {
    use regex_automata::nfa::thompson::pikevm::PikeVM;

    use super::*;

    fn random_regex(random: &mut fastrand::Rng, depth: u8) -> String {
        let choice = random.u8(..if depth == 0 { 1 } else { 5 });
        let [leaf, repeat] = [["a", "b", "é", r"\w", ""], ["*", "+", "??", "*?", "{1,2}"]]
            .map(|all| all[random.usize(..5)]);
        let mut part = || random_regex(random, depth - 1);
        match choice {
            0 => leaf.into(),
            1 | 2 => part() + &part(),
            3 => format!("({}|{})", part(), part()),
            _ => format!("({}){repeat}", part()),
        }
    }

    #[test]
    fn the_groups_are_those_of_a_simulation() {
        for seed in crate::testing::rounds(300) {
            let mut random = fastrand::Rng::with_seed(seed);
            let regex = random_regex(&mut random, 4);
            let (nfa, oracle) = (
                automaton(&regex_syntax::parse(&regex).unwrap()).unwrap(),
                PikeVM::new(&regex).unwrap(),
            );
            let (mut dfa, mut cache) = (TaggedDfa::default(), oracle.create_cache());
            let text: String = (0..40).map(|_| ['a', 'b', 'é', ' '][random.usize(..4)]).collect();
            for expected in oracle.captures_iter(&mut cache, &text) {
                let mut found = Vec::new();
                assert!(dfa.find(
                    &nfa,
                    text.as_bytes(),
                    expected.get_match().unwrap().range(),
                    &mut found
                ));
                assert!(
                    found.into_iter().eq(expected.iter().skip(1).map(|it| it.map(|it| it.range()))),
                    "{regex} in {text}"
                );
            }
        }
    }
}
