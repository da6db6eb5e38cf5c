//! The library's way into the engines, for data that is already in memory.

mod approx;
mod compression;
mod distance;
mod regex;
mod searcher;
mod subsequence;
mod tree;
mod tree_distance;

pub use approx::*;
pub use compression::*;
pub use distance::*;
pub use regex::*;
pub use searcher::*;
pub use subsequence::*;
pub use tree::*;
pub use tree_distance::*;
