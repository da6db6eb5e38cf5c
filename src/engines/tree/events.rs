//! What the engines take from a reader of documents: nodes that open and close, and faults.

use std::io;

use super::window::{Position, Window};

/// What a node stands for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Element,
    Attribute,
    AttributeValue,
    Text,
    Object,
    Member,
    Array,
    String,
    /// A JSON number, `true`, `false` or `null`.
    Literal,
    Bracket,
}

impl Kind {
    /// Whether its label is a name or a key, and not a value.
    #[inline]
    pub fn is_named(self) -> bool {
        matches!(self, Self::Element | Self::Attribute | Self::Member | Self::Bracket)
    }
}

/// A node, as it opens.
#[derive(Clone, Copy)]
pub struct Node<'a> {
    pub kind: Kind,
    pub label: &'a [u8],
    /// Its offset in the input.
    pub start: u64,
    /// Its number in an array or among an element's text nodes, from 1. Other nodes have 0.
    pub ordinal: u64,
}

/// Why a text is not a tree, or is past a limit.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("line {}, column {}: {cause}", position.line, position.column)]
pub struct Fault {
    pub position: Position,
    pub cause: String,
}

/// How the cause starts when a token passes the limit on its length.
pub const TOO_LONG: &str = "a tag or label is longer than";

/// A token that is too long gives an error of the kind that a line does.
impl From<Fault> for io::Error {
    fn from(fault: Fault) -> Self {
        match fault.cause.starts_with(TOO_LONG) {
            true => Self::new(io::ErrorKind::QuotaExceeded, fault),
            false => Self::other(fault),
        }
    }
}

/// A text that can be read as nodes. Reading fails only if its input does.
pub trait Events {
    /// Whether its trees are of objects and arrays, where the order of members means nothing.
    fn is_data(&self) -> bool;

    /// All visitors that come this way share one compiled copy of the readers.
    fn visit(self, visitor: &mut dyn Visitor) -> io::Result<()>;

    /// Like [`Events::visit`], with the visitor compiled into its own copy of the readers. That is
    /// worth the build time only for one that does almost nothing for most nodes.
    fn visit_inlined(self, visitor: &mut impl Visitor) -> io::Result<()>;
}

/// Takes the nodes of a text, in document order.
pub trait Visitor {
    fn open(&mut self, node: Node, window: &Window);

    /// The node that has just opened has a YAML tag, such as `!Ref`. Only a comparison heeds it.
    fn tag(&mut self, _tag: &[u8]) {}

    /// Closes the innermost open node. `end` is the offset just past it.
    fn close(&mut self, end: u64, window: &Window);

    /// Takes a node that closes at once.
    #[inline(always)]
    fn leaf(&mut self, node: Node, end: u64, window: &Window) {
        self.open(node, window);
        self.close(end, window);
    }

    /// False lets a reader leave out the attributes of the element that has just opened.
    fn wants_attributes(&self) -> bool {
        true
    }

    /// The open nodes will not close. If each line is a tree, reading goes on with the next line.
    /// `fault` is `None` if it should not be reported, since the format may be a wrong guess.
    fn fault(&mut self, fault: Option<Fault>, window: &Window);

    /// The window is about to move, which may take a while. Returns the first offset that must stay
    /// in it, or `u64::MAX` if none must.
    fn pause(&mut self, _: &Window) -> u64 {
        u64::MAX
    }

    /// True ends the reading, after at most one more token.
    fn is_done(&self) -> bool;
}

impl Visitor for &mut (dyn Visitor + '_) {
    fn open(&mut self, node: Node, window: &Window) {
        (**self).open(node, window);
    }

    fn tag(&mut self, tag: &[u8]) {
        (**self).tag(tag);
    }

    fn close(&mut self, end: u64, window: &Window) {
        (**self).close(end, window);
    }

    fn leaf(&mut self, node: Node, end: u64, window: &Window) {
        (**self).leaf(node, end, window);
    }

    fn wants_attributes(&self) -> bool {
        (**self).wants_attributes()
    }

    fn fault(&mut self, fault: Option<Fault>, window: &Window) {
        (**self).fault(fault, window);
    }

    fn pause(&mut self, window: &Window) -> u64 {
        (**self).pause(window)
    }

    fn is_done(&self) -> bool {
        (**self).is_done()
    }
}
