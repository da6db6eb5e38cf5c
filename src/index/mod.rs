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
//! | `facts` | what else is known of a block: its escapes, its times and its syntax |
//! | `root`, `table`, `catalogue`, `record`, `directory`, `entry`, `key`, `numbers` | the parts of the format, which docs/internals/formats.md specifies |
//! | `reader`, `writer`, `ownership` | the index file |
//! | `inventory`, `update`, `describe`, `reuse`, `clock`, `status` | bringing it up to date |
//! | `request`, `lookup`, `choice`, `edges`, `excerpts`, `fetch` | for one input: its record, the blocks to read, their text |
//! | `listings` | the entries of directories, and under trust only those that may match |
//!
//! Building takes time linear in the text, and two to four bits for each distinct gram of a block. A
//! search reads one row of each table for each gram, and asks the system for each file's stamp. The
//! index is of no use for a pattern that lacks five known characters in a row, or whose grams are
//! all common.

mod catalogue;
mod choice;
mod clock;
mod describe;
mod directory;
mod edges;
mod entry;
mod excerpts;
mod facts;
mod fetch;
mod grams;
mod inventory;
mod key;
mod listings;
mod lookup;
mod numbers;
mod ownership;
mod query;
mod reader;
mod record;
mod request;
mod reuse;
mod root;
mod status;
mod table;
#[cfg(test)]
mod tests;
mod update;
mod writer;

pub use clock::FileClock;
#[cfg(any(test, feature = "fuzzing"))]
pub use inventory::walk;
pub use lookup::{IndexUse, Lookup, RecentDirectory};
pub use numbers::{Fields, push_bytes, push_number};
pub use request::{Request, Shape, Shapes, TimeNeeds};
pub use root::LONGEST_BLOCK_LEN;
pub use status::{IndexStatus, status_of};
pub use update::{IndexUpdate, Update, UpdateSettings};
