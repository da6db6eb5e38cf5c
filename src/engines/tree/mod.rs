//! Trees: their model, their readers, and search and comparison by structure.

pub mod changes;
pub mod distance;
pub mod find;
pub mod hits;
mod labels;
mod literals;
mod location;
mod model;
pub mod paths;
pub mod read;
pub mod required_words;
pub mod show;
mod syntax;
#[cfg(test)]
mod testing;

pub use labels::{Labels, owned_text};
pub use literals::Spelling;
pub use model::{Options, Tree};
pub use read::{Fault, Format, FormatHint, Kind, Position};
