//! Pattern matching in strings and trees: the engines of the `pmgrep` command.
//!
//! | job | start at |
//! |---|---|
//! | regexes, also those that blow up a DFA | [`Regex`], [`RegexBuilder`] |
//! | search with errors | [`ApproxRegex`], [`EditCosts`] |
//! | subsequences, and ranking by them | [`Subsequence`] |
//! | any search of the command, in files, directories, archives and readers | [`Query`], [`Search`] |
//! | the index of a directory | [`DirectoryIndex`] |
//! | LZ78 and LZW | [`compress`], [`decompress`] |
//! | string edit distance and edit scripts | [`DistanceBuilder`] |
//! | search, distance and edits in XML and JSON | [`Tree`], [`TreePattern`] |
//!
//! ```
//! use pmgrep::{Case, RegexBuilder};
//!
//! let regex = RegexBuilder::new().case(Case::Insensitive).build(&[r"caf\w"])?;
//! let text = "tea\nCafé au lait\n".as_bytes();
//! assert_eq!(regex.find("un CAFÉ").unwrap().as_str(), "CAFÉ");
//!
//! let mut searcher = regex.searcher();
//! assert_eq!(searcher.lines(text), [4..18]);
//! assert_eq!(&text[searcher.matches(text)[0].range()], "Café".as_bytes());
//! # Ok::<(), pmgrep::Error>(())
//! ```
//!
//! The default features build the command. With `default-features = false` the library needs no
//! command-line crates and no C compiler. It then reads every compressed format but zstd, which the
//! feature `zstd` adds.

// The commands that write files or compare them use parts of the lower layers that no search does.
#![cfg_attr(not(feature = "cli"), allow(dead_code, unused_imports))]
#![cfg_attr(feature = "fuzzing", allow(missing_docs))]

mod api;
#[cfg(feature = "cli")]
mod cli;
mod documents;
mod engines;
mod index;
mod input;
#[cfg(feature = "cli")]
mod output;
mod pattern;
mod records;
mod search;
mod sys;
#[cfg(test)]
mod testing;

pub use api::*;
#[cfg(feature = "cli")]
pub use cli::run;
pub use engines::exact::Engine;
pub use pattern::{Bounds, Case, Error, Syntax};
pub use records::RecordFormat;

#[cfg(feature = "fuzzing")]
#[doc(hidden)]
pub mod internals {
    pub use crate::engines::Excerpt;
    pub use crate::engines::approx::Costs;
    pub use crate::engines::distance::Context;
    pub use crate::engines::exact::Exact;
    pub use crate::engines::lz::{
        LzwSettings, PhraseEngine, PhraseLimits, Phrases, Scheme, Wanted, compress_lzw, lzw,
    };
    pub use crate::engines::matcher::Matcher;
    pub use crate::engines::subseq::index::{Builder, CandidateLines, Index, Shape, SourceFile};
    pub use crate::engines::subseq::{Queries, whole::Completions};
    pub use crate::engines::tree;
    pub use crate::input::{Block, INDEX_NAME, Input, Opener, Reading, Unpack, fastx};
    pub use crate::pattern::{Options, Pattern, Requirement};
    pub use crate::sys::simd::level;

    pub mod documents {
        pub use crate::documents::*;
    }

    pub mod index {
        pub use crate::index::*;
    }

    pub const ENGINES: &[crate::Engine] = &crate::Engine::ALL;
}
