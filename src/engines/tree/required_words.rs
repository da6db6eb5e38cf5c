//! The words that a text must have for a tree query to have a hit in it.

use super::Spelling;
use crate::pattern::{EscapedChars, Options, Pattern, Requirement, Syntax};

const MAX_CHARS: usize = 32;

/// Every hit has each of `parts` in some label. The longest words come first, as the likeliest to be
/// missing.
pub fn required_words(parts: impl IntoIterator<Item = String>, spelling: Spelling) -> Requirement {
    let longest_word = |part: String| {
        let part = spelling.composed(&part);
        let word = part.split(EscapedChars::is_common).max_by_key(|word| word.len())?;
        Some(word.chars().take(MAX_CHARS).collect::<String>())
    };
    let mut words: Vec<String> = parts.into_iter().filter_map(longest_word).collect();
    words.sort_by(|a, b| b.len().cmp(&a.len()).then(a.cmp(b)));
    words.dedup();
    Requirement::all(words.iter().filter_map(|word| {
        let options = Options { syntax: Syntax::Fixed, null_data: false, ..spelling.options() };
        let pattern = Pattern::new(&[word], options).ok()?;
        let cases = word.chars().flat_map(|char| spelling.cases(char));
        let chars = cases.map(u32::from).fold(EscapedChars::default(), EscapedChars::with);
        Some(Requirement::of_tree(&pattern, pattern.tree(), chars))
    }))
}
