//! The fuzz targets, in one binary. `FUZZ_TARGET` names one, and an input's first byte chooses among
//! its options. Each input ends at an unmapped page, so that reading past it is a crash.
#![no_main]

mod archives;
mod directory_index;
mod documents;
#[path = "../../src/testing/edits.rs"]
#[allow(dead_code)]
mod edit_oracle;
mod engines;
#[path = "../../src/testing/forge.rs"]
mod forge;
#[path = "../../tests/guarded/mod.rs"]
mod guarded;
mod index;
#[path = "../../src/testing/naive.rs"]
#[allow(dead_code)]
mod naive;
mod phrases;
mod records;
mod trees;

use std::sync::LazyLock;

static TARGET: LazyLock<fn(u8, &[u8])> =
    LazyLock::new(|| match std::env::var("FUZZ_TARGET").unwrap_or_default().as_str() {
        "archives" => archives::fuzz,
        "documents" => documents::fuzz,
        "directory-index" => directory_index::fuzz,
        "edits" => engines::fuzz_edits,
        "fields" => records::fuzz_fields,
        "times" => records::fuzz_times,
        "index" => index::fuzz,
        "phrases" => phrases::fuzz,
        "regex" => engines::fuzz_regex,
        "trees" => trees::fuzz,
        other => panic!("no target is called {other:?}"),
    });

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    if let Some((&choice, rest)) = input.split_first() {
        TARGET(choice, &guarded::Guarded::new(rest));
    }
});

/// The first line as a pattern, and the text after it.
fn pattern_and_text(input: &[u8]) -> Option<(&str, &[u8])> {
    let end = input.iter().position(|&byte| byte == b'\n')?;
    Some((str::from_utf8(&input[..end]).ok()?, &input[end + 1..]))
}

/// A file in memory, if there is a place for one.
fn scratch_file() -> tempfile::NamedTempFile {
    tempfile::NamedTempFile::new_in("/dev/shm").or_else(|_| tempfile::NamedTempFile::new()).unwrap()
}
