//! Search in trees.
