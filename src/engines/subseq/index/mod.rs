//! The subsequence index (the thesis, "Subsequence Indexing").
//!
//! The text is cut into blocks that are long beside the alphabet. A block lists where each character
//! stands in it, and has a long jump for each to the next block that holds it. The next place of a
//! character is then a successor search in one short list, and at most one jump. Space is linear for
//! any alphabet. The lists are searched by bisection, where the thesis has van Emde Boas trees.
//! `docs/internals/formats.md` specifies the file.

mod build;
mod candidates;
mod file;
mod keys;
mod layout;
mod page_sums;
mod query;

pub use build::Builder;
pub use candidates::{CandidateLines, SkipCosts};
pub use file::Index;
pub use layout::{Shape, SourceFile};
