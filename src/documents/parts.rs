//! Cuts JSON Lines and YAML streams into parts that can be read apart.
//!
//! A cut is guessed from the lines around it. The guess is right if the text before it reads without a
//! fault, for then no value or comment is open there.

use super::expansion::Expansion;
use super::format::Format;
use super::slider::Slider;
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

/// The first cut in `bytes`, which may start anywhere in a text of this format.
pub fn first_cut(bytes: &[u8], format: Format) -> Option<usize> {
    let mut line_starts = memchr::memchr_iter(b'\n', bytes).map(|end| end + 1);
    match format {
        Format::Yaml => line_starts
            .find(|&start| bytes.len() - start > 3 && starts_with_marker(&bytes[start..], b"---")),
        Format::Json => {
            // The line before the cut must be a record too, so that the reader expects records.
            let follows_record = |&start: &usize| {
                matches!(bytes.get(start), Some(b'{' | b'['))
                    && matches!(
                        bytes[..start],
                        [.., b'}' | b']', b'\n'] | [.., b'}' | b']', b'\r', b'\n']
                    )
            };
            let mut was_record = false;
            line_starts.find(|start| {
                let is_record = follows_record(start);
                std::mem::replace(&mut was_record, is_record) && is_record
            })
        }
        _ => None,
    }
}

/// The number of line ends in a part.
pub fn count_lines(mut part: &[u8], format: Format) -> u64 {
    let len = part.len() as u64;
    let mut text = Slider::new(&mut part, 0, 0);
    text.set_cr_ends_line(format.cr_ends_line());
    text.window().position(len).line
}
