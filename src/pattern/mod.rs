//! From the patterns as written to trees over an alphabet of character classes.

pub mod accents;
pub mod alphabet;
pub mod error;
mod groups;
mod line_end;
mod look;
pub mod narrow;
pub mod nfa;
pub mod nucleotides;
pub mod perl_syntax;
mod plain;
pub mod positions;
mod posix_syntax;
mod requirement;
mod rust_syntax;
pub mod sets;
pub mod simplify;
mod strings;
mod tree;

use std::sync::Arc;

use regex_syntax::hir;

pub use alphabet::{Alphabet, LINE_END, Symbol, char_start};
pub use error::Error;
pub use groups::syntax_tree;
pub use line_end::LineEnd;
pub use look::{Context, ContextClasses, Look, Side};
pub use nucleotides::Strands;
pub use requirement::{Clause, EscapedChars, Requirement};
pub use rust_syntax::{has_literal_byte, widen};
pub use strings::Strings;
pub use tree::{Node, Repeat, SetId};

use plain::Plain;
use rust_syntax::{Reading, Source, Written};
use sets::SetTable;

pub const MAX_POSITIONS: u64 = 1_000_000;
pub const MAX_NESTING: usize = 250;

/// The bytes of a list, so that both its strands can be numbered in 32 bits.
pub const MAX_LIST_LEN: usize = 1 << 30;

/// Bounds the repeats of assertions and empty branches, which take memory but no position.
const MAX_NODES: u64 = 8 * MAX_POSITIONS;

/// The language in which patterns are written.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Syntax {
    /// Rust regex syntax, with leftmost-first matches.
    #[default]
    Rust,
    /// Plain strings, with leftmost-longest matches.
    Fixed,
    /// GNU grep's basic syntax, with leftmost-longest matches.
    Basic,
    /// GNU grep's extended syntax, with leftmost-longest matches.
    Extended,
}

/// Whether letters match in their other cases.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Case {
    /// Only as written.
    #[default]
    Sensitive,
    /// In any case.
    Insensitive,
    /// In any case, unless a pattern has an upper-case letter.
    Smart,
}

/// Where a match may start and end.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Bounds {
    /// Anywhere.
    #[default]
    Anywhere,
    /// With no word character directly before or after it.
    Word,
    /// At the start and end of the line.
    Line,
}

/// The points on which grep programs differ in what a pattern matches.
#[derive(Clone, Copy, Debug, Default)]
pub struct MatchRules {
    /// A pattern may name single bytes, and a dot does not match one that is not valid UTF-8.
    pub reads_bytes: bool,
    /// Of plain strings that match at one place the first counts, and not the longest.
    pub prefers_first_string: bool,
    /// Anchors and dots heed LF even where NUL ends a line.
    pub heeds_line_feeds: bool,
    /// An anchor alone makes a search that may cross lines do so. That shows in counts and binary files.
    pub anchors_cross_lines: bool,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Options {
    pub syntax: Syntax,
    pub case: Case,
    pub bounds: Bounds,
    /// Lines end in NUL.
    pub null_data: bool,
    /// A match may cross the ends of lines. To the engines, LF is then a character and NUL ends a line.
    pub multiline: bool,
    /// Whether a dot then matches LF.
    pub dot_matches_line_end: bool,
    /// A letter with accents or a stroke reads as its base letter, however it is spelled.
    pub ignore_accents: bool,
    /// CR and decomposed letters get no special reading.
    pub verbatim: bool,
    /// Whether CR LF ends a line, if `verbatim` is not to decide that.
    pub crlf: Option<bool>,
    /// Classes, cases and word boundaries know only ASCII.
    pub ascii: bool,
    pub rules: MatchRules,
    /// Binary data is searched as text.
    pub reads_binary: bool,
    /// Letters are nucleotide codes.
    pub iupac: bool,
    pub strands: Strands,
    /// Patterns are plain strings whose letters may lie apart; see [`Pattern::with_gaps`].
    pub subsequence: bool,
}

impl Options {
    /// Whether the text is read as bytes. The engines cannot do that for every line by themselves.
    pub fn is_bytewise(self) -> bool {
        let reads_letters = self.ignore_accents || self.iupac || self.strands != Strands::Forward;
        self.rules.reads_bytes
            && !reads_letters
            && matches!(self.syntax, Syntax::Rust | Syntax::Fixed)
    }

