//! The driver that all search commands share. Threads take inputs in batches, and the input whose
//! turn it is to print shares its blocks among threads too.

mod blocks;
mod channel;
mod one_input;
mod ordered;
mod records;

use std::io::IsTerminal;

use std::sync::atomic::{AtomicBool, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use crate::input::{Block, FileId, Input, Inputs, Opener, Origin, PhraseJob, Problem, Reading};
use crate::lz::Wanted;
use crate::matcher::{Matcher, Scanner};
use crate::output::{Format, Layout, Progress, Sink, Totals, json};
use crate::stdio;
use crate::threads::{self, lock, with_helpers};
use channel::Channel;
use ordered::Ordered;
use records::Records;

/// What is reported of each input.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Report {
    Lines,
    Count,
    NameIfSelected,
    NameIfNotSelected,
    Nothing,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Binary {
    /// Skipped in a walk. A named one is searched, but its lines are not shown.
    Guarded,
    AsText,
    Skipped,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum When {
    Auto,
    Always,
    Never,
}

/// Something to search for. There are several only if each has its own lines of BED.
pub struct Query<'a> {
    pub matcher: &'a dyn Matcher,
    pub name: &'a str,
    pub is_reverse: bool,
}

#[derive(Clone)]
pub struct Config {
    pub report: Report,
    pub layout: Layout,
    pub reading: Reading,
    pub binary: Binary,
    pub max_count: Option<u64>,
    pub stdin_name: Vec<u8>,

    pub line_buffered: bool,
    pub hide_file_errors: bool,

    pub progress: When,
}

pub struct Summary {
    pub totals: Totals,
    pub bytes_read: u64,
    pub had_error: bool,
    pub elapsed: Duration,
}

/// What the threads of one search share.
struct Run<'a> {
    config: &'a Config,
    /// Never empty.
    queries: &'a [Query<'a>],
    /// The file that lines are written to, which must not be read.
    output_id: Option<FileId>,

    stop: AtomicBool,
    had_error: AtomicBool,
    warned_of_encoding: AtomicBool,
    opener: Opener<'a>,
}

/// What one thread keeps from block to block.
struct Worker<'a> {
    /// One for each query.
    scanners: Vec<Box<dyn Scanner + 'a>>,
    block: Block,
    hits: Vec<usize>,
    records: Records,
    /// How much the last block printed.
    last_output_size: usize,
}

/// Fails only if the output does. Faults of inputs are reported as they come, and noted.
pub fn search(queries: &[Query], inputs: Inputs, config: &Config) -> std::io::Result<Summary> {
    let started = Instant::now();
    let stdout = stdio::stdout()?;
    let shows_lines = config.report == Report::Lines;
    let run = Run {
        config,
        queries,
        output_id: shows_lines.then(|| FileId::of(&stdout.metadata().ok()?)).flatten(),

        stop: AtomicBool::new(false),
        had_error: AtomicBool::new(false),
        warned_of_encoding: AtomicBool::new(false),
        opener: opener(queries[0].matcher, &inputs, config),
    };
    let progress = run.start_progress(&inputs, &stdout);
    let eager = config.line_buffered || stdout.is_terminal();
    let separator_len = if shows_lines { config.layout.input_separator().len() } else { 0 };
    let sink = Ordered::new(Sink::new(stdout, separator_len, eager, progress.as_ref(), &run.stop));

    let helpers = if inputs.are_many { run.threads() - 1 } else { 0 };
    let (queue, totals) = (Mutex::new((inputs, 0)), Mutex::new(Totals::default()));
    let work = || {
        let done = run.work(&queue, &sink, helpers + 1, eager);
        *lock(&totals) += done;
    };
    with_helpers(helpers, work, work);

    let (totals, mut sink) = (*lock(&totals), sink.into_consumer());
    if shows_lines && config.layout.format == Format::Json {
        sink.write(&json::summary(&totals, started.elapsed()));
    }
    sink.finish()?;
    let (bytes_read, had_error) =
        (run.opener.bytes_read.load(Relaxed), run.had_error.load(Relaxed));
    Ok(Summary { totals, bytes_read, had_error, elapsed: started.elapsed() })
}

