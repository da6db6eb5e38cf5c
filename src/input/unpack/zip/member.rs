//! Decodes the data of one member.

use std::io::{self, BufRead, Read};

use super::header::{DEFLATED, Header, STORED};
use crate::input::unpack::codecs::{Joined, inflater, inflater64, zip_lzma};
use crate::input::unpack::format::Compression;
use crate::sys::faults::damaged;

pub fn decoder<'a>(header: &Header, data: impl BufRead + 'a) -> io::Result<Box<dyn Read + 'a>> {
    Ok(match header.method {
        _ if header.is_encrypted() => return Err(damaged("it is encrypted, so it was skipped")),
        STORED => Box::new(data),
        DEFLATED => Box::new(inflater(data)),
        9 => Box::new(inflater64(data)),
        12 => Box::new(Joined::new(Compression::Bzip2, data)),
        14 => Box::new(zip_lzma(data, header.lzma_text_len())?),
        20 | 93 => Box::new(Joined::new(Compression::Zstd, data)),
        95 => Box::new(Joined::new(Compression::Xz, data)),
        _ => return Err(damaged("its compression method is not supported, so it was skipped")),
    })
}
