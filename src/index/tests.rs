//! The parts of the index. tests/directory_index.rs compares whole searches.

use std::fs::{self, File};
use std::io::Write;
use std::path::Path;
use std::sync::Arc;

use super::entry::decompress_window;
use super::grams::{self, GRAM_LEN, Grams};
use super::key::Key;
use super::query::GramQuery;
use super::reader::IndexReader;
use super::record::FileRecord;
use super::table::Table;
use super::*;
use crate::engines::approx::{self, Approx, Costs};
use crate::engines::exact::{self, Exact};
use crate::engines::matcher::Matcher;
use crate::input::entry_points::Cursor;
use crate::input::{Block, INDEX_NAME, Opener, Reading, Unpack};
use crate::pattern::{Case, Options, Pattern, Requirement, alphabet};
use crate::sys::simd;
use crate::testing::random::Generator;
use crate::testing::{forge, rounds};

/// Each file in it holds the numbers from 100000 to 100299, a line each. The archives have them in
/// two members. `index` was written with `--block-size 512`.
const FIXTURE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/directory-1");

fn grams_of(text: &[u8]) -> Grams {
    Grams::of(&mut text.to_vec(), simd::level())
}

fn has_bit(bitmap: &[u64], hash: u32) -> bool {
    let bit = hash as usize % (64 * bitmap.len());
    bitmap[bit / 64] >> (bit % 64) & 1 != 0
}

/// The bitmap of `len` words that has the grams of each of `spellings`.
fn naive_bitmap(spellings: &[Vec<u8>], len: usize, hashes: fn(u64) -> [u32; 2]) -> Vec<u64> {
    let mut bitmap = vec![0; len];
    for gram in spellings.iter().flat_map(|codes| codes.windows(GRAM_LEN)) {
        let gram = gram.iter().rfold(0, |gram, &code| gram << 8 | u64::from(code));
        for bit in hashes(gram).map(|hash| hash as usize % (64 * len)) {
            bitmap[bit / 64] |= 1 << (bit % 64);
        }
    }
    bitmap
}

fn query_of(regex: &str, case: Case) -> GramQuery {
    let pattern = Pattern::new(&[regex], Options { case, ..Options::default() }).unwrap();
    GramQuery::new(&pattern.tree(), &pattern.alphabet, false)
}

#[test]
fn a_bitmap_has_the_grams_of_its_text_and_no_others() {
    for seed in rounds(200) {
        let text = Generator::new(seed).text(seed as usize % 300, 30, &[], b'\n');
        let mut spellings = [Vec::new(), Vec::new()];
        let mut at = 0;
        while at < text.len() {
            let (character, len) = alphabet::decode(&text, at);
            spellings[0].push(grams::code(character));
            spellings[1].push(grams::base_code(character));
            at += len;
        }
        for (_, level) in simd::levels() {
            let bitmap = Grams::of(&mut text.clone(), level).bitmap;
            let expected = naive_bitmap(&spellings, bitmap.len(), grams::hashes);
            assert_eq!(bitmap, expected, "{}", text.escape_ascii());
        }
    }
}

#[test]
fn every_selected_line_passes_the_query() {
    let mut tested = 0;
    for seed in rounds(600) {
        let mut generator = Generator::new(seed);
        let pattern = |generator: &mut Generator| {
            let size = generator.random.usize(..4);
            let middle = if size == 0 { String::new() } else { generator.regex(size, 3) };
            format!("{}(?:{middle}){}", generator.string(0..10), generator.string(3..12))
        };
        let patterns = (0..1 + seed % 2).map(|_| pattern(&mut generator)).collect();
        let scenario = generator.scenario(patterns, 2500, 12);
        let level = simd::level();
        let costs = Costs { swaps: seed % 4 == 0, ..Costs::unit(1) };
        let matcher: Box<dyn Matcher> = if seed % 3 == 0 {
            let engine = approx::Engine::Auto;
            let settings = approx::Settings {
                percent: None,
                picking: Default::default(),
                costs,
                min_cost: 0,
                engine,
                level,
                threads: None,
                keeps_ends: false,
            };
            Box::new(Approx::new(Arc::new(scenario.pattern()), settings).unwrap())
        } else {
            Box::new(Exact::new(scenario.pattern(), exact::Engine::Thompson, level).unwrap())
        };
        let alphabet = &matcher.pattern().alphabet;
        let query = GramQuery::new(&matcher.required_tree(), alphabet, false);
        let mut hits = Vec::new();
        matcher.scanner().select(&scenario.text, &mut hits);
        for end in hits {
            let line = &scenario.text[alphabet.line_end().line_before(&scenario.text, end)];
            let grams = grams_of(line);
            let is_composed = grams.has_marks && !alphabet.marks().is_empty();
            assert!(is_composed || query.passes(&grams.bitmap), "{seed}: {scenario:?}");
            tested += usize::from(!query.passes_everything());
        }
    }
    assert!(tested > 1000, "{tested}");
}

