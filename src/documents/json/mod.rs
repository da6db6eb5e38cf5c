//! JSON, and any number of JSON values in a row. `jiter` reads the strings, numbers and words; the
//! nesting is kept here, so that reading can stop between any two tokens and has no recursion.
//!
//! Comments, trailing commas, `NaN` and `Infinity` are taken too, since settings files and Python
//! programs have them.

pub mod line_check;
pub mod scalars;

use jiter::Jiter;
use scalars::{StringBuffers, literal, string};

use super::format::UNKNOWN_NOTATION;
use super::tokens::{Halt, MAX_DEPTH, Recovery, TokenReader, skip_line};
use crate::engines::tree::scan::{self, skip_blanks};
use crate::engines::tree::{Kind, Node, Visitor, Window};

#[derive(Clone, Copy, Default, PartialEq)]
enum Expect {
    #[default]
    Value,
    ValueOrEnd,
    Key,
    KeyOrEnd,
    Colon,
    CommaOrEnd,
    /// What is left of a line with a fault.
    RestOfLine,
    /// The next line that starts with `{` or `[`, after a fault in a text that has had no record.
    Record,
}

#[derive(Default)]
pub struct Json {
    expect: Expect,
    /// The open arrays, objects and members, each array with the number of its elements.
    open: Vec<(Kind, u64)>,
    /// Whether the root's opening bracket ends its line, as when a value is printed on many.
    is_spread: bool,
    /// Whether the text seems to be JSON Lines, since the last value was on one line.
    is_lines: bool,
    /// The arrays and objects that have closed at the top level since the last fault.
    whole_trees: u64,
    strings: StringBuffers,
}

impl TokenReader for Json {
    #[inline(always)]
    fn step(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt> {
        if matches!(self.expect, Expect::RestOfLine | Expect::Record) {
            return self.find_record(window, at);
        }
        let start = scan::skip_indent(window.bytes, *at);
        let Some(&byte) = window.bytes.get(start) else {
            return self.run_out(window, at);
        };
        let is_in_array = matches!(self.open.last(), Some((Kind::Array, _)));
        let mut end = start + 1;
        match (self.expect, byte) {
            (Expect::Colon, b':') => self.expect = Expect::Value,
            (Expect::CommaOrEnd, b',') if is_in_array => self.expect = Expect::Value,
            (Expect::CommaOrEnd, b',') => self.expect = Expect::Key,
            (Expect::Key | Expect::KeyOrEnd, b'"') => {
                self.note_first_token(window, *at, start);
                end = self.key(window, start, visitor)?;
            }
            (Expect::CommaOrEnd | Expect::KeyOrEnd | Expect::Key, b'}') if !is_in_array => {
                self.close(window, end, visitor)
            }
            (Expect::CommaOrEnd | Expect::ValueOrEnd | Expect::Value, b']') if is_in_array => {
                self.close(window, end, visitor)
            }
            (Expect::Value | Expect::ValueOrEnd, b'{' | b'[') => {
                self.note_first_token(window, *at, start);
                if self.is_lines
                    && self.may_start_record(window, *at, start)
                    && is_record(window, start)?
                {
                    return Err(self.unexpected(window, *at, start));
                }
                self.open_container(window, start, visitor)?
            }
            (
                Expect::Value | Expect::ValueOrEnd,
                b'"' | b'-' | b'0'..=b'9' | b't' | b'f' | b'n' | b'N' | b'I',
            ) => {
                self.note_first_token(window, *at, start);
                end = self.scalar(window, start, visitor)?
            }
            _ => {
                self.note_first_token(window, *at, start);
                if let Some(end) = comment_end(window, start)? {
                    self.note_first_token(window, start, end);
                    *at = end;
                    return Ok(true);
                }
                return Err(self.unexpected(window, *at, start));
            }
        }
        // A colon or a comma mostly follows at once, and taking it here saves a turn of the loop.
        let after_separator = match (self.expect, window.bytes.get(end), self.open.last()) {
            (Expect::Colon, Some(b':'), _) => Some(Expect::Value),
            (Expect::CommaOrEnd, Some(b','), Some((Kind::Array, _))) => Some(Expect::Value),
            (Expect::CommaOrEnd, Some(b','), _) => Some(Expect::Key),
            _ => None,
        };
        *at = end;
        if let Some(expect) = after_separator {
            self.expect = expect;
            *at += 1;
        }
        Ok(true)
    }

    fn recover(&mut self, offset: u64, window: &Window, at: &mut usize) -> Recovery {
        let is_at_record = self.may_start_record(window, *at, skip_blanks(window.bytes, *at));
        let goes_on = is_at_record || !self.is_spread;
        *at = (offset - window.offset) as usize;
        let whole_trees = self.whole_trees;
        *self = Self { expect: Expect::RestOfLine, is_lines: self.is_lines, ..Self::default() };
        Recovery { goes_on, whole_trees }
    }
}

impl Json {
    /// A text that `follows_records` is known to be JSON Lines.
    pub fn new(follows_records: bool) -> Self {
        Self { is_lines: follows_records, ..Self::default() }
    }

