//! `--files`, `--type-list` and `--pcre2-version`, which print what a search would use and search
//! nothing.

use std::io::{self, BufWriter, Write};

use super::Status;
use super::drive::Config;
use super::faults::is_open;
use crate::input::{Inputs, Origin, Problem, TypeRule, Unpack, file_types};
use crate::output::Report;
use crate::sys::stdio;

pub fn list_files(inputs: Inputs, config: &Config) -> anyhow::Result<Status> {
    let mut has_file = false;
    let mut had_error = false;
    let is_quiet = config.layout.report == Report::Nothing;
    let unpacks = config.settings.reading.unpack == Unpack::All;
    let shows_skipped = inputs.shows_skipped();
    let print = || -> io::Result<()> {
        let mut out = BufWriter::with_capacity(64 << 10, stdio::stdout()?);
        let mut line = Vec::new();
        for next in inputs {
            match next {
                Ok(input) => {
                    if let Some(skip) = input.reason_not_to_list(unpacks) {
                        if shows_skipped {
                            out.flush()?;
                            stdio::say(&format!(
                                "pmgrep: {}: skipped: {skip}\n",
                                input.path.display()
                            ));
                        }
                        continue;
                    }
                    has_file = true;
                    if is_quiet {
                        break;
                    }
                    let name = match input.origin {
                        Origin::Stdin => &config.settings.stdin_name,
                        _ => input.path.as_os_str().as_encoded_bytes(),
                    };
                    line.clear();
                    config.layout.push_path_line(name, &mut line);
                    out.write_all(&line)?;
                }
                Err(Problem { path, cause, is_error }) => {
                    had_error |= is_error;
                    if !config.hide_file_errors {
                        out.flush()?;
                        let kind = if is_error { "" } else { "warning: " };
                        stdio::say(&format!("pmgrep: {}: {kind}{cause}\n", path.display()));
                    }
                }
            }
        }
        out.flush()
    };
    is_open(print())?;
    Ok(Status::of(has_file, had_error, is_quiet))
}

/// As in ripgrep, the status tells a script whether `-P` works.
pub fn print_pcre2_version() -> anyhow::Result<Status> {
    let version = pcre2_version();
    let line = version.as_deref().unwrap_or("PCRE2 is not available in this build");
    is_open(stdio::stdout().and_then(|mut out| writeln!(out, "{line}")))?;
    Ok(Status::of(version.is_some(), false, false))
}

#[cfg(feature = "pcre2")]
fn pcre2_version() -> Option<String> {
    let (major, minor) = pcre2::version();
    let jit = if pcre2::is_jit_available() { "available" } else { "unavailable" };
    Some(format!("PCRE2 {major}.{minor} is available (JIT is {jit})"))
}

#[cfg(not(feature = "pcre2"))]
fn pcre2_version() -> Option<String> {
    None
}

pub fn list_types(rules: &[(TypeRule, String)]) -> anyhow::Result<Status> {
    let types = file_types(rules)?;
    let lines = types.definitions().iter();
    let text: String =
        lines.map(|kind| format!("{}: {}\n", kind.name(), kind.globs().join(", "))).collect();
    is_open(stdio::stdout().and_then(|mut out| out.write_all(text.as_bytes())))?;
    Ok(Status::Success)
}