    /// Whether CR LF ends a line, and yet is two characters to a match that crosses it.
    pub fn sees_crs_of_endings(self) -> bool {
        self.is_bytewise() && self.multiline && self.crlf == Some(true)
    }

    /// Whether a match that may cross lines may cross NULs too, though they end the engines' lines.
    pub fn crosses_nuls(self) -> bool {
        self.is_bytewise() && self.multiline && self.reads_binary
    }

    /// Whether the engines' lines hold LFs that anchors and dots must heed.
    fn has_inner_lines(self) -> bool {
        self.multiline || (self.rules.heeds_line_feeds && self.null_data)
    }
}

/// Patterns that are joined to the front and the back of every pattern, and in which no error may fall.
#[derive(Clone, Copy, Debug, Default)]
pub struct Affixes<'a> {
    pub prefix: &'a str,
    pub suffix: &'a str,
}

enum Branches {
    /// Kept apart from trees because a list may hold millions.
    Strings(Strings),
    Trees(Vec<Node>),
}

/// A list of patterns, parsed.
pub struct Pattern {
    pub alphabet: Arc<Alphabet>,
    branches: Branches,
    positions: u64,
    /// How many parts at the front and at the back of a forward pattern are its [`Affixes`].
    affix_parts: (usize, usize),
    /// The index of the first pattern that is for the reverse strand.
    first_reversed: usize,
    /// Whether the patterns are nucleotide codes.
    pub are_nucleotides: bool,
    /// What must hold at the start and at the end of every match.
    pub bounds: (Look, Look),
    /// Whether the longest of the leftmost matches counts, or the first in order of preference.
    pub longest: bool,
    pub has_non_ascii: bool,
    /// Whether it can match bytes that are not whole characters. Its tree then holds only for ASCII.
    pub has_bytes: bool,
    /// Whether an anchor is meant to match beside a CR. In its tree none does.
    pub has_cr_anchors: bool,
    /// Whether letters match in any case, once smart case has been decided.
    pub ignores_case: bool,
    /// What ends a line of the text. It is the alphabet's, unless a match may cross lines.
    pub text_line_end: LineEnd,
    /// The set of all characters, if the patterns are subsequences.
    gap_set: Option<SetId>,
}

impl Pattern {
    pub fn new(patterns: &[impl AsRef<str>], options: Options) -> Result<Self, Error> {
        Self::with_affixes(patterns, Affixes::default(), options)
    }

    pub fn with_affixes(
        patterns: &[impl AsRef<str>],
        affixes: Affixes,
        options: Options,
    ) -> Result<Self, Error> {
        let affixes = [affixes.prefix, affixes.suffix];
        let affix_len = affixes[0].len() + affixes[1].len();
        let list_len: usize = patterns.iter().map(|it| it.as_ref().len() + affix_len + 1).sum();
        if list_len > MAX_LIST_LEN {
            return Err(Error::ListTooLong);
        }
        let reading = Reading::of(options);
        let Reading { terminator, nucleotides, .. } = reading;
        let ignore_case = match options.case {
            Case::Smart => {
                let written =
                    survey(patterns.iter().map(AsRef::as_ref).chain(affixes), options, reading)?;
                written.has_letter && !written.has_uppercase
            }
            case => case == Case::Insensitive,
        };

        let mut sets = SetTable::new(terminator, options.iupac);
        sets.ignores_accents = options.ignore_accents;
        let mut parser = Parser {
            options,
            reading,
            ignore_case,
            sets,
            written: Written::default(),
            ascii_sets: [None; 128],
            has_bytes: false,
            has_cr_anchors: false,
        };
        let mut branches = parser.read(patterns, list_len)?;
        let mut affix_parts = (0, 0);
        if affix_len > 0 {
            let affixes = parser.read(&affixes, affix_len)?;
            affix_parts = (affixes.tree(0).parts().len(), affixes.tree(1).parts().len());
            branches = branches.between(&affixes)?;
        }
        let Parser { mut sets, written, has_bytes, has_cr_anchors, .. } = parser;
        let first_reversed = if options.strands == Strands::Reverse { 0 } else { branches.len() };
        if options.strands != Strands::Forward {
            branches.add_reverse_strand(&mut sets, options.strands == Strands::Both);
        }
        let bounds = bounding_looks(options);
        let mut looks = vec![bounds.0, bounds.1];
        if let Branches::Trees(trees) = &branches {
            check_size(&trees[..patterns.len()])?;
            trees.iter().for_each(|tree| collect_looks(tree, &mut looks));
        }
        let crlf = options.crlf.unwrap_or(!options.verbatim)
            && !options.null_data
            && (options.sees_crs_of_endings() || !written.literals.contains(&'\r'));
        let line_end = LineEnd { byte: terminator as u8, crlf: crlf && !options.multiline };
        let decomposed = match reading.join {
            Some(_) => decomposed_spellings(&written, ignore_case || written.sets_case_flag),
            None => Vec::new(),
        };
        let gap_set = options.subsequence.then(|| sets.add_all());
        Ok(Self {
            gap_set,
            alphabet: Arc::new(Alphabet::new(
                sets.into_sets(),
                &looks,
                line_end,
                decomposed,
                options.ignore_accents,
            )),
            positions: branches.positions(),
            branches,
            affix_parts,
            first_reversed,
            are_nucleotides: nucleotides,
            bounds,
            longest: match options.syntax {
                Syntax::Fixed => !options.rules.prefers_first_string,
                syntax => syntax != Syntax::Rust,
            },
            has_non_ascii: written.has_non_ascii || options.ignore_accents,
            has_bytes,
            has_cr_anchors,
            ignores_case: ignore_case,
            text_line_end: if options.multiline { LineEnd { byte: b'\n', crlf } } else { line_end },
        })
    }

