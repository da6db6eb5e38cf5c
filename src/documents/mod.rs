//! Reads XML, JSON, YAML, HTML and bracket notation as one stream of nodes that open and close.
//!
//! A reader is shown a window of the text, and takes the whole tokens in it. The window then moves
//! on, so memory follows the depth and the longest token, and not the length of the text. Only a YAML
//! document and an HTML page are held whole.

mod bracket;
mod document;
mod escapes;
mod expansion;
mod format;
mod html;
mod input_source;
mod json;
mod parts;
mod slider;
mod source;
#[cfg(test)]
mod tests;
mod text_run;
mod tokens;
mod whole;
mod xml;
mod yaml;

pub use document::{Document, ReadSettings};
pub use escapes::escaped_chars;
pub use expansion::Expansion;
pub use format::{Format, FormatHint, UNKNOWN_NOTATION};
pub use input_source::InputSource;
pub use json::line_check::is_json_lines;
pub use parts::{PartStart, last_cut};
pub use source::{BufferedSource, WindowSource};
pub use whole::{format_of, in_memory, is_json, read_outline, read_trees};
