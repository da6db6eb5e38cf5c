//! Which units are selected: a condition over one or more matchers.

use std::sync::Arc;

use crate::engines::matcher::{Matcher, Picking};
use crate::pattern::{EscapedChars, LineEnd, Node, Pattern, Requirement};

/// The tree of a longer list would take more memory than its search.
const MAX_REQUIRED_POSITIONS: u64 = 1 << 20;

/// One matcher of a condition.
#[derive(Clone)]
pub struct Term {
    pub matcher: Arc<dyn Matcher>,
    /// The index that the matcher's first pattern has in the spans of the whole condition. It rises
    /// from term to term.
    pub first_pattern: usize,
    /// Which matches are its occurrences.
    pub picking: Picking,
}

impl Term {
    fn requirement(&self, of_tree: &dyn Fn(&Pattern, Node) -> Requirement) -> Requirement {
        let pattern = self.matcher.pattern();
        if pattern.positions() > MAX_REQUIRED_POSITIONS {
            return Requirement::default();
        }
        of_tree(pattern, self.matcher.required_tree())
    }
}

#[derive(Clone, Default)]
pub struct Condition {
    /// A unit must match one of these, of which there is at least one. The first has the main patterns.
    pub any_of: Vec<Term>,
    /// It must match each of these too.
    pub all_of: Vec<Term>,
    /// It must match none of these.
    pub none_of: Vec<Term>,
    /// Whether the units that fail the rest of the condition are the selected ones.
    pub invert: bool,
}

impl Condition {
    pub fn of(matcher: Arc<dyn Matcher>, invert: bool) -> Self {
        Self {
            any_of: vec![Term { matcher, first_pattern: 0, picking: Picking::default() }],
            invert,
            ..Self::default()
        }
    }

    /// The matcher that decides alone, if one does.
    pub fn only_matcher(&self) -> Option<&dyn Matcher> {
        (self.matchers().count() == 1).then(|| &*self.any_of[0].matcher)
    }

    /// A matcher that every selected unit matches.
    pub fn necessary_matcher(&self) -> Option<&dyn Matcher> {
        (self.any_of.len() == 1 && !self.invert).then(|| &*self.any_of[0].matcher)
    }

    /// What every selected unit holds.
    pub fn requirement(&self) -> Requirement {
        self.requirement_by(&|pattern, tree| {
            Requirement::of_tree(pattern, tree, EscapedChars::default())
        })
    }

    /// The same, if `of_tree` says what a unit holds in whose searched text a tree matches.
    pub fn requirement_by(&self, of_tree: &dyn Fn(&Pattern, Node) -> Requirement) -> Requirement {
        if self.invert {
            return Requirement::default();
        }
        let alternatives =
            Requirement::any(self.any_of.iter().map(|term| term.requirement(of_tree)).collect());
        Requirement::all(
            [alternatives]
                .into_iter()
                .chain(self.all_of.iter().map(|term| term.requirement(of_tree))),
        )
    }

    /// What ends a line of the text.
    pub fn line_end(&self) -> LineEnd {
        let own = self.any_of[0].matcher.pattern().text_line_end;
        LineEnd { crlf: self.patterns().all(|pattern| pattern.text_line_end.crlf), ..own }
    }

    pub fn matchers(&self) -> impl Iterator<Item = &dyn Matcher> {
        self.any_of.iter().chain(&self.all_of).chain(&self.none_of).map(|term| &*term.matcher)
    }

    pub fn patterns(&self) -> impl Iterator<Item = &Pattern> {
        self.matchers().map(Matcher::pattern)
    }
}
