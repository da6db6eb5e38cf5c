//! Random trees, their texts, and a source that gives a text in small pieces.

use std::io::{self, Read};

use fastrand::Rng;

use super::hits::{Detail, Hit, Hits, Sink};
use super::{Fault, Labels, Normalization, Position, Tree};
use crate::documents::{BufferedSource, Document, Format, FormatHint, ReadSettings, read_trees};
use crate::sys::aligned_buffer::AlignedBuffer;

#[derive(Clone, Debug)]
pub struct Shape {
    pub label: &'static str,
    pub children: Vec<Shape>,
}

impl Shape {
    /// A random tree, a star, a chain, a comb or a zigzag, of `len` nodes.
    pub fn random(random: &mut Rng, len: usize, labels: &[&'static str]) -> Self {
        let style = random.usize(..8);
        let mut nodes: Vec<Self> = (0..len)
            .map(|_| Self { label: labels[random.usize(..labels.len())], children: Vec::new() })
            .collect();
        for node in (1..len).rev() {
            let parent = match style {
                0 => 0,
                1 => node - 1,
                2..=4 => (node - 1) / 2 * 2,
                _ => random.usize(..node),
            };
            let child = nodes.pop().unwrap();
            let siblings = &mut nodes[parent].children;
            let is_first = style == 2 || (style == 3 && parent % 4 == 0);
            siblings.insert(if is_first { 0 } else { siblings.len() }, child);
        }
        nodes.remove(0)
    }

    pub fn text(&self, format: Format, random: &mut Rng) -> String {
        let label = self.label;
        let space = ["", "", "\n", " \r\n "][random.usize(..4)];
        let mut parts = self.children.iter().map(|child| match (format, &child.children[..]) {
            (Format::Json, _) => {
                format!("\"{}\":{space}{}", child.label, child.text(format, random))
            }
            (Format::Xml, []) if random.bool() => format!("{}<a/>", child.label),
            _ => child.text(format, random),
        });
        match format {
            Format::Bracket => format!("{{{label}{}}}", parts.collect::<String>()),
            Format::Json if self.children.is_empty() => format!("\"{label}\""),
            Format::Json if label == "b" => {
                format!("[{{{}}}]", parts.collect::<Vec<_>>().join("},{"))
            }
            Format::Json => format!("{{{space} {}}}", parts.collect::<Vec<_>>().join(",")),
            _ => {
                let content: String = parts.by_ref().collect();
                let attributes = ["", "", " b='a'", " b='c'\n a='b'"][random.usize(..4)];
                format!("<{label}{attributes}>{space}{content}</{label}>")
            }
        }
    }
}

/// Gives its bytes in pieces of random size.
struct SmallReads<'a>(&'a [u8], Rng);

impl Read for SmallReads<'_> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let len = self.1.usize(1..12).min(into.len());
        self.0.read(&mut into[..len])
    }
}

/// Shows `read` the text through a window that moves a few bytes at a time.
pub fn in_pieces(
    text: &[u8],
    format: FormatHint,
    random: &mut Rng,
    read: impl FnOnce(Document) -> io::Result<()>,
) {
    thread_local!(static BUFFER: std::cell::RefCell<AlignedBuffer> = Default::default());
    BUFFER.with_borrow_mut(|buffer| {
        let mut reader = SmallReads(text, random.fork());
        let mut source = BufferedSource::new(&mut reader, buffer, true);
        let settings = ReadSettings { format, offset: 0, max_token: usize::MAX };
        Document::open(&mut source, settings).and_then(read).unwrap();
    })
}

/// What a search reported.
#[derive(Debug, Default, PartialEq)]
pub struct SearchLog {
    /// The position, location, query and text of each hit.
    pub hits: Vec<(Position, String, usize, String)>,
    pub count: u64,
    pub faults: Vec<Fault>,
}

impl SearchLog {
    pub fn of(
        text: &[u8],
        (detail, enough): (Detail, u64),
        random: &mut Rng,
        search: impl FnOnce(Document, &mut Hits) -> io::Result<()>,
    ) -> Self {
        let mut report = Self::default();
        let mut hits = Hits::new(&mut report, detail, enough);
        in_pieces(text, FormatHint::None, random, |document| search(document, &mut hits));
        report.count = hits.count;
        report
    }

    /// The report of the nodes and queries that `select` gives for each tree of the text.
    pub fn expected(
        text: &str,
        (detail, enough): (Detail, u64),
        select: impl Fn(&Tree, &Labels) -> Vec<(usize, usize)>,
    ) -> Self {
        let mut labels = Labels::default();
        let mut report = Self::default();
        for tree in
            read_trees(text.as_bytes(), FormatHint::None, Normalization::default(), &mut labels)
                .unwrap()
        {
            for (node, query) in select(&tree, &labels) {
                let location = String::from_utf8(tree.location(node, &labels)).unwrap();
                let source = if detail == Detail::Text { &text[tree.span(node)] } else { "" };
                report.hits.push((tree.position(node), location, query, source.into()));
            }
        }
        report.count = enough.min(report.hits.len() as u64);
        report.hits.truncate(if detail == Detail::Count { 0 } else { report.count as usize });
        report
    }
}

impl Sink for SearchLog {
    fn hit(&mut self, hit: Hit, text: &[u8]) {
        let [location, text] =
            [hit.location, text].map(|it| String::from_utf8_lossy(it).into_owned());
        self.hits.push((hit.position, location, hit.query, text));
    }

    fn fault(&mut self, fault: Fault) {
        self.faults.push(fault);
    }

    fn pause(&mut self) -> bool {
        true
    }
}

/// A detail, and how many hits are enough.
pub fn random_limits(random: &mut Rng) -> (Detail, u64) {
    let detail = [Detail::Count, Detail::Location, Detail::Text][random.usize(..3)];
    (detail, if random.u8(..4) == 0 { random.u64(1..4) } else { u64::MAX })
}

/// One document, or two lines of them.
pub fn random_text(random: &mut Rng, most_nodes: usize) -> String {
    let format = Format::ALL[random.usize(..3)];
    let trees = if format == Format::Xml { 1 } else { random.usize(1..3) };
    let tree = |_| {
        let len = random.usize(1..=most_nodes);
        let labels = &["a", "b", "c"][..random.usize(1..4)];
        Shape::random(random, len, labels).text(format, random) + "\n"
    };
    (0..trees).map(tree).collect()
}
