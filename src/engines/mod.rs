//! The matching engines, a folder for each family, and what the families share.
//!
//! An engine sees bytes and gives positions or costs. Each family has a `plan` that chooses among
//! its engines and says why.

pub mod approx;
pub mod budget;
pub mod bytewise;
mod codes;
pub mod distance;
pub mod exact;
mod excerpt;
pub mod groups;
pub mod lz;
pub mod matcher;
#[cfg(feature = "pcre2")]
pub mod pcre;
mod plan;
pub mod prefilter;
mod relay;
mod relays;
mod runner;
mod stepwise;
pub mod subseq;
mod successors;
mod thresholds;
pub mod tree;
pub mod work;

pub use excerpt::{Excerpt, Gap};
pub use plan::Plan;
pub use relay::{Built, Relay, RelayRunner, Stage};
pub use relays::Relays;
pub use runner::{Compiled, Determinised, End, Next, Runner};
pub use stepwise::{Cursor, Simulation, Simulator, Stepwise, Stop};
pub use thresholds::Thresholds;
