//! Reads a zip archive that cannot seek, by its local headers.

use std::io::{self, BufRead, BufReader, Read};

use super::header::{CENTRAL, DEFLATED, END, Header, LOCAL, STORED, number};
use super::member::decoder;
use crate::input::unpack::archive::{Halt, Members, drain, hand_over};
use crate::input::unpack::codecs::inflater;
use crate::input::unpack::lookahead::{Boundary, Lookahead, Until};
use crate::sys::faults::{cut_off, damaged, read_bytes};

const DESCRIPTOR: &[u8; 4] = b"PK\x07\x08";

/// The descriptor that states the length of the data before it.
const OWN_DESCRIPTOR: Boundary = Boundary {
    magic: DESCRIPTOR,
    len: 12,
    is_real: |record, taken| record[8..] == (taken as u32).to_le_bytes(),
};

/// Android puts signatures between the members and the directory.
const SIGNING_BLOCK_END: Boundary =
    Boundary { magic: b"APK Sig Block 42", len: 20, is_real: |end, _| end.ends_with(CENTRAL) };

pub fn read_stream(input: &mut Lookahead, members: &dyn Members) -> Result<(), Halt> {
    let mut unlisted = 0;
    while let Some(header) = next_header(input, &mut unlisted)? {
        let (found, taken) = read_data(input, &header, members)?;
        let stated = match header.has_descriptor() {
            true => read_descriptor(input, taken)?,
            false => Some(header.checksum),
        };
        let Some(stated) = stated else {
            let cause =
                "its length cannot be told without seeking, so the rest of the archive was skipped";
            return Ok(members.report(&header.name, damaged(cause))?);
        };
        members.check_sum(&header.name, found, stated)?;
    }
    // Reading on checks the compression around the archive.
    Ok(drain(input)?)
}

/// Takes a member's data, and hands it over if it is wanted. Gives the checksum that was found, and
/// the length of the data.
fn read_data(
    input: &mut Lookahead,
    header: &Header,
    members: &dyn Members,
) -> Result<(Option<u32>, u64), Halt> {
    let is_wanted = members.admits(&header.name, header.kind)?;
    let unpack = |data: &mut dyn BufRead| match is_wanted {
        true => hand_over(&header.name, decoder(header, data), members),
        false => Ok(None),
    };
    let is_len_unknown = header.has_descriptor() && header.len == 0;
    if header.has_descriptor() && header.method == DEFLATED && !header.is_encrypted() {
        let mut data = input.take(u64::MAX);
        let found = unpack(&mut data)?;
        if !is_wanted {
            drain(&mut inflater(&mut data))?;
        } else if found.is_none() {
            let cause = "the members after a damaged one cannot be found without seeking";
            return Err(damaged(cause).into());
        }
        Ok((found, u64::MAX - data.limit()))
    } else if is_len_unknown && header.method == STORED {
        // Stored data may hold anything, descriptors too, so only an empty member is sure.
        Ok((None, 0))
    } else if is_len_unknown {
        let mut data = Until::new(input, &OWN_DESCRIPTOR);
        let found = unpack(&mut BufReader::new(&mut data))?;
        drain(&mut data)?;
        Ok((found, data.taken))
    } else {
        let mut data = input.take(header.len);
        let found = unpack(&mut data)?;
        let unread = data.limit();
        input.skip(unread)?;
        Ok((found, header.len))
    }
}

pub fn begins_archive(input: &mut Lookahead) -> io::Result<bool> {
    input.skip_padding()?;
    Ok(input.begins(LOCAL)? || input.begins(END)? || input.begins(DESCRIPTOR)?)
}

/// Passes over the directories of joined archives. `None` if no member follows one. `unlisted`
/// counts the members that the directory has yet to list.
fn next_header(input: &mut Lookahead, unlisted: &mut u64) -> io::Result<Option<Header>> {
    let no_header = || damaged("the zip data is damaged: no header where one should be");
    loop {
        input.skip_padding()?;
        if !input.peek(2)?.iter().zip(b"PK").all(|(byte, wanted)| byte == wanted) {
            let mut block = Until::new(input, &SIGNING_BLOCK_END);
            drain(&mut block)?;
            block.is_found.then_some(()).ok_or_else(no_header)?;
            input.skip(SIGNING_BLOCK_END.magic.len() as u64)?;
        }
        let signature = read_bytes(input)?;
        let len = match &signature {
            LOCAL => {
                *unlisted += 1;
                return Header::read_local(input).map(Some);
            }
            CENTRAL => {
                *unlisted = unlisted.checked_sub(1).ok_or_else(no_header)?;
                Header::read_central(input).map(|_| 0)?
            }
            END => number(&read_bytes::<18>(input)?[16..]),
            b"PK\x05\x05" => number(&read_bytes::<2>(input)?),
            b"PK\x06\x06" => number(&read_bytes::<8>(input)?),
            b"PK\x06\x07" => 16,
            b"PK\x06\x08" => number(&read_bytes::<4>(input)?),
            // An archive that was to be split, and fitted in one piece.
            DESCRIPTOR | b"PK00" => 0,
            _ => return Err(no_header()),
        };
        input.skip(len)?;
        if &signature == END && !begins_archive(input)? {
            return Ok(None);
        }
    }
}

/// Gives the checksum that follows `taken` bytes of data. `None` if that is not their descriptor.
fn read_descriptor(input: &mut Lookahead, taken: u64) -> io::Result<Option<u32>> {
    /// No method takes more bytes to write an empty text.
    const MAX_EMPTY_LEN: u64 = 64;
    let first = read_bytes(input)?;
    let checksum = if &first == DESCRIPTOR { read_bytes(input)? } else { first };
    let sizes = input.peek(16)?.first_chunk::<16>().ok_or_else(cut_off)?;
    // Writers differ on when the two sizes take 8 bytes each. Narrow ones read as the right wide
    // one only if the text is empty, and then the next record follows where the other would be.
    let is_narrow_and_empty = taken <= MAX_EMPTY_LEN && checksum == [0; 4] && sizes[8..] != [0; 8];
    let is_wide = number(&sizes[..8]) == taken && !is_narrow_and_empty;
    let is_own = (is_wide || number(&sizes[..4]) == taken) && (taken > 0 || checksum == [0; 4]);
    input.skip(if is_wide { 16 } else { 8 })?;
    Ok(is_own.then_some(u32::from_le_bytes(checksum)))
}
