//! Runs the examples of the README and of every page under `docs/`, and checks their links.
//!
//! In a `console` block, a line that starts with `$ ` is a command, and the lines after it are what
//! it prints. The commands of a page run in order in one copy of `examples/sample`, each in a shell
//! of its own. None may write to standard error, so an example that shows a message has `2>&1`.
//!
//! `PMGREP_DIR` names the folder of an installed `pmgrep` to test in place of the built one.
#![cfg(target_os = "linux")]

use std::path::{Path, PathBuf};
use std::time::Duration;
use std::{env, fs};

use assert_cmd::Command;

const ROOT: &str = env!("CARGO_MANIFEST_DIR");

/// The settings of whoever runs the tests, which would change what the examples print.
const USER_SETTINGS: [&str; 5] =
    ["PMGREP_CONFIG_PATH", "RIPGREP_CONFIG_PATH", "GREP_COLORS", "GZIP", "TAR_OPTIONS"];

struct Example {
    line_number: usize,
    command: String,
    printed: String,
}

fn examples_in(page: &str) -> Vec<Example> {
    let mut examples = Vec::new();
    let mut lines = page.lines().zip(1..);
    while lines.any(|(line, _)| line == "```console") {
        let mut block: Vec<Example> = Vec::new();
        for (line, line_number) in lines.by_ref().take_while(|&(line, _)| line != "```") {
            if let Some(command) = line.strip_prefix("$ ") {
                let command = command.to_owned();
                block.push(Example { line_number, command, printed: String::new() });
            } else {
                let example = block.last_mut().expect("a console block must start with a command");
                example.printed.push_str(line);
                example.printed.push('\n');
            }
        }
        examples.append(&mut block);
    }
    examples
}

fn copy_folder(source: &Path, target: &Path) {
    fs::create_dir_all(target).unwrap();
    for entry in fs::read_dir(source).unwrap() {
        let entry = entry.unwrap();
        let copy = target.join(entry.file_name());
        if entry.path().is_dir() {
            copy_folder(&entry.path(), &copy);
        } else {
            fs::write(copy, fs::read(entry.path()).unwrap()).unwrap();
        }
    }
}

fn program_folder() -> PathBuf {
    let folder = match env::var_os("PMGREP_DIR") {
        Some(folder) => std::path::absolute(folder).unwrap(),
        None => Path::new(env!("CARGO_BIN_EXE_pmgrep")).parent().unwrap().to_path_buf(),
    };
    assert!(folder.join("pmgrep").is_file(), "{} holds no pmgrep", folder.display());
    folder
}

/// Says what went wrong, if the example does not print what its page shows.
fn fault(example: &Example, folder: &Path) -> Option<String> {
    let mut bash = Command::new("bash");
    for name in USER_SETTINGS {
        bash.env_remove(name);
    }
    let output = bash
        .arg("-c")
        .arg(&example.command)
        .env("PATH", format!("{}:{}", program_folder().display(), env::var("PATH").unwrap()))
        .env("LC_ALL", "C")
        .current_dir(folder)
        .write_stdin("")
        .timeout(Duration::from_secs(120))
        .output()
        .unwrap();
    let has_exited = output.status.code().is_some();
    if has_exited && output.stdout == example.printed.as_bytes() && output.stderr.is_empty() {
        return None;
    }
    Some(format!(
        "line {}: {}\n--- expected\n{}--- printed ({})\n{}--- on standard error\n{}",
        example.line_number,
        example.command,
        example.printed,
        output.status,
        String::from_utf8_lossy(&output.stdout),
        String::from_utf8_lossy(&output.stderr),
    ))
}

fn faults_in(page: &Path, examples: &[Example]) -> Vec<String> {
    let folder = tempfile::tempdir().unwrap();
    copy_folder(&Path::new(ROOT).join("examples/sample"), folder.path());
    let faults = examples.iter().filter_map(|example| fault(example, folder.path()));
    faults.map(|fault| format!("{}, {fault}", page.display())).collect()
}

fn pages_under(folder: &Path) -> Vec<PathBuf> {
    let mut pages = Vec::new();
    for path in fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            pages.extend(pages_under(&path));
        } else if path.extension().is_some_and(|it| it == "md") {
            pages.push(path);
        }
    }
    pages
}

fn pages() -> Vec<PathBuf> {
    let mut pages = pages_under(&Path::new(ROOT).join("docs"));
    pages.push(Path::new(ROOT).join("README.md"));
    pages
}

/// The name by which a link refers to a heading, as code hosts make it.
fn anchor_of(heading: &str) -> String {
    let words = heading.trim_start_matches('#').trim().to_lowercase().replace(' ', "-");
    words.chars().filter(|&it| it.is_alphanumeric() || it == '-').collect()
}

fn link_holds(page: &Path, link: &str) -> bool {
    let (file, anchor) = link.split_once('#').unwrap_or((link, ""));
    let target = if file.is_empty() { page.to_path_buf() } else { page.with_file_name(file) };
    if anchor.is_empty() {
        return target.exists();
    }
    let text = fs::read_to_string(target).unwrap_or_default();
    text.lines().any(|line| line.starts_with('#') && anchor_of(line) == anchor)
}

#[test]
fn every_link_leads_to_a_file_and_its_heading() {
    let mut count = 0;
    let mut broken = Vec::new();
    for page in pages() {
        let text = fs::read_to_string(&page).unwrap();
        // Every second piece between backticks is code, in which `](` is no link.
        let links = text.split('`').step_by(2).flat_map(|prose| prose.split("](").skip(1));
        for link in links.filter_map(|rest| Some(rest.split_once(')')?.0)) {
            count += 1;
            if !link.contains("://") && !link_holds(&page, link) {
                broken.push(format!("{}: {link}", page.display()));
            }
        }
    }
    assert!(count > 0 && broken.is_empty(), "{}", broken.join("\n"));
}

#[test]
fn every_example_prints_what_its_page_shows() {
    let mut count = 0;
    let mut faults = Vec::new();
    for page in pages() {
        let examples = examples_in(&fs::read_to_string(&page).unwrap());
        count += examples.len();
        faults.extend(faults_in(&page, &examples));
    }
    assert!(count > 0 && faults.is_empty(), "{}", faults.join("\n"));
}
