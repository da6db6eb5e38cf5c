//! Numbers the distinct character sets of a pattern.

use regex_syntax::hir::{ClassUnicode, ClassUnicodeRange};
use rustc_hash::FxHashMap;

use super::{SetId, accents, nucleotides};

/// How many ranges a class has, and its first and last character.
type ClassOutline = (usize, Option<char>, Option<char>);

/// Sorted, disjoint, inclusive ranges of characters.
pub type CharSet = Vec<(char, char)>;

pub struct SetTable {
    /// The line terminator, which no set may hold.
    terminator: ClassUnicode,
    /// Whether letters are nucleotide codes.
    iupac: bool,
    /// Whether a letter with accents is in a set just if its base letter is.
    pub ignores_accents: bool,
    sets: Vec<CharSet>,
    ids: FxHashMap<CharSet, SetId>,
    singles: FxHashMap<(char, bool), SetId>,
    /// The last class of each size and span. A list may hold `\w`, with its 800 ranges, in every rule.
    recent_classes: FxHashMap<ClassOutline, (ClassUnicode, SetId)>,
    complements: FxHashMap<SetId, SetId>,
    all: Option<SetId>,
}

impl SetTable {
    pub fn new(terminator: char, iupac: bool) -> Self {
        Self {
            iupac,
            ignores_accents: false,
            terminator: class_of(terminator, false),
            sets: Vec::new(),
            ids: FxHashMap::default(),
            singles: FxHashMap::default(),
            recent_classes: FxHashMap::default(),
            complements: FxHashMap::default(),
            all: None,
        }
    }

    pub fn add_class(&mut self, class: &ClassUnicode) -> SetId {
        let ranges = class.ranges();
        let outline =
            (ranges.len(), ranges.first().map(|it| it.start()), ranges.last().map(|it| it.end()));
        if let Some(&(_, id)) = self.recent_classes.get(&outline).filter(|known| known.0 == *class)
        {
            return id;
        }
        let id = self.intern(if self.iupac { nucleotides::covered(class) } else { class.clone() });
        self.recent_classes.insert(outline, (class.clone(), id));
        id
    }

    pub fn add_all(&mut self) -> SetId {
        let all = || ClassUnicode::new([ClassUnicodeRange::new('\0', char::MAX)]);
        let id = self.all.unwrap_or_else(|| self.intern(all()));
        *self.all.insert(id)
    }

    /// The set that matches on the other strand.
    pub fn add_complement(&mut self, set: SetId) -> SetId {
        if let Some(&known) = self.complements.get(&set) {
            return known;
        }
        let ranges = self.sets[set as usize].iter();
        let class = ClassUnicode::new(ranges.map(|it| ClassUnicodeRange::new(it.0, it.1)));
        let complement = self.intern(nucleotides::complement(&class));
        self.complements.insert(set, complement);
        complement
    }

    fn intern(&mut self, mut class: ClassUnicode) -> SetId {
        if self.ignores_accents {
            follow_base_letters(&mut class);
        }
        class.difference(&self.terminator);
        let set: CharSet = class.iter().map(|range| (range.start(), range.end())).collect();
        *self.ids.entry(set).or_insert_with_key(|set| {
            self.sets.push(set.clone());
            self.sets.len() as SetId - 1
        })
    }

    pub fn add_char(&mut self, c: char, ignore_case: bool) -> SetId {
        if let Some(&id) = self.singles.get(&(c, ignore_case)) {
            return id;
        }
        let letter = if self.ignores_accents { accents::base_letter(c) } else { c };
        let id = self.add_class(&class_of(letter, ignore_case));
        self.singles.insert((c, ignore_case), id);
        id
    }

    pub fn into_sets(self) -> Vec<CharSet> {
        self.sets
    }
}

/// Makes `class` hold each letter with accents just if it holds its base letter.
fn follow_base_letters(class: &mut ClassUnicode) {
    let holds = |c: char| {
        let ranges = class.ranges();
        ranges
            .get(ranges.partition_point(|range| range.end() < c))
            .is_some_and(|it| it.start() <= c)
    };
    let wrong = accents::ACCENTED.iter().filter(|&&(letter, base)| holds(letter) != holds(base));
    let wrong = ClassUnicode::new(wrong.map(|&(letter, _)| ClassUnicodeRange::new(letter, letter)));
    class.symmetric_difference(&wrong);
}

/// `c`, with its other cases if asked.
pub fn class_of(c: char, ignore_case: bool) -> ClassUnicode {
    let mut class = ClassUnicode::new([ClassUnicodeRange::new(c, c)]);
    if ignore_case {
        class.case_fold_simple();
    }
    class
}
