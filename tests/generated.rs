//! The committed man pages and completions are what `pmgrep generate` writes.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::path::Path;

use assert_cmd::cargo::cargo_bin_cmd;
use predicates::prelude::*;

fn contents(folder: &Path) -> BTreeMap<OsString, String> {
    let entries = folder.read_dir().unwrap().map(Result::unwrap);
    entries
        .map(|entry| (entry.file_name(), std::fs::read_to_string(entry.path()).unwrap()))
        .collect()
}

#[test]
fn committed_files_are_current() {
    for (folder, kinds) in
        [("man", &["man"][..]), ("completions", &["bash", "zsh", "fish", "powershell"])]
    {
        let fresh = tempfile::tempdir().unwrap();
        for kind in kinds {
            cargo_bin_cmd!("pmgrep")
                .args(["generate", kind, "-o"])
                .arg(fresh.path())
                .assert()
                .success();
        }
        assert!(
            contents(fresh.path()) == contents(&Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)),
            "{folder}/ is stale: run `cargo run -- generate KIND -o {folder}` for each of {kinds:?}"
        );
    }
}

#[test]
fn the_man_page_on_standard_output_covers_every_command() {
    let one_title = predicate::str::contains(".TH ").count(1);
    let has_options = predicate::str::contains("PMGREP TREE FIND")
        .and(predicate::str::contains(".SH ENVIRONMENT").count(1))
        .and(predicate::str::contains(r"\-\-engine"));
    cargo_bin_cmd!("pmgrep")
        .args(["generate", "man"])
        .assert()
        .success()
        .stdout(one_title.and(has_options));
}
