//! Simulates a large automaton as a tree of small ones (the thesis, "From Large to Small TNFAs").
//!
//! Each cluster of the parse tree gives a small automaton whose states fit in a word. A child shares
//! its start and accepting states with its parent. A closure goes through the children in
//! topological order, which follows every forward ε-transition; a second pass follows one back
//! transition, and no path without a cycle has two. An assertion is an ε-transition in some contexts,
//! so a cluster has one shape for each context. Subtrees with no live state are skipped.

pub mod cluster;
pub mod graph;
pub mod word;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::engine::{Compiled, Runner, Simulation, Simulator};
use crate::pattern::{Alphabet, Context, LINE_END, Node, SetId, Side, Symbol, collect_looks};
use cluster::{Leaf, Op, Shape};
use word::Word;

/// The thesis's "simulation data structure": constant or logarithmic time steps for one shape.
pub trait Stepping: Sized + Send + Sync {
    type Word: Word;

    /// How much of a cluster's room `op` takes.
    fn weight(op: &Op<Leaf>) -> i32;

    /// `None` if the shape does not fit in a word.
    fn new(shape: &Shape) -> Option<(Self, Layout)>;

    fn close(&self, states: Self::Word) -> Self::Word;

    /// At least the states that a labelled transition leads to, and no others of that kind.
    fn successors(&self, states: Self::Word) -> Self::Word;
}

/// Which bits a shape's states take.
pub struct Layout {
    pub start: usize,
    pub accept: usize,
    /// The start of each leaf, from left to right. Its end is the next bit.
    pub leaves: Vec<usize>,
}

struct Part<W> {
    start: W,
    accept: W,
    children: Vec<Child<W>>,
    /// Each set, with the state that it leads to.
    sets: Vec<(SetId, W)>,
}

/// A child, with the states of its pseudo-transition in the parent.
struct Child<W> {
    part: usize,
    start: W,
    accept: W,
}

pub struct Nested<T: Stepping> {
    alphabet: Arc<Alphabet>,
    /// The root is last.
    parts: Vec<Part<T::Word>>,
    shapes: Vec<T>,
    /// For each class of contexts that the assertions treat alike, each part's shape.
    shape_ids: Vec<Vec<u32>>,
    context_classes: [u8; Context::COUNT],
    /// Whether some back transition leads around a child.
    needs_second_pass: bool,
}

impl<T: Stepping> Nested<T> {
    /// `None` if some cluster of weight `limit` does not fit in a word.
    pub fn new(alphabet: &Arc<Alphabet>, node: &Node, limit: i32) -> Option<Self> {
        let (context_classes, contexts) = classify_contexts(node);
        let mut nested = Self {
            alphabet: Arc::clone(alphabet),
            parts: Vec::new(),
            shapes: Vec::new(),
            shape_ids: vec![Vec::new(); contexts.len()],
            context_classes,
            needs_second_pass: false,
        };
        let mut known: FxHashMap<Shape, usize> = FxHashMap::default();
        let mut layouts = Vec::new();
        for cluster in cluster::partition(node, limit, T::weight) {
            let mut id = 0;
            for (class, &context) in contexts.iter().enumerate() {
                let shape = cluster::shape(&cluster, context);
                id = known.get(&shape).copied().unwrap_or(layouts.len());
                if id == layouts.len() {
                    let (stepping, layout) = T::new(&shape)?;
                    nested.shapes.push(stepping);
                    layouts.push(layout);
                    known.insert(shape, id);
                }
                nested.shape_ids[class].push(id as u32);
            }
            let part = Part::new(&cluster, &layouts[id]);
            nested.needs_second_pass |= !part.children.is_empty() && cluster.iter().any(Op::loops);
            nested.parts.push(part);
        }
        Some(nested)
    }

    pub fn automata(&self) -> usize {
        self.parts.len()
    }
}

impl<W: Word> Part<W> {
    fn new(cluster: &[Op<Leaf>], layout: &Layout) -> Self {
        let (start, accept) = (W::bit(layout.start), W::bit(layout.accept));
        let mut part = Self { start, accept, children: Vec::new(), sets: Vec::new() };
        let leaves = cluster.iter().filter(|op| matches!(op, Op::Leaf(_)));
        for (leaf, &bit) in leaves.zip(&layout.leaves) {
            let (start, accept) = (W::bit(bit), W::bit(bit + 1));
            match *leaf {
                Op::Leaf(Leaf::Set(set)) => part.sets.push((set, accept)),
                Op::Leaf(Leaf::Child(child)) => {
                    part.children.push(Child { part: child as usize, start, accept });
                }
                _ => {}
            }
        }
        part
    }
}

