//! How results look.

use super::json;
use super::links::{LINK_END, Links};
use super::palette::Palette;
use crate::api::driver::{Demand, TextInfo};
use crate::pattern::LineEnd;
use crate::records::FieldForm;
use crate::sys::stdio;

/// What is printed of each text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Report {
    #[default]
    Lines,
    Count,
    NameIfSelected,
    NameIfNotSelected,
    Nothing,
}

impl Report {
    /// What the search must find out for it.
    pub fn demand(self) -> Demand {
        match self {
            Self::Lines => Demand::Units,
            Self::Count => Demand::Count,
            Self::NameIfSelected | Self::NameIfNotSelected => Demand::Any,
            Self::Nothing => Demand::AnyInAll,
        }
    }
}

/// What is printed of each selected unit.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Format {
    #[default]
    Lines,
    OnlyMatching,
    Ends,
    Json,
}

/// Which texts print a count of zero.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum ZeroCounts {
    None,
    #[default]
    Named,
    All,
}

/// Colours, links and separators.
#[derive(Clone)]
pub struct Style {
    pub palette: Palette,
    pub links: Option<Links>,
    /// What follows a path or a number, on a line of context and on a selected line.
    pub field_separators: [Vec<u8>; 2],
    pub group_separator: Option<Vec<u8>>,
    /// What stands for each slash in a path.
    pub path_separator: Option<u8>,
    /// What ends every line that has no ending from the text, if not the usual.
    pub ending: Option<&'static [u8]>,
}

impl Default for Style {
    fn default() -> Self {
        Self {
            palette: Palette::default(),
            links: None,
            field_separators: [b"-".into(), b":".into()],
            group_separator: Some(b"--".into()),
            path_separator: None,
            ending: None,
        }
    }
}

/// Departures from grep's way of printing.
#[derive(Clone, Copy, Default)]
pub struct PrintRules {
    /// Empty matches are printed and counted, but for one at the very end of a text.
    pub takes_empty_matches: bool,
    /// `-o` prints the whole of a unit that has no match.
    pub prints_unmatched_units: bool,
    /// A unit with no match has no column, and one that prints for each match has that match's offset.
    pub places_follow_matches: bool,
    /// The colour of a line starts once, and matches that touch are coloured together.
    pub paints_whole_lines: bool,
    /// Under `--heading`, a blank line parts two texts even if no names are shown.
    pub separates_bare_headings: bool,
    /// JSON has no pattern indices, and line numbers only where lines would have them.
    pub adds_no_json_fields: bool,
}

#[derive(Clone, Default)]
pub struct Layout {
    pub report: Report,
    pub format: Format,
    pub path: bool,
    /// Whether paths show for the members of an archive.
    pub member_paths: bool,
    pub heading: bool,
    /// Whether a NUL follows each path.
    pub null: bool,
    /// Whether the control characters of a path are shown, and not obeyed.
    pub escapes_names: bool,
    /// Whether units print with no path before them, as records of sequences do.
    pub bare_units: bool,
    /// If both strands are searched, the number of patterns. Their reverse complements follow them.
    pub forward_patterns: Option<usize>,
    pub line_for_each_match: bool,
    pub line_number: bool,
    pub column: bool,
    pub offset: bool,
    pub cost: bool,
    pub align: bool,
    pub color: bool,
    pub style: Style,
    pub zero_counts: ZeroCounts,
    /// Whether a count is of matches, and not of units.
    pub prints_match_counts: bool,
    /// Whether that counts each unit as often as it is shown, which is once for each of its patterns.
    pub counts_pairs: bool,
    /// Whether the replacements are printed as a patch.
    pub is_patch: bool,
    /// Whether the matches must be counted, for a count or for the totals.
    pub counts_matches: bool,
    /// Whether the matches have been replaced when the printer gets them.
    pub replaces: bool,
    /// Whether the white space at the start of a line is left out.
    pub trims: bool,
    /// A line with more bytes is left out, or if it `previews` cut to so many letters.
    pub max_columns: Option<usize>,
    pub previews: bool,
    /// Whether a tab stands between the fields of a line and its text.
    pub initial_tab: bool,
    /// Whether the patterns match the values of fields, which `-o` then prints as they were decoded.
    pub prints_values: bool,
    /// Whether results go to a terminal, so that tables are drawn for the eye.
    pub draws_tables: bool,
    pub rules: PrintRules,
    /// Whether a separator stands between groups of lines, as it does when context is shown.
    pub separates_groups: bool,
    /// Whether units print in another order than that of their texts, which then have no frame.
    pub is_reordered: bool,
}

