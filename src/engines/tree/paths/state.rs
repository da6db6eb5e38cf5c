//! What every engine for path queries does.

/// A set of trie nodes, whose changes can be undone.
pub trait LiveNodes {
    /// A number that grows if a step down changes the state.
    fn mark(&self) -> usize;

    /// Replaces the trie nodes with this label or `*` by their children, and adds the queries that
    /// end in them to `complete`.
    fn down(&mut self, label: Option<u32>, complete: &mut Vec<u32>);

    /// Undoes the step down that was taken at `mark`, which must be the last.
    fn up(&mut self, mark: usize);
}
