//! An opened input, as a source for the tree readers.

use std::io;
use std::ops::Range;

use crate::input::{Blocks, Bytes, Mapped};
use crate::tree::read::{Buffered, Source};

/// How much of a map is shown at a time.
const STEP: usize = 1 << 20;

pub enum Text<'a> {
    /// The part of the map that is shown, and how much before it has been given back.
    Mapped {
        text: &'a [u8],
        map: &'a Mapped,
        shown: Range<usize>,
        released: usize,
    },
    Stream(Buffered<'a>),
}

impl<'a> Text<'a> {
    /// `room` is a buffer that may be kept from text to text.
    pub fn new(blocks: &'a mut Blocks, room: &'a mut Vec<u8>, is_live: bool) -> Self {
        match blocks.bytes() {
            Bytes::Mapped { text, map } => Self::Mapped { text, map, shown: 0..0, released: 0 },
            Bytes::Stream(reader) => Self::Stream(Buffered::new(reader, room, is_live)),
        }
    }

    pub fn bytes_seen(&self) -> u64 {
        match self {
            Self::Mapped { shown, .. } => shown.end as u64,
            Self::Stream(stream) => stream.bytes_read,
        }
    }

    /// Fails if the bytes may not have been the file's.
    pub fn check(&self) -> io::Result<()> {
        if let Self::Mapped { map, .. } = self { map.check() } else { Ok(()) }
    }
}

impl Source for Text<'_> {
    fn bytes(&self) -> &[u8] {
        match self {
            Self::Mapped { text, shown, .. } => &text[shown.clone()],
            Self::Stream(stream) => stream.bytes(),
        }
    }

    fn is_last(&self) -> bool {
        match self {
            Self::Mapped { text, shown, .. } => shown.end == text.len(),
            Self::Stream(stream) => stream.is_last(),
        }
    }

    fn slide(&mut self, dropped: usize, taken: usize) -> io::Result<()> {
        match self {
            Self::Mapped { text, map, shown, released } => {
                let end = text.len().min(shown.end + STEP.max(shown.len() - taken));
                *shown = shown.start + dropped..end;
                if shown.start >= *released + 4 * STEP {
                    let skipped = map.bytes().len() - text.len();
                    release(map, skipped + *released..skipped + shown.start);
                    *released = shown.start;
                }
                map.check()
            }
            Self::Stream(stream) => stream.slide(dropped, taken),
        }
    }
}

/// Takes the pages of `range` out of the process's memory. They come back if they are read again.
#[allow(unsafe_code, unused_variables)]
fn release(map: &Mapped, range: Range<usize>) {
    #[cfg(target_os = "linux")]
    {
        // A multiple of every page size.
        const ALIGNMENT: usize = 64 << 10;
        let pages = &map.bytes()[range.start / ALIGNMENT * ALIGNMENT..range.end];
        // SAFETY: the pages lie in a read-only map, so dropping them changes none of its bytes.
        unsafe { libc::madvise(pages.as_ptr() as *mut _, pages.len(), libc::MADV_DONTNEED) };
    }
}
