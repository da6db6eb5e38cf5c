//! Puts out the units of all texts as one log: next comes the text whose next unit is earliest.
//!
//! Each input is searched on a thread of its own, which stays a little ahead of the merge. That takes an
//! open file each, and the members of an archive come one after another. So the output for many
//! inputs, or for an archive, goes to a temporary file first, and is merged from there.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::binary_heap::PeekMut;
use std::fs::File;
use std::io::{self, BufReader, Read, Seek, SeekFrom, Write};
use std::num::NonZeroUsize;
use std::ops::{ControlFlow, Range};
use std::sync::Arc;
use std::sync::mpsc::{Receiver, SyncSender, sync_channel};
use std::time::Instant;

use super::driver::{Summary, search};
use super::output::{Framing, Notice, NoticeKind, Output, TextInfo, Totals};
use super::settings::Settings;
use super::text_search::TextSearch;
use crate::input::{Input, Inputs, Problem};
use crate::records::time::Time;
use crate::sys::threads::STACK_SIZE;

/// So many files may be open at once.
const MOST_LIVE: usize = 32;
const WRITE_SIZE: usize = 64 << 10;
/// The texts in one temporary file share about this much memory.
const SPOOL_BUFFERS: usize = 8 << 20;

/// Of a time and a length.
const LABEL_LEN: usize = 20;
/// An item with these nanoseconds starts a text. Its seconds are 1 if that is in an archive.
const TEXT_START: u32 = u32::MAX;

#[inline]
pub fn push_key(out: &mut Vec<u8>, time: Option<Time>) {
    let Time { seconds, nanos } = time.unwrap_or(Time::MIN);
    out.extend_from_slice(&seconds.to_le_bytes());
    out.extend_from_slice(&nanos.to_le_bytes());
}

#[inline]
fn read_label(bytes: &[u8]) -> Option<(Time, usize)> {
    let (seconds, rest) = bytes.split_first_chunk()?;
    let (nanos, rest) = rest.split_first_chunk()?;
    let time = Time { seconds: i64::from_le_bytes(*seconds), nanos: u32::from_le_bytes(*nanos) };
    Some((time, u64::from_le_bytes(*rest.first_chunk()?) as usize))
}

struct TextStarts;

impl Framing for TextStarts {
    fn header(&self, text: &TextInfo) -> Vec<u8> {
        let mut label = Vec::new();
        push_key(&mut label, Some(Time { seconds: text.is_in_archive.into(), nanos: TEXT_START }));
        label.resize(LABEL_LEN, 0);
        label
    }

    fn footer(&self, _: &TextInfo, _: &Totals, _: bool) -> Vec<u8> {
        Vec::new()
    }
}

enum Message {
    Items(Vec<u8>),
    Notice(Notice),
    /// The last message of a search that has written the items of its texts to a file.
    Spooled(File, Vec<Range<u64>>),
    Failed(io::Error),
}

/// The output of the search of some inputs.
struct Feeder {
    sender: SyncSender<Message>,
    is_live: bool,
    has_started: bool,
    spool: Option<File>,
}

impl Feeder {
    fn send(&self, message: Message) -> ControlFlow<()> {
        self.sender.send(message).map_or(ControlFlow::Break(()), ControlFlow::Continue)
    }

    fn spool(&mut self, bytes: &[u8]) -> io::Result<()> {
        let file = self.spool.take().map_or_else(tempfile::tempfile, Ok)?;
        self.spool.insert(file).write_all(bytes)
    }

    fn finish(mut self) {
        if let Some(file) = self.spool.take() {
            _ = self.send(
                texts_in(&file).map_or_else(Message::Failed, |texts| Message::Spooled(file, texts)),
            );
        }
    }
}

impl Output for Feeder {
    fn write(&mut self, mut bytes: &[u8]) -> ControlFlow<()> {
        if !std::mem::replace(&mut self.has_started, true) {
            self.is_live &= read_label(bytes).is_some_and(|(start, _)| start.seconds == 0);
            bytes = &bytes[if self.is_live { LABEL_LEN } else { 0 }..];
        }
        if self.is_live {
            return self.send(Message::Items(bytes.into()));
        }
        let Err(error) = self.spool(bytes) else { return ControlFlow::Continue(()) };
        self.send(Message::Failed(error))?;
        ControlFlow::Break(())
    }

