//! Trees: their model, their readers, and search and comparison by structure.

pub mod distance;
