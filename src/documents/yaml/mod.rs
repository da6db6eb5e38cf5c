//! YAML, read as the same data in JSON would be, one document at a time.
//!
//! A document is held whole, since an alias may name any part of it and a later key may overrule a
//! merged one. Every node that an alias gives has the alias as its source.

mod directives;
mod graph;
mod offsets;
mod parsers;
mod scalars;
mod surrogates;

use std::ops::Range;

use directives::LastingTags;
use graph::{DocumentGraph, NodeKind};
use parsers::Invalid;

use super::expansion::{self, Expansion};
use super::tokens::{Halt, MAX_DEPTH, MAX_HELD_DOCUMENT, Recovery, TokenReader};
use crate::engines::tree::scan::is_blank;
use crate::engines::tree::{Kind, Node, Visitor, Window};

pub struct Yaml<'a> {
    expansion: &'a Expansion,
    /// Whether other threads read the rest of the stream.
    is_shared: bool,
    lasting_tags: LastingTags,
    graph: DocumentGraph,
    /// How many bytes were put in front of the document that the graph was built from.
    prelude_len: usize,
    /// Where reading goes on after a fault, unless it was one that ends the text.
    resume_at: Option<usize>,
    whole_trees: u64,
}

/// A sequence, mapping or member whose children are being shown.
struct ShownCollection {
    kind: Kind,
    /// The references that are left. A mapping has a key's and a value's for each member.
    references: Range<usize>,
    elements: u64,
    /// The span of the alias that gave it, if one did.
    alias: Option<Range<u64>>,
    end: u64,
}

/// Whether a line starts with `---` or `...` as a marker. Not even a scalar may have such a line.
pub fn starts_with_marker(line: &[u8], marker: &[u8; 3]) -> bool {
    line.strip_prefix(marker).is_some_and(|rest| rest.first().is_none_or(|&next| is_blank(next)))
}

/// The length of the first document with the comments and directives before it, if its end is seen.
fn document_len(bytes: &[u8], is_last: bool) -> Option<usize> {
    let mut has_begun = false;
    let mut start = 0;
    loop {
        let line_len = memchr::memchr(b'\n', &bytes[start..]).map(|len| len + 1);
        let line = &bytes[start..line_len.map_or(bytes.len(), |len| start + len)];
        if has_begun && (line.len() > 3 || is_last) && starts_with_marker(line, b"---") {
            return Some(start);
        }
        let Some(len) = line_len else { return is_last.then_some(bytes.len()) };
        start += len;
        if starts_with_marker(line, b"...") {
            return Some(start);
        }
        has_begun = has_begun || !directives::is_prologue(line);
    }
}

/// Whether `{{` or `{%` is on the line of a fault, or outside quotes on the line before. A `${{` is
/// left alone, for it is ordinary text in the files of CI services.
fn looks_like_template(document: &[u8], fault: usize) -> bool {
    let end = memchr::memchr(b'\n', &document[fault..]).map_or(document.len(), |len| fault + len);
    let mut lines = document[..end].rsplit(|&byte| byte == b'\n');
    let own = lines.next();
    let before = lines.find(|line| !directives::is_prologue(line));
    let unquoted = before.and_then(|line| line.split(|byte| b"\"'".contains(byte)).next());
    own.into_iter().chain(unquoted).any(|line| {
        memchr::memchr_iter(b'{', line)
            .any(|at| matches!(line.get(at + 1), Some(b'{' | b'%')) && !line[..at].ends_with(b"$"))
    })
}

impl TokenReader for Yaml<'_> {
    fn step(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt> {
        let rest = &window.bytes[*at..];
        let start = window.offset_of(*at);
        let len = document_len(rest, window.is_last);
        self.resume_at = None;
        if len.unwrap_or(rest.len()) > MAX_HELD_DOCUMENT {
            return Err(Halt::too_large(start));
        }
        let mut len = len.ok_or(Halt::More)?;
        if len == 0 {
            return Ok(false);
        }
        let mut built = self.build(&rest[..len], window);
        if matches!(built, Err(Invalid::Syntax(..)))
            && let Some(shorter) = directives::trailing_start(&rest[..len])
        {
            len = shorter;
            built = self.build(&rest[..len], window);
        }
        if let Err(Invalid::Expansion(at)) = built {
            return Err(expansion::refusal(start + at as u64, window));
        }
        self.expansion.add(self.graph.expanded);
        self.lasting_tags.take_from(&rest[..len]);
        if self.is_shared && !self.lasting_tags.is_empty() {
            return Err(Halt::fault(start, "the later documents need this one's directives"));
        }
        self.resume_at = Some(*at + len);
        if let Err(Invalid::Syntax(at, mut cause)) = built {
            if looks_like_template(&rest[..len], at) {
                cause += "; this looks like a template, which must be rendered first";
            }
            return Err(Halt::Fault(start + at as u64, cause));
        }
        for root in self.graph.roots.iter().copied() {
            self.show(root, start, window, visitor)?;
            self.whole_trees += 1;
        }
        *at += len;
        Ok(true)
    }

    fn recover(&mut self, _: u64, _: &Window, at: &mut usize) -> Recovery {
        *at = self.resume_at.unwrap_or(*at);
        Recovery {
            goes_on: self.resume_at.is_some(),
            whole_trees: std::mem::take(&mut self.whole_trees),
        }
    }
}