    fn notice(&mut self, notice: Notice) -> ControlFlow<()> {
        self.send(Message::Notice(notice))
    }
}

/// Where the items of each text are in a temporary file.
fn texts_in(mut file: &File) -> io::Result<Vec<Range<u64>>> {
    let end = file.stream_position()?;
    file.rewind()?;
    let mut reader = BufReader::with_capacity(WRITE_SIZE, file);
    let (mut texts, mut at, mut label) = (Vec::<Range<u64>>::new(), 0, [0; LABEL_LEN]);
    while at < end
        && let Some((time, len)) = reader.read_exact(&mut label).map(|()| read_label(&label))?
    {
        reader.seek_relative(len as i64)?;
        at += (LABEL_LEN + len) as u64;
        texts.extend((time.nanos == TEXT_START).then_some(at..at));
        texts.last_mut().into_iter().for_each(|text| text.end = at);
    }
    Ok(texts)
}

enum Supply {
    /// With whether the search may be waiting for a pipe.
    Live(Receiver<Message>, bool),
    Spooled {
        file: Arc<File>,
        rest: Range<u64>,
        read_size: usize,
    },
}

/// The items of one text that have not been written.
struct Source {
    supply: Supply,
    bytes: Vec<u8>,
    at: usize,
    /// The length of the item at `at`, with its label.
    len: usize,
}

struct Merge<'a> {
    output: &'a mut dyn Output,
    sources: Vec<Source>,
    unwritten: Vec<u8>,
    bytes_printed: u64,
    has_failed: bool,
}

impl Merge<'_> {
    fn write(&mut self) -> ControlFlow<()> {
        self.bytes_printed += self.unwritten.len() as u64;
        let flow = self.output.write(&self.unwritten);
        self.unwritten.clear();
        flow
    }

    fn fail(&mut self, error: io::Error) -> ControlFlow<()> {
        self.has_failed = true;
        let name = std::env::temp_dir().display().to_string();
        let error = io::Error::other(format!(
            "--merge cannot keep its results here: {}",
            crate::input::describe(&error)
        ));
        self.output.notice(Notice { name, kind: NoticeKind::Error(error) })?;
        ControlFlow::Break(())
    }

    fn add(&mut self, supply: Supply) {
        self.sources.push(Source { supply, bytes: Vec::new(), at: 0, len: 0 });
    }

    /// Moves a source on to its next item, and gives the time of that.
    #[inline]
    fn advance(&mut self, index: usize) -> ControlFlow<(), Option<Time>> {
        loop {
            let source = &mut self.sources[index];
            source.at += std::mem::take(&mut source.len);
            let rest = &source.bytes[source.at..];
            if let Some((time, len)) = read_label(rest).filter(|it| LABEL_LEN + it.1 <= rest.len())
            {
                source.len = LABEL_LEN + len;
                return ControlFlow::Continue(Some(time));
            }
            if !self.refill(index)? {
                self.sources[index].bytes = Vec::new();
                return ControlFlow::Continue(None);
            }
        }
    }

    /// Returns false if the source has ended.
    fn refill(&mut self, index: usize) -> ControlFlow<(), bool> {
        if let Supply::Live(_, true) = self.sources[index].supply {
            self.write()?;
            self.output.flush()?;
        }
        let Source { supply, bytes, at, .. } = &mut self.sources[index];
        bytes.drain(..std::mem::take(at));
        let message = match supply {
            Supply::Live(receiver, _) => receiver.recv().ok(),
            Supply::Spooled { rest, .. } if rest.is_empty() => None,
            Supply::Spooled { file, rest, read_size } => {
                let mut items = vec![0; (rest.end - rest.start).min(*read_size as u64) as usize];
                let read = file
                    .seek(SeekFrom::Start(rest.start))
                    .and_then(|_| file.read_exact(&mut items));
                rest.start += items.len() as u64;
                Some(read.map_or_else(Message::Failed, |()| Message::Items(items)))
            }
        };
        match message {
            None => return ControlFlow::Continue(false),
            Some(Message::Items(items)) if bytes.is_empty() => *bytes = items,
            Some(Message::Items(items)) => bytes.extend(items),
            Some(Message::Notice(notice)) => self.output.notice(notice)?,
            Some(Message::Failed(error)) => self.fail(error)?,
            Some(Message::Spooled(file, texts)) => {
                let (file, read_size) = (
                    Arc::new(file),
                    (SPOOL_BUFFERS / texts.len().max(1)).clamp(1 << 10, WRITE_SIZE),
                );
                texts.into_iter().for_each(|rest| {
                    self.add(Supply::Spooled { file: Arc::clone(&file), rest, read_size })
                });
            }
        }
        ControlFlow::Continue(true)
    }

    fn run(&mut self, searches: Vec<Supply>) -> ControlFlow<()> {
        let mut next = BinaryHeap::new();
        for search in searches {
            let mut index = self.sources.len();
            self.add(search);
            // A search that turns out to have spooled its texts adds a source for each.
            while index < self.sources.len() {
                next.extend(self.advance(index)?.map(|time| Reverse((time, index))));
                index += 1;
            }
        }
        while let Some(mut earliest) = next.peek_mut() {
            let index = earliest.0.1;
            let Source { bytes, at, len, .. } = &self.sources[index];
            self.unwritten.extend_from_slice(&bytes[at + LABEL_LEN..at + len]);
            if self.unwritten.len() >= WRITE_SIZE {
                self.write()?;
            }
            match self.advance(index)? {
                Some(time) => earliest.0.0 = time,
                None => _ = PeekMut::pop(earliest),
            }
        }
        self.write()
    }
}

