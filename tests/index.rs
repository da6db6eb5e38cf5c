//! An index of each released version still opens, and gives the same answers.

use assert_cmd::cargo::cargo_bin_cmd;

const VERSION_1: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/version-1.idx");

#[test]
fn version_1_opens_whole() {
    let search = |arguments: &[&str]| {
        cargo_bin_cmd!("pmgrep").args(["subseq", "--index", VERSION_1]).args(arguments).assert()
    };
    let lines =
        ["3:src/main.rs\r\n16:docs/cafe\u{301}.md\n31:".as_bytes(), b"\xFF", "/ж中😀\n".as_bytes()];
    search(&["-b", ""]).success().stdout(lines.concat());
    search(&["--whole", "-e", "sm", "-e", "sé", "-e", "ж😀", "-e", "😀ж"])
        .success()
        .stdout("sm\t8\nsé\t27\nж😀\t42\n");
}