    /// Called at each token that may be the first within the root.
    #[inline(always)]
    fn note_first_token(&mut self, window: &Window, at: usize, start: usize) {
        if self.open.len() == 1 && matches!(self.expect, Expect::KeyOrEnd | Expect::ValueOrEnd) {
            self.is_spread |= window.bytes[at..start].contains(&b'\n');
        }
    }

    /// Whether the token at `start` looks like the next record, after one that was cut off.
    fn may_start_record(&self, window: &Window, at: usize, start: usize) -> bool {
        let is_in_list = self.is_spread && matches!(self.open.first(), Some((Kind::Array, _)));
        start > at
            && matches!(window.bytes[start - 1..], [b'\n', b'{' | b'[', ..])
            && !(self.open.is_empty() || is_in_list)
    }

    #[cold]
    fn unexpected(&self, window: &Window, at: usize, start: usize) -> Halt {
        if self.may_start_record(window, at, start) {
            return Halt::fault(window.offset_of(at), "the line ends inside a JSON value");
        }
        let cause = match (self.expect, self.open.last()) {
            (Expect::Colon, _) => "expected :",
            (Expect::Key | Expect::KeyOrEnd, _) => "expected a key in double quotes",
            (Expect::CommaOrEnd, Some((Kind::Array, _))) => "expected , or ]",
            (Expect::CommaOrEnd, _) => "expected , or }",
            _ => self.lacks_value(),
        };
        Halt::fault(window.offset_of(start), cause)
    }

    fn lacks_value(&self) -> &'static str {
        match self.open.is_empty() && !self.is_lines {
            true => UNKNOWN_NOTATION,
            false => "expected a JSON value",
        }
    }

    /// Decides what to do when only white space is left in the window.
    #[cold]
    fn run_out(&self, window: &Window, at: &mut usize) -> Result<bool, Halt> {
        match (self.open.is_empty(), window.is_last) {
            (true, true) => Ok(false),
            (false, true) => Err(Halt::fault(window.offset_of(*at), "the JSON value is cut off")),
            (true, false) => {
                *at = window.bytes.len();
                Err(Halt::More)
            }
            (false, false) => Err(Halt::More),
        }
    }

    #[cold]
    fn find_record(&mut self, window: &Window, at: &mut usize) -> Result<bool, Halt> {
        if self.expect == Expect::RestOfLine {
            if !skip_line(window, at) {
                return Err(Halt::More);
            }
            self.expect = if self.is_lines { Expect::Value } else { Expect::Record };
            return Ok(true);
        }
        match window.bytes.get(*at) {
            Some(b'{' | b'[') => {
                self.expect = Expect::Value;
                self.is_lines = true;
            }
            Some(_) => self.expect = Expect::RestOfLine,
            None if !window.is_last => return Err(Halt::More),
            None => return Ok(false),
        }
        Ok(true)
    }

    #[inline(always)]
    fn open_container(
        &mut self,
        window: &Window,
        start: usize,
        visitor: &mut impl Visitor,
    ) -> Result<(), Halt> {
        let (kind, label, expect) = match window.bytes[start] {
            b'{' => (Kind::Object, b"{}", Expect::KeyOrEnd),
            _ => (Kind::Array, b"[]", Expect::ValueOrEnd),
        };
        let start = window.offset_of(start);
        let ordinal = count_value(&mut self.open);
        push(&mut self.open, kind, start)?;
        self.expect = expect;
        visitor.open(Node { kind, label, start, ordinal }, window);
        Ok(())
    }

