//! Reads one input from end to end, for the commands that walk nothing.

use std::io;
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

use super::{Block, Input, Opener, Reading, has_only_cr};
use crate::pattern::LineEnd;
use crate::sys::large_buffer;
use crate::sys::paths::path_of;

/// Shows `visit` the whole lines or records of an input, unpacked and decoded like one that is
/// searched. An archive must hold one file.
pub fn for_each_block(
    input: &Input,
    reading: Reading,
    bytes_read: &Arc<AtomicU64>,
    mut visit: impl FnMut(&Block) -> io::Result<ControlFlow<()>>,
) -> io::Result<()> {
    let opener = Opener { bytes_read: Arc::clone(bytes_read), ..Opener::new(reading) };
    let mut block = Block::default();
    let mut texts = opener.open(input, &mut block)?;
    let Some((_, text)) = texts.next(&mut block) else { return Ok(()) };
    let mut blocks = text?.blocks;
    while blocks.next(&mut block)? {
        let flow = visit(&block);
        block.check()?;
        if flow?.is_break() {
            return Ok(());
        }
        if blocks.is_mapped() {
            bytes_read.fetch_add(block.covered(), Relaxed);
        }
    }
    match texts.next(&mut block) {
        Some((_, text)) => text.and(Err(io::Error::other("the archive holds more than one file"))),
        None => Ok(()),
    }
}

/// All the text of an input, in UTF-8 and without its byte-order mark.
pub fn read_whole(input: &Input, reading: Reading) -> io::Result<Vec<u8>> {
    let stored_len = input.metadata().map_or(0, |it| it.len());
    let mut all = large_buffer::with_room(stored_len.try_into().unwrap_or(0));
    for_each_block(input, reading, &Arc::default(), |block| {
        all.try_reserve(block.bytes().len())?;
        all.extend_from_slice(block.bytes());
        Ok(ControlFlow::Continue(()))
    })?;
    Ok(all)
}

/// The paths of a list: one on each line or, if it has a NUL, each ended by one.
pub fn read_paths(list: &Path) -> io::Result<Vec<PathBuf>> {
    // Short names between NULs must not be taken for UTF-16.
    let text = read_whole(&Input::named(list)?, Reading { terminator: 0, ..Reading::default() })?;
    let has_lines = !text.contains(&0);
    if has_lines && has_only_cr(&text) {
        return Err(io::Error::other("it has CRs and no LF, so its paths cannot be told apart"));
    }
    let ending = LineEnd { byte: if has_lines { b'\n' } else { 0 }, crlf: has_lines };
    let names =
        ending.lines(&text).map(|line| ending.content(&text[line])).filter(|name| !name.is_empty());
    Ok(names.map(|name| path_of(if name == b"-" { b"./-" } else { name })).collect())
}
