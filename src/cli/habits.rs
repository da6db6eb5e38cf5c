//! Meets the habits that other tools have taught, with what was meant or a tip that names it.

use std::ffi::OsString;

use clap::error::{ContextKind, ContextValue, ErrorKind};
use clap::{Command, Error};

/// The arguments as clap should see them.
pub fn translate(
    arguments: impl IntoIterator<Item = OsString>,
    program: &Command,
) -> Vec<OsString> {
    let mut arguments = join_color_value(arguments);
    // `-h` hides file names, but with nothing to search for it can only ask for help.
    if let [_, names @ .., last] = arguments.as_mut_slice()
        && last == "-h"
        && names.first().is_some_and(|name| program.find_subcommand(name).is_some())
        && (names.len() == 1 || (names.len() == 2 && names[0] == "tree"))
    {
        *last = "--help".into();
    }
    if arguments.get(1).is_some_and(|first| first == "help") {
        arguments.remove(1);
        arguments.push("--help".into());
    }
    arguments
}

/// Adds to `error` the command that was probably meant.
pub fn add_tip(error: &mut Error, arguments: &[OsString], program: &Command) {
    let given: Vec<_> =
        arguments.iter().skip(1).map(|argument| argument.to_string_lossy()).collect();
    let unknown =
        error.get(ContextKind::InvalidArg).map(ContextValue::to_string).unwrap_or_default();
    let has_command =
        given.first().is_some_and(|first| program.find_subcommand(&**first).is_some());
    let tip = match error.kind() {
        ErrorKind::InvalidSubcommand | ErrorKind::UnknownArgument if !has_command => {
            format!("to search, name a command: pmgrep {} {}", likely_command(&given), quoted(&given))
        }
        ErrorKind::InvalidSubcommand if given[0] == "tree" => {
            format!("to search, name a command: pmgrep tree find {}", quoted(&given[1..]))
        }
        ErrorKind::UnknownArgument => match unknown.as_bytes() {
            [b'-', b'0'..=b'9'] => "for lines of context, use -C N".into(),
            b"-P" | b"--perl-regexp" | b"--pcre2" => {
                "leave it out: the default syntax is Perl's, without back-references and look-around".into()
            }
            b"-k" if given[0] == "regex" => format!("to allow errors: pmgrep approx {}", quoted(&given[1..])),
            _ => return,
        },
        _ => return,
    };
    error.insert(ContextKind::Suggested, ContextValue::StyledStrs(vec![tip.into()]));
}

fn likely_command(given: &[impl AsRef<str>]) -> &'static str {
    if given.iter().any(|argument| argument.as_ref().starts_with("-k")) {
        "approx"
    } else {
        "regex"
    }
}

/// As a shell would need them.
fn quoted(arguments: &[impl AsRef<str>]) -> String {
    let is_plain = |c: char| c.is_alphanumeric() || "-_./=:,+@".contains(c);
    let quote = |argument: &str| match !argument.is_empty() && argument.chars().all(is_plain) {
        true => argument.to_owned(),
        false => format!("'{}'", argument.replace('\'', r"'\''")),
    };
    arguments.iter().map(AsRef::as_ref).map(quote).collect::<Vec<_>>().join(" ")
}

/// grep takes a bare `--color` and ripgrep takes `--color always`. This lets both stand.
fn join_color_value(arguments: impl IntoIterator<Item = OsString>) -> Vec<OsString> {
    let mut joined: Vec<OsString> = Vec::new();
    let mut in_options = true;
    for argument in arguments {
        in_options &= argument != "--";
        let is_value =
            in_options && ["auto", "always", "never"].iter().any(|when| argument == *when);
        let is_pattern =
            matches!(joined.as_slice(), [.., flag, _] if flag == "-e" || flag == "--regexp");
        match joined.last_mut() {
            Some(flag) if is_value && !is_pattern && (flag == "--color" || flag == "--colour") => {
                flag.push("=");
                flag.push(argument);
            }
            _ => joined.push(argument),
        }
    }
    joined
}