    #[inline(always)]
    fn close(&mut self, window: &Window, end: usize, visitor: &mut impl Visitor) {
        self.open.pop();
        self.whole_trees += u64::from(self.open.is_empty());
        visitor.close(window.offset_of(end), window);
        self.end_value(window, end, visitor);
    }

    #[inline(always)]
    fn end_value(&mut self, window: &Window, end: usize, visitor: &mut impl Visitor) {
        self.expect = Expect::CommaOrEnd;
        match self.open.last() {
            Some((Kind::Member, _)) => {
                self.open.pop();
                visitor.close(window.offset_of(end), window);
            }
            Some(_) => {}
            None => {
                self.is_lines = !std::mem::take(&mut self.is_spread);
                self.expect = Expect::Value;
            }
        }
    }

    /// Returns the index of its end, as `scalar` does.
    #[inline(always)]
    fn key(
        &mut self,
        window: &Window,
        at: usize,
        visitor: &mut impl Visitor,
    ) -> Result<usize, Halt> {
        let (label, end) = string(window, at, &mut self.strings)?;
        let start = window.offset_of(at);
        push(&mut self.open, Kind::Member, start)?;
        self.expect = Expect::Colon;
        visitor.open(Node { kind: Kind::Member, label, start, ordinal: 0 }, window);
        Ok(end)
    }

    #[inline(always)]
    fn scalar(
        &mut self,
        window: &Window,
        at: usize,
        visitor: &mut impl Visitor,
    ) -> Result<usize, Halt> {
        let (kind, (label, end)) = match window.bytes[at] {
            b'"' => (Kind::String, string(window, at, &mut self.strings)?),
            _ => (Kind::Literal, literal(window, at, self.lacks_value())?),
        };
        let ordinal = count_value(&mut self.open);
        let node = Node { kind, label, start: window.offset_of(at), ordinal };
        visitor.leaf(node, window.offset_of(end), window);
        self.end_value(window, end, visitor);
        Ok(end)
    }
}

/// The end of the comment at `start`, if there is one. A line's comment ends before the line does.
#[cold]
fn comment_end(window: &Window, start: usize) -> Result<Option<usize>, Halt> {
    let (len, is_block) = match &window.bytes[start..] {
        [b'/', b'/', rest @ ..] => (memchr::memchr(b'\n', rest), false),
        [b'/', b'*', rest @ ..] => (memchr::memmem::find(rest, b"*/").map(|len| len + 2), true),
        [b'/'] if !window.is_last => return Err(Halt::More),
        _ => return Ok(None),
    };
    match len {
        Some(len) => Ok(Some(start + 2 + len)),
        None if !window.is_last => Err(window.more(start)),
        None if is_block => {
            Err(Halt::fault(window.offset_of(start), "the comment is never closed"))
        }
        None => Ok(Some(window.bytes.len())),
    }
}

/// The ordinal of the next value.
#[inline(always)]
fn count_value(open: &mut [(Kind, u64)]) -> u64 {
    let Some((Kind::Array, count)) = open.last_mut() else { return 0 };
    *count += 1;
    *count
}

#[inline(always)]
fn push(open: &mut Vec<(Kind, u64)>, kind: Kind, start: u64) -> Result<(), Halt> {
    if open.len() == MAX_DEPTH {
        return Err(Halt::too_deep(start));
    }
    open.push((kind, 0));
    Ok(())
}

/// Whether the line from `start` is one value that no enclosing value goes on from. In JSON Lines,
/// that tells a record after one that was cut off from a part of a record that takes several lines.
#[cold]
fn is_record(window: &Window, start: usize) -> Result<bool, Halt> {
    let mut end = start;
    if !skip_line(window, &mut end) {
        return Err(window.more(start));
    }
    let copy = window.bytes[start..end].to_vec();
    let mut line = Jiter::new(&copy).with_allow_inf_nan();
    if line.next_skip().and_then(|()| line.finish()).is_err() {
        return Ok(false);
    }
    match window.bytes.get(skip_blanks(window.bytes, end)) {
        None if !window.is_last => Err(Halt::More),
        next => Ok(!matches!(next, Some(b',' | b']' | b'}'))),
    }
}
