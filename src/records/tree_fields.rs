//! Reads a node of a tree as a record. A name is the labels of a path down from it.

use super::FieldSet;
use super::json::state_after;
use super::json_names::{ROOT, StateId, UNWANTED};
use super::values::{Kind, Value, Values};
use crate::engines::tree::show::push_json_string;
use crate::engines::tree::{Kind as NodeKind, Subtree};

/// The values of a node's fields, written out as a record of their own.
#[derive(Default)]
pub struct TreeFields {
    pub text: Vec<u8>,
    pub values: Values,
    pending: Vec<(usize, StateId)>,
}

impl TreeFields {
    pub fn read(&mut self, set: &FieldSet, tree: &Subtree, hit: usize) {
        self.text.clear();
        self.values.all.clear();
        self.pending.push((hit, ROOT));
        while let Some((index, id)) = self.pending.pop() {
            let (node, state) = (tree.node(index), &set.states[id as usize]);
            // A member is its value.
            if node.kind == NodeKind::Member {
                self.pending.extend(tree.children(index).map(|value| (value, id)));
                continue;
            }
            for &(field, is_element) in
                state.fields.iter().filter(|it| !it.1 || node.kind != NodeKind::Array)
            {
                let start = self.text.len();
                let kind = push_value(tree, index, &mut self.text);
                self.values.all.push(Value {
                    field,
                    kind,
                    is_element,
                    bytes: start..self.text.len(),
                });
            }
            let first = self.pending.len();
            for (place, child) in tree.children(index).enumerate() {
                let child_node = tree.node(child);
                let next = match node.kind {
                    NodeKind::Array => state
                        .indices
                        .iter()
                        .find(|it| it.0 == place)
                        .map_or(state.other_elements, |it| it.1),
                    _ if child_node.kind.is_named() => state_after(state, child_node.label),
                    _ => UNWANTED,
                };
                self.pending.extend((next != UNWANTED).then_some((child, next)));
            }
            self.pending[first..].reverse();
        }
    }
}

/// An element's value is the text below it, with a blank between its runs. Data is written as JSON.
fn push_value(tree: &Subtree, root: usize, out: &mut Vec<u8>) -> Kind {
    let own = tree.node(root);
    match own.kind {
        NodeKind::Object | NodeKind::Array => push_json(tree, root, out),
        NodeKind::Element | NodeKind::Attribute | NodeKind::Bracket => {
            let is_text = |&index: &usize| match tree.node(index).kind {
                NodeKind::AttributeValue => own.kind == NodeKind::Attribute,
                kind => {
                    kind == NodeKind::Text
                        || (kind == NodeKind::Bracket && tree.span(index).len() == 1)
                }
            };
            for (place, index) in tree.span(root).filter(is_text).enumerate() {
                out.extend((place > 0).then_some(b' '));
                out.extend_from_slice(tree.node(index).label);
            }
        }
        _ => out.extend_from_slice(own.label),
    }
    match own.kind {
        NodeKind::Object => Kind::Object,
        NodeKind::Array => Kind::Array,
        NodeKind::Literal => Kind::Scalar,
        _ => Kind::Quoted,
    }
}

fn push_json(tree: &Subtree, root: usize, out: &mut Vec<u8>) {
    let mut needs_comma = false;
    tree.walk(root, |index, opens| {
        let node = tree.node(index);
        out.extend((opens && needs_comma).then_some(b','));
        match (node.kind, opens) {
            (NodeKind::Object, _) => out.push(b"}{"[usize::from(opens)]),
            (NodeKind::Array, _) => out.push(b"]["[usize::from(opens)]),
            (_, false) => {}
            (NodeKind::Literal, _) => out.extend_from_slice(node.label),
            (kind, _) => {
                push_json_string(out, node.label);
                out.extend((kind == NodeKind::Member).then_some(b':'));
            }
        }
        needs_comma = !opens;
        true
    });
}
