//! Writes a subtree on one line: as compact JSON, or in the notation that it came from.

use super::outline::{Outline, Subtree};
use crate::engines::tree::Kind;
use crate::engines::tree::show::{push_bracket_label, push_json_string, push_label};

impl Subtree<'_> {
    /// Of a member or an attribute this is the value, for its location already has the name.
    pub fn value(&self) -> Vec<u8> {
        let (mut text, mut visible) = (Vec::new(), Vec::new());
        push_subtree(&mut text, self.outline(), self.value_node(), false);
        push_label(&mut visible, &text);
        visible
    }

    /// The value as strict JSON, with no YAML tags. Markup, `NaN` and `Infinity` are strings.
    pub fn json_value(&self) -> Vec<u8> {
        let (outline, node) = (self.outline(), self.value_node());
        let mut text = Vec::new();
        match outline.kind(node) {
            Kind::Text | Kind::AttributeValue => push_json_string(&mut text, outline.label(node)),
            Kind::Element | Kind::Bracket => push_json_string(&mut text, &self.value()),
            _ => push_subtree(&mut text, outline, node, true),
        }
        text
    }

    /// The YAML tag of the value.
    pub fn tag(&self) -> Option<&[u8]> {
        self.outline().tag(self.value_node())
    }

    fn value_node(&self) -> usize {
        self.node + usize::from(self.outline().is_member(self.node))
    }
}

/// Appends the value of a key's field: its text, or compact JSON for an object or an array.
pub fn push_key_value(out: &mut Vec<u8>, outline: &Outline, field: usize) {
    let below = outline.descendants(field);
    match outline.kind(field) {
        Kind::Member if matches!(outline.kind(below.start), Kind::Object | Kind::Array) => {
            push_subtree(out, outline, below.start, false)
        }
        kind => {
            let texts = below.filter(|&it| kind != Kind::Element || outline.kind(it) == Kind::Text);
            for (index, text) in texts.enumerate() {
                out.extend((index > 0).then_some(b' '));
                out.extend_from_slice(outline.label(text));
            }
        }
    }
}

fn push_subtree(text: &mut Vec<u8>, outline: &Outline, top: usize, is_strict: bool) {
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
        let tag = outline.tag(node).filter(|_| !is_strict);
        text.extend(tag.into_iter().flat_map(|tag| [tag, b" "].concat()));
        if let Some(unfolded) = outline.unfold(node) {
            push_subtree(text, &unfolded, 0, is_strict);
        } else {
            let is_not_json = is_strict && matches!(label, b"NaN" | b"Infinity" | b"-Infinity");
            let kind = if is_not_json && kind == Kind::Literal { Kind::String } else { kind };
            push_opening(text, kind, label);
            open.push(node);
        }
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
