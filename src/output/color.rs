//! GNU grep's colours.

#[derive(Clone, Copy)]
pub enum Color {
    Match,
    Path,
    Number,
    Separator,
    Deleted,
    Inserted,
    Changed,
}

pub const RESET: &[u8] = b"\x1b[m\x1b[K";

impl Color {
    pub fn start(self) -> &'static [u8] {
        match self {
            Self::Match => b"\x1b[01;31m\x1b[K",
            Self::Path => b"\x1b[35m\x1b[K",
            Self::Deleted => b"\x1b[31m\x1b[K",
            Self::Changed => b"\x1b[33m\x1b[K",
            Self::Number | Self::Inserted => b"\x1b[32m\x1b[K",
            Self::Separator => b"\x1b[36m\x1b[K",
        }
    }

    /// Appends `text`, in this colour if `enabled`.
    #[inline]
    pub fn paint(self, enabled: bool, text: &[u8], out: &mut Vec<u8>) {
        if enabled {
            [self.start(), text, RESET].iter().for_each(|part| out.extend_from_slice(part));
        } else {
            out.extend_from_slice(text);
        }
    }
}
