//! Turns the parser's marks, which count lines and characters, into offsets in bytes.

use saphyr_parser::Marker;

use crate::pattern::alphabet::decode;

pub struct Offsets {
    /// How many characters come before each line, and at the end how many there are in all.
    line_starts: Vec<u32>,
    /// For each character of several bytes: the number of characters up to and including it, and
    /// how many more bytes than characters those have.
    surpluses: Vec<(u32, u32)>,
}

impl Offsets {
    pub fn new(source: &[u8]) -> Self {
        let mut line_starts = vec![0];
        let mut surpluses = Vec::new();
        let mut surplus = 0;
        let mut at = 0;
        while let Some(plain) = source[at..].iter().position(|byte| !(b' '..0x80).contains(byte)) {
            at += plain;
            let (char, len) = decode(source, at);
            at += len;
            surplus += len as u32 - 1;
            if len > 1 {
                surpluses.push((at as u32 - surplus, surplus));
            } else if char == '\n' || (char == '\r' && source.get(at) != Some(&b'\n')) {
                line_starts.push(at as u32 - surplus);
            }
        }
        line_starts.push(source.len() as u32 - surplus);
        Self { line_starts, surpluses }
    }

    pub fn of(&self, mark: Marker) -> usize {
        let start_of =
            |line: usize| self.line_starts[line.min(self.line_starts.len() - 1)] as usize;
        let line = mark.line().saturating_sub(1);
        self.of_char((start_of(line) + mark.col()).min(start_of(line + 1)))
    }

    /// The offset of the character that has `chars` others before it.
    pub fn of_char(&self, chars: usize) -> usize {
        let wide = self.surpluses.partition_point(|&(through, _)| through as usize <= chars);
        chars + self.surpluses[..wide].last().map_or(0, |&(_, surplus)| surplus as usize)
    }
}
