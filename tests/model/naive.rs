//! What the manual says a search prints, worked out in the plainest way.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use regex_automata::nfa::thompson::pikevm::PikeVM;

use crate::trial::{Report, Trial};

struct Line<'a> {
    number: usize,
    offset: usize,
    text: &'a str,
    /// The part that the patterns search, if it has one.
    searched: Option<std::ops::Range<usize>>,
    digit: Option<u8>,
    /// Its own, or that of the line before it.
    second: Option<u8>,
}

/// Some patterns, of which one must match.
enum Matcher {
    Exact(PikeVM),
    WithErrors { patterns: Vec<String>, errors: usize, ignore_case: bool, whole_lines: bool },
}

impl Matcher {
    fn new(trial: &Trial, patterns: &[String]) -> Self {
        let Trial { ignore_case, whole_lines, .. } = *trial;
        if let Some(errors) = trial.errors {
            return Self::WithErrors {
                patterns: patterns.to_vec(),
                errors,
                ignore_case,
                whole_lines,
            };
        }
        let (before, after) = match trial {
            _ if whole_lines => ("^", "$"),
            Trial { words: true, .. } => (r"\b{start-half}", r"\b{end-half}"),
            _ => ("", ""),
        };
        let flags = if ignore_case { "i" } else { "" };
        Self::Exact(
            PikeVM::new(&format!("{before}(?{flags}:{}){after}", patterns.join("|"))).unwrap(),
        )
    }

    fn spans(&self, line: &str) -> Vec<std::ops::Range<usize>> {
        let Self::Exact(regex) = self else { panic!("spans with errors are not modelled") };
        regex.find_iter(&mut regex.create_cache(), line).map(|found| found.range()).collect()
    }

    fn cost(&self, line: &str) -> Option<usize> {
        let Self::WithErrors { patterns, errors, ignore_case, whole_lines } = self else {
            return self.spans(line).first().map(|_| 0);
        };
        let line = if *ignore_case { line.to_lowercase() } else { line.to_owned() };
        patterns
            .iter()
            .map(|it| distance(it, &line, *whole_lines))
            .filter(|cost| cost <= errors)
            .min()
    }

    fn is_in(&self, lines: &[Line]) -> bool {
        lines.iter().any(|line| self.cost_in(line).is_some())
    }

    fn cost_in(&self, line: &Line) -> Option<usize> {
        self.cost(&line.text[line.searched.clone()?])
    }

    fn spans_in(&self, line: &Line) -> Vec<std::ops::Range<usize>> {
        let Some(part) = line.searched.clone() else { return Vec::new() };
        self.spans(&line.text[part.clone()])
            .into_iter()
            .map(|it| part.start + it.start..part.start + it.end)
            .collect()
    }
}

/// The edit distance to all of `line`, or to its nearest part.
fn distance(pattern: &str, line: &str, is_whole: bool) -> usize {
    let mut row: Vec<usize> =
        (0..=line.chars().count()).map(|at| if is_whole { at } else { 0 }).collect();
    for wanted in pattern.chars() {
        let mut next = vec![row[0] + 1];
        for (at, found) in line.chars().enumerate() {
            next.push(
                (row[at] + usize::from(wanted != found)).min(row[at + 1] + 1).min(next[at] + 1),
            );
        }
        row = next;
    }
    if is_whole { row[row.len() - 1] } else { row.into_iter().min().unwrap() }
}

fn lines_of<'a>(text: &'a str, trial: &Trial) -> Vec<Line<'a>> {
    let digit_after =
        |line: &str, mark: &str| line.split_once(mark).map(|it| it.1.as_bytes()[0] - b'0');
    let mut second = None;
    let lines = text.split_terminator('\n').zip(1..);
    lines
        .map(|(line, number)| Line {
            number,
            offset: line.as_ptr() as usize - text.as_ptr() as usize,
            text: line,
            searched: match trial.searches_field {
                false => Some(0..line.len()),
                true if number > 1 && trial.record_start.is_some() && !line.starts_with('2') => {
                    None
                }
                true => line.find('"').map(|quote| quote + 1..line.len() - 1),
            },
            digit: digit_after(line, "n="),
            second: {
                second = digit_after(line, "14:02:0").or(second);
                second
            },
        })
        .collect()
}

