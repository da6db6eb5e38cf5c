//! Finds a few literals of which every match must hold one, and turns them into needles.

use std::ops::Add;

use super::needle::{self, Needles};
use super::set_bytes::SetBytes;
use crate::pattern::{Alphabet, Node, SetId};

/// The most characters in a literal of a regex. More would not make it noticeably rarer.
const MAX_CHARS: usize = 64;

/// The most characters that are kept of a plain string. Those of a list may differ only late.
const MAX_PLAIN_CHARS: usize = 256;

/// The most literals that multiplying out alternations may give.
const MAX_PRODUCT: usize = 32;

/// The most requirements that are taken from one sequence.
const MAX_REQUIREMENTS: usize = 192;

/// A string of small sets of characters.
#[derive(Clone)]
pub struct Literal {
    pub sets: Vec<SetId>,
    /// Whether it is a whole match.
    pub is_match: bool,
}

/// Bounds on a number of characters.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct CharCount {
    pub min: usize,
    pub max: Option<usize>,
}

impl CharCount {
    const ZERO: Self = Self { min: 0, max: Some(0) };

    fn of(node: &Node) -> Self {
        Self { min: node.min_len(), max: node.max_len() }
    }

    fn union(self, other: Self) -> Self {
        Self { min: self.min.min(other.min), max: self.max.zip(other.max).map(|(a, b)| a.max(b)) }
    }
}

impl Add for CharCount {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self { min: self.min + other.min, max: self.max.zip(other.max).map(|(a, b)| a + b) }
    }
}

/// Literals of which every match holds one. None of them is empty.
#[derive(Clone)]
pub struct Requirement {
    pub literals: Vec<Literal>,
    /// How far from the start of the match that literal starts.
    pub offset: CharCount,
}

impl Requirement {
    /// The same literals, as parts of a longer match.
    pub fn inexact(mut self) -> Self {
        self.literals.iter_mut().for_each(|literal| literal.is_match = false);
        self
    }

    fn after(self, before: CharCount) -> Self {
        Self { offset: before + self.offset, ..self.inexact() }
    }
}

/// Literals of which each match of some node starts with one.
struct Prefixes {
    literals: Vec<Literal>,
    /// Whether they cover the node's matches to their ends, so that more can be appended.
    is_open: bool,
}

impl Prefixes {
    fn empty(is_match: bool, is_open: bool) -> Self {
        Self { literals: vec![Literal { sets: Vec::new(), is_match }], is_open }
    }

    fn close(&mut self) {
        self.is_open = false;
        self.literals.iter_mut().for_each(|literal| literal.is_match = false);
    }

    fn can_grow(&self) -> bool {
        self.is_open && self.literals.iter().all(|literal| literal.sets.len() < MAX_CHARS)
    }

    fn push(&mut self, set: SetId) {
        match self.can_grow() {
            true => self.literals.iter_mut().for_each(|literal| literal.sets.push(set)),
            false => self.close(),
        }
    }

    fn append(&mut self, next: &Self) {
        let have = self.literals.len();
        let more = next.literals.len();
        if !self.can_grow() || have * more > MAX_PRODUCT.max(have).max(more) {
            return self.close();
        }
        let join = |a: &Literal, b: &Literal| Literal {
            sets: [&a.sets[..], &b.sets].concat(),
            is_match: a.is_match && b.is_match,
        };
        let joined =
            self.literals.iter().flat_map(|a| next.literals.iter().map(move |b| join(a, b)));
        self.literals = joined.collect();
        self.is_open = next.is_open;
    }

    fn into_requirement(self) -> Option<Requirement> {
        let has_empty = self.literals.iter().any(|literal| literal.sets.is_empty());
        (!has_empty).then_some(Requirement { literals: self.literals, offset: CharCount::ZERO })
    }
}

pub struct Extractor<'a> {
    alphabet: &'a Alphabet,
    /// The bytes of each set that is small enough to be part of a literal.
    sets: Vec<Option<SetBytes>>,
}

impl<'a> Extractor<'a> {
    pub fn new(alphabet: &'a Alphabet) -> Self {
        let sets = (0..alphabet.set_count() as SetId)
            .map(|set| SetBytes::new(alphabet, alphabet.set(set)));
        Self { alphabet, sets: sets.collect() }
    }

    #[inline]
    fn bytes_of(&self, set: SetId) -> Option<&SetBytes> {
        self.sets[set as usize].as_ref()
    }

    /// The chance of finding `sets` at some offset of a text whose bytes are independent.
    #[inline]
    pub fn share(&self, sets: &[SetId]) -> f64 {
        sets.iter().filter_map(|&set| self.bytes_of(set)).map(|set| set.share).product()
    }