    /// The same subsequences as regexes, for the exact engines. `widest_gap` bounds what may stand
    /// between two letters, given how many letters there are.
    pub fn with_gaps(&self, widest_gap: impl Fn(usize) -> Option<u32>) -> Self {
        let spread = |letters: Vec<SetId>| {
            let any = self.gap_set.map_or(Node::Empty, Node::Set);
            let gap = Node::repeat(any, 0, widest_gap(letters.len()), true);
            Node::concat(letters.iter().flat_map(|&set| [gap.clone(), Node::Set(set)]).skip(1))
        };
        let branches = Branches::Trees(self.required_sets().map(spread).collect());
        Self {
            alphabet: Arc::clone(&self.alphabet),
            positions: branches.positions(),
            branches,
            ..*self
        }
    }

    /// A search for `tree`, over the same alphabet and with no bounds.
    pub fn with_tree(&self, tree: Node) -> Self {
        Self {
            alphabet: Arc::clone(&self.alphabet),
            positions: tree.positions(),
            branches: Branches::Trees(vec![tree]),
            affix_parts: (0, 0),
            first_reversed: 1,
            bounds: (Look::ALWAYS, Look::ALWAYS),
            ..*self
        }
    }

    /// For each pattern, sets that all its matches hold in order. Of a plain string, all its letters.
    pub fn required_sets(&self) -> impl Iterator<Item = Vec<SetId>> {
        let as_set = |part: &Node| if let Node::Set(set) = part { Some(*set) } else { None };
        self.unbounded_trees().map(move |tree| tree.parts().iter().filter_map(as_set).collect())
    }

    /// The number of patterns. Each strand counts.
    pub fn count(&self) -> usize {
        self.branches.len()
    }

    pub fn forward_count(&self) -> usize {
        self.first_reversed
    }

    pub fn has_affixes(&self) -> bool {
        self.affix_parts != (0, 0)
    }

    /// One pattern with its bounds, as what comes before the part that errors may fall in, that
    /// part, and what comes after it.
    pub fn around_errors(&self, index: usize) -> [Node; 3] {
        let (front, back) = match self.affix_parts {
            (prefix, suffix) if index >= self.first_reversed => (suffix, prefix),
            forward => forward,
        };
        let tree = self.branches.tree(index);
        let (before, rest) = tree.parts().split_at(front);
        let (middle, after) = rest.split_at(rest.len() - back);
        let mut parts = [before, middle, after].map(<[Node]>::to_vec);
        parts[usize::from(front == 0)].insert(0, Node::Look(self.bounds.0));
        parts[1 + usize::from(back > 0)].push(Node::Look(self.bounds.1));
        parts.map(Node::concat)
    }

    /// The fewest characters that one pattern matches, without its affixes.
    pub fn own_min_len(&self, index: usize) -> usize {
        match &self.branches {
            Branches::Strings(strings) => {
                strings.range(index).len() - self.affix_parts.0 - self.affix_parts.1
            }
            Branches::Trees(_) => self.around_errors(index)[1].min_len(),
        }
    }

