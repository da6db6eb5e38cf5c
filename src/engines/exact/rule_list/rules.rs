//! Splits a list of regexes into rules, and files each under the literals that call for it.

use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use super::keys::{self, FIND_COST, KeyChooser};
use crate::engines::Thresholds;
use crate::engines::budget::Picoseconds;
use crate::engines::prefilter::needle::{NeedleId, Needles};
use crate::engines::prefilter::needle_set::NeedleSet;
use crate::engines::prefilter::required::{CharCount, Extractor, Literal, Requirement};
use crate::pattern::nfa::Nfa;
use crate::pattern::{Alphabet, Node, Pattern, SetId, simplify};
use crate::sys::simd::Level;

/// A rule's index in [`Rules::rules`], and among the patterns of [`Rules::nfa`].
pub type RuleId = u32;

/// How a rule was made from the list.
pub struct Origin {
    /// The index of the pattern that it is a branch of.
    pub pattern: u32,
    /// Whether an optional front was cut from it, which changes its starts but not its ends.
    pub is_trimmed: bool,
}

pub struct Rule {
    pub origin: Origin,
    /// How far from the start of a match its key starts.
    pub key_offset: CharCount,
    /// The needles in [`Rules::second_needles`] of which a match holds one, if any are known.
    pub seconds: Range<NeedleId>,
    /// Bounds on the bytes from the start of the key to the start of that needle.
    pub second_distance: Range<isize>,
    /// A bit for each ASCII byte that no match holds. It is left empty if the matches are short anyway.
    pub foreign_bytes: u128,
}

/// The rules that have a key.
pub struct Rules {
    pub pattern: Arc<Pattern>,
    pub nfa: Nfa,
    pub rules: Vec<Rule>,
    /// The distinct keys, and after them the needles that show another spelling of a literal.
    pub keys: NeedleSet,
    /// For each key, the rules that it calls for.
    pub rules_by_key: Vec<Vec<RuleId>>,
    /// The rules whose literals have other spellings.
    pub respelled: Vec<RuleId>,
    pub second_needles: Needles,
    pub thresholds: Thresholds,
    pub level: Level,
    /// The branches that have no key, as they are written, each with the index of its pattern.
    pub other_branches: Vec<(u32, Node)>,
}

/// A list, sorted by how its rules can be searched.
pub struct SortedList {
    pub keyed: Rules,
    /// The rules that have no rare literal.
    pub others: Vec<Node>,
    /// A few literals of which every matching line holds one, if the rules share so much.
    pub shared: Option<Vec<Literal>>,
}

impl SortedList {
    /// Returns `None` if too little of `pattern` has keys to gain by them.
    pub fn new(pattern: &Arc<Pattern>, level: Level, thresholds: Thresholds) -> Option<Self> {
        if pattern.positions() < thresholds.min_rule_positions {
            return None;
        }
        let alphabet = &pattern.alphabet;
        let extractor = Extractor::new(alphabet);
        let mut requirements = Vec::new();
        let mut others = Vec::new();
        let mut origins = Vec::new();
        let mut other_branches = Vec::new();
        let mut positions = 0;
        // The trees of a long list are large, so each is dropped once it is in the automaton.
        let branches = pattern.trees().zip(0..).flat_map(|(tree, index)| {
            split_branches(tree).into_iter().map(move |branch| (branch, index))
        });
        let keyed = branches.filter_map(|(tree, pattern)| {
            let trimmed = trimmed(&tree);
            let is_trimmed = trimmed.is_some();
            let rule = trimmed.as_ref().unwrap_or(&tree);
            let Some(own) = keys::requirements(&extractor, alphabet, rule) else {
                others.push(rule.clone());
                other_branches.push((pattern, tree));
                return None;
            };
            let rule = trimmed.unwrap_or(tree);
            requirements.push(own);
            origins.push((Origin { pattern, is_trimmed }, foreign_bytes(&rule, alphabet)));
            positions += rule.positions();
            Some(rule)
        });
        let nfa = Nfa::new(keyed);
        if requirements.len() < thresholds.min_rules || positions < thresholds.min_rule_positions {
            return None;
        }
        let chooser = KeyChooser::new(&extractor, &requirements);
        let mut index = KeyIndex::default();
        for (own, origin) in requirements.iter().zip(origins) {
            let key = chooser.key(own)?;
            index.add(&extractor, alphabet, origin, key, chooser.second(own, key));
        }
        let shared = shared_literals(&chooser, &requirements, index.keys.len());
        let mut needles = extractor.needles(index.keys.iter().copied());
        extractor
            .add_other_spellings(index.keys.iter().chain(&index.seconds).copied(), &mut needles);
        let keyed = Rules {
            pattern: Arc::clone(pattern),
            nfa,
            rules: index.rules,
            keys: NeedleSet::new(needles, level),
            rules_by_key: index.rules_by_key,
            respelled: index.respelled,
            second_needles: extractor.needles(index.seconds.into_iter()),
            thresholds,
            level,
            other_branches,
        };
        Some(Self { keyed, shared: shared.filter(|_| others.is_empty()), others })
    }
}

