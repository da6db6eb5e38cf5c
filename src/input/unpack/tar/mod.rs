//! Tar archives. The `tar` crate is not used, since it stops at volume labels and at directories
//! with a size, and misreads a pax record that holds a line end.

mod fields;
mod header;
mod sparse;

use std::io::{self, Read};

pub use fields::{BLOCK, is_header};
use fields::{bad_header, has_magic, padding};
use header::Entry;

use super::archive::{Halt, Members};
use super::lookahead::Lookahead;

pub fn read(input: &mut Lookahead, members: &dyn Members) -> Result<(), Halt> {
    while let Some(Entry { name, kind, len, sparse }) = next_entry(input)? {
        let mut data = input.take(len);
        if members.admits(&name, kind)? {
            match sparse.fill(&mut data, len) {
                Ok(mut filled) => members.take(&name, &mut filled)?,
                Err(error) => members.report(&name, error)?,
            }
        }
        let unread = data.limit();
        input.skip(unread.saturating_add(padding(len)))?;
    }
    Ok(())
}

/// Two blocks of zeros end an archive, and another may be joined to it. Other bytes after the end
/// are no fault, unless a header is among them: then the zeros may have been damage. Reading them
/// also checks the compression around the archive.
fn next_entry(input: &mut Lookahead) -> io::Result<Option<Entry>> {
    let mut zero_blocks = 0u64;
    let mut has_other_bytes = false;
    loop {
        let block = input.peek(BLOCK)?;
        let len = block.len() as u64;
        if block.is_empty() {
            return Ok(None);
        } else if block.iter().all(|&byte| byte == 0) {
            zero_blocks += 1;
        } else if zero_blocks >= 2
            && !has_magic(block)
            && !block.first_chunk().is_some_and(is_header)
        {
            has_other_bytes = true;
        } else if has_other_bytes {
            return Err(bad_header());
        } else {
            match Entry::read(input)? {
                None => continue,
                entry => return Ok(entry),
            }
        }
        input.skip(len)?;
    }
}