    /// Whether every match is all of a line as the engines have it.
    pub fn matches_whole_lines(&self) -> bool {
        self.bounds == (hir::Look::Start.into(), hir::Look::End.into())
    }

    /// The patterns, if all are strings in which each set is one symbol.
    pub fn plain_strings(&self) -> Option<&Strings> {
        self.strings().filter(|strings| !strings.has_classes)
    }

    /// The patterns, if all are strings of letters, dots and nucleotide codes.
    pub fn strings(&self) -> Option<&Strings> {
        match &self.branches {
            Branches::Strings(strings) => Some(strings),
            Branches::Trees(_) => None,
        }
    }

    /// The patterns without their bounds, unless all are strings.
    pub fn regexes(&self) -> Option<&[Node]> {
        match &self.branches {
            Branches::Strings(_) => None,
            Branches::Trees(trees) => Some(trees),
        }
    }

    pub fn positions(&self) -> u64 {
        self.positions
    }

    /// The most characters in a match, if there is a bound.
    pub fn max_len(&self) -> Option<usize> {
        match &self.branches {
            Branches::Strings(strings) => {
                Some(strings.ranges().map(|it| it.len()).max().unwrap_or(0))
            }
            Branches::Trees(trees) => {
                trees.iter().try_fold(0, |most, tree| Some(most.max(tree.max_len()?)))
            }
        }
    }

    fn has_look(&self, test: impl Fn(Look) -> bool) -> bool {
        let passes = |node: &Node| matches!(node, Node::Look(look) if test(*look));
        self.regexes().into_iter().flatten().any(|tree| tree.any(&passes))
    }

    /// Whether an assertion tells the start of a text from that of a line within it.
    pub fn sees_start_of_text(&self) -> bool {
        self.has_look(Look::sees_start_of_text)
    }

    /// Whether exact search for it, if it may cross lines, can differ from search line by line.
    pub fn may_cross_lines(&self) -> bool {
        self.may_hold('\n') || self.has_look(|look| look.tells_apart(Side::Edge, Side::Newline))
    }

    /// Whether an assertion looks for the start or the end of a line.
    pub fn has_anchors(&self) -> bool {
        let is_anchor = |look: Look| look.tells_apart(Side::Edge, Side::Other);
        is_anchor(self.bounds.0) || self.has_look(is_anchor)
    }

    /// Whether a match may have no characters.
    pub fn may_be_empty(&self) -> bool {
        match &self.branches {
            Branches::Strings(strings) => strings.ranges().any(|it| it.is_empty()),
            Branches::Trees(trees) => trees.iter().any(|tree| tree.min_len() == 0),
        }
    }

    /// Whether some set of the patterns has this character.
    pub fn may_hold(&self, c: char) -> bool {
        let symbol = self.alphabet.search_symbol(c);
        (0..self.alphabet.set_count() as SetId).any(|set| self.alphabet.contains(set, symbol))
    }

    /// One tree for each pattern.
    pub fn trees(&self) -> impl Iterator<Item = Node> {
        self.unbounded_trees().map(|tree| self.bounded(tree))
    }

    /// One tree for all the patterns.
    pub fn tree(&self) -> Node {
        self.bounded(Node::alt(self.unbounded_trees()))
    }

    fn unbounded_trees(&self) -> impl Iterator<Item = Node> {
        (0..self.count()).map(|index| self.branches.tree(index))
    }

    /// `tree` between the assertions that bound every match.
    pub fn bounded(&self, tree: Node) -> Node {
        if self.bounds == (Look::ALWAYS, Look::ALWAYS) {
            return tree;
        }
        Node::concat([Node::Look(self.bounds.0), tree, Node::Look(self.bounds.1)])
    }
}

impl Branches {
    fn positions(&self) -> u64 {
        match self {
            Self::Strings(strings) => strings.positions() as u64,
            Self::Trees(trees) => trees.iter().map(Node::positions).sum(),
        }
    }

    fn len(&self) -> usize {
        match self {
            Self::Strings(strings) => strings.len(),
            Self::Trees(trees) => trees.len(),
        }
    }

