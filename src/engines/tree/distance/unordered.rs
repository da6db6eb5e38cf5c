//! The unordered constrained distance from the top down, for trees that are alike.
//!
//! It is Zhang's recurrence, taken only where it can matter. Children that are equal but for order
//! are paired at once, which the triangle inequality allows. The others are matched on bounds from
//! their label counts, and only the pairs that such a matching picks are worked out, until it picks
//! known ones alone. Time is near linear when few subtrees differ. On unlike or very deep trees the
//! search gives up, and the full recurrence takes over.

use std::ops::Range;

use rustc_hash::FxHashMap;

use super::assignment::Assignment;
use super::pair::{Mapping, Pair};
use super::postorder::Postorder;
use super::settings::Settings;

/// The search recurses no deeper than this.
const DEEPEST: usize = 300;

/// The most that a solved problem or a cell of a matching takes.
const ENTRY_BYTES: u64 = 128;

/// A node of A and one of B, either with their subtrees or for the forests below them.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Problem {
    x: usize,
    y: usize,
    has_roots: bool,
}

impl Problem {
    fn trees(x: usize, y: usize) -> Self {
        Self { x, y, has_roots: true }
    }
}

struct Solution {
    /// This is only an upper bound, unless `parts` is known.
    gain: u64,
    parts: Option<Vec<Problem>>,
}

struct TopDownSearch<'a> {
    pair: &'a Pair,
    settings: &'a Settings<'a>,
    /// For each node of A and of B, a number that only equal subtrees share.
    classes: [Vec<u32>; 2],
    solutions: FxHashMap<Problem, Solution>,
    /// For each label, how often it is in the nodes at hand, and how many of those are paired.
    counts: Vec<[u32; 2]>,
    steps_left: u64,
}

/// The best gain and, if it is wanted, its mapping. `None` if that takes more than `steps`.
pub fn search(pair: &Pair, settings: &Settings, steps: u64) -> Option<(u64, Option<Mapping>)> {
    let mut names = FxHashMap::default();
    let mut search = TopDownSearch {
        pair,
        settings,
        classes: [&pair.a, &pair.b].map(|tree| classes(tree, &mut names)),
        solutions: FxHashMap::default(),
        counts: vec![[0; 2]; pair.b.len() + 1],
        steps_left: steps,
    };
    drop(names);
    settings.work.expect(steps);
    let whole = Problem::trees(pair.a.root(), pair.b.root());
    let gain = search.solve(whole, 0, 0)?;
    Some((gain, settings.wants_script.then(|| search.mapping(whole))))
}

/// A class is named by its children's classes, sorted, and its label.
fn classes(tree: &Postorder, names: &mut FxHashMap<Vec<u32>, u32>) -> Vec<u32> {
    let mut classes = Vec::new();
    let mut name = Vec::new();
    for node in 0..tree.len() {
        name.clear();
        name.extend(tree.children(node).map(|child| classes[child]));
        name.sort_unstable();
        name.push(tree.labels[node]);
        let next = names.len() as u32;
        classes.push(names.get(&name).copied().unwrap_or_else(|| {
            names.insert(name.clone(), next);
            next
        }));
    }
    classes
}

