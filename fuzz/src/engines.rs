//! The three syntaxes, and the engines against their oracles.

use std::ops::Range;

use pmgrep::internals::{Costs, ENGINES};
use pmgrep::{
    ApproxRegex, Case, DistanceBuilder, DistanceUnit, Engine, RegexBuilder, Subsequence, Syntax,
};
use regex_syntax::hir::{Hir, Look};

/// Where the oracle of edits looks for `Costs`.
pub use pmgrep::internals as approx;

use crate::edit_oracle::Automaton;
use crate::naive::{self, Line, Rules};
use crate::pattern_and_text;

fn lines(text: &[u8]) -> Vec<Line> {
    Rules { terminator: b'\n', crlf: true, composed: Vec::new(), ignores_accents: false }
        .lines(text)
}

fn lines_where(text: &[u8], test: impl Fn(&[char]) -> bool) -> Vec<Range<usize>> {
    lines(text).into_iter().filter(|line| test(&line.chars)).map(|line| line.range).collect()
}

/// Whether the pattern leaves the reading of text as it is by default.
fn is_plain(pattern: &str) -> bool {
    let has_escape = ["\\r", "\\x", "\\u", "\\U"].iter().any(|escape| pattern.contains(escape));
    pattern.is_ascii() && !pattern.contains('\r') && !has_escape
}

/// Counted repeats make a search slow, and the oracles slower.
fn is_small(pattern: &str) -> bool {
    let counts = pattern.split(['{', ',']).skip(1).map(|rest| {
        let digits = rest.trim_start().split(|c: char| !c.is_ascii_digit()).next().unwrap_or("");
        digits.parse().unwrap_or(digits.len() as f64) + 1.0
    });
    counts.product::<f64>()
        * 2f64.powi(pattern.matches('+').count() as i32)
        * (pattern.len() as f64)
        < 1500.0
}

/// `None` for what the oracles do not model.
fn oracle_reading(pattern: &str) -> Option<Hir> {
    use Look::*;
    let known = [
        Start,
        End,
        StartLF,
        EndLF,
        WordUnicode,
        WordUnicodeNegate,
        WordStartUnicode,
        WordEndUnicode,
    ];
    let hir = regex_syntax::parse(pattern)
        .ok()
        .filter(|_| is_plain(pattern) && !pattern.contains(['-', 'R']))?;
    let has_known_looks = hir.properties().look_set().iter().all(|look| known.contains(&look));
    has_known_looks.then_some(hir)
}

pub fn fuzz_regex(choice: u8, input: &[u8]) {
    let Some((pattern, text)) = pattern_and_text(input).filter(|(pattern, _)| is_small(pattern))
    else {
        return;
    };
    let syntax = [Syntax::Rust, Syntax::Extended, Syntax::Basic][usize::from(choice % 3)];
    let build = |engine| RegexBuilder::new().syntax(syntax).engine(engine).build(&[pattern]);
    let Ok(regex) = build(Engine::Auto) else { return };
    let found = regex.searcher().lines(text);
    let matches = regex.searcher().matches(text);
    assert!(
        found.iter().all(|line| matches
            .iter()
            .any(|it| (line.start..=line.end).contains(&it.range().start)))
    );
    let forced = ENGINES[usize::from(choice / 3) % ENGINES.len()];
    if let Ok(other) = build(forced) {
        assert_eq!(other.searcher().lines(text), found, "{forced:?}");
    }
    if let Some(hir) =
        oracle_reading(pattern).filter(|_| syntax == Syntax::Rust && text.len() < 300)
    {
        let matches =
            |chars: &[char]| !naive::ends(&hir, chars, (0..=chars.len()).collect()).is_empty();
        assert_eq!(found, lines_where(text, matches));
    }
}

pub fn fuzz_edits(choice: u8, input: &[u8]) {
    let Some((pattern, text)) = pattern_and_text(input).filter(|(_, text)| text.len() < 600) else {
        return;
    };
    match choice % 3 {
        0 => check_approx(pattern, text, choice / 3 % 5),
        1 => check_subsequence(pattern, text),
        _ => {
            check_distance(pattern.as_bytes(), text, if choice < 128 { [1; 3] } else { [2, 3, 4] })
        }
    }
}

fn check_approx(pattern: &str, text: &[u8], k: u8) {
    let Some(hir) = oracle_reading(pattern).filter(|_| is_small(pattern)) else { return };
    let Ok(regex) = ApproxRegex::new(pattern, k.into()) else { return };
    let automaton = Automaton::new(&hir);
    let matches = |chars: &[char]| {
        automaton
            .costs(chars, 0..chars.len() + 1, Costs::unit(k.into()))
            .iter()
            .any(Option::is_some)
    };
    assert_eq!(regex.searcher().lines(text), lines_where(text, matches));
    assert!(regex.searcher().matches(text).iter().all(|it| it.cost() <= k.into()));
}

fn check_subsequence(query: &str, text: &[u8]) {
    let compiled = Subsequence::new(query, Case::Sensitive).unwrap();
    let mut ranked = compiled.searcher().ranked_lines(text);
    let matches = compiled.searcher().matches(text);
    assert_eq!(ranked.len(), matches.len());
    ranked.sort_by_key(|line| line.start);
    let holds = |chars: &[char]| {
        let mut chars = chars.iter();
        query.chars().all(|letter| chars.any(|&c| c == letter))
    };
    assert!(!is_plain(query) || ranked == lines_where(text, holds));
}

fn check_distance(a: &[u8], b: &[u8], [insert, delete, substitute]: [u32; 3]) {
    let mut row: Vec<u32> = (0..=b.len() as u32).map(|count| count * insert).collect();
    for &x in a {
        let mut diagonal = row[0];
        row[0] += delete;
        for (column, &y) in b.iter().enumerate() {
            let least = (diagonal + if x == y { 0 } else { substitute }).min(row[column] + insert);
            diagonal = row[column + 1];
            row[column + 1] = least.min(diagonal + delete);
        }
    }
    let options =
        DistanceBuilder::new().unit(DistanceUnit::Byte).prices(insert, delete, substitute);
    assert_eq!(options.build().unwrap().between(a, b), u64::from(row[b.len()]));
    let mut in_chars = DistanceBuilder::new().ignore_case(true).build().unwrap();
    assert_eq!(in_chars.between(a, b), in_chars.between(b, a));
}
