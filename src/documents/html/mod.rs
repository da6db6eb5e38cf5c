//! HTML, as the tree that a browser builds. `html5gum` cuts the tokens and tells where they are, and
//! `html5ever` builds the tree.
//!
//! The text is held whole, since a later tag may move earlier nodes. No text is malformed, but the
//! standard's rules take quadratic time or space on some, so both have a limit.

mod dom;
mod parse;

use std::ops::Range;

use dom::{Dom, DomContent, Element};

use super::text_run::TextRun;
use super::tokens::{Halt, MAX_DEPTH, MAX_HELD_DOCUMENT, TokenReader};
use crate::engines::tree::{Kind, Node, Visitor, Window};

pub struct Html;

/// An element whose children are being shown.
struct ShownElement {
    next_child: Option<dom::Id>,
    text_nodes: u64,
    is_in_text: bool,
    /// The end of its own tags and of all that has been shown within it.
    end: u64,
}

impl TokenReader for Html {
    fn step(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt> {
        let source = &window.bytes[*at..];
        let base = window.offset_of(*at);
        if source.len() > MAX_HELD_DOCUMENT {
            return Err(Halt::too_large(base));
        } else if !window.is_last {
            return Err(Halt::More);
        }
        let dom =
            parse::parse(source).map_err(|(at, cause)| Halt::Fault(base + at as u64, cause))?;
        show(&dom, base, window, visitor).map(|()| false)
    }
}

fn in_input(span: &Range<u32>, base: u64) -> Range<u64> {
    base + u64::from(span.start)..base + u64::from(span.end)
}

fn show(dom: &Dom, base: u64, window: &Window, visitor: &mut impl Visitor) -> Result<(), Halt> {
    let children_of = |node, end| ShownElement {
        next_child: dom.node(node).first_child,
        text_nodes: 0,
        is_in_text: false,
        end,
    };
    let mut open = vec![children_of(dom::DOCUMENT, 0)];
    let mut run = TextRun::default();
    let mut label = Vec::new();
    while !visitor.is_done() {
        let depth = open.len() - 1;
        let parent = &mut open[depth];
        let Some(child) = parent.next_child else {
            if depth == 0 {
                break;
            }
            let end = parent.end;
            run.finish(window, visitor);
            visitor.close(end, window);
            open.pop();
            open[depth - 1].end = open[depth - 1].end.max(end);
            continue;
        };
        let node = dom.node(child);
        let span = in_input(&node.span, base);
        let was_in_text = std::mem::take(&mut parent.is_in_text);
        parent.next_child = node.next;
        match &node.content {
            DomContent::Other => {}
            DomContent::Text(text) => {
                parent.is_in_text = true;
                parent.text_nodes += u64::from(!was_in_text);
                if !text.trim_ascii().is_empty() {
                    parent.end = parent.end.max(span.end);
                }
                run.push(text.as_bytes(), span.clone(), parent.text_nodes);
                window.check_len(span.start, run.len())?;
            }
            DomContent::Element(_) if depth == MAX_DEPTH => {
                return Err(Halt::too_deep(span.start));
            }
            DomContent::Element(element) => {
                run.finish(window, visitor);
                label.clear();
                label.extend(element.name.local.bytes().map(|byte| byte.to_ascii_lowercase()));
                let start = span.start;
                visitor
                    .open(Node { kind: Kind::Element, label: &label, start, ordinal: 0 }, window);
                if visitor.wants_attributes() {
                    show_attributes(element, base, window, visitor)?;
                }
                open.push(children_of(child, span.end));
            }
        }
    }
    Ok(())
}

fn show_attributes(
    element: &Element,
    base: u64,
    window: &Window,
    visitor: &mut impl Visitor,
) -> Result<(), Halt> {
    let mut attributes = Vec::new();
    for (attribute, spans) in &element.attributes {
        let name = &attribute.name;
        let declares_namespace = name.prefix.as_deref() == Some("xmlns")
            || name.local.split(':').next() == Some("xmlns");
        if !declares_namespace {
            let label = format!("@{}", name.local.to_ascii_lowercase());
            attributes.push(((label, &*name.ns), attribute.value.as_bytes(), spans));
        }
    }
    attributes.sort_by(|a, b| a.0.cmp(&b.0));
    for ((label, _), text, spans) in attributes {
        let whole = in_input(&spans.whole, base);
        let value = in_input(&spans.value, base);
        window.check_len(whole.start, text.len())?;
        let node = |kind, label, start| Node { kind, label, start, ordinal: 0 };
        visitor.open(node(Kind::Attribute, label.as_bytes(), whole.start), window);
        visitor.leaf(node(Kind::AttributeValue, text, value.start), value.end, window);
        visitor.close(whole.end, window);
    }
    Ok(())
}
