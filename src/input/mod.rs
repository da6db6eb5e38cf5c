//! From the paths on the command line to blocks of whole lines in UTF-8.

mod blocks;
mod encoding;
mod mapped;
mod name_filter;
mod open;
mod walk;

pub use blocks::{Block, Blocks};
pub use name_filter::NameRule;
pub use open::{FileId, Reading, open, read_text};
pub use walk::{Input, Inputs, Origin, Problem, WalkOptions};

/// An error's text, without the number that the standard library appends.
pub fn describe(error: &std::io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or(&text).to_owned()
}