#[test]
fn a_query_joins_grams_across_the_parts_of_a_regex() {
    let cases = [
        ("colou?rs", "colours", "color colour"),
        ("ab(cd|ef)gh", "abefgh", "abcd efgh abef"),
        ("shard [0-9]+ lost", "shard 12 lost", "shard 12 found"),
        ("(?:ab){3}c", "abababc", "abab abc"),
        ("ошибка", "ОШИБКА", "ошибся"),
        ("kelvins", "\u{212A}elvin\u{17F}", "kelvin"),
    ];
    for (regex, good, bad) in cases {
        let query = query_of(regex, Case::Insensitive);
        let passes = |text: &str| query.passes(&grams_of(text.as_bytes()).bitmap);
        assert!(passes(good) && !passes(bad), "{regex}");
    }
    for regex in ["abcd", "abcdef|a", r"\w{9}", "(?:abcdef)*", "abc.def"] {
        assert!(query_of(regex, Case::Sensitive).passes_everything(), "{regex}");
    }
}

#[test]
fn a_table_gives_back_its_bitmaps_by_row_and_by_column() {
    let mut random = fastrand::Rng::with_seed(1);
    for (order, columns) in
        [(6, 1), (16, 1), (7, 3), (10, 63), (10, 64), (9, 65), (8, 511), (7, 512)]
    {
        let table = Table { offset: 0, order, columns };
        let bitmap = |_| (0..(1 << order) / 64).map(|_| random.u64(..)).collect();
        let bitmaps: Vec<Vec<u64>> = (0..columns).map(bitmap).collect();
        let pages: Vec<_> = (0..table.pages()).map(|at| table.encode_page(at, &bitmaps)).collect();
        assert!(pages.iter().all(|page| page.len() as u64 == table.page(0).len));
        let mut decoded = vec![Vec::new(); columns];
        pages.iter().for_each(|page| table.decode_page(page, &mut decoded));
        assert_eq!(decoded, bitmaps);
        for hash in (0..50).map(|_| random.u32(..1 << 18)) {
            let (page, row) = table.locate(hash);
            let row = table.row(&pages[page], row);
            assert!((0..columns).all(|at| row.contains(at) == has_bit(&bitmaps[at], hash)));
        }
    }
}

/// Reads a block by the entry points alone, with no other way to fall back on.
fn read_at(index: &IndexReader, record: &FileRecord, path: &Path, start: u64, len: u64) -> Vec<u8> {
    let file = Arc::new(File::open(path).unwrap());
    let mut text = vec![0; len as usize];
    let mut filled = 0;
    while filled < text.len() {
        let offset = start + filled as u64;
        let (entry, _) = record.entry_for(offset).unwrap();
        let window = index.window(entry.window).unwrap();
        let mut cursor = Cursor::new(&file, &entry.point, &window).unwrap();
        filled += cursor.read_from(offset, &mut text[filled..]).unwrap();
    }
    text
}

/// No search can use a fixture, since a copy of a file has another stamp.
#[cfg(feature = "zstd")]
#[test]
fn each_version_opens_whole() {
    let numbers: String = (100_000..100_300).map(|number| format!("{number}\n")).collect();
    let query = query_of("100123", Case::Sensitive);
    let hashes_by_version = [grams::hashes_in_version_1, grams::hashes];
    for (version, hashes) in (1..).zip(hashes_by_version) {
        let path = format!("{FIXTURE}/../directory-{version}/index");
        let index = IndexReader::open(File::open(path).unwrap()).unwrap();
        index.check_whole().unwrap();
        assert_eq!((index.version, index.remembered().block_len), (version, 512));
        let directory = Path::new("files");
        let (mut files, mut ruled_out) = (0, 0);
        for file in fs::read_dir(format!("{FIXTURE}/files")).unwrap().map(Result::unwrap) {
            let name = file.file_name();
            let key =
                index.key_of(directory, Key::of_directory(directory), name.as_encoded_bytes());
            let record = index.file(key).unwrap().unwrap();
            assert_eq!(record.stamp.size, file.metadata().unwrap().len());
            let mut all = Vec::new();
            for text in &record.texts {
                for block in &text.blocks {
                    let place = text.place.unwrap_or_else(|| panic!("{file:?}")) + block.offset;
                    let bytes = read_at(&index, &record, &file.path(), place, block.len);
                    assert_eq!(crc32fast::hash(&bytes), block.checksum);
                    assert_eq!(7 * block.line_ends, block.len);
                    let table = &index.root.tables[block.slot.table];
                    let bitmap = &index.bitmaps(table).unwrap()[block.slot.column];
                    assert_eq!(
                        *bitmap,
                        naive_bitmap(std::slice::from_ref(&bytes), bitmap.len(), hashes)
                    );
                    let passes = index.passing(table, &query).unwrap().contains(block.slot.column);
                    assert!(passes || memchr::memmem::find(&bytes, b"100123").is_none());
                    ruled_out += usize::from(!passes);
                    all.extend(bytes);
                }
            }
            assert_eq!(all, numbers.as_bytes(), "{file:?}");
            files += 1;
        }
        assert!(files == 10 && ruled_out >= 20, "{files} {ruled_out}");
    }
}

