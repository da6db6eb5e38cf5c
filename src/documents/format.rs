//! The notations of trees, and how one is told from a file's name or first bytes.

use crate::engines::tree::scan::skip_blanks;

/// The notation of a tree.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// XML.
    #[default]
    Xml,
    /// JSON or JSON Lines. Comments, trailing commas, `NaN` and `Infinity` are allowed.
    Json,
    /// Bracket notation, such as `{a{b}{c}}`, with one tree on each line.
    Bracket,
    /// YAML 1.2, with one tree for each document.
    Yaml,
    /// HTML, as a browser reads it.
    Html,
}

/// The cause of the fault in a text whose first bytes tell no format.
pub const UNKNOWN_NOTATION: &str = "expected XML, JSON or bracket notation";

/// The suffixes that tell a format. XML needs none, for its first byte tells.
const SUFFIXES: [(&str, Format); 8] = [
    (".json", Format::Json),
    (".jsonc", Format::Json),
    (".jsonl", Format::Json),
    (".ndjson", Format::Json),
    (".yaml", Format::Yaml),
    (".yml", Format::Yaml),
    (".html", Format::Html),
    (".htm", Format::Html),
];

impl Format {
    pub(crate) const ALL: [Self; 5] =
        [Self::Xml, Self::Json, Self::Bracket, Self::Yaml, Self::Html];

    /// A walk takes the files whose names end in one of these.
    pub(crate) const WALKED_SUFFIXES: [&str; 5] = [".xml", ".json", ".jsonc", ".jsonl", ".ndjson"];

    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Xml => "xml",
            Self::Json => "json",
            Self::Bracket => "bracket",
            Self::Yaml => "yaml",
            Self::Html => "html",
        }
    }

    /// Whether a CR alone ends a line, as the format's standard may say.
    pub(crate) fn cr_ends_line(self) -> bool {
        !matches!(self, Self::Json | Self::Bracket)
    }

    /// Whether its trees are of objects and arrays, where the order of members means nothing.
    pub(crate) fn is_data(self) -> bool {
        matches!(self, Self::Json | Self::Yaml)
    }

    /// The format that the end of a file's name stands for.
    fn of_name(name: &[u8]) -> Option<Self> {
        let ends_name = |suffix: &str| {
            name[name.len().saturating_sub(suffix.len())..].eq_ignore_ascii_case(suffix.as_bytes())
        };
        SUFFIXES.into_iter().find(|(suffix, _)| ends_name(suffix)).map(|(_, format)| format)
    }

    /// Whether a text whose name says this format should be tried in `own`, which its start suggests.
    pub(super) fn may_yield_to(self, own: Self, head: &[u8]) -> bool {
        let head = head.trim_ascii_start();
        match own {
            // YAML has no notation for JSON Lines, and reads other JSON alike but more slowly.
            Self::Json => self == Self::Yaml && matches!(head, [b'{' | b'[', ..]),
            _ => true,
        }
    }

    /// The format of a text that starts with `head`, or `None` if it takes more bytes to tell.
    pub(crate) fn of_content(head: &[u8], is_whole: bool) -> Option<Self> {
        let start = skip_blanks(head, 0);
        match head.get(start) {
            Some(b'<') => Some(Self::Xml),
            Some(b'{') => match first_after_comments(&head[start + 1..]) {
                Some(b'"' | b'}') => Some(Self::Json),
                Some(_) => Some(Self::Bracket),
                None if head[start + 1..].trim_ascii().is_empty() => is_whole.then_some(Self::Json),
                None => is_whole.then_some(Self::Bracket),
            },
            Some(b'\\') => match head.get(start + 1) {
                Some(b'{') => Some(Self::Bracket),
                next => (next.is_some() || is_whole).then_some(Self::Json),
            },
            Some(_) => Some(Self::Json),
            None => is_whole.then_some(Self::Json),
        }
    }
}

/// The first byte that is neither white space nor in a comment.
fn first_after_comments(mut bytes: &[u8]) -> Option<u8> {
    loop {
        bytes = &bytes[skip_blanks(bytes, 0)..];
        bytes = match bytes {
            [b'/', b'/', rest @ ..] => &rest[memchr::memchr(b'\n', rest)?..],
            [b'/', b'*', rest @ ..] => &rest[memchr::memmem::find(rest, b"*/")? + 2..],
            [] | [b'/'] => return None,
            [first, ..] => return Some(*first),
        };
    }
}

/// What is known of a text's format before it is read.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum FormatHint {
    /// The content alone tells.
    #[default]
    None,
    /// The file's name says so. Well-formed XML, or brackets with a child, overrule it.
    Named(Format),
    /// The user says so, and nothing overrules it.
    Given(Format),
}

impl FormatHint {
    /// `name` is that of the file, without any suffix of compression or rotation.
    pub fn new(given: Option<Format>, name: &[u8]) -> Self {
        match (given, Format::of_name(name)) {
            (Some(format), _) => Self::Given(format),
            (None, Some(format)) => Self::Named(format),
            (None, None) => Self::None,
        }
    }

    /// The format of a whole text, if that can be told without parsing it.
    pub fn evident_format(self, text: &[u8]) -> Option<Format> {
        match self {
            Self::Given(format) => Some(format),
            Self::Named(named) => {
                let own = Format::of_content(text, true)?;
                (!named.may_yield_to(own, text)).then_some(named)
            }
            Self::None => Format::of_content(text, true),
        }
    }
}

impl From<Option<Format>> for FormatHint {
    fn from(given: Option<Format>) -> Self {
        given.map_or(Self::None, Self::Given)
    }
}
