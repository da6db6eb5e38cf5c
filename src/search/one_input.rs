//! Searches the texts of one input, and reports what there is to say about each as a whole.

use std::borrow::Cow;
use std::io::{Seek, SeekFrom};
use std::time::Instant;

use super::channel::Channel;
use super::output::{NoticeKind, TextInfo, Totals};
use super::run::Run;
use super::settings::{Binary, Demand};
use super::text_search::{Findings, TextSearch, TextTask, Worker};
use crate::input::{Blocks, EndedAtNul, Input, Opener, Origin, Remark, Skip};

pub fn search_input<S: TextSearch>(
    search: &S,
    run: &Run,
    input: &Input,
    opener: &Opener,
    worker: &mut Worker<S::Scratch>,
    channel: &mut Channel,
) -> Totals {
    let settings = run.settings;
    let name = match input.origin {
        Origin::Stdin => settings.stdin_name.as_slice(),
        _ => input.path.as_os_str().as_encoded_bytes(),
    };
    if input.is_stream || input.origin == Origin::Stdin {
        // It may never end, and cannot be read twice, so all before it must be done first.
        channel.flush();
    }
    let mut totals = Totals::default();
    if run.is_stopped() {
        return totals;
    }
    // As in grep, whoever shares standard input reads on from the last line that a count allowed.
    let may_rewind =
        input.origin == Origin::Stdin && !input.is_stream && settings.max_count.is_some();
    let start = may_rewind.then(|| input.open().ok()?.stream_position().ok()).flatten();
    let opened =
        input.check_is_not(settings.output_id).and_then(|()| search.open(input, opener, worker));
    let mut texts = match opened {
        Ok(texts) => texts,
        Err(error) => {
            run.notice(channel, name, NoticeKind::Error(error));
            return totals;
        }
    };
    while let Some((member, text)) =
        texts.next_with_remarks(&mut worker.block, &mut |member, remark| {
            if let Some(kind) = notice_of(remark, input) {
                run.notice(channel, &[name, member].concat(), kind);
            }
        })
    {
        let is_member = !member.is_empty();
        let name = if is_member { [name, &member].concat().into() } else { Cow::from(name) };
        match text {
            Ok(mut text) => {
                let nuls = match (settings.binary, input.origin) {
                    (Binary::Watched { walked, .. }, Origin::Walked) => Some(walked),
                    (Binary::Watched { named, .. }, _) => Some(named),
                    _ => None,
                };
                let nuls = nuls.map(|rule| text.blocks.watch_nuls(rule));
                text.is_binary &= nuls.is_none();
                // A member of an archive is treated like a file in a walk.
                let is_named = input.origin != Origin::Walked && !is_member;
                let is_text = settings.binary == Binary::AsText
                    || (is_named && settings.binary == Binary::SkippedInWalks);
                let info = TextInfo {
                    name: &name,
                    is_in_archive: is_member || text.is_front,
                    is_named,
                    is_binary: text.is_binary && !is_text,
                    is_stream: input.is_stream,
                    is_plain_file: text.is_verbatim
                        && !input.is_stream
                        && input.origin != Origin::Stdin
                        && !input.is_preprocessed(),
                    modified: settings.reads_times.then(|| input.modified()).flatten(),
                    nuls: nuls.as_deref(),
                };
                let start = start.filter(|_| text.is_verbatim);
                let task = task_for(run, info, start.is_some());
                let (own, stopped_at) = search_text(search, &task, text.blocks, worker, channel);
                totals += own;
                let has_ended_at_nul = || {
                    own.selected_units == 0
                        && info.nuls.is_some_and(|it| {
                            it.rule.ends_text() && it.first_nul(u64::MAX).is_some()
                        })
                };
                if opener.shows_skipped
                    && (is_skipped(&info, settings.binary) || has_ended_at_nul())
                {
                    let skip = if text.is_packed { Skip::Packed } else { Skip::Binary };
                    run.notice(channel, &name, NoticeKind::Skipped(skip));
                }
                if let Some((start, len)) = start.zip(stopped_at) {
                    let _ =
                        input.open().and_then(|mut file| file.seek(SeekFrom::Start(start + len)));
                }
            }
            Err(error) => run.notice(channel, &name, NoticeKind::Error(error)),
        }
        if run.is_stopped() {
            break;
        }
    }
    totals
}

