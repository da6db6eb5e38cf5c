//! The matching of greatest gain between two sets, by shortest augmenting paths.
//!
//! Rows join one at a time, and potentials keep every reduced cost non-negative, as in the
//! Hungarian method. Time is O(r²c) for r ≤ c, and near rc when few rows want the same column.

const NONE: usize = usize::MAX;

#[derive(Default)]
pub struct Assignment {
    /// A row for each of the smaller set.
    costs: Vec<i64>,
    row_potentials: Vec<i64>,
    columns: Vec<AssignedColumn>,
    is_transposed: bool,
    /// The cells that the last solution looked at.
    pub steps: usize,
}

#[derive(Clone)]
struct AssignedColumn {
    row: usize,
    potential: i64,
    distance: i64,
    /// The column whose row reaches this one best.
    previous: usize,
    is_reached: bool,
}

impl Assignment {
    pub fn solve(&mut self, [a, b]: [usize; 2], gain: impl Fn(usize, usize) -> u64) -> u64 {
        self.is_transposed = a > b;
        self.steps = a * b;
        let rows = a.min(b);
        let columns = a.max(b);
        self.costs.clear();
        for row in 0..rows {
            let gain = |column| if a > b { gain(column, row) } else { gain(row, column) };
            self.costs.extend((0..columns).map(|column| -(gain(column) as i64)));
        }
        self.row_potentials.clear();
        self.row_potentials.resize(rows, 0);
        self.columns.clear();
        let free = AssignedColumn {
            row: NONE,
            potential: 0,
            distance: 0,
            previous: NONE,
            is_reached: false,
        };
        self.columns.resize(columns, free);
        (0..rows).for_each(|row| self.add(row));
        self.matched().map(|(row, column)| -self.costs[row * columns + column] as u64).sum()
    }

    fn matched(&self) -> impl Iterator<Item = (usize, usize)> {
        let pairs = self.columns.iter().enumerate().map(|(index, column)| (column.row, index));
        pairs.filter(|&(row, _)| row != NONE)
    }

    /// The pairs of the last solution.
    pub fn pairs(&self) -> impl Iterator<Item = (usize, usize)> {
        self.matched()
            .map(|(row, column)| if self.is_transposed { (column, row) } else { (row, column) })
    }

    fn add(&mut self, new_row: usize) {
        let width = self.columns.len();
        for column in &mut self.columns {
            column.distance = i64::MAX;
            column.is_reached = false;
        }
        let mut row = new_row;
        let mut last = NONE;
        let mut distance = 0;
        while row != NONE {
            let start = distance - self.row_potentials[row];
            let from = last;
            let mut nearest = (i64::MAX, true);
            let costs = self.costs[row * width..].iter().zip(&mut self.columns);
            for (index, (cost, column)) in costs.enumerate().filter(|(_, (_, it))| !it.is_reached) {
                let through = start + cost - column.potential;
                if through < column.distance {
                    column.distance = through;
                    column.previous = from;
                }
                // A free column ends the search, so it wins a tie.
                if (column.distance, column.row != NONE) < nearest {
                    nearest = (column.distance, column.row != NONE);
                    last = index;
                }
            }
            self.columns[last].is_reached = true;
            self.steps += width;
            row = self.columns[last].row;
            distance = nearest.0;
        }
        self.row_potentials[new_row] = distance;
        for column in self.columns.iter_mut().filter(|it| it.is_reached && it.row != NONE) {
            self.row_potentials[column.row] += distance - column.distance;
            column.potential -= distance - column.distance;
        }
        while last != NONE {
            let previous = self.columns[last].previous;
            self.columns[last].row = self.columns.get(previous).map_or(new_row, |it| it.row);
            last = previous;
        }
    }
}
