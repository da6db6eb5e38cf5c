//! The namespace that each prefix stands for. It orders attributes that share a local name.

use std::ops::Range;

use crate::engines::tree::Labels;

#[derive(Default)]
pub struct Namespaces {
    prefixes: Labels,
    /// For each prefix, its namespace as a range of `names`.
    current: Vec<Range<usize>>,
    names: Vec<u8>,
    /// For each declaration in scope: its element's depth, its prefix, and what that meant before.
    declarations: Vec<(usize, usize, Range<usize>)>,
}

impl Namespaces {
    /// Ends the scope of what the elements at `depth` and below have declared.
    #[inline(always)]
    pub fn leave(&mut self, depth: usize) {
        while let Some((_, prefix, hidden)) = self.declarations.pop_if(|it| it.0 >= depth) {
            self.names.truncate(std::mem::replace(&mut self.current[prefix], hidden).start);
        }
    }

    pub fn declare(&mut self, depth: usize, prefix: &[u8], name: &[u8]) {
        let prefix = self.prefixes.intern(prefix) as usize;
        self.current.resize(self.prefixes.len(), 0..0);
        let range = self.names.len()..self.names.len() + name.len();
        self.names.extend_from_slice(name);
        self.declarations.push((
            depth,
            prefix,
            std::mem::replace(&mut self.current[prefix], range),
        ));
    }

    /// An undeclared prefix, such as `xml`, stands for itself.
    pub fn of<'a>(&'a self, prefix: &'a [u8]) -> &'a [u8] {
        let range = self.prefixes.find(prefix).map(|it| self.current[it as usize].clone());
        range.filter(|range| !range.is_empty()).map_or(prefix, |range| &self.names[range])
    }
}
