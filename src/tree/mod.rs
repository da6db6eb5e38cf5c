//! Trees: their model, their readers, and search and comparison by structure.

pub mod distance;
mod labels;
mod location;
mod model;
pub mod read;
pub mod show;

pub use labels::Labels;
pub use model::{Options, Tree};
pub use read::{Fault, Format, Kind, Position};
