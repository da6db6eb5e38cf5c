//! Debian's packages, which are `ar` archives. A static library is one too, but it holds only
//! binary members, and is searched as the bytes that it is.

use std::io::Read;

use super::archive::{Halt, Kind, Members, drain};
use super::lookahead::Lookahead;
use crate::sys::faults::{damaged, read_bytes};

pub const MAGIC: &[u8] = b"!<arch>\ndebian-binary";

pub fn read(input: &mut Lookahead, members: &dyn Members) -> Result<(), Halt> {
    input.skip(b"!<arch>\n".len() as u64)?;
    // The format puts the data last, and whatever follows it is optional.
    let mut has_data = false;
    while !has_data || input.peek(60)?.get(58..) == Some(b"`\n") {
        let header = read_bytes::<60>(input)?;
        let len = str::from_utf8(header[48..58].trim_ascii()).ok().and_then(|it| it.parse().ok());
        let len: u64 = len
            .filter(|_| header.ends_with(b"`\n"))
            .ok_or_else(|| damaged("the package is damaged: no header where one should be"))?;
        let name = header[..16].trim_ascii_end();
        let name = name.strip_suffix(b"/").unwrap_or(name);
        has_data |= name.starts_with(b"data.tar");
        let mut data = input.take(len);
        if members.admits(name, Kind::File)? {
            members.take(name, &mut data)?;
        }
        let unread = data.limit();
        input.skip(unread)?;
        drain(&mut input.take(len % 2))?;
    }
    // Reading on checks the compression around the package.
    Ok(drain(input)?)
}
