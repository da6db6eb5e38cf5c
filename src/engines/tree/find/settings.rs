//! What a search for a tree pattern is asked for.

use crate::engines::tree::Spelling;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Engine {
    #[default]
    Auto,
    Stream,
    Lists,
    FirstLabel,
    MicroMacro,
}

impl Engine {
    pub const ALL: [Self; 5] =
        [Self::Auto, Self::Stream, Self::Lists, Self::FirstLabel, Self::MicroMacro];

    pub fn name(self) -> &'static str {
        ["auto", "stream", "lists", "first-label", "micro-macro"][self as usize]
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Settings {
    pub spelling: Spelling,
    /// Whether siblings must keep their order. `None` means that they must, except in JSON and YAML.
    pub ordered: Option<bool>,
    /// Whether only the hits count that have no hit below them.
    pub deepest: bool,
    /// Whether only a document's root counts as a hit.
    pub root: bool,
    /// Whether a pattern's child must be a child in the text, objects and arrays aside.
    pub direct: bool,
    /// The engine for ordered search.
    pub engine: Engine,
}

impl Settings {
    /// Whether a hit with `depth` ancestors is reported.
    #[inline(always)]
    pub(super) fn reports(&self, depth: usize) -> bool {
        !self.root || depth == 0
    }

    /// Whether it matters that a node with `depth` ancestors is a hit.
    #[inline(always)]
    pub(super) fn considers(&self, depth: usize) -> bool {
        self.deepest || self.reports(depth)
    }
}
