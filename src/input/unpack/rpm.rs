//! RPM packages: a lead, two headers, and a cpio archive that is usually compressed.

use std::io;

use rustc_hash::FxHashMap;

use super::archive::{Halt, Kind, Members, drain};
use super::codecs::Joined;
use super::cpio::{self, Entry};
use super::format::{Format, SNIFF_LEN};
use super::lookahead::Lookahead;
use crate::sys::faults::{damaged, read_bytes, read_vec};

pub const MAGIC: &[u8] = b"\xED\xAB\xEE\xDB";

const LEAD_LEN: u64 = 96;
/// rpm has the same limit.
const LONGEST_HEADER: u64 = 256 << 20;

/// The tag of each script, and the name that it has in a spec file.
const SCRIPTS: [(u32, &str); 7] = [
    (1151, "%pretrans"),
    (1023, "%pre"),
    (1024, "%post"),
    (1025, "%preun"),
    (1026, "%postun"),
    (1152, "%posttrans"),
    (1079, "%verifyscript"),
];

fn big_endian(bytes: &[u8]) -> u64 {
    bytes.iter().fold(0, |number, &byte| number << 8 | u64::from(byte))
}

struct Header {
    /// Of 16 bytes each: a tag, a type, an offset in `values`, and a count.
    fields: Vec<u8>,
    values: Vec<u8>,
}

impl Header {
    fn read(input: &mut Lookahead) -> io::Result<Self> {
        let start = read_bytes::<16>(input)?;
        let [fields_len, values_len] = [16 * big_endian(&start[8..12]), big_endian(&start[12..])];
        if !start.starts_with(b"\x8E\xAD\xE8\x01") {
            return Err(damaged("the package is damaged: no header where one should be"));
        } else if fields_len + values_len > LONGEST_HEADER {
            return Err(damaged("an rpm header is longer than 256 MiB, which is the limit"));
        }
        let fields = read_vec(input, fields_len as usize)?;
        Ok(Self { fields, values: read_vec(input, values_len as usize)? })
    }

    /// The bytes from a tag's first value on, and how many values it has.
    fn find(&self, tag: u32) -> (&[u8], usize) {
        let field = self.fields.chunks(16).find(|field| field[..4] == tag.to_be_bytes());
        let found = field.and_then(|field| {
            let values = self.values.get(big_endian(&field[8..12]) as usize..)?;
            Some((values, big_endian(&field[12..]) as usize))
        });
        found.unwrap_or_default()
    }

    fn strings(&self, tag: u32) -> impl Iterator<Item = &[u8]> {
        let (values, count) = self.find(tag);
        values.split(|&byte| byte == 0).take(count)
    }

    fn numbers(&self, tag: u32, width: usize) -> impl Iterator<Item = u64> {
        let (values, count) = self.find(tag);
        values.chunks_exact(width).take(count).map(big_endian)
    }

    /// The directory, the name and the entry of each file, for an archive in the short form.
    fn files(&self) -> Vec<(&[u8], &[u8], Entry)> {
        const BASE_NAMES: u32 = 1117;
        const DIRECTORY_NAMES: u32 = 1118;
        const DIRECTORY_NUMBERS: u32 = 1116;
        const LONG_SIZES: u32 = 5008;
        const MODES: u32 = 1030;
        const INODES: u32 = 1096;
        const FLAGS: u32 = 1037;
        const IS_NOT_PACKED: u64 = 64;
        /// Bounds the memory that a forged count can claim.
        const MOST_FILES: usize = 4 << 20;
        let directories: Vec<&[u8]> = self.strings(DIRECTORY_NAMES).take(MOST_FILES).collect();
        let names = self.strings(BASE_NAMES).zip(self.numbers(DIRECTORY_NUMBERS, 4));
        let entries = self.numbers(MODES, 2).zip(self.numbers(LONG_SIZES, 8));
        let links = self.numbers(INODES, 4).zip(self.numbers(FLAGS, 4));
        let mut files: Vec<(&[u8], &[u8], Entry)> = Vec::new();
        let mut latest_of_inode = FxHashMap::default();
        for (((name, directory), (mode, len)), (inode, flags)) in
            names.zip(entries).zip(links).take(MOST_FILES)
        {
            let kind = Kind::of_mode(mode);
            let has_data = matches!(kind, Kind::File | Kind::Link);
            let mut entry = Entry { mode, len: if has_data { len } else { 0 }, ..Entry::default() };
            // Of a file with several names, only the last has the data.
            if kind == Kind::File
                && flags & IS_NOT_PACKED == 0
                && let Some(earlier) = latest_of_inode.insert(inode, files.len())
            {
                entry.shared_as = Some([0, 0, inode]);
                files[earlier].2 = Entry { len: 0, ..entry };
            }
            files.push((directories.get(directory as usize).copied().unwrap_or(b""), name, entry));
        }
        files
    }
}

pub fn read(input: &mut Lookahead, members: &dyn Members) -> Result<(), Halt> {
    input.skip(LEAD_LEN)?;
    let signatures = Header::read(input)?;
    input.skip(signatures.values.len().wrapping_neg() as u64 % 8)?;
    let header = Header::read(input)?;
    for (tag, name) in SCRIPTS {
        if let Some(mut script) = header.strings(tag).next()
            && members.admits(name.as_bytes(), Kind::File)?
        {
            members.take(name.as_bytes(), &mut script)?;
        }
    }
    let files = header.files();
    let listed = |number: usize| {
        let &(directory, name, entry) = files.get(number)?;
        let dot: &[u8] = if directory.starts_with(b"/") { b"." } else { b"" };
        Some(([dot, directory, name].concat(), entry))
    };
    let mut archive = match Format::of(input.peek(SNIFF_LEN)?) {
        Some(Format::Compressed(compression)) => {
            Lookahead::new(io::BufReader::with_capacity(64 << 10, Joined::new(compression, input)))
        }
        _ => Lookahead::new(input),
    };
    cpio::read(&mut archive, &listed, members)?;
    // Reading on checks the compression.
    Ok(drain(&mut archive)?)
}
