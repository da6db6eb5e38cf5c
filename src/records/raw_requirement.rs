//! What the bytes of a record must hold, if a decoded value of it is to match a pattern.
//!
//! Some characters are often spelled otherwise in a record than in its value, so a pattern is cut into
//! pieces at those. Any other may stand as `\uXXXX`, which each clause allows for.

use std::cmp::Reverse;

use super::json_names::steps_of;
use crate::pattern::{Alphabet, EscapedChars, Node, Options, Pattern, Requirement, Syntax};

/// Whether a value may have `char` where its record has something else, or white space beside it.
fn is_spelled_otherwise(char: u32) -> bool {
    char::from_u32(char).is_some_and(|char| char <= ' ' || "\"\\/{}[]:,".contains(char))
}

/// `tree` is over the alphabet of `pattern`. The longest pieces come first.
pub fn raw_requirement(pattern: &Pattern, tree: &Node) -> Requirement {
    let mut pieces = pieces(tree, &pattern.alphabet, is_spelled_otherwise);
    pieces.sort_by_key(|piece| Reverse(piece.min_len()));
    Requirement::all(pieces.into_iter().map(|piece| {
        let escaped = escaped_chars(&piece, &pattern.alphabet);
        Requirement::of_tree(pattern, piece, escaped)
    }))
}

/// As [`raw_requirement`] for a record of one line, but with the longest phrase kept whole. A space in a
/// value may stand for a line break, so a line that spells one passes too.
pub fn phrase_requirement(pattern: &Pattern, tree: &Node) -> Requirement {
    const SPACE: u32 = b' ' as u32;
    let alphabet = &pattern.alphabet;
    let has_space = |piece: &Node| piece.any(&|node| may_be(node, alphabet, |char| char == SPACE));
    let pieces = pieces(tree, alphabet, |char| char != SPACE && is_spelled_otherwise(char));
    let Some(phrase) = pieces.into_iter().filter(has_space).max_by_key(Node::min_len) else {
        return Requirement::default();
    };
    let options = Options { verbatim: true, ..Options::default() };
    let Ok(breaks) = Pattern::new(&[r"\\[nr]|\r."], options) else {
        return Requirement::default();
    };
    let escaped = escaped_chars(&phrase, alphabet);
    Requirement::any(vec![
        Requirement::of_tree(pattern, phrase, escaped),
        Requirement::of_tree(&breaks, breaks.tree(), EscapedChars::default()),
    ])
}

/// What single lines must hold if `tree` matches across them.
pub fn requirement_in_lines(pattern: &Pattern, tree: &Node) -> Requirement {
    let pieces = pieces(tree, &pattern.alphabet, |char| char < 0x20);
    Requirement::all(
        pieces
            .into_iter()
            .map(|piece| Requirement::of_tree(pattern, piece, EscapedChars::default())),
    )
    .longest_first()
}

/// What a line of JSON or logfmt that has this field must hold.
pub fn key_requirement(name: &str) -> Requirement {
    let is_key = |step: &String| !step.bytes().all(|byte| byte.is_ascii_digit());
    // A pointer is a plain name to logfmt, and `~1` is then no slash.
    let key = steps_of(name).into_iter().rfind(is_key).filter(|_| !name.contains('~'));
    let options = Options { syntax: Syntax::Fixed, verbatim: true, ..Options::default() };
    let pattern = key
        .filter(|_| !super::access::NAMES.contains(&name))
        .and_then(|key| Pattern::new(&[key], options).ok());
    pattern.map(|it| raw_requirement(&it, &it.tree())).unwrap_or_default()
}

/// Whether `node` is a set with an ASCII character that passes `test`.
fn may_be(node: &Node, alphabet: &Alphabet, test: fn(u32) -> bool) -> bool {
    let Node::Set(set) = node else { return false };
    let mut ranges = alphabet.set(*set).iter();
    ranges.any(|&(first, last)| (first as u32..=(last as u32).min(127)).any(test))
}

/// Trees with no assertions and no character to cut at, of which every match of `node` holds each.
fn pieces(node: &Node, alphabet: &Alphabet, is_cut_at: fn(u32) -> bool) -> Vec<Node> {
    let needs_cut =
        |node: &Node| matches!(node, Node::Look(_)) || may_be(node, alphabet, is_cut_at);
    match node {
        _ if !node.any(&needs_cut) => vec![node.clone()],
        Node::Concat(parts) => {
            let runs = parts
                .split(|part| part.any(&needs_cut))
                .map(|run| Node::concat(run.iter().cloned()));
            let others = parts.iter().filter(|part| part.any(&needs_cut));
            runs.chain(others.flat_map(|part| pieces(part, alphabet, is_cut_at))).collect()
        }
        Node::Alt(branches) => {
            let longest =
                |branch| pieces(branch, alphabet, is_cut_at).into_iter().max_by_key(Node::min_len);
            branches
                .iter()
                .map(longest)
                .collect::<Option<Vec<_>>>()
                .map(Node::alt)
                .into_iter()
                .collect()
        }
        Node::Repeat(repeat) if repeat.min > 0 => pieces(&repeat.node, alphabet, is_cut_at),
        _ => Vec::new(),
    }
}

fn escaped_chars(node: &Node, alphabet: &Alphabet) -> EscapedChars {
    let Node::Set(set) = node else {
        let below = node.children().iter().map(|child| escaped_chars(child, alphabet));
        return below.fold(EscapedChars::default(), EscapedChars::union);
    };
    // A letter that is composed or has lost its accent may be spelled with any other.
    if !alphabet.marks().is_empty() || alphabet.passes_over_accents() {
        return EscapedChars::ALL;
    }
    let chars = alphabet
        .set(*set)
        .iter()
        .flat_map(|&(first, last)| (first as u32).min(128)..=(last as u32).min(128));
    chars.fold(EscapedChars::default(), EscapedChars::with)
}
