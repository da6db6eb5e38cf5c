//! The `%` lines in front of a document.

use std::collections::BTreeMap;

use super::starts_with_marker;

/// Whether a line may come before a document begins.
pub fn is_prologue(line: &[u8]) -> bool {
    line.starts_with(b"%") || matches!(line.trim_ascii_start(), [] | [b'#', ..])
}

fn lines(text: &[u8]) -> impl DoubleEndedIterator<Item = &[u8]> {
    text.split_inclusive(|&byte| byte == b'\n')
}

/// The first argument and the whole line of each of a document's directives with this name.
fn named<'a>(document: &'a [u8], name: &[u8]) -> impl Iterator<Item = (&'a [u8], &'a [u8])> {
    lines(document).take_while(|line| is_prologue(line)).filter_map(move |line| {
        let mut words = line.split(u8::is_ascii_whitespace).filter(|word| !word.is_empty());
        (words.next()? == name).then_some((words.next()?, line))
    })
}

/// Where the next document's directives start, if `document` ends with them and has no `...`.
pub fn trailing_start(document: &[u8]) -> Option<usize> {
    let len: usize = lines(document).rev().take_while(|it| is_prologue(it)).map(<[u8]>::len).sum();
    let start = document.len() - len;
    (start > 0 && lines(&document[start..]).any(|line| line.starts_with(b"%"))).then_some(start)
}

/// The `%TAG` lines that were given under `%YAML 1.1`, by handle. They last through the stream.
#[derive(Default)]
pub struct LastingTags(BTreeMap<Vec<u8>, Vec<u8>>);

impl LastingTags {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn take_from(&mut self, document: &[u8]) {
        if named(document, b"%YAML").any(|(version, _)| version == b"1.1") {
            self.0.extend(named(document, b"%TAG").map(|(it, line)| (it.into(), line.into())));
        }
    }

    /// What must be put in front of `document` to declare the handles that it does not.
    pub fn prelude(&self, document: &[u8]) -> Vec<u8> {
        let first_line = || lines(document).find(|line| !is_prologue(line));
        let marker: &[u8] = match (!self.is_empty()).then(first_line).flatten() {
            Some(line) if starts_with_marker(line, b"---") => b"",
            Some(line) if !starts_with_marker(line, b"...") => b"---\n",
            _ => return Vec::new(),
        };
        let own: BTreeMap<_, _> = named(document, b"%TAG").collect();
        let inherited = self.0.iter().filter(|(handle, _)| !own.contains_key(&handle[..]));
        inherited.flat_map(|(_, line)| line).chain(marker).copied().collect()
    }
}
