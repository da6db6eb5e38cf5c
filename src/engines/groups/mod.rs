//! Finds the groups within a match that an engine has placed. The engines know no groups, so a
//! second automaton runs over just that span: a [`tagged`] DFA if it can, and else the regex-automata crate.

mod tagged;

use std::ops::Range;
use std::sync::{Mutex, OnceLock};

use regex_automata::util::captures::Captures;
use regex_automata::{Anchored, Input, meta};
use regex_syntax::hir::{Capture, Class, ClassUnicode, Hir, HirKind, Look, Repetition};

use super::matcher::{GroupFinder, Groups};
use crate::pattern::{
    Error, Options, Pattern, Strands, accents, nucleotides, sets, syntax_tree, widen,
};
use crate::sys::threads::lock;
use tagged::TaggedDfa;

/// A one-pass automaton is several times faster than the others, and Unicode classes make it large.
const ONE_PASS_SIZE: usize = 16 << 20;

pub struct SpanGroups {
    patterns: Vec<GroupPattern>,
    names: Vec<Option<String>>,
    /// It says how a text reads, such as which letters are composed.
    whole: Pattern,
    ignores_accents: bool,
    /// What finders have learned, for later ones.
    idle: Mutex<Vec<Scratches>>,
}

/// For each pattern that has matched, the scratch space of its three automata.
type Scratches = rustc_hash::FxHashMap<usize, (TaggedDfa, [Option<Scratch>; 2])>;

/// Gives its scratch space back when it is dropped.
struct Borrowed<'a>(Scratches, &'a Mutex<Vec<Scratches>>);

impl Drop for Borrowed<'_> {
    fn drop(&mut self) {
        lock(self.1).push(std::mem::take(&mut self.0));
    }
}

struct GroupPattern {
    tree: Hir,
    /// How many groups the patterns before it have.
    groups_before: usize,
    /// Whether it is for the reverse strand. Its sets are then complements, and it reads backwards.
    is_reversed: bool,
    tagged: OnceLock<Option<regex_automata::nfa::thompson::NFA>>,
    /// As it is written. It nearly always finds the span again.
    in_place: OnceLock<Option<meta::Regex>>,
    /// Without assertions, for all of a span that has been spelled out as the engines read it.
    of_letters: OnceLock<Option<meta::Regex>>,
}

impl SpanGroups {
    pub fn new(patterns: &[&str], options: Options) -> Result<Self, Error> {
        let whole = Pattern::new(patterns, options)?;
        let mut names = Vec::new();
        let mut compiled = Vec::new();
        for &strand in options.strands.each() {
            let is_reversed = strand == Strands::Reverse;
            // A group has the same number on both strands.
            names = vec![None];
            for pattern in patterns {
                let (mut tree, own_names) = syntax_tree(pattern, options, whole.ignores_case)?;
                if options.iupac {
                    tree = map_classes(&tree, nucleotides::covered);
                }
                if is_reversed {
                    tree = map_classes(&tree, nucleotides::complement);
                }
                compiled.push(GroupPattern {
                    tree,
                    groups_before: names.len() - 1,
                    is_reversed,
                    in_place: OnceLock::new(),
                    tagged: OnceLock::new(),
                    of_letters: OnceLock::new(),
                });
                names.extend(own_names);
            }
        }
        Ok(Self {
            patterns: compiled,
            names,
            whole,
            ignores_accents: options.ignore_accents,
            idle: Mutex::default(),
        })
    }

    /// The characters of a span as the engines read them, and for each of their bytes and their end,
    /// its offset in `text`.
    fn letters(&self, text: &[u8], span: Range<usize>, backwards: bool) -> (String, Vec<usize>) {
        let alphabet = &self.whole.alphabet;
        let mut letters = String::new();
        let mut offsets = Vec::new();
        let (mut at, last) =
            if backwards { (span.end, span.start) } else { (span.start, span.end) };
        while if backwards { at > last } else { at < last } {
            let next = match backwards {
                true => at - alphabet.read_before(text, at).1,
                false => at + alphabet.read(text, at).1,
            };
            let letter = alphabet.char_at(text, at.min(next));
            letters.push(if self.ignores_accents { accents::base_letter(letter) } else { letter });
            offsets.resize(letters.len(), at);
            at = next;
        }
        offsets.push(last);
        (letters, offsets)
    }
}

fn compile(tree: &Hir) -> Option<meta::Regex> {
    let config = meta::Config::new().nfa_size_limit(None).onepass_size_limit(Some(ONE_PASS_SIZE));
    let config = config.hybrid(false).dfa(false).auto_prefilter(false).utf8_empty(false);
    meta::Builder::new().configure(config).build_from_hir(tree).ok()
}