fn opener<'a>(matcher: &'a dyn Matcher, inputs: &Inputs, config: &Config) -> Opener<'a> {
    let lines = config.report == Report::Lines;
    let (before, after) = config.layout.context.filter(|_| lines).unwrap_or((0, 0));
    let wanted = Wanted {
        lines,
        invert: config.layout.invert,
        before: before as u64,
        after: after as u64,
        max_line: config.reading.max_line as u64,
        invalid_lines: matcher.pattern().has_non_ascii,
    };
    let (filters, phrase_job) =
        (Some(Arc::clone(inputs.filters())), Some(PhraseJob { matcher, wanted }));
    Opener { reading: config.reading, filters, phrase_job, bytes_read: Arc::default() }
}

impl<'a> Run<'a> {
    fn threads(&self) -> usize {
        threads::count(self.config.reading.threads)
    }

    fn worker(&self) -> Worker<'a> {
        let scanners = self.queries.iter().map(|query| query.matcher.scanner()).collect();
        Worker {
            scanners,
            block: Block::default(),
            hits: Vec::new(),
            records: Records::default(),
            last_output_size: 0,
        }
    }

    fn start_progress(&self, inputs: &Inputs, stdout: &std::fs::File) -> Option<Progress> {
        // Behind a pipe there may be a pager, which the bar would write over.
        let owns_terminal = || {
            std::io::stderr().is_terminal()
                && (stdout.is_terminal() || stdout.metadata().is_ok_and(|it| it.is_file()))
        };
        let is_auto = match self.config.progress {
            When::Always => false,
            When::Auto if owns_terminal() => true,
            _ => return None,
        };
        let (any_stream, size) = inputs.survey();
        let delay = Duration::from_secs(u64::from(is_auto));
        (!(is_auto && any_stream))
            .then(|| Progress::start(Arc::clone(&self.opener.bytes_read), size, delay))
    }

    fn work(
        &self,
        queue: &Mutex<(Inputs, u64)>,
        sink: &Ordered<Sink>,
        threads: usize,
        eager: bool,
    ) -> Totals {
        // Enough walked files that the two locks hardly count.
        const BATCH: usize = 32;
        let mut worker = self.worker();
        let mut totals = Totals::default();
        let mut batch: Vec<Result<Input, Problem>> = Vec::new();
        while !self.stop.load(Relaxed) {
            let ticket = {
                let (inputs, tickets) = &mut *lock(queue);
                // Batches start small, so that a few large files do not all go to one thread.
                let size = BATCH.min(1 + *tickets as usize / (4 * threads));
                while batch.len() < size
                    && batch.last().is_none_or(|last| {
                        last.as_ref().is_ok_and(|it| it.origin == Origin::Walked)
                    })
                {
                    let Some(next) = inputs.next() else { break };
                    batch.push(next);
                }
                if batch.is_empty() {
                    break;
                }
                std::mem::replace(tickets, *tickets + 1)
            };
            let mut channel = Channel::new(sink, ticket, eager);
            for next in batch.drain(..).take_while(|_| !self.stop.load(Relaxed)) {
                match next {
                    Ok(input) => totals += self.search_input(&input, &mut worker, &mut channel),
                    Err(problem) => self.report(
                        &mut channel,
                        &problem.path.display(),
                        &problem.cause,
                        problem.is_error,
                    ),
                }
            }
            channel.finish();
        }
        totals
    }

    fn report(
        &self,
        channel: &mut Channel,
        name: &dyn std::fmt::Display,
        cause: &str,
        is_error: bool,
    ) {
        self.had_error.fetch_or(is_error, Relaxed);
        if !self.config.hide_file_errors {
            channel.say(format!("{name}: {}{cause}", if is_error { "" } else { "warning: " }));
        }
    }
}
