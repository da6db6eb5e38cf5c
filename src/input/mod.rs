//! From the paths on the command line to blocks of whole lines in UTF-8.

mod arguments;
mod blocks;
mod encoding;
pub mod fastx;
mod file_id;
mod file_names;
mod filters;
mod git_config;
mod glob;
mod head;
mod ignore_rules;
mod indexed_directory;
mod listing;
mod nul_watch;
mod open;
mod order;
mod path_rule;
mod phrase_input;
mod preprocessor;
mod readers;
mod remarks;
mod unpack;
mod walk;
mod whole;

use std::io;
use std::path::{Path, PathBuf};

pub use arguments::{ArgumentOptions, Directories, Input, Inputs, Origin, SharedReader};
pub use blocks::{Block, BlockFilter, Blocks, Boundaries, Bytes, ExcerptSource};
pub use encoding::{Detection, Encoding, encoding_by_name};
pub use file_id::FileId;
pub use file_names::{original_name, strip_suffix};
pub use filters::{FilterOptions, Filters, NameRule, TypeRule, file_types};
pub use head::{has_only_cr, sample_len};
pub use ignore_rules::RULE_NAMES;
pub use ignore_rules::{IgnoreSources, WalkRules};
pub use indexed_directory::{INDEX_NAME, IndexedDirectory, UNFINISHED_INDEX_NAME};
pub use listing::{Entry, EntryKind, Listings, list_directory};
pub use nul_watch::{EndedAtNul, NulRule, NulWatch};
pub use open::{Opened, Opener, Reading, Text, Texts, Unpack};
pub use order::{Order, SortKey};
pub use phrase_input::PhraseInput;
pub use preprocessor::Preprocessor;
pub use readers::Counted;
pub use remarks::{Remark, Skip};
pub use unpack::{Compression, Format, SNIFF_LEN, bgzf_member_len, entry_points, lacks_bgzf_end};
pub use walk::{Devices, WalkOptions};
pub use whole::{for_each_block, read_paths, read_whole};

/// Something that went wrong on the way to the inputs.
#[derive(Clone)]
pub struct Problem {
    pub path: PathBuf,
    pub cause: String,
    /// Whether anything may have been missed because of it.
    pub is_error: bool,
}

impl Problem {
    pub fn error(path: &Path, error: &io::Error) -> Self {
        Self { path: path.to_owned(), cause: describe(error), is_error: true }
    }

    pub fn warning(path: &Path, cause: String) -> Self {
        Self { path: path.to_owned(), cause, is_error: false }
    }
}

/// An error's text, without the number that the standard library appends.
pub fn describe(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
