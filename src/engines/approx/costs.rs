//! What each kind of edit costs, and how much a match may cost in all.

use std::sync::Arc;

use crate::pattern::Pattern;

/// The price of an edit that is not allowed, and the cost of what cannot be reached.
pub const NEVER: u32 = u32::MAX;

pub const SWAP: u32 = 1;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Costs {
    /// k. Below [`NEVER`].
    pub most: u32,
    pub insert: u32,
    pub delete: u32,
    pub substitute: u32,
    pub swaps: bool,
}

impl Costs {
    pub fn unit(most: u32) -> Self {
        Self { most, insert: 1, delete: 1, substitute: 1, swaps: false }
    }

    pub fn are_unit(self) -> bool {
        self == Self::unit(self.most)
    }

    /// The most edits that a match can have.
    pub fn most_edits(self) -> usize {
        let cheapest =
            if self.swaps { SWAP } else { self.insert.min(self.delete).min(self.substitute) };
        (self.most / cheapest) as usize
    }

    /// The most extra characters that a match can have.
    pub fn most_inserts(self) -> usize {
        (self.most / self.insert) as usize
    }

    /// How far the edits of a match can move a character.
    pub fn most_shifts(self) -> usize {
        (self.most / self.insert.min(self.delete)) as usize
    }

    /// `cost` and `price` together, if that is within the bound.
    #[inline]
    pub fn add(self, cost: u32, price: u32) -> Option<u32> {
        Some(cost.saturating_add(price)).filter(|&sum| sum <= self.most)
    }
}

/// The costs of each pattern of a list. They have the same prices.
#[derive(Clone)]
pub struct Bounds {
    pub widest: Costs,
    /// Each pattern's own k, unless all have the same.
    each: Option<Arc<[u32]>>,
}

impl Bounds {
    /// With a `percent`, each pattern gets that share of its shortest string, up to the k of `costs`.
    pub fn new(pattern: &Pattern, costs: Costs, percent: Option<u32>) -> Self {
        let Some(percent) = percent else { return Self { widest: costs, each: None } };
        let share = |index| pattern.own_min_len(index) as u64 * u64::from(percent) / 100;
        let own = |index| share(index).min(costs.most.into()) as u32;
        let each: Arc<[u32]> = (0..pattern.count()).map(own).collect();
        let most = each.iter().copied().max().unwrap_or(0);
        let differ = each.iter().any(|&own| own != most);
        Self { widest: Costs { most, ..costs }, each: differ.then_some(each) }
    }

    #[inline]
    pub fn of(&self, pattern: usize) -> Costs {
        self.each.as_ref().map_or(self.widest, |each| Costs { most: each[pattern], ..self.widest })
    }

    pub fn differ(&self) -> bool {
        self.each.is_some()
    }
}
