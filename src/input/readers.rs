//! Readers of files that add up what they take, for `--stats` and the progress bar.

use std::fs::File;
use std::io::{self, BufRead, Read, Seek};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use crate::sys::mapped::Mapped;

pub struct Counted<R = File> {
    pub file: R,
    pub bytes_read: Arc<AtomicU64>,
}

impl<R: Read> Read for Counted<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.file.read(into).inspect(|&read| _ = self.bytes_read.fetch_add(read as u64, Relaxed))
    }
}

impl Seek for Counted {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.file.seek(to)
    }
}

/// Spares a decoder, which sets the pace, the copying of its input.
#[derive(Clone)]
pub struct MapReader {
    pub map: Arc<Mapped>,
    pub at: usize,
    pub bytes_read: Arc<AtomicU64>,
}

impl BufRead for MapReader {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        // Not all at once, so that a file that shrinks is soon noticed.
        let rest = &self.map.bytes()[self.at..];
        self.map.check().map(|()| &rest[..rest.len().min(1 << 20)])
    }

    fn consume(&mut self, count: usize) {
        self.at += count;
        self.bytes_read.fetch_add(count as u64, Relaxed);
    }
}

impl Read for MapReader {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.fill_buf()?.read(into).inspect(|&read| self.consume(read))
    }
}
