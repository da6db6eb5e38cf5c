//! BGZF is gzip in small members that state their lengths. An empty one marks the end, so that a
//! file which is cut between two members can be told from a whole one.

/// Enough to tell a member.
pub const HEADER_LEN: usize = 18;

pub const EMPTY_LEN: usize = 28;
const LONGEST: usize = 64 << 10;

/// The length of the member that `bytes` start with, if that is BGZF.
pub fn member_len(bytes: &[u8]) -> Option<usize> {
    let [0x1F, 0x8B, 8, 4, _, _, _, _, _, _, _, _, b'B', b'C', 2, 0, low, high, ..] = *bytes else {
        return None;
    };
    Some(usize::from(u16::from_le_bytes([low, high])) + 1).filter(|&len| len >= EMPTY_LEN)
}

/// Whether the very last bytes of `file` are a member that has text.
pub fn lacks_end(file: &[u8]) -> bool {
    let tail = &file[file.len().saturating_sub(LONGEST)..];
    memchr::memmem::find_iter(tail, b"\x1F\x8B\x08\x04")
        .any(|at| member_len(&tail[at..]) == Some(tail.len() - at) && tail.len() - at > EMPTY_LEN)
}
