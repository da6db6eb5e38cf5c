//! The alignment distance of Jiang, Wang and Zhang, in a corridor.
//!
//! The children of two nodes are aligned as strings, in which a node without a partner may also
//! take a run of the other side's siblings under it. So each run of one node's children is aligned
//! with all the children of each node of the other tree. Only the runs that gain more than both
//! runs one shorter are kept, and only those whose ends lie in the corridor are tried.
//!
//! Time is O(nm · degree²) at worst, and about a factor of the degree less in practice. Space is
//! the corridor and the runs. It loses on unlike trees with many siblings.

use std::ops::Range;

use super::cell::{Cell, overlap};
use super::corridor::{Corridor, GainTable};
use super::pair::{Mapping, Pair};
use super::postorder::Postorder;
use super::settings::{Error, Settings};
use super::siblings::{Families, Jump, Move, Siblings};

/// Finding the runs can take hours before they fill memory, so the memory limit bounds steps too.
const MAX_STEPS_FOR_A_BYTE: u64 = 64;

/// Some consecutive children on one side, aligned with all the children of a node on the other.
struct SiblingRun<C> {
    /// The node of B: the parent of the run, or of what it is aligned with.
    column: u32,
    children: Range<u32>,
    gain: C,
}

/// The runs that a node of A has with the nodes of B, in their order.
#[derive(Default)]
struct SiblingRuns<C> {
    /// The runs of this node's own children.
    own: Vec<SiblingRun<C>>,
    /// The runs of the children of B's nodes.
    theirs: Vec<SiblingRun<C>>,
}

fn with_column<C>(runs: &[SiblingRun<C>], column: usize) -> impl Iterator<Item = &SiblingRun<C>> {
    let from = runs.partition_point(|run| (run.column as usize) < column);
    runs[from..].iter().take_while(move |run| run.column as usize == column)
}

/// The lowest node that has no sibling and no ancestor with one. Nothing beside such a node needs
/// a partner, so it may as well take all of a node's children as a run of them.
fn end_of_trunk(tree: &Postorder) -> usize {
    let has_one_child = |node: usize| tree.children(node).take(2).count() == 1;
    (0..tree.len()).rev().find(|&node| !has_one_child(node)).unwrap_or(0)
}

pub struct Alignment<'a, C> {
    pair: &'a Pair,
    settings: &'a Settings<'a>,
    families: [Families; 2],
    trunks: [usize; 2],
    trees: GainTable<C>,
    runs: Vec<SiblingRuns<C>>,
}

impl<'a, C: Cell> Alignment<'a, C> {
    pub fn new(pair: &'a Pair, corridor: &Corridor, settings: &'a Settings) -> Result<Self, Error> {
        let Pair { a, b, .. } = pair;
        let families = [a, b].map(Families::new);
        let trunks = [a, b].map(end_of_trunk);
        let degrees = [0, 1].map(|side| {
            (0..[a, b][side].len()).map(|node| families[side].of(node).len() as u64).max()
        });
        let siblings = degrees.into_iter().flatten().product::<u64>().min(corridor.area());
        let fixed = GainTable::<C>::bytes(corridor) + 2 * siblings * size_of::<C>() as u64;
        settings.allow(fixed)?;
        let steps = steps(pair, corridor, &families, trunks);
        let total = steps.iter().copied().fold(0, u64::saturating_add);
        if total / MAX_STEPS_FOR_A_BYTE > settings.max_memory {
            return Err(Error::Siblings { needed: total / MAX_STEPS_FOR_A_BYTE });
        }
        settings.work.expect(total);
        let runs = (0..a.len()).map(|_| SiblingRuns::default()).collect();
        let mut this =
            Self { pair, settings, families, trunks, trees: GainTable::new(corridor), runs };
        this.fill(&steps, fixed)?;
        Ok(this)
    }

    pub fn gain(&self) -> u64 {
        self.trees.get(self.pair.a.root(), self.pair.b.root()).wide()
    }

