//! The text of a printed line: trimmed, coloured, or cut short because it is too long.

use std::ops::Range;

use unicode_normalization::char::is_combining_mark;

use super::layout::Layout;
use super::palette::Paint;
use crate::api::driver::OutputBuffer;
use crate::pattern::LineEnd;

/// A line on its way out. It is told of its matches from left to right, so none need be stored.
pub struct LineText<'a> {
    layout: &'a Layout,
    line_end: LineEnd,
    /// With its ending, if it has one.
    line: &'a [u8],
    is_selected: bool,
    /// Whether it is only one match, as under `-o`.
    is_one_match: bool,
    /// What is still to be written of the line, without its ending.
    rest: Range<usize>,
    is_too_long: bool,
    match_count: usize,
    /// How many matches start after what is shown of a line that is too long.
    unshown_matches: usize,
    /// Whether the last thing written is a match whose colour is still on.
    is_in_match: bool,
    has_started: bool,
}

impl<'a> LineText<'a> {
    pub fn new(layout: &'a Layout, line_end: LineEnd, line: &'a [u8], is_selected: bool) -> Self {
        let content = line_end.content(line);
        let is_blank = |byte: &&u8| b" \t\x0B\x0C\r\n".contains(byte);
        let start = if layout.trims { content.iter().take_while(is_blank).count() } else { 0 };
        // As in ripgrep, the ending counts.
        let limit = layout.max_columns.filter(|&limit| line.len() - start > limit);
        let end = match limit {
            Some(limit) if layout.previews => start + letters_len(&content[start..], limit),
            Some(_) => start,
            None => content.len(),
        };
        Self {
            layout,
            line_end,
            line,
            is_selected,
            is_one_match: false,
            rest: start..end,
            is_too_long: limit.is_some(),
            match_count: 0,
            unshown_matches: 0,
            is_in_match: false,
            has_started: false,
        }
    }

    /// Writes all of it as one match, and an ending.
    pub fn write_as_match(mut self, out: &mut OutputBuffer) {
        self.is_one_match = true;
        self.mark(0..self.line.len(), out);
        self.finish(out);
    }

    pub fn is_too_long(&self) -> bool {
        self.is_too_long
    }

    /// Takes note of a match that is not to be coloured.
    pub fn count(&mut self, span: &Range<usize>) {
        self.match_count += 1;
        self.unshown_matches += usize::from(span.start >= self.rest.end);
    }

    /// Writes the line up to the end of a match.
    #[inline]
    pub fn mark(&mut self, span: Range<usize>, out: &mut OutputBuffer) {
        self.count(&span);
        let [match_paint, line_paint] = self.paints();
        let span = span.start.max(self.rest.start)..span.end.min(self.rest.end);
        if match_paint.is_plain() {
            return;
        }
        if self.layout.rules.paints_whole_lines && !self.has_started {
            out.bytes.extend_from_slice(&line_paint.start);
        }
        self.has_started = true;
        if span.is_empty() {
            return;
        }
        let before = &self.line[self.rest.start..span.start];
        self.rest.start = span.end;
        if !self.layout.rules.paints_whole_lines {
            out.bytes.extend_from_slice(&line_paint.start);
            out.push_text(before);
            return self.push_by_lines(&self.line[span], match_paint, out);
        }
        // ripgrep gives matches that touch one colour together.
        if !before.is_empty() {
            self.leave_match(out);
            out.push_text(before);
        }
        if !self.is_in_match {
            out.bytes.extend_from_slice(&match_paint.start);
            self.is_in_match = true;
        }
        out.push_text(&self.line[span]);
    }

    /// Writes the rest of the line, and its ending.
    #[inline]
    pub fn finish(mut self, out: &mut OutputBuffer) {
        let [_, line_paint] = self.paints();
        let rest = &self.line[self.rest.clone()];
        self.leave_match(out);
        if self.layout.rules.paints_whole_lines {
            out.push_text(rest);
            out.bytes.extend_from_slice(if self.has_started { line_paint.end } else { b"" });
        } else {
            self.push_by_lines(rest, line_paint, out);
        }
        if self.is_too_long {
            out.bytes.extend_from_slice(self.omission().as_bytes());
        }
        let own = &self.line[self.line_end.content(self.line).len()..];
        let is_rewritten =
            self.is_too_long || (self.layout.rules.paints_whole_lines && self.has_started);
        match own.is_empty() || is_rewritten {
            true => self.layout.push_unit_end(self.line_end, out.bytes),
            false => out.bytes.extend_from_slice(own),
        }
    }

    /// For matches, and for what lies around them.
    fn paints(&self) -> [&'a Paint; 2] {
        let palette = &self.layout.style.palette;
        let kind = usize::from(self.is_selected);
        static PLAIN: Paint = Paint { start: Vec::new(), end: b"" };
        let is_bare = self.is_one_match && !self.layout.rules.paints_whole_lines;
        [&palette.matches[kind], if is_bare { &PLAIN } else { &palette.lines[kind] }]
    }

    fn leave_match(&mut self, out: &mut OutputBuffer) {
        if std::mem::take(&mut self.is_in_match) {
            let [match_paint, line_paint] = self.paints();
            let codes = if line_paint.is_plain() { match_paint.end } else { &line_paint.start };
            out.bytes.extend_from_slice(codes);
        }
    }

    /// Each line of a record gets its own colour, since a pager forgets it at the end of one.
    fn push_by_lines(&self, text: &[u8], paint: &Paint, out: &mut OutputBuffer) {
        if paint.is_plain() {
            return out.push_text(text);
        }
        for line in text.split_inclusive(|&byte| byte == self.line_end.byte) {
            let content = self.line_end.content(line);
            if self.layout.bare_units && content.starts_with(b";") {
                // A comment between the lines of a sequence is no part of the match.
                out.push_text(content);
            } else if !content.is_empty() {
                out.bytes.extend_from_slice(&paint.start);
                out.push_text(content);
                out.bytes.extend_from_slice(paint.end);
            }
            out.bytes.extend_from_slice(&line[content.len()..]);
        }
    }

    /// What stands for the part of a long line that is left out, in ripgrep's words.
    fn omission(&self) -> String {
        match (self.layout.previews, self.match_count) {
            (true, 0) => " [... omitted end of long line]".into(),
            (true, _) if self.unshown_matches == 1 => " [... 1 more match]".into(),
            (true, _) => format!(" [... {} more matches]", self.unshown_matches),
            (false, count) if count > 0 && !self.is_one_match => {
                format!("[Omitted long line with {count} matches]")
            }
            _ if self.is_selected => "[Omitted long matching line]".into(),
            _ => "[Omitted long context line]".into(),
        }
    }
}

/// The length of the first `count` letters of `text`, each with its accents.
fn letters_len(text: &[u8], count: usize) -> usize {
    let mut len = 0;
    let mut letters = 0;
    // No letter with its accents is that long, and a long line must not be validated whole.
    // It is copied because a mapped file may change once it has been validated.
    let start = text[..text.len().min(count.saturating_mul(32))].to_vec();
    for chunk in start.utf8_chunks() {
        let valid = chunk.valid().chars().map(|c| (c.len_utf8(), !is_combining_mark(c)));
        for (own_len, is_letter) in valid.chain(chunk.invalid().iter().map(|_| (1, true))) {
            letters += usize::from(is_letter);
            if letters > count {
                return len;
            }
            len += own_len;
        }
    }
    len
}
