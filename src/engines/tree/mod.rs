//! Trees: their model, the events that readers give, and search and comparison by structure.

pub mod brackets;
pub mod changes;
pub mod distance;
mod events;
pub mod find;
pub mod foreign_syntax;
pub mod hits;
mod labels;
mod literals;
mod location;
mod model;
mod path_name;
pub mod paths;
pub mod required_words;
pub mod scan;
pub mod show;
mod syntax;
#[cfg(test)]
pub mod testing;
pub mod window;

pub use events::{Events, Fault, Kind, Node, TOO_LONG, Visitor};
pub use labels::{Labels, owned_text};
pub use literals::Spelling;
pub use model::{Normalization, Tree, TreeBuilder};
mod subtree;
pub use path_name::PathName;
pub use subtree::Subtree;
pub use window::{Position, Window};
