//! `pmgrep index`

use std::io::{self, IsTerminal};
use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use anyhow::{Context, ensure};
use clap::{Args, ValueHint};

use super::Status;
use super::faults::fault_of;
use super::options::{encoding_named, parse_size};
use crate::engines::subseq::index::{Builder, Shape, SourceFile};
use crate::index::{FileClock, Update, UpdateSettings};
use crate::input::{self, INDEX_NAME, Input, Problem, Reading, Unpack};
use crate::output::{Destination, Progress, When};
use crate::sys::stamp::Stamp;
use crate::sys::{stdio, threads};

#[derive(Args)]
#[group(skip)]
#[command(after_help = "\
For a directory, this writes DIR/.pmgrep-index, or brings it up to date by reading only what changed. \
It covers what zgrep would walk. A search of DIR, or of a path below it, then reads only the blocks \
that could hold a match. Files that have changed since are searched in full.

For a file, this writes an index for subseq, which holds the text too and is about 3 times its size.

Exit status: 0 if the index was written, 2 after an error. A file in DIR that cannot be read is an \
error, but the index of the others is written.

Examples:
  pmgrep index /var/log/app
  pmgrep index events.log -o events.idx
  pmgrep subseq --index events.idx --whole -f queries.txt")]
pub struct Arguments {
    /// The directory to index, or the file, which may be compressed; - is standard input
    #[arg(default_value = "-", value_name = "DIR|FILE", value_hint = ValueHint::AnyPath)]
    file: PathBuf,
    /// The index to write for a file, which appears only when it is whole
    #[arg(short, long, value_name = "INDEX", value_hint = ValueHint::FilePath)]
    output: Option<PathBuf>,
    /// The file's encoding, if it has no byte-order mark, such as latin1 or shift_jis
    #[arg(long, value_name = "NAME", help_heading = "Input")]
    encoding: Option<String>,
    /// Lines end in NUL, not in LF
    #[arg(long, help_heading = "Input")]
    null_data: bool,
    /// Index a compressed file as the bytes that it is
    #[arg(long, help_heading = "Input")]
    raw: bool,
    /// Refuse a file with a longer line; the default is 1G, or 32M for the files of a directory
    #[arg(long, value_name = "SIZE", value_parser = parse_size, help_heading = "Input")]
    max_line_size: Option<usize>,
    /// In a directory, how much text is read as one block, up to the default of 1M
    #[arg(long, value_name = "SIZE", value_parser = parse_size, conflicts_with = "output")]
    block_size: Option<usize>,
    /// The number of threads; 0 means one for each core
    #[arg(short = 'j', long, value_name = "N", default_value = "0", help_heading = "Running")]
    threads: usize,
    /// When to show a progress bar; auto means on a terminal, after a second
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = "Running")]
    progress: When,
}

impl Arguments {
    pub(super) fn run(self) -> anyhow::Result<Status> {
        if self.file != Path::new("-") && self.file.is_dir() {
            return self.index_directory();
        }
        if self.output.is_none() {
            Input::named(&self.file).map_err(|error| fault_of(&self.file, &error))?;
        }
        let output = self.output.as_deref();
        self.index_file(output.context("name a directory, or give --output INDEX to index a file")?)
    }

    fn index_directory(&self) -> anyhow::Result<Status> {
        let file_options = [
            ("--output", self.output.is_some()),
            ("--encoding", self.encoding.is_some()),
            ("--null-data", self.null_data),
            ("--raw", self.raw),
        ];
        for (option, is_given) in file_options {
            ensure!(
                !is_given,
                "{} is a directory, and {option} is for a file",
                self.file.display()
            );
        }
        let usual = UpdateSettings::default();
        let block_len = self.block_size.map_or(usual.block_len, |size| size as u64);
        ensure!((1..=usual.block_len).contains(&block_len), "--block-size must be from 1 to 1M");
        let settings = UpdateSettings {
            max_line: self.max_line_size.unwrap_or(usual.max_line),
            threads: self.threads.try_into().ok(),
            block_len,
        };
        let of_index = |error: io::Error| fault_of(&self.file.join(INDEX_NAME), &error);
        let update = Update::plan(&self.file).map_err(of_index)?;
        let bytes_read = Arc::default();
        let progress = Progress::of_bytes(self.progress, &bytes_read, Some(update.bytes_to_read()));
        let problems = update.run(settings, &bytes_read).map_err(of_index)?;
        drop(progress);
        for Problem { path, cause, is_error } in &problems {
            let label = if *is_error { "" } else { "warning: " };
            stdio::say(&format!("pmgrep: {}: {label}{cause}\n", path.display()));
        }
        Ok(if problems.iter().any(|it| it.is_error) { Status::Error } else { Status::Success })
    }

    fn index_file(&self, index: &Path) -> anyhow::Result<Status> {
        let reading = Reading {
            terminator: if self.null_data { 0 } else { b'\n' },
            encoding: encoding_named(self.encoding.as_deref())?,
            max_line: self.max_line_size.unwrap_or(Reading::default().max_line),
            unpack: if self.raw { Unpack::None } else { Unpack::Named },
            threads: self.threads.try_into().ok(),
            ..Reading::default()
        };
        let of_input = |error: io::Error| fault_of(&self.file, &error);
        let of_output = |error: io::Error| fault_of(index, &error);
        let origin = SourceFile::of(&self.file);
        let input = Input::named(&self.file).map_err(of_input)?;
        let source = input.metadata().map_err(of_input)?;
        let path = Some(index).filter(|path| *path != Path::new("-"));
        let output = Destination::open(path, &source).map_err(of_output)?;
        output.check_is_not(&input).map_err(of_output)?;
        ensure!(
            !output.file().is_terminal(),
            "an index is not written to a terminal; name a file or redirect it"
        );
        let output = output.seekable().map_err(of_output)?;
        let written = output.file().metadata().map_err(of_output)?;
        if let Some((stamp, now)) = Stamp::of(&source).zip(Stamp::of(&written)) {
            FileClock::new(now).settle(&input.open().map_err(of_input)?, stamp);
        }

        let mut builder = Builder::new(output.file()).map_err(of_output)?;
        let mut written = Ok(());
        let bytes_read = Arc::default();
        let size = input.size();
        let progress = Progress::of_bytes(self.progress, &bytes_read, size);
        let read = input::for_each_block(&input, reading, &bytes_read, |block| {
            written = builder.add(block.bytes(), block.offset);
            Ok(if written.is_ok() { ControlFlow::Continue(()) } else { ControlFlow::Break(()) })
        });
        read.map_err(of_input).and(written.map_err(of_output))?;
        drop(progress);

        let work = Arc::default();
        let _progress = Progress::of_work(self.progress, &work);
        let built =
            builder.finish(&origin, Shape::for_keys, threads::count(reading.threads), &work);
        built.and_then(|()| output.finish()).map(|()| Status::Success).map_err(of_output)
    }
}
