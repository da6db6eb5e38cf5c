//! `--pairs`: a distance for each line, a block at a time, with threads sharing each block.

use std::io::Write;
use std::num::NonZeroUsize;
use std::ops::ControlFlow;
use std::path::Path;
use std::sync::{Arc, Mutex};

use anyhow::anyhow;

use super::read::{fault, name, warn_of_bad_bytes};
use super::{Report, is_open};
use crate::cli::Status;
use crate::distance::{Comparer, Context, Unit, share_out};
use crate::input::{self, Block, Input, Reading};
use crate::line_end::LineEnd;
use crate::output::{Progress, When};
use crate::threads::{self, lock};
use crate::{simd, stdio};

/// The bytes that a thread takes at a time. Short pairs of this size take about 50 µs.
const SHARE: usize = 16 << 10;

/// Some whole lines, and what came of them.
#[derive(Default)]
struct Share<'a> {
    text: &'a [u8],
    out: Vec<u8>,
    /// The lines that are answered. A fault is in the next.
    lines: u64,
    fault: Option<String>,
    is_past_bound: bool,
}

struct Pairs<'a> {
    report: &'a Report,
    context: Context<'a>,
    /// Those that no thread is using.
    comparers: Mutex<Vec<Comparer>>,
}

pub fn run(
    path: &Path,
    reading: Reading,
    report: &Report,
    context: Context,
    progress: When,
) -> anyhow::Result<Status> {
    let input = Input::named(path).map_err(|error| fault(path, &error))?;
    let size = path.metadata().ok().filter(|found| found.is_file()).map(|found| found.len());
    let bytes_read = Arc::default();
    let progress = Progress::of_bytes(progress, &bytes_read, size);
    let pairs = Pairs { report, context, comparers: Mutex::default() };
    let mut stdout = stdio::stdout()?;
    let (mut lines, mut outcome, mut out) = (0, Ok(Status::Success), Vec::new());
    let mut checks_utf8 = report.settings.splitting.unit != Unit::Byte;

    let answer = |block: &Block| {
        let shares = pairs.answer_block(block.bytes());
        block.check()?;
        if checks_utf8 && simdutf8::basic::from_utf8(block.bytes()).is_err() {
            Progress::hide_for(progress.as_ref(), || warn_of_bad_bytes(path));
            checks_utf8 = false;
        }
        out.clear();
        for share in shares {
            out.extend_from_slice(&share.out);
            lines += share.lines;
            if let Some(cause) = share.fault {
                outcome = Err(anyhow!("{}: line {}: {cause}", name(path), lines + 1));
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
        .map_err(|error| fault(path, &error))?;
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
        share_out(threads, shares.iter_mut(), |share| {
            let idle = lock(&self.comparers).pop();
            let answered = idle.map_or_else(|| Comparer::new(self.report.settings), Ok);
            share.fault = answered
                .map_err(|error| error.to_string())
                .and_then(|mut comparer| {
                    self.answer(share, &mut comparer, context)?;
                    lock(&self.comparers).push(comparer);
                    Ok(())
                })
                .err();
        });
        shares
    }

    fn answer(
        &self,
        share: &mut Share,
        comparer: &mut Comparer,
        context: Context,
    ) -> Result<(), String> {
        let (text, mut start) = (share.text, 0);
        let drops_cr = !self.report.settings.splitting.verbatim;
        let mut separators = separators(text);
        let mut out = Vec::with_capacity(text.len().min(SHARE) / 4);
        let mut lines = 0;
        let outcome = loop {
            if start >= text.len() {
                break Ok(());
            }
            let Some(tab) = separators.next().filter(|&at| text[at] == b'\t') else {
                break Err("there is no tab between two strings".into());
            };
            let end = separators.next().unwrap_or(text.len());
            let second = match (&text[tab + 1..end], text.get(end)) {
                (_, Some(b'\t')) => break Err("there is more than one tab".into()),
                ([second @ .., b'\r'], Some(_)) if drops_cr => second,
                (second, _) => second,
            };
            let texts = [&text[start..tab], second];
            let found = match comparer.compare(texts, context) {
                Ok(found) => found,
                Err(error) => break Err(error.to_string()),
            };
            self.report.push_distance(found.as_ref(), &mut out);
            // Memory takes every write.
            let _ = self.report.draw(found.as_ref(), texts, &mut out);
            if found.is_none() {
                share.is_past_bound = true;
            }
            (start, lines) = (end + 1, lines + 1);
        };
        (share.out, share.lines) = (out, lines);
        outcome
    }
}

/// The offsets of the tabs and line feeds. They are too close together for a search for each.
fn separators(text: &[u8]) -> impl Iterator<Item = usize> {
    use fearless_simd::{dispatch, prelude::*};
    #[inline(always)]
    fn find<S: Simd>(simd: S, chunk: &[u8]) -> u64 {
        let bytes = simd::load(simd, chunk, 0);
        (bytes.simd_eq(b'\t') | bytes.simd_eq(b'\n')).to_bitmask()
    }
    text.chunks(64).zip((0..).step_by(64)).flat_map(|(chunk, offset)| {
        let mut padded = [0; 64];
        let whole = if chunk.len() == 64 {
            chunk
        } else {
            padded[..chunk.len()].copy_from_slice(chunk);
            &padded
        };
        let found = dispatch!(simd::level(), simd => find(simd, whole));
        simd::set_bits(found).map(move |bit| offset + bit)
    })
}
