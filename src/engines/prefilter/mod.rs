//! Finds the literals that a pattern requires, and skips to the lines that hold one.
//!
//! [`required`] takes the literals from a tree and turns them into needles, which are strings of
//! bytes. A [`needle_set::NeedleSet`] finds any number of needles. A [`Selector`] puts that search
//! in front of a relay of engines.

mod filter;
mod fingerprint;
pub mod frequency;
mod hashed;
pub mod needle;
pub mod needle_set;
mod plan;
pub mod required;
mod requirement;
pub mod scan;
mod selector;
mod set_bytes;
#[cfg(test)]
mod tests;

pub use filter::{FilterBuilder, Prefilter};
pub use requirement::{MAX_POSITIONS, RequirementFilter, RequirementScanner};
pub use selector::Selector;
