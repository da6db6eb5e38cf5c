//! Tree edit distance.
