//! Cuts JSON Lines and YAML streams into parts that can be read apart.
//!
//! A cut is guessed from the lines around it. The guess is right if the text before it reads without a
//! fault, for then no value or comment is open there.

use super::expansion::Expansion;
use super::format::Format;
use super::yaml::starts_with_marker;

/// What a reader must know to start at a cut, and not at the top of its text.
pub struct PartStart {
    pub first_line: u64,
    /// Whether whole trees come before it.
    pub follows_trees: bool,
    /// Whether other threads read the parts after it, and so cannot learn what it declares.
    pub is_shared: bool,
    pub expansion: Expansion,
}

/// The last cut in some whole lines of a text in this format.
pub fn last_cut(lines: &[u8], format: Format) -> Option<usize> {
    let mut line_starts = memchr::memrchr_iter(b'\n', lines).map(|end| end + 1);
    if format == Format::Yaml {
        let is_marker = |rest: &[u8]| rest.len() > 3 && starts_with_marker(rest, b"---");
        return line_starts.find(|&start| is_marker(&lines[start..]));
    }
    // The line before the cut must be a record too, so that the reader expects records.
    let follows_record = |&start: &usize| {
        let line = lines[..start - 1].strip_suffix(b"\r").unwrap_or(&lines[..start - 1]);
        matches!((line.last(), lines.get(start)), (Some(b'}' | b']'), Some(b'{' | b'[')))
    };
    let mut later = None;
    line_starts.find_map(|start| {
        let own = Some(start).filter(follows_record);
        own.and(std::mem::replace(&mut later, own))
    })
}
