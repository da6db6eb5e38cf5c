//! XML: checks that tags nest, expands references, and orders attributes.

mod attributes;
mod declared_attributes;
pub mod entities;
pub mod markup;
mod namespaces;
mod rest;

use std::ops::Range;
use std::rc::Rc;

use attributes::TagAttributes;
use entities::{Entities, Referent};
use markup::{Markup, Name};
use rest::{Unread, charge};

use super::text_run::{self, TextRun};
use super::tokens::{Halt, MAX_DEPTH, TokenReader};
use crate::engines::tree::scan::{self, is_blank, skip_blanks};
use crate::engines::tree::{Kind, Node, Visitor, Window, owned_text};

const XHTML_NAMESPACE: &[u8] = b"http://www.w3.org/1999/xhtml";

#[derive(Default)]
pub struct Xml {
    /// The names of the open elements, end to end.
    names: Vec<u8>,
    open: Vec<OpenElement>,
    has_root: bool,
    has_markup: bool,
    run: TextRun,
    /// Whether text came last. To XPath, blank text is a node too, and a comment ends one.
    is_in_text: bool,
    entities: Entities,
    /// How many bytes the entities so far have expanded to.
    expanded: u64,
    /// The entities that are being read, innermost last.
    expansions: Vec<OpenEntity>,
    attributes: TagAttributes,
}

struct OpenElement {
    name_start: usize,
    text_nodes: u64,
}

struct OpenEntity {
    text: Rc<[u8]>,
    at: usize,
    /// How many elements were open when it began.
    depth: usize,
    /// The reference in the document, which is the source of every node that the entity gives.
    reference: Range<u64>,
}

impl TokenReader for Xml {
    #[inline(always)]
    fn step(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt> {
        if !self.expansions.is_empty() {
            return self.step_in_entity(window, visitor).map(|()| true);
        }
        // Indentation is by far the commonest text.
        let start = scan::skip_indent(window.bytes, *at);
        if start > *at && self.run.is_empty() {
            self.count_text();
            *at = start;
        }
        let bytes = &window.bytes[*at..];
        let start = window.offset_of(*at);
        if bytes.is_empty() {
            return if window.is_last { self.end(start) } else { Err(Halt::More) };
        }
        let rest = Unread { bytes, start, pinned_end: None, is_last: window.is_last };
        *at += self.token(&rest, window, visitor)?;
        Ok(true)
    }

    fn pending(&self) -> Option<u64> {
        let reference = self.expansions.first().map(|outermost| outermost.reference.start);
        self.run.start().or(reference)
    }
}

impl Xml {
    /// A text that `may_be_html` must be strictly well formed, since otherwise it is read as HTML.
    pub fn new(may_be_html: bool) -> Self {
        let mut xml = Self::default();
        xml.entities.xhtml_needs_dtd = may_be_html;
        xml
    }

    #[cold]
    fn end(&self, offset: u64) -> Result<bool, Halt> {
        match self.open_name() {
            Some(name) => Err(Halt::fault(offset, format!("the text ends before </{name}>"))),
            None if self.has_markup && !self.has_root => {
                Err(Halt::fault(offset, "the document has no root element"))
            }
            None => Ok(false),
        }
    }

    fn open_name(&self) -> Option<String> {
        let name = &self.names[self.open.last()?.name_start..];
        Some(owned_text(name))
    }

    #[inline(never)]
    fn step_in_entity(&mut self, window: &Window, visitor: &mut impl Visitor) -> Result<(), Halt> {
        let innermost = self.expansions.len() - 1;
        let OpenEntity { text, at, depth, reference } = &self.expansions[innermost];
        let text = Rc::clone(text);
        let at = *at;
        let depth = *depth;
        let start = reference.start;
        let pinned_end = Some(reference.end);
        let rest = Unread { bytes: &text[at..], start, pinned_end, is_last: true };
        match (rest.bytes, self.open.len() == depth) {
            ([], true) => _ = self.expansions.pop(),
            ([], false) | ([b'<', b'/', ..], true) => {
                return Err(rest.fault(0, "the tags in the entity do not pair up"));
            }
            _ => self.expansions[innermost].at += self.token(&rest, window, visitor)?,
        }
        Ok(())
    }

    /// Takes one token, and returns its length.
    #[inline(always)]
    fn token(
        &mut self,
        rest: &Unread,
        window: &Window,
        visitor: &mut impl Visitor,
    ) -> Result<usize, Halt> {
        match rest.bytes[0] {
            b'<' => self.markup(rest, window, visitor),
            _ if self.open.is_empty() => {
                Err(rest.fault(0, "there is text outside the root element"))
            }
            b'&' => self.reference(rest, window),
            _ => self.text(rest, window, visitor),
        }
    }

    /// The ordinal of the text node that is being read.
    #[inline(always)]
    fn count_text(&mut self) -> u64 {
        let Some(element) = self.open.last_mut() else { return 0 };
        element.text_nodes += u64::from(!std::mem::replace(&mut self.is_in_text, true));
        element.text_nodes
    }

    fn push_text(&mut self, text: &[u8], span: Range<u64>, window: &Window) -> Result<(), Halt> {
        let ordinal = self.count_text();
        self.run.push(text, span, ordinal);
        window.check_len(self.run.start().unwrap_or(0), self.run.len())
    }