fn notice_of(remark: Remark, input: &Input) -> Option<NoticeKind> {
    Some(match remark {
        Remark::Skipped(skip) => NoticeKind::Skipped(skip),
        Remark::NotUnpacked(format) if input.origin != Origin::Walked => NoticeKind::Warning(
            format!("this {format} file was not unpacked, so only its own bytes were searched"),
        ),
        Remark::UnfinishedBgzf => {
            NoticeKind::Warning("it lacks the end block of BGZF, so it may be cut off".into())
        }
        Remark::NotUnpacked(_) | Remark::Package => return None,
    })
}

fn is_skipped(text: &TextInfo, binary: Binary) -> bool {
    text.is_binary && binary != Binary::Searched && (!text.is_named || binary == Binary::Skipped)
}

fn task_for<'a>(run: &'a Run, text: TextInfo<'a>, may_rewind: bool) -> TextTask<'a> {
    let settings = run.settings;
    let feeds_sink =
        settings.demand == Demand::Units && (!text.is_binary || settings.sink_only_counts);
    let max_count = settings.max_count.unwrap_or(u64::MAX);
    let enough = match settings.demand {
        _ if is_skipped(&text, settings.binary) => 0,
        _ if feeds_sink => max_count,
        Demand::Count => max_count,
        _ => max_count.min(1),
    };
    TextTask { run, text, feeds_sink, enough, wants_stop: may_rewind && enough == max_count }
}

/// Gives the totals, and [`Findings::stopped_at`].
fn search_text<S: TextSearch>(
    search: &S,
    task: &TextTask,
    mut blocks: Blocks,
    worker: &mut Worker<S::Scratch>,
    channel: &mut Channel,
) -> (Totals, Option<u64>) {
    let TextTask { run, text, .. } = *task;
    let settings = run.settings;
    let started = Instant::now();
    let Findings { mut totals, fault, is_not_utf8, has_only_cr, stopped_at, .. } =
        search.search(&mut blocks, task, worker, channel);
    blocks.release(&mut worker.block);
    if is_skipped(&text, settings.binary) && !text.is_named {
        return (Totals::default(), None);
    }

    let is_whole = fault.is_none();
    let has_ended_at_nul = fault.as_ref().is_some_and(EndedAtNul::is);
    let fault = fault.filter(|_| !has_ended_at_nul);
    let has_ended_at_first_match = totals.bytes_printed == 0
        && text.nuls.is_some_and(|it| it.rule.ends_text() && it.has_withheld_before(u64::MAX));
    let only_counts = settings.demand != Demand::Units || settings.sink_only_counts;
    if (has_ended_at_nul && only_counts) || has_ended_at_first_match {
        // A count of part of a text would mislead, as would a match that is never shown.
        totals = Totals { inputs: 1, ..Totals::default() };
        return (totals, None);
    }
    if settings.context.is_none() {
        totals.bytes_searched = stopped_at.unwrap_or(totals.bytes_searched);
    }
    let has_selection = totals.selected_units > 0;
    if totals.selected_lines == 0 || totals.selected_units == task.enough {
        totals.selected_lines = totals.selected_units;
    }
    totals.inputs = 1;
    totals.inputs_with_selection = u64::from(has_selection);
    totals.elapsed = started.elapsed();
    if has_selection && settings.demand == Demand::AnyInAll {
        run.stop();
        channel.end_notices();
    }
    if has_selection && settings.demand == Demand::Units && !task.feeds_sink {
        run.notice(channel, text.name, NoticeKind::BinaryMatches);
    }
    if let Some(framing) = run.framing {
        channel.write(&framing.footer(&text, &totals, is_whole));
    }
    if is_not_utf8 {
        run.notice(channel, text.name, NoticeKind::NotUtf8);
    }
    if has_only_cr {
        run.notice(channel, text.name, NoticeKind::OnlyCr);
    }
    if let Some(error) = fault {
        run.notice(channel, text.name, NoticeKind::Error(error));
    }
    (totals, stopped_at)
}