    fn tree(&self, index: usize) -> Node {
        match self {
            Self::Strings(strings) => Node::concat(strings.get(index).map(Node::Set)),
            Self::Trees(trees) => trees[index].clone(),
        }
    }

    /// Each pattern between the two of `affixes`.
    fn between(self, affixes: &Self) -> Result<Self, Error> {
        if let (Self::Strings(own), Self::Strings(affixes)) = (&self, affixes) {
            let mut joined = Strings::default();
            joined.has_classes = own.has_classes || affixes.has_classes;
            for index in 0..own.len() {
                joined.add(affixes.get(0).chain(own.get(index)).chain(affixes.get(1)));
            }
            return Ok(Self::Strings(joined));
        }
        let join = |index| Node::concat([affixes.tree(0), self.tree(index), affixes.tree(1)]);
        let copies = affixes.positions().saturating_mul(self.len() as u64);
        match copies > MAX_POSITIONS {
            true => Err(Error::TooLarge),
            false => Ok(Self::Trees((0..self.len()).map(join).collect())),
        }
    }

    /// Appends the reverse complements of the patterns.
    fn add_reverse_strand(&mut self, sets: &mut SetTable, keeps_forward: bool) {
        match self {
            Self::Strings(forward) => {
                let mut all = Strings::default();
                all.has_classes = true;
                let kept = if keeps_forward { forward.len() } else { 0 };
                (0..kept).for_each(|index| all.add(forward.get(index)));
                for index in 0..forward.len() {
                    all.add(forward.get(index).rev().map(|set| sets.add_complement(set)));
                }
                *forward = all;
            }
            Self::Trees(trees) => {
                let mut complement = |set| Node::Set(sets.add_complement(set));
                let reverse = |tree| simplify::map_sets(simplify::reversed(tree), &mut complement);
                let reverse: Vec<Node> = trees.iter().map(reverse).collect();
                trees.retain(|_| keeps_forward);
                trees.extend(reverse);
            }
        }
    }
}

/// Reads patterns, and collects what they hold.
struct Parser {
    options: Options,
    reading: Reading,
    ignore_case: bool,
    sets: SetTable,
    written: Written,
    /// The sets of the ASCII letters that have been met. A list may hold many millions.
    ascii_sets: [Option<SetId>; 128],
    has_bytes: bool,
    has_cr_anchors: bool,
}

impl Parser {
    /// The patterns have no more than `len` characters together.
    fn read(&mut self, patterns: &[impl AsRef<str>], len: usize) -> Result<Branches, Error> {
        let Self { options, reading, ignore_case, .. } = *self;
        let mut strings = Strings::with_capacity(patterns.len(), len);
        strings.has_classes = reading.nucleotides;
        let mut trees = Vec::new();
        for (index, pattern) in patterns.iter().enumerate() {
            match Form::of(pattern.as_ref(), options, reading)? {
                Form::Regex(source) => {
                    let ast = source.parse(reading, &mut self.written)?;
                    let tree = source.translate(&ast, ignore_case, reading)?;
                    self.has_bytes |= !tree.properties().is_utf8();
                    self.has_cr_anchors |= tree.properties().look_set().contains_anchor_crlf();
                    trees.push((index, source.lower(&tree, reading, &mut self.sets)?));
                }
                Form::Plain(plain) => plain.for_each_letter(reading.join, |letter| {
                    let known = letter.and_then(|c| *self.ascii_sets.get(c as usize)?);
                    let set = known.unwrap_or_else(|| {
                        strings.has_classes |= letter.is_none();
                        self.add_letter(letter)
                    });
                    strings.push(set);
                }),
            }
            strings.end_string();
        }
        let strings = Branches::Strings(strings);
        if trees.is_empty() {
            return Ok(strings);
        }
        let mut all: Vec<Node> = (0..strings.len()).map(|index| strings.tree(index)).collect();
        for (index, tree) in trees {
            all[index] = tree;
        }
        Ok(Branches::Trees(all))
    }

    /// The set of a letter, or of a dot.
    #[inline(never)]
    fn add_letter(&mut self, letter: Option<char>) -> SetId {
        let Some(c) = letter else {
            self.has_bytes |= self.options.ascii;
            return self.sets.add_all();
        };
        self.written.add_literal(c);
        let set = self.sets.add_char(c, self.ignore_case && (c.is_ascii() || !self.options.ascii));
        if let Some(known) = self.ascii_sets.get_mut(c as usize) {
            *known = Some(set);
        }
        set
    }
}

