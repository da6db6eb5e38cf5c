//! The output does not depend on threads, block boundaries, the kind of input or the SIMD level.

use std::fmt::Write;

use assert_cmd::cargo::cargo_bin_cmd;

/// About 6 MB of short lines, with a few that are longer than a block.
fn lines() -> Vec<String> {
    let mut random = fastrand::Rng::with_seed(4);
    let line = |number| {
        let len = if number % 50_000 == 7 { 700_000 } else { random.usize(..40) };
        (0..len).map(|_| ['a', 'b', 'c', ' ', 'd', 'e', 'é'][random.usize(..7)]).collect()
    };
    (0..160_000).map(line).collect()
}

/// What `-n -b` prints for the lines that are `selected`, with their context.
fn expected(
    lines: &[String],
    selected: impl Fn(&str) -> bool,
    context: Option<(usize, usize)>,
    most: usize,
) -> String {
    let (before, after) = context.unwrap_or_default();
    let mut marks = vec![None; lines.len()];
    let chosen: Vec<usize> =
        (0..lines.len()).filter(|&index| selected(&lines[index])).take(most).collect();
    for &index in &chosen {
        marks[index.saturating_sub(before)..lines.len().min(index + after + 1)].fill(Some('-'));
    }
    chosen.iter().for_each(|&index| marks[index] = Some(':'));
    let (mut out, mut offset) = (String::new(), 0);
    for (index, line) in lines.iter().enumerate() {
        if let Some(mark) = marks[index] {
            if context.is_some() && !out.is_empty() && marks[index - 1].is_none() {
                out += "--\n";
            }
            writeln!(out, "{}{mark}{offset}{mark}{line}", index + 1).unwrap();
        }
        offset += line.len() + 1;
    }
    out
}

#[test]
fn one_large_input_prints_the_same_however_it_is_read() {
    let lines = lines();
    let text = lines.join("\n");
    let file = tempfile::NamedTempFile::new().unwrap();
    std::fs::write(&file, &text).unwrap();
    let (common, rare) = (|line: &str| line.contains("ab"), |line: &str| line.starts_with("abcdé"));
    for (arguments, expected) in [
        (&["ab"][..], expected(&lines, common, None, usize::MAX)),
        (&["-v", "a[b]"], expected(&lines, |line| !common(line), None, usize::MAX)),
        (&["-C1", "ab"], expected(&lines, common, Some((1, 1)), usize::MAX)),
        (&["-B9000", "-A700", "^abcdé"], expected(&lines, rare, Some((9000, 700)), usize::MAX)),
        (&["-m30000", "-A3", "ab"], expected(&lines, common, Some((0, 3)), 30_000)),
        (&["-vc", "ab"], format!("{}\n", lines.iter().filter(|line| !common(line)).count())),
    ] {
        for (threads, is_piped, level) in
            [("1", false, "portable"), ("4", false, ""), ("3", true, "avx2")]
        {
            let mut command = cargo_bin_cmd!("pmgrep");
            command.env("PMGREP_SIMD", level).args(["regex", "-nb", "-j", threads]).args(arguments);
            _ = if is_piped { command.write_stdin(text.clone()) } else { command.arg(file.path()) };
            let output = command.output().unwrap();
            assert!(
                output.stdout == expected.as_bytes(),
                "{arguments:?} -j{threads}, piped: {is_piped}"
            );
        }
    }
}

#[test]
fn a_walk_keeps_its_order_at_any_thread_count() {
    let folder = tempfile::tempdir().unwrap();
    let mut random = fastrand::Rng::with_seed(5);
    // `a-b` sorts after all that is in `a`, although `-` is a lower byte than `/`.
    let mut paths: Vec<Vec<String>> =
        (0..600).map(|id| vec![["a", "a-b", "B", "é"][id % 4].into(), format!("{id}")]).collect();
    paths.sort();
    let mut expected = String::new();
    for path in paths.iter().map(|parts| parts.join("/")) {
        let hits = if random.u8(..100) == 0 { 300_000 } else { random.usize(..3) };
        let file = folder.path().join(&path);
        std::fs::create_dir_all(file.parent().unwrap()).unwrap();
        std::fs::write(file, "hit\nmiss\n".repeat(hits)).unwrap();
        expected += &format!("{path}:hit\n").repeat(hits);
    }
    for threads in ["1", "2", "7"] {
        let output = cargo_bin_cmd!("pmgrep")
            .current_dir(&folder)
            .args(["regex", "-rj", threads, "hit"])
            .output()
            .unwrap();
        assert!(
            output
                .stdout
                .iter()
                .map(|&byte| if byte == b'\\' { b'/' } else { byte })
                .eq(expected.bytes()),
            "-j{threads}"
        );
    }
}
