//! An opened input, as a source for the tree readers.

use std::io;
use std::ops::Range;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{BufferedSource, FormatHint, WindowSource, escaped_chars};
use crate::engines::prefilter::RequirementScanner;
use crate::input::{Blocks, Bytes};
use crate::sys::aligned_buffer::AlignedBuffer;
use crate::sys::mapped::Mapped;

/// How much of a map is shown at a time.
const STEP: usize = 1 << 20;

/// Only a stream of at most this length is checked for words, since it must be held for that.
const MAX_CHECKED: usize = 2 << 20;

pub struct InputSource<'a> {
    bytes: SourceBytes<'a>,
    /// A count to which the bytes of a map are added as they are shown.
    bytes_read: Option<&'a AtomicU64>,
    /// How many bytes at the end are not yet known to be UTF-8. `None` once no more checks are needed.
    unchecked: Option<usize>,
    is_not_utf8: bool,
    bytes_seen: u64,
}

enum SourceBytes<'a> {
    Mapped { pages: Pages<'a>, shown: Range<usize> },
    Stream(BufferedSource<'a>),
}

impl<'a> InputSource<'a> {
    /// `buffer` is a buffer that may be kept from text to text.
    pub fn new(blocks: &'a mut Blocks, buffer: &'a mut AlignedBuffer, is_live: bool) -> Self {
        let bytes = match blocks.bytes() {
            Bytes::Mapped { text, map } => {
                SourceBytes::Mapped { pages: Pages { text, map, released: 0 }, shown: 0..0 }
            }
            Bytes::Stream(reader) => {
                SourceBytes::Stream(BufferedSource::new(reader, buffer, is_live))
            }
        };
        Self { bytes, bytes_read: None, unchecked: None, is_not_utf8: false, bytes_seen: 0 }
    }

    pub fn watch(&mut self, bytes_read: &'a AtomicU64, checks_encoding: bool) {
        self.bytes_read = Some(bytes_read);
        self.unchecked = checks_encoding.then_some(0);
    }

    pub fn bytes_seen(&self) -> u64 {
        self.bytes_seen
    }

    pub fn is_not_utf8(&self) -> bool {
        self.is_not_utf8
    }

    /// Fails if the bytes may not have been the file's.
    pub fn check(&self) -> io::Result<()> {
        if let SourceBytes::Mapped { pages, .. } = &self.bytes { pages.map.check() } else { Ok(()) }
    }

    /// False if the text need not be parsed. It must be asked before any is read.
    pub fn may_hit(&mut self, checker: &mut RequirementScanner, format: FormatHint) -> bool {
        let mut check = |text: &[u8], passed: &mut dyn FnMut(usize)| {
            format
                .evident_format(text)
                .is_none_or(|it| checker.may_hit(text, |piece| escaped_chars(piece, it), passed))
        };
        let (may_hit, seen) = match &mut self.bytes {
            SourceBytes::Mapped { pages, .. } => {
                let mut own = Pages { ..*pages };
                let may_hit = check(pages.text, &mut |end| own.release(end));
                (may_hit, if may_hit { 0 } else { pages.text.len() })
            }
            SourceBytes::Stream(stream) => {
                stream.fill(MAX_CHECKED);
                (!stream.is_last() || check(stream.bytes(), &mut |_| {}), stream.bytes().len())
            }
        };
        self.count(seen);
        may_hit
    }

    fn count(&mut self, fresh: usize) {
        self.bytes_seen += fresh as u64;
        if let (SourceBytes::Mapped { .. }, Some(bytes_read)) = (&self.bytes, self.bytes_read) {
            bytes_read.fetch_add(fresh as u64, Relaxed);
        }
    }

    /// Checks the last `len` bytes, except for an unfinished character at the end.
    fn check_encoding(&mut self, len: usize) {
        let bytes = self.bytes();
        let tail = match bytes.len().checked_sub(len) {
            Some(start) => &bytes[start..],
            // The first part of a character has been dropped.
            None => &bytes[bytes.iter().take_while(|&&byte| byte & 0xC0 == 0x80).count()..],
        };
        self.unchecked = match simdutf8::compat::from_utf8(tail) {
            Ok(_) => Some(0),
            Err(error) => error.error_len().is_none().then(|| tail.len() - error.valid_up_to()),
        };
        self.is_not_utf8 = self.unchecked.is_none();
    }
}

impl WindowSource for InputSource<'_> {
    fn bytes(&self) -> &[u8] {
        match &self.bytes {
            SourceBytes::Mapped { pages, shown } => &pages.text[shown.clone()],
            SourceBytes::Stream(stream) => stream.bytes(),
        }
    }

    fn is_last(&self) -> bool {
        match &self.bytes {
            SourceBytes::Mapped { pages, shown } => shown.end == pages.text.len(),
            SourceBytes::Stream(stream) => stream.is_last(),
        }
    }

    fn slide(&mut self, dropped: usize, taken: usize) -> io::Result<()> {
        let kept = self.bytes().len() - dropped;
        match &mut self.bytes {
            SourceBytes::Mapped { pages, shown } => {
                let end = pages.text.len().min(shown.end + STEP.max(shown.len() - taken));
                *shown = shown.start + dropped..end;
                pages.release(shown.start);
                pages.map.check()?
            }
            SourceBytes::Stream(stream) => stream.slide(dropped, taken)?,
        }
        let fresh = self.bytes().len() - kept;
        self.count(fresh);
        if let Some(unchecked) = self.unchecked {
            self.check_encoding(unchecked + fresh);
        }
        Ok(())
    }
}

/// A mapped text, whose pages count as the process's memory until they are released.
struct Pages<'a> {
    text: &'a [u8],
    map: &'a Mapped,
    /// An offset in the map.
    released: usize,
}

impl Pages<'_> {
    /// Lets go of most of the text before `end`. It comes back if it is read again.
    fn release(&mut self, end: usize) {
        let end = (self.map.bytes().len() - self.text.len() + end) / (4 * STEP) * (4 * STEP);
        if end > self.released {
            self.map.release(std::mem::replace(&mut self.released, end)..end);
        }
    }
}
