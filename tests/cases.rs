//! Runs the shell cases in `tests/cases`.
//!
//! A case is a bash script (`run`) in an empty folder, with `stdin` on its standard input. It must
//! print `out` and exit with `status` (default 0). Its stderr must match the regex `says`, or be empty
//! if there is none. `pmgrep` is the one just built, or the one in the folder that `PMGREP_DIR` names.
//!
//! `PMGREP_CASES=approx.` runs only the cases whose `file.name` starts with that.
#![cfg(target_os = "linux")]

mod outside_tools;

use std::os::unix::fs::PermissionsExt;
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::{env, fs, thread};

use assert_cmd::Command;
use predicates::prelude::*;

const CASES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/cases");

/// What a case may use besides bash, coreutils, grep, sed, awk, gzip and tar.
const OUTSIDE_TOOLS: &str = "7zz ar bzip2 compress cpio dpkg-deb git iconv lz4 lzma patch python3 rpmbuild script xz zip zstd";

fn program_folder() -> PathBuf {
    let built = Path::new(env!("CARGO_BIN_EXE_pmgrep")).parent().unwrap();
    env::var_os("PMGREP_DIR").map_or_else(|| built.into(), PathBuf::from)
}

/// Bytes that are not UTF-8 are written as `\xff`.
fn readable(bytes: &[u8]) -> String {
    bytes
        .utf8_chunks()
        .map(|chunk| format!("{}{}", chunk.valid(), chunk.invalid().escape_ascii()))
        .collect()
}

/// Says what went wrong, if the case fails with the `pmgrep` in `programs` or takes over `seconds`.
fn fault(case: &toml::Value, programs: &Path, seconds: &str) -> Option<String> {
    let text = |key| case.get(key).and_then(toml::Value::as_str);
    let folder = tempfile::tempdir().unwrap();
    // `timeout` also ends what the script has started.
    let output = Command::new("timeout")
        .args(["--signal=KILL", seconds, "bash", "-c", text("run").unwrap()])
        .env("PATH", format!("{}:{}", programs.display(), env::var("PATH").unwrap()))
        .current_dir(&folder)
        .write_stdin(text("stdin").unwrap_or(""))
        .output()
        .unwrap();
    let (out, err) = (readable(&output.stdout), readable(&output.stderr));
    let status = case.get("status").and_then(toml::Value::as_integer).unwrap_or(0);
    let says = predicate::str::is_match(text("says").unwrap_or(r"\A\z")).unwrap();
    let passed = out == text("out").unwrap()
        && output.status.code() == Some(status as i32)
        && says.eval(&err)
        && !err.contains("panicked");
    (!passed).then(|| format!("{}, printed {out:?}, said {err:?}", output.status))
}

fn tools_named_in(script: &str) -> Vec<&'static str> {
    let script = script.replace("pmgrep compress", "");
    let words = || script.split(|c: char| !c.is_alphanumeric() && !".-".contains(c));
    OUTSIDE_TOOLS.split(' ').filter(|&tool| words().any(|word| word == tool)).collect()
}

/// The cases of every file that were asked for and can run here, each with its `file.name`.
fn cases() -> Vec<(String, toml::Value)> {
    let wanted = env::var("PMGREP_CASES").unwrap_or_default();
    let mut all = Vec::new();
    for path in fs::read_dir(CASES).unwrap().map(|entry| entry.unwrap().path()) {
        let cases: toml::Table = fs::read_to_string(&path).unwrap().parse().unwrap();
        let file = path.file_stem().unwrap().display();
        all.extend(cases.into_iter().map(|(name, case)| (format!("{file}.{name}"), case)));
    }
    all.retain(|(name, _)| name.starts_with(&wanted));
    assert!(!all.is_empty(), "no case starts with {wanted:?}");
    all.retain(|(name, case)| {
        outside_tools::are_installed(name, &tools_named_in(case["run"].as_str().unwrap()))
    });
    all
}

/// Fails if `objection` has one to any case. The cases are shared among the cores.
fn check_all(objection: impl Fn(&toml::Value) -> Option<String> + Sync) {
    let queue = Mutex::new(cases());
    let take = || queue.lock().unwrap().pop();
    let work = || -> Vec<String> {
        let cases = std::iter::from_fn(take);
        cases.filter_map(|(name, case)| Some(format!("{name}: {}", objection(&case)?))).collect()
    };
    let mut objections: Vec<String> = thread::scope(|scope| {
        let cores = thread::available_parallelism().map_or(1, usize::from);
        let workers: Vec<_> = (0..cores).map(|_| scope.spawn(work)).collect();
        workers.into_iter().flat_map(|worker| worker.join().unwrap()).collect()
    });
    objections.sort();
    assert!(objections.is_empty(), "{}", objections.join("\n"));
}

#[test]
fn every_case_passes() {
    check_all(|case| fault(case, &program_folder(), "120"));
}

#[test]
fn no_case_passes_if_pmgrep_does_nothing() {
    let folder = tempfile::tempdir().unwrap();
    let stub = folder.path().join("pmgrep");
    fs::write(&stub, "#!/bin/sh\n").unwrap();
    fs::set_permissions(&stub, fs::Permissions::from_mode(0o755)).unwrap();
    // A case may wait for output that never comes, so it is given little time.
    check_all(|case| fault(case, folder.path(), "4").is_none().then(|| "it passes".into()));
}
