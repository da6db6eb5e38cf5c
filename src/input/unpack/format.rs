//! Tells a format by its first bytes.

use super::tar::{BLOCK, is_header};
use super::{cpio, deb, lzma, rpm, sevenz, xz};
use crate::engines::lz::{Scheme, lz78, lzw};

/// A tar header, which is the longest thing that must be seen.
pub const SNIFF_LEN: usize = BLOCK;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Compression {
    Phrases(Scheme),
    Gzip,
    Zstd,
    Xz,
    Lzma,
    Bzip2,
    Lz4,
}

/// The archives that are opened only by a search which unpacks everything.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Package {
    Cpio,
    Rpm,
    Deb,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Compressed(Compression),
    Tar,
    Zip,
    SevenZip,
    Package(Package),
    /// A format that hides its text and is not read, by its name.
    Unsupported(&'static str),
}

/// `?` stands for any byte.
const MAGICS: [(&[u8], Format); 23] = {
    use Compression::*;
    use Format::*;
    [
        (lzw::MAGIC, Compressed(Phrases(Scheme::Lzw))),
        (lz78::MAGIC, Compressed(Phrases(Scheme::Lz78))),
        (b"\x1F\x8B\x08", Compressed(Gzip)),
        (b"\x28\xB5\x2F\xFD", Compressed(Zstd)),
        // A skippable frame, which pzstd writes first. The frame after it may be lz4's too.
        (b"?\x2A\x4D\x18", Compressed(Zstd)),
        (xz::MAGIC, Compressed(Xz)),
        (b"BZh?1AY&SY", Compressed(Bzip2)),
        (b"BZh?\x17\x72\x45\x38\x50\x90", Compressed(Bzip2)),
        (b"\x04\x22\x4D\x18", Compressed(Lz4)),
        (b"\x02\x21\x4C\x18", Compressed(Lz4)),
        (b"PK\x03\x04", Zip),
        (b"PK\x05\x06", Zip),
        (b"PK\x07\x08PK\x03\x04", Zip),
        (b"PK00PK\x03\x04", Zip),
        (sevenz::MAGIC, SevenZip),
        (rpm::MAGIC, Package(self::Package::Rpm)),
        (deb::MAGIC, Package(self::Package::Deb)),
        (b"?\xB5\x2F\xFD", Unsupported("early zstd")),
        (b"Rar!\x1A\x07", Unsupported("RAR")),
        (b"MSCF\0\0\0\0", Unsupported("cabinet")),
        (b"LZIP\x01", Unsupported("lzip")),
        (b"\x89LZO\0\r\n\x1A\n", Unsupported("lzop")),
        (b"\xFF\x06\0\0sNaPpY", Unsupported("Snappy")),
    ]
};

fn agrees(head: &[u8], magic: &[u8]) -> bool {
    head.iter()
        .zip(magic)
        .all(|(&byte, &wanted)| byte == wanted || (wanted == b'?' && byte != b'\n'))
}

impl Format {
    pub fn of(head: &[u8]) -> Option<Self> {
        let by_magic = || {
            MAGICS
                .iter()
                .find(|(magic, _)| head.len() >= magic.len() && agrees(head, magic))
                .map(|it| it.1)
        };
        head.first_chunk()
            .filter(|header| is_header(header))
            .map(|_| Self::Tar)
            .or_else(by_magic)
            // A first header whose checksum is wrong must be named as damage.
            .or_else(|| {
                matches!(head.get(257..265), Some(b"ustar\x0000" | b"ustar  \0"))
                    .then_some(Self::Tar)
            })
            .or_else(|| cpio::begins(head).then_some(Self::Package(Package::Cpio)))
            .or_else(|| {
                lzma::begins(&head[..head.len().min(SNIFF_LEN)])
                    .then_some(Self::Compressed(Compression::Lzma))
            })
    }

    /// Whether `head` could still become some format. A whole line with no NUL and no magic is text.
    pub fn may_follow(head: &[u8]) -> bool {
        let may_be_tar = match memchr::memchr(0, head) {
            // A name is padded with NULs to 100 bytes.
            Some(first) => first > 0 && head.iter().take(100).skip(first).all(|&byte| byte == 0),
            None => !head.contains(&b'\n'),
        };
        let may_be_magic = MAGICS.iter().any(|(magic, _)| agrees(head, magic));
        let may_be_lzma =
            head.len() < lzma::HEADER_LEN && head.starts_with(&[lzma::USUAL_SETTINGS, 0]);
        let may_be_cpio = cpio::BINARY_MAGICS.iter().any(|magic| head.starts_with(magic));
        head.len() < SNIFF_LEN
            && Self::of(head).is_none()
            && (may_be_tar || may_be_magic || may_be_lzma || may_be_cpio)
    }
}

/// The name of a format that is not unpacked, and whose bytes are searched though they hide text.
pub fn opaque_format(head: &[u8]) -> Option<&'static str> {
    Some(match head {
        [b'R', b'a', b'r', b'!', 0x1A, 7, ..] => "RAR",
        [b'x', b'a', b'r', b'!', 0, ..] => "xar",
        [b'P', b'A', b'R', b'1', 0 | 0x15, ..] => "Parquet",
        [b'P', b'A', b'R', b'E', ..] if has_control_codes(head) => "Parquet",
        [b'O', b'R', b'C', ..] if has_control_codes(head) => "ORC",
        [b'O', b'b', b'j', 1, ..] => "Avro",
        _ => return None,
    })
}

/// Tells data from a text that starts with the same letters.
fn has_control_codes(head: &[u8]) -> bool {
    head.iter().take(SNIFF_LEN).any(|&byte| byte < 7)
}