impl<'a> Yaml<'a> {
    pub fn new(expansion: &'a Expansion, is_shared: bool) -> Self {
        let (lasting_tags, graph) = Default::default();
        Self {
            expansion,
            is_shared,
            lasting_tags,
            graph,
            prelude_len: 0,
            resume_at: None,
            whole_trees: 0,
        }
    }

    fn build(&mut self, document: &[u8], window: &Window) -> Result<(), Invalid> {
        let mut prelude = self.lasting_tags.prelude(document);
        let added = prelude.len();
        self.prelude_len = added;
        if added > 0 {
            prelude.extend_from_slice(document);
        }
        let allowance = self.expansion.allowance(window).checked_sub(added as u64);
        let source = if added > 0 { &prelude } else { document };
        let built = self.graph.build(source, allowance.ok_or(Invalid::Expansion(0))?);
        self.graph.expanded += added as u64;
        built.map_err(|invalid| match invalid {
            Invalid::Syntax(at, cause) => Invalid::Syntax(at.saturating_sub(added), cause),
            Invalid::Expansion(at) => Invalid::Expansion(at.saturating_sub(added)),
        })
    }

    /// Shows the tree of the reference `root`, in a document that starts at offset `base`.
    fn show(
        &self,
        root: usize,
        base: u64,
        window: &Window,
        visitor: &mut impl Visitor,
    ) -> Result<(), Halt> {
        let graph = &self.graph;
        let offset = |at: u32| base + u64::from(at).saturating_sub(self.prelude_len as u64);
        let references = root..root + 1;
        // The first entry stands for the document, which is no node.
        let mut open = vec![ShownCollection {
            kind: Kind::Member,
            references,
            elements: 0,
            alias: None,
            end: 0,
        }];
        while !visitor.is_done() {
            let depth = open.len() - 1;
            let parent = &mut open[depth];
            let Some(index) = parent.references.next() else {
                if depth == 0 {
                    break;
                }
                visitor.close(parent.end, window);
                open.pop();
                continue;
            };
            let reference = graph.reference(index);
            let mut alias = parent.alias.clone();
            let span_of = |index: usize| {
                let own = &graph.reference(index).span;
                alias.clone().unwrap_or(offset(own.start)..offset(own.end))
            };
            let mut span = span_of(index);
            let (kind, label, references) = match graph.kind(reference) {
                _ if parent.kind == Kind::Object => {
                    parent.references.next();
                    span.end = span.end.max(span_of(index + 1).end);
                    (Kind::Member, graph.label(reference), index + 1..index + 2)
                }
                NodeKind::Mapping => (Kind::Object, &b"{}"[..], graph.children(reference)),
                NodeKind::Sequence => (Kind::Array, &b"[]"[..], graph.children(reference)),
                NodeKind::Literal => (Kind::Literal, graph.label(reference), 0..0),
                NodeKind::String | NodeKind::MergeKey => {
                    (Kind::String, graph.label(reference), 0..0)
                }
            };
            window.check_len(span.start, label.len())?;
            parent.elements += u64::from(parent.kind == Kind::Array);
            let node = Node { kind, label, start: span.start, ordinal: parent.elements };
            let is_leaf = matches!(kind, Kind::String | Kind::Literal);
            if depth == MAX_DEPTH && !is_leaf {
                return Err(Halt::too_deep(span.start));
            }
            visitor.open(node, window);
            if let Some(tag) = graph.tag(reference) {
                visitor.tag(tag.as_bytes());
            }
            if is_leaf {
                visitor.close(span.end, window);
            } else {
                if reference.is_alias && kind != Kind::Member {
                    alias = Some(span.clone());
                }
                open.push(ShownCollection { kind, references, elements: 0, alias, end: span.end });
            }
        }
        Ok(())
    }
}
