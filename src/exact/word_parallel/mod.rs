//! Word-parallel simulation (the thesis, "New Algorithms for Regular Expression Matching").
//!
//! A state set is a word, a move is a shift and a mask, and a closure is arithmetic, with no tables:
//! by multiplication for m = O(√w), by separator tree for m = O(w), and by nested automata beyond,
//! in O(m log w / w) a character and O(m) space. With 64 or 128 bits the constants are large, so it
//! loses to Four-Russians tables except on tiny automata.

mod multiply;
mod separator;

use std::sync::Arc;

use super::engine::Compiled;
use super::nested::cluster::partition;
use super::nested::word::Word;
use super::nested::{Nested, Stepping};
use crate::pattern::{Alphabet, Node};
use multiply::Multiply;
use separator::Separator;

/// The simulation that suits the size of `node`, and a description of it.
pub fn compile(alphabet: &Arc<Alphabet>, node: &Node) -> Option<(Box<dyn Compiled>, String)> {
    let in_one_word = || {
        multiplied::<u64>(alphabet, node)
            .or_else(|| multiplied::<u128>(alphabet, node))
            .or_else(|| separated::<u64>(alphabet, node))
            .or_else(|| separated::<u128>(alphabet, node))
    };
    let may_fit = node.positions() <= Separator::<u128>::MOST_NODES as u64;
    may_fit.then(in_one_word).flatten().or_else(|| nested::<u128>(alphabet, node))
}

type Described = Option<(Box<dyn Compiled>, String)>;

fn multiplied<W: Word + 'static>(alphabet: &Arc<Alphabet>, node: &Node) -> Described {
    single::<Multiply<W>>(alphabet, node, Multiply::<W>::MOST_STATES, "multiplication")
}

fn separated<W: Word + 'static>(alphabet: &Arc<Alphabet>, node: &Node) -> Described {
    single::<Separator<W>>(alphabet, node, Separator::<W>::MOST_NODES, "separator tree")
}

fn single<T: Stepping + 'static>(
    alphabet: &Arc<Alphabet>,
    node: &Node,
    limit: usize,
    method: &str,
) -> Described {
    let whole = Nested::<T>::new(alphabet, node, limit as i32).filter(|it| it.automata() == 1)?;
    Some((Box::new(whole), format!("closure by {method} in one {}-bit word", T::Word::BITS)))
}

/// A tree that splits unevenly needs more bits than its size suggests, so clusters shrink to fit.
fn nested<W: Word + 'static>(alphabet: &Arc<Alphabet>, node: &Node) -> Described {
    let most = Separator::<W>::MOST_NODES as i32;
    let mut limits = std::iter::successors(Some(most), |limit| (*limit > 3).then(|| limit * 7 / 8));
    let nested = limits.find_map(|limit| Nested::<Separator<W>>::new(alphabet, node, limit))?;
    let (count, bits) = (nested.automata(), W::BITS);
    Some((
        Box::new(nested),
        format!("{count} nested automata, each a separator tree in {bits} bits"),
    ))
}

/// Whether `node` is small enough for the closure by multiplication in one 64-bit word.
pub fn is_tiny(node: &Node) -> bool {
    let most = Multiply::<u64>::MOST_STATES;
    node.positions() < most as u64
        && partition(node, most as i32, Multiply::<u64>::weight).len() == 1
}
