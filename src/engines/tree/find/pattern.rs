//! A pattern as the engines see it: a tree of tests on labels.

use rustc_hash::FxHashMap;

use super::regex::{self, LabelScanner};
use crate::engines::exact::Exact;
use crate::engines::tree::Spelling;
use crate::engines::tree::literals::Literals;
use crate::engines::tree::syntax::{self, Label, PatternNode};
use crate::pattern::Error;

/// A node is its index in preorder, so the root is 0. Tests are numbered too: first the plain
/// labels, then `*`, then the regexes.
pub struct Pattern {
    pub nodes: Vec<PatternNode>,
    /// Each node's test, and each test's nodes.
    pub tests: Vec<u32>,
    pub users: Vec<Vec<u32>>,
    /// Whether any label is `*` or a regex.
    pub has_general_tests: bool,
    literals: Literals,
    regexes: Vec<Exact>,
    spelling: Spelling,
}

impl Pattern {
    pub fn new(text: &str, spelling: Spelling) -> Result<Self, Error> {
        let nodes = syntax::pattern(text)?;
        let mut literals = Literals::new(spelling);
        let mut tests: Vec<u32> = (nodes.iter())
            .map(|node| if let Label::Plain(plain) = &node.label { literals.add(plain) } else { 0 })
            .collect();
        let any = literals.len() as u32;
        let mut regexes = Vec::new();
        let mut known = FxHashMap::default();
        for (node, test) in nodes.iter().zip(&mut tests) {
            match &node.label {
                Label::Plain(_) => {}
                Label::Any => *test = any,
                Label::Regex(source) => {
                    *test = *known.entry(source).or_insert(any + 1 + regexes.len() as u32);
                    if *test > any + regexes.len() as u32 {
                        regexes.push(
                            regex::compile(source, spelling)
                                .map_err(|it| placed(it, text, node.at + 1))?,
                        );
                    }
                }
            }
        }
        let mut users = vec![Vec::new(); any as usize + 1 + regexes.len()];
        (0..).zip(&tests).for_each(|(node, &test)| users[test as usize].push(node));
        let has_general_tests = tests.iter().any(|&test| test >= any);
        Ok(Self { nodes, tests, users, has_general_tests, literals, regexes, spelling })
    }

    #[inline(always)]
    pub fn children(&self, node: u32) -> &[u32] {
        &self.nodes[node as usize].children
    }

    pub fn max_children(&self) -> usize {
        self.nodes.iter().map(|node| node.children.len()).max().unwrap_or(0)
    }

    /// Texts that every hit has in some label.
    pub fn required(&self) -> impl Iterator<Item = String> {
        self.nodes.iter().flat_map(|node| match &node.label {
            Label::Any => Vec::new(),
            Label::Plain(plain) => vec![plain.clone()],
            Label::Regex(source) => regex::required(&self.spelling.composed(source)),
        })
    }

    pub fn tester(&self) -> Tester<'_> {
        let scanners = self.regexes.iter().map(LabelScanner::new).collect();
        Tester { literals: &self.literals, scanners, key: Vec::new() }
    }

    #[inline]
    pub fn root_passes(&self, tester: &mut Tester, label: &[u8]) -> bool {
        let test = self.tests[0] as usize;
        if test < self.any() {
            tester.plain_test(label) == Some(test)
        } else {
            tester.passes(test, label)
        }
    }

    /// The test `*`.
    #[inline(always)]
    pub fn any(&self) -> usize {
        self.literals.len()
    }
}

/// Moves the error of a regex to its place in the pattern, where the regex starts at `start`.
fn placed(error: Error, text: &str, start: usize) -> Error {
    let Error::Syntax { column, cause, .. } = error else { return error };
    let before: usize = text[start..].chars().take(column - 1).map(char::len_utf8).sum();
    Error::syntax(text, start + before, cause)
}

/// What one thread needs to run a pattern's tests.
pub struct Tester<'a> {
    literals: &'a Literals,
    scanners: Vec<LabelScanner<'a>>,
    key: Vec<u8>,
}

impl Tester<'_> {
    /// The test for a plain label that `label` passes.
    #[inline(always)]
    pub fn plain_test(&mut self, label: &[u8]) -> Option<usize> {
        self.literals.find(label, &mut self.key).map(|test| test as usize)
    }

    /// Runs `*` or a regex.
    #[inline(always)]
    pub fn passes(&mut self, test: usize, label: &[u8]) -> bool {
        let regex = test.checked_sub(self.literals.len() + 1);
        regex.is_none_or(|regex| self.scanners[regex].is_match(label))
    }
}
