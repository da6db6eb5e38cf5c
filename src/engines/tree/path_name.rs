//! Names such as `metadata.uid` and `author.@id`, which stand for the labels on a path.

use super::Kind;

/// The labels of a path with dots between them, or a JSON Pointer. A dot may also be part of a label.
#[derive(Clone, Debug)]
pub struct PathName {
    pub written: String,
    dotted: Vec<u8>,
    /// Whether it is a pointer, and so starts at the top.
    is_whole_path: bool,
}

impl PathName {
    pub fn new(written: &str) -> Self {
        let pointer = written.strip_prefix('/');
        let dotted = match pointer {
            Some(steps) => steps.replace('/', ".").replace("~1", "/").replace("~0", "~"),
            None => written.into(),
        };
        Self { written: written.into(), dotted: dotted.into(), is_whole_path: pointer.is_some() }
    }

    /// No label but an empty one can end the name without ending in this.
    pub fn last_byte(&self) -> u8 {
        self.dotted.last().copied().unwrap_or_default()
    }

    /// If a path ends with this name, the node at which the name starts. The path is given from its
    /// end upwards, as nodes with their kinds and labels.
    pub fn start_in<'a, N>(&self, upwards: impl Iterator<Item = (N, Kind, &'a [u8])>) -> Option<N> {
        let mut named = upwards.filter(|(_, kind, _)| kind.is_named());
        let mut rest = &self.dotted[..];
        loop {
            let (node, _, label) = named.next()?;
            match rest.strip_suffix(label)? {
                // jq's paths start with a dot.
                [] | [b'.'] => {
                    return (!self.is_whole_path || named.next().is_none()).then_some(node);
                }
                before => rest = before.strip_suffix(b".")?,
            }
        }
    }
}
