//! The seam between the driver and a kind of search: for lines, in whole texts, or in trees.

use std::io;

use super::{Channel, Config, Run, Worker};
use crate::input::{Blocks, PhraseJob};
use crate::output::{Printer, Totals};
use crate::pattern::Pattern;

/// Searches one text at a time. The driver brings the texts, and prints counts and names.
pub trait TextSearch: Sync {
    /// What a thread keeps from text to text.
    type Scratch;

    /// The size from which a file in a walk is mapped, if that is not the usual one.
    const LEAST_MAPPED_IN_WALK: Option<u64> = None;

    fn scratch(&self) -> Self::Scratch;

    /// Present if LZW and LZ78 need not be decoded for it.
    fn phrase_job(&self, _config: &Config) -> Option<PhraseJob<'_>> {
        None
    }

    /// Ends with [`Blocks::release`], so that the next text has a buffer.
    fn search(
        &self,
        blocks: Blocks,
        job: &Job,
        worker: &mut Worker<Self::Scratch>,
        channel: &mut Channel,
    ) -> Findings;
}

/// What is wanted of one text.
pub struct Job<'a> {
    pub run: &'a Run<'a>,
    pub name: &'a [u8],
    /// Absent if selections are only counted.
    pub printer: Option<&'a Printer<'a>>,
    /// How many selections end the search.
    pub enough: u64,
    /// Whether a read may wait, so that results must be flushed before it.
    pub is_stream: bool,
    /// False for what was found in a walk or an archive.
    pub is_named: bool,
    pub is_binary: bool,
}

impl Job<'_> {
    /// Whether bytes that are not UTF-8 deserve a warning.
    pub fn expects_utf8(&self, pattern: &Pattern) -> bool {
        let is_undeclared = self.run.config.reading.encoding.is_none();
        self.is_named && !self.is_binary && is_undeclared && pattern.has_non_ascii
    }

    /// Passes results on, the first of them after the text's header.
    pub fn print(&self, bytes: &[u8], totals: &mut Totals, channel: &mut Channel) {
        let Some(printer) = self.printer.filter(|_| !bytes.is_empty()) else { return };
        if totals.bytes_printed == 0 {
            let header = printer.header();
            totals.bytes_printed = header.len() as u64;
            channel.write(&header);
        }
        totals.bytes_printed += bytes.len() as u64;
        channel.write(bytes);
    }
}

#[derive(Default)]
pub struct Findings {
    pub totals: Totals,
    /// What ended the search. Faults that it outlives go to [`Run::report`].
    pub fault: Option<io::Error>,
    pub is_not_utf8: bool,
    pub has_only_cr: bool,
}
