//! What an update makes of rotated files, and what is left when one fails.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Duration;

use fastrand::Rng;

use crate::{PMGREP, compare, gzip, index, pick, rounds};

const SEARCH: &[&str] = &["zgrep", "-nb", "checksum mismatch", "."];

fn lines(random: &mut Rng, count: usize) -> Vec<u8> {
    let mut line = |_| match random.u16(..500) {
        0 => "checksum mismatch\n".into(),
        _ => format!("request {} ok\n", random.u32(..)),
    };
    (0..count).map(&mut line).collect::<String>().into()
}

/// Returns the bytes that it indexed.
fn update(folder: &Path) -> usize {
    let output = Command::new(PMGREP).args(["index", "--stats"]).arg(folder).output().unwrap();
    assert!(output.status.success());
    let said = String::from_utf8([output.stdout, output.stderr].concat()).unwrap();
    said.lines().find_map(|line| line.strip_prefix("bytes indexed: ")).unwrap().parse().unwrap()
}

#[test]
fn an_update_indexes_only_new_text_and_finds_out_old_text_that_changed() {
    const BLOCK: usize = 512;
    for seed in rounds(6) {
        println!("seed {seed}");
        let mut random = Rng::with_seed(seed);
        let folder = tempfile::tempdir().unwrap();
        let folder = folder.path();
        let [current, last, oldest] = ["log", "log.1", "log.2.gz"].map(|name| folder.join(name));
        fs::write(&current, lines(&mut random, 2000)).unwrap();
        fs::write(&last, lines(&mut random, 2000)).unwrap();
        index(folder, &BLOCK.to_string());
        for _ in 0..8 {
            let mut text = fs::read(&current).unwrap();
            let new = lines(&mut random, 600);
            let mut most_new = new.len() + 3 * BLOCK;
            match random.u8(..5) {
                0 => {}
                1 => {
                    fs::write(&oldest, gzip(&mut random, &fs::read(&last).unwrap())).unwrap();
                    fs::rename(&current, &last).unwrap();
                    text.clear();
                }
                2 => {
                    fs::copy(&current, &last).unwrap();
                    text.clear();
                }
                3 => text.truncate(random.usize(..text.len())),
                _ => {
                    let at = random.usize(..text.len() - 17);
                    text[at..at + 17].copy_from_slice(b"checksum mismatch");
                    most_new += text.len();
                }
            }
            fs::write(&current, [text, new.clone()].concat()).unwrap();
            compare(folder, SEARCH);
            let indexed = update(folder);
            assert!((new.len()..=most_new).contains(&indexed), "{indexed} for {}", new.len());
            assert!(compare(folder, SEARCH) > 0);
        }
    }
}

#[test]
fn an_update_that_is_killed_or_has_no_room_leaves_a_whole_index() {
    let mut random = Rng::with_seed(1);
    let folder = tempfile::tempdir().unwrap();
    let folder = folder.path();
    fs::write(folder.join("kept"), lines(&mut random, 3000)).unwrap();
    index(folder, "256");
    for round in rounds(12) {
        fs::write(folder.join("changed"), lines(&mut random, 20_000)).unwrap();
        if round % 2 == 0 {
            let mut update = Command::new(PMGREP).arg("index").arg(folder).spawn().unwrap();
            std::thread::sleep(Duration::from_micros(random.u64(..30_000)));
            update.kill().and_then(|()| update.wait()).unwrap();
        } else {
            let blocks = pick(&mut random, &[0, 1, 30]);
            let script = format!("trap '' XFSZ; ulimit -f {blocks}; exec \"$0\" index .");
            let mut update = Command::new("sh");
            update.args(["-c", &script, PMGREP]).current_dir(folder).stdin(Stdio::null());
            let output = update.output().unwrap();
            let said = String::from_utf8_lossy(&output.stderr);
            assert!(output.status.code() == Some(2) && said.contains("too large"), "{said}");
        }
        assert!(compare(folder, &[SEARCH, &["--hidden"]].concat()) > 0);
    }
    update(folder);
    assert_eq!(fs::read_dir(folder).unwrap().count(), 3);
}
