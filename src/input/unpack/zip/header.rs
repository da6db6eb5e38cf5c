//! What a local header, or a record of the directory, says of a member.

use std::io::{self, Read};

use crate::input::encoding::dos_text;
use crate::input::unpack::archive::Kind;
use crate::sys::faults::{read_bytes, read_vec};

pub const LOCAL: &[u8; 4] = b"PK\x03\x04";
pub const CENTRAL: &[u8; 4] = b"PK\x01\x02";
pub const END: &[u8; 4] = b"PK\x05\x06";

pub const STORED: u16 = 0;
pub const DEFLATED: u16 = 8;

const ZIP64_FIELD: u64 = 1;
const UNICODE_NAME_FIELD: u64 = 0x7075;
const UNIX_OWNER_FIELD: u64 = 0x7875;

/// The numbers of the systems on which a backslash may be part of a name.
const UNIX_SYSTEMS: [u8; 2] = [3, 19];

#[derive(Clone)]
pub struct Header {
    /// In UTF-8.
    pub name: Vec<u8>,
    pub kind: Kind,
    pub method: u16,
    flags: u8,
    pub checksum: u32,
    pub len: u64,
    pub text_len: u64,
    /// Known from the directory: the part of a split archive that the local header is in, and where.
    pub part: u64,
    pub offset: u64,
}

pub fn number(bytes: &[u8]) -> u64 {
    bytes.iter().rfold(0, |number, &byte| number << 8 | u64::from(byte))
}

/// Reads as many bytes as the number in `len` says.
fn read_field(input: &mut impl Read, len: &[u8]) -> io::Result<Vec<u8>> {
    read_vec(input, number(len) as usize)
}

fn extra_field(mut extra: &[u8], id: u64) -> Option<&[u8]> {
    loop {
        let (head, rest) = extra.split_at_checked(4)?;
        let (field, rest) = rest.split_at_checked(number(&head[2..]) as usize)?;
        if number(&head[..2]) == id {
            return Some(field);
        }
        extra = rest;
    }
}

/// A Unicode name counts if it was made for this name. Many writers use UTF-8 and do not say so,
/// so only a name that is not UTF-8 is read in the format's own code page.
fn decoded_name(name: Vec<u8>, extra: &[u8]) -> Vec<u8> {
    match extra_field(extra, UNICODE_NAME_FIELD).and_then(<[u8]>::split_first_chunk::<5>) {
        Some(([1, sum @ ..], unicode @ [_, ..]))
            if *sum == crc32fast::hash(&name).to_le_bytes() =>
        {
            unicode.to_vec()
        }
        _ if str::from_utf8(&name).is_ok() => name,
        _ => dos_text(&name).into_bytes(),
    }
}

impl Header {
    /// Reads a local header, from after its signature.
    pub fn read_local(input: &mut impl Read) -> io::Result<Self> {
        Self::read_rest(&read_bytes::<26>(input)?, None, input)
    }

    /// Reads a record of the directory, from after its signature.
    pub fn read_central(input: &mut impl Read) -> io::Result<Self> {
        let fixed = read_bytes::<42>(input)?;
        let header = Self::read_rest(&fixed[2..], Some(fixed[1]), input)?;
        read_field(input, &fixed[28..30])?;
        let is_link =
            fixed[1] == UNIX_SYSTEMS[0] && Kind::of_mode(number(&fixed[36..38])) == Kind::Link;
        Ok(Self { kind: if is_link { Kind::Link } else { header.kind }, ..header })
    }

    /// The first 26 bytes of `fixed` are the same in both kinds of header. Only the directory names
    /// the `system` that made a member.
    fn read_rest(fixed: &[u8], system: Option<u8>, input: &mut impl Read) -> io::Result<Self> {
        let name = read_field(input, &fixed[22..24])?;
        let extra = read_field(input, &fixed[24..26])?;
        // A number that is all ones has its real value in the Zip64 field, in this order.
        let mut wide = extra_field(&extra, ZIP64_FIELD).unwrap_or_default().chunks(8);
        let [text_len, len, offset, part] = [18..22, 14..18, 36..40, 28..30].map(|range| {
            let own = fixed.get(range).unwrap_or(&[0]);
            let is_wide = own.iter().all(|&byte| byte == 0xFF);
            number(is_wide.then(|| wide.next()).flatten().unwrap_or(own))
        });
        let mut name = decoded_name(name, &extra);
        // The format demands slashes, but some writers on Windows keep their own separator.
        let looks_like_unix =
            || name.contains(&b'/') || extra_field(&extra, UNIX_OWNER_FIELD).is_some();
        if !system.map_or_else(looks_like_unix, |system| UNIX_SYSTEMS.contains(&system)) {
            name.iter_mut().filter(|byte| **byte == b'\\').for_each(|byte| *byte = b'/');
        }
        Ok(Self {
            kind: if name.ends_with(b"/") { Kind::Directory } else { Kind::File },
            name,
            method: number(&fixed[4..6]) as u16,
            flags: fixed[2],
            checksum: number(&fixed[10..14]) as u32,
            len,
            text_len,
            part,
            offset,
        })
    }

    pub fn is_encrypted(&self) -> bool {
        self.flags & 1 != 0
    }

    /// Whether the checksum and the sizes follow the data.
    pub fn has_descriptor(&self) -> bool {
        self.flags & 8 != 0
    }

    /// Where LZMA data ends, unless it has an end mark.
    pub fn lzma_text_len(&self) -> Option<u64> {
        (self.flags & 2 == 0).then_some(self.text_len)
    }
}