/// Like [`search`], for a sink that opens and closes an item for each unit.
pub fn search_merged(
    text_search: &impl TextSearch,
    mut inputs: Inputs,
    settings: &Settings,
    output: &mut dyn Output,
) -> Summary {
    let started = Instant::now();
    let all: Vec<Result<Input, Problem>> = inputs.by_ref().collect();
    let is_stream = |input: &Result<Input, Problem>| input.as_ref().is_ok_and(|it| it.is_stream);
    let groups: Vec<_> =
        all.chunk_by(|a, b| all.len() > MOST_LIVE && !is_stream(a) && !is_stream(b)).collect();
    let mut settings = Settings { may_be_stopped: true, ..settings.clone() };
    if groups.len() > 1 {
        settings.reading.threads = NonZeroUsize::new(1);
    }
    let mut merge = Merge {
        output,
        sources: Vec::new(),
        unwritten: Vec::new(),
        bytes_printed: 0,
        has_failed: false,
    };
    let mut sum = Summary::default();
    std::thread::scope(|scope| {
        let (mut threads, mut searches) = (Vec::new(), Vec::new());
        for group in groups {
            let (sender, receiver) = sync_channel(1);
            let mut feeder =
                Feeder { sender, is_live: group.len() == 1, has_started: false, spool: None };
            let (own, settings) = (inputs.again(group.to_vec()), &settings);
            let work = move || {
                let summary = search(text_search, own, settings, Some(&TextStarts), &mut feeder);
                feeder.finish();
                summary
            };
            match std::thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work) {
                Ok(thread) => threads.push(thread),
                Err(error) => {
                    _ = merge.fail(error);
                    break;
                }
            }
            searches.push(Supply::Live(receiver, is_stream(&group[0])));
        }
        _ = merge.run(searches);
        // A search ends once nobody takes its items.
        merge.sources.clear();
        for own in threads
            .into_iter()
            .map(|it| it.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)))
        {
            sum.totals += own.totals;
            sum.passed_over += own.passed_over;
            sum.had_error |= own.had_error;
            // With a progress bar, all count into one number.
            sum.bytes_read = if settings.progress.is_some() {
                sum.bytes_read.max(own.bytes_read)
            } else {
                sum.bytes_read + own.bytes_read
            };
        }
    });
    sum.totals.bytes_printed = merge.bytes_printed;
    Summary { had_error: sum.had_error || merge.has_failed, elapsed: started.elapsed(), ..sum }
}
