//! What the caller of the driver decides, whatever is searched for.

use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64};

use super::phrases::PhraseSettings;
use crate::engines::subseq::index::Index;
use crate::index::{IndexUse, Lookup};
use crate::input::{FileId, NulRule, Reading};
use crate::sys::threads::BusyThreads;

/// How much must be found out about each text.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Demand {
    /// The selected units, which go to the sink.
    #[default]
    Units,
    /// Only their number.
    Count,
    /// Only whether there is one.
    Any,
    /// Like `Any`, and the first text that has one ends the whole search.
    AnyInAll,
}

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Binary {
    /// Skipped in a walk. A named one is searched, but its units do not go to the sink.
    #[default]
    Guarded,
    /// Skipped in a walk. A named one is searched as text.
    SkippedInWalks,
    /// Like `Guarded`, but those in a walk are searched as named ones are.
    Searched,
    /// No text is binary from its start. A NUL counts where it is met, by these rules.
    Watched {
        named: NulRule,
        walked: NulRule,
    },
    AsText,
    Skipped,
}

impl Binary {
    /// The rules for texts that ripgrep would hold in memory, as it does to search across lines.
    pub fn for_whole_texts(self) -> Self {
        let Self::Watched { named, walked } = self else { return self };
        Self::Watched { named: named.for_whole_text(), walked: walked.for_whole_text() }
    }
}

/// How many lines before and after each selected unit go to the sink with it.
#[derive(Clone, Copy, Default)]
pub struct ContextLines {
    pub before: usize,
    pub after: usize,
}

/// Departures from grep's way of showing lines. They hold only if there is context, be it of no lines.
#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub struct ContextRules {
    /// Whether the context after a selected unit is also due at the start of a text.
    pub starts_at_top: bool,
    /// Whether the search of a text ends at the first unselected line after a selected one.
    pub stops_after_run: bool,
    /// Whether a line that would be selected, in the context after the last that may be, still is.
    pub selects_in_last_context: bool,
}

#[derive(Clone, Default)]
pub struct Settings {
    pub demand: Demand,
    pub reading: Reading,
    pub binary: Binary,
    /// How many selected units end the search of one text.
    pub max_count: Option<u64>,
    pub context: Option<ContextLines>,
    pub context_rules: ContextRules,
    /// Whether the sink prints no text, so that it may be shown binary texts too.
    pub sink_only_counts: bool,
    /// Whether the sink needs the numbers of lines, which take a pass to count.
    pub numbers_lines: bool,
    /// Whether a notice may have to name a line, so that lines are counted whatever the sink needs.
    pub names_lines: bool,
    /// Whether the output is likely to stop the search, so that no second thread should wait on a pipe.
    pub may_be_stopped: bool,
    /// Present if units go out best first: how many of them.
    pub top: Option<usize>,
    /// Whether the units of all texts go out as one log, by their times.
    pub merges: bool,
    /// Whether it matters when a file was last written.
    pub reads_times: bool,
    /// Once this is set, the search ends as soon as it can.
    pub cancel: Arc<AtomicBool>,
    pub phrases: PhraseSettings,
    /// Present if the one text is that of a subsequence index.
    pub stored: Option<Arc<Index>>,
    pub stdin_name: Vec<u8>,
    /// The file that results are written to, which must not be read.
    pub output_id: Option<FileId>,
    /// Whether results go to the output as soon as they may, however few there are.
    pub is_eager: bool,
    /// If present, it follows the number of bytes read while the search runs.
    pub progress: Option<Arc<AtomicU64>>,
    pub index_use: IndexUse,
    /// Whether a file with nothing selected shows in the output.
    pub lists_all_files: bool,
    /// Whether the summary should say why an index did or did not help.
    pub explains: bool,
    /// Present while a search that may use directory indexes runs.
    pub lookup: Option<Arc<Lookup>>,
    /// Shared with the engines that start threads of their own.
    pub busy: Arc<BusyThreads>,
}