    fn fill(&mut self, steps: &[u64], mut bytes: u64) -> Result<(), Error> {
        let Pair { a, b, .. } = self.pair;
        let mut siblings = Siblings::default();
        let mut partners = Partners::default();
        let size =
            |runs: &Vec<SiblingRun<C>>| (runs.capacity() * size_of::<SiblingRun<C>>()) as u64;
        for (x, &steps) in steps.iter().enumerate() {
            let window = self.trees.corridor().columns(x);
            let mut row: Vec<C> =
                window.clone().map(|y| C::clamped(self.pair.gain(x, y))).collect();
            for &y in partners.of(self.families[0].of(x), b, self.trees.corridor()) {
                let whole = self.align(x, y as usize, &mut siblings);
                if let Some(cell) = row.get_mut((y as usize).wrapping_sub(window.start)) {
                    *cell += whole;
                }
                self.settings
                    .allow(bytes + size(&self.runs[x].own) + size(&self.runs[x].theirs))?;
            }
            for child in a.children(x) {
                for y in overlap(window.clone(), self.trees.corridor().columns(child)) {
                    row[y - window.start] = row[y - window.start].max(self.trees.get(child, y));
                }
            }
            for y in window.clone().filter(|&y| b.parent(y) < window.end) {
                let parent = b.parent(y) - window.start;
                row[parent] = row[parent].max(row[y - window.start]);
            }
            self.trees.put(x, &row);
            if self.settings.wants_script {
                self.runs[x].own.shrink_to_fit();
                self.runs[x].theirs.shrink_to_fit();
            } else {
                self.runs[x].own = Vec::new();
                for child in a.children(x) {
                    bytes -= size(&std::mem::take(&mut self.runs[child].theirs));
                }
            }
            bytes += size(&self.runs[x].own) + size(&self.runs[x].theirs);
            self.settings.work.advance(steps);
        }
        Ok(())
    }

    /// Loads the children of two nodes that meet in the corridor, and says which those are.
    fn load(&self, x: usize, y: usize, siblings: &mut Siblings<C>) -> [Range<usize>; 2] {
        let xs = self.families[0].of(x);
        let ys = self.families[1].of(y);
        let window = |child: u32| self.trees.corridor().columns(child as usize);
        let rows = xs.partition_point(|&it| window(it).end <= self.pair.b.first(y))
            ..xs.partition_point(|&it| window(it).start < y);
        let Some((&first, &last)) = xs[rows.clone()].first().zip(xs[rows.clone()].last()) else {
            siblings.load(&[], &[], &self.trees);
            return [0..0, 0..0];
        };
        // A run under the first row may start as far left as that row's subtree does.
        let left = window(self.pair.a.first(first as usize) as u32).start;
        let columns = ys.partition_point(|&it| (it as usize) < left)
            ..ys.partition_point(|&it| (it as usize) < window(last).end);
        siblings.load(&xs[rows.clone()], &ys[columns.clone()], &self.trees);

        // What a run has outside the corridor is in no best alignment.
        let local = |run: &SiblingRun<C>, loaded: &Range<usize>| {
            let own =
                overlap(run.children.start as usize..run.children.end as usize, loaded.clone());
            let is_whole = own.len() == run.children.len();
            is_whole.then(|| own.start - loaded.start..own.end - loaded.start)
        };
        let inserted = ys[columns.clone()].iter().enumerate().flat_map(|(at, &child)| {
            with_column(&self.runs[x].own, child as usize).map(move |run| (at, run))
        });
        let inserted = inserted.filter_map(|(at, run)| {
            let rows = local(run, &rows)?;
            let gain = run.gain;
            Some(Jump { rows, columns: at..at + 1, gain, is_inserted: true })
        });
        let deleted = xs[rows.clone()].iter().enumerate().flat_map(|(at, &child)| {
            with_column(&self.runs[child as usize].theirs, y).map(move |run| (at, run))
        });
        let deleted = deleted.filter_map(|(at, run)| {
            let columns = local(run, &columns)?;
            let gain = run.gain;
            Some(Jump { rows: at..at + 1, columns, gain, is_inserted: false })
        });
        siblings.allow(inserted.chain(deleted));
        [rows, columns]
    }