/// How one pattern is read.
enum Form<'a> {
    Plain(Plain<'a>),
    Regex(Source<'a>),
}

impl<'a> Form<'a> {
    fn of(pattern: &'a str, options: Options, reading: Reading) -> Result<Self, Error> {
        let is_verbatim = options.syntax == Syntax::Fixed || options.subsequence;
        let plain = is_verbatim.then(|| Plain::verbatim(pattern));
        if let Some(plain) = plain.or_else(|| Plain::without_operators(pattern)) {
            let mut letters = pattern.char_indices().take_while(|_| reading.nucleotides);
            return match letters.find_map(|(at, c)| Some((at, reading.objection(c)?))) {
                Some((at, cause)) => Err(Error::syntax(pattern, at, cause)),
                None => Ok(Self::Plain(plain)),
            };
        }
        let escapable: &[u8] = match options.syntax {
            Syntax::Rust => br"\.+*?()|[]{}^$-/#&~ ",
            _ => br"\.*[]^$/",
        };
        // The parser has the messages for what a regex may not hold, and the dot that stops at LF.
        if !(reading.nucleotides
            || options.has_inner_lines()
            || pattern.contains(reading.terminator))
            && let Some(plain) = Plain::with_dots(pattern, escapable)
        {
            return Ok(Self::Plain(plain));
        }
        let extended = options.syntax == Syntax::Extended;
        let translate =
            || posix_syntax::translate(pattern, extended, options.case == Case::Insensitive);
        let translated = (options.syntax != Syntax::Rust).then(translate).transpose()?;
        Ok(Self::Regex(Source::new(pattern, translated)))
    }
}

/// What `patterns` spell out. Smart case must know that before the first tree is made.
fn survey<'a>(
    patterns: impl Iterator<Item = &'a str>,
    options: Options,
    reading: Reading,
) -> Result<Written, Error> {
    let mut written = Written::default();
    for pattern in patterns {
        match Form::of(pattern, options, reading)? {
            Form::Regex(source) => _ = source.parse(reading, &mut written)?,
            Form::Plain(plain) => plain.for_each_letter(reading.join, |letter| {
                letter.into_iter().for_each(|c| written.add_literal(c));
            }),
        }
    }
    Ok(written)
}

fn check_size(trees: &[Node]) -> Result<(), Error> {
    let mut positions = 0u64;
    let mut nodes = 0u64;
    for tree in trees {
        // Escaping a plain string's punctuation does not make it count.
        if !tree.parts().iter().all(|part| matches!(part, Node::Set(_))) {
            positions = positions.saturating_add(tree.positions());
            nodes = nodes.saturating_add(tree.expanded_count(&|_| true));
        }
    }
    if positions > MAX_POSITIONS || nodes > MAX_NODES { Err(Error::TooLarge) } else { Ok(()) }
}

fn bounding_looks(options: Options) -> (Look, Look) {
    match options.bounds {
        Bounds::Anywhere => (Look::ALWAYS, Look::ALWAYS),
        Bounds::Word if options.ascii => {
            (hir::Look::WordStartHalfAscii.into(), hir::Look::WordEndHalfAscii.into())
        }
        Bounds::Word => {
            (hir::Look::WordStartHalfUnicode.into(), hir::Look::WordEndHalfUnicode.into())
        }
        Bounds::Line if options.has_inner_lines() => {
            (hir::Look::StartLF.into(), hir::Look::EndLF.into())
        }
        Bounds::Line => (hir::Look::Start.into(), hir::Look::End.into()),
    }
}

/// Adds the assertions of `node` that `looks` lacks.
pub fn collect_looks(node: &Node, looks: &mut Vec<Look>) {
    match node {
        Node::Look(look) if !looks.contains(look) => looks.push(*look),
        _ => node.children().iter().for_each(|child| collect_looks(child, looks)),
    }
}

/// The other spellings of the letters that are written literally, each with its letter.
fn decomposed_spellings(written: &Written, ignore_case: bool) -> Vec<(String, char)> {
    let mut found = Vec::new();
    for &literal in &written.literals {
        for range in sets::class_of(literal, ignore_case).iter() {
            for letter in range.start()..=range.end() {
                found.extend(accents::spellings(letter).into_iter().map(|text| (text, letter)));
            }
        }
    }
    found
}
