//! Standard output and standard error, as the output of a search.

use std::fs::File;
use std::io::{self, BufWriter, IsTerminal, Write};
use std::ops::ControlFlow;

use super::Columns;
use super::progress::Progress;
use crate::api::driver::{Notice, NoticeKind, Output};
use crate::documents::UNKNOWN_NOTATION;
use crate::engines::subseq::levels::TooLarge;
use crate::engines::tree::find::TooWide;
use crate::sys::stdio;

const BUFFER_SIZE: usize = 64 << 10;

pub struct StandardStreams<'a> {
    out: BufWriter<File>,
    is_terminal: bool,
    /// Whether a pipe has been asked to hold more, which pays only if much is written.
    is_widened: bool,
    error: Option<io::Error>,
    /// What is dropped if the first bytes start with it. The lines of every text start with a
    /// separator, and the first one of all is not wanted.
    pub to_skip: Vec<u8>,
    pub line_buffered: bool,
    pub hides_file_errors: bool,
    /// Present if the output is a table that is to be lined up.
    pub columns: Option<Columns>,
    /// A bar that must be taken off the screen while something else is written there.
    pub progress: Option<&'a Progress>,
}

impl StandardStreams<'_> {
    pub fn new(stdout: File) -> Self {
        Self {
            is_terminal: stdout.is_terminal(),
            out: BufWriter::with_capacity(BUFFER_SIZE, stdout),
            is_widened: false,
            error: None,
            to_skip: Vec::new(),
            line_buffered: false,
            hides_file_errors: false,
            progress: None,
            columns: None,
        }
    }

    /// Runs `write` unless an earlier write has failed. A failure stops the search.
    fn attempt(
        &mut self,
        write: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>,
    ) -> ControlFlow<()> {
        if self.error.is_none() {
            let progress = self.progress.filter(|_| self.is_terminal);
            self.error = Progress::hide_for(progress, || write(&mut self.out)).err();
        }
        self.flow()
    }

    fn flow(&self) -> ControlFlow<()> {
        if self.error.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
    }

    /// A reader that has left is no error.
    pub fn finish(mut self) -> io::Result<()> {
        let _ = self.flush();
        self.error.filter(|error| error.kind() != io::ErrorKind::BrokenPipe).map_or(Ok(()), Err)
    }
}

impl Output for StandardStreams<'_> {
    fn write(&mut self, bytes: &[u8]) -> ControlFlow<()> {
        let to_skip = std::mem::take(&mut self.to_skip);
        let bytes = bytes.strip_prefix(&*to_skip).unwrap_or(bytes);
        let aligned = self.columns.as_mut().map(|columns| columns.align(bytes));
        let bytes = aligned.as_deref().unwrap_or(bytes);
        if bytes.len() >= BUFFER_SIZE && !self.is_widened {
            self.is_widened = true;
            stdio::widen_pipe(self.out.get_ref());
        }
        let line_buffered = self.line_buffered;
        self.attempt(|out| {
            out.write_all(bytes)?;
            if line_buffered { out.flush() } else { Ok(()) }
        })
    }

    fn flush(&mut self) -> ControlFlow<()> {
        if self.out.buffer().is_empty() { self.flow() } else { self.attempt(BufWriter::flush) }
    }

    fn notice(&mut self, Notice { name, kind }: Notice) -> ControlFlow<()> {
        let message = match kind {
            NoticeKind::Advice(_) => format!("warning: {kind}"),
            NoticeKind::BinaryMatches | NoticeKind::Skipped(_) => format!("{name}: {kind}"),
            _ if self.hides_file_errors => return self.flow(),
            NoticeKind::Error(error) => format!("{name}: {}", describe(&error)),
            _ => format!("{name}: warning: {kind}"),
        };
        self.flush()?;
        Progress::hide_for(self.progress, || stdio::say(&format!("pmgrep: {message}\n")));
        ControlFlow::Continue(())
    }
}

/// An error's text, with the option that would help.
pub fn describe(error: &io::Error) -> String {
    let hint = match error.kind() {
        _ if error.raw_os_error().is_some() => "",
        io::ErrorKind::QuotaExceeded => "; --max-line-size sets the limit",
        io::ErrorKind::Unsupported => "; --raw searches a file's own bytes",
        _ if error.get_ref().is_some_and(|it| it.is::<TooWide>()) => "; --ordered has none",
        _ if error.get_ref().is_some_and(|it| it.is::<TooLarge>()) => {
            "; more --levels need less, and --max-memory sets another limit"
        }
        _ if error.to_string().ends_with(UNKNOWN_NOTATION) => "; --format yaml reads YAML",
        _ => "",
    };
    crate::input::describe(error) + hint
}
