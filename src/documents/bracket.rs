//! Bracket notation: `{a{b}{c}}`, one tree on each line.

use super::tokens::{Halt, MAX_DEPTH, Recovery, TokenReader, skip_line};
use crate::engines::tree::brackets::{label_len, unescape};
use crate::engines::tree::{Kind, Node, Visitor, Window};

#[derive(Default)]
pub struct Brackets {
    depth: usize,
    /// Whether this line has had its tree.
    has_tree: bool,
    is_in_bad_line: bool,
    whole_trees: u64,
    unescaped: Vec<u8>,
}

impl TokenReader for Brackets {
    #[inline(always)]
    fn step(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<bool, Halt> {
        if self.is_in_bad_line {
            self.is_in_bad_line = !skip_line(window, at);
            return if self.is_in_bad_line { Err(Halt::More) } else { Ok(true) };
        }
        let offset = window.offset_of(*at);
        let fault = |cause| Err(Halt::fault(offset, cause));
        match window.bytes.get(*at) {
            None if !window.is_last => return Err(Halt::More),
            None | Some(b'\n') if self.depth > 0 => return fault("the line lacks a closing }"),
            None => return Ok(false),
            Some(b'\n') => self.whole_trees += u64::from(std::mem::take(&mut self.has_tree)),
            Some(b' ' | b'\t' | b'\r') => {}
            Some(_) if self.has_tree => {
                return fault("expected the end of the line after its tree");
            }
            Some(b'{') => return self.open(window, at, visitor).map(|()| true),
            // This marks a tree that would otherwise pass for JSON.
            Some(b'\\') if self.depth == 0 => {}
            Some(b'}') if self.depth > 0 => {
                self.depth -= 1;
                self.has_tree = self.depth == 0;
                visitor.close(offset + 1, window);
            }
            Some(_) => return fault(if self.depth > 0 { "expected { or }" } else { "expected {" }),
        }
        *at += 1;
        Ok(true)
    }

    fn recover(&mut self, _: u64, _: &Window, _: &mut usize) -> Recovery {
        let whole_trees = self.whole_trees;
        *self = Self { is_in_bad_line: true, ..Self::default() };
        Recovery { goes_on: true, whole_trees }
    }
}

impl Brackets {
    #[inline(always)]
    fn open(
        &mut self,
        window: &Window,
        at: &mut usize,
        visitor: &mut impl Visitor,
    ) -> Result<(), Halt> {
        let start = window.offset_of(*at);
        let rest = &window.bytes[*at + 1..];
        if self.depth == MAX_DEPTH {
            return Err(Halt::too_deep(start));
        }
        let (len, has_escape) = label_len(rest);
        if len == rest.len() && !window.is_last {
            return Err(window.more(*at));
        }
        window.check_len(start, len + 1)?;
        *at += 1 + len;
        self.depth += 1;
        if rest.get(len).is_none_or(|&next| next == b'\n') {
            // The label may be cut off, and the next step says so.
            return Ok(());
        }
        let mut label = &rest[..len];
        if has_escape {
            self.unescaped = unescape(label);
            label = &self.unescaped;
        }
        visitor.open(Node { kind: Kind::Bracket, label, start, ordinal: 0 }, window);
        Ok(())
    }
}
