//! Turns a pattern into a condition on grams, which every block with a match meets.
//!
//! The tree is read from left to right, with all the ways in which a match so far can end. Each
//! character that completes five known ones demands one of the grams that it can complete.

use std::io;
use std::sync::Arc;

use super::grams::{self, GRAM_LEN};
use super::table::Columns;
use crate::pattern::{Alphabet, Clause, Node, Pattern, Repeat, SetId};

/// Of more grams than this, almost every bitmap has one.
const MOST_VARIANTS: usize = 32;

/// More copies of a repeated part have no new grams.
const MOST_COPIES: u32 = 2 * GRAM_LEN as u32;

pub enum GramQuery {
    Gram(u64),
    All(Vec<GramQuery>),
    Any(Vec<GramQuery>),
}

/// It passes everything.
impl Default for GramQuery {
    fn default() -> Self {
        Self::All(Vec::new())
    }
}

impl GramQuery {
    /// Bounds the memory of a query. What comes later in the pattern demands nothing.
    const MOST_GRAMS: usize = 1 << 20;

    /// If the bitmaps `have_base_letters`, a search that ignores accents asks for those.
    pub fn of(clause: &Clause, have_base_letters: bool) -> Self {
        let of_pattern = |it: &Arc<Pattern>| {
            Self::new(
                &it.tree(),
                &it.alphabet,
                have_base_letters && it.alphabet.passes_over_accents(),
            )
        };
        Self::any(clause.any_of.iter().map(of_pattern).collect())
    }

    pub fn new(tree: &Node, alphabet: &Alphabet, drops_accents: bool) -> Self {
        let code = if drops_accents { grams::base_code } else { grams::code };
        let codes: Vec<_> = (0..alphabet.set_count() as SetId)
            .map(|set| codes_of(alphabet.set(set), code))
            .collect();
        Reader { codes: &codes, grams: 0 }.branch(tree, &mut Endings::unknown())
    }

    /// Whether one `bitmap` of the current version satisfies it.
    pub fn passes(&self, bitmap: &[u64]) -> bool {
        match self {
            Self::Gram(gram) => grams::hashes(*gram)
                .iter()
                .all(|&hash| bitmap[hash as usize / 64 % bitmap.len()] >> (hash % 64) & 1 != 0),
            Self::All(parts) => parts.iter().all(|part| part.passes(bitmap)),
            Self::Any(parts) => parts.iter().any(|part| part.passes(bitmap)),
        }
    }

    pub fn passes_everything(&self) -> bool {
        matches!(self, Self::All(parts) if parts.is_empty())
    }

    pub fn any(mut parts: Vec<Self>) -> Self {
        match parts.len() {
            1 => parts.remove(0),
            _ if parts.iter().any(Self::passes_everything) => Self::default(),
            _ => Self::Any(parts),
        }
    }

    /// Those of the columns `among` that pass. `row` gives the columns that may have a gram.
    pub(super) fn narrow(
        &self,
        mut among: Columns,
        row: &mut dyn FnMut(u64) -> io::Result<Columns>,
    ) -> io::Result<Columns> {
        match self {
            _ if among.is_empty() => {}
            Self::Gram(gram) => among = among.and(row(*gram)?),
            Self::All(parts) => {
                for part in parts {
                    among = part.narrow(among, row)?;
                    if among.is_empty() {
                        break;
                    }
                }
            }
            Self::Any(parts) => {
                let mut failing = among;
                for part in parts {
                    failing = failing.without(part.narrow(failing, row)?);
                    if failing.is_empty() {
                        break;
                    }
                }
                among = among.without(failing);
            }
        }
        Ok(among)
    }
}

/// `None` if the set has too many codes to be of use.
fn codes_of(set: &[(char, char)], code: fn(char) -> u8) -> Option<Vec<u8>> {
    const MOST_MEMBERS: usize = 4 * MOST_VARIANTS;
    let members = set.iter().flat_map(|&(first, last)| first..=last);
    let mut codes: Vec<u8> = members.take(MOST_MEMBERS + 1).map(code).collect();
    let is_whole = codes.len() <= MOST_MEMBERS;
    codes.sort_unstable();
    codes.dedup();
    (is_whole && (1..=MOST_VARIANTS).contains(&codes.len())).then_some(codes)
}

