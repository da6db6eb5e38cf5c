//! Decodes to UTF-8. What is not valid reads as U+FFFD.

use std::io::{self, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use oem_cp::code_table::DECODING_TABLE_CP_MAP;
use oem_cp::code_table_type::TableType;

use super::html;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Encoding {
    /// One of those that browsers know.
    Web(&'static encoding_rs::Encoding),
    Utf32Le,
    Utf32Be,
    /// A code page of DOS, by its number.
    Dos(u16),
    /// That of an HTML page, which may be declared too far in to be known before it is read.
    OfPage,
}

impl Encoding {
    pub const UTF_8: Self = Self::Web(encoding_rs::UTF_8);
    pub const UTF_16LE: Self = Self::Web(encoding_rs::UTF_16LE);
    pub const UTF_16BE: Self = Self::Web(encoding_rs::UTF_16BE);

    /// The bytes that an ASCII character takes.
    pub(super) fn unit_len(self) -> usize {
        match self {
            Self::Utf32Le | Self::Utf32Be => 4,
            _ if self == Self::UTF_16LE || self == Self::UTF_16BE => 2,
            _ => 1,
        }
    }

    /// `input` starts after any byte-order mark.
    pub fn decoder(self, mut input: Box<dyn Read + Send>) -> Box<dyn Read + Send> {
        match self {
            Self::OfPage => {
                let mut head = Vec::new();
                let fault = input.by_ref().take(html::MAX_LOOK_AHEAD).read_to_end(&mut head).err();
                let encoding = html::page_encoding(&head);
                let all = Box::new(io::Cursor::new(head).chain(Fails(fault)).chain(input));
                if encoding == Self::UTF_8 { all } else { encoding.decoder(all) }
            }
            Self::Web(encoding) => {
                let mut builder = DecodeReaderBytesBuilder::new();
                Box::new(builder.encoding(Some(encoding)).bom_sniffing(false).build(input))
            }
            Self::Utf32Le => FixedWidth::boxed(input, |unit| scalar(u32::from_le_bytes(unit))),
            Self::Utf32Be => FixedWidth::boxed(input, |unit| scalar(u32::from_be_bytes(unit))),
            Self::Dos(page) => {
                let table = dos_table(page);
                FixedWidth::boxed(input, move |[byte]| table[usize::from(byte)])
            }
        }
    }
}

/// Gives no bytes, but a fault that was met in reading ahead.
struct Fails(Option<io::Error>);

impl Read for Fails {
    fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
        self.0.take().map_or(Ok(0), Err)
    }
}

fn scalar(unit: u32) -> char {
    char::from_u32(unit).unwrap_or(char::REPLACEMENT_CHARACTER)
}

fn dos_table(page: u16) -> [char; 256] {
    let table = DECODING_TABLE_CP_MAP.get(&page);
    std::array::from_fn(|byte| match (byte.checked_sub(128), table) {
        (None, _) => char::from(byte as u8),
        (Some(high), Some(TableType::Complete(table))) => table[high],
        (Some(high), Some(TableType::Incomplete(table))) => {
            table[high].unwrap_or(char::REPLACEMENT_CHARACTER)
        }
        (Some(_), None) => char::REPLACEMENT_CHARACTER,
    })
}

/// Reads bytes in code page 437, which is that of names in zip archives.
pub fn dos_text(bytes: &[u8]) -> String {
    let table = dos_table(437);
    bytes.iter().map(|&byte| table[usize::from(byte)]).collect()
}

/// Decodes an encoding in which every character takes `WIDTH` bytes.
struct FixedWidth<const WIDTH: usize, F> {
    input: Box<dyn Read + Send>,
    character: F,
    /// Room for input, which starts with the `held` bytes of an unfinished character.
    room: Vec<u8>,
    held: usize,
    text: io::Cursor<String>,
}

impl<const WIDTH: usize, F: Fn([u8; WIDTH]) -> char + Send + 'static> FixedWidth<WIDTH, F> {
    fn boxed(input: Box<dyn Read + Send>, character: F) -> Box<dyn Read + Send> {
        let room = vec![0; 64 << 10];
        Box::new(Self { input, character, room, held: 0, text: io::Cursor::default() })
    }
}

impl<const WIDTH: usize, F: Fn([u8; WIDTH]) -> char> Read for FixedWidth<WIDTH, F> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        while self.text.position() == self.text.get_ref().len() as u64 {
            let read = self.input.read(&mut self.room[self.held..])?;
            let len = self.held + read;
            self.text.set_position(0);
            let text = self.text.get_mut();
            text.clear();
            if read == 0 {
                text.extend((std::mem::take(&mut self.held) > 0).then_some('\u{FFFD}'));
                break;
            }
            text.extend(self.room[..len].as_chunks().0.iter().copied().map(&self.character));
            self.held = len % WIDTH;
            self.room.copy_within(len - self.held..len, 0);
        }
        self.text.read(into)
    }
}
