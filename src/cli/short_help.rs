//! What `-h` prints: a command's examples and its main options. `--help` has them all.

use clap::Command;

const MATCHING: &str =
    "regexp file fixed-strings ignore-case word-regexp line-regexp invert-match and not";
const RECORDS: &str = "field where select count-by since until entries merge";
const PRINTING: &str = "line-number only-matching context count files-with-matches json";
const FILES: &str = "glob type hidden no-ignore";

/// The long names of a command's main options. `None` if it has so few that all are shown.
fn main_options(command: &str) -> Option<&'static [&'static str]> {
    Some(match command {
        "regex" | "rg" => {
            &[MATCHING, "multiline replace show-pattern search-zip", RECORDS, PRINTING, FILES]
        }
        "approx" => &[
            "max-cost hamming swaps best min-cost show-cost each-pattern field fastx search-zip",
            MATCHING,
            PRINTING,
            FILES,
        ],
        "zgrep" => &["max-cost", MATCHING, RECORDS, PRINTING, FILES],
        "filter" => &[
            RECORDS,
            "top format parse time-field time-format regexp max-cost ignore-case count json",
            FILES,
        ],
        "subseq" => &["window rank top whole index regexp file ignore-case", PRINTING, FILES],
        "find" => &[
            "ordered unordered deepest root direct not ignore-case where select count-by print count json format",
            FILES,
        ],
        "paths" => &["query file ignore-case print count json format", FILES],
        "diff" => {
            &["changes key omit line-number unordered script json max-cost metric strings format"]
        }
        _ => return None,
    })
}

pub fn of(command: &Command) -> Command {
    let after = command.get_after_help().map(ToString::to_string).unwrap_or_default();
    let paragraphs = after.split("\n\n");
    let (examples, notes): (Vec<_>, Vec<_>) =
        paragraphs.partition(|it| it.starts_with("Examples:"));
    let mut short = command.clone().before_help(examples.concat()).after_help(notes.join("\n\n"));
    if let Some(lists) = main_options(command.get_name()) {
        let is_main = |name| lists.iter().flat_map(|it| it.split(' ')).any(|it| it == name);
        short = short.after_help("--help lists all the options.").mut_args(|option| {
            let is_hidden = option.get_long().is_some_and(|name| !is_main(name.to_owned()));
            option.hide_short_help(is_hidden).help_heading(None)
        });
    }
    short.help_template(
        "{about-with-newline}\n{before-help}{usage-heading} {usage}\n\n{all-args}{after-help}",
    )
}

#[cfg(test)]
mod tests {
    use clap::CommandFactory;

    use super::*;

    #[test]
    fn it_fits_two_screens_and_names_only_options_that_exist() {
        let mut program = crate::cli::Cli::command();
        program.build();
        let mut commands = vec![&program];
        while let Some(command) = commands.pop() {
            commands.extend(command.get_subcommands());
            let text = of(command).render_help().to_string();
            assert!(text.lines().count() <= 80, "{text}");
            for name in
                main_options(command.get_name()).into_iter().flatten().flat_map(|it| it.split(' '))
            {
                assert!(text.contains(&format!(" --{name}")), "{name}: {text}");
            }
        }
    }
}