fn update(folder: &Path) {
    let settings = UpdateSettings { block_len: Some(512), ..UpdateSettings::default() };
    Update::plan(folder, settings).unwrap().run(&Arc::default()).unwrap();
}

#[cfg(unix)]
#[test]
fn a_record_from_before_packages_were_read_is_not_trusted_if_it_is_binary() {
    let folder = tempfile::tempdir().unwrap();
    fs::write(folder.path().join("binary"), b"some\0data").unwrap();
    fs::write(folder.path().join("text"), b"some text\n").unwrap();
    update(folder.path());
    let index = IndexReader::open(File::open(folder.path().join(INDEX_NAME)).unwrap()).unwrap();
    let is_outdated = |input: crate::input::Input| {
        let key = Key::of_directory(Path::new(""))
            .of_file(input.path.file_name().unwrap().as_encoded_bytes());
        let mut record = index.file(key).unwrap().unwrap();
        assert!(!record.is_outdated(&input));
        record.traits = Default::default();
        record.is_outdated(&input)
    };
    let found: Vec<bool> = walk(folder.path()).unwrap().flatten().map(is_outdated).collect();
    assert_eq!(found, [true, false]);
}

#[test]
fn a_window_of_any_length_comes_back() {
    let mut random = fastrand::Rng::with_seed(2);
    for len in [1, 1000, 32 << 10] {
        let window: Vec<u8> = (0..len).map(|_| random.u8(..)).collect();
        assert_eq!(decompress_window(&entry::compress_window(&window)), Some(window));
    }
}

/// A copy of the fixture's files with three more, and its index.
fn indexed_copy() -> (tempfile::TempDir, Vec<u8>) {
    let folder = tempfile::tempdir().unwrap();
    for file in fs::read_dir(format!("{FIXTURE}/files")).unwrap().map(Result::unwrap) {
        fs::copy(file.path(), folder.path().join(file.file_name())).unwrap();
    }
    // The fixture's files have too few segments for a search to gain by entering one.
    let parts = (100_000..103_000).step_by(100);
    let parts: Vec<String> =
        parts.map(|first| (first..first + 100).map(|it| format!("{it}\n")).collect()).collect();
    let create = |name: &str| File::create(folder.path().join(name)).unwrap();
    let [mut plain, mut gzip, mut lz4] = ["long", "long.gz", "long.lz4"].map(create);
    for part in parts.iter().map(String::as_bytes) {
        plain.write_all(part).unwrap();
        let mut member = flate2::write::GzEncoder::new(&mut gzip, Default::default());
        member.write_all(part).and_then(|()| member.finish()).unwrap();
        let mut frame = lz4_flex::frame::FrameEncoder::new(&mut lz4);
        frame.write_all(part).unwrap();
        frame.finish().unwrap();
    }
    update(folder.path());
    let index = fs::read(folder.path().join(INDEX_NAME)).unwrap();
    (folder, index)
}

/// How many files the index answered for, and how many warnings it gave.
fn look_up(folder: &Path) -> (usize, usize) {
    let opener = Opener::new(Reading { unpack: Unpack::All, ..Reading::default() });
    // One number has too few grams to rule out most blocks.
    let pattern = Pattern::new(&["100121.100122.100123.100124"], Options::default()).unwrap();
    let requirement = Requirement::of_tree(&pattern, pattern.tree(), Default::default());
    let request = move || Ok(Request { of_units: requirement.clone(), ..Request::default() });
    let lookup = Lookup::new(IndexUse::Checked, false, request);
    let mut answered = 0;
    let mut block = Block::default();
    for input in walk(folder).unwrap().flatten() {
        let found =
            lookup.open(&input, &opener, &mut RecentDirectory::default(), &mut Shape::Lines);
        let Some(mut texts) = found else { continue };
        answered += 1;
        while let Some((_, Ok(mut text))) = texts.next(&mut block) {
            while let Ok(true) = text.blocks.next(&mut block) {
                let _ = text.blocks.filter.as_ref().map(|filter| filter.apply(&mut block));
            }
        }
    }
    (answered, lookup.take_warnings().len())
}

#[cfg(unix)]
#[test]
fn damage_anywhere_gets_one_warning_and_a_forgery_no_panic() {
    let (folder, whole) = indexed_copy();
    let path = folder.path().join(INDEX_NAME);
    let (answered, warnings) = look_up(folder.path());
    assert!(answered >= 7 && warnings == 0, "{answered} {warnings}");
    let chunks = forge::chunks(&whole);
    let records = chunks[chunks.len() - 2].start;
    let mut random = fastrand::Rng::with_seed(3);
    for round in rounds(300) {
        let mut index = whole.clone();
        let at = random.usize(if round % 4 == 0 { 0 } else { records }..index.len());
        index[at] ^= random.u8(1..);
        fs::write(&path, if round % 8 == 0 { &whole[..at] } else { &index }).unwrap();
        assert_eq!(look_up(folder.path()), (0, 1), "{at}");
        forge::sum_again(&mut index, &chunks);
        fs::write(&path, &index).unwrap();
        assert!(look_up(folder.path()).1 <= 1);
    }
}
