//! One batch of inputs' way to the output, which it may use once the batches before it are done.

use std::ops::ControlFlow;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use super::output::{Notice, NoticeKind, Output};
use crate::sys::ordered::{Consumer, Ordered};

/// How many bytes a batch may hold back before it waits for its turn.
const MOST_HELD: usize = 2 << 20;

/// How many bytes a batch gathers before it writes them, once it has its turn.
const WRITE_SIZE: usize = 32 << 10;

/// Results and notices that wait for their turn.
#[derive(Default)]
pub struct PendingOutput {
    bytes: Vec<u8>,
    /// Each notice, with how many of the bytes come before it.
    notices: Vec<(usize, Notice)>,
    /// Whether the search has its answer after these.
    are_last: bool,
}

/// The caller's output, and the flag by which it stops the search.
pub struct Delivery<'a> {
    output: &'a mut dyn Output,
    stop: &'a AtomicBool,
    /// Which notices are dropped is decided here, where they come in order.
    has_warned_of_encoding: bool,
    advice_given: Vec<String>,
    has_had_last_notice: bool,
}

impl<'a> Delivery<'a> {
    pub fn new(output: &'a mut dyn Output, stop: &'a AtomicBool) -> Self {
        let advice_given = Vec::new();
        Self {
            output,
            stop,
            has_warned_of_encoding: false,
            advice_given,
            has_had_last_notice: false,
        }
    }

    fn obey(&self, flow: ControlFlow<()>) {
        if flow.is_break() {
            self.stop.store(true, Relaxed);
        }
    }

    fn write(&mut self, bytes: &[u8]) {
        if !bytes.is_empty() {
            let flow = self.output.write(bytes);
            self.obey(flow);
        }
    }

    /// Hands on all that is pending, and leaves it empty.
    fn deliver(&mut self, pending: &mut PendingOutput) {
        let mut written = 0;
        for (at, notice) in pending.notices.drain(..) {
            self.write(&pending.bytes[written..at]);
            written = at;
            let is_repeated = match &notice.kind {
                NoticeKind::NotUtf8 => std::mem::replace(&mut self.has_warned_of_encoding, true),
                NoticeKind::Advice(advice) if !self.advice_given.contains(advice) => {
                    self.advice_given.push(advice.clone());
                    false
                }
                kind => matches!(kind, NoticeKind::Advice(_)),
            };
            if !is_repeated && !self.has_had_last_notice {
                let flow = self.output.notice(notice);
                self.obey(flow);
            }
        }
        self.has_had_last_notice |= pending.are_last;
        self.write(&pending.bytes[written..]);
        pending.bytes.clear();
    }
}

impl Consumer for Delivery<'_> {
    type Item = PendingOutput;

    fn take(&mut self, mut pending: PendingOutput) {
        self.deliver(&mut pending);
    }
}

pub struct Channel<'a> {
    delivery: &'a Ordered<Delivery<'a>>,
    ticket: u64,
    pending: PendingOutput,
    /// Whether output goes out as soon as it may, however little there is.
    is_eager: bool,
}

impl<'a> Channel<'a> {
    pub fn new(delivery: &'a Ordered<Delivery<'a>>, ticket: u64, is_eager: bool) -> Self {
        Self { delivery, ticket, pending: PendingOutput::default(), is_eager }
    }

    /// Tells whether the batch has its turn, also while the channel is lent out.
    pub fn turn_watch(&self) -> impl Fn() -> bool + use<'a> {
        let delivery = self.delivery;
        let ticket = self.ticket;
        move || delivery.is_turn(ticket)
    }

    pub fn write(&mut self, bytes: &[u8]) {
        if bytes.is_empty() {
            return;
        }
        let size = self.pending.bytes.len() + bytes.len();
        let is_due = self.delivery.is_turn(self.ticket) && (self.is_eager || size >= WRITE_SIZE);
        if size < MOST_HELD && !is_due {
            return self.pending.bytes.extend_from_slice(bytes);
        }
        self.delivery.in_turn(self.ticket, |delivery| {
            delivery.deliver(&mut self.pending);
            delivery.write(bytes);
        });
    }

    /// Adds a notice in its place among the results.
    pub fn notice(&mut self, notice: Notice) {
        self.pending.notices.push((self.pending.bytes.len(), notice));
    }

    /// Drops the notices of later batches, which one thread would never have come to.
    pub fn end_notices(&mut self) {
        self.pending.are_last = true;
    }

    pub fn has_ended_notices(&self) -> bool {
        self.pending.are_last
    }

    /// Waits for the turn, and gets everything so far to the reader.
    pub fn flush(&mut self) {
        self.delivery.in_turn(self.ticket, |delivery| {
            delivery.deliver(&mut self.pending);
            let flow = delivery.output.flush();
            delivery.obey(flow);
        });
    }

    pub fn finish(self) {
        let notice_size = |(_, notice): &(usize, Notice)| size_of::<Notice>() + notice.name.len();
        let notices_size: usize = self.pending.notices.iter().map(notice_size).sum();
        let size = self.pending.bytes.capacity() + notices_size;
        self.delivery.finish(self.ticket, self.pending, size);
    }
}
