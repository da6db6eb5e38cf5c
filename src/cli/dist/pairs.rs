//! `--pairs`: a distance for each line, a block at a time, with threads sharing each block.

use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, Mutex};

use anyhow::anyhow;
use fearless_simd::{dispatch, prelude::*};

use super::ResultFormat;
use super::read::{warn_of_bad_bytes, warn_of_only_cr};
use super::refusal::Refusal;
use crate::cli::Status;
use crate::cli::faults::{fault_of, is_open, name_of};
use crate::engines::distance::{Comparer, Context, Error, Unit};
use crate::input::{self, Block, Input, Reading};
use crate::output::{Progress, When};
use crate::pattern::LineEnd;
use crate::sys::threads::{self, lock, share_out};
use crate::sys::{simd, stdio};

/// The bytes that a thread takes at a time. Short pairs of this size take about 50 µs.
const SHARE: usize = 16 << 10;

#[derive(Debug, thiserror::Error)]
enum Fault {
    #[error("there is no tab between two strings")]
    NoTab,
    #[error("there is more than one tab")]
    ManyTabs,
    #[error("it has CRs and no LF, so its pairs cannot be told apart")]
    OnlyCr,
    #[error("{}", Refusal(.0.clone()))]
    Comparison(#[from] Error),
}

/// Some whole lines, and what came of them.
#[derive(Default)]
struct Share<'a> {
    text: &'a [u8],
    out: Vec<u8>,
    /// The lines that are answered. A fault is in the next.
    lines: u64,
    fault: Option<Fault>,
    is_past_bound: bool,
}

struct Pairs<'a> {
    report: &'a ResultFormat,
    context: Context<'a>,
    /// Those that no thread is using.
    comparers: Mutex<Vec<Comparer>>,
}

pub fn run(
    path: &Path,
    reading: Reading,
    report: &ResultFormat,
    context: Context,
    progress: When,
) -> anyhow::Result<Status> {
    let input = Input::named(path).map_err(|error| fault_of(path, &error))?;
    let bytes_read = Arc::default();
    let progress = Progress::of_bytes(progress, &bytes_read, input.size());
    let pairs = Pairs { report, context, comparers: Mutex::default() };
    let mut stdout = stdio::stdout()?;
    input.check_is_not(input::FileId::of_stdout()).map_err(|error| fault_of(path, &error))?;
    let mut lines = 0;
    let mut outcome = Ok(Status::Success);
    let mut out = Vec::new();
    let mut checks_utf8 = report.settings.splitting.unit != Unit::Byte;

    // A pair may be compared as a `str`, which must not borrow from a file that can change.
    let reading = Reading { least_mapped_text: u64::MAX, ..reading };

    let answer = |block: &Block| {
        let shares = pairs.answer_block(block.bytes());
        if checks_utf8 && simdutf8::basic::from_utf8(block.bytes()).is_err() {
            Progress::hide_for(progress.as_ref(), || warn_of_bad_bytes(path));
            checks_utf8 = false;
        }
        // Several such lines have too many tabs, but a single one would pass for a pair.
        let is_one_pair = shares.first().is_some_and(|share| share.fault.is_none());
        if lines == 0 && is_one_pair && !report.settings.splitting.verbatim {
            Progress::hide_for(progress.as_ref(), || warn_of_only_cr(path, block.bytes()));
        }
        out.clear();
        for share in shares {
            out.extend_from_slice(&share.out);
            lines += share.lines;
            if let Some(cause) = share.fault {
                outcome = Err(anyhow!("{}: line {}: {cause}", name_of(path), lines + 1));
                break;
            } else if share.is_past_bound {
                outcome = Ok(Status::NothingSelected);
            }
        }
        let written = Progress::hide_for(progress.as_ref(), || stdout.write_all(&out));
        let goes_on = is_open(written).unwrap_or_else(|error| {
            outcome = Err(error);
            false
        });
        Ok(if goes_on && outcome.is_ok() {
            ControlFlow::Continue(())
        } else {
            ControlFlow::Break(())
        })
    };
    input::for_each_block(&input, reading, &bytes_read, answer)
        .map_err(|error| fault_of(path, &error))?;
    outcome
}

