//! Lines an occurrence up with its pattern, as a shortest path over pattern state and text offset.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::collections::hash_map::Entry;

use rustc_hash::FxHashMap;

use super::costs::{Costs, SWAP};
use crate::engines::matcher::{Edit, Span};
use crate::pattern::nfa::{Nfa, State, StateId};
use crate::pattern::{Alphabet, Context, SetId};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Place {
    at: usize,
    state: StateId,
    /// While halfway through a swap: the offset of its first character.
    swap_start: Option<usize>,
}

/// `nfa` is that of the span's pattern alone.
pub fn align(alphabet: &Alphabet, nfa: &Nfa, costs: Costs, line: &[u8], span: &Span) -> Vec<Edit> {
    let costs = Costs { most: span.cost.unwrap_or(costs.most), ..costs };
    let (own, start) = &nfa.patterns[0];
    let editable = nfa.editable(0);
    let goal = Place { at: span.bytes.end, state: own.start, swap_start: None };
    let origin = Place { at: span.bytes.start, state: *start, swap_start: None };
    // For each place: its least cost so far, and the step that led there.
    let mut known: FxHashMap<Place, (u32, Place, Option<Edit>)> =
        [(origin, (0, origin, None))].into_iter().collect();
    let mut pending = BinaryHeap::from([Reverse((0, origin))]);
    let read = |at: usize| {
        (at < span.bytes.end).then(|| (alphabet.read(line, at), alphabet.char_at(line, at)))
    };
    while let Some(Reverse((cost, place))) = pending.pop().filter(|next| next.0.1 != goal) {
        let mut offer = |at, state, swap_start, price, edit: Option<Edit>| {
            if !(editable.contains(&place.state)
                || matches!(edit, Some(Edit::Keep(_)))
                || (edit.is_none() && price == 0))
            {
                return;
            }
            let Some(cost) = costs.add(cost, price) else { return };
            let target = Place { at, state, swap_start };
            match known.entry(target) {
                Entry::Occupied(entry) if entry.get().0 <= cost => return,
                entry => _ = entry.insert_entry((cost, place, edit)),
            }
            pending.push(Reverse((cost, target)));
        };
        let Place { at, state, swap_start } = place;
        match (nfa.state(state), swap_start, read(at)) {
            (State::Set(set, next), Some(first), Some(((_, len), second)))
                if alphabet.contains(set, alphabet.read(line, first).0) =>
            {
                offer(
                    at + len,
                    next,
                    None,
                    0,
                    Some(Edit::Swap(alphabet.char_at(line, first), second)),
                );
            }
            (State::Set(set, next), None, ahead) => {
                let pattern = member(alphabet, set);
                offer(at, next, None, costs.delete, Some(Edit::Delete(pattern)));
                if let Some(((symbol, len), text)) = ahead {
                    match alphabet.contains(set, symbol) {
                        true => offer(at + len, next, None, 0, Some(Edit::Keep(text))),
                        false => offer(
                            at + len,
                            next,
                            None,
                            costs.substitute,
                            Some(Edit::Substitute { pattern, text }),
                        ),
                    }
                    if costs.swaps
                        && read(at + len)
                            .is_some_and(|((second, _), _)| alphabet.contains(set, second))
                    {
                        offer(at + len, next, Some(at), SWAP, None);
                    }
                }
            }
            (State::Look(look, next), ..) => {
                let after = alphabet.side(alphabet.read_or_end(line, at).0);
                if look.holds(Context::new(alphabet.side_before(line, at), after)) {
                    offer(at, next, swap_start, 0, None);
                }
            }
            (State::Split(one, other), ..) => {
                [one, other].into_iter().for_each(|next| offer(at, next, swap_start, 0, None))
            }
            _ => {}
        }
        if let (None, Some(((_, len), text))) = (swap_start, read(at)) {
            offer(at + len, state, None, costs.insert, Some(Edit::Insert(text)));
        }
    }
    let steps = std::iter::successors(known.get(&goal), |step| {
        known.get(&step.1).filter(|_| step.1 != origin)
    });
    let mut edits: Vec<Edit> = steps.filter_map(|step| step.2).collect();
    edits.reverse();
    edits
}

/// A member of a set to show in its place, by preference a lower-case letter or else a visible one.
fn member(alphabet: &Alphabet, set: SetId) -> char {
    let members = || alphabet.set(set).iter().flat_map(|&(first, last)| first..=last).take(128);
    let visible = || members().find(|c| !c.is_control());
    members().find(|c| c.is_lowercase()).or_else(visible).or(members().next()).unwrap_or('?')
}
