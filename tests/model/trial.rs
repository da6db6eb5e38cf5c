//! A random command line, with its inputs.

use fastrand::Rng;

#[derive(Clone, Copy, Default, PartialEq)]
pub enum Report {
    #[default]
    Lines,
    OnlyMatching,
    Count,
    Names,
    OtherNames,
    CountByMatch,
    CountByPattern,
}

#[derive(Default)]
pub struct Trial {
    pub files: Vec<(&'static str, String)>,
    pub patterns: Vec<String>,
    pub and: Vec<String>,
    pub not: Vec<String>,
    /// With errors, the patterns are plain strings.
    pub errors: Option<usize>,
    pub ignore_case: bool,
    pub words: bool,
    pub whole_lines: bool,
    pub invert: bool,
    pub per_file: bool,
    pub record_start: Option<&'static str>,
    pub max_count: Option<usize>,
    pub context: Option<(usize, usize)>,
    pub numbers: bool,
    pub offsets: bool,
    pub shows_cost: bool,
    pub replaces: bool,
    pub report: Report,
}

fn pieces(random: &mut Rng, from: &[&str], count: std::ops::Range<usize>) -> String {
    (0..random.usize(count)).map(|_| from[random.usize(..from.len())]).collect()
}

impl Trial {
    pub fn random(random: &mut Rng) -> Self {
        use Report::*;
        let mut flags = random.fork();
        let mut one_in = |count: u8| flags.u8(..count) == 0;
        let errors = one_in(4).then(|| random.usize(..3));
        let mut patterns = |count: usize| -> Vec<String> {
            let pattern = |_| match errors {
                Some(errors) => pieces(random, &["a", "b", "c", "é"], errors + 1..errors + 4),
                None => {
                    pieces(random, &["a", "b", "c", "é", "a+", "[bc]", ".", "(a|bc)", "b?c"], 1..3)
                }
            };
            (0..count).map(pattern).collect()
        };
        let mut trial = Self {
            patterns: patterns(1 + usize::from(one_in(3))),
            and: patterns(one_in(4).into()),
            not: patterns(one_in(4).into()),
            errors,
            ignore_case: one_in(4),
            words: one_in(6) && errors.is_none(),
            whole_lines: one_in(10),
            invert: one_in(5),
            per_file: one_in(8),
            record_start: one_in(4).then_some("^[aA]"),
            max_count: one_in(5).then(|| random.usize(1..3)),
            context: one_in(4).then(|| (random.usize(..3), random.usize(..3))),
            numbers: one_in(2),
            offsets: one_in(4),
            report: [
                Lines,
                Lines,
                Lines,
                OnlyMatching,
                Count,
                Names,
                OtherNames,
                CountByMatch,
                CountByPattern,
            ][random.usize(..9)],
            ..Self::default()
        };
        // The model chooses spans only for exact patterns, and for one condition at a time.
        let has_spans = errors.is_none() && trial.and.is_empty() && !trial.invert;
        match trial.report {
            OnlyMatching | CountByMatch if !has_spans => trial.report = Lines,
            CountByPattern if trial.invert => trial.report = Count,
            _ => {}
        }
        trial.context = trial.context.filter(|_| trial.report == Lines);
        trial.replaces = has_spans && matches!(trial.report, Lines | CountByMatch) && one_in(4);
        let is_of_lines =
            trial.report == Lines && trial.record_start.is_none() && trial.and.is_empty();
        trial.shows_cost = errors.is_some() && is_of_lines && !trial.invert && one_in(2);
        for name in &["one", "two"][..1 + usize::from(one_in(3))] {
            let line = |_| pieces(random, &["a", "b", "c", "A", "é", " "], 0..7) + "\n";
            let mut text: String = (0..flags.usize(..12)).map(line).collect();
            if flags.u8(..5) == 0 {
                text.pop();
            }
            trial.files.push((name, text));
        }
        trial
    }

    pub fn arguments(&self) -> Vec<String> {
        let mut all = vec![if self.errors.is_some() { "approx" } else { "regex" }.to_owned()];
        let switches = [
            (self.ignore_case, "-i"),
            (self.words, "-w"),
            (self.whole_lines, "-x"),
            (self.invert, "-v"),
            (self.per_file, "--per-file"),
            (self.numbers, "-n"),
            (self.offsets, "-b"),
            (self.shows_cost, "--show-cost"),
            (self.replaces, "--replace=<$0>"),
            (self.report == Report::OnlyMatching, "-o"),
            (self.report == Report::Count, "-c"),
            (self.report == Report::Names, "-l"),
            (self.report == Report::OtherNames, "-L"),
            (self.report == Report::CountByMatch, "--count-by=match"),
            (self.report == Report::CountByPattern, "--count-by=pattern"),
        ];
        all.extend(switches.iter().filter(|it| it.0).map(|it| it.1.to_owned()));
        for (option, patterns) in
            [("--regexp", &self.patterns), ("--and", &self.and), ("--not", &self.not)]
        {
            all.extend(patterns.iter().map(|pattern| format!("{option}={pattern}")));
        }
        all.extend(self.errors.map(|errors| format!("-k{errors}")));
        all.extend(self.record_start.map(|regex| format!("--record-start={regex}")));
        all.extend(self.max_count.map(|count| format!("-m{count}")));
        all.extend(
            self.context
                .iter()
                .flat_map(|(before, after)| [format!("-B{before}"), format!("-A{after}")]),
        );
        all.extend(self.files.iter().map(|file| file.0.to_owned()));
        all
    }
}
