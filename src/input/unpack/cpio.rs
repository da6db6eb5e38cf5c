//! cpio archives in the newc, crc, odc and old binary formats, and in the short form that rpm has.
//! The `cpio` crate is not used, since it reads only the first two.

use std::io::{self, Read};

use rustc_hash::FxHashMap;

use super::archive::{Halt, Kind, Members, drain};
use super::lookahead::Lookahead;
use crate::sys::faults::{cut_off, damaged, read_vec};

/// What the headers of all but the binary format start with.
pub const MAGIC: &[u8] = b"07070";
pub const BINARY_MAGICS: [&[u8]; 2] = [b"\xC7\x71", b"\x71\xC7"];

/// A header in rpm's short form has only this, and the number of a file in the package's own list.
const SHORT_MAGIC: &[u8] = b"07070X";
const LAST_NAME: &[u8] = b"TRAILER!!!";
const LONGEST_NAME: u64 = 64 << 10;

/// What is known of a member besides its name.
#[derive(Clone, Copy, Default)]
pub struct Entry {
    pub mode: u64,
    pub len: u64,
    /// Its device and inode, if it has other names too.
    pub shared_as: Option<[u64; 3]>,
    /// The sum of its bytes.
    pub sum: Option<u32>,
}

struct Header {
    entry: Entry,
    len: u64,
    /// With the NUL that ends it.
    name_len: u64,
    /// The name and the data are each padded to a multiple of this.
    alignment: u64,
}

fn digits(field: &[u8], radix: u32) -> Option<u64> {
    field.iter().try_fold(0, |number, &byte| {
        Some(number * u64::from(radix) + u64::from(char::from(byte).to_digit(radix)?))
    })
}

/// The length of the header that `head` starts with, if its magic is known.
fn header_len(head: &[u8]) -> Option<usize> {
    match head {
        [b'0', b'7', b'0', b'7', b'0', b'1' | b'2', ..] => Some(110),
        [b'0', b'7', b'0', b'7', b'0', b'7', ..] => Some(76),
        [0xC7, 0x71, ..] | [0x71, 0xC7, ..] => Some(26),
        _ => None,
    }
}

impl Header {
    fn parse(head: &[u8]) -> Option<Self> {
        let header = head.get(..header_len(head)?)?;
        let mut sum = None;
        let (id, [mode, links, len, name_len], alignment) = match header.len() {
            110 => {
                let at = |place: usize| digits(&header[6 + 8 * place..][..8], 16);
                sum = at(12).filter(|_| header[5] == b'2').map(|sum| sum as u32);
                ([at(7)?, at(8)?, at(0)?], [at(1)?, at(4)?, at(6)?, at(11)?], 4)
            }
            76 => {
                let at = |start: usize, len: usize| digits(&header[start..][..len], 8);
                ([at(6, 6)?, 0, at(12, 6)?], [at(18, 6)?, at(36, 6)?, at(65, 11)?, at(59, 6)?], 1)
            }
            _ => {
                let order = if header[0] == 0xC7 { u16::from_le_bytes } else { u16::from_be_bytes };
                let at = |place: usize| u64::from(order(header.as_chunks().0[place]));
                ([at(1), 0, at(2)], [at(3), at(6), at(11) << 16 | at(12), at(10)], 2)
            }
        };
        let entry = Entry { mode, len, shared_as: (links > 1).then_some(id), sum };
        let header = Self { entry, len: header.len() as u64, name_len, alignment };
        (1..=LONGEST_NAME).contains(&name_len).then_some(header)
    }
}

/// A line of digits may start with the magic too, so the name must end where the header says.
pub fn begins(head: &[u8]) -> bool {
    let Some(header) = Header::parse(head) else { return false };
    let name = &head[header.len as usize..];
    let last = header.name_len as usize - 1;
    match memchr::memchr2(0, b'\n', name) {
        Some(end) => end > 0 && end == last && name[end] == 0,
        None => (256..=last).contains(&name.len()) && head.starts_with(MAGIC),
    }
}

/// Reads archives that are joined end to end, and leaves `input` at whatever else follows them.
/// `listed` are the files that headers in the short form refer to.
pub fn read(
    input: &mut Lookahead,
    listed: &dyn Fn(usize) -> Option<(Vec<u8>, Entry)>,
    members: &dyn Members,
) -> Result<(), Halt> {
    // The text of a file with several names comes with the last. These are the wanted ones before it.
    let mut earlier_names: FxHashMap<[u64; 3], Vec<u8>> = FxHashMap::default();
    loop {
        let (mut name, entry, alignment) = read_header(input, listed)?;
        let mut kind = Kind::of_mode(entry.mode);
        if name == LAST_NAME {
            earlier_names.clear();
            input.skip_padding()?;
            if header_len(input.peek(6)?).is_none() && !input.begins(MAGIC)? {
                return Ok(());
            }
            continue;
        } else if let Some(id) = entry.shared_as.filter(|_| kind == Kind::File) {
            if entry.len == 0 {
                kind = Kind::HardLink;
                if members.asks_for(&name) {
                    earlier_names.entry(id).or_insert_with(|| name.clone());
                }
            } else if let Some(earlier) = earlier_names.remove(&id)
                && !members.asks_for(&name)
            {
                members.admits(&name, Kind::HardLink)?;
                name = earlier;
            }
        }
        let mut data = input.take(entry.len);
        if members.admits(&name, kind)? {
            match entry.sum {
                None => members.take(&name, &mut data)?,
                Some(stated) => {
                    let mut summed = ByteSum { input: &mut data, sum: 0 };
                    members.take(&name, &mut summed)?;
                    drain(&mut summed)?;
                    let found = (summed.input.limit() == 0).then_some(summed.sum);
                    members.check_sum(&name, found, stated)?;
                }
            }
        }
        let unread = data.limit();
        input.skip(unread.saturating_add(entry.len.wrapping_neg() % alignment))?;
    }
}

/// Gives a member's name and entry, and the alignment of its data.
fn read_header(
    input: &mut Lookahead,
    listed: &dyn Fn(usize) -> Option<(Vec<u8>, Entry)>,
) -> io::Result<(Vec<u8>, Entry, u64)> {
    let no_header = || damaged("the cpio data is damaged: no header where one should be");
    let magic = input.peek(SHORT_MAGIC.len())?;
    if magic.len() < SHORT_MAGIC.len() {
        return Err(cut_off());
    } else if magic == SHORT_MAGIC {
        let number = digits(&read_vec(input, 16)?[6..14], 16);
        let (name, entry) = number.and_then(|it| listed(it as usize)).ok_or_else(no_header)?;
        return Ok((name, entry, 4));
    }
    let len = header_len(magic).ok_or_else(no_header)?;
    let Header { entry, len, name_len, alignment } =
        Header::parse(&read_vec(input, len)?).ok_or_else(no_header)?;
    let mut name = read_vec(input, ((len + name_len).next_multiple_of(alignment) - len) as usize)?;
    name.truncate(memchr::memchr(0, &name).ok_or_else(no_header)?);
    Ok((name, entry, alignment))
}

struct ByteSum<R> {
    input: R,
    sum: u32,
}

impl<R: Read> Read for ByteSum<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        let read = self.input.read(into)?;
        self.sum = into[..read].iter().fold(self.sum, |sum, &byte| sum.wrapping_add(byte.into()));
        Ok(read)
    }
}