impl Rules {
    /// What the pass and its finds are expected to cost for each byte.
    pub fn cost_per_byte(&self) -> Picoseconds {
        // Words drawn from a dictionary of English occur about this often, with their near misses.
        const BYTES_PER_FIND: u64 = 300_000;
        self.keys.cost_per_byte() + FIND_COST * self.rules.len() as u64 / BYTES_PER_FIND
    }
}

/// The branches of `tree`, each with the assertions that stand around them all.
fn split_branches(tree: Node) -> Vec<Node> {
    let parts = tree.parts();
    let is_look = |part: &&Node| matches!(part, Node::Look(_));
    let (before, rest) = parts.split_at(parts.iter().take_while(is_look).count());
    match rest {
        [Node::Alt(branches), after @ ..] if after.iter().all(|part| is_look(&part)) => {
            let rule = |branch| Node::concat(before.iter().chain([branch]).chain(after).cloned());
            branches.iter().map(rule).collect()
        }
        _ => vec![tree],
    }
}

fn foreign_bytes(rule: &Node, alphabet: &Alphabet) -> u128 {
    fn held(node: &Node, alphabet: &Alphabet) -> u128 {
        let Node::Set(set) = node else {
            return node.children().iter().fold(0, |all, child| all | held(child, alphabet));
        };
        // A byte that is no symbol by itself may be a part of one.
        let is_held = |symbol| symbol as usize == alphabet.len() || alphabet.contains(*set, symbol);
        let symbols = alphabet.by_byte()[..128].iter().rev();
        symbols.fold(0, |all, &symbol| all << 1 | u128::from(is_held(symbol)))
    }
    if rule.max_len().is_some() { 0 } else { !held(rule, alphabet) }
}

/// A tree with the same ends that reaches no further back than it must, if that is another tree.
fn trimmed(rule: &Node) -> Option<Node> {
    match rule.parts().first() {
        Some(Node::Set(_) | Node::Look(_)) => None,
        _ => Some(simplify::for_ends(rule)).filter(|trimmed| trimmed != rule),
    }
}

/// The rules and their literals, as they are collected.
#[derive(Default)]
struct KeyIndex<'a> {
    rules: Vec<Rule>,
    keys: Vec<&'a [SetId]>,
    key_ids: FxHashMap<&'a [SetId], usize>,
    rules_by_key: Vec<Vec<RuleId>>,
    respelled: Vec<RuleId>,
    seconds: Vec<&'a [SetId]>,
}

impl<'a> KeyIndex<'a> {
    fn add(
        &mut self,
        extractor: &Extractor,
        alphabet: &Alphabet,
        (origin, foreign_bytes): (Origin, u128),
        key: &'a Requirement,
        second: Option<&'a Requirement>,
    ) {
        let id = self.rules.len() as RuleId;
        for literal in &key.literals {
            let key_id = *self.key_ids.entry(&literal.sets).or_insert_with(|| {
                self.keys.push(&literal.sets);
                self.rules_by_key.push(Vec::new());
                self.keys.len() - 1
            });
            self.rules_by_key[key_id].push(id);
        }
        let second_literals = second.map_or(&[][..], |it| &it.literals);
        if key
            .literals
            .iter()
            .chain(second_literals)
            .any(|it| extractor.has_other_spellings(&it.sets))
        {
            self.respelled.push(id);
        }
        let first_second = self.seconds.len() as NeedleId;
        self.seconds.extend(second_literals.iter().map(|it| it.sets.as_slice()));
        self.rules.push(Rule {
            origin,
            foreign_bytes,
            key_offset: key.offset,
            seconds: first_second..self.seconds.len() as NeedleId,
            second_distance: second.map_or(0..0, |it| distance(alphabet, key.offset, it.offset)),
        });
    }
}

/// Bounds on the bytes from one offset in a match to another, both given in characters.
fn distance(alphabet: &Alphabet, from: CharCount, to: CharCount) -> Range<isize> {
    let widest = alphabet.max_symbol_len() as isize;
    let furthest = |from: CharCount, to: CharCount| match to.max {
        None => isize::MAX - 1,
        Some(max) => {
            let chars = max as isize - from.min as isize;
            chars.max(chars * widest)
        }
    };
    -furthest(to, from)..furthest(from, to) + 1
}

/// Literals of which each rule requires one, if they are far fewer than the `keys`.
fn shared_literals<'a>(
    chooser: &KeyChooser<'a>,
    rules: &'a [Vec<Requirement>],
    keys: usize,
) -> Option<Vec<Literal>> {
    const MIN_KEYS_PER_LITERAL: usize = 16;
    let mut seen = FxHashSet::default();
    let mut shared = Vec::new();
    for requirements in rules {
        for literal in &chooser.most_shared(requirements)?.literals {
            if seen.insert(&literal.sets) {
                shared.push(Literal { sets: literal.sets.clone(), is_match: false });
            }
        }
        if shared.len() * MIN_KEYS_PER_LITERAL > keys {
            return None;
        }
    }
    Some(shared)
}
