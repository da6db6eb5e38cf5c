//! A template for what stands in place of a match, in ripgrep's syntax: `$1`, `${name}` and `$$`.

use std::ops::Range;

use crate::engines::matcher::{GroupFinder, Groups, Span};
use crate::pattern::nucleotides;
use crate::search::matches::Matches;

enum Part {
    Text(Vec<u8>),
    Match,
    /// The first of these groups that took part. Patterns may each have one of the same name.
    Group(Vec<usize>),
}

pub struct Template {
    parts: Vec<Part>,
    groups: Option<Box<dyn Groups>>,
    /// Only matches of patterns before this index are replaced.
    patterns: usize,
    /// The references to groups that no pattern has, which stand for nothing.
    pub unknown: Vec<String>,
}

impl Template {
    /// Without `groups` only the whole match is known.
    pub fn new(mut rest: &[u8], groups: Option<Box<dyn Groups>>, patterns: usize) -> Self {
        let names = groups.as_ref().map_or(Vec::new(), |groups| groups.names().to_vec());
        let mut template = Self { parts: Vec::new(), groups, patterns, unknown: Vec::new() };
        while !rest.is_empty() {
            let Some((name, len)) = reference(rest) else {
                let skipped = usize::from(rest.starts_with(b"$$"));
                let len = skipped
                    + 1
                    + rest[skipped + 1..].iter().take_while(|&&byte| byte != b'$').count();
                template.parts.push(Part::Text(rest[skipped..len].to_vec()));
                rest = &rest[len..];
                continue;
            };
            let number = name.parse::<usize>().ok();
            let is_meant =
                |&index: &usize| number == Some(index) || names[index].as_deref() == Some(name);
            let meant: Vec<usize> = (1..names.len()).filter(is_meant).collect();
            match number {
                Some(0) => template.parts.push(Part::Match),
                _ if meant.is_empty() => {
                    template.unknown.push(String::from_utf8_lossy(&rest[..len]).into())
                }
                _ => template.parts.push(Part::Group(meant)),
            }
            rest = &rest[len..];
        }
        template
    }

    /// One thread's handle on it.
    pub fn expander(&self) -> Expander<'_> {
        let has_groups = self.parts.iter().any(|part| matches!(part, Part::Group(_)));
        let finder = self.groups.as_deref().filter(|_| has_groups).map(Groups::finder);
        Expander { template: self, finder, found: Vec::new() }
    }
}

/// The name or number of the reference that `text` starts with, and its length there.
fn reference(text: &[u8]) -> Option<(&str, usize)> {
    let rest = text.strip_prefix(b"$")?;
    let (inner, braces) = rest.strip_prefix(b"{").map_or((rest, 0), |inner| (inner, 2));
    let len =
        inner.iter().take_while(|&&byte| byte.is_ascii_alphanumeric() || byte == b'_').count();
    let is_whole = len > 0 && (braces == 0 || inner.get(len) == Some(&b'}'));
    Some((str::from_utf8(&inner[..len]).ok().filter(|_| is_whole)?, 1 + len + braces))
}

pub struct Expander<'a> {
    template: &'a Template,
    finder: Option<GroupFinder<'a>>,
    found: Vec<Option<Range<usize>>>,
}

impl Expander<'_> {
    pub fn replaces(&self, span: &Span) -> bool {
        span.pattern < self.template.patterns
    }

    /// Appends what stands for `span`, which is an occurrence of `matches`.
    pub fn expand(&mut self, matches: &Matches, span: &Span, out: &mut Vec<u8>) {
        let (text, start) = matches.surroundings();
        let span = Span { bytes: start + span.bytes.start..start + span.bytes.end, ..*span };
        self.found.clear();
        if let Some(find) = &mut self.finder {
            find(text, &span, &mut self.found);
        }
        for part in &self.template.parts {
            match part {
                Part::Text(own) => out.extend_from_slice(own),
                Part::Match => out.extend_from_slice(&text[span.bytes.clone()]),
                Part::Group(indices) => {
                    let found = indices.iter().find_map(|&index| self.found.get(index)?.clone());
                    let group = found.unwrap_or_default();
                    match self
                        .template
                        .groups
                        .as_ref()
                        .is_some_and(|it| it.is_reversed(span.pattern))
                    {
                        true => out.extend(nucleotides::reverse_complement(text, group)),
                        false => out.extend_from_slice(&text[group]),
                    }
                }
            }
        }
    }
}
