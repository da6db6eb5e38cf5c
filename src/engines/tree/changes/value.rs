//! Writes a subtree on one line: as compact JSON, or in the notation that it came from.

use super::outline::Outline;
use crate::engines::tree::Kind;
use crate::engines::tree::show::{push_bracket_label, push_json_string, push_label};

/// Appends the subtree of `node`. Of a member or an attribute it is the value, for its location
/// already has the key.
pub fn push_value(out: &mut Vec<u8>, outline: &Outline, node: usize) {
    let top = node + usize::from(outline.is_keyed(node));
    let mut text = Vec::new();
    let mut open: Vec<usize> = Vec::new();
    // Whether the `>` of the innermost element's start tag is yet to be written.
    let mut is_in_tag = false;
    for node in top..outline.descendants(top).end {
        let kind = outline.kind(node);
        let label = outline.label(node);
        let follows_sibling = open.last().is_some_and(|&parent| parent + 1 < node);
        match kind {
            Kind::Element | Kind::Text if std::mem::take(&mut is_in_tag) => text.push(b'>'),
            Kind::Object | Kind::Array | Kind::Member | Kind::String | Kind::Literal => {
                text.extend(follows_sibling.then_some(b','));
            }
            _ => {}
        }
        is_in_tag |= kind == Kind::Element;
        text.extend(outline.tag(node).into_iter().flat_map(|tag| [tag, b" "].concat()));
        push_opening(&mut text, kind, label);
        open.push(node);
        while let Some(closed) = open.pop_if(|it| outline.descendants(*it).end == node + 1) {
            match outline.kind(closed) {
                Kind::Object | Kind::Bracket => text.push(b'}'),
                Kind::Array => text.push(b']'),
                Kind::Element if std::mem::take(&mut is_in_tag) => text.extend(b"/>"),
                Kind::Element => text.extend([b"</", outline.label(closed), b">"].concat()),
                _ => {}
            }
        }
    }
    push_label(out, &text);
}

fn push_opening(out: &mut Vec<u8>, kind: Kind, label: &[u8]) {
    match kind {
        Kind::Object | Kind::Array => out.push(label[0]),
        Kind::Literal => out.extend_from_slice(label),
        Kind::String => push_json_string(out, label),
        Kind::Member => {
            push_json_string(out, label);
            out.push(b':');
        }
        Kind::Element => out.extend([b"<", label].concat()),
        Kind::Attribute => out.extend([b" ", &label[1..], b"="].concat()),
        Kind::AttributeValue => {
            out.push(b'"');
            push_xml_text(out, label, b"&<\"");
            out.push(b'"');
        }
        Kind::Text => push_xml_text(out, label, b"&<"),
        Kind::Bracket => {
            out.push(b'{');
            push_bracket_label(out, label);
        }
    }
}

fn push_xml_text(out: &mut Vec<u8>, text: &[u8], escaped: &[u8]) {
    for &byte in text {
        match byte {
            _ if !escaped.contains(&byte) => out.push(byte),
            b'&' => out.extend(b"&amp;"),
            b'<' => out.extend(b"&lt;"),
            _ => out.extend(b"&quot;"),
        }
    }
}
