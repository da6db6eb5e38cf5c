//! The headers before a member's data, in the V7, ustar, GNU and pax formats.

use std::io::{self, Read};

use super::fields::{
    BLOCK, MAX_HEADER_BYTES, bad_header, decimal, field_number, is_header, padding, too_long,
    up_to_nul,
};
use super::sparse::Sparse;
use crate::input::unpack::archive::Kind;
use crate::input::unpack::lookahead::Lookahead;
use crate::sys::faults::{cut_off, read_bytes};

/// What the headers say of one member.
pub struct Entry {
    pub name: Vec<u8>,
    pub kind: Kind,
    /// The bytes that follow the headers.
    pub len: u64,
    pub sparse: Sparse,
}

/// What the headers before a member's own say of it.
#[derive(Default)]
struct Extensions {
    name: Option<Vec<u8>>,
    /// The name of a sparse or continued file, whose other names are made up.
    real_name: Option<Vec<u8>>,
    len: Option<u64>,
    sparse: Sparse,
}

impl Extensions {
    /// A record is `length key=value` and a line end. Only its length tells where it ends.
    fn take_records(&mut self, mut records: &[u8], is_global: bool) -> io::Result<()> {
        while records.first().is_some_and(|&byte| byte != 0) {
            let space = memchr::memchr(b' ', records).ok_or_else(bad_header)?;
            let len = usize::try_from(decimal(&records[..space])?).map_err(|_| bad_header())?;
            let Some([record @ .., b'\n']) = records.get(space + 1..len) else {
                return Err(bad_header());
            };
            records = &records[len..];
            let equals = memchr::memchr(b'=', record).ok_or_else(bad_header)?;
            let key = &record[..equals];
            let value = &record[equals + 1..];
            match key {
                _ if value.is_empty() => {}
                b"GNU.volume.filename" => self.real_name = Some(value.to_vec()),
                _ if is_global => {}
                b"GNU.sparse.name" => self.real_name = Some(value.to_vec()),
                b"path" => self.name = Some(value.to_vec()),
                b"size" => self.len = Some(decimal(value)?),
                _ => {
                    if let Some(key) = key.strip_prefix(b"GNU.sparse.") {
                        self.sparse.take_record(key, value)?;
                    }
                }
            }
        }
        Ok(())
    }
}

impl Entry {
    /// `input` must be at a header. `None` if the headers are about no member.
    pub fn read(input: &mut Lookahead) -> io::Result<Option<Self>> {
        let mut extensions = Extensions::default();
        let mut allowance = MAX_HEADER_BYTES;
        loop {
            let block = read_bytes::<BLOCK>(input)?;
            if !is_header(&block) {
                return Err(bad_header());
            }
            let kind = block[156];
            if !b"LKxXg".contains(&kind) {
                return Self::new(&block, extensions, input).map(Some);
            }
            let len = field_number(&block[124..136])?;
            allowance = allowance.checked_sub(len).ok_or_else(too_long)?;
            let mut data = Vec::new();
            if (input.take(len).read_to_end(&mut data)? as u64) < len {
                return Err(cut_off());
            }
            input.skip(padding(len))?;
            match kind {
                b'L' => extensions.name = Some(up_to_nul(&data).to_vec()),
                b'K' => {}
                _ => extensions.take_records(&data, kind == b'g')?,
            }
            if kind == b'g' && input.peek(BLOCK)?.iter().all(|&byte| byte == 0) {
                return Ok(None);
            }
        }
    }

    fn new(block: &[u8; BLOCK], extensions: Extensions, input: &mut Lookahead) -> io::Result<Self> {
        let own_name = || match (&block[257..263], up_to_nul(&block[345..500])) {
            (b"ustar\0", prefix @ [_, ..]) => [prefix, b"/", up_to_nul(&block[..100])].concat(),
            _ => up_to_nul(&block[..100]).to_vec(),
        };
        let name = extensions.real_name.or(extensions.name).unwrap_or_else(own_name);
        let mut len = extensions.len.map_or_else(|| field_number(&block[124..136]), Ok)?;
        let kind = block[156];
        // Links, devices and directories may state a size. Writers differ on whether data follows.
        let is_special = (b'1'..=b'6').contains(&kind) || name.ends_with(b"/");
        if is_special && len > 0 && kind != b'D' {
            let next = input.peek(BLOCK)?;
            if next.iter().all(|&byte| byte == 0) || next.first_chunk().is_some_and(is_header) {
                len = 0;
            }
        }
        let sparse = if kind == b'S' { Sparse::read_old(block, input)? } else { extensions.sparse };
        let kind = match kind {
            b'1' if len > 0 => Kind::File,
            b'1' => Kind::HardLink,
            b'2' => Kind::Link,
            b'3' | b'4' | b'6' => Kind::Device,
            _ if is_special => Kind::Directory,
            // Lists of a directory, labels and attributes.
            b'A' | b'D' | b'E' | b'I' | b'N' | b'V' => Kind::Note,
            _ => Kind::File,
        };
        Ok(Self { name, kind, len, sparse })
    }
}