/// Each context's class, and one context of each class.
fn classify_contexts(node: &Node) -> ([u8; Context::COUNT], Vec<Context>) {
    let mut looks = Vec::new();
    collect_looks(node, &mut looks);
    let mut classes = [0; Context::COUNT];
    let mut examples: Vec<Context> = Vec::new();
    for context in Context::all() {
        let alike =
            |&other: &Context| looks.iter().all(|look| look.holds(context) == look.holds(other));
        classes[context.index()] = examples.iter().position(alike).unwrap_or_else(|| {
            examples.push(context);
            examples.len() - 1
        }) as u8;
    }
    (classes, examples)
}

impl<T: Stepping> Compiled for Nested<T> {
    fn runner(&self) -> Box<dyn Runner + '_> {
        let simulation = States {
            nested: self,
            sets: StateSets {
                words: vec![T::Word::ZERO; self.parts.len()],
                busy: vec![false; self.parts.len()],
            },
            entered_by: vec![Vec::new(); self.alphabet.len()],
            rows_made: 0,
        };
        Box::new(Simulator { alphabet: &self.alphabet, simulation })
    }
}

struct States<'a, T: Stepping> {
    nested: &'a Nested<T>,
    sets: StateSets<T::Word>,
    /// For each symbol that the text has shown, the states of each part that it leads to.
    entered_by: Vec<Vec<T::Word>>,
    rows_made: usize,
}

struct StateSets<W> {
    words: Vec<W>,
    /// Whether a part, or one below it, may have a live state.
    busy: Vec<bool>,
}

/// The automata as they are in one context.
struct View<'a, T: Stepping> {
    parts: &'a [Part<T::Word>],
    shapes: &'a [T],
    shape_ids: &'a [u32],
}

impl<T: Stepping> View<'_, T> {
    /// Returns whether the part accepts.
    fn close(&self, sets: &mut StateSets<T::Word>, id: usize, entered: bool) -> bool {
        let (part, shape) = (&self.parts[id], &self.shapes[self.shape_ids[id] as usize]);
        let mut word = if entered { sets.words[id] | part.start } else { sets.words[id] };
        if word != T::Word::ZERO {
            word = shape.close(word);
        }
        for child in &part.children {
            let entered = word.meets(child.start);
            if (entered || sets.busy[child.part])
                && self.close(sets, child.part, entered)
                && !word.meets(child.accept)
            {
                word = shape.close(word | child.accept);
            }
        }
        (sets.words[id], sets.busy[id]) = (word, true);
        word.meets(part.accept)
    }

    /// Returns whether the part is still busy. The next closure hands accepting states upwards.
    fn advance(&self, sets: &mut StateSets<T::Word>, id: usize, entered_by: &[T::Word]) -> bool {
        let shape = &self.shapes[self.shape_ids[id] as usize];
        sets.words[id] = shape.successors(sets.words[id]) & entered_by[id];
        let mut busy = sets.words[id] != T::Word::ZERO;
        for child in &self.parts[id].children {
            busy |= sets.busy[child.part] && self.advance(sets, child.part, entered_by);
        }
        sets.busy[id] = busy;
        busy
    }
}

impl<T: Stepping> States<'_, T> {
    #[cold]
    fn make_row(&mut self, symbol: Symbol) {
        const MOST_WORDS: usize = 1 << 22;
        let Nested { alphabet, parts, .. } = self.nested;
        if self.rows_made * parts.len() > MOST_WORDS {
            self.entered_by.fill(Vec::new());
            self.rows_made = 0;
        }
        let entered = |part: &Part<T::Word>| {
            let sets = part.sets.iter().filter(|&&(set, _)| alphabet.contains(set, symbol));
            sets.fold(T::Word::ZERO, |word, &(_, state)| word | state)
        };
        self.entered_by[symbol as usize] = parts.iter().map(entered).collect();
        self.rows_made += 1;
    }
}

impl<T: Stepping> Simulation for States<'_, T> {
    #[inline(always)]
    fn step(&mut self, context: Context, symbol: Symbol) -> bool {
        if self.entered_by[symbol as usize].is_empty() {
            self.make_row(symbol);
        }
        let Nested { parts, shapes, shape_ids, context_classes, .. } = self.nested;
        let shape_ids = &shape_ids[usize::from(context_classes[context.index()])];
        let entered_by = &self.entered_by[symbol as usize];
        if let [only] = parts.as_slice() {
            let shape = &shapes[shape_ids[0] as usize];
            let closed = shape.close(self.sets.words[0] | only.start);
            self.sets.words[0] = shape.successors(closed) & entered_by[0];
            return closed.meets(only.accept);
        }
        let (view, root) = (View { parts, shapes, shape_ids }, parts.len() - 1);
        let mut accepts = view.close(&mut self.sets, root, true);
        if self.nested.needs_second_pass {
            accepts = view.close(&mut self.sets, root, true);
        }
        view.advance(&mut self.sets, root, entered_by);
        accepts
    }

    fn reset(&mut self) {
        self.step(Context::new(Side::Edge, Side::Edge), LINE_END);
    }
}