    /// The expected finds of a literal for each byte of text. One that needs no engine counts half.
    #[inline]
    pub fn weight(&self, sets: &[SetId], is_match: bool) -> f64 {
        // Text is far from random, so a long literal is not as rare as its letters make it.
        const FLOOR: f64 = 1e-9;
        (self.share(sets) + FLOOR) * if is_match { 0.5 } else { 1.0 }
    }

    /// The longest part of a plain string that can be a literal.
    pub fn longest_literal<'s>(&self, sets: &'s [SetId]) -> &'s [SetId] {
        let parts = sets.split(|&set| self.bytes_of(set).is_none());
        let longest = parts.max_by_key(|part| part.len()).unwrap_or_default();
        &longest[..longest.len().min(MAX_PLAIN_CHARS)]
    }

    /// The requirement of `node` that is expected least often in text.
    pub fn rarest(&self, node: &Node) -> Option<Requirement> {
        let weighed = self.requirements(node).into_iter().map(|requirement| {
            let weights = requirement.literals.iter().map(|it| self.weight(&it.sets, it.is_match));
            (weights.sum::<f64>(), requirement)
        });
        weighed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, requirement)| requirement)
    }

    /// Several requirements, all of which every match of `node` meets.
    pub fn requirements(&self, node: &Node) -> Vec<Requirement> {
        if let Node::Alt(branches) = node {
            return self.of_branches(branches).into_iter().collect();
        }
        let mut found: Vec<_> = self.prefixes(node).into_requirement().into_iter().collect();
        match node {
            Node::Repeat(repeat) if repeat.min > 0 => {
                found.extend(self.rarest(&repeat.node).map(Requirement::inexact));
            }
            Node::Concat(parts) => self.add_inner(parts, &mut found),
            _ => {}
        }
        found
    }

    fn of_branches(&self, branches: &[Node]) -> Option<Requirement> {
        let mut literals = Vec::new();
        let mut offset: Option<CharCount> = None;
        for branch in branches {
            let own = self.rarest(branch)?;
            literals.extend(own.literals);
            offset = Some(offset.map_or(own.offset, |others| others.union(own.offset)));
        }
        Some(Requirement { literals, offset: offset.unwrap_or(CharCount::ZERO) })
    }

    /// Adds the requirements that start within a sequence.
    fn add_inner(&self, parts: &[Node], found: &mut Vec<Requirement>) {
        let mut before = CharCount::ZERO;
        for (at, part) in parts.iter().enumerate() {
            if found.len() >= MAX_REQUIREMENTS {
                return;
            }
            if at > 0 && self.as_letter(&parts[at - 1]).is_none() {
                let suffix = self.of_sequence(parts[at..].iter()).into_requirement();
                found.extend(suffix.map(|it| it.after(before)));
            }
            if !part.children().is_empty() {
                let inside = [self.of_loop_end(&parts[at..]), self.rarest(part)];
                found.extend(inside.into_iter().flatten().map(|it| it.after(before)));
            }
            before = before + CharCount::of(part);
        }
    }

    /// The set of `node`, if it is one that can be part of a literal.
    #[inline]
    fn as_letter(&self, node: &Node) -> Option<SetId> {
        match *node {
            Node::Set(set) => self.bytes_of(set).map(|_| set),
            _ => None,
        }
    }

    /// If `parts` start with a loop, its last turns and what follows them: `[0-9]+,` holds `[0-9],`.
    fn of_loop_end(&self, parts: &[Node]) -> Option<Requirement> {
        // A few turns leave room in the literal for what follows.
        const MAX_TURNS: u32 = 8;
        let [first @ Node::Repeat(repeat), rest @ ..] = parts else { return None };
        if repeat.min == 0 || repeat.max == Some(repeat.min) || rest.is_empty() {
            return None;
        }
        let turns = std::iter::repeat_n(&repeat.node, repeat.min.min(MAX_TURNS) as usize);
        let requirement = self.of_sequence(turns.chain(rest)).into_requirement()?;
        Some(requirement.after(CharCount { min: 0, max: first.max_len() }))
    }

    fn prefixes(&self, node: &Node) -> Prefixes {
        match node {
            Node::Empty => Prefixes::empty(true, true),
            Node::Look(_) => Prefixes::empty(false, true),
            Node::Set(set) if self.bytes_of(*set).is_none() => Prefixes::empty(false, false),
            Node::Set(_) | Node::Concat(_) => self.of_sequence(node.parts().iter()),
            Node::Alt(branches) => {
                let mut all = Prefixes { literals: Vec::new(), is_open: true };
                for branch in branches.iter().map(|branch| self.prefixes(branch)) {
                    all.literals.extend(branch.literals);
                    all.is_open &= branch.is_open;
                }
                all
            }
            Node::Repeat(repeat) if (repeat.min, repeat.max) == (0, Some(1)) => {
                let mut prefixes = self.prefixes(&repeat.node);
                prefixes.literals.push(Literal { sets: Vec::new(), is_match: true });
                prefixes
            }
            Node::Repeat(repeat) => {
                let body = self.prefixes(&repeat.node);
                let copies = MAX_CHARS.min(repeat.min as usize);
                let mut all = Prefixes::empty(true, true);
                (0..copies).for_each(|_| all.append(&body));
                if repeat.max != Some(copies as u32) {
                    all.close();
                }
                all
            }
        }
    }

    fn of_sequence<'n>(&self, parts: impl Iterator<Item = &'n Node>) -> Prefixes {
        let mut all = Prefixes::empty(true, true);
        for part in parts {
            if !all.is_open {
                all.close();
                break;
            }
            match self.as_letter(part) {
                Some(set) => all.push(set),
                None => all.append(&self.prefixes(part)),
            }
        }
        all
    }

    /// Whether every find of the needle for `sets` reads as them.
    pub fn is_exact(&self, sets: &[SetId]) -> bool {
        // With a mark after it, the last letter of a find may be another letter.
        self.alphabet.marks().is_empty()
            && sets.iter().all(|&set| self.bytes_of(set).is_some_and(|set| set.is_exact))
    }

    /// Whether text can read as `sets` without holding their needle.
    pub fn has_other_spellings(&self, sets: &[SetId]) -> bool {
        let may_decompose = !self.alphabet.marks().is_empty();
        let mut sets = sets.iter().filter_map(|&set| self.bytes_of(set));
        self.alphabet.passes_over_accents()
            || sets.any(|set| !set.outliers.is_empty() || may_decompose && set.bytes.len() > 1)
    }

    /// A needle for each of `literals`.
    pub fn needles<'s>(&self, literals: impl Iterator<Item = &'s [SetId]>) -> Needles {
        let mut needles = Needles::default();
        for sets in literals {
            let sets = sets.iter().filter_map(|&set| self.bytes_of(set));
            needles.push(sets.flat_map(|set| &set.bytes).copied());
        }
        needles
    }

    /// Adds needles of which every other spelling of `literals` holds one: the outliers of their
    /// sets, and the marks of decomposed letters.
    pub fn add_other_spellings<'s>(
        &self,
        literals: impl Iterator<Item = &'s [SetId]>,
        needles: &mut Needles,
    ) {
        let mut is_used = vec![false; self.sets.len()];
        literals.flatten().for_each(|&set| is_used[set as usize] = true);
        let used = self.sets.iter().zip(is_used).filter(|&(_, is_used)| is_used);
        let outliers = used.filter_map(|(set, _)| set.as_ref()).flat_map(|set| &set.outliers);
        let mut chars: Vec<char> = outliers.chain(self.alphabet.marks()).copied().collect();
        chars.sort_unstable();
        // Characters that differ only in their last byte share a needle.
        for neighbours in chars.chunk_by(|&a, &b| a as u32 >> 6 == b as u32 >> 6) {
            needles.push(needle::cover(neighbours.iter().copied()));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::pattern::{Options, Pattern};

    fn rarest(regex: &str) -> Requirement {
        let pattern = Pattern::new(&[regex], Options::default()).unwrap();
        Extractor::new(&pattern.alphabet).rarest(&pattern.tree()).unwrap()
    }

    /// The length of each literal that is required for `regex`.
    fn lengths(regex: &str) -> Vec<usize> {
        rarest(regex).literals.iter().map(|literal| literal.sets.len()).collect()
    }

    #[test]
    fn a_string_may_start_in_the_last_turns_of_a_loop() {
        assert_eq!(lengths("[0-9]+,"), [2]);
        assert_eq!(lengths(r"\w(ab){2,5}c"), [5]);
        assert_eq!(lengths("[0-9]*,"), [1]);
    }

    #[test]
    fn a_literal_knows_how_far_into_a_match_it_lies() {
        assert_eq!(rarest(r"\bquiz.*a").offset, CharCount::ZERO);
        assert_eq!(rarest("ab.{1,3}quiz").offset, CharCount { min: 3, max: Some(5) });
        assert_eq!(rarest(r".(?:\w+quiz|jazz)").offset, CharCount { min: 1, max: None });
    }
}
