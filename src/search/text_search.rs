//! What the driver asks of a kind of search: for lines, in whole texts, or in trees.

use std::io;

use super::channel::Channel;
use super::output::{TextInfo, Totals};
use super::run::Run;
use super::selection::{ListedUnits, Selection};
use super::sink::{OutputBuffer, Sink};
use crate::input::{Block, Blocks, Input, Opener, Texts};

/// Searches one text at a time. The driver brings the inputs, and reports on each text as a whole.
pub trait TextSearch: Sync {
    /// What a thread keeps from text to text.
    type Scratch;

    /// A file in a walk that is smaller than this is read, even if a named one would be mapped.
    const LEAST_MAPPED_IN_WALK: u64 = 0;

    fn scratch(&self) -> Self::Scratch;

    /// The texts of an input. A search that knows which lines cannot matter may leave them out.
    fn open<'s>(
        &'s self,
        input: &Input,
        opener: &Opener,
        worker: &mut Worker<Self::Scratch>,
    ) -> io::Result<Texts<'s>> {
        opener.open(input, &mut worker.block)
    }

    fn search(
        &self,
        blocks: &mut Blocks,
        task: &TextTask,
        worker: &mut Worker<Self::Scratch>,
        channel: &mut Channel,
    ) -> Findings;
}

/// What one thread keeps from text to text.
pub struct Worker<Scratch> {
    pub block: Block,
    pub scratch: Scratch,
}

impl<Scratch> Worker<Scratch> {
    pub fn new(search: &impl TextSearch<Scratch = Scratch>) -> Self {
        Self { block: Block::default(), scratch: search.scratch() }
    }
}

/// What is wanted of one text.
pub struct TextTask<'a> {
    pub run: &'a Run<'a>,
    pub text: TextInfo<'a>,
    /// False if selected units are only counted.
    pub feeds_sink: bool,
    /// How many selected units end the search.
    pub enough: u64,
    /// Whether [`Findings::stopped_at`] is wanted.
    pub wants_stop: bool,
}

impl TextTask<'_> {
    /// Whether bytes that are not UTF-8 deserve a warning, if the pattern is not ASCII.
    pub fn expects_utf8(&self) -> bool {
        let is_undeclared = self.run.settings.reading.encoding.is_none();
        self.text.is_named && !self.text.is_binary && is_undeclared
    }

    /// Passes on what a sink wrote, with the text's header before the first of it.
    pub fn write(&self, bytes: &[u8], totals: &mut Totals, channel: &mut Channel) {
        if bytes.is_empty() {
            return;
        }
        if let Some(framing) = self.run.framing.filter(|_| totals.bytes_printed == 0) {
            let header = framing.header(&self.text);
            totals.bytes_printed = header.len() as u64;
            channel.write(&header);
        }
        totals.bytes_printed += bytes.len() as u64;
        channel.write(bytes);
    }

    /// Shows `sink` some units, gives `write` what it wrote, and forgets them.
    pub fn show_listed(
        &self,
        sink: &dyn Sink,
        units: &mut ListedUnits,
        write: &mut dyn FnMut(&[u8]),
    ) {
        if units.size() > 0 {
            let mut bytes = Vec::new();
            sink.take(
                &self.text,
                Selection::Listed(units),
                OutputBuffer::new(&mut bytes, write, self.run.item_order()),
            );
            write(&bytes);
            units.truncate(0);
        }
    }
}

/// What the search of a text, or of one block, came to.
#[derive(Default)]
pub struct Findings {
    pub totals: Totals,
    /// What ended the search. A fault that it outlives goes to [`Run::notice`].
    pub fault: Option<io::Error>,
    pub is_not_utf8: bool,
    pub has_only_cr: bool,
    pub has_record_start: bool,
    /// What to say of the query in view of this text.
    pub advice: Option<String>,
    /// Where the last selected unit ends, if there were enough.
    pub stopped_at: Option<u64>,
}

impl Findings {
    pub fn of_count(selected_units: u64) -> Self {
        Self { totals: Totals { selected_units, ..Totals::default() }, ..Self::default() }
    }

    pub fn of_fault(fault: io::Error) -> Self {
        Self { fault: Some(fault), ..Self::default() }
    }
}
