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
mod tree;

use std::sync::Arc;

use regex_syntax::hir;

pub use alphabet::{Alphabet, LINE_END, Symbol};
pub use error::Error;
pub use groups::syntax_tree;
pub use line_end::LineEnd;
pub use look::{Context, ContextClasses, Look, Side};
pub use nucleotides::Strands;
pub use requirement::{Clause, EscapedChars, Requirement};
pub use rust_syntax::{has_literal_byte, widen};
pub use tree::{Node, Repeat, SetId};

use plain::Plain;
use rust_syntax::{Reading, Source, Written};
use sets::SetTable;

pub const MAX_POSITIONS: u64 = 1_000_000;
pub const MAX_NESTING: usize = 250;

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

/// Plain strings, stored end to end. Their sets are single characters, or all the cases of one.
#[derive(Default)]
pub struct Strings {
    sets: Vec<SetId>,
    ends: Vec<usize>,
}

impl Strings {
    pub fn iter(&self) -> impl Iterator<Item = &[SetId]> {
        let starts = std::iter::once(&0).chain(&self.ends);
        starts.zip(&self.ends).map(|(&start, &end)| &self.sets[start..end])
    }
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
        let reading = Reading::of(options);
        let Reading { terminator, nucleotides, .. } = reading;
        let ignore_case = match options.case {
            Case::Smart => {
                let written = survey(patterns, options, reading)?;
                written.has_letter && !written.has_uppercase
            }
            case => case == Case::Insensitive,
        };

        let mut written = Written::default();
        let mut sets = SetTable::new(terminator, options.iupac);
        sets.ignores_accents = options.ignore_accents;
        let mut strings = Strings::default();
        let mut trees = Vec::new();
        let mut has_bytes = false;
        let mut has_cr_anchors = false;
        let folds = |c: char| ignore_case && (c.is_ascii() || !options.ascii);
        for (index, pattern) in patterns.iter().enumerate() {
            match Form::of(pattern.as_ref(), options, reading)? {
                Form::Regex(source) => {
                    let ast = source.parse(reading, &mut written)?;
                    let tree = source.translate(&ast, ignore_case, reading)?;
                    has_bytes |= !tree.properties().is_utf8();
                    has_cr_anchors |= tree.properties().look_set().contains_anchor_crlf();
                    trees.push((index, source.lower(&tree, reading, &mut sets)?));
                }
                Form::Plain(plain) => {
                    let start = strings.sets.len();
                    let mut has_dots = false;
                    plain.for_each_letter(reading.join, |letter| {
                        has_dots |= letter.is_none();
                        letter.into_iter().for_each(|c| written.add_literal(c));
                        let set = match letter {
                            Some(c) => sets.add_char(c, folds(c)),
                            None => sets.add_all(),
                        };
                        strings.sets.push(set);
                    });
                    if has_dots {
                        has_bytes |= options.ascii;
                        trees.push((index, string_tree(&strings.sets[start..])));
                        strings.sets.truncate(start);
                    }
                }
            }
            strings.ends.push(strings.sets.len());
        }
        check_size(trees.iter().map(|(_, tree)| tree))?;

        let bounds = bounding_looks(options);
        let mut looks = vec![bounds.0, bounds.1];
        trees.iter().for_each(|(_, tree)| collect_looks(tree, &mut looks));
        let mut branches = Branches::new(strings, trees, nucleotides);
        if let Branches::Trees(trees) = &mut branches
            && options.strands != Strands::Forward
        {
            let reverse: Vec<Node> =
                trees.iter().map(|tree| sets.add_reverse_strand(tree)).collect();
            reverse.iter().for_each(|tree| collect_looks(tree, &mut looks));
            trees.retain(|_| options.strands == Strands::Both);
            trees.extend(reverse);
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
            bounds: (Look::ALWAYS, Look::ALWAYS),
            ..*self
        }
    }

    /// For each pattern, sets that all its matches hold in order. Of a plain string, all its letters.
    pub fn required_sets(&self) -> impl Iterator<Item = Vec<SetId>> {
        let as_set = |part: &Node| if let Node::Set(set) = part { Some(*set) } else { None };
        self.unbounded_trees().map(move |tree| tree.parts().iter().filter_map(as_set).collect())
    }

    /// The patterns, if all are plain strings.
    pub fn strings(&self) -> Option<&Strings> {
        match &self.branches {
            Branches::Strings(strings) => Some(strings),
            Branches::Trees(_) => None,
        }
    }

    /// The patterns without their bounds, unless all are plain strings.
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
            Branches::Strings(strings) => Some(strings.iter().map(<[_]>::len).max().unwrap_or(0)),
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
            Branches::Strings(strings) => strings.iter().any(<[_]>::is_empty),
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

    fn unbounded_trees(&self) -> Box<dyn Iterator<Item = Node> + '_> {
        match &self.branches {
            Branches::Strings(strings) => Box::new(strings.iter().map(string_tree)),
            Branches::Trees(trees) => Box::new(trees.iter().cloned()),
        }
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
            Self::Strings(strings) => strings.sets.len() as u64,
            Self::Trees(trees) => trees.iter().map(Node::positions).sum(),
        }
    }

    /// `strings` has an empty stand-in for each of `trees`.
    fn new(strings: Strings, trees: Vec<(usize, Node)>, may_overlap: bool) -> Self {
        if trees.is_empty() && !may_overlap {
            return Self::Strings(strings);
        }
        let mut all: Vec<Node> = strings.iter().map(string_tree).collect();
        for (index, tree) in trees {
            all[index] = tree;
        }
        Self::Trees(all)
    }
}

fn string_tree(sets: &[SetId]) -> Node {
    Node::concat(sets.iter().copied().map(Node::Set))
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
fn survey(
    patterns: &[impl AsRef<str>],
    options: Options,
    reading: Reading,
) -> Result<Written, Error> {
    let mut written = Written::default();
    for pattern in patterns {
        match Form::of(pattern.as_ref(), options, reading)? {
            Form::Regex(source) => _ = source.parse(reading, &mut written)?,
            Form::Plain(plain) => plain.for_each_letter(reading.join, |letter| {
                letter.into_iter().for_each(|c| written.add_literal(c));
            }),
        }
    }
    Ok(written)
}

fn check_size<'a>(trees: impl Iterator<Item = &'a Node>) -> Result<(), Error> {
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