impl TopDownSearch<'_> {
    fn spend(&mut self, steps: usize, entries: usize) -> Option<()> {
        self.steps_left = self.steps_left.checked_sub(steps as u64)?;
        self.settings.work.advance(steps as u64);
        self.settings.allow((self.solutions.len() + entries) as u64 * ENTRY_BYTES).ok()
    }

    fn are_equal(&self, x: usize, y: usize) -> bool {
        self.classes[0][x] == self.classes[1][y]
    }

    /// The gain if it is at least `needed`, and otherwise a bound below that.
    fn solve(&mut self, problem: Problem, needed: u64, depth: usize) -> Option<u64> {
        let Pair { a, b, same, .. } = self.pair;
        let Problem { x, y, has_roots } = problem;
        let [xs, ys] =
            [(a, x), (b, y)].map(|(tree, it)| tree.first(it)..it + usize::from(has_roots));
        let by_size = same * xs.len().min(ys.len()) as u64;
        if by_size < needed || by_size == 0 || self.are_equal(x, y) {
            return Some(by_size);
        }
        let bound = match self.solutions.get(&problem) {
            Some(Solution { gain, parts: Some(_) }) => return Some(*gain),
            Some(Solution { gain, .. }) => *gain,
            None => self.bounds(xs, std::iter::once(ys))?[0],
        };
        let (gain, parts) = match bound < needed {
            true => (bound, Vec::new()),
            false => self.branch(problem, needed, bound, depth)?,
        };
        self.solutions.insert(problem, Solution { gain, parts: (gain >= needed).then_some(parts) });
        Some(gain)
    }

    /// Tries the two nodes together, and then all of one side below a child of the other.
    fn branch(
        &mut self,
        problem: Problem,
        needed: u64,
        bound: u64,
        depth: usize,
    ) -> Option<(u64, Vec<Problem>)> {
        let pair = self.pair;
        let Problem { x, y, has_roots } = problem;
        // A problem that is looked up and stored takes about as long as 100 labels to count.
        self.spend(100, 0).filter(|()| depth < DEEPEST)?;
        let mut best = if has_roots {
            let own = pair.gain(x, y);
            let below = Problem { has_roots: false, ..problem };
            (own + self.solve(below, needed.saturating_sub(own), depth + 1)?, vec![below])
        } else {
            self.match_children(x, y, needed, depth)?
        };
        if has_roots && pair.gain(x, y) == pair.same {
            return Some(best);
        }
        let lower_a = pair.a.children(x).map(|x| Problem { x, ..problem });
        for lower in lower_a.chain(pair.b.children(y).map(|y| Problem { y, ..problem })) {
            if best.0 >= bound {
                break;
            }
            self.spend(1, 0)?;
            let gain = self.solve(lower, needed.max(best.0 + 1), depth + 1)?;
            if gain > best.0 {
                best = (gain, vec![lower]);
            }
        }
        Some(best)
    }

    /// What the nodes `xs` would gain with each of `others`, if structure did not matter.
    fn bounds(
        &mut self,
        xs: Range<usize>,
        others: impl Iterator<Item = Range<usize>> + Clone,
    ) -> Option<Vec<u64>> {
        let Pair { a, b, same, .. } = self.pair;
        self.spend(xs.len() + others.clone().map(|ys| ys.len()).sum::<usize>(), 0)?;
        let counts = &mut self.counts;
        let xs = &a.labels[xs];
        xs.iter().for_each(|&label| counts[label as usize][0] += 1);
        let bound = |ys: Range<usize>| {
            let ys = &b.labels[ys];
            let mut equal = 0;
            for &label in ys {
                let [count, paired] = &mut counts[label as usize];
                equal += u64::from(paired < count);
                *paired += 1;
            }
            ys.iter().for_each(|&label| counts[label as usize][1] = 0);
            equal * same + (xs.len().min(ys.len()) as u64 - equal) * self.pair.other()
        };
        let bounds = others.map(bound).collect();
        xs.iter().for_each(|&label| counts[label as usize][0] = 0);
        Some(bounds)
    }

    /// The pairs of equal children, and the rest on each side. Twins pair up in their order.
    fn split_children(&self, x: usize, y: usize) -> (Vec<Problem>, [Vec<usize>; 2]) {
        let [mut xs, mut ys] =
            [(0, &self.pair.a, x), (1, &self.pair.b, y)].map(|(side, tree, node)| {
                let mut children: Vec<_> =
                    tree.children(node).map(|it| (self.classes[side][it], it)).collect();
                children.sort_unstable();
                children.into_iter().peekable()
            });
        let mut equal = Vec::new();
        let mut rest = [Vec::new(), Vec::new()];
        for (class, x) in &mut xs {
            rest[1].extend(std::iter::from_fn(|| ys.next_if(|it| it.0 < class)).map(|it| it.1));
            match ys.next_if(|it| it.0 == class) {
                Some((_, y)) => equal.push(Problem::trees(x, y)),
                None => rest[0].push(x),
            }
        }
        rest[1].extend(ys.map(|it| it.1));
        rest.iter_mut().for_each(|nodes| nodes.sort_unstable());
        (equal, rest)
    }

    fn match_children(
        &mut self,
        x: usize,
        y: usize,
        needed: u64,
        depth: usize,
    ) -> Option<(u64, Vec<Problem>)> {
        let Pair { a, b, same, .. } = self.pair;
        let (mut parts, [xs, ys]) = self.split_children(x, y);
        let settled: u64 = parts.iter().map(|part| same * a.size(part.x) as u64).sum();
        let largest = |tree: &Postorder, nodes: &[usize]| {
            let mut sizes: Vec<u64> = nodes.iter().map(|&node| tree.size(node) as u64).collect();
            sizes.sort_unstable();
            sizes.iter().rev().take(xs.len().min(ys.len())).sum::<u64>()
        };
        let by_size = settled + same * largest(a, &xs).min(largest(b, &ys));
        self.spend(parts.len() + xs.len() + ys.len(), 0)?;
        if by_size < needed {
            return Some((by_size, parts));
        }
        let cells = xs.len() * ys.len();
        self.spend(cells, cells / 4)?;
        let mut gains = Vec::with_capacity(cells);
        for &x in &xs {
            gains.extend(self.bounds(a.subtree(x), ys.iter().map(|&y| b.subtree(y)))?);
        }
        let mut is_exact = vec![false; cells];
        let mut assignment = Assignment::default();
        let cell = |(row, column)| row * ys.len() + column;
        let trees = |(row, column): (usize, usize)| Problem::trees(xs[row], ys[column]);
        loop {
            let gain = settled + assignment.solve([xs.len(), ys.len()], |r, c| gains[cell((r, c))]);
            self.spend(assignment.steps, 0)?;
            let guesses: Vec<_> = assignment.pairs().filter(|&it| !is_exact[cell(it)]).collect();
            if gain < needed || guesses.is_empty() {
                parts.extend(assignment.pairs().map(trees));
                return Some((gain, parts));
            }
            for guess in guesses {
                let own_need = gains[cell(guess)].saturating_sub(gain - needed);
                gains[cell(guess)] = self.solve(trees(guess), own_need, depth + 1)?;
                is_exact[cell(guess)] = gains[cell(guess)] >= own_need;
            }
        }
    }

    fn mapping(&self, whole: Problem) -> Mapping {
        let mut mapping = Mapping::new();
        let mut pending = vec![whole];
        while let Some(problem @ Problem { x, y, has_roots }) = pending.pop() {
            if self.are_equal(x, y) {
                mapping.extend(has_roots.then_some((x, y)));
                pending.extend(self.split_children(x, y).0);
            } else if let Some(Solution { parts: Some(parts), .. }) = self.solutions.get(&problem) {
                mapping.extend((has_roots && !parts[0].has_roots).then_some((x, y)));
                pending.extend(parts);
            }
        }
        mapping
    }
}