impl Pairs<'_> {
    fn answer_block<'a>(&self, mut block: &'a [u8]) -> Vec<Share<'a>> {
        let mut shares = Vec::new();
        while !block.is_empty() {
            let len =
                LineEnd { byte: b'\n', crlf: false }.end_of_line(block, SHARE.min(block.len()));
            shares.push(Share { text: &block[..len], ..Share::default() });
            block = &block[len..];
        }
        // One long pair gets all the threads to itself.
        let (threads, context) = match shares.len() {
            ..2 => (1, self.context),
            count => (
                threads::count(self.context.threads).min(count),
                Context { threads: Some(NonZeroUsize::MIN), ..self.context },
            ),
        };
        share_out(threads, shares.iter_mut(), |place| {
            // Neighbouring shares have a cache line in common, so the work is done on a copy.
            let mut share = std::mem::take(place);
            share.fault = self.answer_share(&mut share, context).err();
            *place = share;
        });
        shares
    }

    fn answer_share(&self, share: &mut Share, context: Context) -> Result<(), Fault> {
        let idle = lock(&self.comparers).pop();
        let mut comparer = idle.map_or_else(|| Comparer::new(self.report.settings), Ok)?;
        share.out.reserve(SHARE / 4);
        let level = self.report.settings.level;
        dispatch!(level, simd => self.answer_lines(simd, share, &mut comparer, context))?;
        lock(&self.comparers).push(comparer);
        Ok(())
    }

    #[inline(always)]
    fn answer_lines<S: Simd>(
        &self,
        simd: S,
        share: &mut Share,
        comparer: &mut Comparer,
        context: Context,
    ) -> Result<(), Fault> {
        let text = share.text;
        let settings = self.report.settings;
        let mut start = 0;
        while start < text.len() {
            let tab = next_separator(simd, text, start);
            if text.get(tab) != Some(&b'\t') {
                if !text[start..tab].trim_ascii().is_empty() {
                    return Err(Fault::NoTab);
                }
                start = tab + 1;
                share.lines += 1;
                continue;
            }
            let end = next_separator(simd, text, tab + 1);
            let second = match (&text[tab + 1..end], text.get(end)) {
                (_, Some(b'\t')) if input::has_only_cr(text) => return Err(Fault::OnlyCr),
                (_, Some(b'\t')) => return Err(Fault::ManyTabs),
                ([second @ .., b'\r'], Some(_)) if !settings.splitting.verbatim => second,
                (second, _) => second,
            };
            let padded = [&text[start..], &text[tab + 1..]];
            match comparer.try_short(simd, padded, [tab - start, second.len()]) {
                Some(distance) => {
                    let within = (distance <= settings.bound).then_some(distance);
                    self.report.push_distance(within, &mut share.out);
                    share.out.push(b'\n');
                    share.is_past_bound |= within.is_none();
                }
                None => self.answer_pair([&text[start..tab], second], share, comparer, context)?,
            }
            start = end + 1;
            share.lines += 1;
        }
        Ok(())
    }

    #[inline(never)]
    fn answer_pair(
        &self,
        texts: [&[u8]; 2],
        share: &mut Share,
        comparer: &mut Comparer,
        context: Context,
    ) -> Result<(), Error> {
        let found = comparer.compare(texts, context)?;
        self.report.push_result(found.as_ref(), &mut share.out);
        // Memory takes every write.
        let _ = self.report.draw(found.as_ref(), texts, &mut share.out);
        share.is_past_bound |= found.is_none();
        Ok(())
    }
}

/// The offset of the first tab or line feed from `start` on, or the length of the text. It is
/// mostly so near that a call to `memchr` would take longer than the search.
#[inline(always)]
fn next_separator<S: Simd>(simd: S, text: &[u8], start: usize) -> usize {
    if let Some(near) = text.get(start..start + 64) {
        let bytes = simd::load(simd, near, 0);
        let found = (bytes.simd_eq(b'\t') | bytes.simd_eq(b'\n')).to_bitmask();
        if found != 0 {
            return start + found.trailing_zeros() as usize;
        }
    }
    memchr::memchr2(b'\t', b'\n', &text[start..]).map_or(text.len(), |found| start + found)
}
