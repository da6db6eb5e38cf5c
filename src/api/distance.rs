//! String edit distance.
