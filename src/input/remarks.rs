//! What there is to say of an input besides its texts and its faults.

use std::fmt;

use super::filters::FilterKind;

#[derive(Clone)]
pub enum Remark {
    Skipped(Skip),
    /// It has this format, which hides its text, and is searched as bytes.
    NotUnpacked(&'static str),
    UnfinishedBgzf,
    /// It is of a format that only a search which unpacks everything opens.
    Package,
}

/// Why a file, a folder or a member was passed over.
#[derive(Clone)]
pub enum Skip {
    Hidden,
    /// Where the rule stands, and its text.
    Ignored(Box<str>),
    Filter(FilterKind),
    Binary,
    Packed,
    TooLarge,
    TooDeep,
    OtherFileSystem,
    Link,
    BrokenLink,
    LinkInArchive,
    HardLink,
    Device,
    Directory,
    Output,
}

impl fmt::Display for Skip {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(match self {
            Self::Hidden => "hidden; --hidden takes it",
            Self::Ignored(rule) => return write!(out, "ignored by {rule}"),
            Self::Filter(FilterKind::Names) => "filtered by --include, --exclude or --exclude-dir",
            Self::Filter(FilterKind::Globs) => "filtered by a glob of -g",
            Self::Filter(FilterKind::Types) => "filtered by a type of -t or -T",
            Self::Filter(FilterKind::Suffixes) => "its suffix is not one that this command reads",
            Self::Binary => "binary; -a searches it",
            Self::Packed => "compressed or an archive; -z opens it",
            Self::TooLarge => "larger than --max-filesize",
            Self::TooDeep => "its entries are deeper than --max-depth",
            Self::OtherFileSystem => "on another file system",
            Self::Link => "a symbolic link; --follow follows it",
            Self::BrokenLink => "a symbolic link to nothing",
            Self::LinkInArchive => "a symbolic link",
            Self::HardLink => "a hard link, whose text is under another name",
            Self::Device => "a device, pipe or socket",
            Self::Directory => "a directory, under --directories skip",
            Self::Output => "the output goes to it",
        })
    }
}
