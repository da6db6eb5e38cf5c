//! The patterns of a query, as they were given.

#[derive(Clone, Debug, Default)]
pub struct PatternList {
    pub given: Vec<Given>,
    /// Whether a pattern with line ends stays one, as it does if a match may cross lines.
    pub keeps_line_ends: bool,
}

#[derive(Clone, Debug)]
pub enum Given {
    Pattern(String),
    /// A pattern on each line. A list may hold millions, so they are not kept apart.
    List(String),
    Named {
        name: String,
        pattern: String,
    },
}

impl PatternList {
    pub fn lines(&self) -> Vec<&str> {
        self.each(!self.keeps_line_ends, false)
    }

    /// What each of the [lines](PatternList::lines) is called: its name, or else itself.
    pub fn names(&self) -> Vec<&str> {
        self.each(!self.keeps_line_ends, true)
    }

    /// Only lists are split into lines.
    pub fn with_line_ends(&self) -> Vec<&str> {
        self.each(false, false)
    }

    /// The patterns that one argument stands for.
    pub fn split<'p>(&self, pattern: &'p str) -> Vec<&'p str> {
        if self.keeps_line_ends { vec![pattern] } else { pattern.split('\n').collect() }
    }

    fn each(&self, splits: bool, takes_names: bool) -> Vec<&str> {
        let mut all = Vec::new();
        for given in &self.given {
            match given {
                Given::Pattern(pattern) if splits => all.extend(pattern.split('\n')),
                Given::List(list) => all.extend(list.split_terminator('\n')),
                Given::Named { name, .. } if takes_names => all.push(name.as_str()),
                Given::Pattern(pattern) | Given::Named { pattern, .. } => all.push(pattern),
            }
        }
        all
    }
}