    /// Keeps the runs of two nodes, and gives the gain of all their children.
    fn align(&mut self, x: usize, y: usize, siblings: &mut Siblings<C>) -> C {
        let Pair { a, b, .. } = self.pair;
        let [rows, columns] = self.load(x, y, siblings);
        let height = rows.len();
        let width = columns.len();
        let corridor = self.trees.corridor();
        let xs = &self.families[0].of(x)[rows.clone()];
        let ys = &self.families[1].of(y)[columns.clone()];
        let SiblingRuns { own, theirs } = &mut self.runs[x];

        let may_start = |top: &usize| {
            let is_near = corridor.columns(a.first(xs[*top] as usize)).contains(&b.first(y));
            *top == 0 || (y < self.trunks[1] && is_near)
        };
        let may_end = |end: usize| corridor.columns(xs[end - 1] as usize).contains(&y);
        let mut shorter = Shorter::new(y, rows, own);
        for top in (0..height).rev().filter(may_start) {
            siblings.fill(top, 0);
            shorter.keep(top, |end| may_end(end).then(|| siblings.gain(end, width)));
        }
        let whole = siblings.gain(height, width);

        let [before, after] = [a.first(x), x].map(|row| corridor.columns(row));
        let may_start = |left: &usize| {
            *left == 0 || (x < self.trunks[0] && before.contains(&b.first(ys[*left] as usize)))
        };
        let mut shorter = Shorter::new(y, columns, theirs);
        for left in (0..width).rev().filter(may_start).filter(|_| width > 1) {
            siblings.fill(0, left);
            let may_end = |end: usize| after.contains(&(ys[end - 1] as usize));
            shorter.keep(left, |end| may_end(end).then(|| siblings.gain(height, end)));
        }
        whole
    }

    pub fn mapping(&self) -> Mapping {
        let Pair { a, b, .. } = self.pair;
        let mut mapping = Mapping::new();
        let mut siblings = Siblings::default();
        let mut pending = vec![TraceTask::Trees(a.root(), b.root())];
        while let Some(task) = pending.pop() {
            let (TraceTask::Trees(x, y) | TraceTask::Own(x, y, _) | TraceTask::Theirs(x, y, _)) =
                task;
            let [rows, columns] = self.load(x, y, &mut siblings);
            let (part_rows, part_columns) = match &task {
                TraceTask::Trees(..) => (rows.clone(), columns.clone()),
                TraceTask::Own(_, _, run) => (run.clone(), columns.clone()),
                TraceTask::Theirs(_, _, run) => (rows.clone(), run.clone()),
            };
            siblings.fill(part_rows.start - rows.start, part_columns.start - columns.start);
            let ends = (part_rows.end - rows.start, part_columns.end - columns.start);
            if matches!(task, TraceTask::Trees(..)) {
                let gain = self.trees.get(x, y);
                if siblings.gain(ends.0, ends.1).wide() + self.pair.gain(x, y) != gain.wide() {
                    let lower =
                        a.children(x).map(|it| (it, y)).chain(b.children(y).map(|it| (x, it)));
                    let best = { lower }.find(|&(x, y)| self.trees.get(x, y) == gain);
                    pending.extend(best.map(|(x, y)| TraceTask::Trees(x, y)));
                    continue;
                }
                mapping.push((x, y));
            }
            let row = |at| self.families[0].of(x)[rows.start + at] as usize;
            let column = |at| self.families[1].of(y)[columns.start + at] as usize;
            let moved = |run: Range<usize>, by| run.start + by..run.end + by;
            siblings.walk_back(ends.0, ends.1, |piece| {
                pending.push(match piece {
                    Move::Trees(down, across) => TraceTask::Trees(row(down), column(across)),
                    Move::Jump(jump) if jump.is_inserted => {
                        TraceTask::Own(x, column(jump.columns.start), moved(jump.rows, rows.start))
                    }
                    Move::Jump(jump) => TraceTask::Theirs(
                        row(jump.rows.start),
                        y,
                        moved(jump.columns, columns.start),
                    ),
                })
            });
        }
        mapping
    }
}

