//! What the threads of one search share.

use std::sync::atomic::{AtomicBool, AtomicI32, Ordering::Relaxed};

use super::channel::Channel;
use super::output::{Framing, Notice, NoticeKind};
use super::settings::Settings;
use super::sink::ItemOrder;
use crate::input::Opener;
use crate::sys::threads;

pub struct Run<'a> {
    pub settings: &'a Settings,
    pub framing: Option<&'a dyn Framing>,
    pub opener: Opener,
    pub stop: AtomicBool,
    pub had_error: AtomicBool,
    pub min_score: &'a AtomicI32,
}

impl Run<'_> {
    pub fn threads(&self) -> usize {
        threads::count(self.settings.reading.threads)
    }

    /// Whether the answer is known, or nobody wants more.
    pub fn is_stopped(&self) -> bool {
        self.stop.load(Relaxed) || self.settings.cancel.load(Relaxed)
    }

    pub fn item_order(&self) -> ItemOrder {
        match self.settings.top {
            Some(_) => ItemOrder::ByScore { above: self.min_score.load(Relaxed) },
            None if self.settings.merges => ItemOrder::ByTime,
            None => ItemOrder::AsRead,
        }
    }

    pub fn stop(&self) {
        self.stop.store(true, Relaxed);
    }

    /// Counts bytes of a mapped text, which no reader has seen.
    pub fn count_mapped(&self, bytes: usize) {
        self.opener.bytes_read.fetch_add(bytes as u64, Relaxed);
    }

    /// Takes back the count of bytes that will be counted again.
    pub fn uncount_mapped(&self, bytes: usize) {
        self.opener.bytes_read.fetch_sub(bytes as u64, Relaxed);
    }

    /// Says something about an input, in its place among the results.
    pub fn notice(&self, channel: &mut Channel, name: &[u8], kind: NoticeKind) {
        self.had_error.fetch_or(matches!(kind, NoticeKind::Error(_)), Relaxed);
        channel.notice(Notice { name: String::from_utf8_lossy(name).into_owned(), kind });
    }
}
