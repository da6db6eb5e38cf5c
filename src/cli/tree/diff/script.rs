//! Writes a distance and its edits, for people or as JSON.

use std::io::{self, Write};

use super::document::DiffTrees;
use crate::engines::tree::distance::{Comparison, Edit, Settings};
use crate::engines::tree::show::{push_json_string, push_label, push_visible};
use crate::engines::tree::{Kind, Labels, Position};
use crate::output::Color;

pub struct ScriptWriter<'a> {
    pub documents: &'a [DiffTrees; 2],
    pub labels: &'a Labels,
    pub settings: &'a Settings<'a>,
}

/// A node, as a user would look for it.
struct LocatedNode<'a> {
    position: Position,
    location: Vec<u8>,
    kind: Kind,
    label: &'a [u8],
    tag: Option<&'a [u8]>,
}

/// What an edit has on one side.
enum EditSide<'a> {
    Node(LocatedNode<'a>),
    /// The node is missing. It would lie somewhere under this one, or at the top.
    Under(Option<LocatedNode<'a>>),
}

struct DescribedEdit<'a> {
    name: &'static str,
    color: Color,
    cost: u32,
    sides: [EditSide<'a>; 2],
}

impl ScriptWriter<'_> {
    fn locate(&self, side: usize, node: usize) -> LocatedNode<'_> {
        let (tree, node) = self.documents[side].find(node);
        LocatedNode {
            position: tree.position(node),
            location: tree.location(node, self.labels),
            kind: tree.kinds[node],
            label: self.labels.text(tree.labels[node]),
            tag: self.labels.tag(tree.labels[node]),
        }
    }

    fn describe(&self, edit: Edit) -> DescribedEdit<'_> {
        let node = |side, node| EditSide::Node(self.locate(side, node));
        let below =
            |side, node: Option<usize>| EditSide::Under(node.map(|it| self.locate(side, it)));
        let prices = self.settings.prices;
        let (name, color, cost, sides) = match edit {
            Edit::Delete { a, under } => {
                ("delete", Color::Deleted, prices.delete, [node(0, a), below(1, under)])
            }
            Edit::Insert { b, under } => {
                ("insert", Color::Inserted, prices.insert, [below(0, under), node(1, b)])
            }
            Edit::Rename { a, b } => {
                ("rename", Color::Changed, prices.rename, [node(0, a), node(1, b)])
            }
        };
        DescribedEdit { name, color, cost, sides }
    }

    pub fn write_text(
        &self,
        found: &Comparison,
        in_color: bool,
        out: &mut dyn Write,
    ) -> io::Result<()> {
        match found.distance {
            Some(distance) => writeln!(out, "{distance}")?,
            None => writeln!(out, ">{}", self.settings.max_cost.unwrap_or_default())?,
        }
        let mut line = ScriptLine { bytes: Vec::new(), in_color };
        for &edit in &found.script {
            line.bytes.clear();
            line.push_edit(&self.describe(edit));
            out.write_all(&line.bytes)?;
        }
        Ok(())
    }

    pub fn write_json(&self, found: &Comparison, out: &mut dyn Write) -> io::Result<()> {
        let Some(distance) = found.distance else {
            let max_cost = self.settings.max_cost.unwrap_or_default();
            return writeln!(out, r#"{{"distance":null,"more_than":{max_cost},"edits":[]}}"#);
        };
        write!(out, r#"{{"distance":{distance},"edits":["#)?;
        for (index, &edit) in found.script.iter().enumerate() {
            let DescribedEdit { name, cost, sides, .. } = self.describe(edit);
            write!(out, r#"{}{{"edit":"{name}","cost":{cost}"#, if index > 0 { "," } else { "" })?;
            for (key, side) in ["a", "b"].into_iter().zip(sides) {
                match side {
                    EditSide::Node(located) => write!(out, r#","{key}":{}"#, located.json())?,
                    EditSide::Under(Some(located)) => {
                        write!(out, r#","under":{}"#, located.json())?
                    }
                    EditSide::Under(None) => write!(out, r#","under":null"#)?,
                }
            }
            write!(out, "}}")?;
        }
        writeln!(out, "]}}")
    }
}

fn json_string(bytes: &[u8]) -> String {
    let mut quoted = Vec::new();
    push_json_string(&mut quoted, bytes);
    String::from_utf8_lossy(&quoted).into_owned()
}

impl LocatedNode<'_> {
    fn json(&self) -> String {
        let kind = match self.kind {
            Kind::Element => "element",
            Kind::Attribute => "attribute",
            Kind::AttributeValue => "value",
            Kind::Text => "text",
            Kind::Object => "object",
            Kind::Member => "member",
            Kind::Array => "array",
            Kind::String => "string",
            Kind::Literal => "literal",
            Kind::Bracket => "node",
        };
        let Position { line, column } = self.position;
        let [label, location] = [self.label, &self.location].map(json_string);
        let tag = self.tag.map_or(String::new(), |tag| format!(r#","tag":{}"#, json_string(tag)));
        format!(
            r#"{{"label":{label}{tag},"kind":"{kind}","line":{line},"column":{column},"location":{location}}}"#
        )
    }

    /// Text is quoted, and so is a name that would be hard to tell from what surrounds it.
    fn shown(&self) -> String {
        let is_text = matches!(self.kind, Kind::String | Kind::Text | Kind::AttributeValue);
        let is_plain = !String::from_utf8_lossy(self.label)
            .contains(|it: char| it.is_control() || " \"".contains(it));
        let mut shown = Vec::new();
        self.tag.inspect(|tag| push_label(&mut shown, &[tag, &b" "[..]].concat()));
        match is_text || !is_plain || self.label.is_empty() {
            true => push_json_string(&mut shown, self.label),
            false => shown.extend_from_slice(self.label),
        }
        String::from_utf8_lossy(&shown).into_owned()
    }
}

struct ScriptLine {
    bytes: Vec<u8>,
    in_color: bool,
}

impl ScriptLine {
    fn paint(&mut self, color: Color, text: &str) {
        color.paint(self.in_color && !text.is_empty(), text.as_bytes(), &mut self.bytes);
    }

    fn push_edit(&mut self, edit: &DescribedEdit) {
        self.paint(edit.color, edit.name);
        for side in &edit.sides {
            self.bytes.push(b'\t');
            match side {
                EditSide::Node(located) => self.push_location(located),
                EditSide::Under(Some(located)) => {
                    self.bytes.extend(b"under ");
                    self.push_location(located);
                }
                EditSide::Under(None) => self.bytes.extend(b"top"),
            }
        }
        self.bytes.push(b'\t');
        match &edit.sides {
            [EditSide::Node(old), EditSide::Node(new)] => {
                push_difference(&mut self.bytes, &old.shown(), &new.shown(), self.in_color)
            }
            [EditSide::Node(located), _] | [_, EditSide::Node(located)] => {
                self.paint(edit.color, &located.shown())
            }
            _ => {}
        }
        self.bytes.push(b'\n');
    }

    fn push_location(&mut self, located: &LocatedNode) {
        let Position { line, column } = located.position;
        self.paint(Color::Number, &format!("{line}:{column}"));
        self.paint(Color::Separator, ":");
        push_visible(&mut self.bytes, &located.location);
    }
}

/// Appends `old -> new`. Only what lies between their common start and common end is coloured.
pub fn push_difference(out: &mut Vec<u8>, old: &str, new: &str, in_color: bool) {
    fn common(pairs: impl Iterator<Item = (char, char)>) -> usize {
        pairs.take_while(|(old, new)| old == new).map(|(it, _)| it.len_utf8()).sum()
    }
    let start = common(old.chars().zip(new.chars()));
    let end = common(old[start..].chars().rev().zip(new[start..].chars().rev()));
    for (label, color, after) in [(old, Color::Deleted, " -> "), (new, Color::Inserted, "")] {
        let (head, tail) = label.as_bytes().split_at(label.len() - end);
        out.extend(&head[..start]);
        color.paint(in_color && head.len() > start, &head[start..], out);
        out.extend(tail.iter().chain(after.as_bytes()));
    }
}
