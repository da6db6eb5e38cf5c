//! `pmgrep tree diff --changes`

use std::io::{BufWriter, Write};
use std::sync::OnceLock;

use anyhow::{anyhow, ensure};

use super::document::DiffInput;
use super::script::push_difference;
use crate::cli::faults::is_open;
use crate::documents::read_outline;
use crate::engines::distance::Context;
use crate::engines::tree::changes::{Change, Changes, Hashing, Outline, push_value};
use crate::engines::tree::show::push_visible;
use crate::output::Color;
use crate::sys::{stdio, threads};

const PAST_LIMIT: &str =
    "the comparison needs more memory than the limit; --max-memory sets another";

pub struct ChangeOptions<'a> {
    pub composes: bool,
    pub is_unordered: bool,
    pub in_color: bool,
    pub context: Context<'a>,
}

pub fn print(texts: [DiffInput; 2], options: ChangeOptions) -> anyhow::Result<()> {
    let hashing = Hashing::new(options.composes);
    let [a, b] = &read_outlines(texts, &hashing, threads::count(options.context.threads))?;
    let used = a.bytes() + b.bytes();
    ensure!(used <= options.context.memory, PAST_LIMIT);
    let context = Context { memory: options.context.memory - used, ..options.context };
    let changes = Changes::new([a, b], &hashing, options.is_unordered, context);
    let mut changes = changes.map_err(|_| anyhow!(PAST_LIMIT))?;

    let mut out = BufWriter::new(stdio::stdout()?);
    let mut line = Vec::new();
    while let Some(change) = changes.next_change().map_err(|_| anyhow!(PAST_LIMIT))? {
        line.clear();
        push_line(&mut line, change, [a, b], options.in_color);
        if !is_open(out.write_all(&line))? {
            return Ok(());
        }
    }
    is_open(out.flush()).map(drop)
}

/// Reads the two sides at once, if there are threads for both.
fn read_outlines(
    texts: [DiffInput; 2],
    hashing: &Hashing,
    threads: usize,
) -> anyhow::Result<[Outline; 2]> {
    let outlines = [OnceLock::new(), OnceLock::new()];
    threads::share_out(threads.min(2), texts.into_iter().zip(&outlines), |(text, outline)| {
        let read = read_outline(&text.bytes, text.format, hashing);
        outline.get_or_init(|| read.map_err(|fault| anyhow!("{}: {fault}", text.name)));
    });
    let [a, b] = outlines.map(|outline| outline.into_inner().expect("each side has been read"));
    Ok([a?, b?])
}

fn push_line(line: &mut Vec<u8>, change: Change, [a, b]: [&Outline; 2], in_color: bool) {
    let value = |outline, node| {
        let mut value = Vec::new();
        push_value(&mut value, outline, node);
        String::from_utf8_lossy(&value).into_owned()
    };
    let (sign, color, outline, node) = match change {
        Change::Went(node) => (b"- ", Color::Deleted, a, node),
        Change::Came(node) => (b"+ ", Color::Inserted, b, node),
        Change::Changed(node, _) => (b"~ ", Color::Changed, a, node),
    };
    let mut head = sign.to_vec();
    push_visible(&mut head, &outline.location(node));
    color.paint(in_color, &head, line);
    line.push(b' ');
    match change {
        Change::Changed(old, new) => {
            push_difference(line, &value(a, old), &value(b, new), in_color)
        }
        _ => color.paint(in_color, value(outline, node).as_bytes(), line),
    }
    line.push(b'\n');
}