/// All that the last `len` codes of a match so far can be.
#[derive(Clone)]
struct Endings {
    len: usize,
    /// Each is the end of a gram, whose earlier codes are zero.
    variants: Vec<u64>,
}

impl Endings {
    fn unknown() -> Self {
        Self { len: 0, variants: vec![0] }
    }

    /// Forgets the earliest codes, until at most `len` are known and at most `count` variants differ.
    fn shorten(&mut self, len: usize, count: usize) {
        self.len = self.len.min(len);
        loop {
            let forgotten = 8 * (GRAM_LEN - self.len);
            self.variants.iter_mut().for_each(|gram| *gram &= u64::MAX << forgotten);
            self.variants.sort_unstable();
            self.variants.dedup();
            if self.variants.len() <= count {
                return;
            }
            self.len -= 1;
        }
    }

    fn push(&mut self, codes: &[u8]) {
        self.shorten(GRAM_LEN - 1, MOST_VARIANTS / codes.len());
        let longer = |gram: u64, code: u8| gram >> 8 | u64::from(code) << (8 * (GRAM_LEN - 1));
        let variants = self.variants.iter();
        self.variants =
            variants.flat_map(|&gram| codes.iter().map(move |&code| longer(gram, code))).collect();
        self.len += 1;
    }
}

struct Reader<'a> {
    /// By set.
    codes: &'a [Option<Vec<u8>>],
    grams: usize,
}

impl Reader<'_> {
    fn branch(&mut self, node: &Node, endings: &mut Endings) -> GramQuery {
        let mut demands = Vec::new();
        self.read(node, endings, &mut demands);
        // A single gram is the cheapest to test, and often decides.
        demands.sort_by_key(|demand| !matches!(demand, GramQuery::Gram(_)));
        GramQuery::All(demands)
    }

    fn read(&mut self, node: &Node, endings: &mut Endings, demands: &mut Vec<GramQuery>) {
        match node {
            _ if self.grams >= GramQuery::MOST_GRAMS => *endings = Endings::unknown(),
            Node::Empty | Node::Look(_) => {}
            Node::Set(set) => {
                let Some(codes) = &self.codes[*set as usize] else {
                    return *endings = Endings::unknown();
                };
                endings.push(codes);
                if endings.len == GRAM_LEN {
                    self.grams += endings.variants.len();
                    let grams = endings.variants.iter().map(|&gram| GramQuery::Gram(gram));
                    demands.push(GramQuery::any(grams.collect()));
                }
            }
            Node::Concat(parts) => parts.iter().for_each(|part| self.read(part, endings, demands)),
            Node::Alt(branches) => self.read_any(branches.iter(), endings, demands),
            Node::Repeat(repeat) => self.read_repeat(repeat, endings, demands),
        }
    }

    fn read_any<'n>(
        &mut self,
        branches: impl Iterator<Item = &'n Node>,
        endings: &mut Endings,
        demands: &mut Vec<GramQuery>,
    ) {
        let mut all = Endings { len: GRAM_LEN, variants: Vec::new() };
        let mut choices = Vec::new();
        for branch in branches {
            let mut own = endings.clone();
            choices.push(self.branch(branch, &mut own));
            all.len = all.len.min(own.len);
            all.variants.append(&mut own.variants);
        }
        all.shorten(GRAM_LEN - 1, MOST_VARIANTS);
        *endings = all;
        demands.extend(Some(GramQuery::any(choices)).filter(|any| !any.passes_everything()));
    }

    fn read_repeat(
        &mut self,
        repeat: &Repeat,
        endings: &mut Endings,
        demands: &mut Vec<GramQuery>,
    ) {
        if repeat.min == 0 && repeat.max == Some(1) {
            return self.read_any([&repeat.node, &Node::Empty].into_iter(), endings, demands);
        }
        let copies = repeat.min.min(MOST_COPIES);
        (0..copies).for_each(|_| self.read(&repeat.node, endings, demands));
        if repeat.max != Some(copies) {
            *endings = Endings::unknown();
        }
    }
}
