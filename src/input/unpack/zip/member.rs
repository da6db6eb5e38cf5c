//! Decodes the data of one member, and checks it.

use std::io::{self, BufRead, Read};

use super::header::{DEFLATED, Header, STORED};
use crate::input::unpack::archive::{Flow, Members, drain};
use crate::input::unpack::codecs::{Joined, inflater, inflater64, zip_lzma};
use crate::input::unpack::format::Compression;
use crate::sys::faults::damaged;

/// Keeps the checksum of what is read through it.
struct Summed<R> {
    input: R,
    sum: crc32fast::Hasher,
    has_failed: bool,
}

impl<R: Read> Read for Summed<R> {
    fn read(&mut self, into: &mut [u8]) -> io::Result<usize> {
        self.input
            .read(into)
            .inspect(|&read| self.sum.update(&into[..read]))
            .inspect_err(|_| self.has_failed = true)
    }
}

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

/// Hands a member's text to `members`. Returns its checksum, unless a fault has been reported.
pub fn hand_over(
    name: &[u8],
    text: io::Result<impl Read>,
    members: &dyn Members,
) -> Flow<Option<u32>> {
    let mut summed = match text {
        Ok(input) => Summed { input, sum: crc32fast::Hasher::new(), has_failed: false },
        Err(error) => return members.report(name, error).map(|()| None),
    };
    members.take(name, &mut summed)?;
    if !summed.has_failed {
        drain(&mut summed).or_else(|error| members.report(name, error))?;
    }
    Ok((!summed.has_failed).then(|| summed.sum.finalize()))
}

pub fn check_sum(name: &[u8], found: Option<u32>, stated: u32, members: &dyn Members) -> Flow {
    if found.is_some_and(|found| found != stated) {
        return members.report(name, damaged("it is damaged: its checksum is wrong"));
    }
    Ok(())
}