fn map_leaves(tree: &Hir, change: &dyn Fn(&Hir) -> Hir) -> Hir {
    let map = |part: &Hir| map_leaves(part, change);
    match tree.kind() {
        HirKind::Concat(parts) => Hir::concat(parts.iter().map(map).collect()),
        HirKind::Alternation(branches) => Hir::alternation(branches.iter().map(map).collect()),
        HirKind::Capture(group) => Hir::capture(Capture {
            sub: map(&group.sub).into(),
            name: group.name.clone(),
            index: group.index,
        }),
        HirKind::Repetition(repeat) => {
            Hir::repetition(Repetition { sub: map(&repeat.sub).into(), ..*repeat })
        }
        _ => change(tree),
    }
}

fn without_assertions(tree: &Hir) -> Hir {
    map_leaves(tree, &|leaf| match leaf.kind() {
        HirKind::Look(_) => Hir::empty(),
        _ => leaf.clone(),
    })
}

/// Each literal character counts as a class.
fn map_classes(tree: &Hir, change: fn(&ClassUnicode) -> ClassUnicode) -> Hir {
    let changed = |class: &ClassUnicode| Hir::class(Class::Unicode(change(class)));
    map_leaves(tree, &|leaf| match leaf.kind() {
        HirKind::Literal(literal) => {
            let text = String::from_utf8_lossy(&literal.0);
            Hir::concat(text.chars().map(|c| changed(&sets::class_of(c, false))).collect())
        }
        HirKind::Class(Class::Unicode(class)) => changed(class),
        HirKind::Class(Class::Bytes(class)) => {
            changed(&widen(class).unwrap_or_else(ClassUnicode::empty))
        }
        _ => leaf.clone(),
    })
}

/// One thread's scratch space for a regex.
struct Scratch {
    cache: meta::Cache,
    captures: Captures,
}

/// The groups of a match that covers all of `span`, if the regex prefers one.
fn capture<'s>(
    regex: &Option<meta::Regex>,
    scratch: &'s mut Option<Scratch>,
    text: &[u8],
    span: Range<usize>,
) -> Option<impl Iterator<Item = Option<Range<usize>>> + use<'s>> {
    let regex = regex.as_ref()?;
    let Scratch { cache, captures } = scratch.get_or_insert_with(|| Scratch {
        cache: regex.create_cache(),
        captures: regex.create_captures(),
    });
    let input = Input::new(text).range(span.clone()).anchored(Anchored::Yes);
    regex.search_captures_with(cache, &input, captures);
    let captures = &*captures;
    let own = (1..captures.group_len()).map(|group| captures.get_group(group).map(|it| it.range()));
    (captures.get_match()?.end() == span.end).then_some(own)
}

impl Groups for SpanGroups {
    fn names(&self) -> &[Option<String>] {
        &self.names
    }

    fn is_reversed(&self, pattern: usize) -> bool {
        self.patterns.get(pattern).is_some_and(|it| it.is_reversed)
    }

    fn finder(&self) -> GroupFinder<'_> {
        let mut scratch = Borrowed(lock(&self.idle).pop().unwrap_or_default(), &self.idle);
        Box::new(move |text, span, groups| {
            let Some(pattern) = self.patterns.get(span.pattern) else { return };
            let (dfa, [in_place, of_letters]) = scratch.0.entry(span.pattern).or_default();
            groups.resize(1 + pattern.groups_before, None);
            // An accent could be matched on its own, or by the wrong group.
            let is_as_written = !pattern.is_reversed
                && (self.whole.alphabet.marks().is_empty() || text[span.bytes.clone()].is_ascii());
            let nfa = pattern.tagged.get_or_init(|| tagged::automaton(&pattern.tree)).as_ref();
            if is_as_written
                && nfa.is_some_and(|nfa| dfa.find(nfa, text, span.bytes.clone(), groups))
            {
                return;
            }
            let regex = pattern.in_place.get_or_init(|| compile(&pattern.tree));
            if is_as_written && let Some(found) = capture(regex, in_place, text, span.bytes.clone())
            {
                return groups.extend(found);
            }
            let to_the_end = || {
                compile(&Hir::concat(vec![without_assertions(&pattern.tree), Hir::look(Look::End)]))
            };
            let (letters, offsets) = self.letters(text, span.bytes.clone(), pattern.is_reversed);
            let found = capture(
                pattern.of_letters.get_or_init(to_the_end),
                of_letters,
                letters.as_bytes(),
                0..letters.len(),
            );
            let in_text = |group: Range<usize>| {
                let [first, last] = [offsets[group.start], offsets[group.end]];
                first.min(last)..first.max(last)
            };
            groups.extend(found.into_iter().flatten().map(|group| group.map(in_text)));
        })
    }
}
