//! What a stretch of text must hold if a unit in it is to be selected. Every term of a condition can
//! say that, and the one answer serves both the directory index and the prefilter.

use std::sync::Arc;

use super::{Node, Pattern};

/// All the clauses must hold. With none, any text may have a selected unit.
#[derive(Clone, Default)]
pub struct Requirement {
    pub clauses: Vec<Clause>,
}

/// It holds in a text that has a match of one of its patterns, or an escape for one of its characters.
#[derive(Clone, Default)]
pub struct Clause {
    pub any_of: Vec<Arc<Pattern>>,
    pub escaped: EscapedChars,
}

impl Requirement {
    /// A match of `tree`, which is over the alphabet of `pattern`.
    pub fn of_tree(pattern: &Pattern, tree: Node, escaped: EscapedChars) -> Self {
        if tree.min_len() == 0 {
            return Self::default();
        }
        let any_of = vec![Arc::new(pattern.with_tree(tree))];
        Self { clauses: vec![Clause { any_of, escaped }] }
    }

    pub fn all(parts: impl IntoIterator<Item = Self>) -> Self {
        Self { clauses: parts.into_iter().flat_map(|part| part.clauses).collect() }
    }

    /// Only the first clause of each part is kept, so that should be its rarest.
    pub fn any(mut parts: Vec<Self>) -> Self {
        if parts.len() == 1 {
            return parts.remove(0);
        }
        let mut joined = Clause::default();
        for part in parts {
            let Some(clause) = part.clauses.into_iter().next() else { return Self::default() };
            joined.any_of.extend(clause.any_of);
            joined.escaped = joined.escaped.union(clause.escaped);
        }
        Self { clauses: vec![joined] }
    }

    /// Puts first the clauses that are likely to be the rarest.
    pub fn longest_first(mut self) -> Self {
        let shortest = |clause: &Clause| clause.any_of.iter().map(|it| it.tree().min_len()).min();
        self.clauses.sort_by_cached_key(|clause| std::cmp::Reverse(shortest(clause)));
        self
    }
}

/// A set of characters that a text may spell in some other way than as themselves.
#[derive(Clone, Copy, Default)]
pub struct EscapedChars {
    ascii: u128,
    /// Whether the set holds the characters beyond ASCII, which count as one.
    non_ascii: bool,
}

impl EscapedChars {
    pub const ALL: Self = Self { ascii: u128::MAX, non_ascii: true };

    /// Whether a character may be spelled otherwise in any text, or be in a label and not in the
    /// text. Sets need not list such a character.
    pub fn is_common(char: char) -> bool {
        char <= ' ' || "\"'&<>/\\{}[]@".contains(char)
    }

    pub fn with(self, char: u32) -> Self {
        match char {
            ..128 => Self { ascii: self.ascii | 1 << char, ..self },
            _ => Self { non_ascii: true, ..self },
        }
    }

    /// Ascending, with 128 for the characters beyond ASCII.
    pub fn members(self) -> Vec<u8> {
        let ascii =
            (0..128 - self.ascii.leading_zeros() as u8).filter(|at| self.ascii >> at & 1 != 0);
        ascii.chain(self.non_ascii.then_some(128)).collect()
    }

    pub fn union(self, other: Self) -> Self {
        Self { ascii: self.ascii | other.ascii, non_ascii: self.non_ascii || other.non_ascii }
    }

    pub fn meets(self, other: Self) -> bool {
        self.ascii & other.ascii != 0 || (self.non_ascii && other.non_ascii)
    }
}
