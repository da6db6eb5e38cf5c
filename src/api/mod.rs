//! The library's way into the engines and the driver.

mod approx;
mod compression;
mod distance;
mod files;
mod find;
mod hit;
mod index;
mod pool;
pub(crate) mod query;
mod regex;
mod search;
mod searcher;
mod subsequence;
mod tree;
mod tree_changes;
mod tree_distance;

pub use approx::*;
pub use compression::*;
pub use distance::*;
pub use files::{FileSearch, Line};
pub use find::{FindIter, Found, Haystack};
pub use hit::Hit;
pub use index::*;
pub use query::{CountBy, Query, QueryBuilder, QueryKind};
pub use regex::*;
pub use search::{Cancel, Hits, Search, SearchError, SearchSummary, Warning};
pub use searcher::{Match, Searcher};
pub use subsequence::*;
pub use tree::*;
pub use tree_changes::*;
pub use tree_distance::*;

/// What a client with sinks of its own needs, to give them to [`Query::run`]. None of it is promised.
#[cfg(feature = "cli")]
pub(crate) mod driver {
    pub use super::query::builder::SinkNeeds;
    pub use super::query::patterns::{Given, PatternList};
    pub use super::query::refusals::refuse_pairs;
    pub use crate::search::{
        Binary, ContextLines, ContextRules, Demand, Framing, Matches, Notice, NoticeKind, Output,
        OutputBuffer, Parts, PhraseSettings, Selection, Settings, Sink, Strategy, StrategyChoice,
        Summary, Tally, TextInfo, Totals, Unit,
    };
}

/// Defines methods that each change a setting and return `self`.
macro_rules! setters {
    ($this:ident: $($(#[$doc:meta])* $name:ident($($arg:ident: $type:ty),*) => $change:expr;)*) => {$(
        $(#[$doc])*
        pub fn $name(self, $($arg: $type),*) -> Self {
            let mut $this = self;
            $change;
            $this
        }
    )*};
}
use setters;
