//! Draws an alignment as three rows: the pattern or A, a mark for each column, and the text or B.

use std::io::{self, Write};

use unicode_width::{UnicodeWidthChar, UnicodeWidthStr};

use crate::api::driver::OutputBuffer;
use crate::engines::distance::{Op, Script, Splitting, Unit};
use crate::engines::matcher::Edit;

/// The width at which the rows of two whole texts are wrapped.
const WRAP: usize = 60;

/// Appends the rows of one occurrence, each with its title.
pub fn push_alignment(out: &mut OutputBuffer, edits: &[Edit]) {
    let [pattern, marks, text] = rows(edits);
    let titled = format!("  pattern  {pattern}\n           {marks}\n  text     {text}\n");
    out.push_text(titled.as_bytes());
}

fn rows(edits: &[Edit]) -> [String; 3] {
    let mut rows: [String; 3] = Default::default();
    let mut push = |pattern: char, mark: char, text: char| {
        let column = [pattern, mark, text].map(|c| if c.is_control() { '\u{FFFD}' } else { c });
        let width = |c: char| c.width().unwrap_or(1);
        let widest = column.into_iter().map(width).max().unwrap_or(1);
        for (row, c) in rows.iter_mut().zip(column) {
            row.extend(std::iter::repeat_n(' ', widest - width(c)).chain([c]));
        }
    };
    for &edit in edits {
        match edit {
            Edit::Keep(c) => push(c, '|', c),
            Edit::Substitute { pattern, text } => push(pattern, 'x', text),
            Edit::Insert(text) => push('-', '+', text),
            Edit::Delete(pattern) => push(pattern, '-', '-'),
            Edit::Swap(first, second) => {
                push(second, '\\', first);
                push(first, '/', second);
            }
        }
    }
    rows
}

/// One column of the alignment of two texts. A unit that is missing is `None`.
type Column<'a> = (Option<&'a str>, char, Option<&'a str>);

/// Draws how `script` turns the first text into the second.
pub fn draw(
    script: &Script,
    texts: [&[u8]; 2],
    splitting: Splitting,
    out: &mut dyn Write,
) -> io::Result<()> {
    let texts = texts.map(|text| match splitting.unit {
        Unit::Byte => text.iter().copied().map(char::from).collect(),
        _ => splitting.normal(text),
    });
    let [mut a, mut b] = texts.each_ref().map(|text| splitting.units(text));
    let marks = script.runs().iter().flat_map(|&(op, len)| {
        let marks = match op {
            Op::Keep => "|",
            Op::Substitute => "x",
            Op::Insert => "+",
            Op::Delete => "-",
            Op::Swap => "\\/",
        };
        std::iter::repeat_n(marks, len).flat_map(str::chars)
    });
    let columns = marks.map(|mark| {
        let from = if mark == '+' { None } else { a.next() };
        (from, mark, if mark == '-' { None } else { b.next() })
    });
    match splitting.unit {
        Unit::Line => draw_lines(columns, out),
        unit => draw_wrapped(columns, unit, out),
    }
}

/// Lines go down the page, as `diff` has them.
fn draw_lines<'a>(
    columns: impl Iterator<Item = Column<'a>>,
    out: &mut dyn Write,
) -> io::Result<()> {
    for (from, mark, to) in columns {
        let shown = match mark {
            '|' => [(' ', from), (' ', None)],
            '\\' | '/' => [(mark, to), (' ', None)],
            _ => [('-', from), ('+', to)],
        };
        for (mark, line) in shown {
            line.map_or(Ok(()), |line| writeln!(out, "{mark} {line}"))?;
        }
    }
    Ok(())
}

/// Each block of three rows starts with the numbers of its first units, from 1.
fn draw_wrapped<'a>(
    columns: impl Iterator<Item = Column<'a>>,
    unit: Unit,
    out: &mut dyn Write,
) -> io::Result<()> {
    let mut columns = columns.peekable();
    let mut numbers = [1u64, 1];
    let (mut cells, space): ([String; 2], _) =
        (Default::default(), usize::from(unit == Unit::Word));
    while columns.peek().is_some() {
        let labels =
            [format!("A {:>9}", numbers[0]), String::new(), format!("B {:>9}", numbers[1])];
        let mut rows = labels.map(|label| format!("{label:11}  "));
        let mut used = 0;
        while used < WRAP
            && let Some((from, mark, to)) = columns.next()
        {
            for ((cell, number), text) in cells.iter_mut().zip(&mut numbers).zip([from, to]) {
                show(text.unwrap_or("-"), unit, cell);
                *number += u64::from(text.is_some());
            }
            let width = cells[0].width().max(cells[1].width()).max(1);
            let gap = if used > 0 { space } else { 0 };
            rows.iter_mut().for_each(|row| row.extend(std::iter::repeat_n(' ', gap)));
            rows[1].extend(std::iter::repeat_n(mark, width));
            for (row, cell) in rows.iter_mut().step_by(2).zip(&cells) {
                row.push_str(cell);
                row.extend(std::iter::repeat_n(' ', width - cell.width()));
            }
            used += gap + width;
        }
        rows.iter().try_for_each(|row| writeln!(out, "{}", row.trim_end_matches(' ')))?;
        if columns.peek().is_some() {
            writeln!(out)?;
        }
    }
    Ok(())
}

/// Sets `cell` to a unit in a form that takes up room and leaves the terminal alone.
fn show(text: &str, unit: Unit, cell: &mut String) {
    cell.clear();
    for c in text.chars() {
        match u8::try_from(c) {
            Ok(byte) if c.is_control() || (unit == Unit::Byte && !c.is_ascii()) => {
                cell.extend(byte.escape_ascii().map(char::from));
            }
            _ if cell.is_empty() && c.width() == Some(0) => cell.extend(['◌', c]),
            _ => cell.push(c),
        }
    }
}
