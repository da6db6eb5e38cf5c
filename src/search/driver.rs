//! Shares the inputs among threads, which take them in batches.

use std::io;
use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};

use super::channel::{Channel, Delivery};
use super::one_input::search_input;
use super::output::{Framing, NoticeKind, Output, Totals};
use super::ranking::Ranked;
use super::run::Run;
use super::settings::{Demand, Settings};
use super::text_search::{TextSearch, Worker};
use crate::input::{Input, Inputs, Opener, Origin, Problem};
use crate::sys::ordered::Ordered;
use crate::sys::threads::{lock, with_helpers};

/// With this many walked files in a batch, the locks on the queue and the output hardly count.
const LARGEST_BATCH: usize = 32;

#[derive(Default)]
pub struct Summary {
    pub totals: Totals,
    pub bytes_read: u64,
    /// The compressed files and archives that a walk did not open.
    pub passed_over: u64,
    /// Whether some notice was an error.
    pub had_error: bool,
    pub elapsed: Duration,
    /// Why an index did or did not help, if that was asked.
    pub index_notes: String,
}

/// Searches all the inputs, unless it is stopped. A bad input gets a notice, and the search goes on.
pub fn search(
    search: &impl TextSearch,
    inputs: Inputs,
    settings: &Settings,
    framing: Option<&dyn Framing>,
    output: &mut dyn Output,
) -> Summary {
    let started = Instant::now();
    let min_score = AtomicI32::new(i32::MIN);
    let run = Run {
        settings,
        framing: framing.filter(|_| settings.top.is_none()),
        min_score: &min_score,
        opener: Opener {
            reading: settings.reading,
            filters: Some(Arc::clone(inputs.filters())),
            bytes_read: settings.progress.clone().unwrap_or_default(),
            shows_skipped: inputs.shows_skipped(),
            ..Opener::new(settings.reading)
        },
        stop: AtomicBool::new(false),
        had_error: AtomicBool::new(false),
    };
    let totals = match settings.top {
        None => search_inputs(search, &run, inputs, output),
        Some(top) => {
            let mut ranked = Ranked::new(top, &min_score, output);
            let totals = search_inputs(search, &run, inputs, &mut ranked);
            Totals { bytes_printed: ranked.finish(), ..totals }
        }
    };
    Summary {
        totals,
        bytes_read: run.opener.bytes_read.load(Relaxed),
        passed_over: run.opener.passed_over.load(Relaxed),
        had_error: run.had_error.load(Relaxed),
        elapsed: started.elapsed(),
        index_notes: String::new(),
    }
}

fn search_inputs(
    search: &impl TextSearch,
    run: &Run,
    inputs: Inputs,
    output: &mut dyn Output,
) -> Totals {
    let delivery = Ordered::new(Delivery::new(output, &run.stop));
    let threads = if inputs.are_many { run.threads() } else { 1 };
    let queue = Mutex::new(Queue { inputs, next_ticket: 0, threads });
    let totals = Mutex::new(Totals::default());
    let work = || {
        let done = search_batches(search, run, &queue, &delivery);
        *lock(&totals) += done;
    };
    with_helpers(threads - 1, work, work);
    warn_of_indexes(run, Channel::new(&delivery, lock(&queue).next_ticket, false));
    *lock(&totals)
}

struct Queue {
    inputs: Inputs,
    next_ticket: u64,
    threads: usize,
}

impl Queue {
    /// Fills `batch`, and gives its place in the order. Only walked files share a batch.
    fn take(&mut self, batch: &mut Vec<Result<Input, Problem>>) -> Option<u64> {
        // Batches start small, so that a few large files do not all go to one thread.
        let size = LARGEST_BATCH.min(1 + self.next_ticket as usize / (4 * self.threads));
        for next in self.inputs.by_ref().take(size) {
            let is_walked = next.as_ref().is_ok_and(|input| input.origin == Origin::Walked);
            batch.push(next);
            if !is_walked {
                break;
            }
        }
        let ticket = self.next_ticket;
        self.next_ticket += u64::from(!batch.is_empty());
        (!batch.is_empty()).then_some(ticket)
    }
}

/// These come last, since any thread may be the first to meet the damage.
fn warn_of_indexes(run: &Run, mut channel: Channel) {
    for Problem { path, cause, .. } in run.settings.lookup.iter().flat_map(|it| it.take_warnings())
    {
        run.notice(&mut channel, path.as_os_str().as_encoded_bytes(), NoticeKind::Warning(cause));
    }
    channel.finish();
}

/// The work of one thread.
fn search_batches<'a, S: TextSearch>(
    search: &S,
    run: &Run,
    queue: &Mutex<Queue>,
    delivery: &'a Ordered<Delivery<'a>>,
) -> Totals {
    let mut walk_opener = run.opener.clone();
    let least_mapped = &mut walk_opener.reading.least_mapped_text;
    *least_mapped = S::LEAST_MAPPED_IN_WALK.max(*least_mapped);
    // Threads would contend for a shared count at every file, so each keeps its own if it may.
    let counts_apart = run.settings.progress.is_none();
    if counts_apart {
        walk_opener.bytes_read = Arc::default();
    }

    let mut worker = Worker::new(search);
    let mut totals = Totals::default();
    let mut batch = Vec::new();
    while !run.is_stopped() {
        let Some(ticket) = lock(queue).take(&mut batch) else { break };
        let mut channel = Channel::new(delivery, ticket, run.settings.is_eager);
        for next in batch.drain(..) {
            match next {
                // What is known without reading is said even if a later input has given the answer.
                _ if run.is_stopped()
                    && (run.settings.demand != Demand::AnyInAll || channel.has_ended_notices()) =>
                {
                    break;
                }
                Ok(Input { path, skipped: Some(skip), .. }) => {
                    let name = path.as_os_str().as_encoded_bytes();
                    run.notice(&mut channel, name, NoticeKind::Skipped(skip));
                }
                Ok(input) => {
                    let is_walked = input.origin == Origin::Walked;
                    let opener = if is_walked { &walk_opener } else { &run.opener };
                    totals += search_input(search, run, &input, opener, &mut worker, &mut channel);
                }
                Err(Problem { path, cause, is_error }) => {
                    let kind = match is_error {
                        true => NoticeKind::Error(io::Error::other(cause)),
                        false => NoticeKind::Warning(cause),
                    };
                    run.notice(&mut channel, path.as_os_str().as_encoded_bytes(), kind);
                }
            }
        }
        channel.finish();
    }
    if counts_apart {
        run.opener.bytes_read.fetch_add(walk_opener.bytes_read.load(Relaxed), Relaxed);
    }
    totals
}