    #[inline(always)]
    fn text(
        &mut self,
        rest: &Unread,
        window: &Window,
        visitor: &mut impl Visitor,
    ) -> Result<usize, Halt> {
        let bytes = rest.bytes;
        let stop = scan::find_or_control(bytes, 0, [b'<', b'&']);
        let label = &bytes[..stop];
        if matches!(bytes[stop..], [b'<', next, ..] if next != b'!' && next != b'?')
            && self.run.is_empty()
            && text_run::is_collapsed(label)
        {
            let span = rest.span(0..stop);
            let ordinal = self.count_text();
            window.check_len(span.start, stop)?;
            visitor.leaf(
                Node { kind: Kind::Text, label, start: span.start, ordinal },
                span.end,
                window,
            );
            return Ok(stop);
        }
        let len = memchr::memchr2(b'<', b'&', &bytes[stop..]).map_or(bytes.len(), |it| stop + it);
        let blanks = bytes[..len].iter().rev().take_while(|&&byte| is_blank(byte)).count();
        let span = rest.span(skip_blanks(bytes, 0)..len - blanks);
        self.push_text(&bytes[..len], span, window).map(|()| len)
    }

    #[inline(never)]
    fn reference(&mut self, rest: &Unread, window: &Window) -> Result<usize, Halt> {
        let len = match entities::reference_len(rest.bytes) {
            Ok(len) => len,
            Err(len) if len == rest.bytes.len() && !rest.is_last => return Err(rest.more(window)),
            Err(_) => return Err(rest.fault(0, entities::BARE_AMPERSAND)),
        };
        let reference = &rest.bytes[..len];
        let span = rest.span(0..len);
        match self.entities.meaning(reference).map_err(|cause| rest.fault(0, cause))? {
            Referent::Char(char) => {
                self.push_text(char.encode_utf8(&mut [0; 4]).as_bytes(), span, window)?
            }
            Referent::Html(text) => self.push_text(text.as_bytes(), span, window)?,
            Referent::External => self.push_text(reference, span, window)?,
            Referent::Text(text, size) => {
                self.expanded = charge(self.expanded, size, rest, window)?;
                let depth = self.open.len();
                self.expansions.push(OpenEntity { text, at: 0, depth, reference: span });
            }
        }
        Ok(len)
    }

    #[inline(always)]
    fn markup(
        &mut self,
        rest: &Unread,
        window: &Window,
        visitor: &mut impl Visitor,
    ) -> Result<usize, Halt> {
        if matches!(rest.bytes.get(1), Some(next) if !b"!?".contains(next)) {
            self.run.finish(window, visitor);
        }
        let (markup, len) = match markup::cut(rest.bytes, &mut self.attributes.written) {
            Ok(whole) => whole,
            Err(fault) if fault.is_cut_off && !rest.is_last => return Err(rest.more(window)),
            Err(fault) => return Err(rest.fault(fault.at, fault.cause)),
        };
        window.check_len(rest.start, len)?;
        let span = rest.span(0..len);
        match markup {
            Markup::Start { name, is_empty } => {
                self.start(name, len, rest, window, visitor)?;
                if is_empty {
                    visitor.close(span.end, window);
                } else {
                    self.open.push(OpenElement { name_start: self.names.len(), text_nodes: 0 });
                    self.names.extend_from_slice(&rest.bytes[name.start..name.end]);
                }
            }
            Markup::End { name_end } => {
                self.end_element(&rest.bytes[2..name_end], rest)?;
                visitor.close(span.end, window);
            }
            Markup::Cdata if self.open.is_empty() => {
                return Err(rest.fault(0, "there is text outside the root element"));
            }
            Markup::Cdata => {
                let text = &rest.bytes["<![CDATA[".len()..len - "]]>".len()];
                return self.push_text(text, span, window).map(|()| len);
            }
            Markup::Doctype if self.has_root => {
                return Err(rest.fault(0, "a DOCTYPE must come before the root element"));
            }
            Markup::Doctype => {
                let declared =
                    self.entities.declare(&rest.bytes[..len], &mut self.attributes.declared);
                declared.map_err(|cause| rest.fault(0, cause))?
            }
            Markup::Other => {}
        }
        self.is_in_text = false;
        self.has_markup = true;
        Ok(len)
    }

    #[inline(always)]
    fn end_element(&mut self, name: &[u8], rest: &Unread) -> Result<(), Halt> {
        match self.open.last() {
            Some(element) if self.names[element.name_start..] == *name => {
                self.names.truncate(element.name_start);
                self.open.pop();
                Ok(())
            }
            _ => {
                let name = owned_text(name);
                let cause = match self.open_name() {
                    Some(open) => format!("expected </{open}>, but found </{name}>"),
                    None => format!("</{name}> has no start tag"),
                };
                Err(rest.fault(0, cause))
            }
        }
    }

    #[inline(always)]
    fn start(
        &mut self,
        name: Name,
        len: usize,
        rest: &Unread,
        window: &Window,
        visitor: &mut impl Visitor,
    ) -> Result<(), Halt> {
        match self.open.len() {
            0 if self.has_root => {
                return Err(rest.fault(0, "the document has a second root element"));
            }
            0 => {
                self.entities.is_xhtml |=
                    memchr::memmem::find(&rest.bytes[..len], XHTML_NAMESPACE).is_some()
            }
            MAX_DEPTH => return Err(Halt::too_deep(rest.start)),
            _ => {}
        }
        self.expanded = self.attributes.check(
            name,
            self.open.len(),
            &mut self.entities,
            self.expanded,
            rest,
            window,
        )?;
        self.has_root = true;
        let label = &rest.bytes[name.local..name.end];
        visitor.open(Node { kind: Kind::Element, label, start: rest.start, ordinal: 0 }, window);
        if !self.attributes.is_empty() && visitor.wants_attributes() {
            self.attributes.visit(rest, len, window, visitor);
        }
        Ok(())
    }
}
