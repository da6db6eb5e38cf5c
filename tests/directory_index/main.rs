//! A search with a directory index prints what one without it does, whatever has become of the files.
#![cfg(target_os = "linux")]

#[path = "../outside_tools/mod.rs"]
mod outside_tools;
mod records;
mod upkeep;

use std::fs;
use std::io::Write;
use std::path::Path;
use std::process::{Command, Stdio};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

use fastrand::Rng;
use flate2::{Compress, Compression, FlushCompress};

const PMGREP: &str = env!("CARGO_BIN_EXE_pmgrep");
const TOOLS: &[&str] = &["bzip2", "lz4", "xz", "zip", "zstd"];

const RARE: &[&str] = &[
    "checksum mismatch",
    "Checksum Mismatch",
    "cheksum mismatch",
    "café fermé",
    "cafe\u{301} ferme\u{301}",
    "ОШИБКА записи",
    "\u{212A}elvin \u{17F}cale",
    "shard 17 is lost",
    "replica 4 is lost",
    "数据库连接失败",
];

const PATTERNS: &[&[&str]] = &[
    &["checksum mismatch"],
    &["-i", "CHECKSUM mis"],
    &["-S", "mismatch$"],
    &["café fermé"],
    &["-i", "CAFÉ FERMÉ"],
    &["-U", "cafe\u{301} f"],
    &["-i", "ошибка"],
    &["-i", "kelvin scale"],
    &["(shard|replica) [0-9]+ is"],
    &["-E", "^shard 1?7|a 4 is (lost)+"],
    &["-F", "-e", "库连接失败", "-e", "17 is lost", "-e", "not there"],
    &["-w", "shard"],
    &["-x", "replica 4 is lost"],
    &[r"stray \x{FFFD}byte"],
    &["no such text"],
    &["-k1", "checksum mismatch"],
    &["-k1", "--swaps", "-i", "chekcsum mismatch in"],
    &["-k2", "(shard|replica) [0-9]+ is lost again"],
    &["-k1", "--hamming", "ОШИБКА зописи"],
];

const FLAGS: &[&[&str]] = &[
    &["-n"],
    &["-nb"],
    &["-nbo"],
    &["-c"],
    &["-l"],
    &["-L"],
    &["-vc"],
    &["-nb", "-C2"],
    &["-n", "-B40"],
    &["-n", "-A40", "-m1"],
    &["-n", "-m2", "--heading"],
    &["--ends"],
    &["--vimgrep"],
    &["-an"],
    &["-Ic"],
    &["-c", "--raw"],
    &["-n", "--null-data"],
    &["-n", "--encoding", "latin1"],
    &["-n", "--max-line-size", "150"],
    &["-n", "-g", "*.txt"],
    &["-L", "-g", "!b*"],
    &["-L", "--include", "*.tar"],
    &["-L", "--exclude", "inner*"],
    &["-n", "--and", "mismatch"],
    &["-n", "--not", "is lost"],
    &["-n", "--per-file", "--and", "shard 17"],
    &["-n", "--record-start", "^(shard|replica)"],
    &["-n", "--record-start", "^status 1", "-C1"],
    &["-nb", "--record-start", "^status", "--and", "is lost", "--not", "shard"],
    &["-l", "--per-file", "--not", "replica 4"],
    &["-n", "--multiline"],
    &["-n", "--ignore-accents"],
    &["-n", "--passthru"],
    &["--count-by", "match"],
    &["--count-matches"],
    &["-n", "--replace", "[$0]"],
];

fn rounds(usual: u64) -> std::ops::Range<u64> {
    0..usual * std::env::var("PMGREP_TEST_SCALE").map_or(1, |scale| scale.parse().unwrap())
}

fn pick<T: Copy>(random: &mut Rng, items: &[T]) -> T {
    items[random.usize(..items.len())]
}