/// What is left to trace for a node of A and one of B: their subtrees, or one of their runs.
enum TraceTask {
    Trees(usize, usize),
    Own(usize, usize, Range<usize>),
    Theirs(usize, usize, Range<usize>),
}

/// Filters runs, which come by descending start, for those that gain more than all within them.
struct Shorter<'a, C> {
    column: u32,
    loaded: Range<usize>,
    /// For each end, the gain from the last start.
    gains: Vec<C>,
    runs: &'a mut Vec<SiblingRun<C>>,
}

impl<'a, C: Cell> Shorter<'a, C> {
    fn new(column: usize, loaded: Range<usize>, runs: &'a mut Vec<SiblingRun<C>>) -> Self {
        Self { column: column as u32, loaded, gains: Vec::new(), runs }
    }

    fn keep(&mut self, start: usize, gain_until: impl Fn(usize) -> Option<C>) {
        let offset = self.loaded.start;
        let len = self.loaded.len();
        if len == 1 {
            return;
        }
        self.gains.resize(len + 1, C::ZERO);
        let mut best = C::ZERO;
        for end in start + 1..len + 1 {
            best = best.max(self.gains[end]);
            if let Some(gain) = gain_until(end).filter(|&gain| gain > best) {
                // One child alone is a subtree, which the table has.
                if end > start + 1 {
                    let children = (offset + start) as u32..(offset + end) as u32;
                    self.runs.push(SiblingRun { column: self.column, children, gain });
                }
                best = gain;
            }
            self.gains[end] = best;
        }
    }
}

/// The nodes of B that have a child in the window of one of some siblings, in order.
#[derive(Default)]
struct Partners {
    windows: Vec<Range<usize>>,
    nodes: Vec<u32>,
}

impl Partners {
    fn of(&mut self, siblings: &[u32], b: &Postorder, corridor: &Corridor) -> &[u32] {
        if siblings.is_empty() {
            return &[];
        }
        let mut windows: Vec<Range<usize>> = Vec::new();
        for window in siblings.iter().map(|&node| corridor.columns(node as usize)) {
            match windows.last_mut() {
                Some(last) if last.end >= window.start => last.end = window.end,
                _ => windows.push(window),
            }
        }
        if windows != self.windows {
            let children = windows.iter().cloned().flatten().filter(|&node| node != b.root());
            self.nodes.clear();
            self.nodes.extend(children.map(|node| b.parent(node) as u32));
            self.nodes.sort_unstable();
            self.nodes.dedup();
            self.windows = windows;
        }
        &self.nodes
    }
}

/// For each node of A, about how many cells its alignments fill: those of its children, once for
/// each sibling at which a run may start, on either side.
fn steps(
    pair: &Pair,
    corridor: &Corridor,
    families: &[Families; 2],
    trunks: [usize; 2],
) -> Vec<u64> {
    let Pair { a, b, .. } = pair;
    let reach = corridor.area() / a.len().min(b.len()) as u64;
    let starts = |side: usize, node: usize| {
        let count = families[side].of(node).len() as u64;
        let size = [a, b][side].size(node) as u64;
        count * reach.min(size) / size / 2
    };
    // Up to each column: the nodes whose parent is off the trunk, and the starts among siblings.
    let mut sums = vec![[0, 0]; b.len() + 1];
    for y in 0..b.len() {
        let parent = b.parent(y).min(b.root());
        sums[y + 1] = [sums[y][0] + u64::from(parent < trunks[1]), sums[y][1] + starts(1, parent)];
    }
    let of_child = |x: usize, child: usize| {
        let window = corridor.columns(child);
        let [own, theirs] = [0, 1].map(|at| sums[window.end][at] - sums[window.start][at]);
        window.len() as u64 + own * starts(0, x) + theirs * u64::from(x < trunks[0])
    };
    let of_node = |x| a.children(x).map(|child| of_child(x, child)).fold(0, u64::saturating_add);
    (0..a.len()).map(of_node).collect()
}
