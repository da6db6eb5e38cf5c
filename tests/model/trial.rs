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
    /// Whether each line is `time n=DIGIT t="text"`, or has no time. The next four need that.
    pub has_fields: bool,
    pub searches_field: bool,
    pub least_digit: Option<u8>,
    pub since_second: Option<u8>,
    pub selects_digit: bool,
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
        trial.has_fields = one_in(3) && !trial.per_file;
        if trial.has_fields {
            trial.record_start = trial.record_start.map(|_| "^2");
            trial.searches_field = one_in(2);
            trial.least_digit = one_in(2).then(|| random.u8(..6));
            trial.since_second = one_in(2).then(|| random.u8(..6));
            trial.selects_digit = trial.report == Lines && one_in(3);
        }
        // The model chooses spans only for exact patterns, and for one condition at a time.
        let has_spans = errors.is_none() && trial.and.is_empty() && !trial.invert;
        match trial.report {
            OnlyMatching | CountByMatch if !has_spans => trial.report = Lines,
            CountByPattern if trial.invert => trial.report = Count,
            _ => {}
        }
        trial.context = trial.context.filter(|_| trial.report == Lines);
        trial.replaces = has_spans
            && !trial.selects_digit
            && matches!(trial.report, Lines | CountByMatch)
            && one_in(4);
        let is_of_lines =
            trial.report == Lines && trial.record_start.is_none() && trial.and.is_empty();
        trial.shows_cost = errors.is_some() && is_of_lines && !trial.invert && one_in(2);
        for name in &["one", "two"][..1 + usize::from(one_in(3))] {
            let line = |_| {
                let text = pieces(random, &["a", "b", "c", "A", "é", " "], 0..7);
                let time = if random.bool() {
                    format!("2026-03-05T14:02:0{}Z", random.u8(..10))
                } else {
                    "-".into()
                };
                if trial.has_fields {
                    format!("{time} n={} t=\"{text}\"\n", random.u8(..10))
                } else {
                    text + "\n"
                }
            };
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
            (self.searches_field, "--field=t"),
            (self.selects_digit, "--select=n"),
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
        all.extend(self.least_digit.map(|digit| format!("--where=n>={digit}")));
        all.extend(self.since_second.map(|second| format!("--since=2026-03-05T14:02:0{second}")));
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