fn text(random: &mut Rng) -> Vec<u8> {
    let ending = pick(random, &["\n", "\n", "\n", "\n", "\n", "\r\n", "\r\n", "\r"]);
    let mut text = String::new();
    for _ in 0..pick(random, &[0, 1, 30, 200, 200, 400]) {
        text += &match random.u8(..100) {
            0..4 => pick(random, RARE).to_owned(),
            4 => format!("{} in {}", pick(random, RARE), "x".repeat(random.usize(..170))),
            5 => String::new(),
            _ => format!("status {} ok", random.u8(..)),
        };
        text += ending;
    }
    if random.bool() {
        text += pick(random, RARE);
    }
    let utf16 = |text: String| text.encode_utf16().flat_map(u16::to_le_bytes).collect();
    match random.u8(..14) {
        0 => utf16(format!("\u{FEFF}{text}")),
        1 => utf16(text),
        2 => format!("\u{FEFF}{text}").into(),
        3 => [text.as_bytes(), b"stray \xFFbyte\n"].concat(),
        4 => format!("binary\0{text}").into(),
        5 => format!("\0\0\0{text}").into(),
        6 => format!("{}late\0\n{text}", "filler\n".repeat(1500)).into(),
        _ => text.into(),
    }
}

/// Its blocks are short, and start within bytes.
fn gzip(random: &mut Rng, bytes: &[u8]) -> Vec<u8> {
    let mut encoder = Compress::new_gzip(Compression::new(pick(random, &[0, 1, 6])), 15);
    let mut packed = Vec::with_capacity(2 * bytes.len() + 1000);
    for part in bytes.chunks(random.usize(100..900)) {
        encoder.compress_vec(part, &mut packed, FlushCompress::Partial).unwrap();
    }
    encoder.compress_vec(&[], &mut packed, FlushCompress::Finish).unwrap();
    packed
}

fn filtered(command: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = tempfile::NamedTempFile::new().unwrap();
    file.write_all(bytes).unwrap();
    let mut shell = Command::new("sh");
    let output =
        shell.args(["-c", command, PMGREP]).stdin(file.reopen().unwrap()).output().unwrap();
    assert!(output.status.success(), "{command}");
    output.stdout
}

fn compressed(random: &mut Rng, bytes: &[u8]) -> Vec<u8> {
    let command = match random.u8(..12) {
        0..4 => return gzip(random, bytes),
        4 => return bytes.chunks(900).flat_map(|part| gzip(random, part)).collect(),
        5 => "split -b 1500 --filter 'zstd -q'",
        6 => "xz -0 --block-size 700",
        7 => "split -b 1500 --filter bzip2",
        8 => "split -b 1500 --filter lz4",
        9 => "xz -0 --format lzma",
        10 => "\"$0\" compress --format lzw --bits 9",
        _ => "\"$0\" compress --bits 9",
    };
    filtered(command, bytes)
}

fn archive(random: &mut Rng, depth: u32) -> Vec<u8> {
    let folder = tempfile::tempdir().unwrap();
    for name in ["a.txt", "b!c.txt", "c.txt.gz", "inner.tar"] {
        fs::write(folder.path().join(name), content(random, depth + 1)).unwrap();
    }
    let command = pick(random, &["tar c *", "tar c *", "zip -q - *", "zip -q0 .z * && cat .z*"]);
    filtered(&format!("cd '{}' && {command}", folder.path().display()), &[])
}

fn content(random: &mut Rng, depth: u32) -> Vec<u8> {
    let is_archive = random.u32(..3 + 12 * depth) == 0;
    let mut bytes = if is_archive { archive(random, depth) } else { text(random) };
    if random.u32(..2 + 4 * depth) == 0 {
        bytes = compressed(random, &bytes);
    }
    if depth == 0 && random.u8(..12) == 0 {
        bytes.truncate(bytes.len() * 3 / 4);
    }
    bytes
}

const NAMES: &[&str] = &["a.txt", "a.txt.gz", "b.tar", "c", "sub/b.txt", "sub/d.tar", "sub/deep/e"];

fn change_a_file(random: &mut Rng, folder: &Path) {
    let path = folder.join(pick(random, NAMES));
    let other = folder.join(pick(random, NAMES));
    let mut bytes = fs::read(&path).unwrap();
    let modified = path.metadata().unwrap().modified().unwrap();
    match random.u8(..4) {
        0 => {
            fs::rename(&path, other).unwrap();
            bytes = content(random, 0);
        }
        1 => bytes.extend(b"\nchecksum mismatch\n"),
        2 => bytes
            .iter_mut()
            .rev()
            .zip(b"\nshard 17 is lost\n".iter().rev())
            .for_each(|(a, b)| *a = *b),
        _ => {
            fs::remove_file(&path).unwrap();
            bytes = content(random, 0);
        }
    }
    fs::write(&path, bytes).unwrap();
    fs::File::open(&path).unwrap().set_modified(modified).unwrap();
}

