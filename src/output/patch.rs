//! Prints replacements as a unified diff.
//!
//! The sink writes each unit with what it would become. A hunk may span blocks, and its header counts
//! its lines, so hunks are put together where the units arrive in order.

use std::collections::HashSet;
use std::io;
use std::ops::ControlFlow;
use std::path::{Component, Path, PathBuf};

use crate::api::driver::{Notice, NoticeKind, Output, OutputBuffer, Selection, Sink, TextInfo};
use crate::index::{Fields, push_bytes, push_number};
use crate::sys::paths::path_of;

const CONTEXT: usize = 3;

/// A replacement that takes a line's ending changes the next line too, so the search must give one more.
pub const SEARCHED_CONTEXT: usize = CONTEXT + 1;

const BYTE_ORDER_MARK: &[u8] = b"\xEF\xBB\xBF";

pub struct PatchSink;

impl Sink for PatchSink {
    fn take(&self, text: &TextInfo, selection: Selection, mut out: OutputBuffer) -> u64 {
        selection.for_each(|unit, matches| {
            // The text starts after a byte-order mark, and the file's first line with it.
            let mark = if unit.number == 1 && unit.offset > 0 { BYTE_ORDER_MARK } else { b"" };
            let (mut new, mut copied) = (mark.to_vec(), 0);
            if let Some(mut matches) = matches.filter(|_| unit.is_selected) {
                let replacement = matches.replacements();
                for (span, text) in matches
                    .all_spans()
                    .iter()
                    .enumerate()
                    .filter_map(|(index, it)| Some((it, replacement(index)?)))
                {
                    new.extend_from_slice(&unit.bytes[copied..span.bytes.start]);
                    new.extend_from_slice(text);
                    copied = span.bytes.end;
                }
            }
            new.extend_from_slice(&unit.bytes[copied..]);
            [text.name, &[mark, unit.bytes].concat(), &new]
                .iter()
                .for_each(|it| push_bytes(out.bytes, it));
            [unit.number, text.is_plain_file.into()]
                .into_iter()
                .for_each(|it| push_number(out.bytes, it));
            out.spill_if_full();
        });
        0
    }
}

/// Lines that follow each other, and what they become.
struct Change {
    old: Vec<u8>,
    new: Vec<u8>,
}

/// Takes what [`PatchSink`] wrote.
pub struct PatchWriter<'a> {
    output: &'a mut dyn Output,
    color: bool,
    unread: Vec<u8>,
    name: Option<Vec<u8>>,
    /// The header of the current file until it is written. `None` if the file is left out.
    header: Option<Vec<u8>>,
    /// The files that have been written, each of which another name could reach again.
    seen: HashSet<PathBuf>,
    /// The lines of the open hunk, or else the last few. Each that is the same in both is one change.
    lines: Vec<Change>,
    first_number: u64,
    next_number: u64,
    /// How many more lines the new file has before the open hunk.
    growth: i64,
    pub has_failed: bool,
}

fn lines_of(bytes: &[u8]) -> impl Iterator<Item = &[u8]> {
    bytes.split_inclusive(|&byte| byte == b'\n')
}

impl<'a> PatchWriter<'a> {
    pub fn new(output: &'a mut dyn Output, color: bool) -> Self {
        let (unread, name, header, seen, lines) = Default::default();
        Self {
            output,
            color,
            unread,
            name,
            header,
            seen,
            lines,
            first_number: 0,
            next_number: 0,
            growth: 0,
            has_failed: false,
        }
    }

    fn start_file(&mut self, name: &[u8], is_plain_file: bool) -> ControlFlow<()> {
        self.end_hunk()?;
        (self.name, self.header, self.growth) = (Some(name.into()), None, 0);
        let path = match is_plain_file {
            true => relative_path(&path_of(name)),
            false => Err(io::Error::other(
                "a patch cannot change it, since it is packed, transcoded or no file",
            )),
        };
        match path {
            Ok(path) if self.seen.insert(path.clone()) => {
                self.header = Some(
                    [header_line("--- ", "a/", &path), header_line("+++ ", "b/", &path)].concat(),
                )
            }
            Ok(_) => {}
            Err(error) => {
                self.has_failed = true;
                self.output.notice(Notice {
                    name: String::from_utf8_lossy(name).into(),
                    kind: NoticeKind::Error(error),
                })?;
            }
        }
        ControlFlow::Continue(())
    }

    fn add(&mut self, number: u64, old: &[u8], new: &[u8]) -> ControlFlow<()> {
        if number != self.next_number {
            self.end_hunk()?;
        }
        if self.lines.is_empty() {
            self.first_number = number;
        }
        self.next_number = number + lines_of(old).count() as u64;
        match self.lines.last_mut() {
            Some(last) if last.new.last().is_some_and(|&it| it != b'\n') => {
                last.old.extend_from_slice(old);
                last.new.extend_from_slice(new);
            }
            _ if old == new => self
                .lines
                .extend(lines_of(old).map(|line| Change { old: line.into(), new: line.into() })),
            Some(last) if last.old != last.new => {
                last.old.extend_from_slice(old);
                last.new.extend_from_slice(new);
            }
            _ => self.lines.push(Change { old: old.into(), new: new.into() }),
        }
        let unchanged = self.lines.iter().rev().take_while(|it| it.old == it.new).count();
        if unchanged > 2 * CONTEXT {
            let kept = self.lines.split_off(self.lines.len() - CONTEXT);
            self.end_hunk()?;
            (self.lines, self.first_number) = (kept, self.next_number - CONTEXT as u64);
        }
        ControlFlow::Continue(())
    }