impl Layout {
    pub fn needs_spans(&self) -> bool {
        match self.format {
            _ if self.counts_matches => !self.counts_pairs,
            Format::Lines if self.replaces && self.max_columns.is_some() => true,
            Format::Lines => self.color || self.column || self.align || self.line_for_each_match,
            Format::OnlyMatching | Format::Json => true,
            Format::Ends => false,
        }
    }

    pub fn field_form(&self) -> FieldForm {
        match self.format {
            Format::Json => FieldForm::Object,
            _ if self.draws_tables => FieldForm::PrintableRow,
            _ => FieldForm::Row,
        }
    }

    pub fn needs_numbers(&self) -> bool {
        (self.line_number || self.is_patch) && self.report == Report::Lines
            || self.format == Format::Json && !self.rules.adds_no_json_fields
    }

    /// What stands between the lines of two texts.
    pub fn input_separator(&self) -> Vec<u8> {
        match self.format {
            _ if self.report != Report::Lines => Vec::new(),
            Format::Json => Vec::new(),
            _ if self.heading && self.member_paths => self.ending().to_vec(),
            _ if self.heading && self.rules.separates_bare_headings => self.ending().to_vec(),
            _ if self.separates_groups => self.group_separator(),
            _ => Vec::new(),
        }
    }

    pub(super) fn group_separator(&self) -> Vec<u8> {
        let mut line = Vec::new();
        if let Some(separator) =
            self.style.group_separator.as_ref().filter(|_| self.separates_groups)
        {
            self.style.palette.separator.push(separator, &mut line);
            line.extend_from_slice(self.ending());
        }
        line
    }

    /// What ends a line that is not from a text, such as a count.
    pub(super) fn ending(&self) -> &'static [u8] {
        self.style.ending.unwrap_or(b"\n")
    }

    /// Ends a line from a text that has no ending of its own.
    #[inline]
    pub(super) fn push_unit_end(&self, line_end: LineEnd, out: &mut Vec<u8>) {
        match self.style.ending {
            Some(ending) => out.extend_from_slice(ending),
            None => out.push(line_end.byte),
        }
    }

    /// With its colour.
    pub(super) fn field_separator(&self, is_selected: bool) -> Vec<u8> {
        let mut separator = Vec::new();
        let plain = &self.style.field_separators[usize::from(is_selected)];
        self.style.palette.separator.push(plain, &mut separator);
        separator
    }

    pub(super) fn shows_path(&self, text: &TextInfo) -> bool {
        self.path || (text.is_in_archive && self.member_paths)
    }

    fn push_path(&self, name: &[u8], out: &mut Vec<u8>) {
        let escaped = self.escapes_names.then(|| stdio::printable(name, ""));
        let name = escaped.as_ref().map_or(name, String::as_bytes);
        let replaced = self.style.path_separator.map(|separator| {
            name.iter().map(|&byte| if byte == b'/' { separator } else { byte }).collect::<Vec<_>>()
        });
        self.style.palette.path.push(replaced.as_deref().unwrap_or(name), out);
    }

    /// Appends a name, as a link to its file if links were asked for.
    pub(super) fn push_linked_path(&self, name: &[u8], out: &mut Vec<u8>) {
        let link = self.style.links.as_ref().and_then(|links| links.to_file(name));
        link.iter().for_each(|link| link.open(1, 1, out));
        self.push_path(name, out);
        out.extend_from_slice(if link.is_some() { LINK_END } else { b"" });
    }

    /// Appends a name, then a NUL if that was asked for, else the end of a line.
    pub fn push_path_line(&self, name: &[u8], out: &mut Vec<u8>) {
        self.push_linked_path(name, out);
        out.extend_from_slice(if self.null { b"\0" } else { self.ending() });
    }

    /// The path as it starts a line, which may be empty, or as it stands in JSON.
    pub(super) fn path_prefix(&self, text: &TextInfo, is_selected: bool) -> Vec<u8> {
        let mut path = Vec::new();
        if self.format == Format::Json {
            json::push_data(&mut path, text.name);
        } else if self.shows_path(text) && !self.heading && !self.bare_units {
            self.push_path(text.name, &mut path);
            path.extend(if self.null { vec![0] } else { self.field_separator(is_selected) });
        }
        path
    }
}
