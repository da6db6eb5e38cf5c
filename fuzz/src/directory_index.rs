//! A directory index that is changed and summed again gives no crash or hang, in a search or an update.

use std::fs;
use std::ops::Range;
use std::sync::{Arc, LazyLock};

use pmgrep::internals::index::{
    IndexUse, Lookup, RecentDirectory, Request, Shape, Update, UpdateSettings, walk,
};
use pmgrep::internals::{
    Block, INDEX_NAME, Opener, Options, Pattern, Reading, Requirement, Unpack,
};

use crate::forge;

const FILES: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../tests/fixtures/directory-1/files");
const SETTINGS: UpdateSettings = UpdateSettings {
    block_len: Some(512),
    is_shared: None,
    max_line: 1 << 20,
    threads: None,
    maps: true,
};

/// A file of each format, indexed once so that the stamps are true.
struct Indexed {
    folder: tempfile::TempDir,
    index: Vec<u8>,
    chunks: Vec<Range<usize>>,
}

static INDEXED: LazyLock<Indexed> = LazyLock::new(|| {
    let folder = tempfile::tempdir_in("/dev/shm").or_else(|_| tempfile::tempdir()).unwrap();
    for file in fs::read_dir(FILES).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    Update::plan(folder.path(), SETTINGS).unwrap().run(&Arc::default()).unwrap();
    let index = fs::read(folder.path().join(INDEX_NAME)).unwrap();
    Indexed { folder, chunks: forge::chunks(&index), index }
});

/// Each three bytes of `changes` set one of the index, counted from its end.
pub fn fuzz(choice: u8, changes: &[u8]) {
    let Indexed { folder, index, chunks } = &*INDEXED;
    let mut index = index.clone();
    let len = index.len();
    for &[low, high, value] in changes.as_chunks().0.iter().take(24) {
        index[len - 1 - usize::from(u16::from_le_bytes([low, high])) % len] = value;
    }
    forge::sum_again(&mut index, chunks);
    fs::write(folder.path().join(INDEX_NAME), index).unwrap();

    let pattern = Pattern::new(&[format!("100{choice:03}")], Options::default()).unwrap();
    let request = move || {
        let of_units = Requirement::of_tree(&pattern, pattern.tree(), Default::default());
        Ok(Request { of_units, before: (choice & 1).into(), ..Request::default() })
    };
    let lookup = Lookup::new(IndexUse::Checked, false, request);
    let opener = Opener::new(Reading { unpack: Unpack::All, ..Reading::default() });
    let mut block = Block::default();
    for input in walk(folder.path()).unwrap().flatten() {
        let found =
            lookup.open(&input, &opener, &mut RecentDirectory::default(), &mut Shape::Lines);
        let Some(mut texts) = found else { continue };
        while let Some((_, Ok(mut text))) = texts.next(&mut block) {
            while let Ok(true) = text.blocks.next(&mut block) {
                let _ = text.blocks.filter.as_ref().map(|filter| filter.apply(&mut block));
            }
        }
    }
    assert!(lookup.take_warnings().len() <= 1);
    if choice % 16 == 0 {
        let _ = Update::plan(folder.path(), SETTINGS).unwrap().run(&Arc::default());
    }
}
