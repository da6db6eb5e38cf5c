//! Pattern matching in strings and trees: the engines of the `pmgrep` command.
//!
//! | job | start at |
//! |---|---|
//! | regexes, also those that blow up a DFA | [`Regex`], [`RegexBuilder`] |
//! | search with errors | [`ApproxRegex`] |
//! | subsequences, and ranking by them | [`Subsequence`] |
//! | LZ78 and LZW | [`compress`], [`decompress`] |
//! | string edit distance | [`DistanceBuilder`] |
//! | search and distance in XML and JSON | [`Tree`], [`TreePattern`] |
//!
//! ```
//! use pmgrep::{Case, RegexBuilder};
//!
//! let regex = RegexBuilder::new().case(Case::Insensitive).build(&[r"caf\w"])?;
//! let text = "tea\nCafé au lait\n".as_bytes();
//! let mut searcher = regex.searcher();
//! assert_eq!(searcher.lines(text), [4..18]);
//! assert_eq!(&text[searcher.matches(text)[0].range()], "Café".as_bytes());
//! # Ok::<(), pmgrep::Error>(())
//! ```

#![cfg_attr(feature = "fuzzing", allow(missing_docs))]

mod allocator;
mod api;
mod approx;
mod cli;
mod distance;
mod engine;
mod exact;
mod input;
mod interrupt;
mod large_buffer;
mod line_end;
mod lz;
mod matcher;
mod ordered;
mod output;
mod pattern;
mod prefilter;
mod search;
mod simd;
mod stdio;
mod subseq;
#[cfg(test)]
mod testing;
mod threads;
mod tree;
mod work;

#[doc(hidden)]
pub use allocator::Allocator;
pub use api::*;
pub use cli::run;
pub use exact::Engine;
pub use pattern::{Bounds, Case, Error, Syntax};

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod internals {
    pub use crate::approx::Costs;
    pub use crate::exact::Exact;
    pub use crate::input::{Block, Input, Opener, Reading};
    pub use crate::lz::{Excerpt, PhraseSearch, Phrases, Scheme, Wanted, lzw};
    pub use crate::matcher::Matcher;
    pub use crate::pattern::{Options, Pattern};
    pub use crate::simd::level;
    pub use crate::subseq::index::{Builder, Index, Origin, Shape, Sieve};
    pub use crate::subseq::{Queries, whole::Completions};

    pub const ENGINES: &[crate::Engine] = &crate::Engine::ALL;
}
