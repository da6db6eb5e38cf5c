//! Every way in which `pmgrep rg` differs from the other commands, chosen here once.

use crate::input::{Detection, WalkRules};
use crate::output::{PrintRules, ZeroCounts};
use crate::pattern::MatchRules;

/// The default is that of the other commands, which follow GNU grep.
#[derive(Clone, Copy, Default)]
pub struct Dialect {
    pub matching: MatchRules,
    pub walking: WalkRules,
    pub printing: PrintRules,
    pub detection: Detection,
    pub zero_counts: ZeroCounts,
    /// Letters and CRs are read as they are stored unless an option says otherwise, and lists must be UTF-8.
    pub reads_verbatim: bool,
    /// Only `-z` unpacks, and then by the name of a file.
    pub unpacks_by_name: bool,
    /// A NUL counts where it is met, and not only at the start of a text.
    pub watches_for_nuls: bool,
    /// With no path, standard input is searched only if it is a file or a pipe.
    pub probes_stdin: bool,
    /// Paths and types keep the order of the command line.
    pub keeps_given_order: bool,
    /// On a terminal there are headings and line numbers, and names print as they are.
    pub adapts_to_terminal: bool,
    /// Every printed line ends as `--crlf` or `--null-data` says.
    pub ends_lines_as_read: bool,
    /// The colours are fixed, and need a `TERM`.
    pub has_own_colors: bool,
    /// Context of no lines has no separators, and a line in the last context may still be selected.
    pub has_loose_context: bool,
    /// `-c -o` counts matches.
    pub counts_only_matches: bool,
    /// Totals follow the results on standard output, and count matches.
    pub prints_totals: bool,
    /// A walk of the current directory that finds no file is an error, and `-L` succeeds if it prints.
    pub status_follows_files: bool,
}

impl Dialect {
    pub const RIPGREP: Self = Self {
        matching: MatchRules {
            reads_bytes: true,
            prefers_first_string: true,
            heeds_line_feeds: true,
            anchors_cross_lines: true,
        },
        walking: WalkRules {
            knows_rgignore_and_jj: true,
            reads_git_files_plainly: true,
            named_files_keep_case: true,
            bad_links_are_errors: true,
            needs_full_names: true,
        },
        printing: PrintRules {
            takes_empty_matches: true,
            prints_unmatched_units: true,
            places_follow_matches: true,
            paints_whole_lines: true,
            separates_bare_headings: true,
            adds_no_json_fields: true,
        },
        detection: Detection::MarkOnly,
        zero_counts: ZeroCounts::None,
        reads_verbatim: true,
        unpacks_by_name: true,
        watches_for_nuls: true,
        probes_stdin: true,
        keeps_given_order: true,
        adapts_to_terminal: true,
        ends_lines_as_read: true,
        has_own_colors: true,
        has_loose_context: true,
        counts_only_matches: true,
        prints_totals: true,
        status_follows_files: true,
    };
}
