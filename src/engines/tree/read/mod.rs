//! Reads XML, JSON, YAML, HTML and bracket notation as one stream of nodes that open and close.
//!
//! A reader is shown a window of the text, and takes the whole tokens in it. The window then moves
//! on, so memory follows the depth and the longest token, and not the length of the text. Only a YAML
//! document and an HTML page are held whole.

pub mod bracket;
mod document;
mod escapes;
mod events;
mod expansion;
mod format;
mod html;
mod json;
mod parts;
mod scan;
mod source;
#[cfg(test)]
mod tests;
mod text_run;
mod tokens;
mod window;
mod xml;
mod yaml;

pub use document::{Document, Settings, format_of, in_memory, is_json};
pub use escapes::EscapedChars;
pub use events::{Fault, Kind, Node, Visitor};
pub use expansion::Expansion;
pub use format::{Format, FormatHint, UNKNOWN_NOTATION};
pub use parts::{Part, count_lines, first_cut};
pub use source::{Buffered, Source};
pub use window::{Position, Window};
