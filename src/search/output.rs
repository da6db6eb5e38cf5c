//! What the driver tells its caller: bytes from the sinks, notices about inputs, and totals.

use std::ops::ControlFlow;
use std::time::{Duration, SystemTime};
use std::{fmt, io};

use crate::input::{NulWatch, Skip};

/// Gets results and notices in the order of the inputs, from one thread at a time. A break stops the
/// search.
pub trait Output: Send {
    /// Takes what a sink or a [`Framing`] wrote. It may be cut anywhere.
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()>;

    /// Says that the search may now wait for input, so that nothing should be held back.
    fn flush(&mut self) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn notice(&mut self, notice: Notice) -> ControlFlow<()>;
}

/// The output of a pass whose faults a later one will report.
pub struct Discarded;

impl Output for Discarded {
    fn write(&mut self, _: &[u8]) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }

    fn notice(&mut self, _: Notice) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

/// What is written of a text as a whole.
pub trait Framing: Sync {
    /// What precedes the first bytes that a sink writes for the text.
    fn header(&self, text: &TextInfo) -> Vec<u8>;

    /// What follows them, or stands alone. The text `is_whole` unless a fault ended its search.
    fn footer(&self, text: &TextInfo, totals: &Totals, is_whole: bool) -> Vec<u8>;
}

/// A file, standard input, or a member of an archive.
#[derive(Clone, Copy)]
pub struct TextInfo<'a> {
    /// The path, with `!member` for each archive that the text is in.
    pub name: &'a [u8],
    /// Whether its input holds other texts too, as an archive does.
    pub is_in_archive: bool,
    /// False for what was found in a walk or an archive.
    pub is_named: bool,
    pub is_binary: bool,
    /// Present if the text may turn out to be binary as it is searched.
    pub nuls: Option<&'a NulWatch>,
    /// Whether a read may wait, so that results must be flushed before it.
    pub is_stream: bool,
    /// Whether its bytes are those of the file that has its name.
    pub is_plain_file: bool,
    /// When its file was last written, if it has one and that matters.
    pub modified: Option<SystemTime>,
}

/// Something to know about an input, besides its results.
pub struct Notice {
    pub name: String,
    pub kind: NoticeKind,
}

pub enum NoticeKind {
    /// Matches may have been missed.
    Error(io::Error),
    Warning(String),
    /// A warning about the query, which is given once in a search and names no input.
    Advice(String),
    Skipped(Skip),
    /// A binary text has selected units, which were kept from the sink.
    BinaryMatches,
    /// The text is not UTF-8, and the pattern is not ASCII. It is given once in a search.
    NotUtf8,
    /// The text has CRs and no LF, so it was read as one line.
    OnlyCr,
}

impl fmt::Display for NoticeKind {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Error(error) => error.fmt(out),
            Self::Warning(cause) | Self::Advice(cause) => cause.fmt(out),
            Self::Skipped(skip) => write!(out, "skipped: {skip}"),
            Self::BinaryMatches => "binary file matches".fmt(out),
            Self::NotUtf8 => {
                "not valid UTF-8, so the pattern's non-ASCII characters may be missed; \
                name its encoding with --encoding, such as --encoding windows-1252"
                    .fmt(out)
            }
            Self::OnlyCr => "it has CRs and no LF, so it was read as one line".fmt(out),
        }
    }
}

/// What a search came to, for one text or for all.
#[derive(Clone, Copy, Default)]
pub struct Totals {
    pub inputs: u64,
    pub inputs_with_selection: u64,
    pub bytes_searched: u64,
    pub bytes_decoded: u64,
    /// Those that a directory index ruled out, counted as decoded.
    pub bytes_skipped: u64,
    pub bytes_printed: u64,
    pub selected_units: u64,
    /// The same, but for a search across lines, which selects matches.
    pub selected_lines: u64,
    /// Only as many as the sink has counted.
    pub matches: u64,
    pub elapsed: Duration,
}

impl std::ops::AddAssign for Totals {
    fn add_assign(&mut self, other: Self) {
        self.inputs += other.inputs;
        self.inputs_with_selection += other.inputs_with_selection;
        self.bytes_searched += other.bytes_searched;
        self.bytes_decoded += other.bytes_decoded;
        self.bytes_skipped += other.bytes_skipped;
        self.bytes_printed += other.bytes_printed;
        self.selected_units += other.selected_units;
        self.selected_lines += other.selected_lines;
        self.matches += other.matches;
        self.elapsed += other.elapsed;
    }
}
