//! The directory index: which blocks of which files could hold a match.
//!
//! The problem is to find a rare string in much text without reading, or decoding, all of it. Each
//! text is cut into blocks of whole lines. Every five characters in a row, a *gram*, set one bit in
//! their block's bitmap. A pattern becomes a [`GramQuery`]: an AND and OR of grams that all its matches
//! have. A block is read only if its bitmap satisfies that.
//!
//! The invariant is that a block which is left unread has no matching line. So the index speaks only
//! for a file whose stamp is unchanged, and whatever it cannot be sure of is read in the usual way.
//!
//! | file | job |
//! |---|---|
//! | `grams`, `query` | text to bitmaps, and patterns to queries |
//! | `table`, `record`, `entry`, `numbers` | the parts of the format in docs/internals/formats.md |
//! | `reader`, `writer` | the index file |
//! | `update`, `describe`, `clock` | bringing it up to date |
//! | `lookup`, `choice`, `excerpts`, `fetch` | for one input: its record, the blocks to read, their text |
//!
//! Building takes time linear in the text, and two to four bits for each distinct gram of a block. A
//! search reads one row of each table for each gram, and asks the system for each file's stamp. The
//! index is of no use for a pattern that lacks five known characters in a row, or whose grams are
//! all common.

mod choice;
mod clock;
mod describe;
mod entry;
mod excerpts;
mod fetch;
mod grams;
mod lookup;
mod numbers;
mod query;
mod reader;
mod record;
mod table;
#[cfg(test)]
mod tests;
mod update;
mod writer;

pub use choice::Request;
pub use clock::FileClock;
pub use lookup::{Lookup, RecentDirectory};
pub use numbers::{Fields, push_bytes, push_number};
#[cfg(any(test, feature = "fuzzing"))]
pub use update::walk;
pub use update::{Update, UpdateSettings};