/// The output, and whether anything was selected.
pub fn search(trial: &Trial) -> (String, bool) {
    let main = Matcher::new(trial, &trial.patterns);
    let each = |patterns: &[String]| {
        patterns.chunks(1).map(|one| Matcher::new(trial, one)).collect::<Vec<_>>()
    };
    let (and, not, singles) = (each(&trial.and), each(&trial.not), each(&trial.patterns));
    let meets = |lines: &[Line]| {
        let holds = main.is_in(lines)
            && and.iter().all(|it| it.is_in(lines))
            && !not.iter().any(|it| it.is_in(lines));
        holds != trial.invert
    };
    let start = trial.record_start.map(|regex| Matcher::Exact(PikeVM::new(regex).unwrap()));
    let mut out = String::new();
    let mut has_selection = false;
    let mut by_match = BTreeMap::new();
    let mut by_pattern = vec![0; singles.len()];
    for (name, text) in &trial.files {
        let lines = lines_of(text, trial);
        let continues =
            |_: &Line, next: &Line| start.as_ref().is_some_and(|it| it.cost(next.text).is_none());
        let units: Vec<&[Line]> = lines.chunk_by(continues).collect();
        let is_selected = |&index: &usize| match trial.per_file {
            true => {
                meets(&lines)
                    && (trial.invert || and.iter().chain([&main]).any(|it| it.is_in(units[index])))
            }
            false => {
                meets(units[index])
                    && units[index][0].digit >= trial.least_digit
                    && units[index][0].second >= trial.since_second
            }
        };
        let selected: Vec<usize> = (0..units.len())
            .filter(is_selected)
            .take(trial.max_count.unwrap_or(usize::MAX))
            .collect();
        has_selection |= !selected.is_empty();
        let path = |separator| {
            if trial.files.len() > 1 { format!("{name}{separator}") } else { String::new() }
        };
        let prefix = |line: &Line, start: usize, separator: char| {
            let numbers = [
                trial.numbers.then_some(line.number),
                trial.offsets.then_some(line.offset + start),
            ];
            numbers
                .iter()
                .flatten()
                .fold(path(separator), |all, number| format!("{all}{number}{separator}"))
        };
        let selected_lines = selected.iter().flat_map(|&index| units[index]);
        let matches = selected_lines
            .flat_map(|line| main.spans_in(line).into_iter().map(move |span| (line, span)));
        match trial.report {
            Report::Count => out += &format!("{}{}\n", path(':'), selected.len()),
            Report::Names | Report::OtherNames => {
                if selected.is_empty() == (trial.report == Report::OtherNames) {
                    out += &format!("{name}\n");
                }
            }
            Report::OnlyMatching => {
                matches.for_each(|(line, span)| {
                    out += &format!("{}{}\n", prefix(line, span.start, ':'), &line.text[span])
                });
            }
            Report::CountByMatch => {
                for found in matches.map(|(line, span)| &line.text[span]) {
                    let found =
                        if trial.replaces { format!("<{found}>") } else { found.to_owned() };
                    *by_match.entry(found).or_insert(0) += 1;
                }
            }
            Report::CountByPattern => {
                for (count, single) in by_pattern.iter_mut().zip(&singles) {
                    *count += selected.iter().filter(|&&index| single.is_in(units[index])).count();
                }
            }
            Report::Lines => {
                let (before, after) = trial.context.unwrap_or_default();
                let is_shown = |index: usize| {
                    selected.iter().any(|&near| near <= index + before && index <= near + after)
                };
                for index in (0..units.len()).filter(|&index| is_shown(index)) {
                    if trial.context.is_some()
                        && !out.is_empty()
                        && (index == 0 || !is_shown(index - 1))
                    {
                        out += "--\n";
                    }
                    let is_selected = selected.contains(&index);
                    for line in
                        units[index].iter().take(if trial.selects_digit { 1 } else { usize::MAX })
                    {
                        out += &prefix(line, 0, if is_selected { ':' } else { '-' });
                        if is_selected && trial.shows_cost {
                            out += &format!("{}:", main.cost_in(line).unwrap());
                        }
                        let mut text = line
                            .digit
                            .filter(|_| trial.selects_digit)
                            .map_or(line.text.to_owned(), |it| it.to_string());
                        for span in if is_selected && trial.replaces {
                            main.spans_in(line)
                        } else {
                            Vec::new()
                        }
                        .iter()
                        .rev()
                        {
                            text.insert(span.end, '>');
                            text.insert(span.start, '<');
                        }
                        out += &(text + "\n");
                    }
                }
            }
        }
    }
    let mut rows: Vec<(String, usize)> = by_match.into_iter().collect();
    rows.sort_by_key(|row| Reverse(row.1));
    if trial.report == Report::CountByPattern {
        rows.extend(trial.patterns.iter().cloned().zip(by_pattern));
    }
    rows.iter().for_each(|(value, count)| out += &format!("{count}\t{value}\n"));
    (out, has_selection)
}
