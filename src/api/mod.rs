//! The library's way into the engines, for data that is already in memory.

mod distance;
mod regex;
mod tree;
mod tree_distance;

pub use distance::*;
pub use regex::*;
pub use tree::*;
pub use tree_distance::*;
