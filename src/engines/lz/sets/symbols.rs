//! Turns bytes into symbols, one byte at a time, since a phrase may end within a symbol.

use crate::pattern::alphabet::{LONGEST_LETTER, decode};
use crate::pattern::{Alphabet, Context, Side, Symbol};

/// How the bytes of one search are read.
#[derive(Clone, Copy)]
pub struct ByteRules<'a> {
    pub alphabet: &'a Alphabet,
    /// Whether a byte that is not valid UTF-8 puts its line in doubt, so that it is seen.
    pub doubts_invalid: bool,
}

impl ByteRules<'_> {
    #[inline(always)]
    pub fn terminator(self) -> u8 {
        self.alphabet.line_end().byte
    }

    #[inline(always)]
    pub fn is_whole_symbol(self, byte: u8) -> bool {
        byte.is_ascii()
            && (self.alphabet.by_byte()[usize::from(byte)] as usize) < self.alphabet.len()
    }

    /// Whether a symbol starts at this byte of a line, whatever stands before it.
    #[inline(always)]
    pub fn starts_symbol(self, byte: u8) -> bool {
        !(0x80..0xC0).contains(&byte) && !self.alphabet.leads_mark(byte)
    }
}

/// A symbol that has been read.
#[derive(Clone, Copy)]
pub struct Step {
    /// The two sides of the position before it.
    pub context: Context,
    pub symbol: Symbol,
    pub is_in_doubt: bool,
}

#[derive(Clone, Copy)]
pub struct SymbolReader {
    /// The bytes that are not a whole symbol yet.
    pending: [u8; LONGEST_LETTER + 2],
    pending_len: u8,
    before: Side,
}

impl SymbolReader {
    pub const AT_LINE_START: Self =
        Self { pending: [0; LONGEST_LETTER + 2], pending_len: 0, before: Side::Edge };

    /// Whether a line ending would now be taken together with a CR.
    pub fn holds_cr(&self) -> bool {
        self.pending[..self.pending_len.into()].contains(&b'\r')
    }

    /// Passes on each symbol that `byte` completes.
    #[inline(always)]
    pub fn push(&mut self, rules: ByteRules, byte: u8, mut take: impl FnMut(Step)) {
        if self.pending_len == 0 && rules.is_whole_symbol(byte) {
            let symbol = rules.alphabet.by_byte()[usize::from(byte)];
            take(self.step(rules.alphabet, symbol, false));
        } else {
            self.push_pending(rules, byte, &mut take);
        }
    }

    #[inline(always)]
    fn step(&mut self, alphabet: &Alphabet, symbol: Symbol, is_in_doubt: bool) -> Step {
        let after = alphabet.side(symbol);
        Step {
            context: Context::new(std::mem::replace(&mut self.before, after), after),
            symbol,
            is_in_doubt,
        }
    }

    #[inline(never)]
    fn push_pending(&mut self, rules: ByteRules, byte: u8, take: &mut dyn FnMut(Step)) {
        let alphabet = rules.alphabet;
        self.pending[usize::from(self.pending_len)] = byte;
        self.pending_len += 1;
        while let pending @ [_, ..] = &self.pending[..self.pending_len.into()]
            && !alphabet.may_go_on(pending)
        {
            let is_invalid = decode(pending, 0) == (char::REPLACEMENT_CHARACTER, 1);
            let (symbol, len) = alphabet.read(pending, 0);
            self.pending.copy_within(len.., 0);
            self.pending_len -= len as u8;
            take(self.step(alphabet, symbol, is_invalid && rules.doubts_invalid));
        }
        self.pending_len = alphabet.len_to_remember(&self.pending[..self.pending_len.into()]) as u8;
    }
}
