//! `pmgrep tree diff --changes`

use std::io::{BufWriter, Write};

use anyhow::{anyhow, ensure};

use super::document::{DiffInput, on_both_sides, warn_of_unknown_names};
use super::script::push_difference;
use crate::cli::faults::is_open;
use crate::documents::read_outline;
use crate::engines::distance::Context;
use crate::engines::tree::changes::{Change, Changes, Rules, Subtree};
use crate::engines::tree::show::{push_json_string, push_visible};
use crate::output::Color;
use crate::sys::{stdio, threads};

const PAST_LIMIT: &str =
    "the comparison needs more memory than the limit; --max-memory sets another";

#[derive(Clone, Copy, PartialEq)]
pub enum Layout {
    Lines { is_numbered: bool, in_color: bool },
    Json,
}

pub fn print(
    texts: &[DiffInput; 2],
    rules: &Rules,
    layout: Layout,
    context: Context,
) -> anyhow::Result<()> {
    let [a, b] = &on_both_sides(threads::count(context.threads), |side| {
        let DiffInput { name, bytes, format, .. } = &texts[side];
        read_outline(bytes, *format, rules).map_err(|fault| anyhow!("{name}: {fault}"))
    })?;
    let options = std::iter::repeat_n("--key", rules.names().count() - rules.omitted.len());
    let names = options.chain(std::iter::repeat("--omit")).zip(rules.names());
    warn_of_unknown_names(names, [&a.found_names, &b.found_names]);
    let used = a.bytes() + b.bytes();
    ensure!(used <= context.memory, PAST_LIMIT);
    let context = Context { memory: context.memory - used, ..context };
    let mut changes = Changes::new([a, b], context).map_err(|_| anyhow!(PAST_LIMIT))?;

    let mut out = BufWriter::new(stdio::stdout()?);
    let (opening, closing) =
        if layout == Layout::Json { ("{\"changes\":[", "]}\n") } else { ("", "") };
    let mut text = Vec::from(opening);
    while let Some(change) = changes.next_change().map_err(|_| anyhow!(PAST_LIMIT))? {
        match layout {
            Layout::Lines { is_numbered, in_color } => {
                push_line(&mut text, &change, is_numbered, in_color)
            }
            Layout::Json => {
                text.extend(text.is_empty().then_some(b','));
                push_json(&mut text, &change);
            }
        }
        if !is_open(out.write_all(&text))? {
            return Ok(());
        }
        text.clear();
    }
    text.extend(closing.as_bytes());
    is_open(out.write_all(&text).and_then(|()| out.flush())).map(drop)
}

fn push_line(line: &mut Vec<u8>, change: &Change, is_numbered: bool, in_color: bool) {
    let value = |subtree: &Subtree| String::from_utf8_lossy(&subtree.value()).into_owned();
    let (sign, color, subtree) = match change {
        Change::Went(old) => (b"- ", Color::Deleted, old),
        Change::Came(new) => (b"+ ", Color::Inserted, new),
        Change::Changed(old, _) => (b"~ ", Color::Changed, old),
    };
    if is_numbered {
        Color::Number.paint(in_color, subtree.line().to_string().as_bytes(), line);
        Color::Separator.paint(in_color, b":", line);
    }
    let mut head = sign.to_vec();
    push_visible(&mut head, &subtree.location());
    color.paint(in_color, &head, line);
    line.push(b' ');
    match change {
        Change::Changed(old, new) => push_difference(line, &value(old), &value(new), in_color),
        _ => color.paint(in_color, value(subtree).as_bytes(), line),
    }
    line.push(b'\n');
}

fn push_json(out: &mut Vec<u8>, change: &Change) {
    let (name, sides) = match change {
        Change::Went(old) => ("removed", [Some(old), None]),
        Change::Came(new) => ("added", [None, Some(new)]),
        Change::Changed(old, new) => ("changed", [Some(old), Some(new)]),
    };
    _ = write!(out, r#"{{"change":"{name}""#);
    for (side, subtree) in ["a", "b"].into_iter().zip(sides) {
        let Some(subtree) = subtree else { continue };
        _ = write!(out, r#","{side}":{{"line":{},"location":"#, subtree.line());
        push_json_string(out, &subtree.location());
        if let Some(tag) = subtree.tag() {
            out.extend(br#","tag":"#);
            push_json_string(out, tag);
        }
        out.extend(br#","value":"#);
        out.extend(subtree.json_value());
        out.push(b'}');
    }
    out.push(b'}');
}