fn index(folder: &Path, block_size: &str) {
    let mut command = Command::new(PMGREP);
    command.args(["index", "-j3", "--block-size", block_size]).arg(folder);
    let output = command.output().unwrap();
    let said = String::from_utf8_lossy(&output.stderr);
    assert!(said.lines().all(|line| line.ends_with("left out of the index")), "{said}");
    assert_eq!(output.status.code(), Some(if said.is_empty() { 0 } else { 2 }));
}

/// Returns the bytes that the index let it skip.
fn compare(folder: &Path, arguments: &[&str]) -> u64 {
    let run = |more: &[&str]| {
        let mut command = Command::new(PMGREP);
        command.args(arguments).arg("--stats").args(more).current_dir(folder).stdin(Stdio::null());
        let output = command.output().unwrap();
        let said = String::from_utf8_lossy(&output.stderr).into_owned();
        let skipped = said.lines().find_map(|line| line.strip_prefix("bytes skipped: "));
        let skipped: u64 = skipped.map_or(0, |bytes| bytes.parse().unwrap());
        let is_kept = |line: &&str| !line.starts_with("bytes") && !line.starts_with("millisec");
        let said: Vec<String> = said.lines().filter(is_kept).map(String::from).collect();
        ((output.status, output.stdout.escape_ascii().to_string(), said), skipped)
    };
    let (expected, _) = run(&["--no-index"]);
    let (found, skipped) = run(&[]);
    assert_eq!(found, expected, "{arguments:?}");
    skipped
}

fn random_search(random: &mut Rng) -> Vec<&'static str> {
    let pattern = pick(random, PATTERNS);
    let flags = pick(random, FLAGS);
    let command = match pattern[0].starts_with("-k") {
        _ if random.u8(..4) > 0 => "zgrep",
        true => "approx",
        false => "regex",
    };
    let paths = pick(random, &[&["."], &["-r"], &["sub"], &["sub/../sub/deep"], NAMES, NAMES]);
    [&[command, pick(random, &["-j1", "-j3"])], flags, pattern, paths].concat()
}

fn random_folder(random: &mut Rng) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    fs::create_dir_all(folder.path().join("sub/deep")).unwrap();
    for name in NAMES {
        fs::write(folder.path().join(name), content(random, 0)).unwrap();
    }
    folder
}

#[test]
fn an_index_never_changes_an_answer() {
    if !outside_tools::are_installed("an_index_never_changes_an_answer", TOOLS) {
        return;
    }
    let mut searches = 0;
    let mut helped = 0;
    for seed in rounds(12) {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let folder = random_folder(&mut random);
        let folder = folder.path();
        for search in 0..30 {
            match search % 15 {
                0 => index(folder, pick(&mut random, &["1", "40", "300", "1000"])),
                10.. => change_a_file(&mut random, folder),
                _ => {}
            }
            searches += 1;
            helped += u32::from(compare(folder, &random_search(&mut random)) > 0);
        }
    }
    assert!(2 * helped > searches, "{helped} of {searches}");
}

#[test]
fn searches_go_on_during_updates() {
    if !outside_tools::are_installed("searches_go_on_during_updates", TOOLS) {
        return;
    }
    let mut random = Rng::with_seed(100);
    let folder = random_folder(&mut random);
    let folder = folder.path();
    index(folder, "40");
    let is_over = AtomicBool::new(false);
    let update = || {
        while !is_over.load(Relaxed) {
            index(folder, "40");
        }
    };
    std::thread::scope(|scope| {
        scope.spawn(update);
        scope.spawn(update);
        let search = scope.spawn(|| {
            let mut skipped = 0;
            for _ in rounds(25) {
                change_a_file(&mut random, folder);
                skipped += compare(folder, &["zgrep", "-nb", "--hidden", "-i", "m mismatch", "."]);
            }
            skipped
        });
        let skipped = search.join();
        is_over.store(true, Relaxed);
        assert!(skipped.unwrap() > 0);
    });
}
