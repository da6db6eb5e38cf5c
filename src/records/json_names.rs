//! The names of some fields as an automaton over the keys and indices of a JSON value.
//!
//! A dot may part two keys or lie in one, and a name that meets an array goes on in each element. So
//! one value may be at several places of several names. A state is a set of such places.

use std::collections::BTreeMap;

use super::FieldId;

pub type StateId = u32;

/// The state of a value that no name reaches.
pub const UNWANTED: StateId = 0;
pub const ROOT: StateId = 1;

#[derive(Default)]
pub struct State {
    pub keys: Vec<(Box<[u8]>, StateId)>,
    /// A bit for the length of each key, modulo 64.
    pub key_lengths: u64,
    /// The states of the elements that a pointer names, and of all the others.
    pub indices: Vec<(usize, StateId)>,
    pub other_elements: StateId,
    /// The fields that the value is one of, each with whether it is an element of that.
    pub fields: Vec<(FieldId, bool)>,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Place {
    field: usize,
    steps_taken: usize,
    is_element: bool,
}

/// The keys of a pointer, or the parts of a name between its dots. A lone dot is the whole record.
pub fn steps_of(name: &str) -> Vec<String> {
    match name.strip_prefix('/') {
        None if name == "." => Vec::new(),
        Some(pointer) => {
            pointer.split('/').map(|it| it.replace("~1", "/").replace("~0", "~")).collect()
        }
        None => name.split('.').map(String::from).collect(),
    }
}

pub fn states_for(names: &[String]) -> Vec<State> {
    let steps: Vec<Vec<String>> = names.iter().map(|name| steps_of(name)).collect();
    let starts = (0..names.len()).map(|field| Place { field, steps_taken: 0, is_element: false });
    let mut sets = vec![Vec::new(), starts.collect()];
    let mut states = Vec::new();
    while let Some(places) = sets.get(states.len()).cloned() {
        let mut id_of = |mut places: Vec<Place>| {
            places.sort();
            places.dedup();
            sets.iter().position(|known| *known == places).unwrap_or_else(|| {
                sets.push(places);
                sets.len() - 1
            }) as StateId
        };
        let mut state = State::default();
        let (mut by_key, mut by_index) =
            (BTreeMap::<String, Vec<Place>>::new(), BTreeMap::<usize, Vec<Place>>::new());
        let mut in_elements = Vec::new();
        for place in places {
            let left = &steps[place.field][place.steps_taken..];
            let is_pointer = names[place.field].starts_with('/');
            let after = |count| Place { steps_taken: place.steps_taken + count, ..place };
            for count in 1..=left.len().min(if is_pointer { 1 } else { usize::MAX }) {
                by_key.entry(left[..count].join(".")).or_default().push(after(count));
            }
            match left.first().map(|step| step.parse().ok().filter(|_| is_pointer)) {
                Some(Some(index)) => by_index.entry(index).or_default().push(after(1)),
                Some(None) => in_elements.push(place),
                None => {
                    state.fields.push((place.field as FieldId, place.is_element));
                    in_elements.push(Place { is_element: true, ..place });
                }
            }
        }
        for (key, places) in by_key {
            state.key_lengths |= 1 << (key.len() % 64);
            state.keys.push((key.as_bytes().into(), id_of(places)));
        }
        for (index, places) in by_index {
            state.indices.push((index, id_of([places, in_elements.clone()].concat())));
        }
        state.other_elements = id_of(in_elements);
        states.push(state);
    }
    states
}