    /// Writes what is held. It must be called after the last unit.
    pub fn end_hunk(&mut self) -> ControlFlow<()> {
        let lines = std::mem::take(&mut self.lines);
        let is_changed = |it: &Change| it.old != it.new;
        let (Some(first), Some(last), Some(header)) = (
            lines.iter().position(is_changed),
            lines.iter().rposition(is_changed),
            &mut self.header,
        ) else {
            return ControlFlow::Continue(());
        };
        let skipped = first.saturating_sub(CONTEXT);
        let lines = &lines[skipped..lines.len().min(last + 1 + CONTEXT)];
        let count = |side: fn(&Change) -> &[u8]| {
            lines.iter().map(|it| lines_of(side(it)).count() as i64).sum::<i64>()
        };
        let (old_len, new_len) = (count(|it| &it.old), count(|it| &it.new));
        let old_start = (self.first_number + skipped as u64) as i64;
        // A side with no lines names the line before it.
        let new_start = old_start + self.growth - i64::from(new_len == 0);
        self.growth += new_len - old_len;
        let mut out = std::mem::take(header);
        out.extend(format!("@@ -{old_start},{old_len} +{new_start},{new_len} @@\n").bytes());
        for change in lines {
            let sides = if is_changed(change) {
                [(b'-', "31", &change.old[..]), (b'+', "32", &change.new)]
            } else {
                [(b' ', "", &change.old[..]), (0, "", &[])]
            };
            for (sign, color, line) in sides
                .into_iter()
                .flat_map(|(sign, color, text)| lines_of(text).map(move |line| (sign, color, line)))
            {
                let is_colored = self.color && !color.is_empty();
                if is_colored {
                    out.extend(format!("\x1B[{color}m").bytes());
                }
                out.push(sign);
                out.extend_from_slice(line.strip_suffix(b"\n").unwrap_or(line));
                out.extend_from_slice(if is_colored { b"\x1B[m\n" } else { b"\n" });
                out.extend_from_slice(if line.ends_with(b"\n") {
                    b""
                } else {
                    b"\\ No newline at end of file\n"
                });
            }
        }
        self.output.write(&out)
    }
}

impl Output for PatchWriter<'_> {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        let mut unread = std::mem::take(&mut self.unread);
        unread.extend_from_slice(bytes);
        let (mut fields, mut left) = (Fields(&unread), unread.len());
        while let (Some(name), Some(old), Some(new), Some(number), Some(is_plain_file)) =
            (fields.bytes(), fields.bytes(), fields.bytes(), fields.number(), fields.number())
        {
            left = fields.0.len();
            if self.name.as_deref() != Some(name) || number < self.next_number {
                self.start_file(name, is_plain_file == 1)?;
            }
            self.add(number, old, new)?;
        }
        self.unread = unread.split_off(unread.len() - left);
        ControlFlow::Continue(())
    }

    fn notice(&mut self, mut notice: Notice) -> ControlFlow<()> {
        if matches!(notice.kind, NoticeKind::BinaryMatches) {
            self.has_failed = true;
            notice.kind = NoticeKind::Error(io::Error::other(
                "a patch cannot change it, since it is binary; -a takes it as text",
            ));
        }
        self.output.notice(notice)
    }
}

/// The way from the current directory to a file, through no link. Neither git nor patch follows one.
fn relative_path(path: &Path) -> io::Result<PathBuf> {
    let (file, here) = (path.canonicalize()?, Path::new(".").canonicalize()?);
    let shared = file.components().zip(here.components()).take_while(|(a, b)| a == b).count();
    Ok(here
        .components()
        .skip(shared)
        .map(|_| Component::ParentDir)
        .chain(file.components().skip(shared))
        .collect())
}

/// A name is quoted as in C if it must be, and a tab ends one that has blanks.
fn header_line(start: &str, side: &str, path: &Path) -> Vec<u8> {
    let parts: Vec<&[u8]> = path.iter().map(|part| part.as_encoded_bytes()).collect();
    let name = [side.as_bytes(), &parts.join(&b'/')].concat();
    let needs_escape = |byte: &u8| byte.is_ascii_control() || b"\"\\".contains(byte);
    let escaped = |byte: &u8| {
        if needs_escape(byte) { format!("\\{byte:03o}").into_bytes() } else { vec![*byte] }
    };
    let name = match name.iter().any(needs_escape) || name.ends_with(b" ") {
        true => [vec![b'"'], name.iter().flat_map(escaped).collect(), vec![b'"']].concat(),
        false if name.contains(&b' ') => [&name[..], b"\t"].concat(),
        false => name,
    };
    [start.as_bytes(), &name, b"\n"].concat()
}
